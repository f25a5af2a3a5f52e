"""The typed tape: every column that the policy reads, checked, and split by reporting date."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, fault, suggest
from ecl_engine.inputs import left_out, mapping_advice, shared_amounts
from ecl_engine.inputs.derived_columns import constant, derive, in_headers, place_of, with_formulas
from ecl_engine.inputs.doubtful_cells import doubtful_cells
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.mapping_advice import Questions
from ecl_engine.inputs.reporting_dates import AS_OF, ReportingDates, dates_in_titles
from ecl_engine.inputs.tape_totals import TapeTotals
from ecl_engine.inputs.unused_columns import unused_columns
from ecl_engine.rules.evaluation.aggregates import repeated
from ecl_engine.rules.evaluation.values import Constant, Values
from ecl_engine.rules.types import TEXT, Kind, Type
from ecl_engine.tables.bad_rows import BadRows, bad_rows
from ecl_engine.tables.cells.parsing import ParsedColumn
from ecl_engine.tables.column_spec import Columns, ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import Reader
from ecl_engine.tables.sheet import ROW, Sheet
from ecl_engine.threads import meanwhile

KEYS = {
    "loan_id": ColumnSpec("loan_id", TEXT, required=True),
    "borrower_id": ColumnSpec("borrower_id", TEXT, names_a_group=True),
    "as_of": AS_OF,
}
POSITION, PRODUCT_NAME = "#position", "product_name"
OFF_TAPE, WRITTEN_OFF_BEFORE = "off_tape", "written_off_before"  # Columns that events add.


@dataclass(frozen=True)
class Tape:
    """`everything` is row for row with `sheet`; `loans` leaves out the `bad`. `constants` stand in for columns."""

    sheet: Sheet
    everything: pl.DataFrame
    dates: list[dt.date]
    constants: dict[str, Any]
    taken: dict[str, str]
    bad: Sequence[BadRows] = ()
    mismatches: Sequence[Diagnostic] = ()
    questions: Questions = field(default_factory=Questions)
    findings: list[Finding] = field(default_factory=list)
    renumbered: Mapping[dt.date, Mapping[str, str]] = field(default_factory=dict)  # The new ids from each date.

    @property
    def warnings(self) -> list[str]:
        return [each.message for each in self.findings]

    @property
    def loans(self) -> pl.DataFrame:
        if not self.bad:
            return self.everything
        return self.everything.filter(
            ~pl.col(POSITION).is_in(pl.concat([each.positions for each in self.bad]).implode())
        )

    def by_date(self) -> Iterator[tuple[dt.date, pl.DataFrame]]:
        loans = self.loans
        is_dated = "as_of" in loans.columns and loans["as_of"].n_unique() + len(self.dates) > 2
        parts = loans.partition_by("as_of", as_dict=True) if is_dated else {(self.dates[0],): loans}
        for date in self.dates:
            if (rows := parts.pop((date,), loans.clear())).is_empty():
                raise EclError(
                    [*self.faults(), Diagnostic("no-loans", f"no loan as of {date} can be used", self.sheet.place())]
                )
            yield date, rows.rechunk()

    def faults(self) -> list[Diagnostic]:
        return [*(found for each in self.bad for found in each.diagnostics(self.sheet)), *self.mismatches]


def is_on_tape(loans: pl.DataFrame) -> pl.Series:
    return ~loans.get_column(OFF_TAPE, default=pl.repeat(False, loans.height, eager=True))


class TapeRefused(EclError):
    """Its `faults`, and a draft of the mapping if one could mend them. `lacking` has the columns that are missing."""

    def __init__(self, tape: Tape, faults: Iterable[Diagnostic], lacking: Iterable[str] = ()) -> None:
        self.tape, self.faults, self.lacking = tape, list(faults), list(dict.fromkeys(lacking))
        offer = []
        if self.lacking or tape.questions:
            draft = mapping_advice.draft(tape.sheet, self.lacking, tape.questions)
            offer = [Diagnostic("mapping", "a mapping file can say all this once", tape.sheet.place(), draft, "note")]
        super().__init__(self.faults)
        self.diagnostics += offer

    def __reduce__(self) -> tuple[Any, ...]:
        return EclError, (self.diagnostics,)


def read_tape(
    source: Any,
    known: Columns,
    needed: Callable[[list[dt.date]], Columns],
    as_of: dt.date | None,
    options: TableOptions,
    is_last: bool = True,
) -> Tape:
    """`known` is every column that any version of the policy has; `needed` gives those it reads on the tape's dates.

    A fault of the whole tape is raised. Faults of single rows are left in `bad`, for the caller to refuse or set aside.
    Of the pieces of a large tape, only the last has the dates, warnings and mismatches of the whole.
    """
    known = recognised(known, options)
    reader = Reader(source, known, "principal", options, by_words=True)
    emptied = left_out.take_out(reader, known)
    sheet = reader.sheet
    count = reader.tallies.add("rows", {"all": sheet.starts[-1]})["all"]
    if (is_last and not count and {"loan_id", "principal"} <= set(sheet.taken)) or not any(
        any(part.headers) for part in sheet.parts
    ):
        raise fault("no-loans", "the tape has no loans", sheet.name)
    dating = ReportingDates.of(reader, as_of)
    as_of, dates = dating.given, dating.up_to(dating.on_tape)
    read = reader.tallies.judged("dates", partial(_needed_on, needed, dating.up_to))
    read = {name: each for name, each in read.items() if not each.only_with or each.only_with in sheet.taken}
    columns, formulas = with_formulas({**KEYS, **read}, known, options, sheet)
    readings = dating.readings | reader.read({name: each for name, each in columns.items() if name != "as_of"})
    constants, faults = _constants(columns, sheet, options)
    present = {*readings, *constants, *formulas}
    lacking = _lacking(columns, present)
    faults += [*reader.header_faults(columns), *_missing(sheet, lacking), *dating.faults(sheet, is_last)]
    if not faults and formulas:
        values: dict[str, Values] = {name: Constant(each) for name, each in {"as_of": as_of, **constants}.items()}
        values |= {name: each.values for name, each in readings.items()}
        readings |= derive(formulas, columns, values, sheet.starts[-1])
    loans = pl.DataFrame({name: each.values.rechunk() for name, each in readings.items()}).with_row_index(POSITION)
    fixed = {name: f"{options.constants[name]} for every loan" for name in constants if options.source(name).value}
    taken, bad = _taken(sheet, readings) | fixed, list(bad_rows(sheet, readings))
    tape = Tape(sheet, loans, dates, constants, taken, bad, reader.mismatches, Questions.of(reader, readings))
    if faults or (is_last and not dates):
        raise TapeRefused(
            replace(tape, everything=loans.with_columns(_stand_ins(formulas))), [*faults, *tape.faults()], lacking
        )
    totals = TapeTotals(reader.tallies, max(dates, default=None))
    loans = shared_amounts.shared_out(left_out.with_nil_balances(loans, emptied), totals)
    found = duplicates(loans, sheet) if is_last and count == loans.height else iter(())
    repeats = meanwhile(lambda: [*found], count)
    loans = loans.with_columns(_own_product_names(reader))
    findings = [
        *map(Finding, options.notes),
        *left_out.findings(reader, totals),
        *doubtful_cells(reader, readings, loans, totals),
        *_about_formulas(sheet, formulas, options),
        *_about_file(sheet),
        *dating.findings(sheet, totals.last),
        *shared_amounts.findings(totals),
        *unused_columns(reader, loans, columns, present, totals),
    ]
    return replace(tape, everything=loans, bad=[*bad, *repeats()], findings=list(dict.fromkeys(findings)))


def dates_in(source: Any, known: Columns, options: TableOptions) -> set[dt.date]:
    """Those of the column or of the files' names, or else any in the title. No other column is read."""
    reader = Reader(source, recognised(known, options), "principal", options, by_words=True)
    dating = ReportingDates.of(reader, None)
    return {*dating.on_tape} or ({dating.given} if dating.given else dates_in_titles(reader.sheet))


