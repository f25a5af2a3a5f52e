"""Counts and totals of some of a tape's rows at its last date, added up over its pieces."""

from __future__ import annotations

import datetime as dt
from collections.abc import Hashable
from dataclasses import dataclass

import polars as pl

from ecl_engine.formatting import in_a_list
from ecl_engine.tables.tallies import Tallies

_NAMED = 3
Worth = tuple[int, float]  # Rows, and their amount.


@dataclass(frozen=True)
class TapeTotals:
    tallies: Tallies
    last: dt.date | None

    def add(self, topic: Hashable, loans: pl.DataFrame, rows: pl.Series, amounts: pl.Series | None = None) -> None:
        """The amounts are the principal, unless given."""
        nothing = pl.Series(dtype=pl.Float64).clear(loans.height)
        amounts = loans.get_column("principal", default=nothing) if amounts is None else amounts
        found = pl.DataFrame({"date": loans.get_column("as_of", default=nothing), "amount": amounts}).filter(rows)
        paise = (pl.col("amount") * 100).round().cast(pl.Int64, strict=False).sum()
        for date, count, total in found.group_by("date").agg(pl.len(), paise).rows():
            self.tallies.add(("totals", topic), {(date, "rows"): count, (date, "paise"): total})

    def named(self, topic: str, texts: pl.Series | None = None) -> str:
        """Hands in some examples, and gives the first few of the whole tape."""
        own = () if texts is None else texts.unique().sort().head(_NAMED)
        seen = self.tallies.add(("examples", topic), dict.fromkeys(own, 1))
        return in_a_list(f'"{each[:40]}"' for each in sorted(seen)[:_NAMED])

    def of(self, topic: Hashable) -> Worth:
        found = self.tallies.add(("totals", topic), {})
        rows, paise = (sum(found[date, key] for date in {self.last, None}) for key in ("rows", "paise"))
        return rows, paise / 100
