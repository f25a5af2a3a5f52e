"""The entries that take the books from the opening allowance to today's."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

import polars as pl

from ecl_engine.runs.amounts import add
from ecl_engine.runs.day import parts_of_key
from ecl_engine.runs.excerpts import DayValues

SCHEMA = {
    "entry": pl.Int64,
    "date": pl.Date,
    "account": pl.String,
    "debit": pl.Float64,
    "credit": pl.Float64,
    "narration": pl.String,
}
UNALLOCATED = "unallocated"
Amounts = Mapping[str, Mapping[str, float]]  # For each key of the journal.


class Entry(NamedTuple):
    narration: str
    debit: str
    credit: str
    amount: float
    key: str = ""


def account(day: DayValues, name: str, key: str) -> str:
    """A name such as `2310-{branch}` takes the loan's own value."""
    values = parts_of_key(key, day.policy.journal_by)
    return re.sub(r"\{(\w+)\}", lambda found: values.get(found[1]) or UNALLOCATED, day.total(f"account_{name}"))


def journal(day: DayValues, summary: Mapping[str, Any], closing: Amounts) -> pl.DataFrame:
    rows, by = [], day.policy.journal_by
    entries = (each for each in _entries(day, summary, closing) if each.amount)
    for number, (narration, alike) in enumerate(groupby(entries, lambda each: each.narration), 1):
        for each in alike:
            debit, credit = (each.debit, each.credit) if each.amount > 0 else (each.credit, each.debit)
            keys = [parts_of_key(each.key, by).get(name) or UNALLOCATED for name in by]
            rows.append((number, day.as_of, account(day, debit, each.key), abs(each.amount), 0.0, narration, *keys))
            rows.append((number, day.as_of, account(day, credit, each.key), 0.0, abs(each.amount), narration, *keys))
    return pl.DataFrame(
        rows, schema=SCHEMA | {f"{name}_" if name in SCHEMA else name: pl.String for name in by}, orient="row"
    )


def _entries(day: DayValues, summary: Mapping[str, Any], closing: Amounts) -> Iterator[Entry]:
    held, document, moved = day.total("allowance_held"), day.policy.document, summary.get("movement")
    start = dt.date.fromisoformat(moved["from"]) if moved else day.as_of
    period, flows = (f"from {start} to {day.as_of}", moved["postings"]) if moved else (f"to {day.as_of}", closing)
    keys = sorted({"", *flows, *closing})

    def amounts(name: str, table: Amounts = flows) -> dict[str, float]:
        return {key: table.get(key, {}).get(name, 0.0) for key in keys}

    def each_key(narration: str, debit: str, credit: str, found: Mapping[str, float]) -> Iterator[Entry]:
        return (Entry(narration, debit, credit, amount, key) for key, amount in found.items())

    opening, lost = amounts("opening"), amounts("written_off")
    booked = held or (moved["opening"] if moved else 0.0)
    # The step from the old norms goes to opening retained earnings, not through profit and loss.
    is_transition = "cet1_add_back" in document.parameters and start <= (document.effective_from or start) and held
    if not moved:
        opening[""] = add(summary["provision"], *lost.values()) if is_transition else held
    step = add(*opening.values(), -booked)
    if is_transition:
        yield Entry(f"Transition to ECL, on the position at {start}", "retained_earnings", "allowance", step)
    else:
        yield Entry(f"To bring the books to the allowance at {start}", "impairment", "allowance", step)
    now, undrawn, before = amounts("allowance", closing), amounts("on_undrawn", closing), amounts("opening_on_undrawn")
    on_undrawn = {key: add(undrawn[key], -before[key]) for key in keys}
    charges = {key: add(now[key], -opening[key], lost[key], -on_undrawn[key]) for key in keys}
    way = "charge" if add(*charges.values()) > 0 else "release"
    yield from each_key(f"Impairment {way} {period}", "impairment", "allowance", charges)
    yield from each_key(f"Provision on commitments and guarantees {period}", "impairment", "commitments", on_undrawn)
    yield from each_key(f"Loans written off {period}", "allowance", "loans", lost)
    yield from each_key(f"Recovered on amounts written off, {period}", "bank", "recoveries", amounts("recovered"))
    for narration, debit, credit, name in (
        ("Interest on Stage 3 beyond the policy's basis", "interest_income", "impairment", "over_accrued"),
        ("Interest on Stage 3 that the ledger does not accrue", "loans", "interest_income", "not_accrued"),
        ("Interest reversed on new NPAs", "interest_income", "interest_suspense", "to_reverse"),
    ):
        yield from each_key(f"{narration}, {period}", debit, credit, amounts(name))
    yield Entry(
        "Appropriation to the Impairment Reserve",
        "retained_earnings",
        "impairment_reserve",
        summary["reserve_transfer"],
    )
