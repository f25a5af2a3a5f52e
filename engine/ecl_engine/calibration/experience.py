"""The exposure that went into default, against what the PDs and the repayment schedules foresaw.

A borrower stops paying months before a default, and interest builds up meanwhile. A schedule knows of neither.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.calculators.curves import Floats
from ecl_engine.calculators.expected_loss import MAX_MONTHS, expected_loss
from ecl_engine.calculators.schedules import SCHEDULES
from ecl_engine.calibration.default_rates import BOOK, Estimate
from ecl_engine.calibration.panel import Panel
from ecl_engine.calibration.workouts import Workouts
from ecl_engine.policy.figure_uses import arguments, in_stage
from ecl_engine.policy.formats.calibration_method import PdMethod
from ecl_engine.runs.day import Day

GRID = "loss_experience"
_GIVEN = ("over", "ead", "eir", "repayment", "term", "instalments_a_year", "interest_rate", "prepayment")
_GIVEN += ("overdue_share", "step", "instalment_share")  # type: ignore[assignment]
_DEFAULTS_IN_A_BAND = 10  # Times the least for a segment, so that a band adds little noise.


@dataclass(frozen=True)
class Factor:
    """`up_to` is the longest remaining term in its band, or None for the last band."""

    segment: Any
    stage: int
    up_to: int | None
    factor: float
    defaults: int


def schedules(day: Day) -> dict[str, pl.Series]:
    """What the policy gives `expected_loss` for each performing loan, and the exposure of each loan in default."""
    evaluation, graph = day.evaluation, day.policy.graph
    found: dict[str, Any] = {}
    for stage in (1, 2):
        calls = (use.call for use in in_stage(day.policy, stage).uses if use.call)
        given = next((each for call in calls if "experience" in (each := arguments(graph, call))), {})
        for key in _GIVEN if given else ():
            values = evaluation.full(evaluation.evaluate(given[key]), given[key].type).to_physical().cast(pl.Float32)
            found[key] = pl.when(evaluation.column("stage") == stage).then(values).otherwise(found.get(key))
    return {f"given.{key}": pl.select(each).to_series() for key, each in found.items()}


def _defaulted(panel: Panel, workouts: Workouts | None, least: int) -> pl.DataFrame:
    """The exposure of each loan in default. One that was seen late loses more, since the quick cures were not seen."""
    severity = {}
    if workouts and workouts.defaults["base"].sum() and (usual := workouts.at_default(workouts.defaults).rate):
        groups = workouts.defaults.partition_by("late", as_dict=True)
        severity = {
            late: workouts.at_default(own).rate / usual for (late,), own in groups.items() if own.height >= least
        }
    exposure = pl.col("exposure") * pl.col("late").replace_strict(severity, default=1.0, return_dtype=pl.Float64)
    return panel.rows.filter("bad").select("loan_id", "dated_back", defaults_in="month", defaulted=exposure)


def factors(
    panel: Panel, estimates: Sequence[Estimate], method: PdMethod, workouts: Workouts | None
) -> Iterator[Factor]:
    """For each segment with enough defaults, and then the book."""
    leaves = [
        each for each in estimates if BOOK not in each.keys and each.rows.height and "given.ead" in each.rows.columns
    ]
    least = _DEFAULTS_IN_A_BAND * method.least_defaults
    defaulted = _defaulted(panel, workouts, least)
    parts = [part for each in leaves if (part := _set_against(panel, each, defaulted)).height]
    if not parts:
        return
    rows = pl.concat(parts)
    segments = sorted(rows.filter(pl.col("segment") != BOOK).partition_by("segment", "stage", as_dict=True).items())
    book = [((BOOK, *key), own) for key, own in sorted(rows.partition_by("stage", as_dict=True).items())]
    for (segment, stage), own in (*segments, *book):
        if _defaults(own) < method.least_defaults:
            continue
        # The number of defaults is the PD's business, and these cohorts are only some of those behind it.
        by_number = own["defaults"].sum() / own["expected_defaults"].sum()  # type: ignore[operator]
        for up_to, band in _bands(own, sorted(method.term_bands), least):
            total = band.select(pl.col("actual", "expected", "by_curve", "by_figure").sum()).row(0, named=True)
            factor = total["actual"] / total["expected"] / by_number * total["by_curve"] / total["by_figure"]
            yield Factor(segment, stage, up_to, factor, _defaults(band))


def _defaults(rows: pl.DataFrame) -> int:
    return rows.filter(pl.col("defaults") > 0)["loan_id"].n_unique()


def _bands(rows: pl.DataFrame, edges: Sequence[int], least: int) -> Iterator[tuple[int | None, pl.DataFrame]]:
    """A band with too few defaults joins the next."""
    for edge in edges:
        short, long = rows.filter(pl.col("lifetime") <= edge), rows.filter(pl.col("lifetime") > edge)
        if min(_defaults(short), _defaults(long)) >= least:
            yield edge, short
            rows = long
    yield None, rows


def _set_against(panel: Panel, estimate: Estimate, defaulted: pl.DataFrame) -> pl.DataFrame:
    """Each cohort is followed for whole years, since the curve says nothing of the months within a year."""
    followed, over = panel.last_month - pl.col("month"), pl.col("given.over")
    is_for_life = (pl.col("stage") > 1) & (over >= pl.col("given.term"))
    horizon = pl.when(is_for_life).then(MAX_MONTHS).otherwise(over.clip(lower_bound=12))
    whole_years = followed // 12 * 12 if panel.months >= 12 else pl.when(followed == panel.months).then(followed)
    rows = estimate.rows.with_columns(window=pl.min_horizontal(horizon, pl.lit(0) + whole_years.fill_null(0)))
    rows = rows.filter(pl.col("window") > 0, pl.col("given.ead") > 0).drop_nulls([f"given.{key}" for key in _GIVEN])
    if rows.is_empty():
        return rows
    rows = rows.with_columns(defaults_in=pl.col("month") + pl.col("wait")).drop("dated_back")
    rows = rows.join(defaulted, on=["loan_id", "defaults_in"], how="left", maintain_order="left")
    given = {key: rows[f"given.{key}"].cast(pl.Float64).to_numpy() for key in _GIVEN}
    window = np.minimum(rows["window"].to_numpy(), given["over"])
    is_level = estimate.pd != estimate.hazards[0]
    nil = np.zeros(rows.height)
    level = {
        "repayment": nil + SCHEDULES.index("bullet"),
        "eir": nil,
        "overdue_share": nil,
        "prepayment": nil + estimate.prepayment,
    }
    rows = rows.with_columns(
        expected=_per_rupee(given | {"over": window}, estimate.hazards),
        expected_defaults=_per_rupee(given | level | {"over": window}, estimate.hazards),
        by_curve=_per_rupee(given, estimate.hazards) if is_level else 1.0,
        by_figure=_per_rupee(given, [estimate.pd]) if is_level else 1.0,
    )
    defaults = (pl.col("wait") <= pl.col("window")).fill_null(False)
    discount = (1 + pl.col("given.eir")) ** ((pl.col("dated_back") - pl.col("wait")) / 12)
    # By count, loans with the same term and arrears weigh the same. So run-off counts, and one large loan does not.
    size = pl.col("given.ead").cast(pl.Float64)
    size = size if (rows["weight"] != 1).any() else size.mean().over("given.term", "band")
    return rows.select(
        "loan_id",
        "stage",
        "lifetime",
        pl.col("expected", "by_curve", "by_figure") * size,
        segment=pl.lit(str(estimate.keys[0]) if estimate.target.by else BOOK),
        actual=pl.when(defaults).then(pl.col("defaulted") / pl.col("given.ead") * discount * size).otherwise(0),
        defaults=defaults * pl.col("weight"),
        expected_defaults=pl.col("expected_defaults") * pl.col("weight"),
    ).filter(pl.col("expected").is_finite())


def _per_rupee(given: Mapping[str, Floats], hazards: Sequence[float]) -> Floats:
    ones = np.ones(len(given["ead"]))
    with np.errstate(all="ignore"):
        return expected_loss(
            **{**given, "ead": ones}, pd=np.broadcast_to(hazards, (len(ones), len(hazards))), lgd=ones, experience=ones
        )
