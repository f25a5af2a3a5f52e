"""Amounts to whole hundredths and back. In NumPy and in place, since a run does this to every amount."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray

NOISE = 2.0**-49
BLOCK = 32_768  # Small enough to stay in the processor's cache.
_PLAIN = np.float64(0.01 / NOISE / 100).view(np.uint64)  # Below this, the noise is under a hundredth of a paisa.


def _blocks(values: NDArray[np.float64], to_count: bool) -> Iterator[tuple[slice, NDArray[np.float64]]]:
    """In hundredths, rounded half away from zero, forgiving the last few bits. Blocks of nothing but nil are left out.

    NaN stays NaN. Where they are `to_count`, it is nil, and any fraction is left for the cast to cut off.
    """
    room = np.empty(min(len(values), BLOCK))
    for start in range(0, len(values), BLOCK):
        part = values[start : start + BLOCK]
        # As whole numbers, floats keep their order, and one with a minus sign or NaN comes after all others.
        if not (largest := part.view(np.uint64).max()):
            continue
        size = np.multiply(part, 100, out=room[: len(part)])
        if largest < _PLAIN:
            size *= 1 + NOISE
            size += 0.5
            yield slice(start, start + BLOCK), size if to_count else np.floor(size, out=size)
            continue
        size += np.minimum(np.abs(size, out=size) * NOISE, 0.01)
        size += 0.5
        np.copysign(np.floor(size, out=size), part, out=size)
        size += 0.0  # No negative zero.
        if to_count:
            size[~(np.abs(size) < 2**62)] = 0
        yield slice(start, start + BLOCK), size


def _floats(amounts: pl.Series) -> NDArray[np.float64]:
    return (amounts if amounts.dtype == pl.Float64 else amounts.cast(pl.Float64)).to_numpy()


def in_paise(amounts: pl.Series) -> NDArray[np.int64]:
    """A missing amount counts as nothing."""
    found = np.zeros(len(amounts), dtype=np.int64)
    for rows, whole in _blocks(_floats(amounts), to_count=True):
        found[rows] = whole
    return found


def sums_by(groups: NDArray[np.intp], amounts: pl.Series, size: int) -> NDArray[np.int64]:
    """In hundredths, for each number below `size`."""
    found = np.zeros(size, dtype=np.int64)
    for rows, whole in _blocks(_floats(amounts), to_count=True):
        np.add.at(found, groups[rows], whole.astype(np.int64))
    return found


def total_in_paise(amounts: pl.Series) -> int:
    return sum(int(whole.astype(np.int64).sum()) for _, whole in _blocks(_floats(amounts), to_count=True))


def rounded(amounts: pl.Series) -> pl.Series:
    """Amounts that are whole hundredths already are not copied."""
    values, found = _floats(amounts), None
    for rows, whole in _blocks(values, to_count=False):
        whole /= 100
        if found is None and (whole.view(np.int64) != values[rows].view(np.int64)).any():
            found = np.zeros(len(values))
            found[: rows.start] = values[: rows.start]
        if found is not None:
            found[rows] = whole
    has_gaps = len(values) > 0 and bool(np.isnan((values if found is None else found).max()))
    if found is None and amounts.dtype == pl.Float64 and not has_gaps:
        return amounts
    return pl.Series(amounts.name, values if found is None else found, nan_to_null=has_gaps)


def difference(left: pl.Series, right: pl.Series, places: int) -> pl.Series:
    """To so many `places`, if all that this drops is noise."""
    one, other = np.broadcast_arrays(*map(_floats, (left, right)))
    found = np.empty(len(one))
    with np.errstate(all="ignore"):
        for rows in (slice(start, start + BLOCK) for start in range(0, len(found), BLOCK)):
            raw = one[rows] - other[rows]
            tidy = raw.round(places)
            found[rows] = np.where(np.abs(raw - tidy) <= np.abs(one[rows]) * NOISE, tidy, raw)
    return pl.Series(found, nan_to_null=left.has_nulls() or right.has_nulls())
