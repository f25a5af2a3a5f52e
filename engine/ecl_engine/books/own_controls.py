"""The controls that only the books can test."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ecl_engine.books.close_inputs import CloseInputs
from ecl_engine.books.folder import Books
from ecl_engine.books.log import Logged
from ecl_engine.books.past import Position
from ecl_engine.books.register import new_and_dormant
from ecl_engine.books.standing import changed
from ecl_engine.controls.control import Control
from ecl_engine.diagnostics import EclError, listed
from ecl_engine.formatting import in_words, rupees
from ecl_engine.policy.formats.books_file import day_and_month
from ecl_engine.reports.controls import in_a_line
from ecl_engine.results.result import Result
from ecl_engine.runs.amounts import add
from ecl_engine.runs.run_folder import RunFolder

_ALTERED = Control("books_altered", "continuity", "No earlier close has been changed by hand")
_NAME = Control("tape_name", "completeness", "The tape's name points to no other date")
_OPENING = Control("opening_in_doubt", "continuity", "The opening history drew no control")
_SWITCH = Control("policy_replaced", "continuity", "The movement starts from the provision that was booked")
_BALANCES = Control("balance_replaced", "continuity", "The allowance and the reserve carry on from the previous close")
_YEAR = Control("year_end_changed", "continuity", "The financial year ends on the same day as before")
_DORMANT = Control("adjustment_not_in_force", "plausibility", "Every new override and overlay is dated for this close")
_RESTATED = Control(
    "restated_on_other_inputs", "continuity", "A restatement has the standing inputs of the close as signed"
)


def own_controls(
    books: Books, inputs: CloseInputs, before: Position, result: Result, replaced: Logged | None, altered: Sequence[str]
) -> Iterator[Control]:
    summary = result.summary
    yield _ALTERED.opened_by(altered)
    named = f"The file is named for {inputs.named_date}, and this close is of {in_words(inputs.as_of)}."
    yield _NAME.opened_by([named] if inputs.named_date else [], result.steps[-1].profile.book)
    if inputs.standing.opening:
        yield _OPENING.opened_by(f"In the opening: {in_a_line(each)}" for each in before.open_controls)
    yield _switch(before, result)
    yield _year_end(books, before)
    balances = dict(_replaced_balances(before, result))
    yield replace(_BALANCES.opened_by(balances), amount=max(balances.values(), key=abs, default=None))
    if replaced and replaced.signed:
        keys: list[str] = []
        with suppress(EclError):
            keys = changed(
                inputs.standing.digests(), CloseInputs.kept_by(books.run_of(replaced), checked=False).standing.digests()
            )
        names = [key.removeprefix("set ") for key in keys]
        message = f"These differ from the signed close: {listed(names, 'and')}. Check that each belongs to this date."
        moved = add(summary["provision"], -replaced.provision)
        yield _RESTATED.opened(message, amount=moved, items=names) if names else _RESTATED


def dormant_rows(books: Books, result: Result, earlier: Sequence[RunFolder]) -> Control:
    """A close that has later ones may well have rows that were written for those."""
    if not earlier or result.day.as_of < max(books.log.closes):
        return _DORMANT.not_tested("It is tested at each new close after the first.")
    rows = list(new_and_dormant(result.summary["adjustments"], earlier[-1].summary()["adjustments"]))
    found = _DORMANT.opened_by(
        f"The new {'override' if each['stage'] else 'overlay'} for {each['loan_id'] or each['reason']} is "
        f"{each['status']}, and is left out. Check its dates."
        for each in rows
    )
    return replace(found, amount=add(*(each["amount"] or 0 for each in rows)) or None)


def _year_end(books: Books, before: Position) -> Control:
    if before.year_ends is None or day_and_month(before.year_ends) == day_and_month(books.year_ends):
        return _YEAR
    message = (
        f"At the previous close the financial year ended on {before.year_ends}, and it now ends on {books.year_ends}. "
        "The figures for the year to date may cover the wrong months."
    )
    return _YEAR.opened_by([message])


def _switch(before: Position, result: Result) -> Control:
    booked, moved = before.booked, result.summary.get("movement")
    if (
        booked is None
        or before.provision is None
        or (result.opening and result.opening.fingerprint == booked.fingerprint)
    ):
        return _SWITCH
    message = f"The books have moved from {booked.policy} to {result.policy.name}. "
    if moved is None:
        message += (
            "The earlier tapes cannot be run under it, so it knows no loan's past, and there is no movement. The "
            "journal charges the whole difference to profit and loss, even any part that is a transition and belongs "
            "in reserves. Those tapes may lack PDs: give them in a file of figures, and run the close again."
        )
        return _SWITCH.opened(message, result.summary["loans"], add(result.summary["provision"], -before.provision))
    message += (
        f"On {in_words(moved['from'])} it would have given {rupees(moved['opening'])}, against the "
        f"{rupees(before.provision)} that was booked. The journal has an entry for the difference."
    )
    return _SWITCH.opened(message, result.summary["loans"], add(moved["opening"], -before.provision))


def _replaced_balances(before: Position, result: Result) -> Iterator[tuple[str, float]]:
    for name, what, carried in (
        ("reserve_held", "Impairment Reserve", before.reserve),
        ("allowance_held", "allowance", before.provision),
    ):
        if (
            carried is not None
            and name in result.sources.settings["set"]
            and (held := result.day.total(name)) != carried
        ):
            message = f"The {what} stood at {rupees(carried)}, and is now given as {rupees(held)}."
            yield f"{message} That is `{name}` in books.yaml.", add(held, -carried)
