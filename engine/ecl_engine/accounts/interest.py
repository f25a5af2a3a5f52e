"""The period's interest on loans that began it in Stage 3, and the interest to reverse on new NPAs."""

from __future__ import annotations

import datetime as dt

import polars as pl

from ecl_engine.accounts.causes import WAS
from ecl_engine.months import month_end
from ecl_engine.runs.amounts import paise
from ecl_engine.runs.day import Day

NAMES = ("on_gross", "recognised", "over_accrued", "not_accrued", "on_new_npas", "to_reverse", "suspense_written_off")


def accrued(loans: pl.DataFrame, is_prudential: bool) -> dict[str, pl.Expr]:
    """In paise. On a cash basis, an NPA's interest is in suspense, as far as it is not provided for."""
    interest = pl.col("accrued_interest") if "accrued_interest" in loans.columns else pl.lit(0.0)
    on_cash = (
        pl.col("interest_basis").cast(pl.String) == "cash"
        if "interest_basis" in loans.columns
        else pl.lit(is_prudential)
    )
    provided = pl.col("provision_on_interest") if "provision_on_interest" in loans.columns else 0.0
    is_held = on_cash & pl.col("npa") if "npa" in loans.columns else pl.lit(False)
    return {"accrued": paise(interest), "suspense": paise((interest - provided).clip(0) * is_held)}


def rate(day: Day) -> dict[str, pl.Expr]:
    """A policy that states no basis of interest may read no rate."""
    if "interest_next_month" not in day.loans.columns:
        return {}
    return {
        "eir": pl.when(pl.lit(day.loans["interest_next_month"].is_not_null())).then(
            pl.lit(day.evaluation.column("eir"))
        )
    }


def of_period(loans: pl.DataFrame, day: Day, start: dt.date) -> pl.DataFrame:
    """On the opening amount of the loans that still owe something, at today's EIR."""
    gross = recognised = over_accrued = not_accrued = pl.lit(0, pl.Int64)
    if "eir" in loans.columns and f"{WAS}interest_basis" in loans.columns:
        basis, growth = pl.col(f"{WAS}interest_basis"), (1 + pl.col("eir")) ** _years(start, day.as_of) - 1
        base = pl.when((pl.col("from") == "3") & (pl.col("gross") > 0)).then(pl.col(f"{WAS}gross")).otherwise(0)
        net = (base - pl.col(f"{WAS}allowance") + pl.col(f"{WAS}on_undrawn")).clip(0, base)
        gross, on_net = ((each * growth).round().cast(pl.Int64) for each in (base, net))
        recognised = pl.when(basis == "gross").then(gross).when(basis == "net").then(on_net).otherwise(0)
        said = day.total("ledger_accrues_stage_3")
        is_accrued = pl.lit(said) if said is not None else pl.col("accrued") > 0
        over_accrued, not_accrued = (gross - recognised) * (is_accrued & (basis == "net")), recognised * (said is False)
    is_new = pl.col("npa") & ~pl.col(f"{WAS}npa") if {"npa", f"{WAS}npa"} <= set(loans.columns) else pl.lit(False)
    change = pl.col("suspense") - pl.col(f"{WAS}suspense")
    lost = pl.min_horizontal((-change).clip(0), "written_off")
    amounts = (gross, recognised, over_accrued, not_accrued, pl.col("accrued") * is_new, change + lost, lost)
    return loans.with_columns(
        each.fill_null(0).cast(pl.Int64).alias(name) for name, each in zip(NAMES, amounts, strict=True)
    )


def _years(start: dt.date, end: dt.date) -> float:
    """Whole months between month ends, and otherwise days."""
    months = 12 * (end.year - start.year) + end.month - start.month
    return months / 12 if (start, end) == (month_end(start, 0), month_end(start, months)) else (end - start).days / 365
