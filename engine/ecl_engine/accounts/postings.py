"""The amounts behind the journal, for each value of the columns that it is split by. They are in paise."""

from __future__ import annotations

from itertools import product

import polars as pl

from ecl_engine.accounts.causes import WAS
from ecl_engine.accounts.npa_movement import apportioned
from ecl_engine.runs.amounts import paise
from ecl_engine.runs.day import JOURNAL_KEY as KEY
from ecl_engine.runs.day import Day, parts_of_key

Postings = dict[str, dict[str, int]]
_OF_PERIOD = ("written_off", "recovered", "over_accrued", "not_accrued", "to_reverse", "suspense_written_off")


def _by_key(loans: pl.DataFrame, key: pl.Expr, **amounts: pl.Expr) -> Postings:
    if KEY not in loans.columns:
        return {
            "": loans.lazy().select(**{name: each.sum() for name, each in amounts.items()}).collect().row(0, named=True)
        }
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
    """A loan that has moved, say to another branch, takes its opening provision with it."""
    now = was = pl.lit("")
    if KEY in loans.columns:
        now = was = pl.col(KEY)
        if f"{WAS}{KEY}" in loans.columns:
            whole, partial = _as_today(loans[f"{WAS}{KEY}"], day.policy.journal_by)
            was = pl.coalesce(whole, now, partial)
            now = pl.coalesce(now, was)
    held = {"": pl.col(f"{WAS}allowance"), "_on_undrawn": pl.col(f"{WAS}on_undrawn")}
    opening = _by_key(loans, was, **{f"opening{part}": each for part, each in held.items()})
    events = _by_key(
        loans,
        now,
        **{name: pl.col(name) for name in _OF_PERIOD},
        **{f"moved{part}": each for part, each in held.items()},
    )
    found = {key: opening.get(key, {}) | events.get(key, {}) for key in opening | events}
    for amounts, part in product(found.values(), held):
        amounts[f"moved{part}"] = amounts.get(f"moved{part}", 0) - amounts.get(f"opening{part}", 0)
    return found


def _as_today(keys: pl.Series, names: list[str]) -> tuple[pl.Expr, pl.Expr]:
    """The opening's keys by today's columns: where they have them all, and with blanks for those that they lack."""
    parts = {key: parts_of_key(key) for key in keys.unique().drop_nulls()}
    spelt = {key: " | ".join(f"{name}: {each.get(name, '')}" for name in names) for key, each in parts.items()}
    whole = {key: text for key, text in spelt.items() if parts[key].keys() >= set(names)}
    first, second = (
        pl.col(keys.name).replace_strict(each, default=None, return_dtype=pl.String) for each in (whole, spelt)
    )
    return first, second
