"""Amounts, counts and rates, as they are typed."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import polars as pl

_SAMPLE = 200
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


def decimal_marks(columns: Iterable[pl.Series]) -> dict[str, bool]:
    """Whether some cell can only have a decimal `point`, or else a few that can only have a decimal comma."""
    texts = [cells for cells in columns if cells.dtype == pl.String]
    found: dict[str, bool] = {}
    for part in ([cells.head(_SAMPLE) for cells in texts], texts) if texts else ():
        cells = pl.concat(each.filter(each.str.contains("[.,]")) for each in part).unique()
        digits = cells.to_frame("cell").select(_digits(_bare(pl.col("cell")))).to_series()
        point, comma = digits.str.contains(_POINT), digits.str.contains(_COMMA)
        if (point & ~comma).any():
            return {"point": True}
        found = dict.fromkeys(cells.filter(comma & ~point).sort().head(2), True)
    return found


def decimal_mark(marks: Collection[str], separator: str) -> str | None:
    """For a whole file. It is a comma only where no cell says otherwise."""
    return "point" if "point" in marks else "comma" if len(marks) >= (1 if separator == ";" else 2) else None


def bare_numbers(cells: pl.Series) -> pl.Series | None:
    """The numbers, if every cell is text that holds a bare number or nothing."""
    numbers = cells.cast(pl.Float64, strict=False) if cells.dtype == pl.String else None
    return _finite(numbers.rechunk()) if numbers is not None and numbers.null_count() == cells.null_count() else None


def read_numbers(cells: pl.Series, decimal_comma: bool) -> tuple[pl.Series, pl.Series]:
    """The numbers, null where a cell holds none, and whether each had a per cent sign."""
    unmarked = pl.Series([False]).new_from_index(0, len(cells))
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
