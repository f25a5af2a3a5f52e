"""Makes the next close of the books, or restates an earlier one."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from ecl_engine.api.database import extracted
from ecl_engine.api.sign import date_of, person, stated
from ecl_engine.books import dating
from ecl_engine.books.close_inputs import CloseInputs
from ecl_engine.books.closing import as_kept, run_closes
from ecl_engine.books.folder import BOOKS_FILE, Books
from ecl_engine.books.past import opening_date
from ecl_engine.books.standing import Standing, changed
from ecl_engine.books.status import state_of
from ecl_engine.diagnostics import Diagnostic, EclError, Place, fault
from ecl_engine.pipeline.options import Location, as_date
from ecl_engine.tables.formats.database import Extract
from ecl_engine.tables.formats.opening import as_polars, counted_files, reading

if TYPE_CHECKING:
    import pandas as pd

_IN_THE_BOOKS = (
    "in the books, a setting goes under `set` in books.yaml. How to read a tape goes in a mapping file, which "
    "books.yaml names under `mapping`"
)
_RUN_OPTIONS = r"--(set|map|mapping|unit|sheet|dates|decimal|encoding)\b"


def close(
    tape: Location | pd.DataFrame | pl.DataFrame,
    as_of: str | dt.date | None = None,
    *,
    books: Location = ".",
    ledger_total: object = None,
    by: str | None = None,
    skip_bad_rows: bool = False,
    query: Location | None = None,
    events: Location | None = None,
    trial_balance: Location | None = None,
) -> dict[str, Any]:
    """Runs the next close as a draft, or replaces a draft. Gives its summary, with its `state` and `folder`.

    Drafts of later dates are run again too, and are listed under `later`.
    """
    with Books.locked(Path(books)) as opened, _advice_for_books(), _source(tape, query, as_of, opened) as source:
        log, who = opened.log, person(by)
        today = Standing.today(opened, needs_opening=not log.closes)
        inputs = CloseInputs(dt.date.max, "", today, _amount(ledger_total), skip_bad_rows)
        inputs = inputs.with_tape(_as_file(source, opened))
        given = as_date(as_of, "--as-of")
        on_tape = [] if given else dating.dates_of(inputs.tape, list(inputs.jobs().values()), inputs.options())
        named = (
            None
            if given or on_tape
            else dating.named_date(inputs.tape, log, None if log.closes else opening_date(inputs))
        )
        date = dating.reporting_date(inputs.source, given, on_tape, named, log)
        _check_may_close(opened, date)
        if log.closes and date <= min(log.closes) and today.opening and not Path(today.opening).exists():
            first = CloseInputs.kept_by(opened.run_of(log.closes[min(log.closes)]), with_tape=False)
            inputs = replace(inputs, standing=today.taking(first.standing, ["opening"]))
        if date in log.closes and date < max(log.closes):
            with suppress(EclError):  # Figures that came in for a later draft must not reach this one.
                kept = as_kept(opened, log.closes[date], today, today.digests(), with_tape=False)
                inputs = replace(inputs, standing=kept.standing)
        if date in log.closes:
            with suppress(EclError):  # What was given for the draft stands, unless it is given afresh.
                draft = CloseInputs.kept_by(opened.run_of(log.closes[date]), False)
                inputs = replace(inputs, ledger_total=inputs.ledger_total or draft.ledger_total, files=draft.files)
        inputs = inputs.with_files(events=events, trial_balance=trial_balance)
        run_closes(
            opened, replace(inputs, as_of=date, named_date=dating.other_date_in_name(inputs.tape, date)), today, who
        )
        first_close, *later = (state_of(opened, each) for each in log.closes.values() if each.as_of >= date)
        return first_close | {"later": later}


def restate(
    date: str | dt.date,
    tape: Location | pd.DataFrame | pl.DataFrame | None = None,
    *,
    reason: str,
    books: Location = ".",
    ledger_total: object = None,
    by: str | None = None,
    skip_bad_rows: bool = False,
    todays_inputs: bool = False,
    query: Location | None = None,
    events: Location | None = None,
    trial_balance: Location | None = None,
) -> dict[str, Any]:
    """Runs that close and all later ones again, as drafts. What was signed is kept.

    Gives the `closes`, each with what moved under `restatement`. `not_taken` names the standing inputs for which the
    close kept its own. With `todays_inputs` it takes all of today's.
    """
    with (
        Books.locked(Path(books)) as opened,
        _advice_for_books(),
        _source(tape, query, date_of(date), opened) as source,
    ):
        old, why, who = opened.close_on(date_of(date)), stated(reason, "--reason"), person(by)
        today = Standing.today(opened, needs_opening=False)
        digests = today.digests()
        inputs = as_kept(opened, old, today, digests, with_tape=tape is None)
        if todays_inputs:
            inputs = replace(inputs, standing=today.taking(inputs.standing, ["opening", "opening_date"]))
        if tape is not None:
            inputs = inputs.with_tape(_as_file(source, opened))
            inputs = replace(inputs, named_date=dating.other_date_in_name(inputs.tape, old.as_of), skip_bad_rows=False)
        inputs = replace(
            inputs,
            ledger_total=_amount(ledger_total) or inputs.ledger_total,
            skip_bad_rows=skip_bad_rows or inputs.skip_bad_rows,
        )
        inputs = inputs.with_files(events=events, trial_balance=trial_balance)
        not_taken = [
            key.removeprefix("set ")
            for key in changed(inputs.standing.digests(), digests)
            if not key.startswith("opening")
        ]
        run_closes(opened, inputs, today, who, why)
        closes = [state_of(opened, each) for each in opened.log.closes.values() if each.as_of >= old.as_of]
        return {"closes": closes, "not_taken": not_taken}


def _check_may_close(books: Books, date: dt.date) -> None:
    if signed := [each.as_of for each in books.log.closes.values() if each.signed and each.as_of >= date]:
        message = (
            f"the close of {date} is signed" if date in signed else f"{date} is before the signed close of {signed[0]}"
        )
        hint = f"check the date of the tape. To change what was signed, use `ecl restate {signed[0]} --reason ...`"
        raise fault("signed", message, str(books.root), hint)
    if strangers := books.strangers():
        hint = "restore the log from a backup. If this is a run of your own, move it out of this folder"
        raise fault("damaged-log", "the log knows nothing of this close", str(strangers[0]), hint)


def _amount(given: object) -> str | None:
    return None if given is None else str(given)


def _source(tape: Any, query: Location | None, as_of: object, books: Books) -> AbstractContextManager[Any]:
    """An extract is made among the books, so that the loans are never left in the system's temporary folder."""
    if query is not None:
        books.workplace().mkdir(exist_ok=True)
    return extracted(tape, query, as_of, books.workplace())


def _as_file(tape: Any, books: Books) -> str | Extract:
    """A frame is kept as Parquet."""
    if isinstance(tape, Extract):
        return tape
    if isinstance(tape, str | PathLike):
        with reading(Path(tape)):
            for file in counted_files(Path(tape)):
                file.open("rb").close()
        return str(tape)
    path = books.workplace("tape.parquet")
    path.parent.mkdir(exist_ok=True)
    as_polars(tape).write_parquet(path)
    return str(path)


@contextmanager
def _advice_for_books() -> Iterator[None]:
    """The advice on a tape is written for `ecl run`, whose options `ecl close` does not have."""
    try:
        yield
    except EclError as error:
        if not any(re.search(_RUN_OPTIONS, f"{each.help} {each.place}") for each in error.diagnostics):
            raise
        raise EclError(
            [*error.diagnostics, Diagnostic("books", _IN_THE_BOOKS, Place(BOOKS_FILE), severity="note")]
        ) from None
