"""Loans that the policy cannot value, as faults that point into the tape."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import polars as pl

from ecl_engine.diagnostics import Diagnostic, listed
from ecl_engine.inputs.mapping_advice import how_to_supply
from ecl_engine.inputs.tape import POSITION, Tape, TapeRefused
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.library import BUNDLED
from ecl_engine.rules.evaluation.demand import Failure
from ecl_engine.rules.evaluation.operators import dtype
from ecl_engine.rules.graph import Aggregate, InputColumn, Match, Share, expressions, refs
from ecl_engine.rules.types import show
from ecl_engine.runs.day import Day
from ecl_engine.tables.bad_rows import BadRows

_TRIED, _ANY_BALANCE = 1000, 100_000.0


@dataclass(frozen=True)
class Cause:
    """One failure, as found in some part of the book. `rank` is its place in the order of working.

    `spoils` has the values that it makes unsound for other loans too, through a total or a borrower's worst.
    """

    rank: tuple[int, int]
    value: int
    spoils: frozenset[int]
    is_refusal: bool
    is_blank: bool
    lacking: str | None
    fault: Diagnostic | BadRows


class Refused(TapeRefused):
    """`rows` could be set aside. If it is empty, the fault is that of the whole run."""

    def __init__(self, tape: Tape, causes: Iterable[Cause]) -> None:
        every = sorted(causes, key=lambda each: each.rank)
        every = [each for each in every if each.rank[0] == every[0].rank[0]]
        spoilt = frozenset().union(*(each.spoils for each in every))
        # Later failures mostly follow from the first, except those for a blank cell.
        told = [
            each
            for each in every
            if each.rank == every[0].rank or each.is_blank or not (each.is_refusal or each.value in spoilt)
        ]
        whole = list(dict.fromkeys(each.fault for each in told if isinstance(each.fault, Diagnostic)))
        by_row = (found for rows in _rows(told) for found in rows.diagnostics(tape.sheet))
        super().__init__(tape, [*tape.faults(), *by_row, *whole], (each.lacking for each in told if each.lacking))
        is_off_tape = any((each.positions >= tape.sheet.starts[-1]).any() for each in _rows(told))
        self.rows = [] if whole or is_off_tape else _rows(each for each in told if each.value not in spoilt)


def _rows(causes: Iterable[Cause]) -> list[BadRows]:
    return BadRows.joined(each.fault for each in causes if isinstance(each.fault, BadRows))


def check(day: Day) -> None:
    if day.demand.failures:
        raise Refused(day.tape, causes_of(day))


def in_one_round(error: TapeRefused, policies: Iterable[Policy]) -> TapeRefused:
    """Adds the columns that the policies would ask for next, which a few of the tape's loans show."""
    tape, loans = error.tape, error.tape.everything
    loans = loans.unique("dpd", maintain_order=True) if "dpd" in loans.columns else loans
    loans = loans.head(_TRIED) if loans.height else loans.clear(1)
    loans = loans.with_columns(loan_id=pl.int_range(pl.len()).cast(pl.String), principal=pl.lit(_ANY_BALANCE))
    date, lacking, faults = max(tape.dates, default=dt.date.today()), list(error.lacking), list(error.faults)
    for policy in policies:
        untyped = (name for name in policy.inputs if loans.schema.get(name) == pl.Null)
        typed = loans.with_columns(pl.col(name).cast(dtype(policy.inputs[name].type)) for name in untyped)
        # Without days past due, a policy asks for nothing else.
        days = typed.get_column("dpd", default=pl.Series("dpd").clear(typed.height)).cast(pl.Float64).fill_null(0)
        for rows in (typed, typed.with_columns(days)):
            for cause in causes_of(Day.evaluate(policy, date, rows, tape, None)):
                if cause.lacking and cause.lacking not in lacking and isinstance(cause.fault, Diagnostic):
                    lacking.append(cause.lacking)
                    faults.append(cause.fault)
    return TapeRefused(tape, faults, lacking)


def causes_of(day: Day, policy_position: int = 0) -> list[Cause]:
    graph, found = day.policy.graph, []
    order = {name: position for position, name in enumerate(graph.nodes)}
    across = [name for name, node in graph.nodes.items() if isinstance(node.body, Aggregate | Share)]
    for failure in day.demand.failures:
        name, blank = failure.node.name, blank_columns(day, failure)
        readers = graph.downstream(name) - {graph.identity[name]}
        spoils = frozenset(graph.downstream(*(each for each in across if graph.identity[each] in readers)))
        lacking = blank[0] if blank and not set(blank) & set(day.rows.columns) else None
        rank, fault = (policy_position, order[name]), _fault(day, failure, blank)
        found.append(Cause(rank, graph.identity[name], spoils, failure.refused, bool(blank), lacking, fault))
    return found


def blank_columns(day: Day, failure: Failure) -> list[str]:
    """The tape columns, blank for the first loan refused, that the table was looking for."""
    if not isinstance(failure.node.body, Match) or "refusal." in failure.node.name:
        return []
    nodes = day.policy.graph.nodes
    bodies = (nodes[name].body for expr in expressions(failure.node.body) for name in refs(expr))
    names = dict.fromkeys(
        body.name for body in bodies if isinstance(body, InputColumn) and body.name in day.policy.inputs
    )
    row = 0 if isinstance(failure.rows, bool) else failure.rows.arg_true()[0]
    absent = [name for name in names if name not in day.tape.constants]
    return [name for name in absent if name not in day.rows.columns or day.rows[name][row] is None]


def _fault(day: Day, failure: Failure, blank: list[str]) -> Diagnostic | BadRows:
    sheet, on_tape = day.tape.sheet, [name for name in blank if name in day.rows.columns]
    code, origin = "refused" if failure.refused else "no-value", failure.node.origin.place()
    if blank and not on_tape:
        message = f"there is no column {listed(blank)}: {failure.message}"
        return Diagnostic("missing-column", message, sheet.place(), how_to_supply(sheet, blank))
    if not failure.node.per_row:
        return Diagnostic(code, f"as of {day.as_of}, {failure.message}", origin)
    rows = day.rows.filter(pl.lit(failure.rows))
    hint = f"fill in {listed(blank)}" if on_tape else "" if origin.file.startswith(str(BUNDLED)) else f"see {origin}"
    messages = "loan `" + rows["loan_id"] + f"`: {failure.message}"
    if isinstance(failure.node.body, Match) and failure.node.body.keys:
        messages += pl.Series(list(_keys(day, failure.node.body, failure.rows)), dtype=pl.String)
    return BadRows(code, rows[POSITION], messages, next(iter(on_tape), None), hint)


def _keys(day: Day, grid: Match, rows: pl.Series | bool) -> Iterator[str]:
    nodes = [day.policy.graph.nodes[name] for name in grid.keys]
    values = pl.DataFrame({n.name: day.evaluation.full(day.evaluation.value(n.name), n.type) for n in nodes})
    for row in values.filter(pl.lit(rows)).iter_rows():
        yield " " + " and ".join(f"{n.label} `{show(each, n.type)}`" for n, each in zip(nodes, row, strict=True))
