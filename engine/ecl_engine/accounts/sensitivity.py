"""What the provision would be with other PDs, LGDs or scenario weights. Stages stay as they are, and floors apply."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import polars as pl

from ecl_engine.formatting import per_cent
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import DayValues

_RESULTS = {"ecl": "model_ecl", "provision": "provision"}
# The first of these that a policy has is the loss to shock: it comes before any fixed cover or purchase discount.
_LOSSES = ("loss_before_guarantee", "staged_ecl", "ecl")


def shocked_totals(day: Day) -> dict[str, dict[str, int]]:
    """In paise. Each shock is worked out and let go before the next."""
    read = [day.policy.columns[name] for name in ("approach", "stage", "pd", "lgd") if name in day.policy.columns]
    day.evaluation.let_go(read, losses(day.policy))
    return {name: _totals(shock()) for name, shock in shocks(day).items()}


def _totals(shocked: DayValues) -> dict[str, int]:
    return {key: Count.of(shocked.evaluation.column(node)).paise for key, node in _RESULTS.items()}


def shocks(day: Day) -> dict[str, Callable[[], DayValues]]:
    if day.policy.is_prudential:
        return {}
    size = day.total("sensitivity_shock")
    found: dict[str, Callable[[], DayValues]] = {
        f"{name.upper()} {direction} by {per_cent(size)}": partial(_scaled, day, name, direction, scale)
        for name in ("pd", "lgd")
        for direction, scale in (("up", 1 + size), ("down", 1 - size))
        if name in day.policy.columns
    }
    return found | {
        f"All weight on {name.replace('_', ' ')}": partial(_in_scenario, day, name) for name in day.scenarios
    }


def losses(policy: Policy) -> list[str]:
    """The values that a shock scales: one, or one for each scenario."""
    nodes = () if policy.is_prudential else policy.graph.nodes
    loss = next((each for each in _LOSSES if any(node.partition("[")[0] == each for node in nodes)), None)
    return [node for node in nodes if node.startswith(f"{loss}[")] or ([loss] if loss else [])


def _scaled(day: Day, name: str, direction: str, scale: float) -> DayValues:
    """The loss is in proportion to the LGD, and to the PD over the horizon when its timing is held."""
    column = day.evaluation.column
    moves = column("approach").is_in(["general", "poci"]) & (column("stage") < 3 if name == "pd" else True)
    factor = pl.when(moves).then(pl.min_horizontal(scale, 1 / pl.lit(column(day.policy.columns[name])))).otherwise(1.0)
    pinned = {each: pl.select(factor * column(each)).to_series() for each in losses(day.policy)}
    return day.what_if(f"{name} {direction}", pinned, *_RESULTS.values())


def _in_scenario(day: Day, name: str) -> DayValues:
    return day.what_if(f"only {name}", {"model_ecl": day.loans[f"ecl_{name}"]}, *_RESULTS.values())
