"""The shape of a book at one date, in a few totals that the next date is compared with."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.rules.evaluation.rounding import BLOCK, in_paise
from ecl_engine.rules.types import Kind
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.groups import group_label
from ecl_engine.tables.column_spec import Columns

GROSS = "gross_carrying_amount"
POOLS = ("product", "segment", "state", "branch")
_SCALE = {
    Kind.MONEY: 100,
    Kind.RATE: 10**8,
    Kind.MONTHS: 10**4,
    Kind.WHOLE: 1,
}  # Whole numbers add up alike in any order.


@dataclass(frozen=True)
class Profile:
    """Each `Count` is of loans and their gross amount. Those of partitions merge into the book's.

    `filled` has each column on the tape, for the loans whose cell is not blank, nil or No. `sums` adds up those cells.
    `blank` has the loans for which a column's default stands in. `provision` is nil on a date that is not measured.
    """

    provision: int
    groups: dict[str, Count]
    filled: dict[str, Count]
    sums: dict[str, int]
    pools: dict[str, dict[str, Count]]
    blank: dict[str, Count]

    @classmethod
    def of(cls, loans: pl.DataFrame, cells: Iterable[pl.Series], columns: Columns) -> Profile:
        """`cells` has the tape's columns, row for row with `loans`."""
        gross = pl.Series(in_paise(loans[GROSS]))
        provision = Count.of(loans["provision"]).paise if "provision" in loans.columns else 0
        found = cls(provision, by_value(group_label(loans), gross), {}, {}, {}, {})
        for column in cells:
            is_filled = _is_filled(column)
            found.filled[column.name] = _counted(gross, is_filled)
            if column.name in columns and columns[column.name].default is not None:
                found.blank[column.name] = _counted(gross, column.is_null())
            if column.name in columns and (scale := _SCALE.get(columns[column.name].type.kind)):
                found.sums[column.name] = _whole_sum(column, scale)
            if column.name in POOLS:
                found.pools[column.name] = by_value(column, gross)
        return found

    @classmethod
    def stored(cls, data: Mapping[str, Any]) -> Profile:
        def counts(entries: Mapping[str, Any]) -> dict[str, Count]:
            return {name: Count(**each) for name, each in entries.items()}

        pools = {name: counts(each) for name, each in data["pools"].items()}
        return cls(
            data["provision"],
            counts(data["groups"]),
            counts(data["filled"]),
            data["sums"],
            pools,
            counts(data["blank"]),
        )

    def as_json(self) -> dict[str, Any]:
        """In one order, however the book was split."""
        pools = {name: dict(sorted(each.items())) for name, each in self.pools.items()}
        return asdict(replace(self, groups=dict(sorted(self.groups.items())), pools=pools))

    @property
    def book(self) -> Count:
        return Count.total(self.groups.values())

    def average(self, name: str, kind: Kind) -> float | None:
        if not (self.sums.get(name) and self.filled[name].loans):
            return None
        return self.sums[name] / self.filled[name].loans / _SCALE[kind] if kind in _SCALE else None


def _counted(gross: pl.Series, rows: pl.Series) -> Count:
    return Count(int(rows.sum()), int(gross.filter(rows).sum()))


def _whole_sum(column: pl.Series, scale: int) -> int:
    values, found = column.drop_nulls().to_numpy(), 0
    for start in range(0, len(values), BLOCK):
        whole = np.rint(np.abs(values[start : start + BLOCK]) * scale)
        found += int(size) if (size := whole.sum()) < 2**53 else sum(map(int, whole))
    return found


def _is_filled(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Boolean:
        return column.fill_null(False)
    return (column != 0).fill_null(False) if column.dtype.is_numeric() else column.is_not_null()


def by_value(keys: pl.Series, gross: pl.Series) -> dict[str, Count]:
    totals = pl.DataFrame({"key": keys, "gross": gross}).drop_nulls().group_by("key").agg(pl.len(), pl.sum("gross"))
    return {str(key): Count(loans, amount) for key, loans, amount in sorted(totals.rows())}
