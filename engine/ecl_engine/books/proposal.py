"""A close as it would have been under other rules. Nothing in the books changes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ecl_engine.books import past
from ecl_engine.books.acceptance import with_acceptances
from ecl_engine.books.booked_figures import booked_figures
from ecl_engine.books.close_inputs import OF_ONE_CLOSE, CloseInputs, suited_to
from ecl_engine.books.folder import Books
from ecl_engine.books.log import Logged
from ecl_engine.books.standing import Standing
from ecl_engine.comparison.side_by_side import SideBySide
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.formatting import rupees
from ecl_engine.pipeline.planning import Job, with_parameters
from ecl_engine.pipeline.run import run_jobs
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.run_folder import RunFolder


def against_close(books: Books, close: Logged, policy: str, figures: Path) -> SideBySide:
    """If the tape has no PDs for `policy`, those that were booked are written to `figures`, with the LGDs."""
    kept = CloseInputs.kept_by(books.run_of(close)).read_again_in(books)
    rulebooks = [Rulebook.open(policy), Rulebook.approved(kept.standing.policy)]
    standing = replace(suited_to(kept.standing, *rulebooks), beside={policy: policy})
    try:
        return _beside(books, close, policy, replace(kept, standing=standing))
    except EclError as error:
        proposed = with_parameters(rulebooks, standing.parameters)[0].at(None)
        lacks_pds = any("`pd_12m`" in each.message for each in error.diagnostics)
        if not (text := lacks_pds and booked_figures(books.run_of(close), proposed)):
            raise
    figures.parent.mkdir(exist_ok=True)
    figures.write_text(text, encoding="utf-8")
    standing = replace(standing, parameters=[*standing.parameters, str(figures)])
    return _beside(books, close, policy, replace(kept, standing=standing))


def _beside(books: Books, close: Logged, policy: str, inputs: CloseInputs) -> SideBySide:
    """`policy` gets a memory of its own, from the opening and each earlier close's kept tape."""
    earlier = _before(books, close)
    if len(jobs := inputs.jobs()) == 1:
        raise fault("bad-option", "this is the policy that the close was made under", policy)
    (label, own), (_, other) = jobs.items()
    again = past.replayed(books, inputs, earlier, jobs).get(policy)
    given = books.run_of(close).manifest["settings"]["set"]
    balances = {name: given[name] for name in OF_ONE_CLOSE if name in given}
    own = replace(own, values=balances, previous=_booked_before(books, close))
    own = past.with_new_memory(books, inputs, earlier, own)
    found = _side_by_side(inputs, {label: own, policy: replace(other, previous=again)})
    if earlier and not again:  # Only now, since a fault of this close's own tape says more.
        message = "the earlier closes cannot be run under these rules, so their defaults would be forgotten"
        raise fault("no-history", message, policy, "their tapes may lack a column that these rules need")
    if (provision := found.runs[label].figures["provision"]) != close.provision:
        message = f"run again, this close comes to {rupees(provision)}, and not the {rupees(close.provision)} it has"
        raise fault("changed", message, str(close.as_of), "a correction may have been issued to its norms since")
    for result in found.runs.values():
        result.summary["controls"] = with_acceptances(result.summary["controls"], close.as_of, books.log.acceptances)
    return found


def under_versions(books: Books, close: Logged, versions: Mapping[str, str]) -> SideBySide:
    """As if each version of the lender's own policy had come into force for this close, with today's settings."""
    kept = CloseInputs.kept_by(books.run_of(close)).read_again_in(books)
    today = Standing.today(books, needs_opening=False)
    standing = replace(kept.standing, settings=today.settings, parameters=today.parameters)
    inputs = replace(kept, standing=suited_to(standing, *map(Rulebook.open, versions.values())))
    earlier, previous = _before(books, close), _booked_before(books, close)
    jobs = {label: Job(path, {}, previous, in_books=True) for label, path in versions.items()}
    return _side_by_side(inputs, {key: past.with_new_memory(books, inputs, earlier, job) for key, job in jobs.items()})


def _before(books: Books, close: Logged) -> list[RunFolder]:
    return [books.run_of(each) for date, each in books.log.closes.items() if date < close.as_of]


def _booked_before(books: Books, close: Logged) -> Previous | None:
    runs = _before(books, close)[-1:] or past.opening_runs(books.home(close.as_of))
    return runs[0].as_previous() if runs else None


def _side_by_side(inputs: CloseInputs, jobs: Mapping[str, Job]) -> SideBySide:
    options = inputs.options() | {"trial_balance": None}
    results, contrasted = run_jobs(inputs.source, list(jobs.values()), inputs.as_of, options)
    return SideBySide(dict(zip(jobs, results, strict=True)), contrasted)
