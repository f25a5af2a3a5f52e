"""Reads the wanted columns of any table that a user brings, and reports every bad cell."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, Place, fault, listed
from ecl_engine.figures import counted, grouped
from ecl_engine.policy.compilation import TapeColumn
from ecl_engine.rules.types import NUMERIC, Kind
from ecl_engine.tape import furniture, headers
from ecl_engine.tape.cells import Manner, Reading, read_column, tidy, translated
from ecl_engine.tape.numbers import decimal_mark, decimal_marks, plainly
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.sheet import MISSHAPEN, Part, Sheet
from ecl_engine.tape.sources import open_sheet

T = TypeVar("T")
SHOWN = 5
Columns = Mapping[str, TapeColumn]
_RATE_UNITS = ("percent", "fraction")


class Reader:
    """The first of `known` is the column that every record has. A total row is checked against `summed`."""

    def __init__(self, source: Any, known: Columns, summed: str, options: TapeOptions) -> None:
        self.options, self.recogniser = options, headers.Recogniser(list(known), options)
        sheet = open_sheet(source, self.recogniser)
        self.evidence, key = sheet.evidence, next(iter(known))
        cleared = [furniture.clear(part, key, summed, options.mapping.decimal, self.evidence) for part in sheet.parts]
        self.sheet = Sheet(sheet.name, [each.part for each in cleared])
        self.mismatches = [each.fault for each in cleared if each.fault]

    def read(self, columns: Columns) -> dict[str, Reading]:
        sheet, separator = self.sheet, self.sheet.parts[0].separator
        raw = {
            name: translated(sheet.cells(name), self.options.source(name).values)
            for name in columns
            if name in sheet.taken
        }
        figures = [name for name in raw if columns[name].type.kind in NUMERIC]
        # A column of bare numbers is converted once, and needs no tidying.
        converted = _for_each(figures, lambda name: plainly(raw[name]))
        quick = {name: numbers for name, numbers in converted.items() if numbers is not None}
        cells = _for_each(raw, lambda name: raw[name] if name in quick else tidy(raw[name], columns[name]))
        mark: str | None = self.options.mapping.decimal
        if mark is None and figures:
            self.evidence.add("decimal mark", decimal_marks(cells[name] for name in figures))
            # Unless cells are divided by semicolons, no evidence is as good as a point.
            mark = self.evidence.judged(
                "decimal mark", lambda marks: decimal_mark(marks, separator) or (None if separator == ";" else "point")
            )
        comma = mark == "comma"
        manners = {name: self._manner(columns[name], comma) for name in cells}
        readings = _for_each(
            cells,
            lambda name: read_column(
                cells[name], columns[name], manners[name], None if comma else quick.get(name), self.evidence
            ),
        )
        if mark is None:
            for name in (
                name for name in figures if columns[name].type.kind is Kind.MONEY and cells[name].dtype == pl.String
            ):
                hint = "say `--decimal point` or `--decimal comma`"
                readings[name].reject(
                    "decimal-mark", cells[name].str.contains(r"^-?\d{1,3}\.\d{3}$"), "could be in thousands", hint
                )
        return readings

    def header_faults(self, columns: Columns) -> Iterator[Diagnostic]:
        for part in self.sheet.parts:
            yield from self.recogniser.faults(part.headers, columns, Place(part.name))

    def _manner(self, column: TapeColumn, comma: bool) -> Manner:
        source, kind = self.options.source(column.name), column.type.kind
        if source.unit and kind is not (Kind.RATE if source.unit in _RATE_UNITS else Kind.MONEY):
            raise fault("bad-option", f"`{column.name}` is {column.type}, so it cannot be in `{source.unit}`", "--unit")

        def manner(part: Part) -> Manner:
            header = part.taken[column.name]
            hinted = headers.unit_in_header(header) if kind in (Kind.MONEY, Kind.RATE) else None
            if kind is Kind.MONEY and not headers.says_rupees(header):
                hinted = hinted or headers.unit_in_titles(part.titles)
            negative = source.sign == "negative" if source.sign else headers.is_negative(header)
            is_1904 = part.is_1904 and kind is Kind.DATE
            return Manner(
                source.unit, None if source.unit else hinted, negative, self.options.month_first, comma, is_1904
            )

        found = {manner(part): part.name for part in self.sheet.parts if column.name in part.taken}
        if len(found) > 1:
            message = f"`{column.name}` is in different units, signs or date systems in {listed(found.values(), 'and')}"
            raise fault("mixed-units", message, self.sheet.name, "run them one at a time, with `--previous`")
        return next(iter(found))


def _for_each(names: Iterable[str], work: Callable[[str], T]) -> dict[str, T]:
    """Polars works on one column with one core, so the columns go side by side."""
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        return dict(zip(names, pool.map(work, names), strict=True))


def read_table(
    source: Any, columns: Columns, summed: str, options: TapeOptions, can_map: bool = True
) -> tuple[Sheet, pl.DataFrame]:
    """A table other than a tape, such as a ledger. Any fault refuses it."""
    reader = Reader(source, columns, summed, options)
    sheet, readings = reader.sheet, reader.read(columns)
    hint = f"its columns are {listed(columns, 'and')}; rename a header" + ", or give `--map COLUMN=HEADER`" * can_map
    faults = [
        Diagnostic("missing-column", f"there is no column `{name}`", sheet.place(), hint)
        for name, column in columns.items()
        if column.required and name not in sheet.taken
    ]
    faults += [*reader.header_faults(columns), *reader.mismatches]
    faults += [found for each in bad_rows(sheet, readings) for found in each.diagnostics(sheet)]
    if faults:
        raise EclError(faults)
    return sheet, pl.DataFrame({name: reading.values for name, reading in readings.items()})


@dataclass(frozen=True)
class BadRows:
    """Rows with one kind of fault. `messages` is row for row with `positions`."""

    code: str
    positions: pl.Series
    messages: pl.Series
    column: str | None = None
    help: str = ""

    @staticmethod
    def joined(found: Iterable[BadRows]) -> list[BadRows]:
        """Those of one kind, from several parts of a tape, as one."""
        alike: dict[tuple[str, str | None, str], list[BadRows]] = {}
        for each in found:
            alike.setdefault((each.code, each.column, each.help), []).append(each)
        frames = {
            key: pl.concat(pl.DataFrame({"at": e.positions, "says": e.messages}) for e in each)
            .unique()
            .sort("at", "says")
            for key, each in alike.items()
        }
        return [BadRows(code, rows["at"], rows["says"], column, hint) for (code, column, hint), rows in frames.items()]

    def among(self, start: int, end: int) -> BadRows:
        """Counted from `start`."""
        inside = self.positions.is_between(start, end, closed="left")
        return replace(self, positions=self.positions.filter(inside) - start, messages=self.messages.filter(inside))

    def diagnostics(self, sheet: Sheet) -> Iterator[Diagnostic]:
        shown, rest = self.positions.head(SHOWN), self.positions.slice(SHOWN)
        rows = "; ".join(grouped(sheet.locate(position)[1], 0) for position in rest.head(2 * SHOWN))
        more = f" (and so for {counted(len(rest), 'more row')}: {rows}{' ...' * (len(rest) > 2 * SHOWN)})" * bool(
            len(rest)
        )
        for count, (position, message) in enumerate(zip(shown, self.messages, strict=False), 1):
            is_last = count == len(shown)
            yield Diagnostic(
                self.code, message + more * is_last, sheet.place(position, self.column), self.help * is_last
            )


def bad_rows(sheet: Sheet, readings: Mapping[str, Reading]) -> Iterator[BadRows]:
    shapes = sheet.cells(MISSHAPEN)
    if (misshapen := shapes.is_not_null()).any():
        hint = "an amount or a name with a comma in it needs quotation marks around it"
        yield BadRows("misshapen-row", misshapen.arg_true(), "this row " + shapes.drop_nulls(), help=hint)
    for name, reading in readings.items():
        for bad in reading.bad:
            if len(positions := (bad.rows & ~misshapen).arg_true()):
                cells = (
                    reading.cells.gather(positions)
                    .cast(pl.String)
                    .str.replace(r"(?s)^(.{60}).+", "${1}...")
                    .fill_null("")
                )
                messages = "`" + cells + f"` {bad.problem}" if bad.problem else cells + "the cell is blank"
                yield BadRows(bad.code, positions, messages, name, bad.help)
