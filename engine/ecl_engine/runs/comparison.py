"""Several policies on one book, each against the first."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.runs import drivers
from ecl_engine.runs.amounts import add, totals_by
from ecl_engine.runs.close import Close
from ecl_engine.runs.day import Day
from ecl_engine.runs.groups import group_of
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


_SPLITS, _AMOUNTS = ("product", "segment"), ("gross_carrying_amount", "provision")


@dataclass(frozen=True)
class Contrast:
    """Between policies, by position. `splits` has each one's totals by product and by segment."""

    splits: dict[tuple[int, str], pl.DataFrame]
    drivers: dict[int, pl.DataFrame]
    migration: dict[int, pl.DataFrame]
    movers: dict[int, pl.DataFrame]


def contrast(days: Sequence[Day]) -> Contrast:
    """The days share one reading of the tape, so their loans are row for row."""
    found, baseline = Contrast({}, {}, {}, {}), days[0]
    for position, day in enumerate(days):
        for key in _SPLITS:
            for source in [each.loans[key] for each in days if key in each.loans.columns][:1]:
                found.splits[position, key] = _totals(day.loans.with_columns(source), [key], _AMOUNTS)
        if not position:
            continue
        steps = drivers.by_loan(baseline, day)
        loans = pl.DataFrame(
            {
                "loan_id": day.loans["loan_id"],
                "gross": day.loans["gross_carrying_amount"],
                "from": _standing(baseline),
                "to": _standing(day),
                "before": baseline.loans["provision"],
                "after": day.loans["provision"],
                "cause": steps["cause"],
                "paise": steps.drop("cause").sum_horizontal(),
                "is_floor": steps["floor"].abs() > steps["measurement"].abs(),
            }
        )
        found.drivers[position] = drivers.totals(steps)
        found.migration[position] = _totals(loans, ["from", "to"], ["gross"])
        found.movers[position] = _movers(loans.filter(pl.col("paise") != 0))
    return found


def _totals(loans: pl.DataFrame, keys: Sequence[str], amounts: Sequence[str]) -> pl.DataFrame:
    return pl.DataFrame(totals_by(loans, keys, amounts), infer_schema_length=None)


def _movers(loans: pl.DataFrame) -> pl.DataFrame:
    order = [pl.col("paise").abs(), pl.col("loan_id")]
    return loans.top_k(MOVERS, by=order, reverse=[False, True]).sort(order, descending=[True, False])


@dataclass(frozen=True, eq=False)
class SideBySide:
    runs: dict[str, Close]
    contrasted: Callable[[], Contrast]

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
        found = self.contrasted()
        return {
            "format": 1,
            "as_of": baseline.summary["as_of"],
            "columns": baseline.summary["columns"],
            "runs": [self._run(label, close, found, n) for n, (label, close) in enumerate(self.runs.items())],
            "changes": [
                {"policy": label, "baseline": first, **_change(baseline, close, found, n)}
                for n, (label, close) in enumerate(others, 1)
            ],
        }

    def _run(self, label: str, close: Close, found: Contrast, position: int) -> dict[str, Any]:
        def by(key: str) -> dict[str, Any]:
            rows = totals_by(found.splits[position, key], [key], _AMOUNTS) if (position, key) in found.splits else []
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


def _change(baseline: Close, proposal: Close, found: Contrast, position: int) -> dict[str, Any]:
    main_step = pl.when("is_floor").then(pl.lit("floor")).otherwise(pl.lit("measurement"))
    movers = (
        _movers(found.movers[position]).with_columns(pl.col("cause").fill_null(main_step)).drop("is_floor", "paise")
    )
    return {
        "difference": add(proposal.summary["provision"], -baseline.summary["provision"]),
        "drivers": drivers.drivers(found.drivers[position]),
        "migration": totals_by(found.migration[position], ["from", "to"], ["gross"]),
        "movers": [row | {"difference": add(row["after"], -row["before"])} for row in movers.to_dicts()],
    }


def _standing(day: Day) -> pl.Series:
    return day.loans["asset_class"] if day.policy.is_prudential else group_of(day.loans)
