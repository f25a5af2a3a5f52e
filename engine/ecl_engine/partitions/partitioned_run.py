"""Runs a book in partitions: date by date, with as many passes over each as its totals need."""

from __future__ import annotations

import datetime as dt
import tempfile
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import polars as pl

from ecl_engine.accounts.movement import movement
from ecl_engine.accounts.opening import Changes
from ecl_engine.accounts.periods import Movement, with_next
from ecl_engine.comparison.contrast import Contrast
from ecl_engine.controls.steps import DateStep, with_step
from ecl_engine.diagnostics import fault
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.large_tapes import PieceReader
from ecl_engine.inputs.tape import POSITION, Tape
from ecl_engine.partitions import reordering, splitting
from ecl_engine.partitions.earlier_dates import EarlierDate
from ecl_engine.partitions.result_files import written
from ecl_engine.partitions.scratch import Scratch
from ecl_engine.partitions.splitting import OWNER, SplitTape
from ecl_engine.partitions.store import Store, merge_total
from ecl_engine.partitions.task import DateTask, TaskOutput, run_partition
from ecl_engine.partitions.worker_pool import WorkerPool, in_this_process, worker_pool
from ecl_engine.results.digest import ReportData, SummaryData
from ecl_engine.results.merging import merged
from ecl_engine.results.result import Result, Sources
from ecl_engine.rules.evaluation.totals import Merge
from ecl_engine.runs import adjustment_columns
from ecl_engine.runs.memory import MEMORY, Previous
from ecl_engine.runs.plan import Plan
from ecl_engine.runs.refusals import Refused
from ecl_engine.runs.renumbering import new_ids_between
from ecl_engine.runs.tape_events import Preparation


@dataclass(frozen=True)
class Workspace:
    """A tape that has been split on disk, and the workers that will run it."""

    reader: PieceReader
    split: SplitTape
    scratch: Scratch
    workers: WorkerPool


@contextmanager
def partitioned(
    reader: PieceReader, parts: int | None, cluster: str | None, within: Path | None, prepare: Preparation
) -> Iterator[tuple[Tape, Workspace]]:
    """If anything goes wrong, the scratch folder goes at once."""
    with ExitStack() as on_failure:
        try:
            scratch = Scratch(within)
            on_failure.callback(scratch.delete)
            with worker_pool(cluster, scratch.path) as workers:
                tape, split = splitting.split(reader, Store(scratch.path), parts, workers, prepare)
                yield tape, Workspace(reader, split, scratch, workers)
        except OSError as error:
            hint = "give `--scratch` a folder with room for ten times the tape"
            message = f"the partitions cannot be written: {error.strerror or error}"
            raise fault("cannot-write", message, str(within or tempfile.gettempdir()), hint) from None
        on_failure.pop_all()
    for name in ("rows", "keys"):
        (split.store / name).delete()


@dataclass
class _Carried:
    """What one plan takes from each date to the next. `memory` is kept for the run folder."""

    plan: Plan
    sources: Sources
    store: Store
    previous: EarlierDate | None
    opening: EarlierDate | None
    memory: pl.LazyFrame
    movements: list[Movement]
    steps: list[DateStep] = field(default_factory=list)

    @classmethod
    def starting(cls, plan: Plan, sources: Sources, store: Store, parts: int) -> _Carried:
        previous, opening = (
            EarlierDate.filed(run, store / name, parts) if isinstance(run, Previous) else None
            for name, run in (("previous", plan.previous), ("opening", plan.opening))
        )
        memory, movements = (
            (plan.previous.tables[MEMORY], plan.previous.movements) if plan.previous else (pl.LazyFrame(), ())
        )
        return cls(plan, sources, store, previous, opening, memory, list(movements))

    def task(self, date: dt.date, dates: Sequence[dt.date]) -> DateTask:
        rulebook, is_last = self.plan.rulebook, date == dates[-1]
        if self.previous and self.previous.outline.as_of == self.plan.opening:
            self.opening = self.previous
        task = DateTask(rulebook.at(date, is_last), rulebook.settings.judgements, self.store / date, self.previous)
        task = replace(task, is_measured=self.plan.measures(date, dates))
        if self.previous and self.plan.has_step_to(date, is_last):
            task = replace(task, step=Changes.since(self.previous.outline, task.policy, rulebook, date))
        if is_last:
            task = replace(task, priced=self.sources.review.priced)
        if is_last and (start := self.opening or self.previous):
            return replace(task, opening=start, then=Changes.since(start.outline, task.policy, rulebook, date))
        return task


@dataclass(frozen=True)
class _MergedDigest:
    """It keeps the scratch folder alive, since `tables` are read from there."""

    for_summary: SummaryData
    for_reports: ReportData
    tables: Mapping[str, pl.LazyFrame]
    scratch: Scratch

    def stored(self) -> Mapping[str, pl.LazyFrame]:
        return self.tables


