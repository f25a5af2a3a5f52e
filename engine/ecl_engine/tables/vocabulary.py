"""The YAML lists beside this file, and the splitting of a header or a label into their words."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ecl_engine.yaml_files.reading import word_list

Phrase = tuple[str, ...]
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_LONGEST_PHRASE = 5


@cache
def vocabulary(name: str) -> Any:
    return word_list(Path(__file__).with_name(f"{name}.yaml"))


def normalised(text: str) -> str:
    """A header or a label without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", text.lower())


def split(text: str) -> Phrase:
    """`LoanID_2` as loan, id and 2."""
    return tuple(re.findall(r"[^\W\d_]+|\d+|#", _HUMP.sub(" ", text[:200]).lower()))


def phrases(words: Sequence[str], known: Collection[Phrase]) -> Iterator[Phrase]:
    """From the left, the longest known phrase each time, or else one word."""
    start = 0
    while start < len(words):
        options = (tuple(words[start : start + size]) for size in range(_LONGEST_PHRASE, 1, -1))
        phrase = next((each for each in options if each in known), (words[start],))
        start += len(phrase)
        yield phrase
