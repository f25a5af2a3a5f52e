"""Which date a tape is of."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Sequence
from pathlib import Path

from ecl_engine.books.log import Log
from ecl_engine.controls.steps import months_apart
from ecl_engine.diagnostics import fault
from ecl_engine.formatting import in_words
from ecl_engine.inputs.large_tapes import PieceReader
from ecl_engine.months import month_end
from ecl_engine.pipeline.options import Options, settings_in
from ecl_engine.pipeline.planning import Job
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.runs.plan import Plan, columns_wanted
from ecl_engine.tables.cells.dates import date_in_name, month_in_name
from ecl_engine.tables.formats.database import Extract
from ecl_engine.tables.options import TableOptions


def dates_of(tape: str, jobs: Sequence[Job], options: Options) -> list[dt.date]:
    """From its column of dates, from the names of a folder's files, or else from its title."""
    reading = TableOptions.of(options, settings_in(options), tape)
    known, _ = columns_wanted([Plan(job.rulebook({}, Judgements())) for job in jobs])
    return PieceReader(tape, known, lambda _: {}, None, reading).dates()


def named_date(tape: str, log: Log, opening: dt.date | None) -> dt.date | None:
    """A name with a month alone means a close of that month in the past year, or else the next such month end.

    Where both are likely, it gives no date.
    """
    name = Path(tape).stem
    if (date := date_in_name(name)) or (month := month_in_name(name)) is None:
        return date
    last = max(log.closes, default=opening)
    if last is None:
        return None
    recent = [each for each, close in log.closes.items() if each.month == month and (each == last or not close.signed)]
    ahead = (month - last.month - 1) % 12 + 1
    if recent and recent[-1] != last and months_apart(recent[-1], last) > ahead:
        return None
    return recent[-1] if recent else month_end(last, ahead)


def reporting_date(
    tape: str | Extract, given: dt.date | None, on_tape: Sequence[dt.date], named: dt.date | None, log: Log
) -> dt.date:
    if date := given or max(on_tape, default=named):
        return date
    dates = list(log.closes)
    step = max(1, months_apart(*dates[-2:])) if dates[1:] else 3
    example = month_end(dates[-1], step) if dates else "2027-03-31"
    other = "add a column `as_of`" if isinstance(tape, Extract) else "put the month and the year in the file's name"
    hint = f"give `--as-of {example}`, or {other}"
    raise fault("missing-column", "the reporting date is not known", os.fspath(tape), hint)


def other_date_in_name(tape: str, as_of: dt.date) -> str | None:
    """An extract may be named for the day on which it was made, so a date within the next month is no doubt."""
    name = Path(tape).stem
    if date := date_in_name(name):
        # A month and a year alone are read as the month's end, which is not such a day.
        return None if as_of <= date < month_end(as_of, 1) or date == month_end(as_of, 0) else in_words(date)
    month = month_in_name(name)
    return None if month in (None, as_of.month) else f"{dt.date(2001, month or 1, 1):%B}"
