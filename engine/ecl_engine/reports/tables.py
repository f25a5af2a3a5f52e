"""A table of a report. It is computed once, and rendered wherever it is shown."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ecl_engine.figures import UNITS, exact, grouped

Style = Literal["text", "count", "money", "rate"]


@dataclass(frozen=True)
class Column:
    title: str
    style: Style = "money"


@dataclass(frozen=True)
class Line:
    cells: tuple[Any, ...]
    is_total: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    lines: list[Line] = field(default_factory=list)
    note: str = ""


def shown(value: Any, style: Style, unit: str = "rupees") -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if style == "rate":
        return f"{grouped(exact(value) * 100)}%"
    return (
        grouped(exact(value) / UNITS[unit])
        if style == "money"
        else grouped(value, 0)
        if style == "count"
        else str(value)
    )


def ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def words(name: str) -> str:
    """`sub_standard` as `Sub standard`."""
    spelt = " ".join(word.upper() if word in _INITIALS else word for word in name.split("_"))
    return spelt[:1].upper() + spelt[1:]


_INITIALS = {"ecl", "npa", "iracp", "poci", "pd", "lgd", "ead", "cre", "rh", "dpd", "sicr", "cet1", "eir", "sma"}
