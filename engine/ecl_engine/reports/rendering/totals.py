"""Which cells of a table add up to each of its totals, so that a workbook can hold them as formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ecl_engine.reports.model import Table

Cell = tuple[int, int]
_ADDED = ("money", "rupees", "count")
_HALF_A_PAISA = 0.005


def parts_of_totals(table: Table) -> dict[Cell, list[Cell]]:
    """A total line takes the first run of lines that gives all its figures. One that no run gives stays a value."""
    figures = [
        {
            column: value
            for column, (value, style) in enumerate(table.styled(line))
            if style in _ADDED and _is_figure(value)
        }
        for line in table.lines
    ]
    found: dict[Cell, list[Cell]] = {}
    for column in (n for n, each in enumerate(table.columns) if each.title == "Total"):
        others = [n for n, each in enumerate(table.columns[:column]) if each.over == table.columns[column].over]
        for row, own in enumerate(figures):
            parts = [n for n in others if n in own]
            if column in own and parts and abs(sum(own[n] for n in parts) - own[column]) < _HALF_A_PAISA:
                found[row, column] = [(row, n) for n in parts]
    for row in (n for n, line in enumerate(table.lines) if line.role == "total" and figures[n]):
        for rows in filter(None, _candidates([line.role for line in table.lines], row)):
            gaps = (sum(figures[n].get(column, 0) for n in rows) - value for column, value in figures[row].items())
            if all(abs(gap) < _HALF_A_PAISA for gap in gaps):
                found |= {(row, column): [(n, column) for n in rows] for column in figures[row]}
                break
    return found


def _is_figure(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _candidates(roles: Sequence[str], row: int) -> Iterator[list[int]]:
    """The lines since the last total or heading; those with that total; and all the plain lines since the heading."""
    start = max((n for n in range(row) if roles[n]), default=-1)
    heading = max((n for n in range(row) if roles[n] == "heading"), default=-1)
    own = list(range(start + 1, row))
    # Of a roll-forward with a nil opening, the first would fit too, and be wrong once the opening is filled in.
    is_opening = start >= 0 and roles[start] == "total" and (start == 0 or roles[start - 1] == "heading")
    with_last = [start, *own] if start > heading and own else []
    yield from (with_last, own) if is_opening else (own, with_last)
    yield [n for n in range(heading + 1, row) if not roles[n]]
    yield from (own[first:] for first in range(1, len(own) - 1))
