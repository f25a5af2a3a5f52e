"""Columns that are not read, though they seem to matter."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import polars as pl

from ecl_engine.formatting import counted, rupees
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.mapping_advice import SAME_JOB
from ecl_engine.inputs.tape_totals import TapeTotals
from ecl_engine.rules.types import Kind
from ecl_engine.tables.assignment import Watched, suggestions, watched_name
from ecl_engine.tables.cells.evidence import is_adverse, is_credit, is_yes
from ecl_engine.tables.cells.numbers import read_numbers
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.reader import Reader
from ecl_engine.tables.units import unit_in_header
from ecl_engine.tables.vocabulary import normalised

_CONTROL = "column_not_used"
_CELLS = {Kind.DATE: "dates", Kind.MONEY: "amounts", Kind.RATE: "rates"}
_MOST_DISTINCT = 20_000


def unused_columns(
    reader: Reader, loans: pl.DataFrame, columns: Columns, present: Collection[str], totals: TapeTotals
) -> Iterator[Finding]:
    sheet, watched = reader.sheet, dict[str, Watched]()
    for part, start in zip(sheet.parts, sheet.starts, strict=False):
        for each in part.found.watched:
            if not set(each.unless) & set(present):
                watched[header := part.headers[each.position]] = each
                cells = part.cells[watched_name(each)].cast(pl.String).str.strip_chars()
                rows, amounts = _telling(cells, each, reader.has_decimal_comma)
                own = loans.slice(start, part.cells.height)
                if amounts is not None and each.part_of in own.columns:
                    rows &= (amounts > own[each.part_of].fill_null(0)).fill_null(True)
                totals.add(("unused", header), own, rows, amounts)
                if each.cells == "statuses":
                    totals.named(header, cells.filter(rows))
    for header, each in watched.items():
        count, amount = totals.of(("unused", header))
        if count:
            total = (
                f"adds to {rupees(amount)} {unit_in_header(header) or ''}".strip() if each.cells == "amounts" else ""
            )
            marks = f"{total} on" if total else "marks"
            message = (
                f'The column "{header}" looks like {each.like}, and is not used. It {marks} {counted(count, "loan")}.'
            )
            said = f" Its cells include {names}." if (names := totals.named(header)) else ""
            yield Finding(message + said, _CONTROL, (count, amount))
    covered = set(present).union(*(pair for pair in SAME_JOB.items() if set(pair) & set(present)))
    passed = {*map(normalised, (*reader.options.mapping.ignore, *watched))}
    for name in (name for name, each in columns.items() if name not in (*covered, "as_of") and not each.is_kept):
        for part in sheet.parts:
            for header in suggestions(
                name, part.headers, part.found, False, _CELLS.get(columns[name].type.kind, "any")
            ):
                if normalised(header) not in passed:
                    yield Finding(f'The column "{header}" is not used, and there is no `{name}`.', _CONTROL)


def _telling(cells: pl.Series, column: Watched, comma: bool) -> tuple[pl.Series, pl.Series | None]:
    """The rows that say something, and their amounts if the column has any."""
    if column.cells == "amounts":
        amounts = cells.cast(pl.Float64, strict=False)
        if comma or amounts.null_count() > cells.null_count():
            amounts = read_numbers(cells, comma)[0]
        return (amounts != 0).fill_null(cells.str.contains("[1-9]")).fill_null(False), amounts
    tells = {"statuses": is_adverse, "sides": is_credit}.get(column.cells, is_yes)
    distinct = cells.drop_nulls().unique(maintain_order=True).head(_MOST_DISTINCT)
    return cells.is_in([cell for cell in distinct if tells(cell)]).fill_null(False), None