def _needed_on(
    needed: Callable[[list[dt.date]], Columns],
    up_to: Callable[[Iterable[dt.date]], list[dt.date]],
    found: Iterable[dt.date],
) -> Columns:
    return needed(up_to(found) or [dt.date.max])


def _stand_ins(formulas: Iterable[str]) -> list[pl.Expr]:
    """Formulas are not worked out on a tape that is refused, yet their columns are not missing."""
    return [pl.lit(None).alias(name) for name in formulas]


def recognised(known: Columns, options: TableOptions) -> Columns:
    return {**KEYS, **known, **_own_columns(options, {**KEYS, **known})}


def _own_columns(options: TableOptions, known: Columns) -> dict[str, ColumnSpec]:
    """Columns of a mapping file that no policy has."""
    found = {}
    for name, source in options.mapping.columns.items():
        if name not in known and source.type:
            found[str(name)] = ColumnSpec(name, Type(Kind(source.type)), required=True)
        elif name not in known:
            hint = suggest(name, known, "give it a `type` if formulas read it")
            raise fault("unknown-name", f"`{name}` is not a column that the policy knows", name.place(), hint)
    return found


def _constants(columns: Columns, sheet: Sheet, options: TableOptions) -> tuple[dict[str, Any], list[Diagnostic]]:
    given = {name: text for name, text in options.constants.items() if name in columns}
    hint = "one value only stands in for a column that the tape lacks: take the value out, or `ignore` the header"
    faults = [
        Diagnostic(
            "column-exists",
            f"the tape has its own `{name}`, in column `{sheet.taken[name]}`",
            place_of(name, text),
            hint,
        )
        for name, text in given.items()
        if name in sheet.taken
    ]
    return {name: constant(columns[name], text).values[0] for name, text in given.items() if name != "loan_id"}, faults


