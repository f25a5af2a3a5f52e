"""Puts trial figures into a policy, to see how much of each reaches each loan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import polars as pl

from ecl_engine.calibration.targets import Target
from ecl_engine.policy.figure_uses import arguments, first_case, in_stage
from ecl_engine.rules.evaluation.values import Constant
from ecl_engine.rules.graph import Expr, Ref
from ecl_engine.rules.types import LISTS
from ecl_engine.runs.day import Day

_TRIAL_PD, _TRIAL_LGD = 0.01, 0.5
_FURTHEST = 2  # A figure that is multiplied or divided by more is not the PD itself.


def _with(day: Day, pinned: Mapping[str, float | None], expr: Expr) -> pl.Series:
    """The stages stay as they are."""
    values = {name: Constant(each) for name, each in pinned.items() if name in day.policy.graph.nodes}
    trial = day.evaluation.varied(None, {**values, "stage": day.evaluation.value("stage")})
    found = trial.full(trial.evaluate(expr), expr.type)
    return found.list.first() if expr.type.kind in LISTS else found


def _named(day: Day, name: str) -> Ref | None:
    node = first_case(day.policy.graph, name)
    return Ref(node, day.policy.graph.nodes[node].type) if node else None


def multiples(day: Day, targets: Sequence[Target]) -> dict[str, pl.Series]:
    """By how much each loan's PD moves with the figure. A policy may give some borrowers only a share of it."""
    graph, found = day.policy.graph, {}
    for target in (each for each in targets if each.is_found and graph.nodes[each.figure].type.kind not in LISTS):
        multiple = pl.lit(None, pl.Float64)
        for stage in target.stages:
            use = in_stage(day.policy, stage).use_of(target.figure)
            if pd := arguments(graph, use.call)["pd"] if use and use.call else _named(day, "pd"):
                low, high = (_with(day, {target.figure: times * _TRIAL_PD}, pd) for times in (1, 2))
                multiple = (
                    pl.when(day.evaluation.column("stage") == stage).then((high - low) / _TRIAL_PD).otherwise(multiple)
                )
        found[f"multiple.{target.figure}"] = pl.select(multiple.round(4)).to_series()
    return found


def taking_it_whole(loans: pl.DataFrame, target: Target) -> pl.DataFrame:
    """The loans whose PD is nearest to being the figure itself. If none reads it yet, all may."""
    name = f"multiple.{target.figure}"
    if name not in loans.columns or not (loans[name] > 0).any():
        return loans
    distance = pl.when(pl.col(name) > 0).then(pl.col(name).log(_FURTHEST).abs())
    nearest = distance.min().over([f"by.{key}" for key in target.keys]) if target.keys else distance.min()
    return loans.filter((distance <= pl.min_horizontal(nearest + 0.2, 1)) | ~pl.col("stage").is_in(target.stages))


def unsecured_share(day: Day, targets: Sequence[Target]) -> dict[str, pl.Series]:
    """The part of the exposure to which the policy applies the LGD, if it takes security off first."""
    lgd = _named(day, "lgd")
    if not (targets and lgd and "security_value" in day.rows.columns):
        return {}
    pinned: dict[str, float | None] = {each.figure: _TRIAL_LGD for each in targets}
    return {"unsecured": _with(day, pinned, lgd) / _with(day, pinned | {"security_value": 0.0}, lgd)}
