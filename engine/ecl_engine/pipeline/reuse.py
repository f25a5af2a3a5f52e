"""While a draft is edited, neither the tape nor the baseline changes, so each is worked out once."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any

from ecl_engine.inputs.tape import Tape, read_tape
from ecl_engine.pipeline.in_memory import InMemoryRun, PlanRun
from ecl_engine.pipeline.sources import tape_inputs
from ecl_engine.results.result import Sources
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.plan import Plan
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.options import TableOptions

Needed = Callable[[list[dt.date]], Columns]


@dataclass(frozen=True)
class _Reading:
    """`alike` has each question that was put to the policies about the lender's labels, and their answer."""

    key: object
    tape: Tape
    columns: Columns
    alike: dict[tuple[str, tuple[str, ...]], bool]

    def serves(self, key: object, needed: Needed) -> bool:
        if key != self.key or (columns := needed(self.tape.dates)) != self.columns:
            return False
        return all(_asked(columns, name, choices) == answer for (name, choices), answer in self.alike.items())


def _asked(columns: Columns, name: str, choices: Sequence[str]) -> bool:
    return bool((are_alike := columns[name].are_alike) and are_alike(choices))


@dataclass
class LastRun:
    """Its tape and its first policy's figures. They are known by the hash of each file, as in a manifest."""

    _reading: _Reading | None = None
    _baseline: PlanRun | None = None
    _key: object = None

    @contextmanager
    def reused(self) -> Iterator[None]:
        token = last_run.set(self)
        try:
            yield
        finally:
            last_run.reset(token)

    def read_tape(
        self, source: Any, known: Columns, needed: Needed, as_of: dt.date | None, options: TableOptions
    ) -> Tape:
        key = (str(source), _hashes(source), known, as_of, options)
        if not (self._reading and self._reading.serves(key, needed)):
            self._reading = self._baseline = None
            alike: dict[tuple[str, tuple[str, ...]], bool] = {}

            def ask(columns: Columns, name: str, choices: Sequence[str]) -> bool:
                return alike.setdefault((name, tuple(choices)), _asked(columns, name, choices))

            def noting(dates: list[dt.date]) -> Columns:
                columns = needed(dates)
                return {name: replace(each, are_alike=partial(ask, columns, name)) for name, each in columns.items()}

            tape = read_tape(source, known, noting, as_of, options)
            # A file that was saved meanwhile may have been read as either.
            if tape.bad or key[1] is None or key[1] != _hashes(source):
                return tape
            self._reading = _Reading(key, tape, needed(tape.dates), alike)
        return replace(self._reading.tape, findings=list(self._reading.tape.findings))

    def runner(self, plans: Sequence[Plan], sources: Sequence[Sources], tape: Tape) -> InMemoryRun:
        plan, own, runs = plans[0], sources[0], list(map(PlanRun, plans, sources))
        earlier = [each for each in (plan.previous, plan.opening) if isinstance(each, Previous)]
        if self._reading and not tape.bad and all(each.fingerprint for each in earlier):
            book = plan.rulebook
            policies = [book.at(date, date == tape.dates[-1]).fingerprints for date in tape.dates]
            start = plan.opening.as_of if isinstance(plan.opening, Previous) else plan.opening
            folders = [each.folder for each in earlier]  # The controls go on reading their files.
            key = (
                folders,
                own.inputs,
                own.settings,
                policies,
                book.settings.judgements,
                plan.in_books,
                start,
                tape.findings,
            )
            if self._baseline and self._key == key and self._baseline.has_reached(tape.dates[-1]):
                runs[0] = replace(self._baseline, sources=own)
            self._key, self._baseline = key, runs[0]
        return InMemoryRun(runs, tape)


def _hashes(source: Any) -> list[dict[str, str]] | None:
    try:
        return tape_inputs(source)() if isinstance(source, str | PathLike) else None
    except OSError:
        return None


last_run: ContextVar[LastRun | None] = ContextVar("last_run", default=None)
