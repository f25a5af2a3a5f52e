"""Text files: their encoding, their separator, and rows that do not line up with the header."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.tables.assignment import Assignment
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.layout import HEAD_ROWS, Layout, check_width, find_layout
from ecl_engine.tables.sheet import LABEL, MISSHAPEN, ROW, SheetPart, label
from ecl_engine.tables.tallies import Counts, Tallies

_SEPARATORS = ",;\t|"
HEAD_BYTES, _BLOCK = 1_000_000, 2**17
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class TextFile:
    """A file, and how it is laid out."""

    name: str
    encoding: str | None
    separator: str
    layout: Layout
    found: Assignment

    @classmethod
    def starting(cls, name: str, raw: bytes, recogniser: Recogniser) -> TextFile:
        """From its first bytes."""
        encoding = recogniser.options.mapping.encoding or _marked_encoding(raw)
        head = _as_utf_8(name, _start_of(raw, encoding), encoding, Tallies())[0][:HEAD_BYTES].decode("utf-8", "ignore")
        if "\0" in head:
            raise fault("unreadable", "is not a text file, a workbook or a Parquet file", name)
        if re.match(r"\s*<(!doctype|html|table|\?xml|meta|style)", head, re.IGNORECASE):
            hint = "open it in Excel, and save it as xlsx"
            raise fault("unreadable", "is a web page or XML, whatever its name says", name, hint)
        first = head.partition("\n")[0]
        check_width(max(map(first.count, _SEPARATORS)) + 1, name)
        stated = re.fullmatch(r'"?sep=(.)"?\s*', first)
        separators = stated[1] if stated else [each for each in _SEPARATORS if each in head] or ","
        with _parsing(name):
            heads = {each: list(islice(_rows(head, each), HEAD_ROWS)) for each in separators}
        layouts = {each: find_layout(rows, recogniser) for each, rows in heads.items()}
        separator, layout = max(layouts.items(), key=lambda each: (each[1].score, len(each[1].headers)))
        check_width(len(layout.headers), name)
        return cls(name, encoding, separator, layout, layout.assigned(heads[separator], recogniser))

    @property
    def width(self) -> int:
        return max((position + 1 for position, header in enumerate(self.layout.headers) if header), default=0)

    def part(self, raw: bytes, tallies: Tallies, rows_above: int = 0, goes_on: bool = False) -> SheetPart:
        """The whole file, or the rows of one piece of it."""
        data, notes = _as_utf_8(self.name, raw, self.encoding, tallies, goes_on)
        own = replace(self, layout=replace(self.layout, start=0)) if rows_above else self
        with _parsing(self.name):
            cells = _regular(own, data, tallies)
            cells = _irregular(own, data, tallies) if cells is None else cells
        cells, headers = cells.with_row_index(ROW, rows_above + own.layout.start + 1), self.layout.headers
        return SheetPart(
            self.name, headers, self.found, cells, self.layout.titles, self.separator, notes=notes, goes_on=goes_on
        )

    def end_of_rows(self, raw: bytes) -> int:
        """Where the last whole row ends. A cell in quotes may run over lines, but a mark within one opens nothing."""
        if b'"' not in raw:
            return raw.rfind(b"\n") + 1
        separator = re.escape(self.separator).encode()
        cell = rb'(?: *+"(?:[^"]++|"")*+"|(?! *"))[^%s\n]*+' % separator
        found = re.match(rb"(?:\xef\xbb\xbf)?(?:(?:%s%s)*+%s\n)*+" % (cell, separator, cell), raw)
        return found.end() if found else 0


def read_delimited(name: str, raw: bytes, recogniser: Recogniser) -> SheetPart:
    return TextFile.starting(name, raw, recogniser).part(raw, Tallies())


@contextmanager
def _parsing(name: str) -> Iterator[None]:
    try:
        yield
    except csv.Error:
        hint = "look for a quotation mark that is never closed"
        raise fault("unreadable", "has a cell of over 131,072 characters", name, hint) from None


def _marked_encoding(raw: bytes) -> str | None:
    encoding = next((each for mark, each in _MARKS if raw.startswith(mark)), None)
    if encoding is None and (start := raw[:400]).count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return encoding


def _start_of(raw: bytes, encoding: str | None) -> bytes:
    """Cut where no character can be split."""
    is_wide = (encoding or "").lower().replace("_", "-").startswith(("utf-16", "utf-32", "utf16", "utf32"))
    return raw if is_wide else raw[: raw.find(b"\n", HEAD_BYTES) + 1 or None]


def _as_utf_8(
    name: str, raw: bytes, encoding: str | None, tallies: Tallies, goes_on: bool = False
) -> tuple[bytes, list[str]]:
    seen = tallies.add(topic := (name, "encoding"), {})
    if encoding is None and not raw.isascii():
        try:
            raw.decode()
        except UnicodeDecodeError:
            seen["not UTF-8"] += 1
        encoding = tallies.judged(topic, lambda found: "cp1252" if found["not UTF-8"] else None)
    try:
        raw = raw.decode(encoding).encode() if encoding else raw
    except UnicodeError:
        hint = "save it as CSV UTF-8, or name its encoding with `--encoding`"
        raise fault(
            "unreadable", f"is not a table that can be read as {'text' if seen else encoding}", name, hint
        ) from None
    while raw.startswith(codecs.BOM_UTF8):
        raw = raw[3:]
    if b"\r" in raw:
        raw = raw.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not (goes_on or (raw[-1:] == b"\n" and raw[-2:-1] != b"\n")):
        raw = raw.rstrip(b"\n\x1a\0") + b"\n"
    note = "The file is not in UTF-8, and was read as Windows-1252. If its text looks wrong, give `--encoding`."
    return raw, [note] if seen else []


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _regular(file: TextFile, data: bytes, tallies: Tallies) -> pl.DataFrame | None:
    """The fast path, for a file in which every row is one line with a cell under each header."""
    separator, layout, wanted = file.separator, file.layout, file.found.read
    lines = data[:HEAD_BYTES].split(b"\n", layout.start)[: layout.start]
    if not file.found.essential or any(line.count(b'"') % 2 for line in lines) or not separator.isascii():
        return None
    offset, width = sum(len(line) + 1 for line in lines), len(layout.headers)
    if offset >= len(data) or not _lines_up(data, offset, separator, width):
        return None
    try:
        schema = {str(position): pl.String for position in range(width)}
        table = pl.scan_csv(data, has_header=False, separator=separator, skip_lines=layout.start, schema=schema)
        columns = [pl.col(str(position)).alias(name) for name, position in wanted.items()]
        is_filled = pl.any_horizontal(pl.col(str(each)).is_not_null() for each in file.found.essential.values())
        ends_empty = ((pl.col(str(file.width - 1)).fill_null("") == "") & is_filled).alias(MISSHAPEN)
        cells = table.select(
            *columns, label(map(str, layout.label_columns(file.found.essential.values()))), ends_empty
        ).collect()
    except pl.exceptions.PolarsError:
        return None
    topic, empty = (file.name, "lengths"), cells[MISSHAPEN].sum()
    # Other pieces of the file may show that these rows are the misshapen ones.
    if not tallies.judged(topic, lambda found: _only_length(found, file.width) in (None, width)):
        return None
    tallies.add(topic, {(width, True): empty, (width, False): cells.height - empty})
    return cells.with_columns(pl.lit(None, pl.String).alias(MISSHAPEN))


def _lines_up(data: bytes, start: int, separator: str, width: int) -> bool:
    """Whether each line from `start` has `width` cells. It goes by blocks, which stay in the processor's cache."""
    kept, row = f'{separator}"\n'.encode(), (separator * (width - 1) + "\n").encode()
    if data.find(b'"', start) >= 0 and f'{separator} "'.encode() in data:
        return False
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        block = np.frombuffer(data, np.uint8, end - start, start)
        skeleton = block[np.flatnonzero((block == kept[0]) | (block == kept[1]) | (block == kept[2]))].tobytes()
        if b'"' in skeleton:
            skeleton = re.sub(rb'"[^"\n]*"', b"", skeleton.replace(b'""', b""))
        if skeleton != row * (len(skeleton) // len(row)):
            return False
        start = end
    return True


def _only_length(lengths: Counts, width: int) -> int | None:
    """Some programs leave out the empty cells at the end of a row, and some add one to every row. Where the last cell
    can be empty, though, a row of another length may have had its cells shifted."""
    rows = {length: lengths[length, True] + lengths[length, False] for length, _ in lengths}
    usual = max(rows, key=lambda length: (length >= width, rows[length]), default=width)
    return usual if lengths[usual, True] else None


def _irregular(file: TextFile, data: bytes, tallies: Tallies) -> pl.DataFrame:
    separator, layout, wanted, width = file.separator, file.layout, file.found.read, file.width
    rows = list(islice(_rows(data.decode(), separator), layout.start, None))
    lengths = Counter((len(row), row[width - 1 : width] == [""]) for row in rows if any(row))
    tallies.add(topic := (file.name, "lengths"), lengths)
    only = tallies.judged(topic, lambda found: _only_length(found, width))

    def problem(row: list[str]) -> str | None:
        if any("\n" in cell and cell.count(separator) >= width - 1 for cell in row):
            return "has a quotation mark that is not closed, and runs on into the rows below"
        if any(cell.strip() for cell in row[len(layout.headers) :]) or only not in (None, len(row)):
            return f"has {len(row)} cells under {width} headers"
        return None

    columns = {
        name: [row[position] if position < len(row) else None for row in rows] for name, position in wanted.items()
    }
    cells = pl.DataFrame(
        columns | {MISSHAPEN: list(map(problem, rows))}, schema=dict.fromkeys((*wanted, MISSHAPEN), pl.String)
    )
    leading = layout.label_columns(file.found.essential.values())
    labels = pl.Series(LABEL, [" ".join(row[each] for each in leading if each < len(row)) for row in rows], pl.String)
    return cells.with_columns(labels)
