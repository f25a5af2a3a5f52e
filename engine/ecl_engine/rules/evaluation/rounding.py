"""Amounts to whole hundredths and back. In NumPy and in place, since a run does this to every amount."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray

NOISE = 2.0**-49
BLOCK = 32_768  # Small enough to stay in the processor's cache.


def _blocks(amounts: pl.Series) -> Iterator[tuple[slice, NDArray[np.float64]]]:
    """In hundredths, rounded half away from zero, forgiving the last few bits. NaN stays NaN."""
    values, room = amounts.cast(pl.Float64).to_numpy(), np.empty(min(len(amounts), BLOCK))
    for start in range(0, len(values), BLOCK):
        part = values[start : start + BLOCK]
        size = np.multiply(part, 100, out=room[: len(part)])
        is_plain = size.min() >= 0 and size.max() * NOISE < 0.01
        if is_plain:
            size *= 1 + NOISE
        else:
            size += np.minimum(np.abs(size, out=size) * NOISE, 0.01)
        size += 0.5
        np.floor(size, out=size)
        if not is_plain:
            np.copysign(size, part, out=size)
            size += 0.0  # No negative zero.
        yield slice(start, start + BLOCK), size


def _countable(whole: NDArray[np.float64]) -> NDArray[np.float64]:
    if not -(2**62) < whole.min() <= whole.max() < 2**62:
        whole[~(np.abs(whole) < 2**62)] = 0
    return whole


def in_paise(amounts: pl.Series) -> NDArray[np.int64]:
    """A missing amount counts as nothing."""
    found = np.empty(len(amounts), dtype=np.int64)
    for rows, whole in _blocks(amounts):
        found[rows] = _countable(whole)
    return found


def sums_by(groups: NDArray[np.intp], amounts: pl.Series, size: int) -> NDArray[np.int64]:
    """In hundredths, for each number below `size`."""
    found = np.zeros(size, dtype=np.int64)
    for rows, whole in _blocks(amounts):
        if whole.any():
            np.add.at(found, groups[rows], _countable(whole).astype(np.int64))
    return found


def total_in_paise(amounts: pl.Series) -> int:
    return sum(int(_countable(whole).astype(np.int64).sum()) for _, whole in _blocks(amounts))


def rounded(amounts: pl.Series) -> pl.Series:
    """Amounts that are whole hundredths already are not copied."""
    values, found = amounts.cast(pl.Float64).to_numpy(), None
    for rows, whole in _blocks(pl.Series(values)):
        whole /= 100
        if found is None and (whole.view(np.int64) != values[rows].view(np.int64)).any():
            found = np.empty(len(values))
            found[: rows.start] = values[: rows.start]
        if found is not None:
            found[rows] = whole
    found = values if found is None else found
    return pl.Series(amounts.name, found, nan_to_null=bool(np.isnan(found.sum())))


def difference(left: pl.Series, right: pl.Series, places: int) -> pl.Series:
    """To so many `places`, if all that this drops is noise."""
    one, other = np.broadcast_arrays(*(each.cast(pl.Float64).to_numpy() for each in (left, right)))
    found = np.empty(len(one))
    with np.errstate(all="ignore"):
        for rows in (slice(start, start + BLOCK) for start in range(0, len(found), BLOCK)):
            raw = one[rows] - other[rows]
            tidy = raw.round(places)
            found[rows] = np.where(np.abs(raw - tidy) <= np.abs(one[rows]) * NOISE, tidy, raw)
    return pl.Series(found, nan_to_null=left.has_nulls() or right.has_nulls())
