"""Controls on the file itself: whether every row was read, and read without a guess."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from ecl_engine.controls.control import Control
from ecl_engine.formatting import grouped
from ecl_engine.inputs.tape import Tape
from ecl_engine.runs.amounts import Count
from ecl_engine.tables.sheet import ROW

_EXCEL_ROWS = (65_536, 1_048_576)
_SET_ASIDE = Control("rows_set_aside", "completeness", "No row was set aside")
_ROW_LIMIT = Control("excel_row_limit", "completeness", "The file does not stop at Excel's last row")
_OF_READING = (
    Control("tape_date", "completeness", "Nothing on the tape points to another date"),
    Control("column_not_used", "completeness", "No header that looks useful is passed over"),
    Control("cells_in_doubt", "completeness", "No column's cells could be read in two ways"),
    Control("figures_estimated", "completeness", "The balance, the arrears and the term are the lender's own figures"),
    Control("counted_twice", "completeness", "No shared security or limit is counted twice"),
    Control("events_in_doubt", "completeness", "Every event fits the tapes, and is counted once"),
    Control("setting_not_used", "completeness", "Every setting has an effect"),
)
_MENDS = {"column_not_used": "In a mapping file, name each under `columns`, or list it under `ignore`."}


def completeness(tape: Tape, book: Count, set_aside: Mapping[str, Any] | None, message: str) -> Iterator[Control]:
    """`message` tells of the rows that were set aside."""
    if set_aside:
        # A row with no readable amount may be worth anything, so the amount alone cannot bound an acceptance.
        items = [message] if set_aside["unreadable"] else []
        yield _SET_ASIDE.opened(message, set_aside["rows_at_this_date"], set_aside["principal"], items)
    else:
        yield _SET_ASIDE
    yield _ROW_LIMIT.opened_by(_at_row_limit(tape), book)
    for control in _OF_READING:
        found = [each for each in tape.findings if each.control == control.id]
        # The same loans may be behind several findings, so the amount is that of the largest.
        largest = max((each.worth for each in found if each.worth), key=lambda each: abs(each[1]), default=None)
        opened = control.opened_by(
            (each.message for each in found), largest and Count(largest[0], round(largest[1] * 100))
        )
        yield replace(opened, message=f"{opened.message} {_MENDS.get(control.id, '')}".strip()) if found else control


def _at_row_limit(tape: Tape) -> Iterator[str]:
    """A frame or a Parquet file has no row of headers, but had one in Excel."""
    for part in tape.sheet.parts:
        rows = part.cells[ROW]
        if len(rows) and (limit := next((n for n in _EXCEL_ROWS if n in (rows[-1], rows[-1] + (rows[0] == 1))), None)):
            name = PurePath(part.name).name
            yield f"{name} ends at row {grouped(limit, 0)}, the last that Excel keeps. Later loans may be lost."
