"""Workout LGD: what came back from each default, discounted to the day it went bad."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.calibration.panel import Panel
from ecl_engine.diagnostics import fault
from ecl_engine.policy.calibration import LgdMethod
from ecl_engine.policy.compilation import TapeColumn
from ecl_engine.rules.types import DATE, MONEY, TEXT
from ecl_engine.tape.columns import read_table
from ecl_engine.tape.options import TapeOptions

WANTED = {"eir": "eir"}
_COLUMNS = {
    "loan_id": TapeColumn("loan_id", TEXT, required=True),
    "date": TapeColumn("date", DATE, required=True),
    "amount": TapeColumn("amount", MONEY, required=True),
    "cost": TapeColumn("cost", MONEY, low=0),
}


@dataclass(frozen=True)
class Workouts:
    """`defaults` has a row for each loan, and `flows` one for each recovery or cure, with its present `value`."""

    defaults: pl.DataFrame
    flows: pl.DataFrame
    warnings: list[str]

    def lgd(self, defaults: pl.DataFrame) -> float:
        """Each month's recovery rate comes from the defaults old enough to have had that month.

        So a workout that is still open is expected to go on as the older ones did.
        """
        flows = self.flows.join(defaults.select("loan_id"), on="loan_id", how="semi")
        size = int(defaults["age"].to_numpy().max()) + 1
        exposed = np.bincount(defaults["age"].to_numpy(), defaults["at_default"].to_numpy(), size)[::-1].cumsum()[::-1]
        recovered = np.bincount(flows["age"].to_numpy(), flows["value"].to_numpy(), size)
        return float(np.clip(1 - (recovered / exposed).sum(), 0, 1))


def read_workouts(source: Any, panel: Panel, method: LgdMethod, options: TapeOptions) -> Workouts:
    sheet, table = read_table(source, _COLUMNS, "amount", TapeOptions.of({"dates": options.mapping.dates}, {}))
    last, loan = panel.tape.dates[-1], pl.col("loan_id")
    start = method.defaults_from or dt.date(last.year - method.years, last.month, min(last.day, 28))
    defaults = panel.defaults.filter(pl.col("as_of").is_between(start, method.defaults_to or last)).with_columns(
        at_default=pl.col("principal") + pl.col("written_off"), age=panel.last_month - pl.col("month")
    )
    defaults = defaults.filter(pl.col("at_default") > 0)
    if defaults.is_empty():
        raise fault(
            "no-history", f"no loan defaulted from {start} to {method.defaults_to or last}", panel.tape.sheet.name
        )
    starts = defaults.select("loan_id", "eir", defaulted_on="as_of", first_month="month")
    after = panel.rows.join(starts.drop("eir"), on="loan_id", maintain_order="left").filter(
        pl.col("as_of") > pl.col("defaulted_on")
    )
    cures = after.filter(pl.col("stage") < 3, pl.col("gross") > 0).unique("loan_id", keep="first")
    cures = cures.select("loan_id", date="as_of", net="principal", is_cure=True)
    cost = pl.col("cost").fill_null(0) if "cost" in table.columns else 0
    paid = table.select("loan_id", "date", net=pl.col("amount") - cost, is_cure=False)
    flows = (
        pl.concat([paid, cures])
        .join(starts, on="loan_id")
        .join(cures.select("loan_id", cured_on="date"), on="loan_id", how="left")
    )
    date = pl.col("date")
    flows = flows.filter(date > pl.col("defaulted_on"), date <= pl.col("cured_on").fill_null(last)).with_columns(
        age=date.dt.year() * 12 + date.dt.month().cast(pl.Int32) - 1 - pl.col("first_month"),
        value=pl.col("net") * (1 + pl.col("eir")) ** (-(date - pl.col("defaulted_on")).dt.total_days() / 365),
    )
    still_bad = panel.rows.filter(pl.col("as_of") == last, pl.col("stage") == 3, pl.col("gross") > 0)[
        "loan_id"
    ].implode()
    is_cured = loan.is_in(cures["loan_id"].implode())
    defaults = defaults.with_columns(is_cured=is_cured, is_open=~is_cured & loan.is_in(still_bad))
    warnings = []
    if unknown := table.join(panel.rows.select("loan_id"), on="loan_id", how="anti").height:
        warnings.append(f"{unknown} rows of {sheet.name} are for loans that are not in the history, and are not used.")
    if count := int(defaults["is_open"].sum()):
        warnings.append(
            f"{count} of {defaults.height} workouts are still open. They are expected to recover as older "
            f"ones did at the same age, and nothing after {defaults['age'].sort()[-1]} months."
        )
    return Workouts(defaults, flows.sort("loan_id", "date"), warnings)


def loss_rates(panel: Panel) -> dict[int, tuple[float, int]]:
    """For each row of the provision matrix: the part of its balances that was later written off, and their number.

    Only balances that are a year old, and whose fate is known, count.
    """
    rows = panel.rows.filter(pl.col("instrument") == "trade_receivable").with_columns(
        lost=(pl.col("written_off").sum() - pl.col("written_off").cum_sum()).over("loan_id"),
        is_settled=((pl.col("month").last() < panel.last_month) | (pl.col("gross").last() == 0)).over("loan_id"),
    )
    known = rows.filter("is_settled", pl.col("gross") > 0, pl.col("month") <= panel.last_month - 12)
    rates = known.group_by("band").agg(
        rate=pl.min_horizontal("lost", "gross").sum() / pl.col("gross").sum(), count=pl.len()
    )
    return {band: (rate, count) for band, rate, count in rates.rows()}
