"""A large text or Parquet file, cut into stretches of whole rows that can be read in any order."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from ecl_engine.tables.assignment import SAMPLE_ROWS
from ecl_engine.tables.formats import opening
from ecl_engine.tables.formats.delimited import HEAD_BYTES, TextFile
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.sheet import ROW, SheetPart
from ecl_engine.tables.tallies import Tallies

_HEAD = 2**20
_PACKED_ROW = 25  # Bytes, roughly.


def kind_of(file: Path) -> str:
    with file.open("rb") as opened:
        head = opened.read(_HEAD)
    is_wide = b"\0" in head or head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return "parquet" if head.startswith(b"PAR1") else "text" if b"\n" in head and not is_wide else "other"


def rows_in(file: Path) -> float:
    """Exact only for Parquet."""
    kind, size = kind_of(file), file.stat().st_size
    if kind == "parquet":
        return float(pl.scan_parquet(file, glob=False).select(pl.len()).collect().item())
    with file.open("rb") as opened:
        return opened.read(_HEAD).count(b"\n") * max(1, size / _HEAD) if kind == "text" else size / _PACKED_ROW


@dataclass(frozen=True)
class Stretch:
    """From `start` to `end`: bytes of a `text`, or rows of Parquet. A cell may run over several `lines`."""

    file: Path
    size: int
    text: TextFile | None
    start: int = 0
    end: int = 0
    lines: int = 0
    goes_on: bool = False

    @classmethod
    def empty(cls, file: Path, recogniser: Recogniser) -> Stretch:
        """It gives only the headings."""
        if kind_of(file) == "parquet":
            return cls(file.absolute(), file.stat().st_size, None)
        with file.open("rb") as opened:
            head = opened.read(HEAD_BYTES) + opened.readline()
        return cls(file.absolute(), file.stat().st_size, TextFile.starting(str(file), head, recogniser))

    def is_here(self) -> bool:
        """A worker may not have the tape's folder."""
        return os.path.isfile(self.file) and os.path.getsize(self.file) == self.size

    def every(self, most_bytes: int, most_rows: int) -> Iterator[Stretch]:
        """Of this file. The last is never a short one, so it has all that stands at the foot."""
        if self.text is None:
            count = int(rows_in(self.file))
            starts = [0, *range(most_rows, count - most_rows // 4, most_rows)]
            for start, end in zip(starts, [*starts[1:], count], strict=True):
                yield replace(self, start=start, end=end, lines=end - start, goes_on=end < count)
            return
        with self.file.open("rb") as opened:
            start = 0
            while self.size - start > most_bytes * 1.25:
                opened.seek(start)
                length = self.text.end_of_rows(block := opened.read(most_bytes)) or len(block)
                yield replace(self, start=start, end=start + length, lines=block.count(b"\n", 0, length), goes_on=True)
                start += length
        yield replace(self, start=start, end=self.size)

    def part(self, name: str, recogniser: Recogniser, tallies: Tallies, rows_above: int) -> SheetPart:
        if self.text:
            with self.file.open("rb") as opened:
                opened.seek(self.start)
                return self.text.part(opened.read(self.end - self.start), tallies, rows_above, self.goes_on)
        table = pl.scan_parquet(self.file, glob=False)
        rows, head = table.slice(self.start, self.end - self.start).collect(), table.head(SAMPLE_ROWS).collect()
        part = opening.of_frame(name, rows, recogniser, head)
        return replace(part, cells=part.cells.with_columns(pl.col(ROW) + self.start), goes_on=self.goes_on)
