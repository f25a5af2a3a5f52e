"""Finds a tape's columns by the words of their headers. A header is taken only if its first cells agree."""

from __future__ import annotations

import datetime as dt
import difflib
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

from ecl_engine.tables.cells.dates import date_in_name, date_in_title
from ecl_engine.tables.cells.evidence import Cells, are_unique, bear_out
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.vocabulary import normalised, vocabulary
from ecl_engine.tables.words import Pattern, could_name, loose_rank, rank, words_of

SAMPLE_ROWS = 200
Sample = Sequence[Cells]  # The first cells under each header.
_ALIKE = 0.84
_ENOUGH_TO_OVERRULE = 10  # Rows. In fewer, one bad cell would speak against a header that is plainly spelt.


@dataclass(frozen=True)
class Watched:
    """An unused column that seems to matter. `cells` is their kind, and `unless` the columns that make it idle."""

    position: int
    like: str
    cells: str
    unless: Sequence[str] = ()
    part_of: str = ""


@dataclass(frozen=True)
class Assignment:
    """`wanted` has each column's position. Those in `guessed` were found by their words alone.

    `formulas` stand in for absent columns, and `codes` say what the cells of a known layout stand for.
    """

    wanted: dict[str, int]
    guessed: set[str] = field(default_factory=set)
    formulas: dict[str, str] = field(default_factory=dict)
    codes: dict[str, Mapping[str, str]] = field(default_factory=dict)
    watched: list[Watched] = field(default_factory=list)
    sample: Sample = ()
    rivals: dict[str, list[int]] = field(default_factory=dict)  # Where several are spelt as one column, all of them.

    @classmethod
    def of(cls, spelt: Mapping[str, list[int]], sample: Sample = ()) -> Assignment:
        rivals = {name: positions for name, positions in spelt.items() if len(positions) > 1}
        return cls({name: positions[0] for name, positions in spelt.items()}, sample=sample, rivals=rivals)

    @property
    def essential(self) -> dict[str, int]:
        """Without the columns that only describe a record, where a heading or a total's label may stand."""
        patterns = vocabulary("words")["columns"]
        words = [name for name in self.wanted if patterns.get(name, {}).get("cells") in ("any", "names", "labels")]
        return {name: position for name, position in self.wanted.items() if name not in words}

    @property
    def read(self) -> dict[str, int]:
        """The name in a part's cells, and the position, of every column to load."""
        return self.wanted | {watched_name(each): each.position for each in self.watched}


def watched_name(column: Watched) -> str:
    return f"#watched {column.position}"


@lru_cache(maxsize=4096)
def named_by(header: str) -> list[str]:
    patterns = vocabulary("words")["columns"] if could_name(header) else {}
    return [name for name, pattern in patterns.items() if rank(header, pattern) is not None]


def by_words(
    headers: Sequence[str], sample: Sample, spelt: dict[str, list[int]], names: Collection[str], options: TableOptions
) -> Assignment:
    """`spelt` has the columns that were found by their spelling or the mapping."""
    found, words = Assignment.of(spelt, sample), vocabulary("words")
    ignored = set(map(normalised, options.mapping.ignore))
    usable = [n for n, header in enumerate(headers) if header and normalised(header) not in ignored]

    has_enough = len(sample[0] if sample else ()) >= _ENOUGH_TO_OVERRULE

    def is_open(name: str) -> bool:
        source = options.source(name)
        return name in names and not (
            name in found.wanted or name in options.constants or source.header or source.formula
        )

    def is_lacking(name: str) -> bool:
        other = words["instead"].get(name)
        return is_open(name) and (other not in names or is_open(other))

    def free() -> list[int]:
        return [each for each in usable if each not in found.wanted.values()]

    def take(name: str, pattern: Pattern, among: Sequence[int]) -> None:
        if (position := _best(name, pattern, headers, among, found)) is not None:
            found.wanted[name] = position
            found.guessed.add(name)
            found.rivals.pop(name, None)

    _take_layout(found, headers, [name for name in names if name in spelt or is_open(name)], usable, options)
    for name, pattern in words["columns"].items():
        if name in found.rivals and not options.source(name).header:
            found.rivals[name].sort(key=partial(_likeliest_first, headers, pattern))
            found.wanted[name] = found.rivals[name][0]
        if name in spelt and has_enough and name not in found.codes and not options.source(name).header:
            agreeing = [each for each in spelt[name] if _agrees(name, pattern, each, found)]
            if len(agreeing) == 1:
                found.wanted[name] = agreeing[0]
                found.rivals.pop(name, None)
            elif not agreeing and normalised(headers[found.wanted[name]]) != normalised(name):
                # With no better column it stays, so that its cells are reported.
                take(str(name), pattern, free())
        elif is_open(name):
            take(str(name), pattern, free())
    for name, pattern in words["columns"].items():
        if "or_else" in pattern and is_lacking(name):
            take(str(name), pattern["or_else"], usable if name == "loan_id" else free())
    for name, formulas in words["formulas"].items():
        for formula in formulas if is_lacking(name) else ():
            if (parts := _parts_of(formula, headers, usable, found, names)) is not None:
                found.formulas[str(name)] = str(formula)
                found.wanted.update(parts)
                break
    found.watched.extend(filter(None, (_watched(headers, each, found, options) for each in free())))
    return found


