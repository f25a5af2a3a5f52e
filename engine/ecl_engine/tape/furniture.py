"""Rows that are not records: blank ones, repeated headers, notes at the foot, and totals."""

from __future__ import annotations

from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.diagnostics import Diagnostic, Place
from ecl_engine.figures import counted, grouped
from ecl_engine.tape.numbers import read_numbers, uses_decimal_comma
from ecl_engine.tape.sheet import MISSHAPEN, ROW, Part

_TOTAL = r"(?i)^\W*(grand|sub|net)?[\s-]*totals?([\s:].*|\W*)$|\stotals?\W*$|^(sum|कुल|योग)\W*$"


@dataclass(frozen=True)
class Cleared:
    """`mismatch` is set where a total row does not agree with the records."""

    part: Part
    mismatch: Diagnostic | None = None


def clear(part: Part, key: str, amount: str, decimal_comma: bool | None) -> Cleared:
    """Every record has a `key`. A total row is checked against the sum of `amount`."""
    cells = part.cells
    if key not in part.taken or cells[key].dtype != pl.String:
        return Cleared(part)
    ids = cells[key]
    if not (
        ids.has_nulls()
        or ids.str.contains(r"(?i)^$|\s|tota|^sum|[^\x00-\x7f]|^[-=]+$").any()
        or (ids == part.taken[key]).any()
    ):
        return Cleared(part)
    text = {name: pl.col(name).cast(pl.String).str.strip_chars().fill_null("") for name in part.taken}
    filled = pl.sum_horizontal(~each.str.contains(r"^[-=_]{3,}$|^$") for each in text.values())
    is_labelled = text[key].str.contains(_TOTAL) | (
        (text[key] == "") & pl.any_horizontal(each.str.contains(_TOTAL) for each in text.values())
    )
    kinds = cells.select(
        total=is_labelled,
        nothing=(filled == 0) | ((text[key] == part.taken[key]) & (filled > 1)),
        note=(filled == 1) & pl.any_horizontal(each.str.contains(r"\S\s+\S|^#") for each in text.values()),
        unnamed=text[key] == "",
    )
    is_record = ~(kinds["total"] | kinds["nothing"] | kinds["note"] | kinds["unnamed"])
    at_foot = is_record.cum_sum() == is_record.sum()
    notes, foot_notes = list(part.notes), kinds["note"] & at_foot & ~kinds["total"]
    if foot_notes.any():
        notes.append(
            f"{counted(int(foot_notes.sum()), 'line')} of text below the table, from row "
            f"{cells[ROW].filter(foot_notes)[0]}, left out."
        )
    dropped, mismatch = kinds["total"] | kinds["nothing"] | foot_notes, None
    if amount in part.taken:
        column = cells[amount].str.strip_chars() if cells[amount].dtype == pl.String else cells[amount]
        comma = uses_decimal_comma([column], part.separator) if decimal_comma is None else decimal_comma
        amounts = read_numbers(column, comma)[0]
        # A last row with no id is a total if it is the sum of the rest. Otherwise it is a record that lacks its id.
        unlabelled = kinds["unnamed"] & at_foot & ~dropped & amounts.is_not_null()
        candidates = ((kinds["total"] & amounts.is_not_null()) | unlabelled).arg_true()
        if len(candidates):
            last = candidates[-1]
            records = amounts.filter(~dropped & (pl.int_range(len(amounts), eager=True) != last))
            stated, found = amounts[last], float(records.sum())
            slack = 0.005 * len(records) + (0.5 if stated == round(stated) else 0.005)
            subtotals = float(amounts.filter(kinds["total"]).sum())
            if min(abs(stated - found), abs(subtotals - found) if kinds["total"][last] else slack + 1) <= slack and (
                kinds["total"][last] or len(records) > 1
            ):
                dropped = dropped.scatter(last, True)
                notes.append(
                    f"The total in row {grouped(cells[ROW][last], 0)} agrees with the rows above it, and is "
                    "not counted."
                )
            elif kinds["total"][last] and not records.has_nulls():
                place = Place(part.name, cell=f'row {grouped(cells[ROW][last], 0)}, column "{part.taken[amount]}"')
                message = f"the total is {grouped(stated)}, but the rows above it add to {grouped(found)}"
                mismatch = Diagnostic(
                    "control-total",
                    message,
                    place,
                    "rows may be missing or repeated; correct them, or delete the total",
                )
    kept = cells.filter(~dropped | (cells[MISSHAPEN].str.contains("quotation").fill_null(False)))
    return Cleared(replace(part, cells=kept, notes=notes), mismatch)
