"""Exact totals of amounts that have been rounded to the paisa."""

from __future__ import annotations

import polars as pl


def paise(amounts: pl.Expr) -> pl.Expr:
    return (amounts * 100).round().cast(pl.Int64)


def total(amounts: pl.Series) -> float:
    return int(pl.select(paise(pl.lit(amounts)).sum()).item()) / 100
