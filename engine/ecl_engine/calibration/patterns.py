"""How a book behaved: its losses against its allowance, its warnings of default, its vintages and its roll rates."""

from __future__ import annotations

import datetime as dt
from typing import Any

import polars as pl

from ecl_engine.calibration.life_tables import LifeTable
from ecl_engine.calibration.panel import Panel, month_of, same_loan
from ecl_engine.calibration.statistics import verdict
from ecl_engine.calibration.workouts import Workouts

CLOSED, WRITTEN_OFF = "Repaid or gone", "Written off"
_WARNINGS = {"None": 0, "1 to 3 months": 3, "4 to 6 months": 6, "7 to 12 months": 12, "Over 12 months": 10**6}
_VINTAGES, _LONGEST_VINTAGE = 6, 60


def allowance_against_loss(panel: Panel, start: dt.date, workouts: Workouts | None) -> dict[str, Any] | None:
    """For the loans of a year ago. In Stage 1 the allowance was only for that year's defaults, so only those count."""
    date = max(
        (each for each in panel.dates if each >= start and month_of(each) <= panel.last_month - 12), default=None
    )
    then = panel.rows.filter(pl.col("as_of") == date, pl.col("gross") > 0, approach="general") if date else None
    if then is None or then.is_empty() or then["provision"].has_nulls() or not panel.has_write_offs:
        return None
    is_last = pl.col("month") == panel.last_month
    later = panel.rows.filter(pl.col("as_of") > date)
    since = later.group_by("loan_id").agg(
        pl.sum("written_off", "recovered"),
        held=pl.col("provision").filter(is_last).sum(),
        bad=(pl.col("bad") & is_last).any(),
    )
    if workouts:
        since = since.join(workouts.after_write_off(date or start), on="loan_id", how="left")
        since = since.with_columns(
            recovered=pl.when(pl.col("written_off") > 0)
            .then(pl.max_horizontal("recovered", "beyond"))
            .otherwise("recovered")
        )
    rows = then.select("loan_id", "stage", allowance="provision").join(since, on="loan_id", how="left")
    rows = rows.with_columns(held=pl.when((pl.col("stage") > 1) | pl.col("bad")).then("held"))
    amounts = pl.col("allowance", "written_off", "recovered", "held").sum().round(2)
    loss = (pl.col("written_off") - pl.col("recovered") + pl.col("held")).round(2)
    by_stage = rows.group_by("stage").agg(amounts).with_columns(loss=loss).sort("stage")
    total = rows.select(amounts).with_columns(loss=loss).row(0, named=True)
    gap, margin = total["loss"] - total["allowance"], panel.last.total("backtest_tolerance") * total["allowance"]
    return {
        "as_of": str(date),
        "by_stage": by_stage.to_dicts(),
        **total,
        "verdict": verdict("", gap > margin, gap < -margin),
    }


def early_warning(panel: Panel, start: dt.date) -> dict[str, Any]:
    """For how long each loan had been in Stage 2, without a break, when it defaulted."""
    defaults = panel.defaults.filter(pl.col("as_of") > start).select("loan_id", "month")
    watched = panel.rows.with_columns(spell=pl.struct("loan_id", "stage", "bad").rle_id()).filter(
        ~pl.col("bad"), stage=2
    )
    watched = watched.with_columns(defaults_in=pl.col("month") + pl.col("wait"))
    spells = watched.group_by("spell").agg(pl.first("loan_id"), notice=pl.first("wait"), month=pl.last("next"))
    notice = defaults.join(spells, on=["loan_id", "month"], how="left")["notice"].fill_null(0)
    lately = watched.filter(pl.col("wait") <= 12).select("loan_id", month="defaults_in")
    counts = [int((notice <= most).sum()) for most in _WARNINGS.values()]
    return {
        "defaults": defaults.height,
        "defaults_through_stage_2": defaults.join(lately, on=["loan_id", "month"], how="semi").height,
        "notice": {name: count - before for name, count, before in zip(_WARNINGS, counts, [0, *counts], strict=False)},
        "usual_notice": notice.median(),
    }


def vintages(panel: Panel) -> dict[str, Any]:
    """The share of each year's new loans that had defaulted, by their months on the books."""
    new = panel.new_loans.filter(~pl.col("bad")).with_columns(
        weight=1.0, term=pl.lit(None, pl.Float64), leaves=pl.lit(None, pl.Float64), year=pl.col("as_of").dt.year()
    )
    found = {}
    for (year,), loans in sorted(new.partition_by("year", as_dict=True).items())[-_VINTAGES:]:
        # Only as far as half of them have been followed.
        months = min(panel.last_month - int(loans["month"].median()), _LONGEST_VINTAGE)  # type: ignore[arg-type]
        if months:
            found[str(year)] = {
                "loans": loans.height,
                "defaulted": LifeTable.of(loans, panel.last_month, months).cumulative.tolist(),
            }
    return found


def roll_rates(panel: Panel) -> dict[str, Any]:
    """Over the last twelve months: where each band's balances were at the next date."""

    def then(name: str) -> pl.Expr:
        return pl.when(same_loan(-1) & (pl.col("month").shift(-1) == pl.col("next"))).then(pl.col(name).shift(-1))

    gone = pl.when(then("written_off") > 0).then(pl.lit(WRITTEN_OFF)).otherwise(pl.lit(CLOSED))
    moves = panel.rows.with_columns(to=pl.when(then("gross") > 0).then(then("band")).otherwise(gone))
    moves = moves.filter(pl.col("gross") > 0, pl.col("next") > panel.last_month - 12, approach="general")
    bands = list(panel.last.policy.graph.nodes["dpd_bands.band"].type.choices)
    shares = (
        moves.group_by("band", "to")
        .agg(pl.sum("gross").round(2))
        .with_columns(pl.col("gross") / pl.sum("gross").over("band"))
    )
    found = {(band, to): round(share, 10) for band, to, share in shares.rows()}
    rows = [band for band in bands if band in shares["band"]]
    return {band: {to: found.get((band, to), 0.0) for to in (*bands, CLOSED, WRITTEN_OFF)} for band in rows}
