"""The few loans that the reports show. Picking again from the picks of each partition gives those of the book."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl

from ecl_engine.runs.day import Day
from ecl_engine.runs.groups import group_of

SAMPLE = 60  # Loans that the workbook works out again.
LISTED = 50  # The largest loans that are listed for the Audit Committee.
MOST_LOANS = 2000  # A workbook holds every loan of a book up to this size.
_LARGEST, _HASHED, _ODD = 3, 32, np.uint64(0x9E3779B97F4A7C15)
_GROSS, _ID = pl.col("gross_carrying_amount"), pl.col("loan_id")


def largest(loans: pl.DataFrame, count: int) -> pl.DataFrame:
    return _least(loans, count, -_GROSS)


def _least(loans: pl.DataFrame, count: int, key: pl.Expr) -> pl.DataFrame:
    if loans.height > count:
        loans = loans.filter(key <= key.bottom_k(count).max())
    return loans.sort(key, _ID).head(count)


def _lots(ids: pl.Series) -> pl.Series:
    """A hash of each id's last 32 bytes. It is spelt out here, since that of Polars changes between its versions."""
    text = ids.cast(pl.Binary).to_arrow(compat_level=pl.CompatLevel.oldest())
    offsets = np.frombuffer(text.buffers()[1], np.int64)[text.offset :][: len(ids) + 1]
    data, lots = np.frombuffer(text.buffers()[2], np.uint8), np.zeros(len(ids), np.uint64)
    starts, ends = offsets[:-1], offsets[1:]
    for back in range(1, min(_HASHED, int((ends - starts).max(initial=0))) + 1):
        lots = np.where(ends - back >= starts, (lots ^ data[np.maximum(ends - back, 0)]) * _ODD, lots)
    return pl.Series((lots ^ (lots >> np.uint64(32))) * _ODD)


def _in_turn(book: pl.DataFrame) -> list[tuple[int, str, int]]:
    """From each stage: its largest loans, then others by a fixed lot that ignores the order of the tape."""
    lot = pl.lit(_lots(book["loan_id"])) // 2 + (_GROSS == 0).cast(pl.UInt64) * 2**63
    loans = book.select(_ID, "group", _GROSS, lot=lot).with_row_index()
    picks = []
    for group in loans["group"].unique():
        rows = loans.filter(pl.col("group") == group)
        chosen = dict.fromkeys([*largest(rows, _LARGEST)["index"], *_least(rows, SAMPLE, pl.col("lot"))["index"]])
        picks += [(turn, group, index) for turn, index in enumerate(chosen)]
    return picks


def sample(book: pl.DataFrame) -> list[int]:
    return [index for *_, index in sorted(sorted(_in_turn(book))[:SAMPLE], key=lambda pick: (pick[1], pick[0]))]


def shown(day: Day, presumptions: Sequence[str]) -> list[int]:
    loans = day.loans
    if loans.height <= MOST_LOANS:
        return list(range(loans.height))
    rows = {index for *_, index in _in_turn(loans.with_columns(group=group_of(loans)))}
    for name, below in zip(presumptions, (3, 2), strict=True) if "stage" in loans.columns else ():
        past = loans.select(_ID, _GROSS).with_row_index().filter(day.reported(name) & (loans["stage"] < below))
        rows |= set(largest(past, LISTED)["index"])
    return sorted(rows)
