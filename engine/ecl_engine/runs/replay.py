"""The whole of a run: read the tape, then evaluate each of its dates on the memory of the one before."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ecl_engine.diagnostics import EclError, fault
from ecl_engine.policy.compilation import Policy, TapeColumn
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.runs import refusals, sense
from ecl_engine.runs.close import Close
from ecl_engine.runs.day import Day, Wanted
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.notes import Notice
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.table import Tape, read_tape

Plan = tuple[Rulebook, Previous | None, Previous | dt.date | None]


def tape_for(
    source: Any,
    rulebooks: Sequence[Rulebook],
    as_of: dt.date | None,
    options: TapeOptions,
    also: Sequence[str] = (),
    earlier: Sequence[Previous] = (),
) -> Tape:
    """One reading of the tape serves all the policies."""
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

    return read_tape(
        source,
        {**old, **{name: each for policy in every for name, each in policy.inputs.items()}},
        needed,
        as_of,
        options,
    )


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
        yield day
        refusals.check(day)
        if as_of != tape.dates[-1]:
            previous = day.handed_on()


def close_all(plans: Sequence[Plan], tape: Tape, skip_bad_rows: bool) -> list[Close]:
    """The sound rows are run even if some are bad, so that the policy's own refusals come in the same report."""
    while True:
        try:
            closes = [_close(rulebook, tape, previous, opening) for rulebook, previous, opening in plans]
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
            return closes


def _close(rulebook: Rulebook, tape: Tape, previous: Previous | None, opening: Previous | dt.date | None) -> Close:
    """Without `opening`, the movement runs from the date before the last."""
    if previous:
        _check_earlier(previous, rulebook, tape.dates[0], "--previous")
    if isinstance(opening, Previous):
        _check_earlier(opening, rulebook, tape.dates[-1], "--opening")
    doubts: list[Notice] = []
    for day in days(rulebook.at, tape, previous):
        doubts += sense.doubts(day) if not day.demand.failures else ()
        if day.previous and day.previous.as_of == opening:
            opening = day.previous
    if isinstance(opening, dt.date):
        hint = "give an earlier date of the history, or the folder of that date's run"
        raise fault("wrong-date", f"{opening} is not an earlier reporting date of this run", "--opening", hint)
    return Close(day, opening or day.previous, rulebook.settings.judgements, doubts)


def _check_earlier(run: Previous, rulebook: Rulebook, than: dt.date, option: str) -> None:
    if run.policy.partition("@")[0] != rulebook.id:
        message = f"that run is of `{run.policy}`, and this one is of `{rulebook.id}`"
        raise fault("other-policy", message, option, "run the earlier dates under this policy")
    if run.as_of >= than:
        message = f"that run is as of {run.as_of}, which is not earlier than {than}, on the tape"
        raise fault("not-earlier", message, option, "give the run of an earlier reporting date")
