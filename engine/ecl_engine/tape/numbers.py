"""Amounts, counts and rates, as they are typed."""

from __future__ import annotations

from collections.abc import Iterable

import polars as pl

DECIMAL_MARK = "the decimal mark"
_CURRENCY = r"(?i)rs\.?|inr|₹|/-$"
_DASHES = "[−–—]"
_POINT = r"^(\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d{2})+,\d{3}|[1-9]\d{0,2}(,\d{2})+,\d{3})?(\.\d*)?([eE][+-]?\d+)?$"
_COMMA = r"^(\d+|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}(\.\d{2})+\.\d{3})?(,\d+)?([eE][+-]?\d+)?$"


def _bare(cells: pl.Expr) -> pl.Expr:
    """Without currency, and with spaces only where they are part of a wrong number."""
    text = cells.str.replace_all(_DASHES, "-").str.replace_all(_CURRENCY, "")
    text = text.str.replace_all(r"(\d)[\s'’](\d{2,3})\b", "${1}${2}").str.replace_all(
        r"(\d)[\s'’](\d{3})\b", "${1}${2}"
    )
    return text.str.replace_all(r"(\d)\s+(\d)", "${1}?${2}").str.replace_all(r"\s+", "").str.to_lowercase()


def _digits(bare: pl.Expr) -> pl.Expr:
    return bare.str.replace(r"^\((.*)\)$", "${1}").str.replace(r"^[+-]", "").str.replace(r"(-|[dc]r\.?|%)$", "")


def _evidence(texts: list[pl.Series]) -> tuple[int, int]:
    """How many distinct cells can only have a decimal point, and how many only a decimal comma."""
    digits = pl.concat(texts).unique().to_frame("cell").select(_digits(_bare(pl.col("cell")))).to_series()
    point, comma = digits.str.contains(_POINT), digits.str.contains(_COMMA)
    return int((point & ~comma).sum()), int((comma & ~point).sum())


def uses_decimal_comma(columns: Iterable[pl.Series], separator: str) -> bool:
    """Decided once for a whole file, and only where no cell says otherwise."""
    texts = [cells for cells in columns if cells.dtype == pl.String]
    if not any(cells.str.contains(",", literal=True).any() for cells in texts):
        return False
    point, comma = _evidence(texts)
    return not point and comma >= (1 if separator == ";" else 2)


def is_unsettled(columns: Iterable[pl.Series]) -> bool:
    texts = [cells for cells in columns if cells.dtype == pl.String]
    return bool(texts) and not _evidence(texts)[0]


def plainly(cells: pl.Series) -> pl.Series | None:
    """The numbers, if every cell is text that holds a bare number or nothing."""
    numbers = cells.cast(pl.Float64, strict=False) if cells.dtype == pl.String else None
    return _finite(numbers) if numbers is not None and numbers.null_count() == cells.null_count() else None


def read_numbers(cells: pl.Series, decimal_comma: bool) -> tuple[pl.Series, pl.Series]:
    """The numbers, null where a cell holds none, and whether each had a per cent sign."""
    unmarked = pl.repeat(False, len(cells), eager=True)
    if cells.dtype != pl.String:
        # Through text, a 32-bit 0.1 stays 0.1.
        exact = cells.cast(pl.String) if cells.dtype == pl.Float32 or cells.dtype.is_decimal() else cells
        return _finite(exact.cast(pl.Float64)), unmarked
    bare = pl.col("bare")
    digits = pl.col("digits")
    plain = (
        digits.str.replace_all(".", "", literal=True).str.replace(",", ".")
        if decimal_comma
        else digits.str.replace_all(",", "")
    )
    marks = pl.sum_horizontal(bare.str.contains(mark) for mark in (r"^\(", r"^\(?-", r"-\)?$", r"cr\.?\)?$"))
    value = (
        pl.when(bare.str.contains(r"^(-+|nil)$"))
        .then(0.0)
        .when(digits.str.contains(_COMMA if decimal_comma else _POINT) & (marks <= 1))
        .then(plain.cast(pl.Float64, strict=False) * (1 - 2 * marks.cast(pl.Int8)))
    )
    frame = cells.to_frame("cell").select(bare=_bare(pl.col("cell"))).with_columns(digits=_digits(bare))
    read = frame.select(value=value, marked=bare.str.contains("%").fill_null(False))
    return _finite(read["value"]), read["marked"]


def _finite(numbers: pl.Series) -> pl.Series:
    finite = numbers.is_finite()
    return numbers if finite.all() else pl.select(pl.when(finite).then(numbers)).to_series()
