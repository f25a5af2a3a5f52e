"""What a policy predicted, against what then happened."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.calibration import patterns
from ecl_engine.calibration.doubts import doubts
from ecl_engine.calibration.panel import HistoryFile, Panel, Wanted, month_of, same_loan, stage_history
from ecl_engine.calibration.recoveries import read_recoveries
from ecl_engine.calibration.statistics import (
    CONFIDENCE,
    TOO_EARLY,
    area_under_curve,
    binomial_p,
    correlated_defaults,
    evenness,
    jeffreys_p,
    stability_index,
    verdict,
)
from ecl_engine.calibration.workouts import Workouts, workouts_of
from ecl_engine.diagnostics import fault
from ecl_engine.formatting import in_words
from ecl_engine.policy.figure_uses import in_stage
from ecl_engine.policy.formats.calibration_method import CalibrationMethod, LgdMethod, PdMethod
from ecl_engine.runs.day import Day

_BANDS = 5
_MOSTLY = 0.5


def backtest(sources: Sequence[HistoryFile], recoveries: Any) -> dict[str, Any]:
    """With calibrated figures, only the dates from the end of their own history are tested."""
    policy = sources[-1].policy
    method = policy.document.calibration or CalibrationMethod()
    pd_method = method.pd or PdMethod()
    segment = str(pd_method.by[0]) if pd_method.by else "segment"
    if_known = {name: f"result.{name}" for name in ("pd", "lgd", "ead", "provision")}
    if_known |= {"own_pd": "pd_12m", "by.product": "product"}
    needed = {"by.segment": segment} | ({"pd": "result.pd"} if "pd" in policy.columns else {})
    panel = stage_history(sources, Wanted(needed, if_known, lambda day: _so_far(day, sources[-1].as_of)))
    if panel.rows["by.segment"].n_unique() == 1 and "by.product" in panel.rows.columns:
        panel = replace(panel, rows=panel.rows.with_columns(pl.col("by.product").cast(pl.String).alias("by.segment")))
    start, said = _start(sources, panel)
    cohorts = panel.yearly_cohorts().filter(pl.col("as_of") >= start)
    cohorts = cohorts.with_columns(
        weight=pl.col("gross") if pd_method.weight == "balance" else 1.0, defaults=_within(12)
    )
    if (stage_1 := cohorts.filter(stage=1)).is_empty():
        raise fault("no-history", f"no Stage 1 loan on or after {start} can be followed for twelve months", panel.name)
    if "pd" not in cohorts.columns:
        raise fault("unknown-name", f"`{policy.name}` has no `pd` to test", "--policy")
    test = PdTest(panel.last.total("default_correlation"))
    told = read_recoveries(recoveries, panel, sources[-1].options)
    window = {"defaults_from": panel.dates[0], "defaults_to": None}
    found = workouts_of(panel, told, (method.lgd or LgdMethod()).model_copy(update=window))
    workouts = found if isinstance(found, Workouts) else None
    ends = panel.performing.filter(pl.col("as_of").is_in([stage_1["as_of"].min(), panel.dates[-1]]))
    controls = doubts(panel, workouts, told)
    return {
        "policy": policy.name,
        "title": str(policy.document.title),
        "from": str(stage_1["as_of"].min()),
        "to": str(panel.dates[-1]),
        "weight": pd_method.weight,
        "correlation": test.correlation,
        **test.split(stage_1),
        "stage_2": _stage_2(panel, cohorts, test),
        "lgd": _lgd(workouts, workouts.defaults, start) if workouts else None,
        "lgd_by_segment": _lgd_by_segment(workouts, start) if workouts else {},
        "lgd_not_tested": found if isinstance(found, str) else None,
        "allowance": patterns.allowance_against_loss(panel, start, workouts),
        "own_pds": _own_pds(cohorts, test, sources[-1]),
        "stability": {
            key: _stability(ends, name, panel.last_month)
            for key, name in (("segment", "by.segment"), ("stage", "stage"))
        },
        **patterns.early_warning(panel, start),
        "vintages": patterns.vintages(panel),
        "roll_rates": patterns.roll_rates(panel),
        "controls": [each.as_json() for each in controls],
        "warnings": [*panel.warnings, *(workouts.warnings if workouts else ()), *said],
    }


def _start(sources: Sequence[HistoryFile], panel: Panel) -> tuple[dt.date, list[str]]:
    """The first date to test, which is that of the latest estimates that have had a year, and what to say of it."""
    records = [each.policy.document.calibrated for each in sources]
    adopted = {
        each.as_of: record
        for each, record, before in zip(sources[1:], records[1:], records, strict=False)
        if each.as_of and record and record != before
    }
    tested = max((each for each in adopted if month_of(each) <= panel.last_month - 12), default=None)
    said = [
        f"The estimates in use since {in_words(each)} are too new to test. The verdicts are on those they replaced."
        for each in sorted(adopted)[-1:]
        if each != tested
    ]
    if tested:
        return tested, [f"New estimates came into use on {in_words(tested)}, so earlier closes are not tested.", *said]
    if records[0]:
        return max(records[0].last_date, panel.dates[0]), said
    unknown = "It is not known what history the tested figures came from, so the test may not be out of time."
    return panel.dates[0], [*said, unknown]


def _within(months: int | pl.Expr) -> pl.Expr:
    return (pl.col("wait") <= months).fill_null(False)


def _so_far(day: Day, last: dt.date | None) -> dict[str, pl.Series]:
    """For Stage 2: the whole years for which each loan can be followed, and its PD if its life were no longer."""
    if "pd" not in day.policy.columns:
        return {}
    months = (month_of(last or day.tape.dates[-1]) - month_of(day.as_of)) // 12 * 12
    is_yearly = in_stage(day.policy, 2).value("horizon") == 12
    pinned = {
        "lifetime": day.evaluation.column("lifetime").clip(None, max(months, 12)),
        "stage": day.evaluation.value("stage"),
    }
    return {
        "window": pl.repeat(12 if is_yearly else max(months, 12), day.rows.height, eager=True),
        "is_for_life": pl.repeat(not is_yearly, day.rows.height, eager=True),
        "pd_so_far": day.what_if(None, pinned).reported("result.pd"),
    }


@dataclass(frozen=True)
class PdTest:
    """The loans of one date share an economy, so their defaults come together. Each date has one of its own."""

    correlation: float

    def split(self, rows: pl.DataFrame) -> dict[str, Any]:
        def by(key: str) -> dict[str, Any]:
            parts = rows.drop_nulls(key).partition_by(key, as_dict=True)
            return {str(name): self.of(own) for (name,), own in sorted(parts.items())}

        segments = by("by.segment")
        for each in segments.values():
            # Among many segments, some fall outside their range by chance. This one is too far out for that.
            chance = min(each["correlated_p"], each["correlated_p_below"]) * len(segments)
            each["is_clearly_out"] = len(segments) > 1 and chance < 1 - CONFIDENCE
        return {"overall": self.of(rows), "by_segment": segments, "by_cohort": by("as_of")}

    def of(self, rows: pl.DataFrame) -> dict[str, Any]:
        """`low` and `high` bound the rate of default in nine histories of ten, if the PD is right."""
        weight, even = pl.col("weight"), evenness(rows["weight"].to_numpy())
        predicted, observed = rows.select(
            ((pl.col(name) * weight).sum() / weight.sum()).alias(name) for name in ("pd", "defaults")
        ).row(0)
        loans = rows.height * even
        dates = (
            rows.group_by("as_of")
            .agg(share=weight.sum(), pd=(pl.col("pd") * weight).sum() / weight.sum())
            .sort("as_of")
        )
        cohorts = [(max(round(loans * share / dates["share"].sum()), 1), pd) for _, share, pd in dates.rows()]
        rates = correlated_defaults(cohorts, self.correlation) / sum(count for count, _ in cohorts)
        low, high = np.quantile(rates, [1 - CONFIDENCE, CONFIDENCE], method="nearest").tolist()
        return {
            "loans": rows.height,
            "defaults": int(rows["defaults"].sum()),
            "predicted": predicted,
            "observed": observed,
            "low": low,
            "high": high,
            "correlated_p": float((rates >= observed - 1e-12).mean()),
            "correlated_p_below": float((rates <= observed + 1e-12).mean()),
            "binomial_p": binomial_p(predicted, loans, observed * loans),
            "jeffreys_p": jeffreys_p(predicted, loans, observed * loans),
            "verdict": verdict("PD", observed > high + 1e-12, observed < low - 1e-12),
        }


def _stage_2(panel: Panel, cohorts: pl.DataFrame, test: PdTest) -> dict[str, Any] | None:
    """Each loan counts once. A PD that the policy cannot give for a shorter life is not yet shown to be too high."""
    rows = cohorts.filter(stage=2).unique("loan_id", keep="first", maintain_order=True).drop_nulls("pd_so_far")
    if rows.is_empty():
        return None
    goes_on = (
        (pl.col("last_owed") >= pl.col("month") + pl.col("window")) & ~_within(pl.col("window")) & pl.col("is_for_life")
    )
    unfinished = rows.select((goes_on & (pl.col("pd") == pl.col("pd_so_far"))).mean()).item()
    found = test.split(rows.with_columns(pd="pd_so_far", defaults=_within(pl.col("window"))))
    for each in (found["overall"], *found["by_segment"].values(), *found["by_cohort"].values()):
        if each["verdict"] == "PD too high" and each["observed"] + unfinished >= each["low"]:
            each["verdict"] = TOO_EARLY
    return found | {"months": int(rows["window"].max()), "is_for_life": bool(rows["is_for_life"].any())}  # type: ignore[arg-type]


def _lgd_by_segment(workouts: Workouts, start: dt.date) -> dict[str, Any]:
    segments = workouts.defaults.drop_nulls("by.segment").partition_by("by.segment", as_dict=True)
    found = {str(name): _lgd(workouts, own, start) for (name,), own in sorted(segments.items()) if len(segments) > 1}
    return {name: each for name, each in found.items() if each and each["defaults"] >= LgdMethod().least_defaults}


def _lgd(workouts: Workouts, defaults: pl.DataFrame, start: dt.date) -> dict[str, Any] | None:
    """The LGD that each loan had at the last date before its default."""
    rows = workouts.panel.rows
    if "lgd" not in rows.columns:
        return None
    before = rows.select(
        "loan_id", "month", expected=pl.when(same_loan(1)).then(pl.col("lgd").shift()).otherwise("lgd")
    )
    tested = defaults.filter(pl.col("as_of") > start).join(before, on=["loan_id", "month"]).drop_nulls("expected")
    if not tested["base"].sum():
        return None
    predicted = tested.select((pl.col("expected") * pl.col("base")).sum() / pl.col("base").sum()).item()
    realised, margin = (
        workouts.at_default(defaults, start),
        workouts.panel.last.total("backtest_tolerance") * predicted,
    )
    low, high = min(realised.bounds[0], realised.rate - margin), max(realised.bounds[1], realised.rate + margin)
    said, still_open = verdict("LGD", predicted < low, predicted > high), int(tested["is_open"].sum())
    return {
        "defaults": tested.height,
        "open": still_open,
        "predicted": predicted,
        "realised": realised.rate,
        "low": max(low, 0),
        "high": min(high, 1),
        "verdict": TOO_EARLY if defaults["is_open"].mean() > _MOSTLY else said,  # type: ignore[operator]
    }


def _own_pds(cohorts: pl.DataFrame, test: PdTest, source: HistoryFile) -> dict[str, Any] | None:
    """Of the 12-month PDs on the tape: whether they rank the loans, and whether each band's level is right."""
    rows = cohorts.drop_nulls("own_pd")
    if min(rows["defaults"].sum(), (~rows["defaults"]).sum()) < 2:
        return None
    use, pd = in_stage(source.policy, 1).use_of("pd_12m"), pl.col("own_pd")
    years = pl.col("lifetime").clip(None, 12).fill_null(12) / 12 if use and use.is_cut_at_term else 1
    rows = rows.with_columns(pd=1 - (1 - pd) ** years, band=(pd.rank("min") - 1) * _BANDS // pl.len())
    area, low, high = area_under_curve(rows["pd"].to_numpy(), rows["defaults"].to_numpy())
    bands = [own for _, own in sorted(rows.partition_by("band", as_dict=True).items())]
    return {
        "area": area,
        "low": low,
        "high": high,
        "gini": 2 * area - 1,
        "verdict": "ranks the loans" if low > _MOSTLY else "does not rank the loans",
        "overall": test.of(rows),
        "bands": [{"from": own["own_pd"].min(), "to": own["own_pd"].max(), **test.of(own)} for own in bands],
    }


def _stability(ends: pl.DataFrame, key: str, last_month: int) -> float:
    counts = ends.group_by(key).agg(
        before=(pl.col("month") < last_month).sum(), after=(pl.col("month") == last_month).sum()
    )
    counts = counts.sort(key)  # Or the last digit would depend on the order.
    return stability_index(counts["before"].to_numpy(), counts["after"].to_numpy())
