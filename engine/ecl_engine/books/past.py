"""What each policy of a close starts from: the previous close, the opening, or a replay of the kept tapes."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.accounts.periods import year_to_date
from ecl_engine.books.close_inputs import CloseInputs, suited_to
from ecl_engine.books.dating import dates_of
from ecl_engine.books.folder import INPUTS, Books
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.pipeline.planning import Job
from ecl_engine.pipeline.run import run_jobs
from ecl_engine.pipeline.writing import write_run
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.reports.controls import with_result
from ecl_engine.results.result import Result
from ecl_engine.runs.chain import chain_of
from ecl_engine.runs.memory import LOAN, MEMORY, Previous
from ecl_engine.runs.run_folder import MANIFEST, RunFolder
from ecl_engine.tables.cells.dates import date_in_name
from ecl_engine.tables.options import TableOptions

OPENING = "opening"
Runs = dict[str, Previous]


@dataclass(frozen=True)
class Position:
    """The books just before a close. `booked` is the lender's own run, and `beside` goes by label.

    `reserve` is the Impairment Reserve that was booked, and `settings` those that stood at the time.
    """

    booked: Previous | None = None
    beside: Runs = field(default_factory=dict)
    provision: float | None = None
    reserve: float | None = None
    year_to_date: Mapping[str, Any] | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    open_controls: Sequence[Mapping[str, Any]] = ()
    year_ends: str | None = None

    @classmethod
    def after(cls, close: RunFolder, home: Path) -> Position:
        """`home` is where the close is, or will be once it has been moved into place."""
        summary = close.summary()

        def run(name: str) -> Previous:
            return replace(RunFolder.open(close.path / name).as_previous(), folder=(home / name).resolve())

        return cls(
            run(""),
            {each["policy"]: run(each["folder"]) for each in summary["beside"]},
            summary["provision"],
            summary["totals"].get("impairment_reserve"),
            summary["year_to_date"],
            CloseInputs.kept_by(close, checked=False).standing.settings,
            year_ends=summary.get("year_ends"),
        )

    def previous_for(self, label: str, job: Job, is_main: bool) -> Previous | None:
        """A policy's own run, if it has one. The lender's new policy may also take over the memory of its old one."""
        rulebook = job.rulebook({}, Judgements())
        runs = [each for each in (self.booked, *self.beside.values()) if each]
        if not is_main and label in self.beside:
            return self.beside[label]
        if own := next((each for each in runs if each.policy.partition("@")[0] == rulebook.id), None):
            return own
        is_alike = self.booked and self.booked.load_policy().is_prudential == rulebook.at(None).is_prudential
        return self.booked if is_main and is_alike else None


def opening_date(inputs: CloseInputs, before: dt.date = dt.date.max) -> dt.date | None:
    """Of a history, the last date that is `before` the first close."""
    standing = inputs.standing
    if standing.opening is None:
        return None
    if (Path(standing.opening) / MANIFEST).is_file():
        return dt.date.fromisoformat(RunFolder.open(Path(standing.opening)).manifest["as_of"])
    if standing.opening_date:
        return dt.date.fromisoformat(standing.opening_date)
    dates = _opening_dates(inputs) or list(filter(None, [date_in_name(Path(standing.opening).stem)]))
    if not dates:
        hint = "give it in books.yaml, as in `opening_date: 2026-03-31`"
        raise fault("missing-column", "the date of this opening tape is not known", standing.opening, hint)
    return max((each for each in dates if each < before), default=dates[0])


def _opening_dates(inputs: CloseInputs) -> list[dt.date]:
    own = replace(inputs, tape=inputs.standing.opening or "")
    return dates_of(own.tape, list(inputs.jobs().values()), own.options())


def run_opening(books: Books, inputs: CloseInputs, jobs: Mapping[str, Job]) -> dict[str, Result]:
    """Its movement starts at the last year end, if the history has that date, so that the year to date is whole."""
    date, own = opening_date(inputs, inputs.as_of), replace(inputs, tape=inputs.standing.opening or "")
    year_end = books.year_end_before(date or inputs.as_of)
    start = min((each for each in _opening_dates(inputs) if date and year_end <= each < date), default=None)
    asked = [replace(job, opening=start, dated_only=True) for job in jobs.values()]
    results, _ = run_jobs(
        own.tape, asked, date, own.options(books.workplace()) | {"cash_flows": None, "trial_balance": None}
    )
    return dict(zip(jobs, results, strict=True))


def opening_position(books: Books, inputs: CloseInputs, kept: CloseInputs, draft: Path) -> Position:
    """The opening is run as part of the first close, and saved in its `draft`."""
    date, home = opening_date(inputs, inputs.as_of), books.home(inputs.as_of)
    if date is None or kept.standing.opening is None:
        return Position()
    if date >= inputs.as_of:
        message = f"the opening is as of {date}, which is not before this close of {inputs.as_of}"
        raise fault("not-earlier", message, inputs.standing.opening or "", "the first close is of a later date")
    if (Path(kept.standing.opening) / MANIFEST).is_file():
        run = RunFolder.open(Path(kept.standing.opening))
        summary, place = run.summary(), home / run.path.relative_to(draft.resolve())
        booked = replace(run.as_previous(), folder=place.resolve())
        so_far = _year_of_chain(run, books.year_end_before(date))
        return Position(booked, {}, summary["provision"], summary["totals"].get("impairment_reserve"), so_far)
    results, runs = run_opening(books, inputs, inputs.jobs()), {}
    for position, (label, result) in enumerate(results.items()):
        name = Path(OPENING, f"beside/{position}" if position else "booked")
        write_run(draft / name, home / name, result, books.file.amounts_in)
        runs[label] = replace(RunFolder.open(draft / name).as_previous(), folder=(home / name).resolve())
    summary = next(iter(results.values())).summary
    doubts = [each for each in with_result(summary, "open") if each["kind"] in ("completeness", "continuity")]
    so_far = year_to_date(None, summary.get("movement"), date)
    return Position(runs.pop(next(iter(results))), runs, summary["provision"], None, so_far, {}, doubts)


def _year_of_chain(last: RunFolder, year_end: dt.date) -> dict[str, Any] | None:
    runs = {each.manifest["as_of"]: each for each in (last, *chain_of(last).earlier)}
    movements, date = [], last.manifest["as_of"]
    while date in runs and date > str(year_end) and (moved := runs[date].summary().get("movement")):
        movements.append(moved)
        date = moved["from"]
    so_far = None
    for moved in reversed(movements):
        so_far = year_to_date(so_far, moved, year_end)
    return so_far


def replayed(books: Books, inputs: CloseInputs, earlier: Sequence[RunFolder], jobs: Mapping[str, Job]) -> Runs:
    """`jobs` over the opening and the kept tapes, for a policy with no past in the books. Empty if they cannot run."""
    closes = [CloseInputs.kept_by(each).read_again_in(books) for each in earlier]
    # Today's mapping may give one value for a column that no tape has. The earlier tapes may then need it too.
    reading = TableOptions.of(inputs.options(), {}, inputs.tape)
    filled = replace(inputs.standing, settings={**reading.constants, **inputs.standing.settings})
    for standing in (inputs.standing, *[filled] * bool(reading.constants and closes)):
        with suppress(EclError):
            return _replayed(books, replace(inputs, standing=standing), closes, jobs)
    return {}


def _replayed(books: Books, inputs: CloseInputs, closes: Sequence[CloseInputs], jobs: Mapping[str, Job]) -> Runs:
    runs = Runs()
    for position, kept in enumerate(closes or [inputs]):
        then = kept.standing
        keys = ("mapping", "adjustments", "cash_flows", "opening", "opening_date")
        own = replace(kept, standing=inputs.standing.taking(then, keys))
        if not position and then.opening and not (Path(then.opening) / MANIFEST).is_file():
            runs = {label: each.as_previous() for label, each in run_opening(books, own, jobs).items()}
        if closes:
            asked = [replace(job, previous=runs.get(label)) for label, job in jobs.items()]
            results, _ = run_jobs(own.tape, asked, own.as_of, own.options(books.workplace()))
            runs = {label: each.as_previous() for label, each in zip(jobs, results, strict=True)}
    return runs


def with_new_memory(books: Books, inputs: CloseInputs, earlier: Sequence[RunFolder], job: Job) -> Job:
    """A new rule may need a past that no close has kept, as a cure period does. The kept tapes then give it."""
    if job.previous is None:
        return job
    rulebook, memory = job.rulebook({}, Judgements()), job.previous.tables[MEMORY]
    policy, (path, _) = rulebook.at(inputs.as_of), rulebook.in_force(inputs.as_of)[0]
    lacking = [name for name in policy.graph.remembered(policy.used) if name not in memory.collect_schema()]
    if not lacking:
        return job
    own = replace(inputs, standing=suited_to(inputs.standing, rulebook))
    again = replayed(books, own, earlier, {"": Job(str(path), {}, in_books=True)}).get("")
    if again is None or again.as_of != job.previous.as_of:
        return job
    found = again.tables[MEMORY].select(LOAN, pl.selectors.by_name(lacking, require_all=False))
    memory = memory.join(found.unique(LOAN, keep="first"), LOAN, "left", maintain_order="left")
    return replace(job, previous=replace(job.previous, tables={**job.previous.tables, MEMORY: memory}))


def opening_runs(first_close: Path) -> list[RunFolder]:
    """Those that the first close keeps, the latest first."""
    found = []
    for manifest in (
        *first_close.glob(f"{OPENING}/booked/{MANIFEST}"),
        *first_close.glob(f"{INPUTS}/{OPENING}/*/{MANIFEST}"),
    ):
        with suppress(EclError):
            found.append(RunFolder.open(manifest.parent))
    return sorted(found, key=lambda each: each.manifest["as_of"], reverse=True)
