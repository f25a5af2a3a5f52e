"""Columns that are not read from cells: one value for every loan, or a formula in the language of a policy."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import polars as pl

from ecl_engine import calculators
from ecl_engine.diagnostics import Diagnostic, EclError, Place, Text, fault
from ecl_engine.rules.evaluation.demand import Demand
from ecl_engine.rules.evaluation.evaluator import Evaluation, Rows
from ecl_engine.rules.evaluation.values import Constant, Values
from ecl_engine.rules.forms import Noted, Value
from ecl_engine.rules.language.checker import Checker
from ecl_engine.rules.language.scope import Definition, Given, Module, Vocabulary
from ecl_engine.rules.language.syntax import ParseError, parse
from ecl_engine.rules.types import Kind, Type
from ecl_engine.tables.cells.parsing import CellFormat, ParsedColumn, check_range, read_column
from ecl_engine.tables.cells.tidying import tidy
from ecl_engine.tables.column_spec import Columns, ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.sheet import Sheet
from ecl_engine.tables.vocabulary import vocabulary


class _NoPast:
    def recall(self, name: str, type_: Type, in_group: bool) -> Values:
        return Constant(None)


def place_of(name: str, text: str) -> Place:
    return text.place() if isinstance(text, Text) else Place(f"--set {name}")


def constant(column: ColumnSpec, text: str) -> ParsedColumn:
    reading = read_column(tidy(pl.Series([str(text)]), column), replace(column, required=True), CellFormat())
    place = place_of(column.name, text)
    if reading.bad:
        raise EclError(Diagnostic(bad.code, f"`{text}` {bad.problem or 'is empty'}", place) for bad in reading.bad)
    return reading


def with_formulas(
    columns: dict[str, ColumnSpec], known: Columns, options: TableOptions, sheet: Sheet
) -> tuple[Columns, dict[str, Text]]:
    """The mapping's formulas and those that stand in for absent columns, and the further columns that they read."""
    parts = vocabulary("words")["parts"]
    known = {str(name): ColumnSpec(name, Type(Kind(each["type"]))) for name, each in parts.items()} | dict(known)
    standing_in = _standing_in(sheet)
    formulas, waiting = {}, list(columns)
    for name in waiting:
        if (formula := options.source(name).formula or standing_in.get(name)) and name not in options.constants:
            formulas[name] = formula
            with suppress(ParseError):
                more = [each for each in sorted(parse(str(formula)).names()) if each in known and each not in columns]
                columns |= {each: known[each] for each in more}
                waiting += more
    if "as_of" in formulas:
        hint = "translate its cells under `values`"
        raise fault("bad-value", "`as_of` cannot be a formula", formulas["as_of"].place(), hint)
    return columns, formulas


def _standing_in(sheet: Sheet) -> dict[str, Text]:
    """A formula serves only where every file needs it. A row that lacks one of its parts has no value."""
    found = {}
    for name, formula in sheet.parts[0].found.formulas.items():
        if all(part.found.formulas.get(name) == formula for part in sheet.parts):
            given = [f"{each} is given" for each in sorted(parse(formula).names()) if each in sheet.taken]
            found[name] = Text(f"if {' and '.join(given)} then ({formula}) else blank")
    return found


def in_headers(formula: str, sheet: Sheet) -> str:
    return re.sub(r"[a-z_]+", lambda word: f'"{sheet.taken[word[0]]}"' if word[0] in sheet.taken else word[0], formula)


def derive(
    formulas: Mapping[str, Text], columns: Mapping[str, ColumnSpec], known: Mapping[str, Values], height: int
) -> dict[str, ParsedColumn]:
    """A formula may read any column in `known`, and any other formula. Each row stands alone."""
    definitions = {}
    for name, values in known.items():
        has_blanks = isinstance(values, pl.Series) and values.has_nulls() and not columns[name].required
        definitions[name] = Definition(Text(name), Given(name, columns[name].type.maybe(has_blanks)), Noted())
    for name, text in formulas.items():
        definitions[name] = Definition(
            text.standing_for(name), Value(formula=text), Noted(), columns[name].type.maybe()
        )
    words = Vocabulary("row", "row", "true", "as_of", "", calculators.by_name(()))
    graph = Checker([Module("", definitions, {"": 1.0})], words).check()
    nobody = pl.Series(dtype=pl.String).clear(height)
    evaluation = Evaluation(graph, Rows(nobody, nobody, known), _NoPast())
    readings = {}
    for name in formulas:
        values = evaluation.column(name)
        how = f"worked out as {formulas[name]}" if formulas[name].source.name else "from other columns"
        reading = readings[name] = ParsedColumn(columns[name], values, values, how=how)
        for failure in Demand.of(evaluation, {name: True}).failures:
            rows = pl.repeat(True, height, eager=True) & failure.rows
            # A bad cell that the formula reads has its own fault.
            if failure.node.role != "input":
                reading.reject("no-value", rows, f"cannot be used: {failure.message}")
        if columns[name].required and not formulas[name].source.name:
            reading.reject("blank", values.is_null(), "", f"every row needs all that `{name}` is worked out from")
        check_range(reading)
    return readings
