"""Runs a book that fits in memory."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from ecl_engine import progress
from ecl_engine.accounts import sensitivity
from ecl_engine.accounts.movement import movement
from ecl_engine.accounts.opening import Changes, Opening
from ecl_engine.accounts.periods import with_next
from ecl_engine.comparison.contrast import Contrast, contrast
from ecl_engine.controls.steps import DateStep, change_in, with_step
from ecl_engine.inputs.tape import Tape
from ecl_engine.results.digest import Digest
from ecl_engine.results.result import Result, Sources
from ecl_engine.results.set_aside import SetAside
from ecl_engine.runs import history, refusals
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.plan import Plan
from ecl_engine.runs.renumbering import new_ids_between
from ecl_engine.runs.workings import tables_of


class InMemoryRun:
    def __init__(self, plans: Sequence[Plan], sources: Sequence[Sources], tape: Tape) -> None:
        self._plans, self._sources, self._tape = plans, sources, tape
        self._rows = progress.over(tape.by_date(), "Running", len(tape.dates))
        self._digests: dict[Plan, Digest] = {}
        self._openings = {plan: plan.opening for plan in plans if isinstance(plan.opening, Previous)}
        self._steps: dict[Plan, list[DateStep]] = {plan: [] for plan in plans}
        self._movements = {plan: list(plan.previous.movements if plan.previous else ()) for plan in plans}

    def run_date(self, date: dt.date) -> None:
        _, rows = next(self._rows)
        is_last, new_ids = date == self._tape.dates[-1], self._tape.renumbered.get(date, {})
        for plan, sources in zip(self._plans, self._sources, strict=True):
            previous = self._digests.pop(plan).day.as_previous() if plan in self._digests else plan.previous
            if previous and previous.as_of == plan.opening:
                self._openings[plan] = previous
            previous, policy = previous and previous.renumbered(new_ids), plan.rulebook.at(date, is_last)
            day = history.evaluate(policy, date, rows, self._tape, previous)
            day = replace(day, is_measured=plan.measures(date, self._tape.dates))
            refusals.check(day)
            day.evaluation.let_go(day.results, sensitivity.losses(policy))
            self._steps[plan] = with_step(self._steps[plan], plan.previous, day.dates, day.profile(), change_in(day))
            self._digests[plan] = self._digest(plan, sources, day, is_last)

    def _digest(self, plan: Plan, sources: Sources, day: Day, is_last: bool) -> Digest:
        def opening(run: Previous | None) -> Opening | None:
            return Opening(run, Changes.since(run, day.policy, plan.rulebook, day.as_of)) if run else None

        previous, start = day.previous, self._openings.get(plan)
        whole = step = opening(previous) if plan.has_step_to(day.as_of, is_last) else None
        if is_last and start and not (previous and plan.opening == previous.as_of):
            whole = opening(start.renumbered(new_ids_between(self._tape, start.as_of, day.as_of)))
        digest = Digest(day, whole, step, plan.rulebook.settings.judgements, sources.review.priced)
        moved = movement(digest.step_flows, previous, day.policy) if previous and digest.step_flows else None
        self._movements[plan] = with_next(self._movements[plan], moved)
        return digest

    def results(self) -> tuple[list[Result], Callable[[], Contrast]]:
        aside = SetAside.of(self._tape) if self._tape.bad else None
        found = []
        for (plan, digest), own in zip(self._digests.items(), self._sources, strict=True):
            day, start = digest.day, digest.opening.run if digest.opening else None
            rest = (own, self._steps[plan], aside, digest, cache(partial(tables_of, day)), self._movements[plan])
            found.append(Result(day.as_of, day.policy, day.tape, day.previous, start, digest.given, *rest))
        return found, partial(contrast, [each.day for each in self._digests.values()])
