"""The task of one partition at one date, under each policy."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

import polars as pl

from ecl_engine.accounts.flows import Flows
from ecl_engine.accounts.opening import Changes, Opening
from ecl_engine.comparison import drivers
from ecl_engine.comparison.contrast import Contrast, contrast
from ecl_engine.controls.steps import LoanChanges, change_in
from ecl_engine.inputs.tape import POSITION, Tape
from ecl_engine.partitions.earlier_dates import EarlierDate
from ecl_engine.partitions.splitting import SplitTape
from ecl_engine.partitions.store import Store, Totals
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.results.digest import Digest, ReportData, SummaryData
from ecl_engine.rules.evaluation.totals import Merge, Pending
from ecl_engine.runs import refusals
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import ABSENT, MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.profile import Profile
from ecl_engine.runs.workings import CONSTANTS, tables_of


@dataclass(frozen=True)
class DateTask:
    """For one policy. `then` leads from the opening's policy, and `step` from that of the date before.

    What the day writes goes in `store`.
    """

    policy: Policy
    given: Judgements
    store: Store
    previous: EarlierDate | None
    opening: EarlierDate | None = None
    then: Changes | None = None
    step: Changes | None = None
    priced: Mapping[str, tuple[Policy, Policy]] = field(default_factory=dict)
    is_measured: bool = True

    def earlier_dates(self) -> list[EarlierDate]:
        dates = [self.previous] if self.opening is self.previous else [self.previous, self.opening]
        return [each for each in dates if each]

    def sent(self, earlier: EarlierDate) -> Store:
        return self.store / "sent" / ("previous" if earlier is self.previous else "opening")


@dataclass(frozen=True)
class TaskOutput:
    """Everything in it merges across partitions. The dictionaries go by the policy's position."""

    waiting: list[tuple[Store, Merge]] = field(default_factory=list)
    causes: list[refusals.Cause] = field(default_factory=list)
    changes: dict[int, LoanChanges | None] = field(default_factory=dict)
    flows: dict[int, Flows | None] = field(default_factory=dict)
    profiles: dict[int, Profile] = field(default_factory=dict)
    outlines: dict[int, list[EarlierDate]] = field(default_factory=dict)
    for_summary: dict[int, SummaryData] = field(default_factory=dict)
    for_reports: dict[int, ReportData] = field(default_factory=dict)
    contrasts: list[Contrast] = field(default_factory=list)


def run_partition(
    split: SplitTape, tape: Tape, bad: pl.Series, date: dt.date, tasks: list[DateTask], partition: int
) -> TaskOutput:
    """Until every total of the book is known, it only hands in its part of those that it can."""
    rows = split.rows(date, partition).read().filter(~pl.col(POSITION).is_in(bad.implode()))
    totals, is_last = [Totals(task.store / "totals", partition) for task in tasks], date == tape.dates[-1]
    digests = [_digest(task, tape, date, rows, whole) for task, whole in zip(tasks, totals, strict=True)]
    days, steps = [each.day for each in digests], list[Callable[[], object]]()
    for digest in digests:
        steps += digest.steps(is_last)
    steps += [partial(drivers.at_baseline_stage, days[0], day) for day in days[1:] if is_last]
    for step in steps:
        with suppress(Pending):
            step()
    if waiting := [each for whole in totals for each in whole.waiting.items()]:
        return TaskOutput(waiting)
    if causes := [each for n, day in enumerate(days) if day.demand.failures for each in refusals.causes_of(day, n)]:
        return TaskOutput(causes=causes)
    output = TaskOutput(contrasts=[contrast(days)] if is_last and len(days) > 1 else [])
    for position, (task, digest) in enumerate(zip(tasks, digests, strict=True)):
        day = digest.day
        output.changes[position], output.profiles[position] = change_in(day), day.profile()
        output.flows[position] = digest.step_flows
        if is_last:
            output.for_summary[position], output.for_reports[position] = digest.for_summary, digest.for_reports
            tables = tables_of(day)
        else:
            run = day.as_previous()
            earlier, tables = (
                EarlierDate.outlined(run, task.store / "filed", split.parts),
                {MEMORY: run.tables[MEMORY]},
            )
            earlier.file(partition, run.tables)
            output.outlines[position] = [earlier]
        for name, table in tables.items():
            frame = table.collect()
            (task.store / name).put(
                partition, frame if name in (WRITE_OFFS, ABSENT, CONSTANTS) else frame.with_columns(rows[POSITION])
            )
    return output


def _digest(task: DateTask, tape: Tape, date: dt.date, rows: pl.DataFrame, whole: Totals) -> Digest:
    def received(earlier: EarlierDate | None) -> Previous | None:
        return earlier.received(task.sent(earlier), whole.partition, rows["loan_id"]) if earlier else None

    previous = received(task.previous)
    start = previous if task.opening is task.previous else received(task.opening)
    day = replace(Day.evaluate(task.policy, date, rows, tape, previous, whole=whole), is_measured=task.is_measured)
    opening, step = (
        Opening(run, each) if run and each else None for run, each in ((start, task.then), (previous, task.step))
    )
    return Digest(day, opening, step, task.given, task.priced)
