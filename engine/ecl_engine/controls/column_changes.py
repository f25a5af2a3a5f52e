"""Controls on the tape's columns, against those of the date before."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ecl_engine.controls.book_moves import FIRST_DATE
from ecl_engine.controls.control import Control
from ecl_engine.controls.review import TermsReview
from ecl_engine.controls.steps import DateStep
from ecl_engine.formatting import counted, in_a_list
from ecl_engine.inputs.tape import Tape
from ecl_engine.rules.types import Kind, show
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.profile import Profile
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.vocabulary import normalised

_COLUMNS = Control("columns_changed", "continuity", "The tape has the same columns and headers as before")
_CONTENTS = Control("column_contents_changed", "continuity", "No column has gone blank or changed its unit")
_POOLS = Control("pool_missing", "completeness", "No product, segment or state has left the tape")
# These tell of what happened since the previous date, so they may well be empty, or of any size.
_EVENTS = ("written_off", "recovered", "peak_dpd", "cleared_on")
_ENOUGH = 5  # Loans. Fewer can all change by chance.
_FEW_LOANS_FACTOR = 10
_MORE_BLANK = 0.25
Finding = tuple[str, Count]


def column_changes(
    steps: Sequence[DateStep], tape: Tape, columns: Columns, review: TermsReview, most_times: float
) -> Iterator[Control]:
    pairs = [(step, step.before) for step in steps if step.before]
    if not pairs:
        yield from (each.not_tested(FIRST_DATE) for each in (_COLUMNS, _CONTENTS, _POOLS))
        return
    first, old = pairs[0]
    layout = list(_layout(old, first.profile, tape, columns, review))
    contents = [each for step, old in pairs for each in _contents(step, old, columns, most_times)]
    pools = [each for step, old in pairs for each in _pools(step, old)]
    yield _opened(_COLUMNS, layout)
    yield _opened(_CONTENTS, contents)
    yield _opened(_POOLS, pools)


def _opened(control: Control, findings: list[Finding]) -> Control:
    """The same loans may be behind several findings, so the amount is that of the largest."""
    largest = max((count for _, count in findings), key=lambda count: count.paise, default=None)
    return control.opened_by((sentence for sentence, _ in findings), largest)


def _layout(old: Profile, new: Profile, tape: Tape, columns: Columns, review: TermsReview) -> Iterator[Finding]:
    terms, before = review.terms, review.before
    if before is None:
        return
    lost = [name for name in old.filled if name not in new.filled and name in (*columns, "borrower_id")]
    for name in lost:
        had = old.filled[name]
        yield f"The column `{name}` is missing. Last time it was filled for {counted(had.loans, 'loan')}.", had
    if lost and tape.sheet.unused:
        headers = in_a_list((f'"{each}"' for each in tape.sheet.unused), 8)
        yield f"If a header was renamed, map it. Those not in use are {headers}.", Count()
    for name, count in new.filled.items():
        was, is_now = (each.columns.get(name) or "under its own name" for each in (before, terms))
        if name not in old.filled and name in review.read_before:
            yield f"The column `{name}` is new.", count
        elif name in old.filled and normalised(was) != normalised(is_now):
            yield f"The column `{name}` was read {was}, and is now read {is_now}.", count
    for name, (was, is_now) in _mapping_changes(before.reading, terms.reading).items():
        yield f"The mapping's {name} was {was}, and is now {is_now}.", new.book


def _mapping_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, tuple[str, str]]:
    """Only what the headers and units do not show."""

    def choices(mapping: Mapping[str, Any]) -> dict[str, str]:
        found = {"order of dates": mapping.get("dates", "day-first")}
        found |= {
            f"list of `{name}` to leave out": in_a_list(cells) for name, cells in mapping.get("leave_out", {}).items()
        }
        for name, source in mapping.get("columns", {}).items():
            if "value" in source:
                found[f"value for `{name}`"] = source["value"]
            for cell, meaning in source.get("values", {}).items():
                found[f'meaning of "{cell}" in `{name}`'] = meaning or "blank"
        return found

    was, is_now = choices(old), choices(new)
    return {name: (was[name], is_now.get(name, "not given")) for name in was if was[name] != is_now.get(name)}


def _contents(step: DateStep, old: Profile, columns: Columns, most_times: float) -> Iterator[Finding]:
    new = step.profile
    for name in (name for name in old.filled if name in new.filled and name not in _EVENTS):
        had, has = old.filled[name], new.filled[name]
        if had.loans >= _ENOUGH and not has.loans:
            yield f"The column `{name}` was filled for {counted(had.loans, 'loan')}, and emptied {step.span}.", had
        elif _has_gone_blank(name, old, new):
            blank, default = new.blank[name], columns[name].default
            yield f"The column `{name}` is now blank for {counted(blank.loans, 'loan')}, and taken as {default}.", blank
        elif name in columns:
            type_ = columns[name].type
            was, is_now = old.average(name, type_.kind), new.average(name, type_.kind)
            limit = most_times * (1 if min(had.loans, has.loans) >= 2 * _ENOUGH else _FEW_LOANS_FACTOR)
            if was and is_now and not 1 / limit < is_now / was < limit:
                places = 4 if type_.kind is Kind.RATE else 1
                figures = [show(round(each, places), type_) for each in (was, is_now)]
                yield (
                    f"The average of `{name}` went from {figures[0]} to {figures[1]} {step.span}. Check its unit.",
                    has,
                )


def _has_gone_blank(name: str, old: Profile, new: Profile) -> bool:
    """For the first time, or for a far larger share of the book."""
    was, is_now = old.blank.get(name), new.blank.get(name)
    if was is None or is_now is None or old.filled[name].loans < _ENOUGH or not is_now.loans:
        return False
    return not was.loans or is_now.loans / new.book.loans - was.loans / old.book.loans > _MORE_BLANK


def _pools(step: DateStep, old: Profile) -> Iterator[Finding]:
    for column, pools in old.pools.items():
        for name, count in sorted(pools.items()) if step.profile.pools.get(column) else ():
            if count.loans >= _ENOUGH and count.paise and name not in step.profile.pools[column]:
                yield f'The {column} "{name}" had {counted(count.loans, "loan")}, and left the tape {step.span}.', count
