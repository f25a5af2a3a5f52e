"""Where the header is, among a table's first rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ecl_engine.diagnostics import fault
from ecl_engine.tables.assignment import SAMPLE_ROWS, Assignment
from ecl_engine.tables.headers import Recogniser, is_qualifier
from ecl_engine.tables.units import unit_in_header

SEARCHED_ROWS = 60
HEAD_ROWS = SEARCHED_ROWS + SAMPLE_ROWS
MAX_COLUMNS = 5000
_FIGURE = re.compile(r"[\W\d]*\d[\W\d]*")


@dataclass(frozen=True)
class Layout:
    """`start` is the number of rows above the data. `score` counts the columns that were recognised."""

    headers: list[str]
    start: int
    titles: list[str]
    score: int

    def assigned(self, head: Sequence[Sequence[str | None]], recogniser: Recogniser) -> Assignment:
        rows = [[(cell or "").strip() for cell in row] for row in head[self.start :][:SAMPLE_ROWS]]
        # Headings and notes have a cell or two.
        rows = [row for row in rows if sum(map(bool, row)) >= min(3, len(self.headers))]
        sample = [[row[n] if n < len(row) else "" for row in rows] for n in range(len(self.headers))]
        return recogniser.assign(self.headers, sample)

    def label_columns(self, wanted: Collection[int]) -> list[int]:
        """The leading columns that are not read, where the word "Total" may stand."""
        return [position for position in range(min(3, len(self.headers))) if position not in wanted]


def check_width(columns: int, name: str) -> None:
    if columns > MAX_COLUMNS:
        raise fault("too-large", f"has {columns:,} columns, and the limit is {MAX_COLUMNS:,}", name)


def find_layout(head: Sequence[Sequence[str | None]], recogniser: Recogniser) -> Layout:
    rows = [[" ".join((cell or "").split()) for cell in row] for row in head[:SEARCHED_ROWS]]
    options = []
    for number, row in enumerate(rows):
        below = rows[number + 1] if number + 1 < len(rows) else []
        if number and any(map(is_qualifier, rows[number - 1])) and not any(map(_FIGURE.fullmatch, rows[number - 1])):
            row = _joined(rows[number - 1], row, recogniser)
        single = recogniser.candidates(row)
        options.append((recogniser.score(row), 1, sum(map(bool, row)), -number, number + 1, row))
        if any(row) and any(below) and not any(_FIGURE.fullmatch(cell) for cell in (*row, *below)):
            joined = _joined(row, below, recogniser)
            # A line of units under the header has no id of its own.
            first = single.get(next(iter(recogniser.names)), [len(below)])[0]
            is_units = first < len(below) and not below[first]
            options.append((recogniser.score(joined), 2 if is_units else 0, len(joined), -number, number + 2, joined))
    score, _, _, above, start, headers = max(options, default=(0, 0, 0, 0, 0, []))
    return Layout(headers, start, [" ".join(filter(None, row)) for row in rows[:-above]], score)


def _joined(top: Sequence[str], bottom: Sequence[str], recogniser: Recogniser) -> list[str]:
    """A header over two lines. A merged cell above spans the empty ones to its right."""
    headers, span = [], ""
    for position in range(max(len(top), len(bottom))):
        upper, lower = (row[position] if position < len(row) else "" for row in (top, bottom))
        span = upper if upper and lower else span if lower else ""
        whole = f"{upper} {lower}".strip()
        readings = [f"{span or upper} {lower}", f"{lower} {span or upper}"]
        # "Principal" under "Arrears" is not the principal, and "POS" under "Rs in lakh" is in lakh.
        if not is_qualifier(span):
            readings += [f"{lower} ({unit})" if (unit := unit_in_header(span)) else lower, upper]
        found = (each.strip() for each in readings if recogniser.meanings(each))
        headers.append(next(found, f"{span} {lower}" if is_qualifier(span) else whole))
    return headers
