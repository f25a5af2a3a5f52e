"""Reads the wanted columns of any table that a user brings, and reports every bad cell."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, Place, fault, listed
from ecl_engine.rules.types import NUMERIC, Kind
from ecl_engine.tables import headers, non_data_rows, units
from ecl_engine.tables.bad_rows import bad_rows
from ecl_engine.tables.cells.numbers import bare_numbers, decimal_mark, decimal_marks
from ecl_engine.tables.cells.parsing import TRANSLATE, CellFormat, ParsedColumn, read_column, translated
from ecl_engine.tables.cells.tidying import TidyCells, tidy
from ecl_engine.tables.column_spec import Columns, ColumnSpec
from ecl_engine.tables.formats.opening import open_sheet
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.sheet import Sheet, SheetPart
from ecl_engine.threads import for_each

_RATE_UNITS = ("percent", "fraction")


class Reader:
    """The first of `known` is the column that every record has. A total row is checked against `summed`."""

    def __init__(self, source: Any, known: Columns, summed: str, options: TableOptions, by_words: bool = False) -> None:
        self.options, self.recogniser = options, headers.Recogniser(list(known), options, by_words)
        sheet = open_sheet(source, self.recogniser)
        self.tallies, key = sheet.tallies, next(iter(known))
        records = [
            non_data_rows.only_records(part, key, summed, options.mapping.decimal, self.tallies) for part in sheet.parts
        ]
        self.sheet = Sheet(sheet.name, [each.part for each in records])
        self.has_decimal_comma = False  # As the last reading found.
        self.mismatches = [each.fault for each in records if each.fault]

    def read(self, columns: Columns) -> dict[str, ParsedColumn]:
        sheet, separator, rows = self.sheet, self.sheet.parts[0].separator, self.sheet.starts[-1]
        raw = {
            name: translated(sheet.in_words(name), self.options.source(name).values)
            for name in columns
            if name in sheet.taken
        }
        figures = [name for name in raw if columns[name].type.kind in NUMERIC]
        # A column of bare numbers is converted once, and needs no tidying.
        converted = for_each(figures, lambda name: bare_numbers(raw[name]), rows)
        quick = {name: numbers for name, numbers in converted.items() if numbers is not None}
        tidied = for_each(
            [name for name in raw if name not in quick], lambda name: tidy(raw[name], columns[name]), rows
        )
        tidied |= {name: TidyCells(raw[name], raw[name]) for name in quick}
        cells = {name: tidied[name].every for name in raw}
        mark: str | None = self.options.mapping.decimal
        if mark is None and figures:
            self.tallies.add("decimal mark", decimal_marks(cells[name] for name in figures))
            # Unless cells are divided by semicolons, no evidence is as good as a point.
            mark = self.tallies.judged(
                "decimal mark", lambda marks: decimal_mark(marks, separator) or (None if separator == ";" else "point")
            )
        comma = self.has_decimal_comma = mark == "comma"
        manners = {name: self._manner(columns[name], comma) for name in cells}
        readings = for_each(
            cells,
            lambda name: read_column(
                tidied[name], columns[name], manners[name], None if comma else quick.get(name), self.tallies
            ),
            rows,
        )
        # A workbook or a database gives its own numbers with a point, whatever the mapping says of text.
        is_idle = comma and not separator and not self._has_commas(cells[name] for name in figures)
        if mark is None or is_idle:
            for name in (
                name for name in figures if columns[name].type.kind is Kind.MONEY and cells[name].dtype == pl.String
            ):
                hint = "say `--decimal point`" + ("" if comma else " or `--decimal comma`")
                readings[name].reject(
                    "decimal-mark", cells[name].str.contains(r"^-?\d{1,3}\.\d{3}$"), "could be in thousands", hint
                )
        for name, reading in readings.items():
            # Labels under a header that was only guessed at are no ground to refuse a file.
            if columns[name].is_kept or (name in sheet.guessed and columns[name].type.kind is Kind.CHOICE):
                reading.forgive(sheet.taken[name])
        return readings

    def _has_commas(self, columns: Iterable[pl.Series]) -> bool:
        self.tallies.add("commas", {"any": any(each.cast(pl.String).str.contains(",").any() for each in columns)})
        return self.tallies.judged("commas", lambda found: bool(found["any"]))

    def header_faults(self, columns: Columns) -> Iterator[Diagnostic]:
        names = [name for name, each in columns.items() if not each.is_kept or self.options.source(name).header]
        for part in self.sheet.parts:
            yield from self.recogniser.faults(part.headers, part.found, names, Place(part.name))

    def _manner(self, column: ColumnSpec, comma: bool) -> CellFormat:
        source, kind = self.options.source(column.name), column.type.kind
        if source.unit and kind is not (Kind.RATE if source.unit in _RATE_UNITS else Kind.MONEY):
            raise fault("bad-option", f"`{column.name}` is {column.type}, so it cannot be in `{source.unit}`", "--unit")

        def manner(part: SheetPart) -> CellFormat:
            header = part.taken[column.name]
            hinted = units.unit_in_header(header) if kind in (Kind.MONEY, Kind.RATE) else None
            if kind is Kind.MONEY and not units.says_rupees(header):
                hinted = hinted or units.unit_in_titles(part.titles)
            negative = source.sign == "negative" if source.sign else headers.is_negative(header)
            is_1904 = part.is_1904 and kind is Kind.DATE
            return CellFormat(
                source.unit, None if source.unit else hinted, negative, self.options.month_first, comma, is_1904
            )

        found = {manner(part): part.name for part in self.sheet.parts if column.name in part.taken}
        if len(found) > 1:
            message = f"`{column.name}` is in different units, signs or date systems in {listed(found.values(), 'and')}"
            raise fault("mixed-units", message, self.sheet.name, "run them one at a time, with `--previous`")
        return next(iter(found))


def read_table(
    source: Any, columns: Columns, summed: str, options: TableOptions, can_map: bool = True
) -> tuple[Sheet, pl.DataFrame, list[str]]:
    """A table other than a tape, such as a ledger. Any fault refuses it. Each doubt about its cells names it."""
    reader = Reader(source, columns, summed, options)
    table, doubts = table_of(reader, columns, can_map)
    return reader.sheet, table, [f"{PurePath(reader.sheet.name).name}: {each}" for each in doubts]


def table_of(reader: Reader, columns: Columns, can_map: bool = True) -> tuple[pl.DataFrame, list[str]]:
    """With what is in doubt about its cells."""
    sheet, readings = reader.sheet, reader.read(columns)
    hint = f"it may have the columns {listed(columns, 'and')}; rename a header" + (
        ", or give `--map COLUMN=HEADER`" if can_map else ""
    )
    faults = [
        Diagnostic("missing-column", f"there is no column `{name}`", sheet.place(), hint)
        for name, column in columns.items()
        if column.required and name not in sheet.taken
    ]
    faults += [*reader.header_faults(columns), *reader.mismatches]
    faults += [found for each in bad_rows(sheet, readings) for found in each.diagnostics(sheet)]
    if faults:
        raise EclError(
            faults if can_map else [replace(x, help=x.help.removesuffix(f", or {TRANSLATE}")) for x in faults]
        )
    doubts = [sheet.said_of(part, doubt) for part in sheet.parts for doubt in part.doubts]
    doubts += [doubt for reading in readings.values() for doubt in reading.doubts]
    return pl.DataFrame({name: reading.values for name, reading in readings.items()}), doubts
