"""What a header says, word by word. `words.yaml` has the words."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from ecl_engine.tables.units import DATED, unit_in_header
from ecl_engine.tables.vocabulary import Phrase, phrases, split, vocabulary

Pattern = Mapping[str, Any]
_UNIT = re.compile(r"lakhs?|lacs?|crores?|crs?|thousands?|000|s|millions?|mn")


@cache
def _same() -> dict[Phrase, str]:
    return {split(other): str(word) for word, others in vocabulary("words")["same"].items() for other in others}


@cache
def _known() -> frozenset[str]:
    every = vocabulary("words")
    said = (line for each in (*every["columns"].values(), *every["parts"].values()) for line in each["says"])
    return frozenset(
        [*(word for line in said for word in split(line)), *every["same"], *(p[0] for p in _same() if not p[1:])]
    )


@lru_cache(maxsize=4096)
def _unjoined(word: str) -> Phrase | None:
    """`agreementid` as agreement and id."""
    if word in _known():
        return (word,)
    starts = (word[:size] for size in range(len(word) - 2, 1, -1) if word[:size] in _known())
    return next(((start, *rest) for start in starts if (rest := _unjoined(word[len(start) :]))), None)


@lru_cache(maxsize=4096)
def words_of(header: str) -> frozenset[str]:
    """Without a unit, or a date such as "as on 31-03-2027"."""
    words = [each for word in split(DATED.sub("", header)) for each in _unjoined(word) or (word,)]
    found = {_same().get(phrase, phrase[0]) for phrase in phrases(words, _same())} - {*vocabulary("words")["fillers"]}
    return frozenset(word for word in found if not (unit_in_header(header) and _UNIT.fullmatch(word)))


@cache
def _needs(line: str) -> list[frozenset[str]]:
    return [frozenset(word.split("|")) for word in line.split()]


@cache
def _in_patterns() -> frozenset[str]:
    patterns = vocabulary("words")["columns"].values()
    return frozenset(
        re.split(r"[ |]", " ".join(line for each in patterns for line in (*each["says"], each.get("may", ""))))
    )


def could_name(header: str) -> bool:
    """A quick test, which nearly every cell of data fails. If it does, no column's pattern gives it a rank."""
    return words_of(header) <= _in_patterns()


def rank(header: str, pattern: Pattern) -> int | None:
    """The first line of `says` that accounts for every word of the header."""
    words = words_of(header)
    spare = words - {*pattern.get("may", "").split()}
    for position, needs in enumerate(map(_needs, pattern["says"])):
        if all(each & words for each in needs) and not spare.difference(*needs):
            return position
    return None


def loose_rank(header: str, pattern: Pattern, belie: str = "") -> int | None:
    """The first line of `says` whose words the header has, if it has none that belies it."""
    words = words_of(header)
    for position, needs in enumerate(map(_needs, pattern["says"])):
        if all(each & words for each in needs):
            return None if words.difference(*needs) & {*f"{belie} {pattern.get('never', '')}".split()} else position
    return None