class PartitionedRun:
    def __init__(self, workspace: Workspace, plans: Sequence[Plan], sources: Sequence[Sources], tape: Tape) -> None:
        self._workspace, self._split, self._workers, self._tape = workspace, workspace.split, workspace.workers, tape
        self._bad = pl.concat([pl.Series(dtype=pl.UInt32), *(each.positions.cast(pl.UInt32) for each in tape.bad)])
        store = self._split.store / uuid.uuid4().hex[:8]
        self._carried = [
            _Carried.starting(plan, sources[n], store / n, self._split.parts) for n, plan in enumerate(plans)
        ]
        self._tasks: list[DateTask] = []
        self._output = TaskOutput()

    def run_date(self, date: dt.date) -> None:
        self._tasks = [each.task(date, self._tape.dates) for each in self._carried]
        partitions = self._prepare(date)
        self._output = self._run_passes(date, partitions)
        if self._output.causes:
            raise Refused(self._tape, self._output.causes)
        for position in range(len(self._tasks)):
            self._carry_forward(position, date)

    def _prepare(self, date: dt.date) -> list[int]:
        """Sends the earlier dates' loans to the partitions that have them today. Gives those that have any loan."""
        keys, partitions = self._split.keys(date), []
        if files := keys.files("*/*.parquet"):
            loans = pl.scan_parquet(files, glob=False).filter(~pl.col(POSITION).is_in(self._bad.implode()))
            partitions = sorted(loans.select(OWNER).unique().collect(engine="streaming")[OWNER])
        if not partitions:
            raise fault("no-loans", f"no loan as of {date} can be used", self._tape.sheet.place())
        for task in self._tasks:
            adjustment_columns.check(task.policy.judgements, loans)
            for earlier in task.earlier_dates():
                new_ids = new_ids_between(self._tape, earlier.outline.as_of, date)
                homes = loans.filter(pl.col("loan_id").is_in([*new_ids.values()])).select("loan_id", OWNER).collect()
                send = partial(earlier.send, keys, self._bad, partitions, task.sent(earlier), new_ids, homes)
                self._workers(f"Bringing {earlier.outline.as_of} forward", send, range(self._split.parts))
        return partitions

    def _run_passes(self, date: dt.date, partitions: list[int]) -> TaskOutput:
        """A partition that needs a total of the book hands in its part, and runs again once that is added up."""
        run = partial(run_partition, self._split, large_tapes.headings(self._tape), self._bad, date, self._tasks)
        finished, waiting, passes = [], partitions, 0
        while waiting:
            passes += 1
            outputs = self._workers(f"Running {date}, pass {passes}", run, waiting)
            finished += [output for output in outputs if not output.waiting]
            waiting = [partition for partition, output in zip(waiting, outputs, strict=True) if output.waiting]
            asked = dict(total for output in outputs for total in output.waiting)
            complete = [(total, merge) for total, merge in asked.items() if len(total.files()) == len(partitions)]
            assert complete or not waiting, "no total has heard from every partition"
            self._workers("Adding up", _add_up, complete)
        return merged(finished)

    def _carry_forward(self, position: int, date: dt.date) -> None:
        """Also deletes what no later date will read, since a history would otherwise fill the disk."""
        carried, task, dates = self._carried[position], self._tasks[position], self._tape.dates
        previous, output = carried.previous, self._output
        so_far = (*(previous.outline.dates if previous else ()), date)
        carried.steps = with_step(
            carried.steps, carried.plan.previous, so_far, output.profiles[position], output.changes[position]
        )
        flows = output.flows[position]
        moved = movement(flows, previous.outline, task.policy) if previous and flows else None
        carried.movements = with_next(carried.movements, moved)
        if previous:
            (task.store / "sent").delete()
            if previous is not carried.opening:
                previous.store.delete()
        if date == dates[-1]:
            return
        if date == dates[-2]:
            carried.memory = reordering.in_order(task.store, MEMORY, self._workers)
        carried.previous = self._output.outlines[position][0]
        (task.store / MEMORY).delete()

    def results(self) -> tuple[list[Result], Callable[[], Contrast]]:
        tape, output, found = self._tape, self._output, []
        aside = splitting.set_aside(self._workspace.reader, tape) if tape.bad else None
        for n, (carried, task) in enumerate(zip(self._carried, self._tasks, strict=True)):
            tables = reordering.assembled(task.store, task.policy, self._workers)
            digest = _MergedDigest(output.for_summary[n], output.for_reports[n], tables, self._workspace.scratch)
            previous = replace(task.previous.outline, tables={MEMORY: carried.memory}) if task.previous else None
            previous = previous and previous.renumbered(tape.renumbered.get(tape.dates[-1], {}))
            start = task.opening.outline if task.opening else None
            found.append(
                Result(
                    tape.dates[-1],
                    task.policy,
                    tape,
                    previous,
                    start,
                    task.given,
                    carried.sources,
                    carried.steps,
                    aside,
                    digest,
                    digest.stored,
                    carried.movements,
                    {} if self._workers is in_this_process else written(task.store, tables, self._workers),
                )
            )
        return found, partial(merged, output.contrasts)


def _add_up(total: tuple[Store, Merge]) -> None:
    merge_total(*total)
