"""Drops the rows that are not records: blank ones, headings, notes at the foot, and totals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.diagnostics import Diagnostic, Place
from ecl_engine.formatting import counted, grouped
from ecl_engine.tables.cells.errors import ERROR
from ecl_engine.tables.cells.tidying import forms
from ecl_engine.tables.sheet import LABEL, MISSHAPEN, ROW, SheetPart
from ecl_engine.tables.tallies import Counts, Tallies
from ecl_engine.tables.total_rows import TotalCheck, add_up, check_total
from ecl_engine.tables.units import unit_in_titles

_TOTAL = r"(?i)(^|[^a-z])(grand|sub|net)?totals?($|[^a-z0-9])|^(sum|कुल|योग)\W*$"
_CODE = r"(?i)totals?[-/_]\d+$"
_WORDS = r"\S\s+\S|^#|^```"


@dataclass(frozen=True)
class Records:
    """`fault` is set where a total or a second header casts doubt on the whole table."""

    part: SheetPart
    fault: Diagnostic | None = None


def only_records(part: SheetPart, key: str, summed: str, mark: str | None, tallies: Tallies) -> Records:
    """Every record has a `key`. A total row is checked against the column `summed`, which has the decimal `mark`.

    A large file comes in pieces. Each adds to the tallies, and the last gives the verdict on the whole.
    """
    if key not in part.taken or part.cells[key].dtype != pl.String:
        return Records(part)
    is_clean = _has_only_records(part, key)
    counts = tallies.add((part.name, "rows"), {"odd pieces": not is_clean})
    if not (counts["odd pieces"] or part.goes_on):
        return Records(_with_footnotes(part, [], tallies))

    kinds, rows = _kinds(part, key, is_clean), part.cells[ROW]
    for kind in ("text", "total", "other_header"):
        found = rows.filter(kinds[kind])
        counts[kind] += len(found)
        counts.update((kind, row) for row in (*found[:1], *found[-1:]))
    if summed in part.taken:
        add_up(part, summed, mark, kinds, tallies)
    total = TotalCheck() if part.goes_on else check_total(part, summed, tallies)

    dropped = kinds["dropped"] | rows.eq_missing(total.agreeing_row)
    # A row with an open quotation mark may have swallowed records, so it stays to be refused.
    kept = part.cells.filter(~dropped | part.cells[MISSHAPEN].str.contains("quotation").fill_null(False))
    footnotes = [
        cell for row in part.cells.filter(kinds["footnote"]).select(pl.col(pl.String)).rows() for cell in row if cell
    ]
    part = replace(part, cells=kept, notes=[*part.notes, *_notes(counts, total)])
    return Records(_with_footnotes(part, footnotes, tallies), _second_table(part, counts) or total.fault)


def _kinds(part: SheetPart, key: str, is_clean: bool) -> pl.DataFrame:
    """What each row is. Free text is dropped only at the foot: among the records it may be a loan with bad cells."""
    if is_clean and part.goes_on:
        signs = _signs(replace(part, cells=part.cells.clear()), key).clear(part.cells.height).fill_null(False)
    else:
        signs = _signs(part, key)
    is_record = ~signs.select(pl.any_horizontal(pl.all())).to_series()
    at_foot = (is_record.cum_sum() == is_record.sum()) & (not part.goes_on)
    text = ((signs["words"] & at_foot) | signs["heading"]) & ~signs["total"] & ~signs["header"]
    dropped = signs["total"] | signs["blank"] | signs["header"] | text
    return signs.select(
        "total",
        "other_header",
        text=text,
        footnote=text & at_foot,
        dropped=dropped,
        unlabelled_foot=signs["no_id"] & at_foot & ~dropped,
    )


def _rows_of(kind: str, counts: Counts) -> list[str]:
    """The first and last rows of that kind in each piece, in order."""
    return [grouped(row, 0) for row in sorted(key[1] for key in counts if isinstance(key, tuple) and key[0] == kind)]


def _notes(counts: Counts, total: TotalCheck) -> Iterator[str]:
    if counts["text"]:
        yield f"{counted(counts['text'], 'line')} of text, from row {_rows_of('text', counts)[0]}, left out."
    if total.agreeing_row:
        yield f"The total in row {grouped(total.agreeing_row, 0)} agrees with the rows above, and is not counted."
    elif counts["total"] and not total.fault:
        yield f"The total in row {_rows_of('total', counts)[-1]} is left out, and could not be checked."


def _second_table(part: SheetPart, counts: Counts) -> Diagnostic | None:
    if not counts["other_header"]:
        return None
    place = Place(part.name, cell=f"row {_rows_of('other_header', counts)[0]}")
    return Diagnostic(
        "second-header", "a second table starts here, with other headers", place, "give each table its own file"
    )


def _with_footnotes(part: SheetPart, footnotes: list[str], tallies: Tallies) -> SheetPart:
    """A unit that is named at the foot holds for every piece above it."""
    every = tallies.add(topic := (part.name, "footnotes"), dict.fromkeys(footnotes, 1))
    units = tallies.judged(topic, lambda notes: [each for each in notes if unit_in_titles([each])])
    return replace(part, titles=[*part.titles, *units, *every])


def _has_only_records(part: SheetPart, key: str) -> bool:
    """A quick test on the ids, which spares a clean file the slower one on every cell."""
    ids = part.cells[key]
    is_odd = (
        ids.has_nulls()
        or (ids == part.taken[key]).any()
        or forms(ids).str.contains(r"(?i)^$|\s|tota|^sum|[^\x00-\x7f]|^[-=_`]").any()
    )
    return not (is_odd or part.cells[LABEL].tail(1).str.contains(_TOTAL).any())


def _signs(part: SheetPart, key: str) -> pl.DataFrame:
    """A flag for each way in which a row can look unlike a record."""
    text = {
        name: pl.col(name).cast(pl.String).str.replace_all(r"\s+", " ").str.strip_chars().fill_null("")
        for name in part.taken
    }
    every, text = text.values(), {name: text[name] for name in part.found.essential}
    own, label = text[key], pl.col(LABEL).fill_null("")
    filled = pl.sum_horizontal(~each.str.contains(r"^[-=_]{3,}$|^$") for each in text.values())
    has_figure = pl.any_horizontal(each.str.contains(r"^[\W\d]*\d[\W\d]*$") for each in text.values())
    is_header = [each == part.taken[name] for name, each in text.items()]
    says_total = pl.any_horizontal(each.str.contains(_TOTAL) for each in (*every, label))
    # Some reports put the number of loans under the id.
    is_counting_total = (
        label.str.contains(r"(?i)^\W*(grand )?total\W*$")
        & own.str.contains(r"^\d+$")
        & (pl.col(ROW) == pl.col(ROW).max())
        & (not part.goes_on)
    )
    return part.cells.select(
        total=(own.str.contains(_TOTAL) & ~own.str.contains(_CODE)) | ((own == "") & says_total) | is_counting_total,
        blank=filled == 0,
        header=pl.all_horizontal(is_header),
        other_header=(own == part.taken[key]) & ~pl.all_horizontal(is_header),
        words=~has_figure
        & pl.any_horizontal(each.str.contains(_WORDS) & ~each.str.contains(ERROR) for each in text.values()),
        heading=(filled == 1) & pl.any_horizontal(each.str.contains(r"^[^\d]+ ?: ") for each in text.values()),
        no_id=own == "",
    )
