"""A report as an Excel workbook: a sheet for each section, and for a run, its loans and their recomputation."""

from __future__ import annotations

import datetime as dt
import re
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from ecl_engine.formatting import UNITS, counted
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.reports.model import Chart, Notes, Report, Section, Table, shown, unit_name
from ecl_engine.reports.preparer_log import too_long_for_excel
from ecl_engine.reports.rendering import recomputed_loans
from ecl_engine.reports.rendering.excel_cells import SheetWriter
from ecl_engine.reports.rendering.totals import parts_of_totals
from ecl_engine.results.result import Result
from ecl_engine.results.sampling import MOST_LOANS
from ecl_engine.rules.types import Kind
from ecl_engine.wording.names import terms, words
from ecl_engine.wording.rules import title_of

_LEAST_WIDTH, _PORTRAIT, _WIDEST = 110, 150, 60
_rule_title = lru_cache(maxsize=256)(title_of)


def write(path: Path, report: Report, unit: str, result: Result | None = None) -> None:
    formats: dict[Any, Any] = {}
    with path.open("wb") as file, Workbook(file, {"in_memory": True}) as book:
        # A fixed date, so that the same run gives the same file.
        book.set_properties({"title": report.title, "created": dt.datetime(2000, 1, 1)})

        def sheet(name: str) -> SheetWriter:
            return SheetWriter(book, name, formats, report.status)

        for section in report.sections:
            is_first = section is report.sections[0]
            if is_first:
                section = replace(
                    section, blocks=[*filter(None, [report.open_controls]), *report.front, *section.blocks]
                )
            _section(sheet(re.sub(r"[][:*?/\\]", "", section.title)[:31].strip()), report, section, unit, is_first)
        if result:
            recomputed_loans.write(sheet, result)
            _loans(sheet, result)


def _widths(section: Section, unit: str) -> list[float]:
    tables = [block for block in section.blocks if isinstance(block, Table)]
    widths = [16.0] * max([2, *(len(table.columns) for table in tables)])
    for table in tables:
        for line in table.lines:
            for position, (value, style) in enumerate(table.styled(line)):
                widths[position] = max(widths[position], min(len(shown(value, style, unit)) + 5, _WIDEST))
    if sum(widths) < _LEAST_WIDTH:
        widths.append(_LEAST_WIDTH - sum(widths))  # An empty column, to give the notes room.
    return widths


def _section(sheet: SheetWriter, report: Report, section: Section, unit: str, is_first: bool) -> None:
    widths = _widths(section, unit)
    for position, width in enumerate(widths):
        sheet.page.set_column(position, position, width)
    if sum(widths) < _PORTRAIT:
        sheet.page.set_portrait()
    sheet.put(0, 0, ": ".join(filter(None, (report.owner, report.title))), look="title")
    sheet.paragraph(1, f"{report.subtitle}. Amounts in {unit_name(unit)}.", len(widths), sum(widths), "note")
    row = 3

    def paragraph(text: str, look: str = "") -> None:
        nonlocal row
        sheet.paragraph(row, text, len(widths), sum(widths), look)
        row += 1

    if is_first:
        paragraph(report.answer, "heading")
        for text in report.cautions:
            paragraph(text.replace("`", ""), "caution")
        row += 1
    for block in (each.table if isinstance(each, Chart) else each for each in section.blocks):
        sheet.put(row, 0, block.title, look="caption")
        row += bool(block.title)
        if isinstance(block, Notes):
            for text in block.items or ["None."]:
                paragraph(text.replace("`", "") if block.kind == "code" else text)
        else:
            row = _table(sheet, row, block, unit, widths)
            if block.note:
                paragraph(block.note, "note")
        row += 1


