"""Rows that are not records: blank ones, headings, notes at the foot, and totals."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.diagnostics import Diagnostic, Place
from ecl_engine.figures import counted, grouped
from ecl_engine.tape.numbers import DECIMAL_MARK, plainly, read_numbers, uses_decimal_comma
from ecl_engine.tape.sheet import LABEL, MISSHAPEN, ROW, Part

_TOTAL = r"(?i)(^|[^a-z])(grand|sub|net)?totals?($|[^a-z0-9])|^(sum|कुल|योग)\W*$"
_CODE = r"(?i)totals?[-/_]\d+$"
_WORDS = r"\S\s+\S|^#|^```"


@dataclass(frozen=True)
class Cleared:
    """`fault` is set where a total or a second header casts doubt on the whole table."""

    part: Part
    fault: Diagnostic | None = None


def clear(part: Part, key: str, amount: str, decimal_comma: bool | None) -> Cleared:
    """Every record has a `key`. A total row is checked against the sum of `amount`."""
    if key not in part.taken or part.cells[key].dtype != pl.String or _is_plain(part, key):
        return Cleared(part)
    cells, kinds = part.cells, _kinds(part, key)
    is_record = ~kinds.select(pl.any_horizontal(pl.all())).to_series()
    at_foot = is_record.cum_sum() == is_record.sum()
    text = ((kinds["words"] & at_foot) | kinds["heading"]) & ~kinds["total"] & ~kinds["header"]
    dropped, notes, fault = kinds["total"] | kinds["nothing"] | kinds["header"] | text, list(part.notes), None
    if text.any():
        notes.append(f"{counted(int(text.sum()), 'line')} of text, from row {cells[ROW].filter(text)[0]}, left out.")
    checked = None
    if amount in part.taken and not part.goes_on:
        column = cells[amount].str.strip_chars() if cells[amount].dtype == pl.String else cells[amount]
        comma = uses_decimal_comma([column], part.separator) if decimal_comma is None else decimal_comma
        checked = _control(
            part, amount, read_numbers(column, comma)[0], kinds["total"], kinds["unnamed"] & at_foot, dropped
        )
    if isinstance(checked, int):
        dropped = dropped.scatter(checked, True)
        notes.append(
            f"The total in row {grouped(cells[ROW][checked], 0)} agrees with the rows above, and is not counted."
        )
    elif checked is None and kinds["total"].any():
        notes.append(
            f"The total in row {grouped(cells[ROW].filter(kinds['total'])[-1], 0)} is left out, and could "
            "not be checked."
        )
    else:
        fault = checked
    if (differs := kinds["other_header"]).any():
        place = Place(part.name, cell=f"row {grouped(cells[ROW].filter(differs)[0], 0)}")
        fault = Diagnostic(
            "second-header", "a second table starts here, with other headers", place, "give each table its own file"
        )
    kept = cells.filter(~dropped | cells[MISSHAPEN].str.contains("quotation").fill_null(False))
    footnotes = [cell for row in cells.filter(text & at_foot).select(pl.col(pl.String)).rows() for cell in row if cell]
    return Cleared(replace(part, cells=kept, notes=notes, titles=[*part.titles, *footnotes]), fault)


def carried(part: Part, amount: str, manners: Mapping[str, str]) -> tuple[float, int]:
    """The sum and number of the records so far, for a total in a later piece of the file."""
    if amount not in part.taken:
        return part.brought
    cells, comma = part.cells[amount], manners[DECIMAL_MARK] == "comma"
    if (numbers := None if comma else plainly(cells)) is None:
        numbers = read_numbers(cells.str.strip_chars() if cells.dtype == pl.String else cells, comma)[0]
    return part.brought[0] + float(numbers.sum()), part.brought[1] + len(numbers)


def _is_plain(part: Part, key: str) -> bool:
    ids = part.cells[key]
    is_odd = (
        ids.has_nulls()
        or (ids == part.taken[key]).any()
        or ids.str.contains(r"(?i)^$|\s|tota|^sum|[^\x00-\x7f]|^[-=`]").any()
    )
    return not (is_odd or part.cells[LABEL].tail(1).str.contains(_TOTAL).any())


def _kinds(part: Part, key: str) -> pl.DataFrame:
    text = {
        name: pl.col(name).cast(pl.String).str.replace_all(r"\s+", " ").str.strip_chars().fill_null("")
        for name in part.taken
    }
    own, label = text[key], pl.col(LABEL).fill_null("")
    filled = pl.sum_horizontal(~each.str.contains(r"^[-=_]{3,}$|^$") for each in text.values())
    has_figure = pl.any_horizontal(each.str.contains(r"^[\W\d]*\d[\W\d]*$") for each in text.values())
    is_header = [each == part.taken[name] for name, each in text.items()]
    says_total = pl.any_horizontal(each.str.contains(_TOTAL) for each in (*text.values(), label))
    # Some reports put the number of loans under the id.
    counts = (
        label.str.contains(r"(?i)^\W*(grand )?total\W*$")
        & own.str.contains(r"^\d+$")
        & (pl.col(ROW) == pl.col(ROW).max())
    )
    return part.cells.select(
        total=(own.str.contains(_TOTAL) & ~own.str.contains(_CODE)) | ((own == "") & says_total) | counts,
        nothing=filled == 0,
        header=pl.all_horizontal(is_header),
        other_header=(own == part.taken[key]) & ~pl.all_horizontal(is_header),
        words=~has_figure & pl.any_horizontal(each.str.contains(_WORDS) for each in text.values()),
        heading=(filled == 1) & pl.any_horizontal(each.str.contains(r"^[^\d]+ ?: ") for each in text.values()),
        unnamed=own == "",
    )


def _control(
    part: Part, column: str, amounts: pl.Series, totals: pl.Series, unnamed: pl.Series, dropped: pl.Series
) -> int | Diagnostic | None:
    """The position of a last total that agrees, the fault of one that does not, or None if there is none to check."""
    candidates = ((totals | (unnamed & ~dropped)) & amounts.is_not_null()).arg_true()
    if candidates.is_empty():
        return None
    last: int = candidates[-1]
    records = amounts.filter(~dropped & (pl.int_range(len(amounts), eager=True) != last))
    stated, found = amounts[last], float(records.sum()) + part.brought[0]
    # Each figure may be rounded to two places, and a large total to none.
    slack = 0.005 * (len(records) + part.brought[1] + 1) + 0.5 * (stated == round(stated) and abs(stated) > 10_000)
    if not totals[last]:
        # A last row with no id and no label is a total only if it is the sum. Otherwise it is a record without its id.
        return last if abs(stated - found) <= slack and len(records) > 1 else None
    if min(abs(stated - found), abs(float(amounts.filter(totals).sum()) - found)) <= slack:
        return last
    if records.has_nulls():
        return None
    place = Place(part.name, cell=f'row {grouped(part.cells[ROW][last], 0)}, column "{part.taken[column]}"')
    message = f"the total is {grouped(stated)}, but the rows above it add to {grouped(found)}"
    return Diagnostic(
        "control-total", message, place, "rows may be missing or repeated; correct them, or delete the total"
    )
