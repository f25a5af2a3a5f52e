"""A report as an Excel workbook: a sheet for each section, and for a run, its loans and their recomputation."""

from __future__ import annotations

import datetime as dt
import textwrap
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl
from xlsxwriter import Workbook

from ecl_engine.formatting import UNITS, counted
from ecl_engine.reports.model import Chart, Notes, Report, Section, Table, shown, unit_name
from ecl_engine.reports.rendering import recomputed_loans
from ecl_engine.reports.rendering.excel_cells import SheetWriter
from ecl_engine.results.result import Result
from ecl_engine.results.sampling import MOST_LOANS
from ecl_engine.rules.types import Kind

_LEAST_WIDTH, _PORTRAIT, _WIDEST = 110, 150, 60


def write(path: Path, report: Report, unit: str, result: Result | None = None) -> None:
    formats: dict[Any, Any] = {}
    with path.open("wb") as file, Workbook(file, {"in_memory": True}) as book:
        # A fixed date, so that the same run gives the same file.
        book.set_properties({"title": report.title, "created": dt.datetime(2000, 1, 1)})

        def sheet(name: str) -> SheetWriter:
            return SheetWriter(book, name, formats)

        for section in report.sections:
            is_first = section is report.sections[0]
            if is_first and report.open_controls:
                section = replace(section, blocks=[report.open_controls, *section.blocks])
            _section(sheet(section.title), report, section, unit, is_first)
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
    sheet.put(0, 0, report.title, look="title")
    sheet.put(1, 0, f"{report.subtitle}. Amounts in {unit_name(unit)}.", look="note")
    row = 3

    def paragraph(text: str, look: str = "") -> None:
        nonlocal row
        sheet.paragraph(row, text, len(widths), sum(widths), look)
        row += 1

    if is_first:
        paragraph(report.answer, "heading")
        for text in report.cautions:
            paragraph(text, "caution")
        row += 1
    for block in (each.table if isinstance(each, Chart) else each for each in section.blocks):
        sheet.put(row, 0, block.title, look="caption")
        row += 1
        if isinstance(block, Notes):
            for text in block.items or ["None."]:
                paragraph(text)
        else:
            row = _table(sheet, row, block, unit, widths)
            if block.note:
                paragraph(block.note, "note")
        row += 1


def _table(sheet: SheetWriter, top: int, table: Table, unit: str, widths: list[float]) -> int:
    for position, column in enumerate(table.columns):
        sheet.put(top, position, column.title, column.style, "header")
    # Not every program sizes a row for its wrapped text.
    for row, texts in enumerate([[c.title for c in table.columns], *(line.cells for line in table.lines)], top):
        depth = max(
            len(textwrap.wrap(text, int(width) - 3)) if isinstance(text, str) else 1
            for text, width in zip(texts, widths, strict=False)
        )
        if depth > 1:
            sheet.page.set_row(row, min(409, 15 * depth + 2))
    for row, line in enumerate(table.lines, top + 1):
        for position, (value, style) in enumerate(table.styled(line)):
            is_scaled = style == "money" and isinstance(value, int | float)
            sheet.put(row, position, value / UNITS[unit] if is_scaled else value, style, line.role, text_wrap=True)
    return top + 1 + len(table.lines)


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
        sheet.page.set_column(position, position, min(max(len(column.name), longest + 3) + 4, _WIDEST))
        sheet.put(0, position, column.name, "text", "header")
        for row, value in enumerate(column.to_list(), 1):
            sheet.put(row, position, value, style)
    sheet.page.freeze_panes(1, 1)
    sheet.page.autofilter(0, 0, loans.height, loans.width - 1)
    sheet.page.fit_to_pages(0, 0)
    sheet.page.repeat_rows(0)
