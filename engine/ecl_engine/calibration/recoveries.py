"""The cash that came back from each default: from a file of recoveries, and from the history's own balances."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import polars as pl

from ecl_engine.calibration.panel import Panel, same_loan
from ecl_engine.diagnostics import fault, listed
from ecl_engine.formatting import UNITS
from ecl_engine.rules.types import DATE, MONEY, TEXT
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table
from ecl_engine.tables.sheet import Sheet
from ecl_engine.tables.units import says_rupees, unit_in_header, unit_in_titles

RECEIVED, REPAID, CURED, INTEREST = "Received", "Repaid, by the history", "Cured", "Interest paid with the arrears"
_COLUMNS = {
    "loan_id": ColumnSpec("loan_id", TEXT, required=True),
    "date": ColumnSpec("date", DATE, required=True),
    "amount": ColumnSpec("amount", MONEY, required=True),
    "cost": ColumnSpec("cost", MONEY, low=0),
}
_NONE = pl.DataFrame(schema={"loan_id": pl.String, "date": pl.Date, "amount": pl.Float64, "net": pl.Float64})


@dataclass(frozen=True)
class Recoveries:
    table: pl.DataFrame
    warnings: list[str]


@dataclass(frozen=True)
class Cash:
    """`is_complete` if the file has the borrowers' repayments too. `vanished` left with no write-off and no cash."""

    flows: pl.DataFrame
    falls: pl.DataFrame
    is_complete: bool
    vanished: pl.DataFrame
    are_repaid: bool


def read_recoveries(source: Any, panel: Panel, options: TableOptions) -> Recoveries:
    if source is None:
        return Recoveries(_NONE, [])
    written: Any = {name: getattr(options.mapping, name) for name in ("dates", "decimal", "encoding")}
    sheet, table, doubts = read_table(source, _COLUMNS, "amount", TableOptions.of(written, {}), can_map=False)
    _check_unit(sheet, panel)
    if any(each.strip().lower() == "kind" for each in sheet.unused):
        raise fault(
            "bad-option",
            "this is a file of events, whose write-offs would count as cash",
            sheet.place(),
            "give it with `--events`",
        )
    if table["amount"].sum() < 0:
        raise fault("bad-value", "the amounts add up to less than nil", sheet.place(), "write a receipt without a sign")
    warnings = [f"These columns of the recoveries are not used: {listed(sheet.unused, 'and')}."] if sheet.unused else []
    cost = pl.col("cost").fill_null(0) if "cost" in table.columns else 0
    return Recoveries(table.select("loan_id", "date", "amount", net=pl.col("amount") - cost), [*warnings, *doubts])


def _check_unit(sheet: Sheet, panel: Panel) -> None:
    """Beside a history or another column in lakh, a bare `amount` could be in either unit."""
    unit = next((each for each in UNITS if f"in {each}" in panel.last.tape.taken.get("principal", "")), "rupees")
    for part in sheet.parts:
        headers = [part.taken[name] for name in ("amount", "cost") if name in part.taken]
        unit = next(filter(None, map(unit_in_header, headers)), unit)
        for header in headers if unit != "rupees" else ():
            if not (says_rupees(header) or unit_in_header(header) or unit_in_titles(part.titles)):
                message = f'other amounts are in {unit}, and the column "{header}" does not say its unit'
                raise fault("mixed-units", message, part.name, f'head it "{header} (Rs)" or "{header} (Rs {unit})"')


def cash_flows(panel: Panel, workouts: pl.DataFrame, told: pl.DataFrame) -> Cash:
    """`workouts` has each loan's `seen_on` and `until`. The history counts for what the file does not already have."""
    span = workouts.select("loan_id", "seen_on", "until")
    is_within = pl.col("date").is_between("seen_on", "until", closed="right")
    told = told.join(span, on="loan_id").filter(is_within)
    own = panel.rows.join(span, on="loan_id", maintain_order="left")
    falls = _falls(panel, own).filter(is_within, pl.col("net") > 0)
    paying = falls.filter(~pl.col("closes"), ~pl.col("is_cut"))
    paying = (falls if paying.is_empty() else paying).group_by("loan_id").agg(pl.max("date"))
    in_file = paying.join(told.group_by("loan_id").agg(first=pl.min("date")), on="loan_id").filter(
        pl.col("first") <= pl.col("date")
    )
    is_complete = told.height > 0 and 2 * in_file.height >= paying.height
    # Cash that came after a balance last fell is not what made it fall.
    last_fall = falls.group_by("loan_id").agg(fell=pl.max("date"))
    cash = (
        told.join(last_fall, on="loan_id", how="left")
        .group_by("loan_id")
        .agg(whole=pl.sum("amount"), told=pl.col("amount").filter(pl.col("date") <= pl.col("fell")).sum())
    )
    # A balance may vanish because it was written off, unless write-offs are seen to be recorded.
    vanishes = pl.col("closes") & ~pl.col("is_cut")
    unexplained = falls.join(cash, on="loan_id", how="left").filter(
        vanishes,
        ~(pl.col("is_cut").any().over("loan_id")),
        pl.col("whole").fill_null(0) < pl.sum("net").over("loan_id") - pl.col("net") / 2,
    )
    written_off = own.filter(pl.col("written_off") > 0)["loan_id"].n_unique()
    are_repaid = panel.has_write_offs and (not is_complete or unexplained.height <= written_off)
    falls = falls.filter(
        ~vanishes | (are_repaid & (pl.col("loan_id").is_in(unexplained["loan_id"].implode()) | (not is_complete)))
    )
    later = own.filter(pl.col("recovered") > 0).select(
        "loan_id", "seen_on", "until", date=pl.coalesce("recovered_on", "as_of"), net="recovered"
    )
    flows = [told.select("loan_id", "date", "net", kind=pl.lit(RECEIVED))]
    for shown, kind, may_repeat in ((falls, REPAID, is_complete), (later.filter(is_within), RECEIVED, True)):
        total = pl.col("net").sum().over("loan_id")
        shown = shown.join(cash, on="loan_id", how="left").with_columns(pl.col("told").fill_null(0) * may_repeat)
        untold = shown.select(
            "loan_id", "date", net=(pl.col("net") * (1 - pl.col("told") / total)).round(2), kind=pl.lit(kind)
        )
        flows.append(untold.filter(pl.col("net") > 0))
        used = shown.group_by("loan_id").agg(used=pl.min_horizontal(pl.sum("net"), pl.first("told")))
        cash = cash.join(used, on="loan_id", how="left").select(
            "loan_id", "whole", told=(pl.col("whole") - pl.col("used").fill_null(0)).clip(0)
        )
    return Cash(pl.concat(flows), falls, is_complete, unexplained.select("loan_id", "net"), are_repaid)


def _falls(panel: Panel, rows: pl.DataFrame) -> pl.DataFrame:
    """How far each balance fell by the next date, apart from what was written off."""
    dates = dict(zip(panel.dates, panel.dates[1:], strict=False))

    def then(name: str) -> pl.Expr:
        return pl.when(same_loan(-1)).then(pl.col(name).shift(-1))

    left, cut = then("gross").fill_null(0), then("written_off").fill_null(0)
    return rows.select(
        "loan_id",
        "seen_on",
        "until",
        date=pl.coalesce(then("as_of"), pl.col("as_of").replace_strict(dates, default=None)),
        net=pl.col("gross") - left - cut,
        closes=left == 0,
        is_cut=cut > 0,
    )
