"""The dates that a tape is of: from its column, the names of its files, or the user."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import polars as pl

from ecl_engine.diagnostics import Diagnostic, fault
from ecl_engine.formatting import in_words
from ecl_engine.inputs.derived_columns import constant
from ecl_engine.inputs.findings import Finding
from ecl_engine.rules.types import DATE
from ecl_engine.tables.cells.dates import date_in_name, date_in_title
from ecl_engine.tables.cells.parsing import ParsedColumn
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.reader import Reader
from ecl_engine.tables.sheet import Sheet

AS_OF = ColumnSpec("as_of", DATE, required=True, takes_months=True)


@dataclass(frozen=True)
class ReportingDates:
    """`readings` has the column, if there is one. `overruled` is the one date of a guessed column that is not used."""

    given: dt.date | None
    readings: dict[str, ParsedColumn]
    on_tape: list[dt.date]
    overruled: dt.date | None = None

    @classmethod
    def of(cls, reader: Reader, given: dt.date | None) -> ReportingDates:
        readings = _column(reader)
        if given is None and "as_of" in reader.options.constants and not readings:
            given = constant(AS_OF, reader.options.constants["as_of"]).values[0]
        own = readings["as_of"].values.unique().drop_nulls() if readings else ()
        on_tape = sorted(reader.tallies.add("dates", dict.fromkeys(own, 1)))
        # A lone date under a header such as "Date" may be the day on which the file was made.
        is_guess = given and "as_of" in reader.sheet.guessed
        if is_guess and reader.tallies.judged("dates", lambda found: len(found) == 1 and given not in found):
            return cls(given, {}, [], on_tape[0])
        return cls(given, readings, on_tape)

    @property
    def up_to(self) -> Callable[[Iterable[dt.date]], list[dt.date]]:
        """Gives the dates to run, of those on a tape. It holds no cells, so the tallies may keep it."""
        return partial(_up_to, self.given)

    def faults(self, sheet: Sheet, is_whole: bool) -> Iterator[Diagnostic]:
        given, on_tape = self.given, self.on_tape
        if not self.readings and given is None:
            yield Diagnostic("missing-column", "the reporting date is not known", sheet.place(), _offer(sheet))
        if is_whole and on_tape and given and given not in on_tape:
            dates = f"its dates run from {on_tape[0]} to {on_tape[-1]}" if on_tape[1:] else f"its date is {on_tape[0]}"
            hint = "give one of its dates, or leave out `--as-of`"
            yield Diagnostic("wrong-date", f"the tape has no loans as of {given}: {dates}", sheet.place(), hint)

    def findings(self, sheet: Sheet, last: dt.date | None) -> Iterator[Finding]:
        if len(sheet.parts) == 1 and dates_in_titles(sheet) - {last}:
            where = "The title" if any(map(date_in_title, sheet.parts[0].titles)) else "A header"
            yield Finding(f"{where} of the table gives another date than {last}.", "tape_date")
        if self.overruled:
            yield Finding(f'The column "{sheet.taken["as_of"]}" gives {self.overruled}, and not {last}.', "tape_date")


def _up_to(given: dt.date | None, on_tape: Iterable[dt.date]) -> list[dt.date]:
    return [date for date in sorted(on_tape) if given is None or date <= given] or ([given] if given else [])


def dates_in_titles(sheet: Sheet) -> set[dt.date]:
    """A header may have one too, as in "Balance as on 31-03-2027"."""
    titles = (each for part in sheet.parts for each in (*part.titles, *part.taken.values()))
    return set(filter(None, map(date_in_title, titles)))


def _offer(sheet: Sheet) -> str:
    in_name = date_in_name(PurePath(sheet.name.partition(', sheet "')[0]).stem)
    for where, date in (("title", max(dates_in_titles(sheet), default=None)), ("name", in_name)):
        if date:
            return f"its {where} says {in_words(date)}. If that is right, give `--as-of {date}`"
    return 'give the date, as in `--as-of 2027-03-31`, or name a column of dates with `--map "as_of=HEADER"`'


def _column(reader: Reader) -> dict[str, ParsedColumn]:
    sheet, readings = reader.sheet, reader.read({"as_of": AS_OF})
    if readings or not any(part.date for part in sheet.parts):
        return readings
    for part in sheet.parts:
        if part.date is None:
            hint = "name it like `book-2027-03-31`"
            raise fault("missing-column", "has no column `as_of`, and no date in its name", part.name, hint)
    dates = sheet.by_part([part.date for part in sheet.parts], pl.Date())
    return {"as_of": ParsedColumn(AS_OF, dates, dates, how="from the name of each file")}
