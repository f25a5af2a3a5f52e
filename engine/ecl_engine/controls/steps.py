"""What happened to the loans between one reporting date and the next."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import polars as pl

from ecl_engine.controls.control import FoundLoans
from ecl_engine.controls.event_amounts import doubtful_events
from ecl_engine.controls.notices import Notice
from ecl_engine.formatting import counted, grouped, in_words
from ecl_engine.inputs.tape import is_on_tape
from ecl_engine.runs.absent_loans import OWED, in_default
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import BORROWER, LOAN, Previous
from ecl_engine.runs.profile import GROSS, Profile

_REGULAR_MONTHS = (0, 1, 3, 6, 12)
_NEXT_TO_NOTHING = 0.01  # As with a write-off that is in thousands.


@dataclass(frozen=True)
class LoanChanges:
    """Those of partitions merge. `left` are loans that owed something, and `unmoved` stayed with the same balance."""

    before: Count
    stayed: int
    unmoved: int
    written_off: int
    left: FoundLoans
    returned: FoundLoans
    too_fast: FoundLoans
    first_too_fast: list[str]
    new_in_arrears: FoundLoans
    over_written_off: FoundLoans
    other_borrower: FoundLoans
    repaid_in_default: FoundLoans
    long_overdue: int
    arrears_unmoved: FoundLoans
    events: dict[str, FoundLoans]


@dataclass(frozen=True)
class DateStep:
    """One date of a run. `dates` ends with it, and `before` is the profile of the date before, if there is one."""

    dates: tuple[dt.date, ...]
    profile: Profile
    before: Profile | None
    change: LoanChanges | None

    @property
    def months(self) -> int:
        return months_apart(self.dates[-2], self.dates[-1])

    @property
    def span(self) -> str:
        return f"between {in_words(self.dates[-2])} and {in_words(self.dates[-1])}"


def months_apart(first: dt.date, later: dt.date) -> int:
    return round((later - first).days / 30.4)


def with_step(
    steps: Sequence[DateStep],
    first: Previous | None,
    dates: tuple[dt.date, ...],
    profile: Profile,
    change: LoanChanges | None,
) -> list[DateStep]:
    """`first` is the run that the first step follows."""
    before = steps[-1].profile if steps else first.profile() if first and first.profile else None
    return [*steps, DateStep(dates, profile, before, change)]


def change_in(day: Day) -> LoanChanges | None:
    previous, leavers = day.previous, day.leavers
    if previous is None or leavers is None:
        return None
    now, at, days = day.loans, day.past.loan_positions, (day.as_of - previous.as_of).days
    ids, gross, lost = now["loan_id"], now[GROSS], now["written_off"]
    owed, overdue = previous.loans[GROSS].gather(at), previous.loans["dpd"].gather(at)
    is_back = False if day.past.returned is None else ids.is_in(day.past.returned[LOAN].implode())
    on_tape = is_on_tape(now)
    is_back = is_back if is_back is False else is_back & on_tape
    sold = now["loan_id"].is_in(day.write_offs.filter(pl.col("amount_sold") > 0, as_of=day.as_of)["loan_id"].implode())
    is_fast = ((now["dpd"] > overdue + days) & (owed > 0)).fill_null(False)
    excess = lost + gross - owed
    is_excess = ((lost > 0) & (excess > (owed * day.total("write_off_tolerance")).clip(0.005))).fill_null(False)
    # A running total repeats last time's write-off, though the balance has not fallen by it again.
    lost_before = previous.loans["written_off"].gather(at)
    is_excess |= ((lost_before > 0) & (lost >= lost_before) & (excess > lost_before / 2)).fill_null(False)
    borrowers = previous.memory[BORROWER].gather(at)
    was_bad = previous.loans.select(in_default(previous.loans)).to_series().gather(at)
    is_repaid = (was_bad & ~sold & (gross == 0) & (lost < owed * _NEXT_TO_NOTHING)).fill_null(False)
    was_late = ((overdue > day.total("presumed_sicr_days")) & (gross > 0)).fill_null(False)
    return LoanChanges(
        Count.of(previous.loans[GROSS].filter(is_on_tape(previous.loans))),
        at.filter(on_tape).count(),
        int(((gross == owed) & on_tape).sum()),
        Count.of(lost).paise,
        FoundLoans.of(leavers[LOAN], leavers[OWED], leavers[OWED] > 0),
        FoundLoans.of(ids, gross, is_back),
        FoundLoans.of(ids, gross, is_fast),
        ids.filter(is_fast).bottom_k(1).to_list(),
        FoundLoans.of(ids, gross, at.is_null() & (now["dpd"] > days) & (True if is_back is False else ~is_back)),
        FoundLoans.of(ids, pl.select(pl.min_horizontal(excess, lost)).to_series(), is_excess),
        FoundLoans.of(ids, gross, borrowers.is_not_null() & borrowers.ne_missing(day.past.borrower_ids)),
        FoundLoans.of(ids, owed.fill_null(0), is_repaid),
        int(was_late.sum()),
        FoundLoans.of(ids, gross, was_late & now["dpd"].eq_missing(overdue)),
        doubtful_events(day),
    )


def step_notices(step: DateStep) -> Iterator[Notice]:
    """For `warnings`."""
    if (found := step.change) is None:
        return
    dates, now = step.dates, step.profile.book
    span = f"from {dates[-2]} to {dates[-1]}"
    if found.first_too_fast:
        message = f"Days past due rose faster than the calendar {span}, as for loan `{min(found.first_too_fast)}`."
        yield Notice("dpd_too_fast", message, found.too_fast.count.loans, found.too_fast.count.amount)
    *earlier, months = [months_apart(*pair) for pair in pairwise(dates)]
    if months > max(1, min(earlier)) if earlier else months not in _REGULAR_MONTHS:
        yield Notice("date_missing", f"A reporting date seems to be missing: there is a gap of {months} months {span}.")
    for what, old, new in (
        ("number of loans", found.before.loans, now.loans),
        ("gross amount", found.before.amount, now.amount),
    ):
        if old and not old / 2 < new < old * 10:
            moved = f"{'fell' if new < old else 'rose'} from {grouped(old, 0)} to {grouped(new, 0)}"
            yield Notice(
                "book_changed", f"The book's {what} {moved} {span}. Check that the tape is whole, and its units."
            )
    if not found.stayed:
        yield Notice(
            "ids_changed",
            f"None of the {counted(now.loans, 'loan')} on {dates[-1]} was on the tape before. Check the ids.",
        )
