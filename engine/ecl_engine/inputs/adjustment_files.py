"""Reads files of overrides, overlays and expected cash flows, with the same care as a tape."""

from __future__ import annotations

from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from ecl_engine.diagnostics import Diagnostic, EclError, Source, Text, fault
from ecl_engine.policy.formats.judgements import Adjustment, CashFlow, Judgements
from ecl_engine.rules.forms import Form
from ecl_engine.rules.types import DATE, MONEY, RATE, TEXT, WHOLE
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table

Record = TypeVar("Record", bound=Form)
_ADJUSTMENTS = [
    ColumnSpec("reason", TEXT, required=True),
    *(ColumnSpec(name, TEXT) for name in ("loan_id", "where")),
    ColumnSpec("stage", WHOLE, low=1, high=3),
    ColumnSpec("amount", MONEY),
    *(ColumnSpec(name, TEXT, required=True) for name in ("maker", "checker")),
    ColumnSpec("starts_on", DATE),
    ColumnSpec("expires_on", DATE, required=True),
]
_CASH_FLOWS = [
    *(ColumnSpec(name, TEXT, required=True) for name in ("loan_id", "scenario")),
    ColumnSpec("weight", RATE, required=True, low=0, high=1),
    ColumnSpec("date", DATE, required=True),
    ColumnSpec("amount", MONEY, required=True),
    *(ColumnSpec(name, TEXT) for name in ("reason", "maker", "checker")),
]


def read_judgements(
    adjustments: Path | None, cash_flows: Path | None, options: TableOptions
) -> tuple[Judgements, list[str]]:
    """With what is in doubt about the files' cells."""
    doubts: list[str] = []
    how = TableOptions.of({"dates": options.mapping.dates}, {})
    try:
        found = Judgements(
            adjustments=_records(adjustments, _ADJUSTMENTS, Adjustment, how, doubts) if adjustments else [],
            cash_flows=_records(cash_flows, _CASH_FLOWS, CashFlow, how, doubts) if cash_flows else [],
        )
    except ValidationError as error:
        raise fault("weights", f"this file {_reason(error)}", str(cash_flows)) from None
    return found, doubts


def _reason(error: ValidationError) -> str:
    return error.errors()[0]["msg"].removeprefix("Value error, ")


def _records(
    path: Path, columns: list[ColumnSpec], model: type[Record], options: TableOptions, doubts: list[str]
) -> list[Record]:
    sheet, table, own = read_table(path, {column.name: column for column in columns}, "", options)
    doubts += own
    records, faults = [], []
    for position, row in enumerate(table.iter_rows(named=True)):
        source = Source(str(sheet.place(position)))
        cells: dict[str, Any] = {
            name: Text.at(cell, source) if isinstance(cell, str) else cell for name, cell in row.items()
        }
        try:
            records.append(model.model_validate(cells))
        except ValidationError as error:
            faults.append(Diagnostic("bad-row", f"this row {_reason(error)}", sheet.place(position)))
    if faults:
        raise EclError(faults)
    return records
