"""Opens each policy of a run, with the settings, figures and adjustments that the user gave."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from ecl_engine.diagnostics import EclError
from ecl_engine.inputs.adjustment_files import read_judgements
from ecl_engine.pipeline.options import Location, Options, further_files, settings_in
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.plan import Plan
from ecl_engine.tables.options import TableOptions


@dataclass(frozen=True)
class Job:
    """One policy to run, with settings of its own. `previous`, `opening` and `in_books` are as in a `Plan`.

    `approved_only` passes over draft versions, and `dated_only` over adjustments that have no `starts_on`.
    """

    policy: str
    values: Mapping[str, str]
    previous: Previous | None = None
    opening: Previous | dt.date | None = None
    in_books: bool = False
    approved_only: bool = False
    dated_only: bool = False

    def rulebook(self, values: Mapping[str, str], judgements: Judgements) -> Rulebook:
        if self.dated_only:
            judgements = Judgements(adjustments=[each for each in judgements.adjustments if each.starts_on])
        settings = Settings({**values, **self.values}, (), judgements)
        return Rulebook.approved(self.policy, settings) if self.approved_only else Rulebook.open(self.policy, settings)


def plans_of(jobs: Sequence[Job], options: Options, reading: TableOptions) -> list[Plan]:
    values, files = settings_in(options), further_files(options)
    judgements, doubts = read_judgements(files.get("adjustments"), files.get("cash_flows"), reading)
    rulebooks = with_parameters([job.rulebook(values, judgements) for job in jobs], options.get("parameters") or ())
    check_settings({*values}, rulebooks)
    plans = []
    for job, rulebook in zip(jobs, rulebooks, strict=True):
        check_settings({*job.values}, [rulebook], columns_too=False)
        plans.append(
            Plan(_as_the_lender_sets_them(rulebook, rulebooks), job.previous, job.opening, job.in_books, doubts)
        )
    return plans


def _as_the_lender_sets_them(book: Rulebook, others: Sequence[Rulebook]) -> Rulebook:
    """Norms that run beside a policy take its settings for them, such as its layer, unless they are given their own."""
    theirs = (other.at(None).norms for other in others if other is not book)
    norms = next((each for each in theirs if each and each.id == book.id), None)
    if norms is None:
        return book
    values = {
        str(name): str(new.value)
        for name, old in book.at(None).document.parameters.items()
        if (new := norms.parameters.get(name)) and new.value not in (None, old.value)
    }
    return Rulebook(book.versions, replace(book.settings, values={**values, **book.settings.values}))


def with_settings(spec: str) -> tuple[str, dict[str, str]]:
    policy, *settings = re.split(r":(?=\w+=)", spec, maxsplit=1)
    pairs = (pair.partition("=") for text in settings for pair in re.split(r"[,:] *(?=\w+=)", text))
    return policy, {name: value.strip() for name, _, value in pairs}


def with_parameters(rulebooks: list[Rulebook], given: Location | Sequence[Location]) -> list[Rulebook]:
    """A file goes to each policy that has all its names, and must suit at least one."""
    for path in map(Path, [given] if isinstance(given, str | PathLike) else given):
        faults, taken = [], False
        for position, rulebook in enumerate(rulebooks):
            trial = Rulebook(rulebook.versions, replace(rulebook.settings, files=(*rulebook.settings.files, path)))
            try:
                list(trial.policies())
            except EclError as error:
                if (codes := {each.code for each in error.diagnostics}) == {"not-in-policy"}:
                    faults += error.diagnostics
                    continue
                if codes != {"estimate-misused"}:  # A later file may replace that figure.
                    raise
            rulebooks[position], taken = trial, True
        if not taken:
            raise EclError(faults)
    return rulebooks
