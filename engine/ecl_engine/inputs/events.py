"""The file of events: write-offs, recoveries, sales and changed ids."""

from __future__ import annotations

from pathlib import Path

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.inputs.findings import Finding
from ecl_engine.rules.types import DATE, MONEY, TEXT, Kind, Type
from ecl_engine.tables.bad_rows import BadRows
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table

# Each kind that has an amount, and the tape's column that it fills.
AMOUNTS = {"write_off": "written_off", "recovery": "recovered", "sale": "amount_sold"}
_COLUMNS = [
    ColumnSpec("loan_id", TEXT, required=True),
    ColumnSpec("date", DATE, required=True),
    ColumnSpec("kind", Type(Kind.CHOICE, (*AMOUNTS, "renumbered")), required=True),
    ColumnSpec("amount", MONEY, low=0),
    ColumnSpec("new_loan_id", TEXT),
]
NO_EVENTS = pl.DataFrame(
    schema={"loan_id": pl.String, "date": pl.Date, "kind": pl.String, "amount": pl.Float64, "new_loan_id": pl.String}
)


def read_events(path: Path, options: TableOptions) -> tuple[pl.DataFrame, list[Finding]]:
    how = TableOptions.of({"dates": options.mapping.dates}, {})
    sheet, table, doubts = read_table(path, {each.name: each for each in _COLUMNS}, "amount", how, can_map=False)
    events = pl.concat([NO_EVENTS, table.with_columns(pl.col("kind").cast(pl.String))], how="diagonal")
    kind, new = pl.col("kind"), pl.col("new_loan_id")
    is_renumbered = kind == "renumbered"
    tests = {
        "needs its `amount`": kind.is_in(["write_off", "recovery"]) & pl.col("amount").is_null(),
        "needs its `new_loan_id`": is_renumbered & (new.is_null() | (new == pl.col("loan_id"))),
        "has a `new_loan_id`, but is not `renumbered`": ~is_renumbered & new.is_not_null(),
        "gives a loan a second new id, or two loans one id": is_renumbered
        & new.is_not_null()
        & ((pl.col("loan_id").n_unique().over(new) > 1) | (new.n_unique().over("loan_id", "date", "kind") > 1)),
    }
    faults: list[Diagnostic] = []
    for problem, test in tests.items():
        at = events.select(test.fill_null(False)).to_series().arg_true()
        faults += BadRows("bad-row", at, pl.repeat(f"this row {problem}", len(at), eager=True)).diagnostics(sheet)
    if faults:
        raise EclError(faults)
    return events, [Finding(each, "cells_in_doubt") for each in doubts]
