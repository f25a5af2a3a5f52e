"""Workout LGD: what came back from each default, discounted to the day it went bad."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.calibration.panel import Panel
from ecl_engine.diagnostics import fault, listed
from ecl_engine.formatting import UNITS
from ecl_engine.policy.formats.calibration_method import LgdMethod
from ecl_engine.rules.types import DATE, MONEY, TEXT
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table
from ecl_engine.tables.sheet import Sheet
from ecl_engine.tables.units import says_rupees, unit_in_header, unit_in_titles

WANTED = {"eir": "eir"}
_COLUMNS = {
    "loan_id": ColumnSpec("loan_id", TEXT, required=True),
    "date": ColumnSpec("date", DATE, required=True),
    "amount": ColumnSpec("amount", MONEY, required=True),
    "cost": ColumnSpec("cost", MONEY, low=0),
}


@dataclass(frozen=True)
class Workouts:
    """`defaults` has a row for each loan, and `flows` one for each recovery or cure, with its present `value`."""

    defaults: pl.DataFrame
    flows: pl.DataFrame
    warnings: list[str]

    def lgd(self, defaults: pl.DataFrame) -> float:
        """A life table of workouts: one that is still open goes on as those did that were open at its age.

        With none open, this is exactly one less all that was recovered, over all that defaulted.
        """
        flows = self.flows.join(defaults.select("loan_id"), on="loan_id", how="semi")
        lasted, amounts = defaults["lasted"].to_numpy(), defaults["at_default"].to_numpy()
        size = int(lasted.max()) + 1
        running = np.bincount(lasted, amounts, size)[::-1].cumsum()[::-1]
        ending = np.bincount(lasted, amounts * ~defaults["is_open"].to_numpy(), size)
        reached = np.cumprod(np.append(1, 1 - ending / running))[:-1]
        recovered = np.bincount(flows["age"].to_numpy(), flows["value"].to_numpy(), size)
        return float(np.clip(1 - (reached * recovered / running).sum(), 0, 1))


def read_workouts(source: Any, panel: Panel, method: LgdMethod, options: TableOptions) -> Workouts:
    written: Any = {name: getattr(options.mapping, name) for name in ("dates", "decimal", "encoding")}
    sheet, table, doubts = read_table(source, _COLUMNS, "amount", TableOptions.of(written, {}), can_map=False)
    _check_unit(sheet, panel)
    if table["amount"].sum() < 0:
        raise fault("bad-value", "the amounts add up to less than nil", sheet.place(), "write a receipt without a sign")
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
    # A loan that is back in default within a year was not cured, and its workout goes on.
    holds = pl.col("wait").is_null() | (pl.col("wait") > 12)
    cures = after.filter(pl.col("stage") < 3, pl.col("gross") > 0, holds).unique("loan_id", keep="first")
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
    ended = pl.col("seen").fill_null(0) + (~pl.col("is_open")).cast(pl.Int32)
    last_seen = (
        after.filter(pl.col("gross") > 0).group_by("loan_id").agg(seen=(pl.col("month") - pl.col("first_month")).max())
    )
    defaults = (
        defaults.join(flows.group_by("loan_id").agg(paid=pl.col("age").max()), on="loan_id", how="left")
        .join(last_seen, on="loan_id", how="left")
        .with_columns(lasted=pl.when("is_cured").then("paid").otherwise(pl.max_horizontal("paid", ended)))
    )
    warnings = [f"These columns of the recoveries are not used: {listed(sheet.unused, 'and')}."] if sheet.unused else []
    warnings += doubts
    if repeats := table.height - table.n_unique():
        warnings.append(f"{repeats} rows of the recoveries repeat another row exactly. All are counted.")
    if count := defaults.filter(~pl.col("is_open"), pl.col("paid").is_null()).height:
        warnings.append(
            f"{count} of {defaults.height} defaults closed with no recovery, and count as total losses. "
            f"Check that the recoveries go back to {start}."
        )
    if unknown := table.join(panel.rows.select("loan_id"), on="loan_id", how="anti").height:
        warnings.append(
            f"{unknown} rows of the recoveries are for loans that are not in the history, and are not used."
        )
    if count := int(defaults["is_open"].sum()):
        warnings.append(
            f"{count} of {defaults.height} workouts are still open. They are expected to recover as older "
            f"ones did at the same age, and nothing after {defaults['age'].sort()[-1]} months."
        )
    return Workouts(defaults, flows.sort("loan_id", "date"), warnings)


def _check_unit(sheet: Sheet, panel: Panel) -> None:
    """Beside a history or another column in lakh, a bare `amount` could be in either unit."""
    unit = next((each for each in UNITS if f"in {each}" in panel.tape.taken.get("principal", "")), "rupees")
    for part in sheet.parts:
        headers = [part.taken[name] for name in ("amount", "cost") if name in part.taken]
        unit = next(filter(None, map(unit_in_header, headers)), unit)
        for header in headers if unit != "rupees" else ():
            if not (says_rupees(header) or unit_in_header(header) or unit_in_titles(part.titles)):
                message = f'other amounts are in {unit}, and the column "{header}" does not say its unit'
                raise fault("mixed-units", message, part.name, f'head it "{header} (Rs)" or "{header} (Rs {unit})"')


def loss_rates(panel: Panel) -> dict[int, tuple[float, int]]:
    """For each row of the provision matrix: the part of its balances that was later written off, and their number.

    Only balances that are a year old count. What is still unpaid of them is taken as lost.
    """
    unpaid = pl.col("gross").filter(pl.col("month") == panel.last_month).sum()
    rows = panel.rows.filter(pl.col("instrument") == "trade_receivable").with_columns(
        lost=(pl.col("written_off").sum() - pl.col("written_off").cum_sum() + unpaid).over("loan_id")
    )
    known = rows.filter(pl.col("gross") > 0, pl.col("month") <= panel.last_month - 12)
    rates = known.group_by("band").agg(
        rate=pl.min_horizontal("lost", "gross").sum() / pl.col("gross").sum(), count=pl.len()
    )
    return {band: (rate, count) for band, rate, count in rates.rows()}
