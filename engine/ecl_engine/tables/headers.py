"""Which header holds which column: by the mapping, by the list in `spellings.yaml`, and then by its words."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ecl_engine.diagnostics import Diagnostic, Place, listed, suggest
from ecl_engine.tables.assignment import Assignment, Sample, by_words, named_by
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.units import SUFFIX, spaced
from ecl_engine.tables.vocabulary import normalised, vocabulary


def is_qualifier(heading: str) -> bool:
    words = spaced(heading).split()
    return len(words) < 5 and any(word in vocabulary("spellings")["qualifiers"] for word in words[:2])


def is_negative(header: str) -> bool:
    return normalised(header) in map(normalised, vocabulary("spellings")["negative"])


@dataclass(frozen=True)
class Recogniser:
    """`names` are the columns that could be wanted. Those of a tape are also looked for `by_words`."""

    names: Collection[str]
    options: TableOptions
    by_words: bool = False

    @cached_property
    def _meanings(self) -> dict[str, list[str]]:
        sources = {name: self.options.source(name) for name in self.names}
        # A column that is given one value is still looked for, so that the value cannot hide it.
        open_ = [name for name, source in sources.items() if source.header is None and source.formula is None]
        found = {
            normalised(each): [name] for name in open_ for each in vocabulary("spellings")["headers"].get(name, ())
        }
        found |= {normalised(name): [name] for name in open_}
        mapped: dict[str, list[str]] = {normalised(each): [] for each in self.options.mapping.ignore}
        for name, source in sources.items():
            if source.header is not None:
                mapped.setdefault(normalised(source.header), []).append(name)
        return found | mapped

    def meanings(self, header: str) -> list[str]:
        """The header is tried whole, then with each word of a unit dropped from its end."""
        words = spaced(header[:200])
        suffix = SUFFIX.search(words)
        while normalised(words) not in self._meanings and suffix and len(words) > suffix.start():
            words = words.rpartition(" ")[0]
        return self._meanings.get(normalised(words), [])

    def candidates(self, headers: Sequence[str]) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for position, header in enumerate(headers):
            for name in self.meanings(header):
                found.setdefault(name, []).append(position)
        for name, positions in found.items():
            if (mapped := self.options.source(name).header) is not None:
                same = [each for each in positions if headers[each] == mapped]
                found[name] = (
                    same or [each for each in positions if normalised(headers[each]) == normalised(mapped)] or positions
                )
        return found

    def score(self, headers: Sequence[str]) -> int:
        """How many columns these headers seem to name, before any cell is seen."""
        found = set(self.candidates(headers))
        short = [each for each in headers if len(each) < 80 and re.search(r"[A-Za-z]", each)] if self.by_words else []
        return len(found | {name for each in short for name in named_by(each) if name in self.names})

    def assign(self, headers: Sequence[str], sample: Sample) -> Assignment:
        spelt = self.candidates(headers)
        return by_words(headers, sample, spelt, self.names, self.options) if self.by_words else Assignment.of(spelt)

    def faults(
        self, headers: Sequence[str], found: Assignment, needed: Collection[str], place: Place
    ) -> Iterator[Diagnostic]:
        for name in needed:
            choices, mapped = [headers[each] for each in found.rivals.get(name, ())], self.options.source(name).header
            if choices:
                hint = (
                    f'say which with `--map "{name}={choices[0]}"`' if len(set(choices)) > 1 else "rename or delete one"
                )
                yield Diagnostic("two-columns", f"{listed(choices, 'and')} could each be `{name}`", place, hint)
            elif mapped is not None and name not in found.wanted:
                yield Diagnostic(
                    "missing-column",
                    f"there is no column `{mapped}` to take for `{name}`",
                    place,
                    suggest(mapped, headers),
                )
