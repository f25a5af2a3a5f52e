"""Work across rows: conditions over a group, exact totals, and exact sharing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ecl_engine.rules.operators import cents, from_cents
from ecl_engine.rules.types import Kind, Type

Codes = NDArray[np.intp]


def codes(keys: Sequence[pl.Series], height: int) -> Codes:
    """A small whole number for each row, the same where all `keys` agree."""
    if not keys:
        return np.zeros(height, dtype=np.intp)
    frame = pl.DataFrame({str(position): key for position, key in enumerate(keys)})
    first = pl.col("row").first().over(frame.columns)
    return frame.with_row_index("row").select(first).to_series().to_numpy().astype(np.intp)


def aggregate(function: str, values: pl.Series, type_: Type, groups: Codes) -> pl.Series:
    """Each row's group's result. Scattering by code is several times faster than a window."""
    size = int(groups.max()) + 1
    if function in ("any", "all"):
        found = np.zeros(size, dtype=bool)
        found[groups[(values == (function == "any")).fill_null(False).to_numpy()]] = True
        return pl.Series(found[groups] == (function == "any"))
    if function == "sum":
        is_money = type_.kind is Kind.MONEY
        whole = pl.select(cents(pl.lit(values))).to_series() if is_money else values.cast(pl.Int64, strict=False)
        totals = np.zeros(size, dtype=np.int64)
        np.add.at(totals, groups, whole.fill_null(0).to_numpy())
        total = pl.lit(pl.Series(totals[groups]))
        return pl.select(from_cents(total) if is_money else total.cast(pl.Float64)).to_series()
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
    frame = pl.DataFrame({"amount": amounts, "weight": weights, "group": groups, "id": ids}).with_row_index("row")
    frame = frame.with_columns(cents(pl.col("amount")), cents(pl.col("weight")))
    amount, weight = pl.col("amount"), pl.col("weight")
    sound = (amount.min() == amount.max()) & (weight.min() >= 0) & ((weight.max() > 0) | (amount.abs().max() == 0))
    unsound = frame.group_by("group").agg(sound=sound).filter(~pl.col("sound"))["group"]
    product, whole = amount.abs().cast(pl.Int128) * weight, weight.sum().over("group")
    parts = (
        frame.filter(amount != 0, weight > 0)
        .with_columns(part=(product // whole).cast(pl.Int64), remainder=(product % whole).cast(pl.Int64))
        .sort("remainder", "id", descending=[True, False])
        .with_columns(odd=pl.int_range(pl.len()).over("group") < amount.abs() - pl.col("part").sum().over("group"))
        .select("row", share=from_cents((pl.col("part") + pl.col("odd")) * amount.sign()))
    )
    result = np.zeros(len(amounts))
    result[parts["row"].to_numpy()] = parts["share"].to_numpy()
    result[np.isin(groups, unsound.to_numpy())] = np.nan
    return pl.Series(result, nan_to_null=True)
