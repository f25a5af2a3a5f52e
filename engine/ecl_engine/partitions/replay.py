"""The whole of a run in partitions: date by date, with as many passes as its totals need."""

from __future__ import annotations

import datetime as dt
import shutil
import tempfile
import uuid
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.partitions import assembly, spreading
from ecl_engine.partitions.routing import Earlier
from ecl_engine.partitions.spreading import OWNER, Layout
from ecl_engine.partitions.store import Store, merge_total
from ecl_engine.partitions.work import Order, Result, work
from ecl_engine.partitions.workers import Workers, workers_of
from ecl_engine.runs import judgements, sense
from ecl_engine.runs.close import Close
from ecl_engine.runs.digest import Details, Figures
from ecl_engine.runs.memory import MEMORY, Previous
from ecl_engine.runs.merging import merged
from ecl_engine.runs.movement import Opening
from ecl_engine.runs.notes import Notice
from ecl_engine.runs.refusals import Refused
from ecl_engine.runs.replay import Closed, Plan
from ecl_engine.tape import pieces
from ecl_engine.tape.pieces import Pieces
from ecl_engine.tape.table import POSITION, Tape


class Scratch:
    """A new folder, which lasts as long as some result may read it."""

    def __init__(self, within: Path | None) -> None:
        self.path = Path(tempfile.mkdtemp(prefix=".ecl-scratch-", dir=within)).resolve()
        self.delete = weakref.finalize(self, _delete, self.path)


def _delete(folder: Path) -> None:
    """It is moved first, out of the reach of any worker that is still writing."""
    with suppress(OSError):
        folder = folder.rename(folder.with_name(f"{folder.name}-done"))
    shutil.rmtree(folder, ignore_errors=True)


@dataclass(frozen=True)
class _Merged:
    figures: Figures
    details: Details
    tables: Mapping[str, pl.LazyFrame]
    scratch: Scratch

    def stored(self) -> Mapping[str, pl.LazyFrame]:
        return self.tables


@contextmanager
def spread_out(
    plans: Sequence[Plan],
    read: Pieces,
    parts: int | None,
    cluster: str | None,
    within: Path | None,
) -> Iterator[tuple[Tape, Callable[[Tape], Closed]]]:
    """Gives the tape, and a way to run it. If anything goes wrong, the scratch folder goes at once."""
    with ExitStack() as cleanup:
        try:
            scratch = Scratch(within)
            cleanup.callback(scratch.delete)
            with workers_of(cluster, scratch.path) as workers:
                tape, layout = spreading.lay_out(read, Store(scratch.path), parts, workers)
                yield tape, partial(_in_partitions, plans, read, layout, scratch, workers)
        except OSError as error:
            hint = "give `--scratch` a folder with room for ten times the tape"
            message = f"the partitions cannot be written: {error.strerror or error}"
            raise fault("cannot-write", message, str(within or tempfile.gettempdir()), hint) from None
        cleanup.pop_all()
    for name in ("rows", "keys"):
        (layout.store / name).delete()


def _in_partitions(
    plans: Sequence[Plan], read: Pieces, layout: Layout, scratch: Scratch, workers: Workers, tape: Tape
) -> Closed:
    store = layout.store / uuid.uuid4().hex[:8]
    bad = pl.concat([pl.Series(dtype=pl.UInt32), *(each.positions.cast(pl.UInt32) for each in tape.bad)])

    def filed(run: object, name: str) -> Earlier | None:
        return Earlier.filed(run, store / name, layout.parts) if isinstance(run, Previous) else None

    before = [filed(previous, f"previous {n}") for n, (_, previous, _) in enumerate(plans)]
    openings = [filed(opening, f"opening {n}") for n, (*_, opening) in enumerate(plans)]
    memories = [previous.tables[MEMORY] if previous else pl.LazyFrame() for _, previous, _ in plans]
    doubts: list[list[Notice]] = [[] for _ in plans]
    for date in tape.dates:
        orders, is_last = [], date == tape.dates[-1]
        for n, ((rulebook, _, opening), previous) in enumerate(zip(plans, before, strict=True)):
            openings[n] = previous if previous and previous.outline.as_of == opening else openings[n]
            order = Order(rulebook.at(date, is_last), rulebook.settings.judgements, store / f"{date} {n}", previous)
            if is_last and (start := openings[n] or previous):
                order = replace(order, opening=start, then=Opening.of(start.outline, order.policy).policy)
            orders.append(order)
        result = _one_date(layout, tape, bad, date, orders, workers)
        for n, (order, previous) in enumerate(zip(orders, before, strict=True)):
            if previous:
                doubts[n] += sense.doubts(result.changes[n], (*previous.outline.dates, date))
                (order.store / "sent").delete()
            if previous and previous is not openings[n]:
                previous.store.delete()
            if date in tape.dates[-2:-1]:
                memories[n] = assembly.in_order(order.store, MEMORY, workers)
            if not is_last:
                before[n] = result.outlines[n][0]
                (order.store / MEMORY).delete()
    aside, closes = spreading.set_aside(read, tape) if tape.bad else None, []
    for n, (order, memory) in enumerate(zip(orders, memories, strict=True)):
        found = _Merged(result.figures[n], result.details[n], assembly.assembled(order.store, workers), scratch)
        run = replace(order.previous.outline, tables={MEMORY: memory}) if order.previous else None
        start_run = order.opening.outline if order.opening else None
        closes.append(
            Close(date, order.policy, tape, run, start_run, order.given, doubts[n], aside, found, found.stored)
        )
    return Closed(closes, partial(merged, result.contrasts))


def _one_date(
    layout: Layout, tape: Tape, bad: pl.Series, date: dt.date, orders: list[Order], workers: Workers
) -> Result:
    keys, live = layout.keys(date), []
    if keys.files("*/*.parquet"):
        loans = pl.scan_parquet(keys.files("*/*.parquet"), glob=False).filter(~pl.col(POSITION).is_in(bad.implode()))
        live = sorted(loans.select(OWNER).unique().collect(engine="streaming")[OWNER])
    if not live:
        raise fault("no-loans", f"no loan as of {date} can be used", tape.sheet.place())
    for order in orders:
        judgements.check(order.policy.judgements, loans)
        for earlier in {id(each): each for each in (order.previous, order.opening) if each}.values():
            send = partial(earlier.send, keys, bad, live, order.sent(earlier))
            workers(f"Bringing {earlier.outline.as_of} forward", send, range(layout.parts))
    task, finished, waiting, passes = partial(work, layout, pieces.headings(tape), bad, date, orders), [], live, 0
    while waiting:
        results = workers(f"Running {date}, pass {(passes := passes + 1)}", task, waiting)
        waiting = [partition for partition, each in zip(waiting, results, strict=True) if each.waiting]
        finished += [each for each in results if not each.waiting]
        totals = {total: merge for each in results for total, merge in each.waiting if len(total.files()) == len(live)}
        assert totals or not waiting, "no total has heard from every partition"
        workers("Adding up", _merge, list(totals.items()))
    result = merged(finished)
    if result.causes:
        raise Refused(tape, result.causes)
    return result


def _merge(item: tuple[Store, Callable[..., pl.DataFrame]]) -> None:
    merge_total(*item)
