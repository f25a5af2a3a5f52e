"""Controls that the amount of each event fits its loan's balances."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.inputs.tape import OFF_TAPE, WRITTEN_OFF_BEFORE
from ecl_engine.runs.absent_loans import in_default
from ecl_engine.runs.day import Day
from ecl_engine.runs.profile import GROSS

_SAID = {
    "event_beyond_balance": (
        "Each write-off and sale shows in its loan's balance",
        "The balances of these loans have not fallen by what was written off or sold. Check the ids and the amounts.",
    ),
    "event_short_of_balance": (
        "Each write-off and sale accounts for the balance that went",
        "Much more left these loans than was written off or sold, and the rest is taken as repaid. Check the unit, and "
        "that a sale gives the balance and not the price.",
    ),
    "recovery_beyond_write_off": (
        "Each recovery is of an amount that was written off",
        "More was recovered on these loans than is known to have been written off. Check the ids and the amounts.",
    ),
}


def doubtful_events(day: Day) -> dict[str, FoundLoans]:
    """For a run with a file of events, or with sales on its tape."""
    if day.previous is None or not {OFF_TAPE, "amount_sold"} & set(day.rows.columns):
        return {}
    before, at = day.previous.loans, day.past.loan_positions
    loans = day.loans.select("loan_id", GROSS).with_columns(
        owed=before[GROSS].gather(at), was_bad=before.select(in_default(before)).to_series().gather(at)
    )
    history = day.write_offs.group_by("loan_id").agg(
        all_lost=(pl.col("written_off") + pl.col(WRITTEN_OFF_BEFORE)).sum(), all_recovered=pl.sum("recovered")
    )
    loans = day.write_offs.filter(as_of=day.as_of).join(loans, on="loan_id").join(history, on="loan_id")
    gone, owed, gross = pl.col("written_off") + pl.col("amount_sold"), pl.col("owed"), pl.col(GROSS)
    excess, slack, lost = gone + gross - owed, day.total("write_off_tolerance"), pl.col("all_lost")
    is_short = (gross == 0) & (pl.col("was_bad") | (pl.col("amount_sold") > 0)) & (-excess > owed * slack)
    is_tiny = (gross > 0) & (gone < owed * day.total("least_likely_cover"))
    # A loan that left before the history began has no write-off on record.
    beyond = pl.col("all_recovered") - lost
    tests = {
        "event_beyond_balance": ((gone > 0) & (excess > pl.min_horizontal(gone / 2, owed * slack)), excess),
        "event_short_of_balance": ((gone > 0) & (is_short | is_tiny), -excess),
        "recovery_beyond_write_off": (
            (pl.col("recovered") > 0) & (beyond > lost * slack) & ((lost > 0) | (gross > 0)),
            beyond,
        ),
    }
    found = {name: loans.filter(test).select("loan_id", amount=amount) for name, (test, amount) in tests.items()}
    return {name: FoundLoans.of(each["loan_id"], each["amount"]) for name, each in found.items()}


def event_controls(dates: Sequence[Mapping[str, FoundLoans]]) -> Iterator[Control]:
    for name, (title, message) in _SAID.items():
        control, found = Control(name, "plausibility", title), [each[name] for each in dates if each]
        if found:
            yield control.opened_for(FoundLoans.over_dates(found), message)
        else:
            yield control.not_tested("It needs a file of events, and an earlier date.")
