"""What new figures do to the provision at the last date of the history."""

from __future__ import annotations

from typing import Any

import polars as pl

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.day import Day


def effect(last: Day, old: Policy, new: Policy) -> dict[str, Any]:
    """A side is blank if some loan lacks a figure or a column that it needs."""
    return {"as_of": str(last.as_of), "before": _by_stage(last, old), "after": _by_stage(last, new)}


def _by_stage(last: Day, policy: Policy) -> list[dict[str, Any]] | None:
    day = Day.evaluate(policy, last.as_of, last.rows, last.tape, last.previous)
    names = [name for name in ("stage", "ead", "pd", "lgd", "ecl") if name in policy.columns]
    loans = pl.DataFrame({name: day.reported(policy.columns[name]) for name in names})
    if loans["ecl"].has_nulls() or (provision := day.reported(policy.columns["provision"])).has_nulls():
        return None
    ead = pl.col("ead")
    rates = (
        ((pl.col(name) * ead).sum() / ead.sum()).fill_nan(None).alias(name) for name in ("pd", "lgd") if name in names
    )
    totals = (
        loans.with_columns(provision=provision).group_by("stage").agg(*rates, pl.col("ead", "provision").sum().round(2))
    )
    return totals.sort("stage", nulls_last=True).to_dicts()
