"""Rows that cannot be used, and how they are reported."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.diagnostics import Diagnostic
from ecl_engine.formatting import counted, grouped
from ecl_engine.tables.cells.parsing import ParsedColumn
from ecl_engine.tables.sheet import MISSHAPEN, Sheet

SHOWN, _LABELS_SHOWN = 5, 40


@dataclass(frozen=True)
class BadRows:
    """Rows with one kind of fault. `messages` is row for row with `positions`."""

    code: str
    positions: pl.Series
    messages: pl.Series
    column: str | None = None
    help: str = ""

    @staticmethod
    def joined(found: Iterable[BadRows]) -> list[BadRows]:
        """Those of one kind, from several parts of a tape, as one."""
        alike: dict[tuple[str, str | None, str], list[BadRows]] = {}
        for each in found:
            alike.setdefault((each.code, each.column, each.help), []).append(each)
        frames = {
            key: pl.concat(pl.DataFrame({"at": e.positions, "says": e.messages}) for e in each)
            .unique()
            .sort("at", "says")
            for key, each in alike.items()
        }
        return [BadRows(code, rows["at"], rows["says"], column, hint) for (code, column, hint), rows in frames.items()]

    def among(self, start: int, end: int) -> BadRows:
        """Counted from `start`."""
        inside = self.positions.is_between(start, end, closed="left")
        return replace(self, positions=self.positions.filter(inside) - start, messages=self.messages.filter(inside))

    def diagnostics(self, sheet: Sheet) -> Iterator[Diagnostic]:
        """A few rows are each shown. Of many, the first with each distinct message stands for the rest."""
        rows = pl.DataFrame({"at": self.positions, "says": self.messages}).with_row_index("group")
        if rows.height > SHOWN:
            rows = rows.with_columns(pl.col("group").first().over("says"))
        firsts = (
            rows["group"].unique(maintain_order=True).head(_LABELS_SHOWN if self.code == "unknown-choice" else SHOWN)
        )
        for group in firsts:
            own, is_last = rows.filter(pl.col("group") == group), group == firsts[-1]
            message = own["says"][0] + _more(own["at"][1:], sheet)
            if is_last:
                message += _more(rows.filter(~pl.col("group").is_in(firsts.implode()))["at"], sheet)
            yield Diagnostic(self.code, message, sheet.place(own["at"][0], self.column), self.help if is_last else "")


def _more(positions: pl.Series, sheet: Sheet) -> str:
    positions = positions.filter(positions < sheet.starts[-1])
    rows = "; ".join(grouped(sheet.locate(position)[1], 0) for position in positions.head(2 * SHOWN))
    rows += " ..." if len(positions) > 2 * SHOWN else ""
    return f" (and so for {counted(len(positions), 'more row')}: {rows})" if rows else ""


def bad_rows(sheet: Sheet, readings: Mapping[str, ParsedColumn]) -> Iterator[BadRows]:
    shapes = sheet.cells(MISSHAPEN)
    if (misshapen := shapes.is_not_null()).any():
        hint = "an amount or a name with a comma in it needs quotation marks around it"
        yield BadRows("misshapen-row", misshapen.arg_true(), "this row " + shapes.drop_nulls(), help=hint)
    for name, reading in readings.items():
        for bad in reading.bad:
            if len(positions := (bad.rows & ~misshapen).arg_true()):
                cells = (
                    reading.cells.gather(positions)
                    .cast(pl.String)
                    .str.replace(r"(?s)^(.{60}).+", "${1}...")
                    .fill_null("")
                )
                messages = "`" + cells + f"` {bad.problem}" if bad.problem else cells + "the cell is blank"
                yield BadRows(bad.code, positions, messages, name, bad.help)
