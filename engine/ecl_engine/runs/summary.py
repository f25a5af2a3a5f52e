"""The figures for the whole book."""

from __future__ import annotations

import datetime as dt
from dataclasses import asdict
from typing import Any

import polars as pl

from ecl_engine.policy.judgements import Judgements
from ecl_engine.policy.results import APPROACHES, ASSET_CLASSES
from ecl_engine.rules.types import quantity
from ecl_engine.runs import notes
from ecl_engine.runs.adjustments import adjustment_log, unapplied
from ecl_engine.runs.amounts import total
from ecl_engine.runs.day import Day

STAGES = ("1", "2", "3", *APPROACHES[1:])


def stage_of(loans: pl.DataFrame) -> pl.Series:
    """The stage as text, or the approach for a loan that has none."""
    return loans["stage"].cast(pl.String).fill_null(loans["approach"])


def summarise(day: Day, given: Judgements) -> dict[str, Any]:
    """`given` holds all the judgements that came with the run, in force or not."""
    loans, document = day.loans, day.policy.document
    totals = {name: _plain(day.total(node)) for name, node in day.policy.totals.items()}
    adjustments = list(adjustment_log(day, given))
    warnings = [*notes.warnings(day), *unapplied(adjustments)]
    norms = day.policy.norms
    summary: dict[str, Any] = {
        "as_of": day.as_of.isoformat(),
        "previous_date": day.previous and day.previous.as_of.isoformat(),
        "policy": str(document.id),
        "version": str(document.version),
        "title": str(document.title),
        "prudential": norms and f"{norms.id}@{norms.version}",
        **_figures(loans),
        **{name: _sum(loans, name) for name in ("overlay", "general_provision", "gross_npa")},
        "override_effect": total(loans["ecl"] - loans["ecl_before_override"])
        if day.policy.judgements.overrides
        else 0.0,
        "npa_loans": int(loans["npa"].sum()) if "npa" in loans.columns else None,
        "iracp_shortfall": totals.get("iracp_shortfall"),
        "impairment_reserve": totals.get("impairment_reserve", 0.0),
        "reserve_transfer": totals.get("reserve_transfer", 0.0),
        "by_stage": _by(loans, stage_of(loans), STAGES, always=STAGES[:3]) if "stage" in loans.columns else {},
    }
    if "sub_stage" in loans.columns:
        order = day.policy.graph.nodes[day.policy.columns["sub_stage"]].type.choices
        labels = loans["sub_stage"].cast(pl.String)
        summary["by_sub_stage"] = _by(loans, labels, order or tuple(sorted(labels.unique().drop_nulls())))
    if "asset_class" in loans.columns:
        summary["by_asset_class"] = _by(loans, loans["asset_class"], ASSET_CLASSES)
    return summary | {
        "by_scenario": {
            name: {"weight": quantity(weight)[0], "ecl": total(loans[f"ecl_{name}"])}
            for name, weight in (document.scenarios.weights.items() if document.scenarios else ())
            if f"ecl_{name}" in loans.columns
        },
        "adjustments": adjustments,
        "totals": totals,
        "warnings": list(map(str, warnings)),
        "alerts": list(map(asdict, warnings)),
        "assumptions": notes.assumptions(day),
    }


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, dt.date) else value


def _sum(loans: pl.DataFrame, name: str) -> float | None:
    return total(loans[name]) if name in loans.columns else None


def _figures(loans: pl.DataFrame) -> dict[str, Any]:
    amounts = {name: _sum(loans, name) for name in ("ecl", "provision", "iracp_provision")}
    return {"loans": loans.height, "exposure": _sum(loans, "gross_carrying_amount"), **amounts}


def _by(loans: pl.DataFrame, labels: pl.Series, order: tuple[str, ...], always: tuple[str, ...] = ()) -> dict[str, Any]:
    amounts = loans.select(pl.col(pl.Float64))
    found = {label: _figures(amounts.filter(labels == label)) for label in order}
    return {label: figures for label, figures in found.items() if figures["loans"] or label in always}
