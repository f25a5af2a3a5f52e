"""A security or a limit that serves several loans counts once, and is shared by their balances."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from ecl_engine.formatting import counted, rupees
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.tape_totals import TapeTotals

SHARED_BY = {"security_value": "security_id", "undrawn": "limit_id"}
_NO_ID = r"(?i)^(0+|-+|n[./]?a\.?|nil|null|none|unsecured)$"
_NOUNS = {"security_value": "security", "undrawn": "limit"}


def shared_out(loans: pl.DataFrame, totals: TapeTotals) -> pl.DataFrame:
    for name, key in SHARED_BY.items():
        if {name, key, "loan_id", "principal"} <= set(loans.columns):
            loans = loans.with_columns(_shares(loans, name, key, totals).alias(name))
    return loans


def _shares(loans: pl.DataFrame, name: str, key: str, totals: TapeTotals) -> pl.Series:
    """One value in a group, on any number of its rows, is the whole. Values that differ are shares already."""
    group, ids = ["id", *(["as_of"] if "as_of" in loans.columns else [])], pl.col(key).cast(pl.String)
    paise, weight = pl.col("paise"), pl.col("weight")
    own = loans.select(
        "loan_id",
        *group[1:],
        id=pl.when(~ids.str.contains(_NO_ID)).then(ids.str.to_uppercase()),
        paise=(pl.col(name) * 100).round().cast(pl.Int64, strict=False).fill_null(0),
        weight=(pl.col("principal").clip(0) * 100).round().cast(pl.Int64, strict=False).fill_null(0),
    )
    every = totals.tallies.among_all(name, own.drop_nulls("id")).join(own, on=group, how="semi")
    every = every.filter(((pl.len() > 1) & (paise.max() > 0)).over(group)).sort("loan_id")
    every = every.with_columns(
        is_whole=((paise == 0) | (paise == paise.max())).all().over(group),
        weight=pl.when(weight.sum().over(group) > 0).then(weight).otherwise(1),
        whole=paise.max().over(group).cast(pl.Int128),
    )
    # Rounding the running total, and not each share, makes the shares add up to the whole.
    running = weight.cum_sum().over(group)
    up_to, before = (pl.col("whole") * each // weight.sum().over(group) for each in (running, running - weight))
    keys = ["loan_id", *group]
    shares = every.select(*keys, "is_whole", share=(up_to - before).cast(pl.Int64)).unique(keys)
    found = own.join(shares, on=keys, how="left", maintain_order="left")
    is_whole, values = found["is_whole"].fill_null(False), loans[name]
    new = pl.Series(found["share"].to_numpy() / 100, nan_to_null=True).zip_with(is_whole, values)
    totals.add((name, "shared"), loans, is_whole, new)
    totals.add((name, "differing"), loans, ~found["is_whole"].fill_null(True), values)
    return new


def findings(totals: TapeTotals) -> Iterator[Finding]:
    for name, noun in _NOUNS.items():
        if (worth := totals.of((name, "shared")))[0]:
            yield Finding(
                f"{counted(worth[0], 'loan')} have a {noun} in common with another. Each {noun} counts once, "
                f"{rupees(worth[1])} in all, and is shared by their principal."
            )
        if (worth := totals.of((name, "differing")))[0]:
            message = (
                f"Loans with the same `{SHARED_BY[name]}` show different amounts, which are taken as their own shares. "
                f"If they are valuations of the whole {noun}, it is counted more than once."
            )
            yield Finding(message, "counted_twice", worth)
