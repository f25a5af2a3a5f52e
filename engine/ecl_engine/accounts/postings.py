"""The amounts behind the journal, for each value of the columns that it is split by. They are in paise."""

from __future__ import annotations

import polars as pl

from ecl_engine.accounts.causes import WAS
from ecl_engine.accounts.npa_movement import apportioned
from ecl_engine.runs.amounts import paise
from ecl_engine.runs.day import JOURNAL_KEY as KEY
from ecl_engine.runs.day import Day

Postings = dict[str, dict[str, int]]
_OF_PERIOD = ("written_off", "recovered", "over_accrued", "not_accrued", "to_reverse")


def _by_key(loans: pl.DataFrame, key: pl.Expr, **amounts: pl.Expr) -> Postings:
    sums = loans.with_columns(key.fill_null("").alias("#key"), **amounts).group_by("#key").agg(pl.col(amounts).sum())
    return {row.pop("#key"): row for row in sums.to_dicts()}


def closing(day: Day) -> Postings:
    """Today's balances, and today's own write-offs and recoveries."""
    loans = day.loans
    return _by_key(
        loans,
        pl.col(KEY) if KEY in loans.columns else pl.lit(""),
        gross=paise(pl.col("gross_carrying_amount")),
        allowance=paise(pl.col("provision")),
        on_undrawn=apportioned(loans)["on_undrawn"],
        written_off=paise(pl.col("written_off")),
        recovered=paise(pl.lit(day.reported("recovered"))),
    )


def of_period(loans: pl.DataFrame, day: Day) -> Postings:
    """A loan that has moved, say to another branch, takes its opening allowance out of the old one."""
    now = was = pl.lit("")
    if KEY in loans.columns:
        now = was = pl.col(KEY)
        if f"{WAS}{KEY}" in loans.columns:
            is_alike = pl.col(f"{WAS}{KEY}").str.starts_with(f"{day.policy.journal_by[0]}: ")
            was = pl.when(is_alike).then(pl.col(f"{WAS}{KEY}")).otherwise(now)
            now = pl.coalesce(now, was)
    opening = _by_key(loans, was, opening=pl.col(f"{WAS}allowance"), opening_on_undrawn=pl.col(f"{WAS}on_undrawn"))
    events = _by_key(loans, now, **{name: pl.col(name) for name in _OF_PERIOD})
    return {key: opening.get(key, {}) | events.get(key, {}) for key in opening | events}
