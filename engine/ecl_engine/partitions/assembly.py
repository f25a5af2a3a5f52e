"""Puts the partitions' tables back into the order of the tape."""

from __future__ import annotations

from functools import partial

import polars as pl

from ecl_engine.partitions.spreading import PARTITION_ROWS
from ecl_engine.partitions.store import Store
from ecl_engine.partitions.workers import Workers
from ecl_engine.runs.memory import LOANS, MEMORY, WRITE_OFFS
from ecl_engine.runs.workings import CONSTANTS, VALUES
from ecl_engine.tape.table import POSITION

_STRETCH = PARTITION_ROWS // 2


def assembled(store: Store, workers: Workers) -> dict[str, pl.LazyFrame]:
    found = {name: in_order(store, name, workers) for name in (LOANS, MEMORY)}
    found[WRITE_OFFS] = (store / WRITE_OFFS).scan().sort("as_of", "loan_id")
    # A value that is the same for all the loans of one partition may not be so for the book.
    constants = [pl.read_parquet(each, glob=False) for each in (store / CONSTANTS).files()]
    every = pl.concat(constants, how="diagonal_relaxed")
    varying = {name for file in (store / VALUES).files() for name in pl.read_parquet_schema(file)}
    varying |= {each.name for each in every if each.drop_nulls().n_unique() > 1}
    varying |= {each.name for own in constants for each in own if each.has_nulls() and every[each.name].count()}
    fills = [pl.DataFrame([each for each in own if each.name in varying]) for own in constants]
    same = [(each.drop_nulls() if each.count() else each).head(1) for each in every if each.name not in varying]
    return found | {VALUES: in_order(store, VALUES, workers, fills), CONSTANTS: pl.DataFrame(same).lazy()}


def in_order(store: Store, name: str, workers: Workers, fills: list[pl.DataFrame] | None = None) -> pl.LazyFrame:
    positions = (store / name).scan().select(pl.col(POSITION) // _STRETCH).unique().collect(engine="streaming")
    done = store / "in order" / name
    workers("Putting the loans in order", partial(_stretch, store / name, done, fills), positions[POSITION].to_list())
    (store / name).delete()
    return pl.scan_parquet(done.files(), glob=False)


def _stretch(table: Store, done: Store, fills: list[pl.DataFrame] | None, number: int) -> None:
    within, parts = pl.col(POSITION).is_between(number * _STRETCH, (number + 1) * _STRETCH, closed="left"), []
    for position, file in enumerate(table.files()):
        rows = pl.scan_parquet(file, glob=False).filter(within).collect()
        filled = (each.new_from_index(0, rows.height) for each in (fills[position] if fills else ()))
        parts.append(rows.hstack(list(filled)))
    done.put(number, pl.concat(parts, how="diagonal_relaxed").sort(POSITION).drop(POSITION))
