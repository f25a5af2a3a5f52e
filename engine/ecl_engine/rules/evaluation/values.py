"""The values of some rows, and masks that pick rows out. Either may be the same for every row."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import polars as pl

from ecl_engine.rules.evaluation.operators import dtype
from ecl_engine.rules.types import Type


@dataclass(frozen=True)
class Constant:
    """`lacks` names what is absent from the data and would have let this value vary."""

    value: Any
    lacks: frozenset[str] = frozenset()


Values = Constant | pl.Series
Mask = bool | pl.Series


def lacks(values: Iterable[Values]) -> frozenset[str]:
    return frozenset().union(*(value.lacks for value in values if isinstance(value, Constant)))


def is_constant(values: Values, value: object) -> bool:
    return isinstance(values, Constant) and values.value is value


def as_series(values: Values, type_: Type) -> pl.Series:
    """A constant becomes one row."""
    if isinstance(values, pl.Series):
        return values
    return pl.Series([list(values.value) if isinstance(values.value, tuple) else values.value], dtype=dtype(type_))


def as_constant(row: pl.Series, operands: Iterable[Values] = ()) -> Constant:
    value = row.to_list()[0]
    return Constant(tuple(value) if isinstance(value, list) else value, lacks(operands))


def mask(values: Values) -> Mask:
    if isinstance(values, Constant):
        return bool(values.value)
    return values.fill_null(False) if values.has_nulls() else values


def is_blank(values: Values) -> Mask:
    if isinstance(values, Constant):
        return values.value is None
    return values.has_nulls() and values.is_null()


def both(left: Mask, right: Mask) -> Mask:
    if isinstance(left, bool):
        left, right = right, left
    found = (left if right else False) if isinstance(right, bool) else left & right
    return found if isinstance(found, bool) or found.any() else False


def either(left: Mask, right: Mask) -> Mask:
    if isinstance(left, bool):
        left, right = right, left
    return (True if right else left) if isinstance(right, bool) else left | right


def opposite(rows: Mask) -> Mask:
    return not rows if isinstance(rows, bool) else ~rows
