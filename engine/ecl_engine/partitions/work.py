"""The task of one partition at one date, under each policy."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import polars as pl

from ecl_engine.partitions.routing import Earlier
from ecl_engine.partitions.spreading import Layout
from ecl_engine.partitions.store import Store, Totals
from ecl_engine.policy.compilation import Policy
from ecl_engine.policy.judgements import Judgements
from ecl_engine.rules.totals import Merge, Pending
from ecl_engine.runs import drivers, refusals, sense
from ecl_engine.runs.comparison import Contrast, contrast
from ecl_engine.runs.day import Day
from ecl_engine.runs.digest import Details, Digest, Figures
from ecl_engine.runs.memory import MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.movement import Opening
from ecl_engine.runs.workings import CONSTANTS, tables_of
from ecl_engine.tape.table import POSITION, Tape


@dataclass(frozen=True)
class Order:
    """For one policy. `then` is the policy of the opening date. What the day writes goes in `store`."""

    policy: Policy
    given: Judgements
    store: Store
    previous: Earlier | None
    opening: Earlier | None = None
    then: Policy | None = None

    def sent(self, earlier: Earlier) -> Store:
        return self.store / "sent" / ("previous" if earlier is self.previous else "opening")


@dataclass(frozen=True)
class Result:
    """Everything in it merges across partitions. The dictionaries go by the policy's position."""

    waiting: list[tuple[Store, Merge]] = field(default_factory=list)
    causes: list[refusals.Cause] = field(default_factory=list)
    changes: dict[int, sense.Change] = field(default_factory=dict)
    outlines: dict[int, list[Earlier]] = field(default_factory=dict)
    figures: dict[int, Figures] = field(default_factory=dict)
    details: dict[int, Details] = field(default_factory=dict)
    contrasts: list[Contrast] = field(default_factory=list)


def work(layout: Layout, tape: Tape, bad: pl.Series, date: dt.date, orders: list[Order], partition: int) -> Result:
    """Until every total of the book is known, it only hands in its part of those that it can."""
    rows = layout.rows(date, partition).read().filter(~pl.col(POSITION).is_in(bad.implode()))
    totals, is_last = [Totals(order.store / "totals", partition) for order in orders], date == tape.dates[-1]
    digests = [_digest(order, tape, date, rows, whole) for order, whole in zip(orders, totals, strict=True)]
    days, steps = [each.day for each in digests], list[Callable[[], object]]()
    for digest in digests:
        steps += digest.steps() if is_last else [partial(getattr, digest.day, "loans")]
    steps += [partial(drivers.at_baseline_stage, days[0], day) for day in days[1:] if is_last]
    for step in steps:
        with suppress(Pending):
            step()
    if waiting := [each for whole in totals for each in whole.waiting.items()]:
        return Result(waiting)
    if causes := [each for n, day in enumerate(days) if day.demand.failures for each in refusals.causes_of(day, n)]:
        return Result(causes=causes)
    result = Result(contrasts=[contrast(days)] if is_last and len(days) > 1 else [])
    for position, (order, digest) in enumerate(zip(orders, digests, strict=True)):
        day = digest.day
        if day.previous:
            result.changes[position] = sense.change(day, day.previous)
        if is_last:
            result.figures[position], result.details[position] = digest.figures, digest.details
            tables = tables_of(day)
        else:
            run = day.handed_on()
            earlier, tables = Earlier.outlined(run, order.store / "filed", layout.parts), {MEMORY: run.tables[MEMORY]}
            earlier.file(partition, run.tables)
            result.outlines[position] = [earlier]
        for name, table in tables.items():
            frame = table.collect()
            (order.store / name).put(
                partition, frame if name in (WRITE_OFFS, CONSTANTS) else frame.with_columns(rows[POSITION])
            )
    return result


def _digest(order: Order, tape: Tape, date: dt.date, rows: pl.DataFrame, whole: Totals) -> Digest:
    def received(earlier: Earlier | None) -> Previous | None:
        return earlier.received(order.sent(earlier), whole.partition, rows["loan_id"]) if earlier else None

    previous = received(order.previous)
    start = previous if order.opening is order.previous else received(order.opening)
    day = Day.evaluate(order.policy, date, rows, tape, previous, whole=whole)
    return Digest(day, Opening(start, order.then) if start else None, order.given)
