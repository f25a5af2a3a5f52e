"""The few loans that the reports show. Picking again from the picks of each partition gives those of the book."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl

from ecl_engine.rules.evaluation.rounding import BLOCK
from ecl_engine.runs.day import Day
from ecl_engine.runs.groups import group_label, group_order

SAMPLE = 60  # Loans that the workbook works out again.
LISTED = 50  # The largest loans that are listed for the Audit Committee.
MOST_LOANS = 2000  # A workbook holds every loan of a book up to this size.
_LARGEST, _HASHED, _ODD = 3, 32, np.uint64(0x9E3779B97F4A7C15)
_GROSS, _ID = pl.col("gross_carrying_amount"), pl.col("loan_id")


def largest(loans: pl.DataFrame, count: int) -> pl.DataFrame:
    return loans[_least(loans.with_row_index(), pl.repeat(True, loans.height, eager=True), count, -_GROSS)]


def _least(loans: pl.DataFrame, among: pl.Series, count: int, key: pl.Expr) -> pl.Series:
    """Their `index`."""
    if among.sum() > count:
        keys = loans.select(key).to_series()
        among = among & (keys <= np.partition(keys.filter(among).to_numpy(), count - 1)[count - 1].item())
    return loans.filter(among).sort(key, _ID).head(count)["index"]


def _lots(ids: pl.Series) -> pl.Series:
    """A hash of each id's last 32 bytes. It is spelt out here, since that of Polars changes between its versions."""
    data, found = np.frombuffer(ids.str.join("").cast(pl.Binary).item(), np.uint8), np.zeros(len(ids), np.uint64)
    lengths = ids.str.len_bytes().to_numpy()
    offsets = np.cumsum(lengths, dtype=np.intp)
    for start in range(0, len(ids), BLOCK):
        lots, ends, sizes = (each[start : start + BLOCK] for each in (found, offsets, lengths))
        for back in range(1, min(_HASHED, int(sizes.max())) + 1):
            np.multiply(
                lots ^ data.take(ends - back, mode="clip"), _ODD, out=lots, where=sizes.min() >= back or sizes >= back
            )
        lots[:] = (lots ^ (lots >> np.uint64(32))) * _ODD
    return pl.Series(found)


def _in_turn(book: pl.DataFrame) -> list[tuple[int, str, int]]:
    """From each stage: its largest loans, then others by a fixed lot that ignores the order of the tape."""
    lot = pl.lit(_lots(book["loan_id"])) // 2 + (_GROSS == 0).cast(pl.UInt64) * 2**63
    loans = book.select(_ID, _GROSS, lot=lot).with_row_index()
    picks = []
    for group in group_order(book):
        own = book["group"] == group
        chosen = dict.fromkeys([*_least(loans, own, _LARGEST, -_GROSS), *_least(loans, own, SAMPLE, pl.col("lot"))])
        picks += [(turn, group, index) for turn, index in enumerate(chosen)]
    return picks


def sample(book: pl.DataFrame) -> list[int]:
    return [index for *_, index in sorted(sorted(_in_turn(book))[:SAMPLE], key=lambda pick: (pick[1], pick[0]))]


def shown(day: Day, presumptions: Sequence[str]) -> list[int]:
    loans = day.loans
    if loans.height <= MOST_LOANS:
        return list(range(loans.height))
    rows = {index for *_, index in _in_turn(loans.with_columns(group=group_label(loans)))}
    for name, below in zip(presumptions, (3, 2), strict=True) if "stage" in loans.columns else ():
        past = (day.reported(name) & (loans["stage"] < below)).fill_null(False)
        rows |= set(_least(loans.select(_ID, _GROSS).with_row_index(), past, LISTED, -_GROSS))
    return sorted(rows)
