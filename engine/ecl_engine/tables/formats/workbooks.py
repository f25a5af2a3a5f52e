"""Excel workbooks: which sheet holds the table, and what its cells show."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from functools import lru_cache

import polars as pl

from ecl_engine.diagnostics import fault, listed, suggest
from ecl_engine.tables.formats.xlsx import Package, Particulars
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.layout import HEAD_ROWS, SEARCHED_ROWS, Layout, check_width, find_layout
from ecl_engine.tables.sheet import LABEL, MISSHAPEN, ROW, SheetPart, label

ZIP = b"PK\x03\x04"
_MAY_BE_CUT = r"^-?(0|[1-9]\d*)\.\d{5,8}[1-9]$"  # As text, fastexcel gives a number to nine places.
_UNSEEN = "In this kind of workbook an error cell cannot be told from a blank, and number formats are not seen."


class _Workbook:
    """`tables` has each sheet as text. Its rows start at the sheet's first, and its columns at the first in use."""

    def __init__(self, name: str, raw: bytes, stated: str | None) -> None:
        import fastexcel

        members = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(ZIP) else None
        self.package = Package(name, raw) if members and "xl/workbook.xml" in members.namelist() else None
        self.is_1904 = self.package.is_1904 if self.package else _is_1904(raw, members)
        try:
            self._book = fastexcel.read_excel((self.package and self.package.without_stray_cells()) or raw)
            titles = self._book.sheet_names
            wanted = [each for each in titles if stated is None or each.strip().lower() == stated.strip().lower()]
            if not wanted:
                hint = suggest(stated or "", titles, f"it has {listed(titles, 'and')}")
                raise fault("no-sheet", f"has no sheet `{stated}`", name, hint)
            sheets = [self._book.load_sheet(each, header_row=None, skip_rows=0, dtypes="string") for each in wanted]
            self.tables = {each.name: each.to_polars() for each in sheets if each.visible == "visible" or stated}
        except fastexcel.FastExcelError as error:
            message = f"cannot be read as a workbook: {str(error).splitlines()[0]}"
            raise fault("unreadable", message, name, "if it has a password, save a copy without one") from None
        self.addresses = {each.name: [column.absolute_index for column in each.selected_columns] for each in sheets}
        self._numbers: dict[str, pl.DataFrame] = {}
        for table in self.tables.values():
            check_width(table.width, name)

    def cells(self, title: str, position: int) -> pl.Series:
        cells = self.tables[title].to_series(position).cast(pl.String)
        if (may_be_cut := cells.str.contains(_MAY_BE_CUT).fill_null(False)).any():
            if title not in self._numbers:
                sheet = self._book.load_sheet(title, header_row=None, skip_rows=0, dtypes="float")
                self._numbers[title] = sheet.to_polars()
            whole = self._numbers[title].to_series(position).cast(pl.String)
            cells = whole.zip_with(may_be_cut & whole.is_not_null(), cells)
        if own := self._particulars(title, position):
            # Last rows that hold only formulas without values are not in the table.
            cells = cells.extend_constant(None, max(0, max(own.shown, default=0) + 1 - len(cells)))
            cells = cells.scatter(list(own.shown), list(own.shown.values())) if own.shown else cells
        return cells

    def _particulars(self, title: str, position: int) -> Particulars | None:
        return self.package.particulars(title).get(self.addresses[title][position]) if self.package else None

    def doubts(self, title: str, headers: Mapping[int, str]) -> Iterator[str]:
        for position, header in headers.items():
            if self.package and (own := self._particulars(title, position)):
                if own.formulas and self.package.may_be_stale:
                    yield f'The workbook was saved without calculating, so the formulas under "{header}" may be stale.'
                if own.is_scaled:
                    yield (
                        f'The number format under "{header}" shows smaller figures than the cells hold. '
                        "What they hold was read, so check its unit."
                    )


_opened = lru_cache(maxsize=1)(_Workbook)  # A tape is often read twice running.


def read_workbook(name: str, raw: bytes, recogniser: Recogniser) -> SheetPart:
    book = _opened(name, raw, recogniser.options.mapping.sheet)
    title, layout = _sheet_of(name, book.tables, recogniser)
    table = book.tables[title]
    found = layout.assigned(table.head(HEAD_ROWS).rows(), recogniser)
    wanted = found.wanted
    leading = [table.columns[each] for each in layout.label_columns(found.essential.values())]
    columns = {column: book.cells(title, position) for column, position in found.read.items()}
    columns[LABEL] = table.with_columns(label(leading))[LABEL]
    columns[MISSHAPEN] = pl.Series(dtype=pl.String).clear(table.height)
    height = max(map(len, columns.values()))
    columns = {key: each.extend_constant(None, height - len(each)) for key, each in columns.items()}
    return SheetPart(
        f'{name}, sheet "{title}"',
        layout.headers,
        found,
        pl.DataFrame(columns).with_row_index(ROW, 1).slice(layout.start),
        layout.titles,
        is_1904=book.is_1904,
        notes=[] if book.package else [_UNSEEN],
        doubts=list(book.doubts(title, {position: layout.headers[position] for position in wanted.values()})),
    )


def _sheet_of(name: str, tables: Mapping[str, pl.DataFrame], recogniser: Recogniser) -> tuple[str, Layout]:
    layouts = {title: find_layout(table.head(SEARCHED_ROWS).rows(), recogniser) for title, table in tables.items()}
    key = next(iter(recogniser.names))
    spelt = {title: recogniser.candidates(each.headers) for title, each in layouts.items()}
    fitting = [title for title, found in spelt.items() if len(found) > 2 and key in found]
    if not fitting:
        worded = {
            title: each.assigned(tables[title].head(HEAD_ROWS).rows(), recogniser) for title, each in layouts.items()
        }
        fitting = [title for title, found in worded.items() if {key, "principal"} < {*found.wanted, *found.formulas}]
    if len(fitting) > 1:
        message = f"the sheets {listed(fitting, 'and')} could each be the table"
        raise fault("two-sheets", message, name, f'say which with `--sheet "{fitting[0]}"`')
    if not layouts:
        raise fault("no-sheet", "has no visible sheet", name)
    title = fitting[0] if fitting else max(layouts, key=lambda each: (layouts[each].score, tables[each].height))
    return title, layouts[title]


def _is_1904(raw: bytes, members: zipfile.ZipFile | None) -> bool:
    """Of an xls or xlsb file. Cells that are formatted as dates come out right anyway: this is for bare serials."""
    if members is None:
        return b"\x22\x00\x02\x00\x01\x00" in raw[:20_000]
    start = members.read("xl/workbook.bin")[:400] if "xl/workbook.bin" in members.namelist() else b""
    setting = re.search(rb"\x99\x01.(.)", start, re.DOTALL)
    return bool(setting and setting[1][0] & 1)
