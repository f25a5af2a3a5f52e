"""A tape that is too large to read at once. Each piece is read as a small tape is, on the evidence of them all."""

from __future__ import annotations

import codecs
import datetime as dt
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.diagnostics import EclError
from ecl_engine.inputs.tape import Tape, dates_in, read_tape, recognised
from ecl_engine.tables.assignment import SAMPLE_ROWS
from ecl_engine.tables.bad_rows import BadRows
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.formats import opening
from ecl_engine.tables.formats.delimited import HEAD_BYTES, TextFile
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.sheet import ROW, Sheet, SheetPart
from ecl_engine.tables.tallies import Tallies

LARGE = 2_000_000  # Rows.
PIECE_BYTES, PIECE_ROWS = 48 * 2**20, 500_000
_HEAD = 2**20
_PACKED_ROW = 25  # Bytes, roughly.


def is_large(source: Any) -> bool:
    if isinstance(source, str | PathLike):
        with suppress(OSError, pl.exceptions.PolarsError):
            return sum(map(_rows_in, opening.files_of(Path(source)))) > LARGE
    return hasattr(source, "shape") and len(source) > LARGE


def _kind(file: Path) -> str:
    with file.open("rb") as opened:
        head = opened.read(_HEAD)
    is_wide = b"\0" in head or head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return "parquet" if head.startswith(b"PAR1") else "text" if b"\n" in head and not is_wide else "other"


def _rows_in(file: Path) -> float:
    kind, size = _kind(file), file.stat().st_size
    if kind == "parquet":
        return float(pl.scan_parquet(file, glob=False).select(pl.len()).collect().item())
    with file.open("rb") as opened:
        return opened.read(_HEAD).count(b"\n") * max(1, size / _HEAD) if kind == "text" else size / _PACKED_ROW


class PieceReader:
    """Each piece has the headings of every file, and the rows of a few. After each reading, call `review`."""

    def __init__(
        self,
        source: Any,
        known: Columns,
        needed: Callable[[list[dt.date]], Columns],
        as_of: dt.date | None,
        options: TableOptions,
    ) -> None:
        self._source, self._tallies, self._fault = source, Tallies(), list[EclError]()
        self._recogniser = Recogniser(list(recognised(known, options)), options, by_words=True)
        self._read = partial(read_tape, known=known, needed=needed, as_of=as_of, options=options)
        self._dates_in = partial(dates_in, known=known, options=options)

    def __iter__(self) -> Iterator[Tape]:
        for piece, is_last in self._pieces():
            try:
                yield self._read(piece, is_last=is_last)
            except EclError as error:
                # Files may yet turn out to agree, when their footnotes have been read.
                if error.diagnostics[0].code != "mixed-units":
                    raise
                self._fault.append(error)

    def dates(self) -> list[dt.date]:
        return sorted({date for piece, _ in self._pieces() for date in self._dates_in(piece)})

    def _pieces(self) -> Iterator[tuple[Any, bool]]:
        """Each with whether it is the last."""
        if not (isinstance(self._source, str | PathLike) and is_large(self._source)):
            yield self._source, True
            return
        path = Path(self._source)
        headings = {part.name: _without_rows(part) for part in self._parts(path, is_glance=True)}
        parts, batch = self._parts(path), dict[str, SheetPart]()
        while part := next(parts, None):
            batch[part.name] = part
            is_last = not part.goes_on and part.name == next(reversed(headings))
            if is_last or part.goes_on or sum(each.cells.height for each in batch.values()) >= PIECE_ROWS:
                sheet = opening.as_sheet(path, list((headings | batch).values()))
                yield replace(sheet, tallies=self._tallies), is_last
                headings |= {name: _without_rows(each) for name, each in batch.items()}
                batch = {}

    def review(self) -> bool:
        """Whether the reading stands. If not, the next knows what this one found."""
        stands, faults, self._fault = self._tallies.review(), self._fault, []
        if stands and faults:
            raise faults[0]
        return stands

    def _parts(self, path: Path, is_glance: bool = False) -> Iterator[SheetPart]:
        for file in opening.counted_files(path):
            with opening.reading(file):
                if (kind := _kind(file)) == "text":
                    yield from _of_text(file, self._recogniser, None if is_glance else self._tallies)
                elif kind == "parquet":
                    yield from _of_parquet(file, self._recogniser, is_glance)
                else:
                    yield from opening.parts_of(file, self._recogniser)


def _without_rows(part: SheetPart) -> SheetPart:
    return replace(part, cells=part.cells.clear(), goes_on=False)


def _of_text(file: Path, recogniser: Recogniser, tallies: Tallies | None) -> Iterator[SheetPart]:
    """Without `tallies`, only its headings."""
    with file.open("rb") as opened:
        text = TextFile.starting(str(file), opened.read(HEAD_BYTES) + opened.readline(), recogniser)
        if tallies is None:
            yield text.part(b"", Tallies())
            return
        opened.seek(0)
        size, rows, goes_on = file.stat().st_size, 0, True
        while goes_on:
            # The last piece is never a short one, so it has all that stands at the foot.
            goes_on = size - opened.tell() > PIECE_BYTES * 1.25
            block = opened.read(PIECE_BYTES if goes_on else -1)
            if goes_on:
                end = text.end_of_rows(block) or len(block)
                opened.seek(end - len(block), os.SEEK_CUR)
                block = block[:end]
            part = text.part(block, tallies, rows, goes_on)
            rows = (rows or text.layout.start) + part.cells.height
            yield part


def _of_parquet(file: Path, recogniser: Recogniser, is_glance: bool) -> Iterator[SheetPart]:
    table, count = pl.scan_parquet(file, glob=False), 0 if is_glance else int(_rows_in(file))
    head = table.head(SAMPLE_ROWS).collect()
    starts = [0, *range(PIECE_ROWS, count - PIECE_ROWS // 4, PIECE_ROWS)]
    for start, end in zip(starts, [*starts[1:], count], strict=True):
        part = opening.of_frame(str(file), table.slice(start, end - start).collect(), recogniser, head)
        yield replace(part, cells=part.cells.with_columns(pl.col(ROW) + start), goes_on=end < count)


def outline(piece: Tape, start: int) -> Tape:
    """Without its cells, and with its rows counted from `start`."""
    sheet = Sheet(piece.sheet.name, [replace(part, cells=part.cells.select(ROW)) for part in piece.sheet.parts])
    bad = [replace(each, positions=each.positions + start) for each in piece.bad]
    return replace(piece, sheet=sheet, everything=piece.everything.clear(), bad=bad)


def headings(tape: Tape) -> Tape:
    """Without even the numbers of its rows."""
    parts = [replace(part, cells=part.cells.clear()) for part in tape.sheet.parts]
    return replace(tape, sheet=Sheet(tape.sheet.name, parts), bad=[], mismatches=[])


def joined(outlines: Sequence[Tape]) -> Tape:
    last, every = outlines[-1], zip(*(each.sheet.parts for each in outlines), strict=True)
    parts = [replace(each[-1], cells=pl.concat(part.cells for part in each)) for each in every]
    bad = BadRows.joined([bad for each in outlines for bad in each.bad]) if len(outlines) > 1 else last.bad
    return replace(last, sheet=Sheet(last.sheet.name, parts), bad=bad)
