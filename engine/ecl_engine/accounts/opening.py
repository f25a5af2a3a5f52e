"""Where a movement starts, and the policies that lead from that date's to today's."""

from __future__ import annotations

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass

from ecl_engine.diagnostics import EclError
from ecl_engine.policy.authority import authority_of
from ecl_engine.policy.compiler.compilation import Policy, compile_policy
from ecl_engine.policy.figure_changes import differing, taking_back
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.runs.memory import Previous


@dataclass(frozen=True)
class Changes:
    """Each has today's adjustments. `then` is None if today's tape cannot be read under that date's policy.

    From `then` to `old_figures` is the change of policy. From there to today is the change of estimate, of which the
    step from `old_scenarios` is that of the scenarios.
    """

    then: Policy | None
    old_figures: Policy
    old_scenarios: Policy

    @classmethod
    def since(cls, run: Previous, today: Policy, rulebook: Rulebook, date: dt.date) -> Changes:
        """An estimate is a figure that a parameters file gives."""
        if run.basis == today.basis:
            return cls(today, today, today)
        old = run.load_policy()
        then = old if old.is_prudential else compile_policy(old.document, old.norms, today.judgements)
        if not then.reads_like(today):
            return cls(None, today, today)
        now, before = (today.document, today.norms), (old.document, old.norms)
        names = differing(
            now, before, {*authority_of(rulebook, date).figures, *((run.terms and run.terms.figures) or ())}
        )
        by_scenario = [name for name, grid in today.document.grids.items() if "scenario" in grid.columns]
        scenarios = [name for name in names if name == "scenarios" or name in by_scenario]

        def without(names: list[str]) -> Policy:
            with suppress(EclError):
                return compile_policy(*taking_back(now, before, names), today.judgements) if names else today
            return today

        return cls(then, without(names), without(scenarios))

    @property
    def policies(self) -> list[Policy]:
        return [each for each in (self.then, self.old_figures, self.old_scenarios) if each]


@dataclass(frozen=True)
class Opening:
    run: Previous
    changes: Changes
