"""A table as the user sees it: headers, cells and row numbers. Several files may make up one."""

from __future__ import annotations

import bisect
import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

import polars as pl

from ecl_engine.diagnostics import Place
from ecl_engine.formatting import grouped
from ecl_engine.tables.assignment import Assignment
from ecl_engine.tables.tallies import Tallies

ROW, MISSHAPEN, LABEL = "#row", "#misshapen", "#label"


def label(columns: Iterable[str]) -> pl.Expr:
    texts = [pl.col(each).cast(pl.String) for each in columns]
    if len(texts) == 1:
        return texts[0].alias(LABEL)
    return (pl.concat_str(texts, separator=" ", ignore_nulls=True) if texts else pl.lit(None, pl.String)).alias(LABEL)


@dataclass(frozen=True)
class SheetPart:
    """One file or worksheet. `cells` has ROW, MISSHAPEN, LABEL, and each column that `found` reads."""

    name: str
    headers: list[str]
    found: Assignment
    cells: pl.DataFrame
    titles: Sequence[str] = ()
    separator: str = ""
    is_1904: bool = False
    date: dt.date | None = None
    notes: list[str] = field(default_factory=list)
    doubts: Sequence[str] = ()  # Each opens a control.
    goes_on: bool = False  # In a later piece of a large file.

    @property
    def taken(self) -> dict[str, str]:
        return {name: self.headers[position] for name, position in self.found.wanted.items()}


@dataclass(frozen=True)
class Sheet:
    name: str
    parts: list[SheetPart]
    tallies: Tallies = field(default_factory=Tallies)

    @cached_property
    def starts(self) -> list[int]:
        return [0, *accumulate(part.cells.height for part in self.parts)]

    @cached_property
    def taken(self) -> dict[str, str]:
        return {name: header for part in reversed(self.parts) for name, header in part.taken.items()}

    @cached_property
    def guessed(self) -> set[str]:
        return {name for part in self.parts for name in part.found.guessed}

    @cached_property
    def unused(self) -> list[str]:
        return list(
            dict.fromkeys(
                each for part in self.parts for each in part.headers if each and each not in part.taken.values()
            )
        )

    def cells(self, name: str) -> pl.Series:
        columns = [
            part.cells[name] if name in part.cells.columns else pl.Series(name).clear(part.cells.height)
            for part in self.parts
        ]
        if len(columns) == 1 and columns[0].dtype != pl.Null:
            return columns[0]
        dtypes = {column.dtype for column in columns} - {pl.Null()}
        return pl.concat([column.cast(dtypes.copy().pop() if len(dtypes) == 1 else pl.String) for column in columns])

    def in_words(self, name: str) -> pl.Series:
        """The cells, with the codes of a known layout spelt out."""
        codes = {code: meaning for part in self.parts for code, meaning in part.found.codes.get(name, {}).items()}
        if not codes:
            return self.cells(name)
        text = self.cells(name).cast(pl.String)
        bare = text.str.extract(r"^\s*0*(\d+?)(?:\.0)?\s*$")
        return bare.replace_strict(codes, default=None, return_dtype=pl.String).fill_null(text)

    def release(self) -> None:
        """Lets go of the cells as they were written, once no fault is left to quote them. They take much memory."""
        for part in self.parts:
            for name in set(part.cells.columns) - {ROW}:
                part.cells.drop_in_place(name)

    def by_part(self, values: Sequence[object], dtype: pl.DataType) -> pl.Series:
        """One value for each part, repeated for its rows."""
        return pl.concat(
            [
                pl.Series([value], dtype=dtype).new_from_index(0, part.cells.height)
                for value, part in zip(values, self.parts, strict=True)
            ]
        )

    def said_of(self, part: SheetPart, words: str) -> str:
        return f"{part.name}: {words}" if len(self.parts) > 1 else words

    def locate(self, position: int) -> tuple[SheetPart, int]:
        """The part, and the row's number in it."""
        index = bisect.bisect_right(self.starts, position) - 1
        return self.parts[index], self.parts[index].cells[ROW][position - self.starts[index]]

    def place(self, position: int | None = None, name: str | None = None) -> Place:
        if position is None or position >= self.starts[-1]:
            return Place(self.name)
        part, row = self.locate(position)
        return Place(
            part.name,
            cell=f"row {grouped(row, 0)}" + (f', column "{part.taken.get(name or "")}"' if name in part.taken else ""),
        )
