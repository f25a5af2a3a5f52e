"""The totals on which policies are compared. Those of partitions merge into the book's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from ecl_engine.comparison import drivers
from ecl_engine.inputs.tape import PRODUCT_NAME, is_on_tape
from ecl_engine.runs.amounts import labels_as_text, totals_by
from ecl_engine.runs.day import Day
from ecl_engine.runs.groups import group_label

_SPLITS, AMOUNTS = ("product", PRODUCT_NAME, "segment"), ("gross_carrying_amount", "provision")
MOVERS = 20


@dataclass(frozen=True)
class Contrast:
    """Between policies, by position. `splits` has each one's totals by product and by segment."""

    splits: dict[tuple[int, str], pl.DataFrame]
    drivers: dict[int, pl.DataFrame]
    migration: dict[int, pl.DataFrame]
    movers: dict[int, pl.DataFrame]
    measurement: dict[int, pl.DataFrame]


def contrast(days: Sequence[Day]) -> Contrast:
    """The days share one reading of the tape, so their loans are row for row."""
    found, baseline = Contrast({}, {}, {}, {}, {}), days[0]
    on_tape = is_on_tape(baseline.rows)
    for position, day in enumerate(days):
        for key in _SPLITS:
            for source in [each.loans[key] for each in days if key in each.loans.columns][:1]:
                found.splits[position, key] = _totals(day.loans.with_columns(source).filter(on_tape), [key], AMOUNTS)
        if not position:
            continue
        held = drivers.at_baseline_stage(baseline, day)
        steps = drivers.by_loan(baseline, day, held)
        found.measurement[position] = drivers.of_measurement(baseline, day, held, steps["measurement"])
        loans = pl.DataFrame(
            {
                "loan_id": day.loans["loan_id"],
                **({"borrower_name": day.loans["borrower_name"]} if "borrower_name" in day.loans.columns else {}),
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
        found.drivers[position] = drivers.totals(steps.filter(on_tape))
        found.migration[position] = _totals(loans.filter(on_tape), ["from", "to"], ["gross"])
        found.movers[position] = labels_as_text(largest_movers(loans.filter(pl.col("paise") != 0)))
    return found


def _totals(loans: pl.DataFrame, keys: Sequence[str], amounts: Sequence[str]) -> pl.DataFrame:
    return pl.DataFrame(totals_by(loans.select(*keys, *amounts), keys, amounts), infer_schema_length=None)


def largest_movers(loans: pl.DataFrame) -> pl.DataFrame:
    order = [pl.col("paise").abs(), pl.col("loan_id")]
    return loans.top_k(MOVERS, by=order, reverse=[False, True]).sort(order, descending=[True, False])


def _standing(day: Day) -> pl.Series:
    return day.loans["asset_class"] if day.policy.is_prudential else group_label(day.loans)
