"""Has the workers of a cluster write a run's large files. To save the run is then only to copy their bytes."""

from __future__ import annotations

import codecs
import uuid
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import polars as pl

from ecl_engine.partitions.reordering import IN_ORDER
from ecl_engine.partitions.store import Store
from ecl_engine.partitions.worker_pool import WorkerPool
from ecl_engine.results.saving import LOANS_CSV
from ecl_engine.runs.memory import LOANS, MEMORY
from ecl_engine.runs.workings import VALUES
from ecl_engine.storage.files import write_csv_rows, write_parquet


def written(store: Store, tables: Mapping[str, pl.LazyFrame], workers: WorkerPool) -> dict[str, list[Path]]:
    """The pieces of each file. A Parquet file cannot be joined from pieces, so one worker writes each."""
    names, stretches = (LOANS, VALUES, MEMORY), (store / IN_ORDER / LOANS).files()
    tasks: list[Callable[[Path], bool | None]] = [partial(write_parquet, table=tables[name]) for name in names]
    tasks += [
        partial(write_csv_rows, table=pl.scan_parquet(each, glob=False), with_header=each is stretches[0])
        for each in stretches
    ]
    done = workers("Writing the results", partial(_write, store.path), tasks)
    (mark := store.path / "mark").write_bytes(codecs.BOM_UTF8 if any(is_foreign for _, is_foreign in done) else b"")
    files = [path for path, _ in done]
    return {LOANS_CSV: [mark, *files[len(names) :]], **{name: [path] for name, path in zip(names, files, strict=False)}}


def _write(folder: Path, task: Callable[[Path], bool | None]) -> tuple[Path, bool | None]:
    """Under a new name, since a worker that is thought lost may still be writing."""
    return (path := folder / uuid.uuid4().hex), task(path)
