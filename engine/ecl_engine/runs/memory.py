"""What one reporting date hands to the next."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.profile import Profile
from ecl_engine.runs.terms import Terms

HISTORY = "an earlier date"
LOAN, BORROWER = "#loan", "#borrower"
LOANS, MEMORY, WRITE_OFFS = "loans.parquet", "workings/memory.parquet", "workings/write_offs.parquet"
ABSENT = "workings/absent.parquet"


@dataclass(frozen=True)
class Previous:
    """`memory` has a column for each remembered value, by name, and starts row for row with `loans`.

    `write_offs` has every write-off and recovery on any of `dates`, so that a movement can start at any of them.
    A run that has ended also has its `terms` and `profile`.
    """

    as_of: dt.date
    policy: str
    tables: Mapping[str, pl.LazyFrame]
    dates: tuple[dt.date, ...]
    basis: str
    load_policy: Callable[[], Policy]
    fingerprint: str | None = None
    folder: Path | None = None
    terms: Terms | None = None
    profile: Callable[[], Profile] | None = None
    movements: Sequence[Mapping[str, Any]] = ()  # From each of its last dates to the next, ending with its own.
    new_ids: Mapping[dt.date, Mapping[str, str]] = field(default_factory=dict)  # Given on any of `dates`.

    def renumbered(self, new_ids: Mapping[str, str]) -> Previous:
        if not new_ids:
            return self
        ids = pl.selectors.by_name("loan_id", LOAN, require_all=False).replace(new_ids)
        return replace(self, tables={name: each.with_columns(ids) for name, each in self.tables.items()})

    @cached_property
    def loans(self) -> pl.DataFrame:
        return self.tables[LOANS].collect()

    @cached_property
    def memory(self) -> pl.DataFrame:
        return self.tables[MEMORY].collect()

    @cached_property
    def write_offs(self) -> pl.DataFrame:
        return self.tables[WRITE_OFFS].collect()

    @cached_property
    def absent(self) -> pl.DataFrame | None:
        """None for a run from before absent loans were kept."""
        return self.tables[ABSENT].collect() if ABSENT in self.tables else None
