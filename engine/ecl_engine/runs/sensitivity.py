"""What the provision would be with other PDs, LGDs or scenario weights. Stages stay as they are, and floors apply."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import polars as pl

from ecl_engine.figures import per_cent
from ecl_engine.runs.amounts import total
from ecl_engine.runs.day import Day

# The first of these that a policy has is the loss to shock: it comes before any fixed cover or purchase discount.
_LOSSES = ("loss_before_guarantee", "staged_ecl", "ecl")


def sensitivity(day: Day) -> Iterator[dict[str, Any]]:
    for name, pinned in _shocks(day):
        shocked = day.what_if(pinned)
        yield {
            "name": name,
            "ecl": total(shocked.reported("model_ecl")),
            "provision": total(shocked.reported("provision")),
        }


def _shocks(day: Day) -> Iterator[tuple[str, dict[str, pl.Series]]]:
    """The loss is in proportion to the LGD, and to the PD over the horizon when its timing is held."""
    if day.policy.is_prudential:
        return
    nodes, size = day.policy.graph.nodes, day.total("sensitivity_shock")
    loss = next(each for each in _LOSSES if any(name.partition("[")[0] == each for name in nodes))
    losses = [name for name in nodes if name.startswith(f"{loss}[")] or [loss]
    is_modelled = pl.col("approach").is_in(["general", "poci"])
    for name in ("pd", "lgd"):
        for direction, scale in (("up", 1 + size), ("down", 1 - size)) if name in day.loans.columns else ():
            moves = is_modelled & pl.lit(day.evaluation.column("stage") < 3 if name == "pd" else True)
            factor = day.loans.select(
                pl.when(moves).then(pl.min_horizontal(scale, 1 / pl.col(name))).otherwise(1.0)
            ).to_series()
            pinned = {each: day.evaluation.column(each) * factor for each in losses}
            yield f"{name.upper()} {direction} by {per_cent(size)}", pinned
    for scenario in day.scenarios:
        yield f"All weight on {scenario.replace('_', ' ')}", {"model_ecl": day.loans[f"ecl_{scenario}"]}
