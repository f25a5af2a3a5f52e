"""Text files: their encoding, their separator, and rows that do not line up with the header."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.tape.headers import Recogniser
from ecl_engine.tape.layout import SEARCHED_ROWS, Layout, check_width, find_layout
from ecl_engine.tape.sheet import LABEL, MISSHAPEN, ROW, Part, label

_SEPARATORS = ",;\t|"
_HEAD_BYTES = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_delimited(name: str, raw: bytes, recogniser: Recogniser) -> Part:
    data, notes = _as_utf_8(name, raw, recogniser.options.mapping.encoding)
    head = data[:_HEAD_BYTES].decode("utf-8", "ignore")
    if re.match(r"\s*<(!doctype|html|table|\?xml|meta|style)", head, re.IGNORECASE):
        raise fault(
            "unreadable", "is a web page or XML, whatever its name says", name, "open it in Excel, and save it as xlsx"
        )
    first = head.partition("\n")[0]
    check_width(max(map(first.count, _SEPARATORS)) + 1, name)
    stated = re.fullmatch(r'"?sep=(.)"?\s*', first)
    separators = stated[1] if stated else [each for each in _SEPARATORS if each in head] or ","
    try:
        layouts = {each: find_layout(list(islice(_rows(head, each), SEARCHED_ROWS)), recogniser) for each in separators}
        separator, layout = max(layouts.items(), key=lambda each: (each[1].score, len(each[1].headers)))
        check_width(len(layout.headers), name)
        wanted = {column: positions[0] for column, positions in recogniser.candidates(layout.headers).items()}
        cells = _regular(data, head, separator, layout, wanted)
        if cells is None:
            cells = _irregular(data, separator, layout, wanted)
    except csv.Error:
        raise fault(
            "unreadable",
            "has a cell of over 131,072 characters",
            name,
            "look for a quotation mark that is never closed",
        ) from None
    taken = {column: layout.headers[position] for column, position in wanted.items()}
    return Part(name, layout.headers, taken, cells, layout.titles, separator, notes=notes)


def _as_utf_8(name: str, raw: bytes, stated: str | None) -> tuple[bytes, list[str]]:
    encoding, notes = stated or next((each for mark, each in _MARKS if raw.startswith(mark)), None), []
    if encoding is None and (start := raw[:400]).count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        if encoding:
            raw = raw.decode(encoding).encode()
        elif not raw.isascii():
            try:
                raw.decode()
            except UnicodeDecodeError:
                raw = raw.decode("cp1252").encode()
                notes.append(
                    "The file is not in UTF-8, and was read as Windows-1252. If its text looks wrong, give "
                    "`--encoding`."
                )
    except UnicodeError:
        hint = "save it as CSV UTF-8, or name its encoding with `--encoding`"
        raise fault("unreadable", f"is not a table that can be read as {encoding or 'text'}", name, hint) from None
    if b"\0" in raw[:_HEAD_BYTES].rstrip(b"\0"):
        raise fault("unreadable", "is not a text file, a workbook or a Parquet file", name)
    while raw.startswith(codecs.BOM_UTF8):
        raw = raw[3:]
    if b"\r" in raw:
        raw = raw.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return raw if raw[-1:] == b"\n" and raw[-2:-1] != b"\n" else raw.rstrip(b"\n\x1a\0") + b"\n", notes


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _regular(data: bytes, head: str, separator: str, layout: Layout, wanted: dict[str, int]) -> pl.DataFrame | None:
    """The fast path, for a file in which every row is one line with a cell under each header."""
    lines = head.split("\n", layout.start)[: layout.start]
    if not wanted or any(line.count('"') % 2 for line in lines) or not separator.isascii():
        return None
    offset, width = sum(len(line.encode()) + 1 for line in lines), len(layout.headers)
    kept, row = f'{separator}"\n'.encode(), (separator * (width - 1) + "\n").encode()
    skeleton = data.translate(None, bytes(set(range(256)) - set(kept))).split(b"\n", layout.start)[-1]
    if b'"' in skeleton:
        skeleton = re.sub(rb'"[^"\n]*"', b"", skeleton.replace(b'""', b""))
        if f'{separator} "'.encode() in data:
            return None
    if offset >= len(data) or skeleton != row * (len(skeleton) // len(row)):
        return None
    try:
        schema = {str(position): pl.String for position in range(width)}
        table = pl.scan_csv(data, has_header=False, separator=separator, skip_lines=layout.start, schema=schema)
        columns = [pl.col(str(position)).alias(name) for name, position in wanted.items()]
        cells = table.select(*columns, label(map(str, layout.label_columns(wanted.values())))).collect()
    except pl.exceptions.PolarsError:
        return None
    return cells.with_row_index(ROW, layout.start + 1).with_columns(pl.lit(None, pl.String).alias(MISSHAPEN))


def _irregular(data: bytes, separator: str, layout: Layout, wanted: dict[str, int]) -> pl.DataFrame:
    width = max((position + 1 for position, header in enumerate(layout.headers) if header), default=0)
    rows = list(islice(_rows(data.decode(), separator), layout.start, None))
    # Some programs leave out the empty cells at the end of a row, and some add one to every row. Where the last cell
    # can be empty, though, a row of another length may have had its cells shifted.
    lengths = Counter(len(row) for row in rows if any(row))
    usual = max(lengths, key=lambda length: (length >= width, lengths[length]), default=width)
    may_end_empty = any(len(row) == usual and any(row) and row[width - 1 : width] == [""] for row in rows)

    def problem(row: list[str]) -> str | None:
        if any("\n" in cell and cell.count(separator) >= width - 1 for cell in row):
            return "has a quotation mark that is not closed, and runs on into the rows below"
        if any(cell.strip() for cell in row[len(layout.headers) :]) or (may_end_empty and len(row) != usual):
            return f"has {len(row)} cells under {width} headers"
        return None

    columns = {
        name: [row[position] if position < len(row) else None for row in rows] for name, position in wanted.items()
    }
    cells = pl.DataFrame(
        columns | {MISSHAPEN: list(map(problem, rows))}, schema=dict.fromkeys((*wanted, MISSHAPEN), pl.String)
    )
    leading = layout.label_columns(wanted.values())
    labels = pl.Series(LABEL, [" ".join(row[each] for each in leading if each < len(row)) for row in rows], pl.String)
    return cells.with_columns(labels).with_row_index(ROW, layout.start + 1)
