"""The entries that take the books from the opening allowance to today's."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

import polars as pl

from ecl_engine.diagnostics import fault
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
UNALLOCATED, PLACE = "unallocated", re.compile(r"\{(\w+)\}")
Amounts = Mapping[str, Mapping[str, float]]  # For each key of the journal.


class Entry(NamedTuple):
    """One with no `debit` has its other side under another key."""

    narration: str
    debit: str
    credit: str
    amount: float
    key: str = ""


def account(day: DayValues, name: str, key: str) -> str:
    """A name such as `2310-{branch}` takes the loan's own value."""
    values, template = parts_of_key(key), day.total(f"account_{name}")
    for column in set(PLACE.findall(template)) - set(day.policy.journal_by):
        message = f"`{template}` goes by `{column}`, and the journal does not"
        raise fault("bad-option", message, f"account_{name}", f"add `{column}` to `journal_by`")
    return PLACE.sub(lambda found: values.get(found[1]) or UNALLOCATED, template)


def journal(day: DayValues, summary: Mapping[str, Any], closing: Amounts) -> pl.DataFrame:
    rows, by = [], day.policy.journal_by
    entries = (each for each in _entries(day, summary, closing) if each.amount)
    for number, (narration, alike) in enumerate(groupby(entries, lambda each: each.narration), 1):
        for each in alike:
            debit, credit = (each.debit, each.credit) if each.amount > 0 else (each.credit, each.debit)
            keys, size = [parts_of_key(each.key).get(name) or UNALLOCATED for name in by], abs(each.amount)
            for name, sides in ((debit, (size, 0.0)), (credit, (0.0, size))):
                rows += [(number, day.as_of, account(day, name, each.key), *sides, narration, *keys)] if name else []
    return pl.DataFrame(
        rows, schema=SCHEMA | {f"{name}_" if name in SCHEMA else name: pl.String for name in by}, orient="row"
    )


def opening_entry(day: DayValues, moved: Mapping[str, Any]) -> dict[str, Any]:
    """What brings the ledger's allowance to the opening of a movement, as when the books take up another policy."""
    held = day.total("allowance_held")
    if not held or not (step := add(moved["opening"], -held)):
        return {}
    to_reserves = _is_transition(day, dt.date.fromisoformat(moved["from"]))
    return {"opening_entry": {"booked": held, "amount": step, "to_reserves": to_reserves}}


def _is_transition(day: DayValues, start: dt.date) -> bool:
    """The step from the old norms goes to opening retained earnings, not through profit and loss."""
    document = day.policy.document
    is_first = "cet1_add_back" in document.parameters and start <= (document.effective_from or start)
    return is_first and bool(day.total("allowance_held"))


def _entries(day: DayValues, summary: Mapping[str, Any], closing: Amounts) -> Iterator[Entry]:
    held, moved = day.total("allowance_held"), summary.get("movement")
    start = dt.date.fromisoformat(moved["from"]) if moved else day.as_of
    period, flows = (f"from {start} to {day.as_of}", moved["postings"]) if moved else (f"to {day.as_of}", closing)
    keys = sorted({"", *flows, *closing})

    def amounts(name: str, table: Amounts = flows) -> dict[str, float]:
        return {key: table.get(key, {}).get(name, 0.0) for key in keys}

    def each_key(narration: str, debit: str, credit: str, found: Mapping[str, float]) -> Iterator[Entry]:
        return (Entry(narration, debit, credit, amount, key) for key, amount in found.items())

    opening, lost = amounts("opening"), amounts("written_off")
    booked, is_transition = held or (moved["opening"] if moved else 0.0), _is_transition(day, start)
    if not moved:
        opening[""] = add(summary["provision"], *lost.values()) if is_transition else held
    step = add(*opening.values(), -booked)
    if is_transition:
        yield Entry(f"Transition to ECL, on the position at {start}", "retained_earnings", "allowance", step)
    else:
        yield Entry(f"To bring the books to the allowance at {start}", "impairment", "allowance", step)
    now, undrawn, before = amounts("allowance", closing), amounts("on_undrawn", closing), amounts("opening_on_undrawn")
    moved_in, undrawn_in = amounts("moved"), amounts("moved_on_undrawn")
    for name, found in (
        ("allowance", {key: add(moved_in[key], -undrawn_in[key]) for key in keys}),
        ("commitments", undrawn_in),
    ):
        yield from each_key(f"Opening provision of loans that have moved, {period}", "", name, found)
    on_undrawn = {key: add(undrawn[key], -before[key], -undrawn_in[key]) for key in keys}
    charges = {key: add(now[key], -opening[key], -moved_in[key], lost[key], -on_undrawn[key]) for key in keys}
    for way, sign in (("charge", 1), ("release", -1)):
        own = {key: each for key, each in charges.items() if each * sign > 0}
        yield from each_key(f"Impairment {way} {period}", "impairment", "allowance", own)
    yield from each_key(f"Provision on commitments and guarantees {period}", "impairment", "commitments", on_undrawn)
    yield from each_key(f"Loans written off {period}", "allowance", "loans", lost)
    yield from each_key(f"Recovered on amounts written off, {period}", "bank", "recoveries", amounts("recovered"))
    for narration, debit, credit, name in (
        ("Interest on Stage 3 beyond the policy's basis", "interest_income", "impairment", "over_accrued"),
        ("Interest on Stage 3 that the ledger does not accrue", "loans", "interest_income", "not_accrued"),
        (
            "Interest on NPAs taken to suspense, less that realised",
            "interest_income",
            "interest_suspense",
            "to_reverse",
        ),
        ("Interest in suspense that was written off", "interest_suspense", "impairment", "suspense_written_off"),
    ):
        yield from each_key(f"{narration}, {period}", debit, credit, amounts(name))
    yield Entry(
        "Appropriation to the Impairment Reserve",
        "retained_earnings",
        "impairment_reserve",
        summary["reserve_transfer"],
    )
