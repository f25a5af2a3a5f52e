"""Reads a ledger, or a repayment schedule, as checked entries in whole paise."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import polars as pl

from ecl_engine.diagnostics import EclError, fault
from ecl_engine.rules.evaluation.rounding import in_paise
from ecl_engine.rules.types import DATE, MONEY, TEXT, Kind, Type
from ecl_engine.tables.bad_rows import BadRows
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import Reader, table_of
from ecl_engine.tables.sheet import Sheet
from ecl_engine.tables.words import words_of

KINDS = ("disbursement", "due", "charge", "receipt", "prepayment", "waiver", "reversal", "reschedule", "write_off")
_SHARED = {
    "loan_id": ColumnSpec("loan_id", TEXT, required=True),
    "borrower_id": ColumnSpec("borrower_id", TEXT, names_a_group=True),
    "interest": ColumnSpec("interest", MONEY),
}
COLUMNS = {
    **_SHARED,
    "date": ColumnSpec("date", DATE, required=True),
    "kind": ColumnSpec("kind", Type(Kind.CHOICE, KINDS), required=True),
    "amount": ColumnSpec("amount", MONEY, required=True),
    "reference": ColumnSpec("reference", TEXT),
    "reverses": ColumnSpec("reverses", TEXT),
}
SCHEDULE = {
    **_SHARED,
    "due_on": ColumnSpec("due_on", DATE, required=True),
    "due_amount": ColumnSpec("due_amount", MONEY, low=0),
    "paid_on": ColumnSpec("paid_on", DATE),
    "paid_amount": ColumnSpec("paid_amount", MONEY, low=0),
}
_KIND, _AMOUNT, _INTEREST = pl.col("kind"), pl.col("amount"), pl.col("interest")


def read_ledger(source: Any, options: TableOptions) -> tuple[pl.DataFrame, list[str]]:
    """The entries, and what is in doubt about the file.

    An entry counts from its `date`, once it has been `entered`. Only a bounce is entered later than it counts.
    """
    reader = Reader(source, COLUMNS | SCHEDULE, "", options)
    sheet = reader.sheet
    is_schedule = "kind" not in sheet.taken and "due_on" in sheet.taken
    table, doubts = table_of(reader, SCHEDULE if is_schedule else COLUMNS)
    table = _in_paise(table).with_row_index("position")
    if is_schedule and "paid_amount" not in table.columns:
        doubts.append(_paid_in_full(sheet, options))
    if table.is_empty():
        raise fault("no-loans", "the ledger has no entries", sheet.name)
    entries = _of_schedule(sheet, table) if is_schedule else table
    for name in ("borrower_id", "reference", "reverses"):
        entries = entries if name in entries.columns else entries.with_columns(pl.lit(None, pl.String).alias(name))
    entries = entries.with_columns(_KIND.cast(pl.Enum(KINDS))).sort("loan_id", "date", "kind", "position")
    borrower = pl.col("borrower_id").drop_nulls().first().over("loan_id")
    is_cancelled_due = (_KIND == "due") & (_AMOUNT < 0)
    _refuse_where(
        sheet,
        entries,
        {
            "is negative, which only a due may be": (pl.min_horizontal(_AMOUNT, _INTEREST) < 0) & ~is_cancelled_due,
            "has more interest than its amount": _INTEREST.abs() > _AMOUNT.abs(),
            "names a second borrower for the loan": pl.col("borrower_id") != borrower,
        },
    )
    entries = entries.with_columns(
        _AMOUNT.abs(),
        _INTEREST.abs(),
        kind=pl.when(is_cancelled_due).then(pl.lit("reschedule", pl.Enum(KINDS))).otherwise(_KIND),
        borrower_id=borrower,
        entered="date",
    )
    entries = _with_bounces(sheet, entries.sort("loan_id", "date", "kind", "position"))
    received = _signed(receipt=1, reversal=-1).cum_sum().over("loan_id")
    unpaid = _signed(due=1, charge=1, receipt=-1, reversal=1, waiver=-1, reschedule=-1).cum_sum().over("loan_id")
    _refuse_where(
        sheet,
        entries.sort("loan_id", "entered", "kind", "position"),
        {
            "reverses more than the loan had received by then": (_KIND == "reversal") & (received < 0),
            "cancels more than was due and unpaid by then": (_KIND == "reschedule") & (unpaid < 0),
        },
    )
    return entries, doubts


def _paid_in_full(sheet: Sheet, options: TableOptions) -> str:
    """A warning would not reach whoever runs the tape, so a column that could hold the amounts is asked about."""
    for header in (each for each in sheet.unused if each not in options.mapping.ignore):
        if (words := words_of(header)) & {"paid", "payment", "receipt"} and not words & {"date", "mode", "number"}:
            hint = f'give `--map "paid_amount={header}"`, or list it under `ignore` if every payment was in full'
            raise fault("missing-column", f'there is no `paid_amount`, and "{header}" is not used', sheet.place(), hint)
    return "No column gives the amounts paid, so each instalment with a date of payment is taken as paid in full."


def _refuse_where(sheet: Sheet, rows: pl.DataFrame, checks: Mapping[str, pl.Expr]) -> None:
    found = {problem: rows.filter(test)["position"].unique().sort() for problem, test in checks.items()}
    bad = [
        BadRows("bad-entry", positions, pl.Series([f"this entry {problem}"] * len(positions)))
        for problem, positions in found.items()
        if len(positions)
    ]
    if bad:
        raise EclError(each for kind in bad for each in kind.diagnostics(sheet))


def _signed(**signs: int) -> pl.Expr:
    return _AMOUNT * _KIND.cast(pl.String).replace_strict(signs, default=0)


def _in_paise(table: pl.DataFrame) -> pl.DataFrame:
    table = table if "interest" in table.columns else table.with_columns(interest=0.0)
    return table.with_columns(pl.Series(column.name, in_paise(column)) for column in table.select(pl.selectors.float()))


def _of_schedule(sheet: Sheet, table: pl.DataFrame) -> pl.DataFrame:
    """Each row is a due, and a receipt if it was paid. With no column of amounts paid, it was paid in full."""
    if lacking := [name for name in ("due_amount", "paid_on") if name not in table.columns]:
        hint = f'name it with `--map "{lacking[0]}=HEADER"`'
        raise fault("missing-column", f"a repayment schedule needs a column `{lacking[0]}`", sheet.place(), hint)
    due, paid_on = pl.col("due_amount"), pl.col("paid_on")
    paid = pl.col("paid_amount") if "paid_amount" in table.columns else due * paid_on.is_not_null()
    _refuse_where(
        sheet,
        table,
        {
            "has an amount paid, and no date of payment": (paid > 0) & paid_on.is_null(),
            "has a date of payment, and no amount paid": (paid == 0) & paid_on.is_not_null() & (due > 0),
            "repeats an instalment: on the row of a further payment, leave the amount due blank": (due > 0)
            & ~pl.struct("loan_id", "due_on", "due_amount").is_first_distinct(),
        },
    )
    keys = pl.selectors.by_name("position", "loan_id", "borrower_id", require_all=False)
    dues = table.select(keys, date="due_on", kind=pl.lit("due"), amount=due, interest=_INTEREST)
    receipts = table.select(keys, date=paid_on, kind=pl.lit("receipt"), amount=paid, interest=_INTEREST * 0)
    return pl.concat([dues, receipts.filter(_AMOUNT > 0)])


def _with_bounces(sheet: Sheet, entries: pl.DataFrame) -> pl.DataFrame:
    """A reversal whose receipt can be told becomes that receipt in the negative, on that receipt's date."""
    paid = entries.filter(
        _KIND.is_in(["receipt", "prepayment", "reversal"]) & (_KIND == "reversal").any().over("loan_id")
    )
    standing: dict[str, list[dict[str, Any]]] = defaultdict(list)
    bounces, unknown = [], []
    for entry in paid.select("position", "loan_id", "date", "kind", "amount", "reference", "reverses").to_dicts():
        earlier = standing[entry["loan_id"]]
        if entry["kind"] != "reversal":
            earlier.append(entry)
        elif receipt := next((each for each in reversed(earlier) if _is_undone(each, entry)), None):
            receipt["amount"] -= entry["amount"]
            bounces.append((entry["position"], receipt["date"], receipt["kind"]))
        elif entry["reverses"]:
            unknown.append(entry["position"])
    problem = "reverses no earlier receipt of this loan that has that reference and so large an amount"
    _refuse_where(sheet, entries, {problem: pl.col("position").is_in(unknown)})
    schema = pl.Schema({"position": entries.schema["position"], "paid_on": pl.Date(), "undone": pl.Enum(KINDS)})
    return entries.join(pl.DataFrame(bounces, schema, orient="row"), on="position", how="left").select(
        "position",
        "loan_id",
        "borrower_id",
        "entered",
        "interest",
        date=pl.coalesce("paid_on", "date"),
        kind=pl.coalesce("undone", "kind"),
        amount=pl.when(pl.col("undone").is_null()).then(_AMOUNT).otherwise(-_AMOUNT),
    )


def _is_undone(receipt: Mapping[str, Any], reversal: Mapping[str, Any]) -> bool:
    if reversal["reverses"]:
        return bool(receipt["reference"] == reversal["reverses"] and receipt["amount"] >= reversal["amount"])
    return bool(receipt["amount"] == reversal["amount"])
