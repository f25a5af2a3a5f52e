"""Work across rows: conditions over a group, exact totals, and exact sharing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ecl_engine.rules.money import cents
from ecl_engine.rules.types import Kind, Type

Codes = NDArray[np.intp]


def codes(keys: Sequence[pl.Series], height: int) -> Codes:
    """A small whole number for each row, the same where all `keys` agree."""
    if not keys:
        return np.zeros(height, dtype=np.intp)
    combined, size = np.zeros(height, dtype=np.intp), 1
    for key in keys:
        own = _codes_of(key)
        count = int(own.max()) + 1
        combined, size = combined * count + own, size * count
        if size > height:
            combined, size = _codes_of(pl.Series(combined)), height
    return combined


def _codes_of(key: pl.Series) -> Codes:
    if key.dtype != pl.String and not key.has_nulls():
        # Labels, flags and stages are small whole numbers already.
        values = key.to_physical().to_numpy()
        with np.errstate(invalid="ignore"):
            whole = values.astype(np.intp)
        if whole.min() >= 0 and whole.max() < len(key) and (whole == values).all():
            return whole
    first = key.to_frame("key").with_row_index("row").select(pl.col("row").first().over("key"))
    return first.to_series().to_numpy().astype(np.intp)


def aggregate(function: str, values: pl.Series, type_: Type, groups: Codes) -> pl.Series:
    """Each row's group's result. Scattering by code is several times faster than a window."""
    size = int(groups.max()) + 1
    if function in ("any", "all"):
        found = np.zeros(size, dtype=bool)
        found[groups[(values == (function == "any")).fill_null(False).to_numpy()]] = True
        return pl.Series(found[groups] == (function == "any"))
    if function == "sum":
        totals = np.zeros(size, dtype=np.int64)
        np.add.at(totals, groups, cents(values))
        return pl.Series((totals / 100)[groups])
    physical = values.to_physical()
    extremes = np.full(size, np.nan)
    given = physical.is_not_null().to_numpy()
    (np.fmin if function == "min" else np.fmax).at(
        extremes, groups[given], physical.drop_nulls().cast(pl.Float64).to_numpy()
    )
    result = pl.Series(extremes[groups], nan_to_null=True).cast(physical.dtype)
    if type_.kind is Kind.CHOICE:
        return pl.Series(type_.choices, dtype=values.dtype).gather(result)
    return result.cast(values.dtype)


def share(amounts: pl.Series, weights: pl.Series, groups: Codes, ids: pl.Series) -> pl.Series:
    """Splits each group's amount by weight. Odd hundredths go to the largest remainders, then by id.

    The result is null where the amount cannot be split: it varies within the group, or no weight is above zero.
    """
    amount, weight, size = cents(amounts), cents(weights), int(groups.max()) + 1
    of_group, wholes = np.zeros(size, dtype=np.int64), np.zeros(size, dtype=np.int64)
    of_group[groups] = amount
    np.add.at(wholes, groups, weight)
    unsound = (wholes == 0) & (of_group != 0)
    unsound[groups[(amount != of_group[groups]) | (weight < 0)]] = True
    rows = np.flatnonzero((amount != 0) & (weight > 0) & ~unsound[groups])
    group = groups[rows]
    product = pl.Series(np.abs(amount[rows])).cast(pl.Int128) * pl.Series(weight[rows])
    whole = pl.Series(wholes[group])
    parts, left = (product // whole).cast(pl.Int64).to_numpy().copy(), np.abs(of_group)
    np.subtract.at(left, group, parts)
    ranked = pl.DataFrame({"group": group, "remainder": (product % whole).cast(pl.Int64), "id": ids.gather(rows)})
    order = ranked.select(pl.arg_sort_by(ranked.columns, descending=[False, True, False])).to_series().to_numpy()
    place_in_group = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    parts[order] += place_in_group < left[group[order]]
    result = np.where(unsound, np.nan, 0.0)[groups]
    result[rows] = parts * np.sign(amount[rows]) / 100
    return pl.Series(result, nan_to_null=True)
