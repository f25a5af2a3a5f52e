"""Controls on loans that vanish in default, come back, or change their id or their borrower."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping, Sequence

import polars as pl

from ecl_engine.controls.book_moves import FIRST_DATE
from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.controls.steps import DateStep
from ecl_engine.formatting import grouped
from ecl_engine.runs.absent_loans import IN_DEFAULT, LAST_SEEN, LEFT_ON, OWED
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.memory import ABSENT, BORROWER, LOAN, LOANS, MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.profile import GROSS

_IN_DEFAULT = Control("defaulted_loans_left", "continuity", "No loan left the tape in default without a write-off")
_RETURNED = Control("loans_returned", "continuity", "No loan has come back to the tape")
_RENUMBERED = Control("ids_changed", "continuity", "No loan seems to have changed its id")
_REPAID = Control("defaulted_loans_repaid", "continuity", "No loan in default fell to nil without a write-off")
_BORROWERS = Control("borrowers_changed", "continuity", "Every loan has the borrower that it had")
_CUT_SHORT = Control("tape_cut_short", "completeness", "The loans at the end of the previous tape are still there")
_LEAST_RUN, _CHANCE = 5, 1e-4
_SAME_BALANCE = 0.9  # A renumbered loan owes what it did, or a little less.


def departures(
    steps: Sequence[DateStep],
    stored: Callable[[], Mapping[str, pl.LazyFrame]],
    previous: Previous | None,
    since: dt.date | None,
    gone: Count,
) -> Iterator[Control]:
    """`gone` are the defaulted loans of the date `since` that have left, which older runs know of in no other way."""
    changes = [step.change for step in steps if step.change]
    if previous is None or not changes:
        yield from (
            each.not_tested(FIRST_DATE)
            for each in (_IN_DEFAULT, _REPAID, _RETURNED, _BORROWERS, _RENUMBERED, _CUT_SHORT)
        )
        return
    tables = stored()
    absent = tables[ABSENT].select(LOAN, BORROWER, LAST_SEEN, LEFT_ON, OWED, IN_DEFAULT).filter(pl.col(OWED) > 0)
    bad = absent.filter(pl.col(IN_DEFAULT), pl.col(LEFT_ON) > (since or previous.as_of)).collect()
    message = "These loans were in default, and have left the tape with no write-off. They are taken as repaid in full."
    if gone.loans > bad.height:
        yield _IN_DEFAULT.opened(message, gone.loans, gone.amount)
    else:
        yield _IN_DEFAULT.opened_for(FoundLoans.of(bad[LOAN], bad[OWED]), message)
    yield _REPAID.opened_for(
        FoundLoans.over_dates([each.repaid_in_default for each in changes]),
        "These loans were in default, and now owe nothing, with little or no write-off. They are taken as repaid.",
    )
    yield _BORROWERS.opened_for(
        FoundLoans.over_dates([each.other_borrower for each in changes]),
        "These loans have another borrower id than before, or none. A default no longer reaches them from the "
        "earlier borrower's other loans.",
    )
    yield _RETURNED.opened_for(
        FoundLoans.over_dates([each.returned for each in changes]),
        "These loans were missing from an earlier tape, which provided nothing for them. They keep their earlier "
        "status, and the movement shows them as new.",
    )
    left, earlier = absent.filter(pl.col(LAST_SEEN) == previous.as_of).collect(), previous.tables[MEMORY].select(LOAN)
    yield _renumbered(steps, _successors(left, tables[LOANS], earlier))
    # Rows that events added stand after the tape's own.
    added = tables[WRITE_OFFS].filter(pl.col("as_of") == previous.as_of).select("loan_id").collect().to_series()
    yield _cut_short(left, earlier.filter(~pl.col(LOAN).is_in(added.implode())), changes[-1].before.loans)


def _renumbered(steps: Sequence[DateStep], successors: pl.DataFrame) -> Control:
    consequence = "A loan with a new id is taken as new, and loses its history of default."
    for step in steps:
        if step.change and not step.change.stayed:
            book = step.profile.book
            return _RENUMBERED.opened(f"No loan kept its id {step.span}. {consequence}", book.loans, book.amount)
    overdue = FoundLoans.over_dates([step.change.new_in_arrears for step in steps if step.change])
    signs = ["are overdue from before they first appeared"] if overdue.count.loans else []
    if successors.height:
        new, old = successors.sort("loan_id").select("loan_id", LOAN).row(0)
        signs.append(f"look like loans that have just left, as {new} does {old}")
    others = successors.filter(~pl.col("loan_id").is_in(overdue.listing["loan_id"].implode()))
    found = FoundLoans.over_dates([overdue, FoundLoans.of(others["loan_id"], others[GROSS])])
    return _RENUMBERED.opened_for(found, f"These new loans {', or '.join(signs)}. {consequence}")


def bare_id(name: str) -> pl.Expr:
    return pl.col(name).str.to_uppercase().str.replace_all(r"[\W_]", "").str.replace_all(r"(^|\D)0+", "${1}")


def _successors(left: pl.DataFrame, loans: pl.LazyFrame, earlier: pl.LazyFrame) -> pl.DataFrame:
    """New loans with the id of one that left but for zeros, case or marks; or with its borrower and balance."""
    today = loans.select("loan_id", "borrower_id", GROSS)
    if left.is_empty():
        return pl.DataFrame(schema={"loan_id": pl.String, GROSS: pl.Float64, LOAN: pl.String})
    gone = left.lazy().select(LOAN, BORROWER, OWED)
    by_id = today.with_columns(bare=bare_id("loan_id")).join(gone.with_columns(bare=bare_id(LOAN)), on="bare")
    by_borrower = today.join(gone, left_on="borrower_id", right_on=BORROWER)
    by_borrower = by_borrower.filter(pl.col(GROSS).is_between(pl.col(OWED) * _SAME_BALANCE, pl.col(OWED)))
    pairs = pl.concat(each.select("loan_id", GROSS, LOAN) for each in (by_id, by_borrower)).collect(engine="streaming")
    old = earlier.filter(pl.col(LOAN).is_in(pairs["loan_id"].implode())).collect(engine="streaming")
    return pairs.filter(~pl.col("loan_id").is_in(old[LOAN].implode())).sort(LOAN).unique("loan_id", keep="first")


def _cut_short(left: pl.DataFrame, earlier: pl.LazyFrame, count: int) -> Control:
    """The last rows of the previous tape have all left, and too many of them for chance."""
    if left.height < _LEAST_RUN or left.height == count:
        return _CUT_SHORT
    foot = earlier.tail(left.height).collect()[LOAN].reverse()
    run = foot.filter(foot.is_in(left[LOAN].implode()).cum_min())
    if len(run) < _LEAST_RUN or ((left.height - len(run) + 1) / (count - len(run) + 1)) ** len(run) > _CHANCE:
        return _CUT_SHORT
    message = (
        f"The last {grouped(len(run), 0)} rows of the previous tape are all missing. The file may have been cut short."
    )
    return _CUT_SHORT.opened_for(FoundLoans.of(left[LOAN], left[OWED], left[LOAN].is_in(run.implode())), message)
