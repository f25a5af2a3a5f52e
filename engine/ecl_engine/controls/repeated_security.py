"""A control for one security that is shown in full on each of a borrower's loans, with no id to say so."""

from __future__ import annotations

import polars as pl

from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.runs.day import Day

_CONTROL = Control("security_repeated", "plausibility", "No borrower has the same security value on several loans")


def found_repeated(day: Day) -> FoundLoans:
    """Only where the value is too little for all those loans together."""
    rows, value = day.rows, pl.col("security_value")
    if not {"borrower_id", "security_value"} <= set(rows.columns) or "security_id" in rows.columns:
        return FoundLoans()
    secured = rows.select("loan_id", "borrower_id", value, "principal").filter(value > 0, pl.col("principal") > 0)
    secured = secured.drop_nulls().filter(value.is_duplicated())
    found = secured.filter(((pl.len() > 1) & (pl.sum("principal") > value.first())).over("borrower_id", value))
    return FoundLoans.of(found["loan_id"], found["security_value"])


def repeated_security(found: FoundLoans) -> Control:
    message = (
        "These loans show the same security value as another of the borrower's, and each counts it in full. "
        "If it is one security, give them the same `security_id`."
    )
    return _CONTROL.opened_for(found, message)
