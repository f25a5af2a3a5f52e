"""A close as it would have been under other rules. Nothing in the books changes."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ecl_engine.books import past
from ecl_engine.books.close_inputs import CloseInputs
from ecl_engine.books.folder import Books
from ecl_engine.books.log import Logged
from ecl_engine.comparison.side_by_side import SideBySide
from ecl_engine.diagnostics import fault
from ecl_engine.formatting import rupees
from ecl_engine.pipeline.run import run_jobs
from ecl_engine.runs.run_folder import MANIFEST


def against_close(books: Books, close: Logged, policy: str) -> SideBySide:
    """`policy` gets a memory of its own, from the opening and each earlier close's kept tape."""
    run = books.run_of(close)
    kept = CloseInputs.kept_by(run)
    inputs = replace(kept, standing=replace(kept.standing, beside={policy: policy}))
    jobs, opening = inputs.jobs(), kept.standing.opening
    if len(jobs) == 1:
        raise fault("bad-option", "this is the policy that the close was made under", policy)
    earlier = [books.run_of(each) for date, each in books.log.closes.items() if date < close.as_of]
    runs = past.replayed(books, inputs, earlier)
    if not earlier and opening and not (Path(opening) / MANIFEST).is_file():
        runs = {label: each.as_previous() for label, each in past.run_opening(books, inputs, jobs).items()}
    has_no_past = bool(earlier) and not runs
    for booked in (earlier[-1:] or past.opening_runs(run.path))[:1]:
        runs[next(iter(jobs))] = booked.as_previous()
    asked = [replace(job, previous=runs.get(label)) for label, job in jobs.items()]
    results, contrasted = run_jobs(inputs.source, asked, close.as_of, inputs.options() | {"trial_balance": None})
    if has_no_past:  # Only now, since a fault of this close's own tape says more.
        message = "the earlier closes cannot be run under these rules, so their defaults would be forgotten"
        raise fault("no-history", message, policy, "their tapes may lack a column that these rules need")
    if (again := results[0].figures["provision"]) != close.provision:
        message = f"run again, this close comes to {rupees(again)}, and not the {rupees(close.provision)} that it has"
        raise fault("changed", message, str(close.as_of), "a correction may have been issued to its norms since")
    return SideBySide(dict(zip(jobs, results, strict=True)), contrasted)
