"""The whole of a run: read the tape, then evaluate each of its dates on the memory of the one before."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from ecl_engine import progress
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.policy.compilation import Policy, TapeColumn
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.runs import judgements, refusals, sense
from ecl_engine.runs.close import Close
from ecl_engine.runs.comparison import Contrast, contrast
from ecl_engine.runs.day import Day, Wanted
from ecl_engine.runs.digest import Digest
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.movement import Opening
from ecl_engine.runs.notes import Notice
from ecl_engine.runs.set_aside import SetAside
from ecl_engine.runs.workings import tables_of
from ecl_engine.tape.columns import Columns
from ecl_engine.tape.table import Tape

# A policy, the run before, and where the movement starts if not there.
Plan = tuple[Rulebook, Previous | None, Previous | dt.date | None]


def wanted_of_tape(
    rulebooks: Sequence[Rulebook], also: Sequence[str] = (), earlier: Sequence[Previous] = ()
) -> tuple[Columns, Callable[[list[dt.date]], Columns]]:
    """One reading of the tape serves all the policies: the columns that they know, and those needed on some dates."""
    every = [policy for rulebook in rulebooks for policy in (*rulebook.policies(), rulebook.at(None))]
    # To tell the effect of a change of policy, the old one is run too, as far as the tape allows.
    bases = {policy.basis for policy in every} if earlier else set()
    old = {
        name: replace(column, required=False)
        for run in earlier
        if run.basis not in bases
        for name, column in run.load_policy().columns_read().items()
    }

    def needed(dates: list[dt.date]) -> dict[str, TapeColumn]:
        used = {book.at(date, date == dates[-1]): None for book in rulebooks for date in dates}
        superseded = {name: replace(column, required=False) for name, column in columns_of(every, also).items()}
        return old | (superseded if earlier else {}) | columns_of(used, also)

    return {**old, **{name: each for policy in every for name, each in policy.inputs.items()}}, needed


def columns_of(policies: Iterable[Policy], also: Sequence[str]) -> dict[str, TapeColumn]:
    found: dict[str, TapeColumn] = {}
    for policy in policies:
        for name, column in policy.columns_read(*(name for name in also if name in policy.graph.nodes)).items():
            if found.setdefault(name, column).type != column.type:
                message = (
                    f"the column `{name}` is {found[name].type} in one policy, and {column.type} in `{policy.name}`"
                )
                raise fault("wrong-type", message, help="declare it alike in both, or rename one")
            found[name] = column if column.required else found[name]
    return found


def days(
    policy_at: Callable[[dt.date, bool], Policy], tape: Tape, previous: Previous | None, also: Wanted | None = None
) -> Iterator[Day]:
    """Each day is handed out before it is checked, so that a caller can see what a refused one reached."""
    for as_of, rows in tape.by_date():
        day = Day.evaluate(policy_at(as_of, as_of == tape.dates[-1]), as_of, rows, tape, previous, also)
        judgements.check(day.policy.judgements, rows.lazy())
        yield day
        refusals.check(day)
        if as_of != tape.dates[-1]:
            previous = day.handed_on()


@dataclass(frozen=True)
class Closed:
    """A close for each plan, and a way to set them side by side."""

    closes: list[Close]
    contrasted: Callable[[], Contrast]


def close_all(plans: Sequence[Plan], tape: Tape, skip_bad_rows: bool, attempt: Callable[[Tape], Closed]) -> Closed:
    """The sound rows are run even if some are bad, so that the policy's own refusals come in the same report."""
    while True:
        try:
            for plan in plans:
                _check_dates(plan, tape.dates)
            closed = attempt(tape)
        except refusals.Refused as refused:
            if not (skip_bad_rows and refused.rows):
                raise EclError(refused.diagnostics) from None
            tape = replace(tape, bad=[*tape.bad, *refused.rows])
        except EclError as error:
            raise EclError(
                [*tape.faults(), *error.diagnostics] if not tape.bad or skip_bad_rows else tape.faults()
            ) from None
        else:
            if tape.mismatches or (tape.bad and not skip_bad_rows):
                raise EclError(tape.mismatches if skip_bad_rows else tape.faults())
            return closed


def in_memory(plans: Sequence[Plan], tape: Tape) -> Closed:
    closes, last_days, aside = [], [], SetAside.of(tape) if tape.bad else None
    for rulebook, previous, opening in plans:
        doubts: list[Notice] = []
        for day in progress.over(days(rulebook.at, tape, previous), f"Running {rulebook.id}", len(tape.dates)):
            if day.previous and not day.demand.failures:
                doubts += sense.doubts(sense.change(day, day.previous), day.dates)
                opening = day.previous if day.previous.as_of == opening else opening
        start, given = opening if isinstance(opening, Previous) else day.previous, rulebook.settings.judgements
        digest, tables = (
            Digest(day, Opening.of(start, day.policy) if start else None, given),
            cache(partial(tables_of, day)),
        )
        closes.append(Close(day.as_of, day.policy, tape, day.previous, start, given, doubts, aside, digest, tables))
        last_days.append(day)
    return Closed(closes, partial(contrast, last_days))


def _check_dates(plan: Plan, dates: Sequence[dt.date]) -> None:
    rulebook, previous, opening = plan
    if previous:
        _check_earlier(previous, rulebook, dates[0], "--previous")
    if isinstance(opening, Previous):
        _check_earlier(opening, rulebook, dates[-1], "--opening")
    elif opening and opening not in (previous and previous.as_of, *dates[:-1]):
        hint = "give an earlier date of the history, or the folder of that date's run"
        raise fault("wrong-date", f"{opening} is not an earlier reporting date of this run", "--opening", hint)


def _check_earlier(run: Previous, rulebook: Rulebook, than: dt.date, option: str) -> None:
    if run.policy.partition("@")[0] != rulebook.id:
        message = f"that run is of `{run.policy}`, and this one is of `{rulebook.id}`"
        raise fault("other-policy", message, option, "run the earlier dates under this policy")
    if run.as_of >= than:
        message = f"that run is as of {run.as_of}, which is not earlier than {than}, on the tape"
        raise fault("not-earlier", message, option, "give the run of an earlier reporting date")
