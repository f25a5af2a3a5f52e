"""Reads a tape piece by piece, and lays it out by date and by borrower."""

from __future__ import annotations

import datetime as dt
import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import polars as pl

from ecl_engine import progress
from ecl_engine.diagnostics import fault
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.large_tapes import PieceReader
from ecl_engine.inputs.tape import POSITION, Tape, duplicates
from ecl_engine.partitions.store import Store, spread
from ecl_engine.partitions.worker_pool import WorkerPool
from ecl_engine.results.merging import merged
from ecl_engine.results.set_aside import SetAside
from ecl_engine.runs.tape_events import EventRows, Preparation

PARTITION_ROWS = 500_000
OWNER = "#owner"
_MOST_READINGS = 8  # One verdict can rest on another, as a unit does on the decimal mark.


@dataclass(frozen=True)
class SplitTape:
    """`rows/DATE/PARTITION` has the loans. `keys/DATE/BUCKET` says which partition has each, by a hash of its id."""

    store: Store
    parts: int

    def rows(self, date: dt.date, partition: int) -> Store:
        return self.store / "rows" / date / partition

    def keys(self, date: dt.date) -> Store:
        return self.store / "keys" / date


def split(
    read: PieceReader, store: Store, parts: int | None, workers: WorkerPool, prepare: Preparation
) -> tuple[Tape, SplitTape]:
    """The tape that it gives can name any row, but holds none."""
    for reading in range(_MOST_READINGS):
        what = "Reading the tape" + (" again, in the light of its later rows" if reading else "")
        (store / "read").delete()
        kept = read.shared(partial(workers, what), partial(_take_in, store / "read"))
        if read.review():
            break
    else:
        hint = "give its units, dates and decimal mark in a mapping"
        raise fault("mixed-units", "the parts of this tape cannot be read in one way", help=hint)
    outlines, sizes = [each for each, _ in kept], sum((each for _, each in kept), Counter[dt.date]())
    starts = large_tapes.starts_of(outlines)
    files = [(each, starts[int(each.stem.partition("-")[0])]) for each in (store / "read").files()]
    tape, events = prepare.dated(large_tapes.joined(outlines)), None
    if prepare.events:
        events = prepare.events.rows_for(tape, pl.concat(map(_rows_of, files), how="diagonal", parallel=False))
        tape, events = events.tape, replace(events, tape=large_tapes.headings(events.tape))
        (store / "read" / "events").put("events", events.extra)
        files += [(each, 0) for each in (store / "read" / "events").files()]
    split_tape = SplitTape(store, parts or math.ceil(max(sizes.values(), default=1) / PARTITION_ROWS))
    workers("Splitting by borrower", partial(_split, split_tape, events), files)
    (store / "read").delete()
    if not any(each.code == "duplicate-loan" for each in tape.bad):
        buckets = [split_tape.keys(date) / bucket for date in sizes for bucket in range(split_tape.parts)]
        repeats = workers("Looking for duplicates", _repeats, [each for each in buckets if each.files()])
        rows = pl.concat([tape.everything, *repeats], how="diagonal").sort(POSITION).select(tape.everything.columns)
        tape = replace(tape, bad=[*tape.bad, *duplicates(rows, tape.sheet)])
    return tape, split_tape


def _take_in(store: Store, number: int, piece: Tape) -> tuple[Tape, Counter[dt.date]]:
    """Gives its outline, and its number of rows of each date."""
    rows = piece.everything
    rows = rows if "as_of" in rows.columns else rows.with_columns(as_of=piece.dates[0])
    for first in range(0, rows.height, PARTITION_ROWS):
        store.put(f"{number:06}-{first:012}", rows.slice(first, PARTITION_ROWS))
    return large_tapes.outline(piece), Counter(dict(rows["as_of"].drop_nulls().value_counts().rows()))


def _rows_of(piece: tuple[Path, int]) -> pl.LazyFrame:
    return pl.scan_parquet(piece[0], glob=False).with_columns(pl.col(POSITION) + piece[1])


def _split(split_tape: SplitTape, events: EventRows | None, piece: tuple[Path, int]) -> None:
    file, rows = piece[0], _rows_of(piece).drop_nulls(["loan_id", "as_of"]).collect()
    rows = events.written_into(rows) if events else rows
    borrower = pl.coalesce(name for name in ("borrower_id", "loan_id") if name in rows.columns)
    for (date,), loans in rows.partition_by("as_of", as_dict=True).items():
        (split_tape.store / "rows" / date).scatter(file.stem, loans, spread(borrower, split_tape.parts))
        keys = loans.select("loan_id", "as_of", POSITION, spread(borrower, split_tape.parts).alias(OWNER))
        split_tape.keys(date).scatter(file.stem, keys, spread(pl.col("loan_id"), split_tape.parts))


def _repeats(bucket: Store) -> pl.DataFrame:
    return bucket.read().filter(pl.col("loan_id").is_duplicated())


def set_aside(read: PieceReader, tape: Tape) -> SetAside:
    """The cells of bad rows are not kept, so the tape is read again for them."""
    found, start = [], 0
    for piece in progress.over(read, "Setting bad rows aside"):
        end = start + piece.everything.height
        own = [each.among(start, end) for each in tape.bad]
        if bad := [each for each in own if len(each.positions)]:
            found.append(SetAside.of(replace(piece, bad=bad, dates=tape.dates)))
        start = end
    read.review()
    return merged(found)
