"""The entries that take the books from the opening allowance to today's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from ecl_engine.runs.amounts import add, total
from ecl_engine.runs.day import Day

SCHEMA = {
    "entry": pl.Int64,
    "date": pl.Date,
    "account": pl.String,
    "debit": pl.Float64,
    "credit": pl.Float64,
    "narration": pl.String,
}


def journal(day: Day, summary: Mapping[str, Any]) -> pl.DataFrame:
    rows = []
    for number, (debit, credit, amount, narration) in enumerate((e for e in _entries(day, summary) if e[2]), 1):
        debit, credit = (debit, credit) if amount > 0 else (credit, debit)
        rows.append((number, day.as_of, day.total(f"account_{debit}"), abs(amount), 0.0, narration))
        rows.append((number, day.as_of, day.total(f"account_{credit}"), 0.0, abs(amount), narration))
    return pl.DataFrame(rows, schema=SCHEMA, orient="row")


def _entries(day: Day, summary: Mapping[str, Any]) -> Iterator[tuple[str, str, float, str]]:
    if moved := summary.get("movement"):
        opening, recovered = moved["opening"], moved["recoveries"]
        written_off = -next(line["amount"] for line in moved["lines"] if line["name"] == "write_offs")
        period = f"from {moved['from']} to {day.as_of}"
    else:
        opening, period = day.total("allowance_held"), f"to {day.as_of}"
        written_off, recovered = (total(day.write_offs[name]) for name in ("written_off", "recovered"))
    charge = add(summary["provision"], -opening, written_off)
    yield "impairment", "allowance", charge, f"Impairment {'charge' if charge > 0 else 'release'} {period}"
    yield "allowance", "loans", written_off, f"Loans written off {period}"
    yield "bank", "recoveries", recovered, f"Recovered on amounts written off, {period}"
    yield (
        "retained_earnings",
        "impairment_reserve",
        summary["reserve_transfer"],
        "Appropriation to the Impairment Reserve",
    )
