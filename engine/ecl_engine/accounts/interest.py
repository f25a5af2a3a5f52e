"""The period's interest on loans that began it in Stage 3, and the interest to reverse on new NPAs."""

from __future__ import annotations

import datetime as dt

import polars as pl

from ecl_engine.accounts.causes import WAS
from ecl_engine.months import month_end
from ecl_engine.runs.amounts import paise
from ecl_engine.runs.day import Day

NAMES = ("on_gross", "recognised", "over_accrued", "not_accrued", "on_new_npas", "to_reverse")


def rates(day: Day) -> dict[str, pl.Expr]:
    """A policy that states no basis of interest may read no rate."""
    found = {"accrued": paise(pl.lit(day.reported("accrued_interest")))}
    if "interest_next_month" in day.loans.columns:
        has_rate = pl.lit(day.loans["interest_next_month"].is_not_null())
        found["eir"] = pl.when(has_rate).then(pl.lit(day.evaluation.column("eir")))
    return found


def of_period(loans: pl.DataFrame, day: Day, start: dt.date) -> pl.DataFrame:
    """On the opening amount of the loans that still owe something, at today's EIR."""
    gross = recognised = pl.lit(0, pl.Int64)
    is_accrued, on_cash = pl.lit(True), pl.lit(day.policy.is_prudential)
    if "eir" in loans.columns and f"{WAS}interest_basis" in loans.columns:
        basis, growth = pl.col(f"{WAS}interest_basis"), (1 + pl.col("eir")) ** _years(start, day.as_of) - 1
        base = pl.when((pl.col("from") == "3") & (pl.col("gross") > 0)).then(pl.col(f"{WAS}gross")).otherwise(0)
        net = (base - pl.col(f"{WAS}allowance") + pl.col(f"{WAS}on_undrawn")).clip(0, base)
        gross = (base * growth).round().cast(pl.Int64)
        recognised = (
            pl.when(basis == "gross")
            .then(gross)
            .when(basis == "net")
            .then((net * growth).round().cast(pl.Int64))
            .otherwise(0)
        )
        said = day.total("ledger_accrues_stage_3")
        is_accrued, on_cash = (
            (basis != "cash").fill_null(True) if said is None else pl.lit(said),
            pl.col("interest_basis") == "cash",
        )
    is_new = pl.col("npa") & ~pl.col(f"{WAS}npa") if {"npa", f"{WAS}npa"} <= set(loans.columns) else pl.lit(False)
    on_new = pl.col("accrued") * is_new
    amounts = (gross, recognised, (gross - recognised) * is_accrued, recognised * ~is_accrued, on_new, on_new * on_cash)
    return loans.with_columns(
        each.fill_null(0).cast(pl.Int64).alias(name) for name, each in zip(NAMES, amounts, strict=True)
    )


def _years(start: dt.date, end: dt.date) -> float:
    """Whole months between month ends, and otherwise days."""
    months = 12 * (end.year - start.year) + end.month - start.month
    return months / 12 if (start, end) == (month_end(start, 0), month_end(start, months)) else (end - start).days / 365
