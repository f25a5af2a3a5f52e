"""Work across rows: which rows belong together, and results over each group."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ecl_engine.rules.evaluation.rounding import in_paise
from ecl_engine.rules.types import Kind, Type

Codes = NDArray[np.intp]


def codes(keys: Sequence[pl.Series], height: int) -> Codes:
    """A number for each row, from 0 up, that is the same where all `keys` agree."""
    combined, size = np.zeros(height, dtype=np.intp), 1
    for key in keys:
        own = _codes_of(key)
        if (count := int(own.max()) + 1) > own.min() + 1:
            if size * count > 2**62:
                combined, size = first_alike(pl.Series(combined)), height
            combined *= count
            combined += own
            size *= count
    combined = combined if size <= height else first_alike(pl.Series(combined))
    is_used = np.bincount(combined) > 0
    return combined if is_used.all() else (np.cumsum(is_used) - 1)[combined]


def _codes_of(key: pl.Series) -> NDArray[np.integer]:
    if key.dtype == pl.String:
        return first_alike(key)
    # Labels, flags and stages are small whole numbers already.
    physical = key.to_physical()
    if key.dtype == pl.Boolean or isinstance(key.dtype, pl.Enum):
        return physical.cast(pl.UInt32).fill_null(len(getattr(key.dtype, "categories", "01"))).to_numpy()
    small = physical.cast(pl.UInt8, strict=False)
    if small.eq_missing(physical).all():
        return (small.cast(pl.UInt16) + 1).fill_null(0).to_numpy()
    return first_alike(key)


def first_alike(key: pl.Series) -> Codes:
    """For each row, the first that has the same key. To sort the hashes is several times faster than a window."""
    bits, rows = np.uint64(len(key).bit_length()), np.arange(len(key), dtype=np.uint64)
    ordered = key.hash().to_numpy() << bits
    ordered |= rows
    ordered.sort()
    is_later = np.zeros(len(key), dtype=bool)
    np.less(ordered[1:] ^ ordered[:-1], np.uint64(1) << bits, out=is_later[1:])
    ordered &= (np.uint64(1) << bits) - np.uint64(1)
    first, at = rows.view(np.intp), np.flatnonzero(is_later)
    # In each run of equal hashes, the earliest row stands just before the later ones.
    later, earliest = (
        ordered.view(np.intp)[each] for each in (at, np.maximum.accumulate((at - 1) * ~is_later[at - 1]))
    )
    first[later] = earliest
    if (clash := key.gather(later).ne_missing(key.gather(earliest))).any():
        others = key.to_frame("key").with_row_index("row")[np.sort(later[clash.to_numpy()])]
        first[others["row"].to_numpy()] = others.select(pl.col("row").first().over("key")).to_series().to_numpy()
    return first


def first_of_group(group_ids: pl.Series) -> pl.Series:
    """A row with no group is alone."""
    own = pl.int_range(len(group_ids), dtype=pl.UInt32, eager=True)
    if not group_ids.count():
        return own
    first = pl.Series(first_alike(group_ids)).cast(pl.UInt32)
    return own.zip_with(group_ids.is_null(), first) if group_ids.has_nulls() else first


def repeated(hashes: pl.Series) -> pl.Series:
    ordered = np.sort(hashes.to_numpy())
    if not len(twice := ordered[1:][ordered[1:] == ordered[:-1]]):
        return pl.Series([False]).new_from_index(0, len(hashes))
    return hashes.is_in(pl.Series(twice).implode())


def first_rows(groups: Codes) -> Codes:
    first = np.zeros(int(groups.max()) + 1, dtype=np.intp)
    first[groups[::-1]] = np.arange(len(groups) - 1, -1, -1)
    return first


def sums_of_groups(values: pl.Series, first: pl.Series) -> NDArray[np.int64]:
    """In hundredths. Each group's total stands in its first row, and the others have nil."""
    found, heads = in_paise(values), first.to_numpy()
    later = np.flatnonzero((heads != np.arange(len(heads), dtype=heads.dtype)) & (found != 0))
    np.add.at(found, heads[later].astype(np.intp), found[later])
    found[later] = 0
    return found


def aggregate(function: str, values: pl.Series, type_: Type, first: pl.Series) -> pl.Series:
    """Each row's group's result. `first` has the first row of that group. Only rows that can change it are read."""
    if function in ("any", "all"):
        decisive, found = function == "any", np.zeros(len(first), dtype=bool)
        found[first.filter(values if decisive else ~values).to_numpy()] = True
        return pl.Series(found if decisive else ~found)[first]
    if function == "sum":
        return pl.Series(sums_of_groups(values, first)[first.to_numpy()] / 100)
    physical = values.to_physical()
    if not len(rows := physical.ne_missing(physical[first]).arg_true()):
        return values
    rows = pl.concat([rows, first[rows]])
    differing = pl.DataFrame({"first": first[rows], "value": physical[rows]}).fill_nan(None)
    extremes = differing.group_by("first").agg(pl.min("value") if function == "min" else pl.max("value"))
    result = physical.clone().scatter(extremes["first"], extremes["value"])[first]
    if type_.kind is Kind.CHOICE:
        return pl.Series(type_.choices, dtype=values.dtype).gather(result)
    return result.cast(values.dtype)
