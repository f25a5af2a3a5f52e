"""Regression cases that are kept as a table, in CSV or Excel: one row for each loan at each date."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError, Place, Source, Text, fault, suggest
from ecl_engine.inputs.tape import KEYS
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.cases_file import Case
from ecl_engine.tables.formats.opening import open_sheet
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.sheet import MISSHAPEN, ROW, Sheet
from ecl_engine.tables.units import unit_in_header
from ecl_engine.yaml_files.reading import validated

CASE, CONFIRMED, EXPECT, SET = "case", "confirmed_by", "expect ", "set "
_OF_A_CASE = ("about", "refused", "alerts")
TableRow = dict[str, Text]


@dataclass(frozen=True)
class CaseTable:
    """A case is `unconfirmed` if the table has the column `confirmed_by`, and none of its rows fills it."""

    confirmed: list[Case]
    unconfirmed: list[Case]


def read_cases(path: Path, policy: Policy) -> CaseTable:
    values = [*policy.columns, *(name for name in policy.graph.nodes if name.isidentifier()), "rules"]
    settable = [name for _, each in policy.documents() for name in each.parameters]
    names = [*KEYS, *policy.inputs, CASE, CONFIRMED, *_OF_A_CASE, *(SET + each for each in settable)]
    names += [prefix + each for each in values for prefix in (EXPECT, "expected ")]
    sheet = open_sheet(path, recogniser := Recogniser(names, TableOptions()))
    _check_headers(sheet, recogniser)
    found = CaseTable([], [])
    for name, rows in _grouped(sheet).items():
        is_confirmed = CONFIRMED not in sheet.taken or any(CONFIRMED in row for row in rows)
        (found.confirmed if is_confirmed else found.unconfirmed).append(case_of(name, rows, policy))
    return found


def _check_headers(sheet: Sheet, recogniser: Recogniser) -> None:
    place = sheet.place()
    faults = [
        found for part in sheet.parts for found in recogniser.faults(part.headers, part.found, list(sheet.taken), place)
    ]
    for header in sheet.unused:
        hint = suggest(header, recogniser.names, f"a result is headed like `{EXPECT}stage`, and a note `about`")
        faults.append(Diagnostic("unknown-name", f"`{header}` is not a column of a table of cases", place, hint))
    for header in (each for each in sheet.taken.values() if unit_in_header(each)):
        hint = "write the unit in each cell, as in `5 lakh` or `12%`"
        faults.append(Diagnostic("bad-value", f"the header `{header}` has a unit", place, hint))
    if faults:
        raise EclError(faults)


def _rows(sheet: Sheet) -> Iterator[TableRow]:
    cells = pl.DataFrame({name: sheet.cells(name).cast(pl.String) for name in (*sheet.taken, MISSHAPEN, ROW)})
    for position, row in enumerate(cells.iter_rows(named=True)):
        if row[MISSHAPEN]:
            hint = "put quotes around a cell that holds a comma"
            raise fault("bad-row", "this row does not fit the headers", sheet.place(position), hint)
        filled = {name: text for name in sheet.taken if (text := (row[name] or "").strip().removesuffix(" 00:00:00"))}
        if filled:
            yield {
                name.replace("expected ", EXPECT): Text.at(text, Source(str(sheet.place(position, name))))
                for name, text in filled.items()
            } | {ROW: Text.at(f"Row {row[ROW]}", Source(str(sheet.place(position))))}


def _grouped(sheet: Sheet) -> dict[Text, list[TableRow]]:
    """A row with no name of its own belongs to the case above it."""
    cases: dict[Text, list[TableRow]] = {}
    name = None
    for row in _rows(sheet):
        name = row.get(CASE, name or row[ROW]) if CASE in sheet.taken else row[ROW]
        cases.setdefault(name, []).append(row)
    return cases


def case_of(name: Text, rows: list[TableRow], policy: Policy) -> Case:
    said = _said_once(rows)
    date = str(policy.document.effective_from or dt.date.today())
    loans = []
    for number, row in enumerate(rows, 1):
        cells = {key: text for key, text in row.items() if key in (*KEYS, *policy.inputs)}
        expect: dict[str, object] = {
            key.removeprefix(EXPECT): text for key, text in row.items() if key.startswith(EXPECT)
        }
        if rules := row.get(f"{EXPECT}rules"):
            expect["rules"] = [] if rules.lower() == "none" else _listed(rules)
        ids = {"loan_id": "L1" if "as_of" in row else f"L{number}", "as_of": date}
        loans.append(ids | cells | {"expect": expect or None})
    data: dict[str, object] = {key: text for key, text in said.items() if key in _OF_A_CASE}
    data |= {"alerts": _listed(said["alerts"])} if "alerts" in said else {}
    data["set"] = {key.removeprefix(SET): text for key, text in said.items() if key.startswith(SET)}
    return validated(data | {"name": name, "loans": loans}, Case, Place(name.source.name))


def _said_once(rows: list[TableRow]) -> Mapping[str, Text]:
    said: dict[str, Text] = {}
    for key, text in (cell for row in rows for cell in row.items() if cell[0] in _OF_A_CASE or cell[0].startswith(SET)):
        if said.setdefault(key, text) != text and key != "about":
            raise fault("duplicate", "an earlier row of this case has another value", text.place(), "start a new case")
    return said


def _listed(text: Text) -> list[Text]:
    return [text.standing_for(each) for each in text.replace(";", " ").replace(",", " ").split()]
