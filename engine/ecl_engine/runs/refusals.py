"""Loans that the policy cannot value, as faults that point into the tape."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, listed
from ecl_engine.rules.demand import Failure
from ecl_engine.rules.graph import Column, Match, expressions, refs
from ecl_engine.runs.day import Day
from ecl_engine.tape.table import POSITION, SHOWN, and_more


def check(day: Day) -> None:
    if day.demand.failures:
        # Later failures mostly follow from the first, except those for a blank cell.
        first, *later = day.demand.failures
        causes = [first, *(failure for failure in later if not failure.refused or _blank_columns(day, failure))]
        raise EclError(found for failure in causes for found in _diagnostics(day, failure))


def _blank_columns(day: Day, failure: Failure) -> list[str]:
    """The tape columns, blank for the first loan refused, that the table was looking for."""
    if not isinstance(failure.node.body, Match) or "refusal." in failure.node.name:
        return []
    nodes = day.policy.graph.nodes
    bodies = (nodes[name].body for expr in expressions(failure.node.body) for name in refs(expr))
    names = dict.fromkeys(body.name for body in bodies if isinstance(body, Column) and body.name in day.policy.inputs)
    row = 0 if isinstance(failure.rows, bool) else failure.rows.arg_true()[0]
    return [
        name
        for name in names
        if name not in day.tape.constants and (name not in day.rows.columns or day.rows[name][row] is None)
    ]


def _diagnostics(day: Day, failure: Failure) -> Iterator[Diagnostic]:
    tape, blank = day.tape, _blank_columns(day, failure)
    on_tape = [name for name in blank if name in tape.headers]
    if blank and not on_tape:
        message = f"there is no column {listed(blank)}: {failure.message}"
        yield Diagnostic("missing-column", message, tape.sheet.place(), tape.how_to_supply(*blank))
        return
    code = "refused" if failure.refused else "no-value"
    if not failure.node.per_row:
        yield Diagnostic(code, f"as of {day.as_of}, {failure.message}", failure.node.origin.place())
        return
    rows = day.rows.filter(pl.lit(failure.rows))
    hint = f"fill in {listed(blank)}" if on_tape else f"see {failure.node.origin.place()}"
    for count, (position, loan) in enumerate(shown := rows.select(POSITION, "loan_id").head(SHOWN).rows(), 1):
        is_last = count == len(shown)
        place = tape.sheet.place(position, tape.headers[on_tape[0]] if on_tape else None)
        more = and_more(tape.sheet, rows[POSITION].slice(SHOWN)) * is_last
        yield Diagnostic(code, f"loan `{loan}`: {failure.message}{more}", place, hint * is_last)
