"""The whole of a run."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from ecl_engine.comparison.contrast import Contrast
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.events import NO_EVENTS, read_events
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.tape import Tape, TapeRefused, read_tape
from ecl_engine.pipeline.in_memory import InMemoryRun
from ecl_engine.pipeline.options import JobOptions, Options, as_date, check_names, settings_in
from ecl_engine.pipeline.planning import Job, plans_of
from ecl_engine.pipeline.reuse import last_run
from ecl_engine.pipeline.sources import sources_of
from ecl_engine.results.result import Result, Sources
from ecl_engine.runs.plan import Plan, columns_wanted
from ecl_engine.runs.refusals import Refused, in_one_round
from ecl_engine.runs.tape_events import Events, Preparation
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.options import TableOptions

_MOST_PARTITIONS = 2000


class Runner(Protocol):
    """Evaluates the plans, in memory or in partitions. Each date starts from the memory of the one before."""

    def run_date(self, date: dt.date) -> None: ...
    def results(self) -> tuple[list[Result], Callable[[], Contrast]]: ...


def run_jobs(
    source: Any, jobs: Sequence[Job], as_of: object, options: Options
) -> tuple[list[Result], Callable[[], Contrast]]:
    """A result for each job, and a way to compare them. Nothing is written until a result is saved."""
    check_names(options, JobOptions)
    reading = TableOptions.of(options, settings_in(options), source)
    plans = plans_of(jobs, options, reading)
    skip_bad_rows = options.get("skip_bad_rows", False)

    opened = _open_tape(source, plans, as_date(as_of, "--as-of"), reading, options)
    with _all_faults_at_once(plans), opened as (tape, new_runner):
        _note_idle_settings(tape, plans, options)
        tape.findings.extend(Finding(doubt, "cells_in_doubt") for doubt in plans[0].doubts)
        if not skip_bad_rows:
            tape.sheet.release()
        sources = sources_of(source, tape, plans, reading, options)
        # The sound rows are run even if some are bad, so that the policy's own refusals come in the same report.
        while True:
            try:
                for plan in plans:
                    plan.check_dates(tape.dates)
                runner = new_runner(plans, sources, tape)
                for date in tape.dates:
                    runner.run_date(date)
                break
            except EclError as error:
                tape = _without_refused_rows(tape, error, skip_bad_rows)
        if faults := tape.mismatches if skip_bad_rows else tape.faults():
            raise TapeRefused(tape, faults)
        found = runner.results()
    tape.sheet.release()
    return found


@contextmanager
def _all_faults_at_once(plans: Sequence[Plan]) -> Iterator[None]:
    try:
        yield
    except TapeRefused as error:
        policies = [plan.rulebook.at(max(error.tape.dates, default=None)) for plan in plans]
        found = in_one_round(error, policies)
        if sum(len(each.positions) for each in found.tape.bad) > 1 and not (
            found.lacking or found.tape.questions or found.tape.mismatches
        ):
            *rest, last = found.diagnostics
            way_on = "or give `--skip-bad-rows` to set such rows aside, with no provision"
            found.diagnostics = [
                *rest,
                replace(last, help=", ".join(filter(None, [last.help or "correct it", way_on]))),
            ]
        raise found from None


@contextmanager
def _open_tape(
    source: Any, plans: Sequence[Plan], as_of: dt.date | None, reading: TableOptions, options: Options
) -> Iterator[tuple[Tape, Callable[[Sequence[Plan], Sequence[Sources], Tape], Runner]]]:
    """The tape, and the runner that suits its size."""
    known, needed = columns_wanted(plans)
    prepare = _preparation(plans[0], known, reading, options)
    parts, cluster, scratch = options.get("partitions"), options.get("cluster"), options.get("scratch")
    if parts is not None and not 1 <= parts <= _MOST_PARTITIONS:
        raise fault("bad-option", f"`{parts}` is not from 1 to {_MOST_PARTITIONS}", "--partitions")
    if parts is None and cluster is None and not large_tapes.is_large(source):
        last = None if options.get("skip_bad_rows") else last_run.get()
        read, runner = (last.read_tape, last.runner) if last else (read_tape, InMemoryRun.of)
        yield prepare.in_memory(read(source, known, needed, as_of, reading)), runner
        return
    from ecl_engine.partitions.partitioned_run import PartitionedRun, partitioned

    reader = large_tapes.PieceReader(source, known, needed, as_of, reading)
    with partitioned(reader, parts, cluster, Path(scratch) if scratch else None, prepare) as (tape, workspace):
        yield tape, partial(PartitionedRun, workspace)


def _preparation(plan: Plan, known: Columns, reading: TableOptions, options: Options) -> Preparation:
    """A lender may give the books one file that gains a date at each close."""
    path, is_cumulative = options.get("events"), reading.source("written_off").cumulative
    table, findings = read_events(Path(path), reading) if path else (NO_EVENTS, [])
    events = Events(table, is_cumulative, plan.previous, known, findings) if path or is_cumulative else None
    closed = plan.previous.as_of if plan.in_books and plan.previous else None
    return Preparation(closed, plan.previous.new_ids if plan.previous else {}, events)


def _note_idle_settings(tape: Tape, plans: Sequence[Plan], options: Options) -> None:
    parameters = {name for plan in plans for name in plan.rulebook.settable(columns_too=False)}
    for name in settings_in(options):
        if name not in tape.constants and name not in parameters:
            message = f"`--set {name}` has no effect: the policy does not read that column."
            tape.findings.append(Finding(message, "setting_not_used"))


def _without_refused_rows(tape: Tape, error: EclError, skip_bad_rows: bool) -> Tape:
    """The tape for another attempt. If no rows may be set aside, the run is refused with all that is wrong."""
    if isinstance(error, Refused):
        if skip_bad_rows and error.rows:
            return replace(tape, bad=[*tape.bad, *error.rows])
        raise error from None
    if tape.bad and not skip_bad_rows:
        raise TapeRefused(tape, tape.faults()) from None
    raise EclError([*tape.faults(), *error.diagnostics]) from None
