"""Every way in which two policies can treat one loan differently, found with Z3 and confirmed by the engine."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import polars as pl

from ecl_engine.assurance import bounds, examples
from ecl_engine.assurance.examples import Row
from ecl_engine.assurance.measures import Measures, measures
from ecl_engine.assurance.symbols import Symbols
from ecl_engine.assurance.terms import Maybe, Term, compare, every, in_model, ite, no, some
from ecl_engine.assurance.world import Undecided, World
from ecl_engine.diagnostics import EclError
from ecl_engine.figures import counted, exact
from ecl_engine.policy.compilation import Policy
from ecl_engine.runs import replay
from ecl_engine.runs.day import Day
from ecl_engine.runs.refusals import blank_columns
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.table import read_tape

STAGE, HORIZON, FLOOR = "stage", "horizon", "floor"
_EFFORT = 30_000_000
ORDINARY, TWO_LOANS, ANY_DATES = "ordinary", "two loans", "any dates"
_MOST_HISTORIES, _MANY = 8, 8
_PAISA = Fraction(1, 100)


class Reading(NamedTuple):
    """A loan's `Measures` under one policy: as terms, or as the engine's own values."""

    standing: Term
    rank: Term
    rule: Term
    horizon: Term
    floor: Term


@dataclass
class Way:
    """`key` is what makes it one way: both standings, and the rule behind the worse."""

    measure: str
    key: tuple[int, ...]
    dates: tuple[dt.date, ...]
    name: str
    rows: list[Row]
    seen: tuple[Reading, ...] = ()


def _differs(measure: str, old: Reading, new: Reading) -> Term:
    if measure == STAGE:
        return compare("!=", old.standing, new.standing)
    # Each policy rounds its own floor.
    before, after = (old.floor - _PAISA, new.floor) if measure == FLOOR else (old.horizon, new.horizon)
    return every([compare(">=", new.rank, old.rank), compare("<", after, before)])


def _key(measure: str, old: Reading, new: Reading) -> tuple[Term, ...]:
    if measure != STAGE:
        return (new.standing,)
    return old.standing, new.standing, ite(compare("<", new.rank, old.rank), old.rule, new.rule)


def _is(key: tuple[Term, ...], values: tuple[int, ...]) -> Term:
    return every(compare("==", term, value) for term, value in zip(key, values, strict=True))


@dataclass
class Search:
    old: Policy
    new: Policy
    ways: list[Way] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.policies = (self.old, self.new)
        self.columns = replay.columns_of(self.policies, ["lifetime"])
        for name, column in self.columns.items():
            own = [each.inputs[name] for each in self.policies if name in each.inputs]
            self.columns[name] = replace(column, low=max(e.low for e in own), high=min(e.high for e in own))
        labels = [node.type.choices if (node := each.graph.nodes.get("sub_stage")) else () for each in self.policies]
        shared = list(dict.fromkeys(labels[0] + labels[1])) if all(labels) else []
        self.measures: list[Measures] = [measures(each, shared) for each in self.policies]
        self.histories: list[tuple[dt.date, ...]] = []
        self._fillers: dict[tuple[dt.date, ...], list[Row]] = {}
        self.narrowed: set[str] = set()

    def explore(self, wanted: Sequence[str]) -> None:
        """Small worlds come first, since they are quick and give plain examples."""
        compared = [
            [each.standing, *(getattr(each, name) for name in wanted if name != STAGE)] for each in self.measures
        ]
        self.histories += bounds.histories(self.policies, compared)
        for dates in self.histories:
            last, figures = len(dates) - 1, self._ordinary(dates)
            for loans, since in ((1, last), (1, 0), (2, 0)):
                self._explore(World(self.columns, loans, dates, since, figures), wanted)
            for loans, days, since in ((1, dates, last), (1, dates, 0), (2, dates[:1], 0)):
                self._explore(World(self.columns, loans, days, since), self._open(wanted))
            if hard := self._explore(World(self.columns, 2, dates), self._open(wanted), is_optional=True):
                self.narrowed.add(TWO_LOANS)
                self._explore(World(self.columns, 2, dates, last), hard)
            self._confirm(dates)
            for loans, fixed in ((2, figures), (1, None)):
                if dates == self.histories[-1]:
                    self._try_any_dates(World(self.columns, loans, [None] * bounds.DATES, 0, fixed), self._open(wanted))

    def _open(self, wanted: Sequence[str]) -> list[str]:
        """To show that an amount can fall, some examples are enough."""
        return [each for each in wanted if each == STAGE or all(way.measure != each for way in self.ways)]

    def _ordinary(self, dates: tuple[dt.date, ...]) -> dict[str, Maybe]:
        """Finds the plainest loan that neither policy refuses. Gives the figures that such a loan can leave alone."""
        world = World(self.columns, 1, dates)
        list(self._questions(world, []))
        rows = [examples.ordinary_row(self.columns, ORDINARY, date) for date in dates]
        with suppress(Undecided):
            rows = examples.rows_of(world, examples.plainest(world, every(world.present[0]), _EFFORT), ORDINARY)
        self._fillers[dates] = rows
        notable = {name for row in rows for name, text in row.items() if examples.is_notable(name, text, self.columns)}
        return {
            name: each
            for name, each in examples.ordinary_figures(self.columns, dates[0]).items()
            if name not in notable
        }

    def _try_any_dates(self, world: World, wanted: Sequence[str]) -> None:
        """A way that needs other dates than those chosen adds a history of its own."""
        world.facts.append(world.days[0] >= bounds.start_of(self.policies).toordinal())
        for measure, (differs, key) in zip(wanted, self._questions(world, wanted), strict=True):
            goal = every([differs, no(some(_is(key, way.key) for way in self.ways if way.measure == measure))])
            try:
                if (model := world.solve([goal], self._optional_effort())) is None:
                    continue
            except Undecided:
                self.narrowed.add(ANY_DATES)
                continue
            with suppress(Undecided):
                dates = examples.plainest_dates(world, model, goal, _EFFORT // 10)
                if dates not in self.histories and len(self.histories) < _MOST_HISTORIES:
                    self.histories.append(dates)
                    return
            self.undecided.append(f"The {measure} may differ on dates other than those listed.")

    def _optional_effort(self) -> int:
        """A proof is worth more effort than one more way among many."""
        return _EFFORT // (12 if len(self.ways) > _MANY else 2)

    def _questions(self, world: World, wanted: Sequence[str]) -> Iterator[tuple[Term, tuple[Term, ...]]]:
        both = [Symbols(each.graph, world) for each in self.policies]
        world.facts += [fact for symbols in both for fact in symbols.accepted()]
        for measure in wanted:
            names = Reading._fields[:3] + (measure,) * (measure != STAGE)
            old, new = (
                Reading(*(symbols.evaluate(getattr(own, n)).value if n in names else 0 for n in Reading._fields))
                for symbols, own in zip(both, self.measures, strict=True)
            )
            yield _differs(measure, old, new), _key(measure, old, new)

    def _explore(self, world: World, wanted: Sequence[str], is_optional: bool = False) -> list[str]:
        """Gives the measures that were too hard. Unless the world `is_optional`, they are undecided."""
        hard = []
        for measure, (differs, key) in zip(wanted, self._questions(world, wanted), strict=True):
            try:
                self._enumerate(world, measure, differs, key, self._optional_effort() if is_optional else _EFFORT)
            except Undecided:
                hard.append(measure)
        where = f"for {counted(len(world.loans), 'loan')} up to {world.dates[-1]}"
        self.undecided += [f"The solver gave up on the {measure}, {where}." for measure in hard if not is_optional]
        return hard

    def _enumerate(self, world: World, measure: str, differs: Term, key: tuple[Term, ...], effort: int) -> None:
        known = [_is(key, way.key) for way in self.ways if way.measure == measure]
        while (model := world.solve([differs, no(some(known))], effort)) is not None:
            found = tuple(int(in_model(model, term)) for term in key)
            known.append(_is(key, found))
            with suppress(Undecided):  # An odd example is still an example.
                model = examples.plainest(world, every([differs, known[-1]]), effort // 10)
            name = f"E{len(self.ways) + 1}"
            self.ways.append(Way(measure, found, tuple(world.dates), name, examples.rows_of(world, model, name)))

    def tape(self, dates: tuple[dt.date, ...], ways: Sequence[Way]) -> pl.DataFrame:
        """One ordinary loan is there throughout, so that no date is missing."""
        rows = [*self._fillers[dates], *(row for way in ways for row in way.rows)]
        names = dict.fromkeys(name for row in rows for name in row)
        return pl.DataFrame(rows, schema=dict.fromkeys(names, pl.String)).sort("as_of", maintain_order=True)

    def _confirm(self, dates: tuple[dt.date, ...]) -> None:
        waiting = [way for way in self.ways if way.dates in (dates, dates[:1]) and not way.seen]
        filled: set[str] = set()
        while waiting:
            refused, days = self._replay(self.tape(dates, waiting))
            if not refused:
                break
            # The solver does not follow what a calculator needs, so a refusal is mostly for a blank cell.
            if ORDINARY in refused.keys() & filled:
                return
            if ORDINARY in refused:
                self._fillers[dates] = [self._filled(row, refused[ORDINARY]) for row in self._fillers[dates]]
            for way in (way for way in waiting if way.name in refused):
                way.rows = [self._filled(row, refused[way.name]) for row in way.rows]
            waiting = [way for way in waiting if way.name not in refused.keys() & filled]
            filled |= refused.keys()
        for way in waiting:
            seen = tuple(
                _read(own[way.dates[-1]], each, way.name) for own, each in zip(days, self.measures, strict=True)
            )
            if _differs(way.measure, *seen) and _key(way.measure, *seen) == way.key:
                way.seen = seen

    def _filled(self, row: Row, columns: Sequence[str]) -> Row:
        return examples.ordinary_row(self.columns, "", dt.date.fromisoformat(row["as_of"]), columns) | row

    def _replay(self, frame: pl.DataFrame) -> tuple[dict[str, list[str]], list[dict[dt.date, Day]]]:
        """The borrowers that are refused, each with the columns that it may lack; and each policy's days."""
        tape = read_tape(frame, self.columns, lambda _: self.columns, None, TapeOptions())
        refused: dict[str, list[str]] = {
            name: [] for each in tape.bad for name in frame["borrower_id"].gather(each.positions)
        }
        days: list[dict[dt.date, Day]] = [{}, {}]
        for policy, own in zip(self.policies, days, strict=True):
            try:
                for day in replay.days(partial(_always, policy), tape, None):
                    own[day.as_of] = day
                    for failure in day.demand.failures:
                        for name in day.rows.filter(pl.lit(failure.rows))["borrower_id"]:
                            refused.setdefault(name, []).extend(blank_columns(day, failure))
            except EclError:
                refused = refused or {ORDINARY: []}
        return refused, days


def _always(policy: Policy, *_: object) -> Policy:
    return policy


def _read(day: Day, own: Measures, loan: str) -> Reading:
    row = day.rows["loan_id"].index_of(loan)
    exprs = (getattr(own, name) for name in Reading._fields)
    values: list[Any] = [day.evaluation.full(day.evaluation.evaluate(each), each.type)[row or 0] for each in exprs]
    return Reading(*(Fraction(exact(each or 0)) for each in values))
