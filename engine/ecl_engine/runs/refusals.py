"""Loans that the policy cannot value, as faults that point into the tape."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, listed
from ecl_engine.rules.demand import Failure
from ecl_engine.rules.graph import Column, Match, expressions, refs
from ecl_engine.runs.day import Day
from ecl_engine.tape.columns import BadRows
from ecl_engine.tape.drafting import how_to_supply
from ecl_engine.tape.table import POSITION, Tape, offer_of_draft


class Refused(EclError):
    """`rows` could be set aside. If it is empty, the fault is that of the whole run."""

    def __init__(self, tape: Tape, whole: list[Diagnostic], rows: list[BadRows]) -> None:
        super().__init__([*tape.faults(), *(found for each in rows for found in each.diagnostics(tape.sheet)), *whole])
        self.rows = [] if whole else rows


def check(day: Day) -> None:
    if day.demand.failures:
        raise Refused(day.tape, *causes_of(day))


def causes_of(day: Day) -> tuple[list[Diagnostic], list[BadRows]]:
    # Later failures mostly follow from the first, except those for a blank cell.
    first, *later = day.demand.failures
    causes = [first, *(each for each in later if not each.refused or blank_columns(day, each))]
    found = [each for failure in causes for each in _faults(day, failure)]
    whole = [each for each in found if isinstance(each, Diagnostic)]
    if lacking := [
        blank[0] for each in causes if (blank := blank_columns(day, each)) and not set(blank) & set(day.rows.columns)
    ]:
        whole.append(offer_of_draft(day.tape.sheet, list(dict.fromkeys(lacking))))
    return whole, [each for each in found if isinstance(each, BadRows)]


def blank_columns(day: Day, failure: Failure) -> list[str]:
    """The tape columns, blank for the first loan refused, that the table was looking for."""
    if not isinstance(failure.node.body, Match) or "refusal." in failure.node.name:
        return []
    nodes = day.policy.graph.nodes
    bodies = (nodes[name].body for expr in expressions(failure.node.body) for name in refs(expr))
    names = dict.fromkeys(body.name for body in bodies if isinstance(body, Column) and body.name in day.policy.inputs)
    row = 0 if isinstance(failure.rows, bool) else failure.rows.arg_true()[0]
    absent = [name for name in names if name not in day.tape.constants]
    return [name for name in absent if name not in day.rows.columns or day.rows[name][row] is None]


def _faults(day: Day, failure: Failure) -> Iterator[Diagnostic | BadRows]:
    sheet, blank = day.tape.sheet, blank_columns(day, failure)
    on_tape = [name for name in blank if name in day.rows.columns]
    code, origin = "refused" if failure.refused else "no-value", failure.node.origin.place()
    if blank and not on_tape:
        yield Diagnostic(
            "missing-column",
            f"there is no column {listed(blank)}: {failure.message}",
            sheet.place(),
            how_to_supply(sheet, blank),
        )
    elif not failure.node.per_row:
        yield Diagnostic(code, f"as of {day.as_of}, {failure.message}", origin)
    else:
        rows = day.rows.filter(pl.lit(failure.rows))
        hint = f"fill in {listed(blank)}" if on_tape else f"see {origin}"
        yield BadRows(
            code, rows[POSITION], "loan `" + rows["loan_id"] + f"`: {failure.message}", next(iter(on_tape), None), hint
        )