def _lacking(columns: Columns, present: set[str]) -> list[str]:
    lacking = [name for name, column in columns.items() if column.required and name not in (*present, "as_of")]
    return lacking + (["dpd"] if lacking and not {"dpd", "overdue_since"} & present else [])


def _missing(sheet: Sheet, lacking: Iterable[str]) -> Iterator[Diagnostic]:
    for name in lacking:
        hint = mapping_advice.how_to_supply(sheet, [name])
        yield Diagnostic("missing-column", f"there is no column `{name}`", sheet.place(), hint)


def _taken(sheet: Sheet, readings: Mapping[str, ParsedColumn]) -> dict[str, str]:
    """What was taken for what, where that is not plain."""
    headers = {
        name: list(dict.fromkeys(part.taken[name] for part in sheet.parts if name in part.taken)) for name in readings
    }
    found = {
        name: [
            *(
                ["from " + " or ".join(f'"{each}"' for each in headers[name])]
                if headers[name] not in ([], [name])
                else []
            ),
            reading.how,
        ]
        for name, reading in readings.items()
    }
    return {name: ", ".join(filter(None, parts)) for name, parts in found.items() if any(parts)}


def _own_product_names(reader: Reader) -> list[pl.Series]:
    """Kept for the reports, unless they are the standard ones."""
    if "product" not in reader.sheet.taken:
        return []
    names = reader.sheet.in_words("product").cast(pl.String)
    reader.tallies.add(PRODUCT_NAME, {"own": names.unique().str.contains("[^a-z_]").any()})
    is_own = reader.tallies.judged(PRODUCT_NAME, lambda found: bool(found["own"]))
    return [names.str.strip_chars().replace("", None).alias(PRODUCT_NAME)] if is_own else []


def _about_formulas(sheet: Sheet, formulas: Iterable[str], options: TableOptions) -> Iterator[Finding]:
    for name in (name for name in formulas if not options.source(name).formula):
        said = in_headers(next(part.found.formulas[name] for part in sheet.parts if name in part.found.formulas), sheet)
        yield Finding(f"There is no `{name}`, so it is worked out as {said}.", "figures_estimated")


def _about_file(sheet: Sheet) -> Iterator[Finding]:
    for part in sheet.parts:
        yield from (Finding(sheet.said_of(part, note)) for note in part.notes)
        yield from (Finding(sheet.said_of(part, doubt), "cells_in_doubt") for doubt in part.doubts)


def duplicates(table: pl.DataFrame, sheet: Sheet) -> Iterator[BadRows]:
    """Every copy is bad, since there is no telling which is right."""
    keys = [name for name in ("loan_id", "as_of") if name in table.columns]
    if not repeated(table.select(keys).hash_rows()).any():
        return
    position = pl.col(POSITION)
    rows = table.drop_nulls(keys).select(*keys, POSITION).filter(pl.len().over(keys) > 1)
    rows = rows.with_columns(
        other=pl.when(position == position.first()).then(position.last()).otherwise(position.first()).over(keys)
    )
    rows = rows.sort(position > pl.col("other"), POSITION, descending=[True, False])
    numbers = sheet.cells(ROW).gather(rows["other"]).cast(pl.String)
    files = sheet.by_part([f" of {part.name}" if len(sheet.parts) > 1 else "" for part in sheet.parts], pl.String())
    date = " as of " + rows["as_of"].cast(pl.String) if "as_of" in keys else ""
    if rows.height:
        messages = "loan `" + rows["loan_id"] + "`" + date + " is also in row " + numbers + files.gather(rows["other"])
        yield BadRows(
            "duplicate-loan", rows[POSITION], messages, "loan_id", "keep one row for each loan and reporting date"
        )
