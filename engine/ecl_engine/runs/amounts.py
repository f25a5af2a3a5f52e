"""Exact totals of amounts that have been rounded to the paisa."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import polars as pl

from ecl_engine.rules.evaluation.rounding import total_in_paise

F = TypeVar("F", pl.DataFrame, pl.LazyFrame)
_NO_FRACTION = 1.5 * 2**52  # A float this large has none, so adding it rounds, several times faster than `round`.


def paise(amounts: pl.Expr) -> pl.Expr:
    return (amounts * 100 + _NO_FRACTION).cast(pl.Int64) - int(_NO_FRACTION)


def total(amounts: pl.Series) -> float:
    return total_in_paise(amounts) / 100


@dataclass(frozen=True)
class Count:
    loans: int = 0
    paise: int = 0

    @classmethod
    def of(cls, amounts: pl.Series) -> Count:
        return cls(len(amounts), total_in_paise(amounts))

    @classmethod
    def total(cls, counts: Iterable[Count]) -> Count:
        every = list(counts)
        return cls(sum(each.loans for each in every), sum(each.paise for each in every))

    @property
    def amount(self) -> float:
        return self.paise / 100


def add(*amounts: float) -> float:
    return sum(round(amount * 100) for amount in amounts) / 100


def labels_as_text(loans: F) -> F:
    return loans.with_columns(pl.selectors.enum().cast(pl.String))


def totals_by(loans: pl.DataFrame, keys: Sequence[str], amounts: Sequence[str]) -> list[dict[str, Any]]:
    """A row for each combination of `keys`, with its number of `loans` and the total of each amount.

    A row of `loans` may itself stand for several, and then it has that number too.
    """
    count = pl.col("loans").sum() if "loans" in loans.columns else pl.len()
    grouped = loans.with_columns(paise(pl.col(amounts))).group_by(keys).agg(pl.col(amounts).sum(), loans=count)
    return [row | {name: row[name] / 100 for name in amounts} for row in labels_as_text(grouped).sort(keys).to_dicts()]
