"""The typed tape: every column that the policy reads, checked, and split by reporting date."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, Place, fault, listed, suggest
from ecl_engine.figures import counted, grouped
from ecl_engine.policy.compilation import TapeColumn
from ecl_engine.rules.types import DATE, NUMERIC, TEXT
from ecl_engine.tape.cells import Reading, read_column, tidy
from ecl_engine.tape.headers import recognise
from ecl_engine.tape.numbers import uses_decimal_comma
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.sheet import Sheet
from ecl_engine.tape.sources import open_sheet

KEYS = {
    "loan_id": TapeColumn("loan_id", TEXT, required=True),
    "borrower_id": TapeColumn("borrower_id", TEXT),
    "as_of": TapeColumn("as_of", DATE, required=True),
}
POSITION = "#position"
SHOWN = 5
Columns = Mapping[str, TapeColumn]


@dataclass(frozen=True)
class Tape:
    """`loans` has the columns that were found, and each row's position in `sheet`. `constants` stand in for others."""

    sheet: Sheet
    loans: pl.DataFrame
    dates: list[dt.date]
    headers: dict[str, str]
    constants: dict[str, Any]
    read_as: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def by_date(self) -> Iterator[tuple[dt.date, pl.DataFrame]]:
        if "as_of" not in self.loans.columns or self.loans["as_of"].n_unique() == 1:
            yield self.dates[0], self.loans
            return
        parts = self.loans.partition_by("as_of", as_dict=True)
        yield from ((date, parts.pop((date,))) for date in self.dates)

    def taken(self) -> dict[str, str]:
        """What was taken for what, where that is not plain."""
        return {
            name: ", ".join(filter(None, [f'from "{header}"' * (header != name), self.read_as.get(name)]))
            for name, header in self.headers.items()
            if header != name or name in self.read_as
        }

    def how_to_supply(self, *names: str) -> str:
        unused = [header for header in self.sheet.headers if header not in self.headers.values()]
        return _how_to_supply(names, unused)


def _how_to_supply(names: tuple[str, ...], unused: list[str]) -> str:
    name = names[0]
    close = suggest(name, unused).removeprefix("did you mean `").removesuffix("`?") or "HEADER"
    constant = f", or give every loan the same with `--set {name}=VALUE`" * (
        name not in ("loan_id", "principal", "dpd")
    )
    return f'add a column {listed(names)}, or name it with `--map "{name}={close}"`{constant}'


def read_tape(
    source: Any, known: Columns, needed: Callable[[list[dt.date]], Columns], as_of: dt.date | None, options: TapeOptions
) -> Tape:
    """`known` is every column that any version of the policy reads; `needed` gives those for the tape's dates."""
    sheet, headers = _open(source, [*KEYS, *known], options)
    if sheet.rows.is_empty():
        raise fault("no-loans", "the tape has no loans", sheet.name)
    readings = _read(sheet, headers, {"as_of": KEYS["as_of"]}, options)
    on_tape = sorted(readings["as_of"].values.unique().drop_nulls()) if readings else []
    dates = [date for date in on_tape if as_of is None or date <= as_of] or ([as_of] if as_of else [])
    columns = {**KEYS, **(needed(dates) if dates else known)}
    headers = {name: header for name, header in headers.items() if name in columns}
    readings |= _read(sheet, headers, {name: each for name, each in columns.items() if name != "as_of"}, options)
    constants, faults = _constants(columns, headers, options)
    faults += _missing(sheet, columns, headers, options, as_of, on_tape)
    faults += [found for name, reading in readings.items() for found in _bad_cells(sheet, headers[name], reading)]
    loans = pl.DataFrame({name: reading.values for name, reading in readings.items()}).with_row_index(POSITION)
    faults += _duplicates(sheet, loans, headers)
    if faults:
        raise EclError(faults)
    tape = Tape(sheet, loans, dates, headers, constants, {name: r.how for name, r in readings.items() if r.how})
    return replace(tape, warnings=[reading.warning for reading in readings.values() if reading.warning])


def read_table(source: Any, columns: Columns, options: TapeOptions) -> tuple[Sheet, pl.DataFrame]:
    """Any other table that a user brings, typed and checked."""
    sheet, headers = _open(source, columns, options)
    readings = _read(sheet, headers, columns, options)
    faults = [
        Diagnostic(
            "missing-column", f"there is no column `{name}`", sheet.place(), f"its columns are {listed(columns, 'and')}"
        )
        for name, column in columns.items()
        if column.required and name not in headers
    ]
    faults += [found for name, reading in readings.items() for found in _bad_cells(sheet, headers[name], reading)]
    if faults:
        raise EclError(faults)
    return sheet, pl.DataFrame({name: reading.values for name, reading in readings.items()})


