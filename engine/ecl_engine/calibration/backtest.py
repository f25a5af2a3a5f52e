"""What a policy predicted, against what then happened."""

from __future__ import annotations

import datetime as dt
from typing import Any

import polars as pl

from ecl_engine.calibration.panel import Panel
from ecl_engine.calibration.statistics import CONFIDENCE, binomial_p, evenness, jeffreys_p, stability_index
from ecl_engine.calibration.workouts import Workouts
from ecl_engine.diagnostics import fault


def backtest(panel: Panel, segment: str, start: dt.date, workouts: Workouts | None, weight: str) -> dict[str, Any]:
    """Stage 1 cohorts a year apart, from `start`, each followed for twelve months."""
    cohorts = panel.yearly_cohorts.filter(pl.col("as_of") >= start)
    cohorts = cohorts.with_columns(weight=pl.col("gross") if weight == "balance" else 1.0)
    if cohorts.is_empty():
        raise fault(
            "no-history",
            f"no Stage 1 loan on or after {start} can be followed for twelve months",
            panel.tape.sheet.name,
        )
    segments = {str(key[0]): rows for key, rows in sorted(cohorts.partition_by(segment, as_dict=True).items())}
    dates = {str(key[0]): rows for key, rows in sorted(cohorts.partition_by("as_of", as_dict=True).items())}
    defaults = panel.defaults.filter(pl.col("as_of") > start)
    warned = panel.rows.filter(pl.col("stage") == 2, ~pl.col("bad"), pl.col("wait") <= 12).select(
        "loan_id", month=pl.col("month") + pl.col("wait")
    )
    lgd = None
    if workouts:
        tested = workouts.defaults
        predicted = (
            tested.select(
                (pl.col("lgd") * pl.col("at_default")).sum()
                / pl.col("at_default").filter(pl.col("lgd").is_not_null()).sum()
            )
            .fill_nan(None)
            .item()
        )
        lgd = {
            "defaults": tested.height,
            "open": int(tested["is_open"].sum()),
            "predicted": predicted,
            "realised": workouts.lgd(tested),
        }
    ends = panel.performing.filter(pl.col("as_of").is_in([cohorts["as_of"].min(), panel.tape.dates[-1]]))
    return {
        "from": str(cohorts["as_of"].min()),
        "to": str(panel.tape.dates[-1]),
        "weight": weight,
        "overall": _tested(cohorts),
        "by_segment": {name: _tested(rows) for name, rows in segments.items()},
        "by_cohort": {name: _tested(rows) for name, rows in dates.items()},
        "lgd": lgd,
        "stability": {
            name: _stability(ends, key, panel.last_month) for name, key in (("segment", segment), ("stage", "stage"))
        },
        "defaults": defaults.height,
        "defaults_through_stage_2": defaults.join(warned, on=["loan_id", "month"], how="semi").height,
    }


def _tested(rows: pl.DataFrame) -> dict[str, Any]:
    weights, defaulted = rows["weight"].to_numpy(), (rows["wait"] <= 12).fill_null(False).to_numpy()
    predicted, observed = (float(each @ weights / weights.sum()) for each in (rows["pd"].to_numpy(), defaulted))
    loans = rows.height * evenness(weights)
    p = jeffreys_p(predicted, loans, observed * loans)
    return {
        "loans": rows.height,
        "defaults": int(defaulted.sum()),
        "predicted": predicted,
        "observed": observed,
        "binomial_p": binomial_p(predicted, loans, observed * loans),
        "jeffreys_p": p,
        "verdict": "PD too low" if p < 1 - CONFIDENCE else "PD too high" if p > CONFIDENCE else "consistent",
    }


def _stability(ends: pl.DataFrame, key: str, last_month: int) -> float:
    counts = ends.group_by(key).agg(
        before=(pl.col("month") < last_month).sum(), after=(pl.col("month") == last_month).sum()
    )
    return stability_index(counts["before"].to_numpy(), counts["after"].to_numpy())
