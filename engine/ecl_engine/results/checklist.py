"""Every control of a run, and its basis: the standing facts that need no one to look into them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ecl_engine.accounts import trial_balance
from ecl_engine.accounts.tie_outs import tie_outs
from ecl_engine.controls import doubtful_terms, notices
from ecl_engine.controls.authorisation import authorisation
from ecl_engine.controls.book_moves import FIRST_DATE, book_moves
from ecl_engine.controls.column_changes import column_changes
from ecl_engine.controls.completeness import completeness
from ecl_engine.controls.continuity import continuity
from ecl_engine.controls.control import KINDS, Control
from ecl_engine.controls.departures import departures
from ecl_engine.controls.estimates import estimate_controls
from ecl_engine.controls.event_amounts import event_controls
from ecl_engine.controls.free_text import unmatched_texts
from ecl_engine.controls.policy_controls import policy_controls
from ecl_engine.diagnostics import listed
from ecl_engine.policy.compiler.compilation import NORMS
from ecl_engine.results.adjustment_log import APPLIED, DORMANT
from ecl_engine.runs.amounts import Count, add

if TYPE_CHECKING:
    from ecl_engine.results.result import Result

_ADJUSTMENTS = Control("adjustment_not_applied", "plausibility", "Every live override and overlay took effect")
_MEMORY = Control("memory_lacking", "continuity", "The previous close has all the history that the policy needs")
_MOVEMENT = Control("movement_incomplete", "continuity", "The movement could be split in full")
_OF_MOVEMENT = ("policy_change_unknown", "write_offs_unknown")
_REWORDED = {
    "For want of a column, these rules could not fire": "Not tested, as the file has no such column",
    "For want of an earlier date, or of a column, these rules could not fire": "Not tested, with no earlier date",
    "No earlier date is known, so memory starts empty": "No opening status is known",
}
_STANDING = ("no_borrower", "blank_cells", "no_history", "unfired_for_history", "unfired_for_columns")


def _reworded(warning: str) -> str:
    """Programs may read a warning, so it keeps its words, and people are given these."""
    for old, new in _REWORDED.items():
        warning = warning.replace(old, new)
    return warning


def _lacking(warning: str) -> str:
    names = dict.fromkeys(re.findall(r"`(?:clause\.)?(\w+)[\w.]*`", warning.replace(NORMS, "")))
    return (
        f"No opening status is known for {listed(names, 'and')}, as the previous run did not keep it and it could not "
        "be worked out again. A loan that should still be held back is not, so the provision may be too low."
    )


def controls_of(result: Result) -> list[Control]:
    warnings = result.warnings
    day, data, steps, review = result.day, result.digest.for_summary, result.steps, result.sources.review
    since, book = result.opening.as_of if result.opening else None, steps[-1].profile.book
    said = {name: [str(each) for each in warnings if each.id == name] for name in {each.id for each in warnings}}
    of_history = [
        _MEMORY.opened_by(map(_lacking, said.get(_MEMORY.id, ())), book),
        _MOVEMENT.opened_by(text for name in _OF_MOVEMENT for text in said.get(name, ())),
    ]
    aside, whole = result.aside.figures() if result.aside else None, Count(book.loans, steps[-1].profile.provision)
    reported = next((each.before.provision / 100 for each in steps if each.before and each.dates[-2] == since), None)
    found = [
        *completeness(result.tape, book, aside, " ".join(said.get("rows_set_aside", ()))),
        *continuity(review, data.effects),
        result.sources.chain,
        *column_changes(
            steps,
            result.tape,
            day.policy.columns_read(),
            review,
            day.total("column_move_tolerance"),
        ),
        *departures(steps, result.tables, result.previous, since, data.gone_since_opening),
        *book_moves(steps, since, day.total),
        *(each if result.previous else each.not_tested(FIRST_DATE) for each in of_history),
        *event_controls([step.change.events for step in steps if step.change]),
        *data.lender.controls(),
        *tie_outs(result.figures, result.journal, reported),
        trial_balance.agrees(result.trial_balance, day.total("ledger_tolerance")),
        *doubtful_terms.controls(data.doubtful_terms),
        _unapplied(result.adjustments),
        unmatched_texts(day.policy, data.texts),
        *estimate_controls(day.policy, day.as_of, day.total, whole),
        *authorisation(day.policy, day.as_of, review, data.effects, notices.stand_ins(day.policy, data.marks), whole),
    ]
    # A policy may use the id of one of the engine's own controls, and each must be accepted apart.
    taken = {each.id for each in found}
    own = (
        replace(each, id=f"policy_{each.id}") if each.id in taken else each for each in policy_controls(day, data.found)
    )
    return sorted([*own, *found], key=lambda each: KINDS.index(each.kind))


def _unapplied(log: Sequence[Mapping[str, Any]]) -> Control:
    missed = [each for each in log if each["status"] not in (APPLIED, *DORMANT)]
    sentences = [
        f"The {'override' if each['stage'] else 'overlay'} for {each['loan_id'] or each['reason']} is {each['status']}."
        for each in missed
    ]
    overlays = [each["amount"] for each in missed if each["amount"]]
    control = _ADJUSTMENTS.opened_by(sentences)
    return replace(control, loans=len(missed), amount=add(*overlays) if overlays else None) if missed else control


def basis_of(result: Result, assumptions: Sequence[str]) -> list[str]:
    policy, tape, warnings = result.policy, result.tape, result.warnings
    standing = {*_STANDING, *(str(alert.id) for alert in policy.alerts.values() if alert.basis)}
    doubts = {each.message for each in tape.findings if each.control}
    facts = [
        str(each) for each in warnings if each.id in standing or (each.id == "tape" and each.message not in doubts)
    ]
    facts = list(map(_reworded, facts))
    stand_ins = notices.stand_ins(policy, result.digest.for_summary.marks)
    if not (policy.norms or policy.is_prudential):
        facts.append("RBI's prudential norms were not run, because the policy names none under `prudential`.")
    return [*facts, *(each for each in assumptions if each not in stand_ins)]
