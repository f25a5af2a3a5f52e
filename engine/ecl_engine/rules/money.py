"""Amounts to whole hundredths and back. In NumPy and in place, since a run does this to every amount."""

from __future__ import annotations

import numpy as np
import polars as pl
from numpy.typing import NDArray

NOISE = 2.0**-49


def _whole(amounts: pl.Series) -> NDArray[np.float64]:
    """Rounded half away from zero, forgiving the last few bits. NaN stays NaN."""
    values = amounts.cast(pl.Float64).to_numpy()
    size: NDArray[np.float64] = np.abs(values)
    size *= 100
    slack = size * NOISE
    size += np.minimum(slack, 0.01, out=slack)
    size += 0.5
    np.copysign(np.floor(size, out=size), values, out=size)
    size += 0.0  # No negative zero.
    return size


def cents(amounts: pl.Series) -> NDArray[np.int64]:
    """A missing amount counts as nothing."""
    whole = _whole(amounts)
    whole[~(np.abs(whole) < 2**62)] = 0
    return whole.astype(np.int64)


def rounded(amounts: pl.Series) -> pl.Series:
    whole = _whole(amounts)
    whole /= 100
    return pl.Series(amounts.name, whole, nan_to_null=True)
