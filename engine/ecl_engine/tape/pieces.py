"""A tape that is too large to read at once. Each piece is read as a small tape is, and all must be read alike."""

from __future__ import annotations

import codecs
import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.diagnostics import EclError, fault, listed
from ecl_engine.tape import furniture, sources
from ecl_engine.tape.columns import BadRows, Columns
from ecl_engine.tape.delimited import read_delimited
from ecl_engine.tape.headers import Recogniser
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.sheet import ROW, Part, Sheet
from ecl_engine.tape.table import Tape, read_tape, recognised, wrong_date

LARGE = 2_000_000  # Rows.
PIECE_BYTES, PIECE_ROWS = 48 * 2**20, 500_000
_HEAD = 2**20
_PACKED_ROW = 25  # Bytes, roughly.


def is_large(source: Any) -> bool:
    if isinstance(source, str | PathLike):
        with suppress(OSError, pl.exceptions.PolarsError):
            return sum(map(_rows_in, sources.files_of(Path(source)))) > LARGE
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


def read_pieces(
    source: Any, known: Columns, needed: Callable[[list[dt.date]], Columns], as_of: dt.date | None, options: TapeOptions
) -> Iterator[Tape]:
    if not (isinstance(source, str | PathLike) and is_large(source)):
        yield read_tape(source, known, needed, as_of, options)
        return
    recogniser, path = Recogniser(list(recognised(known, options)), options), Path(source)
    for file in sources.files_of(path):
        with sources.reading(file):
            parts = {"text": _of_text, "parquet": _of_parquet}.get(_kind(file), sources.parts_of)(file, recogniser)
            brought = 0.0, 0
            for part in parts:
                part = sources.dated(part) if path.is_dir() or part.name.startswith(f"{file}/") else part
                if part.taken or not part.name.lower().endswith(".txt"):
                    sheet = Sheet(part.name, [replace(part, brought=brought)])
                    piece = read_tape(sheet, known, needed, as_of, options, is_piece=True)
                    brought = (
                        furniture.carried(piece.sheet.parts[0], "principal", piece.manners)
                        if part.goes_on
                        else (0.0, 0)
                    )
                    yield piece


def _of_text(file: Path, recogniser: Recogniser) -> Iterator[Part]:
    with file.open("rb") as opened:
        heading, rows = b"", 0
        while block := opened.read(PIECE_BYTES) + opened.readline():
            # A cell in quotes may run over lines. A stray mark, as in `5" pipe`, must not take in the whole file.
            tail, is_open = list[bytes](), block.count(b'"') % 2
            while is_open and len(tail) < _HEAD // 100 and (line := opened.readline()):
                tail.append(line)
                is_open ^= line.count(b'"') % 2
            part = read_delimited(str(file), b"".join([heading, block, *tail]), recogniser)
            if part.cells.height:
                above = part.cells[ROW][0] - 1
                heading = heading or b"".join(line + b"\n" for line in block.split(b"\n", above)[:above])
                yield replace(
                    part, cells=part.cells.with_columns(pl.col(ROW) + rows), goes_on=bool(opened.peek(64).strip())
                )
                rows += part.cells.height


def _of_parquet(file: Path, recogniser: Recogniser) -> Iterator[Part]:
    table, count = pl.scan_parquet(file, glob=False), int(_rows_in(file))
    for start in range(0, count, PIECE_ROWS):
        part = sources.of_frame(str(file), table.slice(start, PIECE_ROWS).collect(), recogniser)
        yield replace(part, cells=part.cells.with_columns(pl.col(ROW) + start), goes_on=start + PIECE_ROWS < count)


def outline(piece: Tape, start: int) -> Tape:
    """Without its cells, and with its rows counted from `start`."""
    sheet = Sheet(piece.sheet.name, [replace(part, cells=part.cells.select(ROW)) for part in piece.sheet.parts])
    bad = [replace(each, positions=each.positions + start) for each in piece.bad]
    return replace(piece, sheet=sheet, everything=piece.everything.clear(), bad=bad)


def headings(tape: Tape) -> Tape:
    """Without even the numbers of its rows."""
    parts = [replace(part, cells=part.cells.clear()) for part in tape.sheet.parts]
    return replace(tape, sheet=Sheet(tape.sheet.name, parts), bad=[], mismatches=[])


def joined(outlines: Sequence[Tape], on_tape: list[dt.date], as_of: dt.date | None) -> Tape:
    first, parts = outlines[0], list[Part]()
    for part in (part for each in outlines for part in each.sheet.parts):
        follows = parts and parts[-1].goes_on
        parts.append(replace(part, cells=pl.concat([parts.pop().cells, part.cells])) if follows else part)
    sheet = Sheet(first.sheet.name if len(outlines) == 1 or len(parts) == 1 else str(Path(parts[0].name).parent), parts)
    for name in dict.fromkeys(name for each in outlines for name in each.manners):
        if len(ways := {each.manners[name] for each in outlines if each.manners.get(name)}) > 1:
            message = f"parts of this large tape read `{name}` differently: {listed(sorted(ways), 'and')}"
            raise fault("mixed-units", message, sheet.name, "say which, with `--unit` or `--decimal`")
    if faults := list(wrong_date(sheet, as_of, on_tape)):
        raise EclError(faults)
    return Tape(
        sheet,
        pl.concat([each.everything for each in outlines], how="diagonal"),
        [date for date in on_tape if as_of is None or date <= as_of] or first.dates,
        {name: value for each in outlines for name, value in each.constants.items()},
        {name: how for each in outlines for name, how in each.taken.items()},
        BadRows.joined([bad for each in outlines for bad in each.bad]) if len(outlines) > 1 else first.bad,
        [found for each in outlines for found in each.mismatches],
        list(dict.fromkeys(warning for each in outlines for warning in each.warnings)),
    )
