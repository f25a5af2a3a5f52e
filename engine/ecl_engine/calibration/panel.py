"""A history as staged by a policy: a row for each loan and date, with what became of it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.inputs.events import NO_EVENTS
from ecl_engine.inputs.tape import Tape, TapeRefused, read_tape
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.operators import folded
from ecl_engine.runs import refusals
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import MEMORY, Previous
from ecl_engine.runs.plan import columns_of
from ecl_engine.runs.tape_events import Events
from ecl_engine.tables.options import TableOptions

_ALWAYS = {
    "stage": "stage",
    "approach": "approach",
    "gross": "gross_carrying_amount",
    "principal": "principal",
    "written_off": "written_off",
}
_IF_KNOWN = ("has_fixed_term", "remaining_months")


@dataclass(frozen=True)
class Panel:
    """In `rows`, `month` counts calendar months, and `wait` is the months until the loan is next in default."""

    rows: pl.DataFrame
    tape: Tape

    @property
    def last_month(self) -> int:
        return month_of(self.tape.dates[-1])

    @property
    def performing(self) -> pl.DataFrame:
        return self.rows.filter(~pl.col("bad"), pl.col("gross") > 0, pl.col("approach") == "general")

    @property
    def yearly_cohorts(self) -> pl.DataFrame:
        """Stage 1 loans at dates a year apart, so that no default counts twice. Each is seen again a year later."""
        months = set(map(month_of, self.tape.dates))
        starts = [month for month in months if month + 12 in months]
        apart = [month for month in starts if (max(starts) - month) % 12 == 0]
        return self.performing.filter(pl.col("stage") == 1, pl.col("month").is_in(apart))

    @cached_property
    def defaults(self) -> pl.DataFrame:
        """Each loan's first date in default. One that starts the history there defaulted at no known date."""
        first = self.rows.filter("bad", pl.col("approach") == "general").unique(
            "loan_id", keep="first", maintain_order=True
        )
        return first.filter(pl.col("as_of") > self.tape.dates[0])


def month_of(date: dt.date) -> int:
    return date.year * 12 + date.month - 1


def stage_history(
    source: Any, policy: Policy, wanted: Mapping[str, str], as_of: dt.date | None, options: TableOptions
) -> Panel:
    """Only the stage, the memory and the values `wanted` are worked out, so the history needs no PDs."""
    if policy.is_prudential:
        raise fault("wrong-kind", f"`{policy.name}` is a set of prudential norms, and has no stages", "--policy")
    names = {**_ALWAYS, **wanted}
    if unknown := [name for name in names.values() if name not in policy.graph.nodes]:
        raise fault("unknown-name", f"`{policy.name}` has no single value `{unknown[0]}` to go by", "--policy")
    policy = replace(policy, only=("as_of", *names.values()))
    tape = read_tape(source, policy.inputs, lambda _: columns_of([policy], _IF_KNOWN), as_of, options)
    if options.source("written_off").cumulative:
        tape = Events(NO_EVENTS, True, None, policy.inputs).in_memory(tape)
    if faults := tape.faults():
        raise TapeRefused(tape, faults)
    if len({month_of(date) for date in tape.dates}) < max(2, len(tape.dates)):
        raise fault(
            "no-history", "this needs a history of two or more dates, with at most one in a month", tape.sheet.name
        )
    previous, frames = None, []
    for date, loans in tape.by_date():
        day = Day.evaluate(policy, date, loans, tape, previous)
        refusals.check(day)
        previous = Previous(date, policy.name, {MEMORY: day.memory().lazy()}, (), "", lambda: policy)
        frame = pl.DataFrame({"loan_id": loans["loan_id"], **{key: day.reported(name) for key, name in names.items()}})
        is_fixed, months = map(day.evaluation.column, _IF_KNOWN)
        frames.append(frame.with_columns(as_of=date, month=month_of(date), term=pl.when(is_fixed).then(months)))
    rows = pl.concat(frames).sort("loan_id", maintain_order=True)
    # Text keys take one spelling, since a grid does not tell `Goa` from `GOA`.
    keys = [key for key, name in names.items() if key.startswith("by.") and not policy.graph.nodes[name].type.choices]
    rows = rows.with_columns(folded(pl.col(key)) for key in keys if rows[key].dtype == pl.String)
    # A loan that is written off has defaulted, though with no arrears left its stage may not say so.
    # But not one in Stage 1 that repaid most of its last balance, and had the rest waived.
    gross, lost = pl.col("gross"), pl.col("written_off")
    is_waiver = (pl.col("loan_id").shift() == pl.col("loan_id")) & (pl.col("stage").shift() == 1)
    is_waiver = (is_waiver & (lost < gross.shift() - lost)).fill_null(False)
    rows = rows.with_columns(bad=((pl.col("stage") == 3) & (gross > 0)) | ((lost > 0) & (gross == 0) & ~is_waiver))
    coming = {name: pl.when("bad").then(name).backward_fill() for name in ("loan_id", "month")}
    return Panel(
        rows.with_columns(wait=pl.when(coming["loan_id"] == pl.col("loan_id")).then(coming["month"] - pl.col("month"))),
        tape,
    )
