"""Cells as an accountant formats them. Text is always written as text, so it can never be a formula."""

from __future__ import annotations

import datetime as dt
import math
import re
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from ecl_engine.reports.model import Style

NAVY, PALE = "#26415e", "#eef3f7"
LOOKS: dict[str, dict[str, Any]] = {
    "": {},
    "title": {"bold": True, "font_size": 15, "font_color": NAVY},
    "caption": {"bold": True, "font_size": 12, "font_color": NAVY},
    "header": {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "valign": "bottom"},
    "heading": {"bold": True, "bg_color": PALE},
    "total": {"bold": True, "top": 1},
    "note": {"italic": True, "font_color": "#566270"},
    "caution": {"bg_color": "#fdf4e0"},
    "given": {"font_color": "#0000ff"},
}


_HEIGHTS = {"title": 24, "caption": 19}


def number_format(value: float, style: Style | str) -> str:
    return _number_format(len(f"{abs(value):.2f}") - 3, style)


@cache
def _number_format(digits: int, style: Style | str) -> str:
    """Excel has no lakh grouping of its own, so the commas are spelt out for the size of the figure."""
    if style == "rate":
        return '0.00%_);(0.00%);"-"_)'
    if style in ("precise", "number"):
        return "0.0000%" if style == "precise" else "General"
    whole = "#,##0" if digits <= 5 else re.sub(r"(#)(?=(##)*###$)", r"\1\\,", "#" * digits)[:-1] + "0"
    pattern = whole + (".00" if style != "count" else "")
    return f'{pattern}_);({pattern});"-"_)'


class SheetWriter:
    def __init__(self, book: Workbook, name: str, formats: dict[Any, Any], status: str = "") -> None:
        self.book, self.page, self._formats = book, book.add_worksheet(name), formats
        self.stores_results = True
        self.page.hide_gridlines(2)
        self.page.set_paper(9)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.page.set_header(f"&R{status}" if status else "")
        self.page.set_footer("&L&A&RPage &P of &N")

    def format(self, look: str = "", **more: Any) -> Any:
        key = (look, *more.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format({"valign": "top", **LOOKS[look], **more})
        return self._formats[key]

    def put(
        self,
        row: int,
        column: int,
        value: Any,
        style: Style | str = "text",
        look: str = "",
        formula: str = "",
        **more: Any,
    ) -> None:
        if look in _HEIGHTS:
            self.page.set_row(row, _HEIGHTS[look])
        if isinstance(value, bool):
            value = "Yes" if value else "No"
        if isinstance(value, dt.date):
            self.page.write_datetime(row, column, value, self.format(look, num_format="dd-mmm-yyyy", align="left"))
        elif isinstance(value, int | float) and math.isfinite(value):
            cell = self.format(look, num_format=number_format(value, style))
            if formula:
                self.page.write_formula(row, column, f"={formula}", cell, value if self.stores_results else "")
            else:
                self.page.write_number(row, column, value, cell)
        elif value not in (None, ""):
            self.page.write_string(
                row,
                column,
                str(value),
                self.format(
                    look,
                    align="left" if style == "text" else "right",
                    indent=int(style == "text" and column > 0),
                    **more,
                ),
            )
        elif look:
            self.page.write_blank(row, column, None, self.format(look))

    def not_for_print(self, column: int, why: str) -> None:
        """With no print area, Excel would print the whole sheet."""
        self.page.set_column(column, column, 70)
        self.put(0, column, why, look="note")
        self.page.print_area(0, column, 1, column)

    def paragraph(self, row: int, text: str, columns: int, width: float, look: str = "") -> None:
        """Text across several columns. Excel does not size a merged row by itself."""
        cell = self.format(look, text_wrap=True)
        self.page.merge_range(row, 0, row, columns - 1, "", cell)
        self.page.write_string(row, 0, text, cell)
        self.page.set_row(row, min(409, 15 * math.ceil(len(text) / width / 1.05) + 2))
