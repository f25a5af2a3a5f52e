"""One policy's part in a run, and the columns that it asks of the tape."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from ecl_engine.diagnostics import fault
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.compiler.result_columns import PREFIX
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.rules.evaluation.indifference import make_no_difference
from ecl_engine.rules.types import TEXT
from ecl_engine.runs.memory import Previous
from ecl_engine.tables.column_spec import Columns, ColumnSpec


@dataclass(frozen=True, eq=False)
class Plan:
    """`opening` is where the movement starts, if not at the date before.

    The books choose the previous close themselves. It may be of another policy, and the tape may repeat its dates.
    """

    rulebook: Rulebook
    previous: Previous | None = None
    opening: Previous | dt.date | None = None
    in_books: bool = False
    doubts: Sequence[str] = ()  # About the cells of the adjustments and the cash flows.

    def has_step_to(self, date: dt.date, is_last: bool) -> bool:
        """Whether the movement since the date before is part of the period's."""
        return is_last or date > self._start

    def measures(self, date: dt.date, dates: Sequence[dt.date]) -> bool:
        """Whether the provision at that date is wanted. Otherwise only what later dates remember is worked out."""
        return date >= min(self._start, *dates[-2:])

    @property
    def _start(self) -> dt.date:
        return self.opening.as_of if isinstance(self.opening, Previous) else self.opening or dt.date.max

    def check_dates(self, dates: Sequence[dt.date]) -> None:
        previous, opening = self.previous, self.opening
        if previous:
            self._check_earlier(previous, dates[0], "--previous")
        if isinstance(opening, Previous):
            self._check_earlier(opening, dates[-1], "--opening")
        elif opening and opening not in (previous and previous.as_of, *dates[:-1]):
            hint = "give an earlier date of the history, or the folder of that date's run"
            raise fault("wrong-date", f"{opening} is not an earlier reporting date of this run", "--opening", hint)

    def _check_earlier(self, run: Previous, than: dt.date, option: str) -> None:
        if run.policy.partition("@")[0] != self.rulebook.id and not self.in_books:
            message = f"that run is of `{run.policy}`, and this one is of `{self.rulebook.id}`"
            raise fault("other-policy", message, option, "run the earlier dates under this policy")
        if run.as_of >= than:
            message = f"that run is as of {run.as_of}, which is not earlier than {than}, on the tape"
            raise fault("not-earlier", message, option, "give the run of an earlier reporting date")


def columns_wanted(
    plans: Sequence[Plan], also: Sequence[str] = ()
) -> tuple[Columns, Callable[[list[dt.date]], Columns]]:
    """One reading of the tape serves all the policies: the columns that they know, and those needed on some dates."""
    rulebooks = [plan.rulebook for plan in plans]
    earlier = [run for plan in plans for run in (plan.previous, plan.opening) if isinstance(run, Previous)]
    every = [policy for rulebook in rulebooks for policy in (*rulebook.policies(), rulebook.at(None))]
    # To tell the effect of a change of policy, the old one is run too, as far as the tape allows.
    substances = {policy.substance for policy in every} if earlier else set()
    old = {
        name: replace(column, required=False)
        for run in earlier
        if run.load_policy().substance not in substances
        for name, column in run.load_policy().columns_read().items()
    }

    def needed(dates: list[dt.date]) -> dict[str, ColumnSpec]:
        used = {book.at(date, date == dates[-1]): None for book in rulebooks for date in dates}
        superseded = {name: replace(column, required=False) for name, column in columns_of(every, also).items()}
        return old | (superseded if earlier else {}) | columns_of(list(used), also)

    known = {name: ColumnSpec(name, TEXT) for policy in every for name in policy.journal_by}
    return {**old, **known, **{name: each for policy in every for name, each in policy.inputs.items()}}, needed


def columns_of(policies: Sequence[Policy], also: Sequence[str] = ()) -> dict[str, ColumnSpec]:
    found: dict[str, ColumnSpec] = {}
    for policy in policies:
        for name, column in policy.columns_read(*(name for name in also if name in policy.graph.nodes)).items():
            if name not in found or found[name].is_kept:
                found[name] = column
            elif found[name].type != column.type and not column.is_kept:
                message = (
                    f"the column `{name}` is {found[name].type} in one policy, and {column.type} in `{policy.name}`"
                )
                raise fault("wrong-type", message, help="declare it alike in both, or rename one")
            found[name] = column if column.required else found[name]
    for name, column in found.items():
        if column.type.choices:
            found[name] = replace(column, are_alike=partial(_are_alike, tuple(policies), tuple(also), name))
    return {name: each for policy in policies for name, each in _beside_the_rules(policy).items()} | found


def _beside_the_rules(policy: Policy) -> dict[str, ColumnSpec]:
    """The columns that are read for the reports and the journal, or to spread fees."""
    inputs = policy.inputs
    found = {
        name: replace(each, only_with="unamortised_fees") for name, each in policy.columns_read(with_fees=True).items()
    }
    found |= {name: each for name, each in inputs.items() if each.is_kept}
    for name in ("security_value", *policy.journal_by):
        found[name] = replace(inputs.get(name, ColumnSpec(name, TEXT)), is_kept=True, required=False)
    return found


@lru_cache(maxsize=32)
def _are_alike(policies: Sequence[Policy], also: Sequence[str], column: str, choices: Sequence[str]) -> bool:
    for policy in policies:
        # The results repeat the column itself, which is no difference in treatment.
        results = [name for name in (*policy.results, *also) if not name.endswith(f"{PREFIX}{column}")]
        if not make_no_difference(
            policy.graph, [name for name in results if name in policy.graph.nodes], column, choices
        ):
            return False
    return True
