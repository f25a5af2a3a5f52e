"""Hands a calculator its arguments as NumPy arrays, and takes back its result."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl

from ecl_engine.rules.evaluation.operators import dtype
from ecl_engine.rules.evaluation.values import as_matrix
from ecl_engine.rules.graph import Call
from ecl_engine.rules.types import LISTS, Kind, Type
from ecl_engine.threads import for_each

_BLOCK = 32_768  # Rows at a time, so that a calculator's working arrays stay in the processor's cache.


def _array(values: pl.Series, type_: Type, height: int) -> Any:
    """A list is a row of a matrix, padded with NaN. A label is its position among the choices."""
    if type_.kind in LISTS:
        if (matrix := as_matrix(values)) is None:
            width = int(values.list.len().max() or 1)  # type: ignore[arg-type]
            matrix = np.column_stack([values.list.get(i, null_on_oob=True).to_numpy() for i in range(width)])
        return np.broadcast_to(matrix, (height, matrix.shape[1]))
    if type_.kind is not Kind.TEXT and values.dtype != pl.Float64:
        values = values.to_physical().cast(pl.Float64)
    return np.broadcast_to(values.to_numpy(), (height,))


def arrays(call: Call, values: list[pl.Series]) -> dict[str, Any]:
    height = max(map(len, values))
    pairs = zip(call.arguments, values, strict=True)
    return {name: _array(series, formula.expr.type, height) for (name, formula), series in pairs}


def calculate(call: Call, values: list[pl.Series]) -> pl.Series:
    given, height = arrays(call, values), max(map(len, values))

    def block(start: int) -> Any:
        # Rows for which the result is not needed may hold anything.
        with np.errstate(all="ignore"):
            return call.calculator.compute(**{name: each[start : start + _BLOCK] for name, each in given.items()})

    result = np.concatenate(list(for_each(range(0, height or 1, _BLOCK), block, height).values()))
    series = pl.Series(result).cast(dtype(call.calculator.result))
    if (sound := np.isfinite(result)).all():
        return series
    return pl.select(pl.when(pl.Series(sound.all(axis=1) if result.ndim == 2 else sound)).then(series)).to_series()
