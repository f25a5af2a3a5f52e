"""Runs a book that fits in memory."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import polars as pl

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
from ecl_engine.results.saving import LOANS_CSV
from ecl_engine.results.set_aside import SetAside
from ecl_engine.runs import history, refusals
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.plan import Plan
from ecl_engine.runs.renumbering import new_ids_between
from ecl_engine.runs.workings import tables_of


@dataclass
class PlanRun:
    """One policy's way through the dates of a tape."""

    plan: Plan
    sources: Sources
    digest: Digest | None = None
    opening: Previous | None = None  # If it is a date of this run.
    steps: Sequence[DateStep] = ()
    movements: Sequence[Mapping[str, Any]] = ()

    def has_reached(self, date: dt.date) -> bool:
        return self.digest is not None and self.digest.day.as_of >= date

    def run_date(self, date: dt.date, rows: pl.DataFrame, tape: Tape) -> None:
        plan, is_last = self.plan, date == tape.dates[-1]
        previous = self.digest.day.as_previous() if self.digest else plan.previous
        movements = self.movements if self.digest else previous.movements if previous else ()
        self.digest = None
        if previous and previous.as_of == plan.opening:
            self.opening = previous
        previous, policy = (
            previous and previous.renumbered(tape.renumbered.get(date, {})),
            plan.rulebook.at(date, is_last),
        )
        day = history.evaluate(policy, date, rows, tape, previous)
        day = replace(day, is_measured=plan.measures(date, tape.dates))
        refusals.check(day)
        day.evaluation.let_go(day.results, sensitivity.losses(policy))
        self.steps = with_step(self.steps, plan.previous, day.dates, day.profile(), change_in(day))
        digest = self._digest(day, is_last)
        moved = movement(digest.step_flows, previous, policy) if previous and digest.step_flows else None
        self.digest, self.movements = digest, with_next(movements, moved)

    def _digest(self, day: Day, is_last: bool) -> Digest:
        plan, previous = self.plan, day.previous

        def opening(run: Previous | None) -> Opening | None:
            return Opening(run, Changes.since(run, day.policy, plan.rulebook, day.as_of)) if run else None

        start = plan.opening if isinstance(plan.opening, Previous) else self.opening
        whole = step = opening(previous) if plan.has_step_to(day.as_of, is_last) else None
        if is_last and start and not (previous and plan.opening == previous.as_of):
            whole = opening(start.renumbered(new_ids_between(day.tape, start.as_of, day.as_of)))
        return Digest(day, whole, step, plan.rulebook.settings.judgements, self.sources.review.priced)

    def result(self, aside: SetAside | None) -> Result:
        assert self.digest is not None
        digest, day = self.digest, self.digest.day
        start = digest.opening.run if digest.opening else None
        rest = (self.sources, self.steps, aside, digest, cache(partial(tables_of, day)), self.movements)
        return Result(
            day.as_of, day.policy, day.tape, day.previous, start, digest.given, *rest, {LOANS_CSV: day.loans.lazy()}
        )


class InMemoryRun:
    def __init__(self, runs: Sequence[PlanRun], tape: Tape) -> None:
        self._runs, self._tape = runs, tape
        self._rows = progress.over(tape.by_date(), "Running", len(tape.dates))

    @classmethod
    def of(cls, plans: Sequence[Plan], sources: Sequence[Sources], tape: Tape) -> InMemoryRun:
        return cls(list(map(PlanRun, plans, sources)), tape)

    def run_date(self, date: dt.date) -> None:
        _, rows = next(self._rows)
        for run in self._runs:
            if not run.has_reached(date):
                run.run_date(date, rows, self._tape)

    def results(self) -> tuple[list[Result], Callable[[], Contrast]]:
        aside = SetAside.of(self._tape) if self._tape.bad else None
        days = [run.digest.day for run in self._runs if run.digest]
        return [run.result(aside) for run in self._runs], partial(contrast, days)