def _likeliest_first(headers: Sequence[str], pattern: Pattern, position: int) -> int:
    order = rank(headers[position], pattern)
    return len(pattern["says"]) if order is None else order


def _take_layout(
    found: Assignment, headers: Sequence[str], names: Collection[str], usable: Sequence[int], options: TableOptions
) -> None:
    positions = {normalised(headers[each]): each for each in usable}
    for layout in vocabulary("labels")["layouts"]:
        if all(normalised(each) in positions for each in layout["headers"]):
            for name, column in layout["columns"].items():
                position = positions.get(normalised(column["header"]))
                if name in names and position is not None and found.wanted.setdefault(str(name), position) == position:
                    found.codes[str(name)] = {str(code): str(meaning) for code, meaning in column["codes"].items()}
                    found.guessed.update([] if options.source(name).header else [str(name)])


def _agrees(name: str, pattern: Pattern, position: int, found: Assignment) -> bool:
    cells = found.sample[position]
    ids = found.sample[found.wanted["loan_id"]] if "loan_id" in found.wanted else ()
    if not bear_out(pattern["cells"], name, cells, ids):
        return False
    if pattern["cells"] != "ids" or are_unique(cells):
        return True
    # A history's ids repeat, each time with another date.
    dates = (each for each in found.sample if bear_out("reporting dates", "", each))
    return len(set(cells)) > 1 and any(are_unique(cells, each) and not are_unique(each) for each in dates)


def _best(name: str, pattern: Pattern, headers: Sequence[str], among: Sequence[int], found: Assignment) -> int | None:
    """Of two that are as good, the first serves if it only describes the loan, and otherwise neither."""
    ranks = ((rank(headers[each], pattern), each) for each in among)
    fitting = sorted(
        (order, each) for order, each in ranks if order is not None and _agrees(name, pattern, each, found)
    )
    is_tied = len(fitting) > 1 and fitting[0][0] == fitting[1][0]
    return None if not fitting or (is_tied and pattern["cells"] not in ("names", "labels")) else fitting[0][1]


def _parts_of(
    formula: str, headers: Sequence[str], usable: Sequence[int], found: Assignment, names: Collection[str]
) -> dict[str, int] | None:
    """The further columns that a formula reads, if the tape has them all."""
    words, parts = vocabulary("words"), {}
    for name in re.findall(r"[a-z_]+", formula):
        if name in words["parts"]:
            if name in names or (position := _best(name, words["parts"][name], headers, usable, found)) is None:
                return None
            parts[name] = position
        elif name in words["columns"] and name != "as_of" and name not in (*found.wanted, *found.formulas):
            return None
    return parts


def _watched(headers: Sequence[str], position: int, found: Assignment, options: TableOptions) -> Watched | None:
    words, header = vocabulary("words"), headers[position]
    # A bare "Principal" beside an "Outstanding Amount" is as likely the amount that was lent.
    balance = words["columns"]["principal"]
    if "principal" in found.wanted and not options.source("principal").header:
        own, other = (rank(each, balance) for each in (headers[found.wanted["principal"]], header))
        if other is not None and (own is None or other <= own) and _agrees("principal", balance, position, found):
            return Watched(position, "the balance", "amounts")
    for pattern in words["watched"]:
        if loose_rank(header, pattern) is not None and bear_out(pattern["cells"], "", found.sample[position]):
            unless, part_of = [*map(str, pattern.get("unless", ()))], str(pattern.get("part_of", ""))
            return Watched(position, str(pattern["like"]), str(pattern["cells"]), unless, part_of)
    return None


def suggestions(
    name: str, headers: Sequence[str], found: Assignment, is_loose: bool = True, cells: str = "any"
) -> list[str]:
    """Unused headers that could hold the column, the likeliest first. Neither their words nor their cells belie it."""
    words = vocabulary("words")
    pattern = words["columns"].get(name)
    spellings = [normalised(each) for each in (name, *vocabulary("spellings")["headers"].get(name, ()))]
    spellings = [spellings[0], *(each for each in spellings[1:] if len(each) > 8)]
    ranked = []
    for position, header in enumerate(headers):
        if not header or position in found.wanted.values():
            continue
        order = (
            (loose_rank(header, pattern, words["belie"]) if is_loose else rank(header, pattern)) if pattern else None
        )
        fits = (
            pattern and "by_cells" in pattern and found.sample and any(len(cell) > 2 for cell in found.sample[position])
        )
        if order is None and (fits or _is_misspelt(header, spellings, pattern)):
            order = len(pattern["says"]) if pattern else 0
        if order is not None and (not found.sample or _agrees(name, pattern or {"cells": cells}, position, found)):
            date = date_in_title(header) or date_in_name(header) or dt.date.max
            ranked.append((order, -date.toordinal(), position))
    return [headers[position] for *_, position in sorted(ranked)]


def _is_misspelt(header: str, spellings: Sequence[str], pattern: Pattern | None) -> bool:
    word, own = normalised(header[:200]), spellings[0]
    if pattern and words_of(header) & {*f"{vocabulary('words')['belie']} {pattern.get('never', '')}".split()}:
        return False
    return word in (f"is{own}", f"{own}flag", f"{own}yn") or any(
        difflib.SequenceMatcher(None, word, each).ratio() >= _ALIKE for each in spellings
    )
