"""A table as the user sees it: headers, cells and row numbers."""

from __future__ import annotations

from dataclasses import dataclass

import polars as pl

from ecl_engine.diagnostics import Place
from ecl_engine.figures import grouped


@dataclass(frozen=True)
class Sheet:
    """`cells` holds the columns that were asked for, under their headers. `rows` numbers them as Excel would."""

    name: str
    headers: list[str]
    cells: pl.DataFrame
    rows: pl.Series
    separator: str = ""

    def place(self, position: int | None = None, header: str | None = None) -> Place:
        row = [] if position is None else [f"row {grouped(self.rows[position], 0)}"]
        return Place(self.name, cell=", ".join([*row, *([f'column "{header}"'] if header else [])]))