def _table(sheet: SheetWriter, top: int, table: Table, unit: str, widths: list[float]) -> int:
    for position, column in enumerate(table.columns) if table.spans() else ():
        is_first = position == 0 or column.over != table.columns[position - 1].over
        sheet.put(top, position, column.over if is_first else None, "text", "header", text_wrap=False)
    top += bool(table.spans())
    for position, column in enumerate(table.columns):
        sheet.put(top, position, column.title, column.style, "header")
    # Not every program sizes a row for its wrapped text.
    for row, texts in enumerate([[c.title for c in table.columns], *(line.cells for line in table.lines)], top):
        depth = max(
            sum(len(textwrap.wrap(each, int(width) - 3)) for each in text.split("\n")) if isinstance(text, str) else 1
            for text, width in zip(texts, widths, strict=False)
        )
        if depth > 1:
            sheet.page.set_row(row, min(409, 15 * depth + 2))
    totals, values = parts_of_totals(table), dict[tuple[int, int], Any]()
    for row, line in enumerate(table.lines):
        for position, (value, style) in enumerate(table.styled(line)):
            value = value / UNITS[unit] if style == "money" and isinstance(value, int | float) else value
            if parts := totals.get((row, position), []):  # What is stored is the formula's own result.
                value = round(sum(each for part in parts if isinstance(each := values[part], int | float)), 10)
            values[row, position] = value
            formula = _sum_of([(top + 1 + n, column) for n, column in parts])
            sheet.put(top + 1 + row, position, value, style, line.role, formula, text_wrap=True)
    return top + 1 + len(table.lines)


def _sum_of(cells: list[tuple[int, int]]) -> str:
    if not cells:
        return ""
    (top, left), (bottom, right) = cells[0], cells[-1]
    is_range = bottom - top + right - left == len(cells) - 1
    parts = xl_range(top, left, bottom, right) if is_range else ",".join(xl_rowcol_to_cell(*each) for each in cells)
    return f"SUM({parts})"


def _loans(new_sheet: Callable[[str], SheetWriter], result: Result) -> None:
    sheet, loans = new_sheet("Loans"), result.shown.loans
    if (count := result.summary["loans"]) > min(MOST_LOANS, loans.height):
        sheet.put(0, 0, "Loans", look="title")
        sheet.put(
            2,
            0,
            f"This book has {counted(count, 'loan')}, too many for this workbook. Every loan is in "
            "loans.csv, beside it.",
        )
        for text in too_long_for_excel(count):
            sheet.paragraph(3, text, 12, 110, "caution")
        return
    policy = result.day.policy
    for position, column in enumerate(loans):
        kind = (
            policy.graph.nodes[policy.columns[column.name]].type.kind if column.name in policy.columns else Kind.MONEY
        )
        kind = Kind.WHOLE if column.dtype.is_integer() else kind
        style = (
            "text"
            if not column.dtype.is_numeric()
            else {Kind.MONEY: "rupees", Kind.RATE: "precise"}.get(kind, "number")
        )
        longest = column.cast(pl.String).str.len_chars().fill_null(0).sort()[-1] if style != "precise" else 9
        sheet.page.set_column(position, position, min(max(14, longest + 7), _WIDEST))
        sheet.put(0, position, terms()["columns"].get(column.name) or words(column.name), "text", "header")
        said = cache(partial(_in_words, column.name, policy=policy))
        for row, value in enumerate(column.to_list(), 1):
            sheet.put(row, position, said(value), style)
    sheet.page.set_row(0, 48)
    sheet.page.freeze_panes(1, 1)
    sheet.page.autofilter(0, 0, loans.height, loans.width - 1)
    sheet.not_for_print(loans.width + 1, "The loans are for sorting and filtering, and are not printed.")


def _in_words(column: str, value: Any, policy: Policy) -> Any:
    """Labels and the ids of rules. The lender's own text stays as it is."""
    if not isinstance(value, str) or not value:
        return value
    if column == "reasons":
        return "; ".join(_rule_title(policy, each) for each in value.split("; "))
    is_label = column in policy.columns and policy.graph.nodes[policy.columns[column]].type.choices
    return (
        "; ".join(map(words, value.split("; ")))
        if column == "iracp_reasons" or (is_label and value[0].islower())
        else value
    )