def _open(source: Any, names: Iterable[str], options: TapeOptions) -> tuple[Sheet, dict[str, str]]:
    label = str(source) if isinstance(source, str | PathLike) else "the tape"
    headers: dict[str, str] = {}

    def choose(found: list[str]) -> list[str]:
        headers.update(recognise(found, list(names), options.headers, label))
        return list(dict.fromkeys(headers.values()))

    return open_sheet(source, choose), headers


def _read(sheet: Sheet, headers: Mapping[str, str], columns: Columns, options: TapeOptions) -> dict[str, Reading]:
    cells = {name: tidy(sheet.cells[headers[name]], each) for name, each in columns.items() if name in headers}
    comma = options.decimal_comma
    if comma is None:
        comma = uses_decimal_comma(
            (cells[name] for name in cells if columns[name].type.kind in NUMERIC), sheet.separator
        )
    return {
        name: read_column(cells[name], columns[name], options.units.get(name), options.month_first, comma)
        for name in cells
    }


def _constants(
    columns: Columns, headers: Mapping[str, str], options: TapeOptions
) -> tuple[dict[str, Any], list[Diagnostic]]:
    values, faults = {}, []
    for name, text in options.constants.items():
        if name not in columns:
            continue
        place = Place(f"--set {name}")
        if name in headers:
            message = f"the tape has its own `{name}`, in column `{headers[name]}`"
            faults.append(
                Diagnostic("column-exists", message, place, "`--set` only stands in for a column that the tape lacks")
            )
        column = replace(columns[name], required=True)
        cell = tidy(pl.Series([text.removesuffix("months")]), column)
        reading = read_column(cell, column, None, month_first=False, comma=False)
        faults += [Diagnostic(bad.code, f"`{text}` {bad.problem or 'is empty'}", place) for bad in reading.bad]
        values[name] = reading.values[0]
    return values, faults


def _missing(
    sheet: Sheet,
    columns: Columns,
    headers: Mapping[str, str],
    options: TapeOptions,
    as_of: dt.date | None,
    on_tape: list[dt.date],
) -> Iterator[Diagnostic]:
    unused = [header for header in sheet.headers if header not in headers.values()]
    for name, column in columns.items():
        if column.required and name not in (*headers, *options.constants, "as_of"):
            yield Diagnostic(
                "missing-column", f"there is no column `{name}`", sheet.place(), _how_to_supply((name,), unused)
            )
    if "as_of" not in headers and as_of is None:
        yield Diagnostic(
            "missing-column",
            "the reporting date is not known",
            sheet.place(),
            "give `--as-of 2027-03-31`, or add a column `as_of`",
        )
    if on_tape and as_of and as_of not in on_tape:
        dates = (
            f"its date is {on_tape[0]}" if len(on_tape) == 1 else f"its dates run from {on_tape[0]} to {on_tape[-1]}"
        )
        yield Diagnostic(
            "wrong-date",
            f"the tape has no loans as of {as_of}: {dates}",
            sheet.place(),
            "give one of its dates, or leave out `--as-of`",
        )


def and_more(sheet: Sheet, positions: pl.Series) -> str:
    """Points to the rows after the last one shown."""
    if positions.is_empty():
        return ""
    rows = "; ".join(grouped(sheet.rows[position], 0) for position in positions.head(SHOWN))
    return f" (and so for {counted(len(positions), 'more row')}: {rows}{' ...' * (len(positions) > SHOWN)})"


def _bad_cells(sheet: Sheet, header: str, reading: Reading) -> Iterator[Diagnostic]:
    for bad in reading.bad:
        positions = bad.rows.arg_true()
        for count, position in enumerate(shown := positions.head(SHOWN), 1):
            is_last = count == len(shown)
            cell = str(reading.cells[position])
            message = f"`{cell[:60]}{'...' * (len(cell) > 60)}` {bad.problem}" if bad.problem else "the cell is blank"
            more = and_more(sheet, positions.slice(SHOWN)) * is_last
            yield Diagnostic(bad.code, message + more, sheet.place(position, header), bad.help * is_last)


def _duplicates(sheet: Sheet, loans: pl.DataFrame, headers: Mapping[str, str]) -> Iterator[Diagnostic]:
    keys = [name for name in ("loan_id", "as_of") if name in loans.columns]
    if "loan_id" not in keys or loans.select(keys).hash_rows().n_unique() == loans.height:
        return
    first = loans.drop_nulls(keys).select(*keys, POSITION, first=pl.col(POSITION).first().over(keys))
    repeats = first.filter(pl.col(POSITION) != pl.col("first"))
    for count, row in enumerate(shown := repeats.head(SHOWN).to_dicts(), 1):
        is_last = count == len(shown)
        date = f" as of {row['as_of']}" if "as_of" in row else ""
        message = f"loan `{row['loan_id']}`{date} is already in row {grouped(sheet.rows[row['first']], 0)}"
        more = and_more(sheet, repeats[POSITION].slice(SHOWN)) * is_last
        hint = "keep one row for each loan and reporting date" * is_last
        yield Diagnostic("duplicate-loan", message + more, sheet.place(row[POSITION], headers["loan_id"]), hint)
