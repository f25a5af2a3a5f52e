"""A column's cells without stray spaces or words for nothing, and a few specimens that stand for them all."""

from __future__ import annotations

from dataclasses import dataclass

import polars as pl

from ecl_engine.rules.types import NUMERIC, Kind
from ecl_engine.tables.column_spec import ColumnSpec

_SPACES = " \t\r\n\u00a0\u2007\u2009\u202f\u200b\u200e\u200f\ufeff\u3000"
# Where one of these stood for a value, unrelated loans would share a borrower, or a missing rate would be nil.
_NOTHING = r"(?i)^(|n[./]?a\.?|nil|null|none|nat)$"
_NO_DATE = r"|^0$|^1899-12-3[01]|^00.01.1900"
_MANY, _SAMPLE, _MOST_LABELS, _MOST_FORMS, _LONGEST = 50_000, 3000, 300, 40, 40


@dataclass(frozen=True)
class TidyCells:
    """A test of how cells are written that finds nothing among the `specimens` would find nothing in any cell.

    For ids, that holds only if the test tells no digit from another, or looks for nothing but a 0.
    """

    every: pl.Series
    specimens: pl.Series


def tidy(cells: pl.Series, column: ColumnSpec) -> TidyCells:
    """Text without stray spaces, and null where a cell is empty. Typed cells stay so where their type suits."""
    kind = column.type.kind
    if cells.dtype.is_float():
        cells = cells.fill_nan(None) if cells.is_nan().any() else cells
        if kind not in NUMERIC:
            is_whole = ((cells == cells.round()) & (cells.abs() < 2**53)).fill_null(False)
            cells = cells.cast(pl.Int64, strict=False).cast(pl.String).zip_with(is_whole, cells.cast(pl.String))
    if (cells.dtype.is_numeric() and kind in NUMERIC) or (cells.dtype in (pl.Date, pl.Datetime) and kind is Kind.DATE):
        return TidyCells(cells, cells)
    if cells.dtype.is_nested() or cells.dtype in (pl.Object, pl.Binary, pl.Duration):
        cells = pl.Series([None if cell is None else str(cell) for cell in cells.to_list()], dtype=pl.String)
    text = cells.cast(pl.String)
    few = forms(text) if kind is Kind.TEXT and column.name.endswith("_id") else _distinct(text)
    tidied = _stripped(few, column)
    if few is text:
        return TidyCells(tidied, tidied)
    return TidyCells(text if tidied.equals(few) else _stripped(text, column), tidied)


def _stripped(text: pl.Series, column: ColumnSpec) -> pl.Series:
    text, kind = text.str.strip_chars(_SPACES), column.type.kind
    if kind in (Kind.DATE, Kind.RATE) or column.names_a_group:
        empty = text.str.contains(f"{_NOTHING}|^-+$" + (_NO_DATE if kind is Kind.DATE else ""))
    else:
        empty = text.str.contains(_NOTHING) if kind is Kind.MONEY and column.default else text == ""
    return pl.select(pl.when(~empty).then(text)).to_series() if empty.any() else text


def _distinct(cells: pl.Series) -> pl.Series:
    """Dates and labels repeat, so few will do."""
    return cells.unique() if len(cells) > _MANY and cells.head(_SAMPLE).n_unique() <= _MOST_LABELS else cells


def forms(ids: pl.Series) -> pl.Series:
    """The common forms, such as `LN0000000` with a 0 for each digit, and then every id that has none of them."""
    if len(ids) <= _MANY:
        return ids
    common = ids.gather_every(len(ids) // _SAMPLE).str.replace_all("[0-9]", "0").unique().drop_nulls()
    if not 0 < len(common) <= _MOST_FORMS or (common.str.len_bytes() > _LONGEST).any():
        return ids
    pattern = "|".join(pl.escape_regex(each).replace("0", "[0-9]") for each in common)
    others = ids.to_frame("id").lazy().filter(~pl.col("id").str.contains(f"^(?:{pattern})$"))
    return pl.concat([common, others.collect(engine="streaming").to_series()])
