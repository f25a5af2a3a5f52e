"""The controls that are written in YAML: a policy's `controls`, its `alerts`, and the alerts of table rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count

from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.controls.notices import fallback_ids, fallbacks
from ecl_engine.inputs.tape import OFF_TAPE, is_on_tape
from ecl_engine.rules.evaluation.values import both, mask
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import DayValues

LEDGER = "ledger_differs"


def found_by_policy(day: Day) -> dict[str, FoundLoans]:
    """By the name of the node, or for a table's row by its message."""
    ids, evaluation, found = day.loans["loan_id"], day.evaluation, {}
    on_tape = is_on_tape(day.rows) if OFF_TAPE in day.rows.columns else True
    for name in (*day.policy.controls, *(name for name, alert in day.policy.alerts.items() if not alert.basis)):
        found[name] = FoundLoans.of(
            ids, evaluation.column(f"{name}.amount"), both(on_tape, mask(evaluation.value(name)))
        )
    for message, (_, rows) in fallbacks(day).items():
        found[message] = FoundLoans.of(ids, day.loans["gross_carrying_amount"], both(on_tape, rows))
    return found


def policy_controls(day: DayValues, found: Mapping[str, FoundLoans]) -> Iterator[Control]:
    """Where an id is used twice, the first stands: a control before an alert, and the policy before its norms."""
    first: dict[str, Control] = {}
    for control in _written(day, found):
        first.setdefault(control.id, control)
    yield from first.values()
    for message, name in fallback_ids(day.policy).items():
        # Several rows of one table may each have their own message.
        own = next(each for n in count(1) if (each := name if n == 1 else f"{name}_{n}") not in first)
        first[own] = _of_alert(own).opened_for(found[message], message)
        yield first[own]


def _written(day: DayValues, found: Mapping[str, FoundLoans]) -> Iterator[Control]:
    for name, rule in day.policy.controls.items():
        kind = "completeness" if rule.id == LEDGER else "plausibility"
        control = Control(str(rule.id), kind, str(rule.title or _title(rule.id)))
        if not day.total(f"{name}.tested_when"):
            yield control.not_tested(str(rule.not_tested or "It does not apply to this run."))
            continue
        control, tolerance = _judged(control, day, name, str(rule.say), found[name]), day.total(f"{name}.tolerance")
        is_within = tolerance is not None and abs(control.amount or 0) <= tolerance
        yield Control(control.id, kind, control.title) if is_within else control
    for name, alert in day.policy.alerts.items():
        if not alert.basis:
            yield _judged(_of_alert(alert.id), day, name, str(alert.say), found[name])


def _title(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _of_alert(name: str) -> Control:
    return Control(str(name), "plausibility", f'No loan draws the policy\'s warning "{name.replace("_", " ")}"')


def _judged(control: Control, day: DayValues, name: str, message: str, found: FoundLoans) -> Control:
    nodes = day.policy.graph.nodes
    if nodes[name].per_row or not found.count.loans:
        return control.opened_for(found, message)
    amount = found.count.amount if nodes[f"{name}.amount"].per_row else day.total(f"{name}.amount")
    return control.opened(message, amount=amount)
