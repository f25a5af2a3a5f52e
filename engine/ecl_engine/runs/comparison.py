"""Several policies on one book, each against the first."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.runs import drivers
from ecl_engine.runs.amounts import add, totals_by
from ecl_engine.runs.close import Close
from ecl_engine.runs.transition import transition

MOVERS = 20
_KEPT = (
    "title",
    "version",
    "loans",
    "exposure",
    "ecl",
    "provision",
    "iracp_provision",
    "by_stage",
    "cautions",
    "warnings",
    "assumptions",
)


@dataclass(frozen=True, eq=False)
class SideBySide:
    """The runs share one reading of the tape, so their loans are row for row."""

    runs: dict[str, Close]

    @cached_property
    def folders(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for position, label in enumerate(self.runs, 1):
            name = re.sub(r"[^\w@-]+", "-", label, flags=re.ASCII).strip("-")[:60]
            found[label] = f"{name}-{position}" if name.lower() in map(str.lower, found.values()) else name
        return found

    @cached_property
    def summary(self) -> dict[str, Any]:
        (first, baseline), *others = self.runs.items()
        return {
            "format": 1,
            "as_of": baseline.summary["as_of"],
            "columns": baseline.summary["columns"],
            "runs": [self._run(label, close) for label, close in self.runs.items()],
            "changes": [
                {"policy": label, "baseline": first, **self._change(baseline, close)} for label, close in others
            ],
        }

    def _run(self, label: str, close: Close) -> dict[str, Any]:
        def by(key: str) -> dict[str, Any]:
            source = next((each.book[key] for each in self.runs.values() if key in each.book.columns), None)
            rows = (
                []
                if source is None
                else totals_by(close.book.with_columns(source), [key], ["gross_carrying_amount", "provision"])
            )
            return {
                row[key]: {
                    "loans": row["loans"],
                    "exposure": row["gross_carrying_amount"],
                    "provision": row["provision"],
                }
                for row in rows
            }

        return {
            "policy": label,
            "id": close.summary["policy"],
            "folder": self.folders[label],
            **{key: close.summary[key] for key in _KEPT},
            "by_asset_class": close.summary.get("by_asset_class", {}),
            "by_product": by("product"),
            "by_segment": by("segment"),
            "transition": transition(close, next(iter(self.runs.values()))),
        }

    def _change(self, baseline: Close, proposal: Close) -> dict[str, Any]:
        steps = drivers.by_loan(baseline.day, proposal.day)
        loans = pl.DataFrame(
            {
                "loan_id": proposal.book["loan_id"],
                "gross": proposal.book["gross_carrying_amount"],
                "from": _standing(baseline),
                "to": _standing(proposal),
                "before": baseline.book["provision"],
                "after": proposal.book["provision"],
                "cause": steps["cause"],
                "paise": steps.drop("cause").sum_horizontal(),
                "is_floor": steps["floor"].abs() > steps["measurement"].abs(),
            }
        )
        order = [pl.col("paise").abs(), pl.col("loan_id")]
        movers = (
            loans.filter(pl.col("paise") != 0)
            .top_k(MOVERS, by=order, reverse=[False, True])
            .sort(order, descending=[True, False])
        )
        main_step = pl.when("is_floor").then(pl.lit("floor")).otherwise(pl.lit("measurement"))
        movers = movers.with_columns(pl.col("cause").fill_null(main_step)).drop("is_floor", "paise")
        return {
            "difference": add(proposal.summary["provision"], -baseline.summary["provision"]),
            "drivers": drivers.drivers(steps),
            "migration": totals_by(loans, ["from", "to"], ["gross"]),
            "movers": [row | {"difference": add(row["after"], -row["before"])} for row in movers.to_dicts()],
        }


def _standing(close: Close) -> pl.Series:
    return close.book["asset_class" if close.day.policy.is_prudential else "group"]
