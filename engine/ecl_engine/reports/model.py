"""A report as data. It is computed once, and rendered to the terminal, a page and a workbook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal

from ecl_engine.diagnostics import fault, listed
from ecl_engine.formatting import UNITS, exact, grouped

Style = Literal["text", "count", "money", "rupees", "rate"]


@dataclass(frozen=True)
class Column:
    """`money` is shown in the report's unit, and `rupees` always in full."""

    title: str
    style: Style = "money"
    over: str = ""  # A heading that it shares with its neighbours.


@dataclass(frozen=True)
class Line:
    """`style`, if given, replaces that of every column of figures."""

    cells: tuple[Any, ...]
    role: Literal["", "total", "heading"] = ""
    style: Style | None = None


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    lines: list[Line] = field(default_factory=list)
    note: str = ""
    has_code: bool = False  # Its cells are all text, with formulas in backticks.

    def spans(self) -> list[tuple[str, int]]:
        """Each shared heading, and the number of columns under it."""
        found = [(title, len(list(each))) for title, each in groupby(column.over for column in self.columns)]
        return found if any(title for title, _ in found) else []

    def styled(self, line: Line) -> list[tuple[Any, Style]]:
        cells = (*line.cells, *[None] * (len(self.columns) - len(line.cells)))
        return [
            (cell, c.style if c.style == "text" else line.style or c.style)
            for cell, c in zip(cells, self.columns, strict=True)
        ]


@dataclass(frozen=True)
class Chart:
    """A picture of `table`. `waterfall` and `bars` take its first figure; a `mix` and a `matrix`, all their figures.

    `intervals` takes a figure and its two ends. In the last two, time runs across: `lines` has a line for each column,
    and `ranges` takes what happened, what was predicted, and the two ends of what was to be expected.
    """

    kind: Literal["mix", "waterfall", "bars", "matrix", "intervals", "lines", "ranges"]
    table: Table


@dataclass(frozen=True)
class Notes:
    """In a `list` or in `prose`, every character is text. Otherwise they are a list, with code in backticks."""

    title: str
    items: Sequence[str]
    kind: Literal["code", "list", "prose"] = "code"


Block = Table | Notes | Chart


@dataclass(frozen=True)
class Section:
    """A heading on the page, and a sheet of the workbook."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    """`figures` and `charts` head the page. `cautions` and `open_controls` must be read with the answer.

    `front` is the rest of the first page. `owner` and `status`, such as that it is a draft, go on every page.
    """

    title: str
    subtitle: str
    answer: str
    figures: list[tuple[str, float | None, Style]]
    cautions: list[str]
    charts: list[Chart]
    sections: list[Section]
    open_controls: Table | None = None
    front: Sequence[Block] = ()
    owner: str = ""
    status: str = ""


LABEL = Column("", "text")


def check_unit(unit: str) -> None:
    if unit not in UNITS:
        raise fault("bad-option", f"`{unit}` is not a unit", "--amounts-in", f"use {listed(UNITS)}")


def unit_name(unit: str) -> str:
    return "rupees" if unit == "rupees" else f"Rs {unit}"


def shown(value: Any, style: Style, unit: str = "rupees") -> str:
    """As an accountant writes it: a negative figure in brackets, and nil as a dash."""
    if value is None or isinstance(value, str) or style == "text":
        return "" if value is None else str(value)
    size = abs(exact(value))
    if style == "rate":
        text = f"{grouped(size * 100)}%"
    else:
        text = grouped(size / UNITS[unit if style == "money" else "rupees"], 0 if style == "count" else 2)
    return "-" if not size else f"({text})" if value < 0 and text.strip("0.%") else text


def in_sentence(amount: float, unit: str) -> str:
    return f"Rs {grouped(exact(amount) / UNITS[unit])}" + (f" {unit}" if unit != "rupees" else "")


def ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def summed(label: Sequence[str], lines: Iterable[Line], width: int) -> Line:
    """A total of the `width` figures that follow the label of each line."""
    figures = [line.cells[len(label) : len(label) + width] for line in lines]
    return Line((*label, *(sum(round((row[n] or 0) * 100) for row in figures) / 100 for n in range(width))), "total")
