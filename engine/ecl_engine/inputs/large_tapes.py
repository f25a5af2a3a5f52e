"""A tape that is too large to read at once. Each piece is read as a small tape is, on the evidence of them all."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, count
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from ecl_engine.diagnostics import EclError
from ecl_engine.inputs.stretches import Stretch, kind_of, rows_in
from ecl_engine.inputs.tape import Tape, dates_in, read_tape, recognised
from ecl_engine.tables.bad_rows import BadRows
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.formats import opening
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.sheet import ROW, Sheet, SheetPart
from ecl_engine.tables.tallies import Tallies

T = TypeVar("T")
LARGE = 2_000_000  # Rows.
PIECE_BYTES, PIECE_ROWS = 48 * 2**20, 500_000
Workers = Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]
_Headings = dict[str, SheetPart]
_Place = tuple[int, Stretch, int]  # With its number among the pieces, and the rows above it.


def is_large(source: Any) -> bool:
    if isinstance(source, str | PathLike):
        with suppress(OSError, pl.exceptions.PolarsError):
            return sum(map(rows_in, opening.files_of(Path(source)))) > LARGE
    return hasattr(source, "shape") and len(source) > LARGE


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
        self._rows: dict[tuple[str, int], int] = {}  # Of each stretch that was read elsewhere.
        self._is_misnumbered = False

    def __iter__(self) -> Iterator[Tape]:
        return self._tapes(self._pieces())

    def _tapes(self, pieces: Iterable[tuple[Any, bool]]) -> Iterator[Tape]:
        for piece, is_last in pieces:
            if isinstance(found := _tried(self._read, piece, is_last), EclError):
                self._fault.append(found)
            else:
                yield found

    def shared(self, workers: Workers, keep: Callable[[int, Tape], T]) -> list[T]:
        """What `keep` makes of each piece, by its number. Of each file, `workers` read all but the first and last."""
        kept: list[T] = []

        def elsewhere(headings: _Headings, name: str, stretches: list[Stretch], rows: int) -> int:
            sizes = [self._rows.get((name, each.start), each.lines) for each in stretches]
            as_sheet = partial(opening.as_sheet, Path(self._source), is_folder=os.path.isdir(self._source))
            work = _Elsewhere(as_sheet, headings, name, self._recogniser, self._read, self._tallies.apart(), keep)
            places = list(zip(count(len(kept)), stretches, accumulate(sizes, initial=rows)))
            for stretch, guess, place, answer in zip(
                stretches, sizes, places, workers(work.if_here, places), strict=True
            ):
                found, size, tallies = answer or work.read(place)
                self._tallies.take_in(tallies)
                self._rows[name, stretch.start] = size
                self._is_misnumbered |= size != guess
                self._fault.append(found) if isinstance(found, EclError) else kept.append(found)
            return rows + sum(sizes)

        for piece in self._tapes(self._pieces(elsewhere)):
            kept.append(keep(len(kept), piece))
        return kept

    def dates(self) -> list[dt.date]:
        return sorted({date for piece, _ in self._pieces() for date in self._dates_in(piece)})

    def _pieces(self, elsewhere: Callable[..., int] | None = None) -> Iterator[tuple[Any, bool]]:
        """Each with whether it is the last."""
        if not (isinstance(self._source, str | PathLike) and is_large(self._source)):
            yield self._source, True
            return
        path = Path(self._source)
        headings = {part.name: _without_rows(part) for part in self._parts(path, is_glance=True)}
        parts, batch = self._parts(path, elsewhere=elsewhere and partial(elsewhere, headings)), dict[str, SheetPart]()
        while part := next(parts, None):
            batch[part.name] = part
            is_last = not part.goes_on and part.name == next(reversed(headings))
            if is_last or part.goes_on or sum(each.cells.height for each in batch.values()) >= PIECE_ROWS:
                sheet = opening.as_sheet(path, list((headings | batch).values()), path.is_dir())
                yield replace(sheet, tallies=self._tallies), is_last
                headings |= {name: _without_rows(each) for name, each in batch.items()}
                batch = {}

    def review(self) -> bool:
        """Whether the reading stands. If not, the next knows what this one found."""
        stands, faults = self._tallies.review() and not self._is_misnumbered, self._fault
        self._fault, self._is_misnumbered = [], False
        if stands and faults:
            raise faults[0]
        return stands

    def _parts(
        self, path: Path, is_glance: bool = False, elsewhere: Callable[..., int] | None = None
    ) -> Iterator[SheetPart]:
        for file in opening.counted_files(path):
            with opening.reading(file):
                if kind_of(file) == "other":
                    yield from opening.parts_of(file, self._recogniser)
                elif is_glance:
                    yield Stretch.empty(file, self._recogniser).part(str(file), self._recogniser, Tallies(), 0)
                else:
                    yield from self._parts_of(file, elsewhere)

    def _parts_of(self, file: Path, elsewhere: Callable[..., int] | None) -> Iterator[SheetPart]:
        stretches, rows = list(Stretch.empty(file, self._recogniser).every(PIECE_BYTES, PIECE_ROWS)), 0
        while stretches:
            stretch = stretches.pop(0)
            yield (part := stretch.part(str(file), self._recogniser, self._tallies, rows))
            rows = (rows or (stretch.text.layout.start if stretch.text else 0)) + part.cells.height
            if elsewhere and stretches[1:]:
                rows, stretches = elsewhere(str(file), stretches[:-1], rows), stretches[-1:]


@dataclass(frozen=True)
class _Elsewhere:
    """All that a worker needs to read a stretch of the file `name`."""

    as_sheet: Callable[[list[SheetPart]], Sheet]
    headings: _Headings
    name: str
    recogniser: Recogniser
    read_tape: Callable[..., Tape]
    tallies: Tallies
    keep: Callable[[int, Tape], Any]

    def if_here(self, place: _Place) -> tuple[Any, int, Tallies] | None:
        return self.read(place) if place[1].is_here() else None

    def read(self, place: _Place) -> tuple[Any, int, Tallies]:
        (number, stretch, rows_above), tallies = place, self.tallies.apart()
        with opening.reading(Path(self.name)):
            part = stretch.part(self.name, self.recogniser, tallies, rows_above)
        sheet = self.as_sheet(list((self.headings | {self.name: part}).values()))
        found = _tried(self.read_tape, replace(sheet, tallies=tallies), False)
        return found if isinstance(found, EclError) else self.keep(number, found), part.cells.height, tallies


def _tried(read: Callable[..., Tape], piece: Any, is_last: bool) -> Tape | EclError:
    try:
        return read(piece, is_last=is_last)
    except EclError as error:
        # Files may yet turn out to agree, when their footnotes have been read.
        if error.diagnostics[0].code != "mixed-units":
            raise
        return error


def _without_rows(part: SheetPart) -> SheetPart:
    return replace(part, cells=part.cells.clear(), goes_on=False)


def outline(piece: Tape) -> Tape:
    """Without its cells."""
    sheet = Sheet(piece.sheet.name, [replace(part, cells=part.cells.select(ROW)) for part in piece.sheet.parts])
    return replace(piece, sheet=sheet, everything=piece.everything.clear())


def headings(tape: Tape) -> Tape:
    """Without even the numbers of its rows."""
    parts = [replace(part, cells=part.cells.clear()) for part in tape.sheet.parts]
    return replace(tape, sheet=Sheet(tape.sheet.name, parts), bad=[], mismatches=[])


def starts_of(outlines: Sequence[Tape]) -> list[int]:
    """Each piece counts its rows from 0."""
    return [*accumulate((each.sheet.starts[-1] for each in outlines), initial=0)]


def joined(outlines: Sequence[Tape]) -> Tape:
    last, every = outlines[-1], zip(*(each.sheet.parts for each in outlines), strict=True)
    parts = [replace(each[-1], cells=pl.concat(part.cells for part in each)) for each in every]
    pieces = zip(outlines, starts_of(outlines), strict=False)
    bad = [replace(each, positions=each.positions + start) for piece, start in pieces for each in piece.bad]
    bad = BadRows.joined(bad) if len(outlines) > 1 else bad
    return replace(last, sheet=Sheet(last.sheet.name, parts), bad=bad)
