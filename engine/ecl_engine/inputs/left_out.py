"""Leaves out the rows that the mapping names, such as closed loans with stale balances."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.formatting import counted, rupees
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.tape_totals import TapeTotals
from ecl_engine.tables.cells.numbers import read_numbers
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.reader import Reader
from ecl_engine.tables.sheet import Sheet
from ecl_engine.tables.tallies import Tallies

_BALANCES = ("principal", "accrued_interest", "overdue_principal", "undrawn")
_EVENTS = ("written_off", "recovered")


def take_out(reader: Reader, known: Columns) -> pl.Series | None:
    """Changes the reader's sheet. Gives the rows that stay for the sake of their write-offs, if any are left out."""
    if (rows := _named(reader)) is None:
        return None
    # Read apart, since these cells have no say in how the rest are read.
    aside = copy(reader)
    aside.tallies = Tallies()
    readings = aside.read({name: known[name] for name in ("as_of", "principal")})
    found = pl.DataFrame({name: each.values for name, each in readings.items()})
    if found.width:
        TapeTotals(reader.tallies, None).add("left out", found, rows)
    stays = rows & _have_events(reader.sheet)
    reader.sheet = _without(reader.sheet, rows & ~stays)
    return stays.filter(~rows | stays)


def _named(reader: Reader) -> pl.Series | None:
    sheet, rows = reader.sheet, None
    for name, cells in reader.options.mapping.leave_out.items():
        if name not in sheet.taken:
            hint = f"name its header under `columns`, as in `{name}: HEADER`"
            raise fault("missing-column", f"there is no column `{name}` to leave rows out by", name.place(), hint)
        text = sheet.in_words(name).cast(pl.String).fill_null("").str.replace_all(r"\s+", " ").str.strip_chars()
        wanted = ["" if cell == "blank" else " ".join(cell.lower().split()) for cell in cells]
        found = text.str.to_lowercase().is_in(wanted)
        rows = found if rows is None else rows | found
    return rows


def _have_events(sheet: Sheet) -> pl.Series:
    """A row with a write-off or a recovery stays, with no balance, so that the movement and the memory have it."""
    amounts = (read_numbers(sheet.cells(name).cast(pl.String), False)[0] for name in _EVENTS)
    return pl.select(pl.any_horizontal((each != 0).fill_null(False) for each in amounts)).to_series()


def _without(sheet: Sheet, rows: pl.Series) -> Sheet:
    ends = zip(sheet.parts, sheet.starts, strict=False)
    parts = [replace(part, cells=part.cells.filter(~rows.slice(start, part.cells.height))) for part, start in ends]
    return replace(sheet, parts=parts)


def with_nil_balances(loans: pl.DataFrame, rows: pl.Series | None) -> pl.DataFrame:
    if rows is None:
        return loans
    balances = [name for name in _BALANCES if name in loans.columns]
    return loans.with_columns(pl.when(rows).then(0.0).otherwise(name).alias(name) for name in balances)


def findings(reader: Reader, totals: TapeTotals) -> Iterator[Finding]:
    if said := [f"`{name}` is {' or '.join(cells)}" for name, cells in reader.options.mapping.leave_out.items()]:
        rows, amount = totals.of("left out")
        yield Finding(
            f"Left out where {' or '.join(said)}: {counted(rows, 'row')}, with a principal of {rupees(amount)}."
        )
