"""What the provision would be with other PDs, LGDs or scenario weights. Stages stay as they are, and floors apply."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import polars as pl

from ecl_engine.figures import per_cent
from ecl_engine.rules.money import rounded
from ecl_engine.runs.amounts import total
from ecl_engine.runs.day import Day


def sensitivity(day: Day) -> Iterator[dict[str, Any]]:
    for name, expr in _shocks(day):
        ceiling = day.evaluation.column("ceiling")
        ecl = rounded(
            day.loans.select(pl.min_horizontal(expr.fill_nan(None).fill_null(pl.col("ecl")), ceiling)).to_series()
        )
        provision = day.what_if({"model_ecl": ecl}).reported("provision")
        yield {"name": name, "ecl": total(ecl), "provision": total(provision)}


def _shocks(day: Day) -> Iterator[tuple[str, pl.Expr]]:
    """The loss is in proportion to the LGD, and to the PD over the horizon when its timing is held."""
    if day.policy.is_prudential:
        return
    size, ecl = day.total("sensitivity_shock"), pl.col("ecl")
    for name in ("pd", "lgd"):
        for direction, scale in (("up", 1 + size), ("down", 1 - size)) if name in day.loans.columns else ():
            shocked = ecl * pl.min_horizontal(pl.col(name) * scale, 1) / pl.col(name)
            yield (
                f"{name.upper()} {direction} by {per_cent(size)}",
                pl.when((name == "lgd") | (pl.col("stage") < 3)).then(shocked),
            )
    for scenario in day.scenarios:
        yield f"All weight on the scenario {scenario}", pl.col(f"ecl_{scenario}")
