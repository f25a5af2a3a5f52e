"""The values of some rows, and masks that pick rows out. Either may be the same for every row."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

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


def is_nil(values: Values) -> bool:
    return isinstance(values, Constant) and values.value == 0


def is_same(figures: pl.Series, others: pl.Series) -> bool:
    """Bit for bit, and with no blanks. One row of `others` stands for all."""
    if others.dtype != pl.Float64 or figures.has_nulls() or others.has_nulls():
        return False
    one, other = np.broadcast_arrays(*(each.to_numpy().view(np.int64) for each in (figures, others)))
    return all(np.array_equal(one[::step], other[::step]) for step in (997, 1))


def as_series(values: Values, type_: Type) -> pl.Series:
    """A constant becomes one row."""
    if isinstance(values, pl.Series):
        return values
    value = tuple(values.value) if isinstance(values.value, list) else values.value
    return _one_row(value, repr(value), type_).clone()


@lru_cache(maxsize=4096)
def _one_row(value: Any, _: str, type_: Type) -> pl.Series:
    """How it is written tells apart the values that are equal, such as 0.0 and -0.0."""
    return pl.Series([list(value) if isinstance(value, tuple) else value], dtype=dtype(type_))


def as_constant(row: pl.Series, operands: Iterable[Values] = ()) -> Constant:
    value = row.to_list()[0]
    return Constant(tuple(value) if isinstance(value, list) else value, lacks(operands))


def as_matrix(lists: pl.Series) -> NDArray[np.float64] | None:
    """If they are lists, and all as long. NumPy handles these many times faster than Polars does."""
    if not isinstance(lists.dtype, pl.List) or lists.has_nulls() or not len(lists):
        return None
    if not (width := lists.list.len().max() if len(lists) > 1 else len(lists[0])):
        return None
    items = lists.explode(empty_as_null=False)
    return items.to_numpy().reshape(len(lists), -1) if items.count() == width * len(lists) else None  # type: ignore[operator]


def as_lists(matrix: NDArray[np.float64]) -> pl.Series:
    return pl.Series(matrix).cast(pl.List(pl.Float64))


def chosen(test: pl.Series, yes: pl.Series, no: pl.Series) -> pl.Series:
    """Where the test is the same for every row, one side is passed on without a copy."""
    if len(no) == len(test) and not test.any():
        return no
    if len(yes) == len(test) and test.all(ignore_nulls=False):
        return yes
    if (one := as_matrix(yes)) is not None and (other := as_matrix(no)) is not None and one.shape[1] == other.shape[1]:
        return as_lists(np.where(test.fill_null(False).to_numpy()[:, None], one, other))
    return yes.zip_with(test, no)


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
