"""Checks of sense between one reporting date and the next."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ecl_engine.figures import counted, grouped
from ecl_engine.runs.amounts import total
from ecl_engine.runs.day import Day
from ecl_engine.runs.notes import Notice

GROSS = "gross_carrying_amount"
_REGULAR_MONTHS = (0, 1, 3, 6, 12)


def doubts(day: Day) -> Iterator[Notice]:
    previous = day.previous
    if previous is None:
        return
    span, elapsed = f"from {previous.as_of} to {day.as_of}", (day.as_of - previous.as_of).days
    before, now, at = previous.loans, day.loans, day.past.loan_positions
    owed_before = before[GROSS].gather(at) > 0
    if (too_fast := (now["dpd"] > before["dpd"].gather(at) + elapsed) & owed_before).any():
        loans = now.filter(too_fast)
        message = f"Days past due rose faster than the calendar {span}, as for loan `{loans['loan_id'].sort()[0]}`."
        yield Notice("dpd_too_fast", message, loans.height, total(loans[GROSS]))
    *earlier, months = [round((later - first).days / 30.4) for first, later in pairwise(day.dates)]
    if months > max(1, min(earlier)) if earlier else months not in _REGULAR_MONTHS:
        yield Notice("date_missing", f"A reporting date seems to be missing: there is a gap of {months} months {span}.")
    for what, old, new in (
        ("number of loans", before.height, now.height),
        ("gross amount", total(before[GROSS]), total(now[GROSS])),
    ):
        if old and not old / 2 < new < old * 10:
            change = f"{'fell' if new < old else 'rose'} from {grouped(old, 0)} to {grouped(new, 0)}"
            yield Notice(
                "book_changed", f"The book's {what} {change} {span}. Check that the tape is whole, and its units."
            )
    if at.null_count() == now.height:
        yield Notice(
            "ids_changed",
            f"None of the {counted(now.height, 'loan')} on {day.as_of} was on the tape before. Check the ids.",
        )
