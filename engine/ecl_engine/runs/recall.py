"""Lines the previous date's memory up with today's loans."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from ecl_engine.rules.evaluation.aggregates import aggregate, first_alike, first_of_group
from ecl_engine.rules.evaluation.operators import dtype
from ecl_engine.rules.evaluation.values import Constant, Values
from ecl_engine.rules.types import ORDERED, Kind, Type
from ecl_engine.runs import absent_loans
from ecl_engine.runs.memory import BORROWER, HISTORY, LOAN, Previous


@dataclass
class RecalledMemory:
    """The previous date's memory, lined up with today's loans. A borrower of null stands for the loan alone."""

    previous: Previous | None
    loan_ids: pl.Series
    borrower_ids: pl.Series
    lacking: set[str] = field(default_factory=set)

    def recall(self, name: str, type_: Type, in_group: bool) -> Values:
        if self.previous is None:
            return Constant(None, frozenset([HISTORY]))
        kept = self._memory[name] if name in self._memory.columns else None
        if (
            kept is not None
            and isinstance(kept.dtype, pl.Enum)
            and set(kept.unique().drop_nulls()) <= set(type_.choices)
        ):
            kept = kept.cast(pl.String).cast(dtype(type_))
        if kept is None or kept.dtype != dtype(type_):
            self.lacking.add(name)
            return Constant(None, frozenset([HISTORY]))
        if kept.null_count() == len(kept):
            return Constant(None)
        if not in_group:
            return kept[self._memory_positions]
        if type_.kind in {*ORDERED, Kind.FLAG}:
            return aggregate("max", kept, type_, self._borrowers_before).gather(self._borrower_positions)
        by_borrower = pl.DataFrame({"first": self._borrowers_before, "kept": kept})
        return by_borrower.select(pl.col("kept").max().over("first")).to_series().gather(self._borrower_positions)

    @cached_property
    def returned(self) -> pl.DataFrame | None:
        """The rows of absent loans that are on the tape again, if there are any."""
        absent = self.previous.absent if self.previous else None
        if absent is None or absent.is_empty():
            return None
        back = self.loan_ids.filter(self.loan_ids.is_in(absent[LOAN].implode()))
        return absent.filter(pl.col(LOAN).is_in(back.implode())) if len(back) else None

    @cached_property
    def loan_positions(self) -> pl.Series:
        """Each loan's row at the previous date, or null if it was not on that tape."""
        assert self.previous is not None
        at = self._memory_positions
        return at if self.returned is None else pl.select(pl.when(at < self.previous.loans.height).then(at)).to_series()

    @cached_property
    def _memory(self) -> pl.DataFrame:
        assert self.previous is not None
        memory = self.previous.memory
        return memory if self.returned is None else pl.concat([memory, absent_loans.as_memory(self.returned, memory)])

    @cached_property
    def _memory_positions(self) -> pl.Series:
        return positions(self.loan_ids, self._memory[LOAN])

    @cached_property
    def _borrower_positions(self) -> pl.Series:
        return positions(self.borrower_ids, self._memory[BORROWER]).fill_null(self._memory_positions)

    @cached_property
    def _borrowers_before(self) -> pl.Series:
        return first_of_group(self._memory[BORROWER])


def positions(keys: pl.Series, among: pl.Series) -> pl.Series:
    """The first place of each key, or null."""
    if not len(keys):
        return pl.Series(dtype=pl.UInt32)
    first = pl.Series(first_alike(pl.concat([among, keys], rechunk=True))[len(among) :]).cast(pl.UInt32)
    return pl.select(pl.when((first < len(among)) & keys.is_not_null()).then(first)).to_series()
