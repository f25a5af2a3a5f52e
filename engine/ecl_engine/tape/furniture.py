"""Rows that are not records: blank ones, headings, notes at the foot, and totals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.diagnostics import Diagnostic, Place
from ecl_engine.figures import counted, grouped
from ecl_engine.tape.evidence import Counts, Evidence
from ecl_engine.tape.headers import unit_in_titles
from ecl_engine.tape.numbers import decimal_mark, decimal_marks, plainly, read_numbers
from ecl_engine.tape.sheet import LABEL, MISSHAPEN, ROW, Part

_TOTAL = r"(?i)(^|[^a-z])(grand|sub|net)?totals?($|[^a-z0-9])|^(sum|कुल|योग)\W*$"
_CODE = r"(?i)totals?[-/_]\d+$"
_WORDS = r"\S\s+\S|^#|^```"


@dataclass(frozen=True)
class Cleared:
    """`fault` is set where a total or a second header casts doubt on the whole table."""

    part: Part
    fault: Diagnostic | None = None


@dataclass(frozen=True, order=True)
class _Total:
    """A row that may be the total of a table."""

    row: int
    amount: float
    is_named: bool


def clear(part: Part, key: str, amount: str, mark: str | None, evidence: Evidence) -> Cleared:
    """Every record has a `key`. A total row is checked against the sum of `amount`, which has the decimal `mark`."""
    if key not in part.taken or part.cells[key].dtype != pl.String:
        return Cleared(part)
    cells, is_plain = part.cells, _is_plain(part, key)
    seen = evidence.add((part.name, "rows"), {"odd": not is_plain})
    if not (seen["odd"] or part.goes_on):
        return Cleared(_with_footnotes(part, [], evidence))
    kinds = _kinds(replace(part, cells=cells.clear()) if is_plain and part.goes_on else part, key)
    kinds = kinds if kinds.height == cells.height else kinds.clear(cells.height).fill_null(False)
    is_record = ~kinds.select(pl.any_horizontal(pl.all())).to_series()
    at_foot = (is_record.cum_sum() == is_record.sum()) & (not part.goes_on)
    text = ((kinds["words"] & at_foot) | kinds["heading"]) & ~kinds["total"] & ~kinds["header"]
    dropped, rows = kinds["total"] | kinds["nothing"] | kinds["header"] | text, cells[ROW]
    for name, where in (("text", text), ("total", kinds["total"]), ("other_header", kinds["other_header"])):
        found = rows.filter(where)
        seen[name] += len(found)
        seen.update((name, row) for row in (*found[:1], *found[-1:]))
    if amount in part.taken:
        amounts = _amounts(part, amount, mark, evidence)
        may_be = ((kinds["total"] | (kinds["unnamed"] & at_foot & ~dropped)) & amounts.is_not_null()).arg_true()
        records = amounts.filter(~dropped)
        sums = {"sum": records.sum(), "records": len(records), "unread": records.null_count()}
        seen.update({**sums, "of totals": amounts.filter(kinds["total"]).sum()})
        seen.update(_Total(rows[at], amounts[at], kinds["total"][at]) for at in may_be[-1:])
    checked = None if part.goes_on else _control(part, amount, seen)
    dropped |= rows == (checked if isinstance(checked, int) else 0)
    kept = cells.filter(~dropped | cells[MISSHAPEN].str.contains("quotation").fill_null(False))
    footnotes = [cell for row in cells.filter(text & at_foot).select(pl.col(pl.String)).rows() for cell in row if cell]
    part = replace(part, cells=kept, notes=[*part.notes, *_notes(seen, checked)])
    fault = checked if isinstance(checked, Diagnostic) else None
    if seen["other_header"]:
        place = Place(part.name, cell=f"row {_row(min, 'other_header', seen)}")
        message = "a second table starts here, with other headers"
        fault = Diagnostic("second-header", message, place, "give each table its own file")
    return Cleared(_with_footnotes(part, footnotes, evidence), fault)


def _with_footnotes(part: Part, footnotes: list[str], evidence: Evidence) -> Part:
    """A unit that is named at the foot holds for every piece above it."""
    every = evidence.add(topic := (part.name, "footnotes"), dict.fromkeys(footnotes, 1))
    units = evidence.judged(topic, lambda notes: [each for each in notes if unit_in_titles([each])])
    return replace(part, titles=[*part.titles, *units, *every])


def _amounts(part: Part, amount: str, mark: str | None, evidence: Evidence) -> pl.Series:
    cells, separator = part.cells[amount], part.separator
    evidence.add(topic := (part.name, "decimal mark"), decimal_marks([cells]))
    comma = mark == "comma" if mark else evidence.judged(topic, lambda found: decimal_mark(found, separator) == "comma")
    if (numbers := None if comma else plainly(cells)) is not None:
        return numbers
    return read_numbers(cells.str.strip_chars() if cells.dtype == pl.String else cells, comma)[0]


def _row(which: Callable[[Iterable[int]], int], kind: str, seen: Counts) -> str:
    return grouped(which(each[1] for each in seen if isinstance(each, tuple) and each[0] == kind), 0)


def _notes(seen: Counts, checked: int | Diagnostic | None) -> Iterator[str]:
    if seen["text"]:
        yield f"{counted(seen['text'], 'line')} of text, from row {_row(min, 'text', seen)}, left out."
    if isinstance(checked, int):
        yield f"The total in row {grouped(checked, 0)} agrees with the rows above, and is not counted."
    elif checked is None and seen["total"]:
        yield f"The total in row {_row(max, 'total', seen)} is left out, and could not be checked."


def _is_plain(part: Part, key: str) -> bool:
    ids = part.cells[key]
    is_odd = (
        ids.has_nulls()
        or (ids == part.taken[key]).any()
        or ids.str.contains(r"(?i)^$|\s|tota|^sum|[^\x00-\x7f]|^[-=_`]").any()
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
        & (not part.goes_on)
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


def _control(part: Part, column: str, seen: Counts) -> int | Diagnostic | None:
    """The row of a last total that agrees, the fault of one that does not, or None if there is none to check."""
    if (last := max((each for each in seen if isinstance(each, _Total)), default=None)) is None:
        return None
    stated, found, records = last.amount, float(seen["sum"]), seen["records"]
    if not last.is_named:
        found, records = found - stated, records - 1
    # Each figure may be rounded to two places, and a large total to none.
    slack = 0.005 * (records + 1) + 0.5 * (stated == round(stated) and abs(stated) > 10_000)
    if not last.is_named:
        # A last row with no id and no label is a total only if it is the sum. Otherwise it is a record without its id.
        return last.row if abs(stated - found) <= slack and records > 1 else None
    if min(abs(stated - found), abs(seen["of totals"] - found)) <= slack:
        return last.row
    if seen["unread"]:
        return None
    place = Place(part.name, cell=f'row {grouped(last.row, 0)}, column "{part.taken[column]}"')
    message = f"the total is {grouped(stated)}, but the rows above it add to {grouped(found)}"
    return Diagnostic(
        "control-total", message, place, "rows may be missing or repeated; correct them, or delete the total"
    )
