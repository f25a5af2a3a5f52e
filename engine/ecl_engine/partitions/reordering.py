"""Puts the partitions' tables back into the order of the tape."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import polars as pl

from ecl_engine.inputs.tape import POSITION
from ecl_engine.partitions.splitting import PARTITION_ROWS
from ecl_engine.partitions.store import Store
from ecl_engine.partitions.worker_pool import WorkerPool
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.memory import ABSENT, BORROWER, LOAN, LOANS, MEMORY, WRITE_OFFS
from ecl_engine.runs.workings import CONSTANTS, VALUES, kept_names

IN_ORDER = "in order"


def assembled(store: Store, policy: Policy, workers: WorkerPool) -> dict[str, pl.LazyFrame]:
    found = {name: in_order(store, name, workers) for name in (LOANS, MEMORY)}
    found[WRITE_OFFS] = (store / WRITE_OFFS).scan().sort("as_of", "loan_id")
    found[ABSENT] = (store / ABSENT).scan().sort(LOAN)
    # A value that is the same for all the loans of one partition may not be so for the book.
    constants = [pl.read_parquet(each, glob=False) for each in (store / CONSTANTS).files()]
    every = pl.concat(constants, how="diagonal_relaxed")
    varying = {name for file in (store / VALUES).files() for name in pl.read_parquet_schema(file)}
    varying |= {each.name for each in every if each.n_unique() > 1}
    fills = [pl.DataFrame([each for each in own if each.name in varying]) for own in constants]
    names = [LOAN, BORROWER, *kept_names(policy)]
    values = in_order(store, VALUES, workers, fills).select(
        pl.selectors.by_name([name for name in names if name in varying])
    )
    same = pl.DataFrame([each for each in constants[0] if each.name not in varying])
    return found | {VALUES: values, CONSTANTS: same.lazy()}


def in_order(store: Store, name: str, workers: WorkerPool, fills: list[pl.DataFrame] | None = None) -> pl.LazyFrame:
    """Each row is dealt to its stretch of the tape, and then each stretch is sorted."""
    dealt, done, files = store / "dealt" / name, store / IN_ORDER / name, (store / name).files()
    hands = zip(files, fills or [pl.DataFrame()] * len(files), strict=True)
    workers("Dealing the loans back", partial(_deal, dealt), list(hands))
    (store / name).delete()
    workers("Putting the loans in order", partial(_sort, dealt, done), [each.name for each in dealt.files("*")])
    dealt.delete()
    return pl.scan_parquet(done.files(), glob=False)


def _deal(dealt: Store, hand: tuple[Path, pl.DataFrame]) -> None:
    file, fills = hand
    rows = pl.read_parquet(file, glob=False)
    rows = rows.hstack([each.new_from_index(0, rows.height) for each in fills])
    dealt.scatter(file.stem, rows, pl.col(POSITION) // PARTITION_ROWS)


def _sort(dealt: Store, done: Store, stretch: str) -> None:
    parts = [pl.read_parquet(each, glob=False) for each in (dealt / stretch).files()]
    done.put(stretch, pl.concat(parts, how="diagonal_relaxed").sort(POSITION).drop(POSITION))
