"""Writes JSON and CSV, and hashes files."""

from __future__ import annotations

import hashlib
import json
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import polars as pl

_FORMULA, _ROW_GROUP = r"^[=+\-@\t\r]", 125_000
_NOT_PLAIN = rf"{_FORMULA}|[^\x00-\x7f]"


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_json(path: Path, data: Any, is_for_people: bool = True) -> None:
    path.write_text(
        json.dumps(data, indent=2 if is_for_people else None, allow_nan=False) + "\n", encoding="utf-8", newline="\n"
    )


def write_csv(path: Path, table: pl.DataFrame | pl.LazyFrame, is_large: bool = False) -> None:
    """For Excel: text that it would run gets a leading apostrophe, and Indian scripts a byte-order mark.

    A table that `is_large` has figures such as 5.0 and 3e-7, since to write 5 and 0.0000003 takes twice as long.
    """
    safe, is_foreign = _for_excel(table.lazy())
    with path.open("wb") as file:
        safe.sink_csv(file, include_bom=is_foreign, float_scientific=None if is_large else False)


def write_csv_rows(path: Path, table: pl.LazyFrame, with_header: bool) -> bool:
    """One piece of a large table. Gives whether the whole needs the mark."""
    safe, is_foreign = _for_excel(table)
    with path.open("wb") as file:
        safe.sink_csv(file, include_header=with_header)
    return is_foreign


def join(path: Path, pieces: Iterable[Path]) -> None:
    with path.open("wb") as file:
        for piece in pieces:
            with piece.open("rb") as opened:
                shutil.copyfileobj(opened, file, 2**20)


def _for_excel(frame: pl.LazyFrame) -> tuple[pl.LazyFrame, bool]:
    labels = {name: each.categories for name, each in frame.collect_schema().items() if isinstance(each, pl.Enum)}
    # Labels that are all plain need no search.
    frame = frame.cast({name: pl.String for name, each in labels.items() if each.str.contains(_NOT_PLAIN).any()})
    texts = [pl.nth(n) for n, dtype in enumerate(frame.collect_schema().dtypes()) if dtype == pl.String]
    tests = [each.str.contains(_FORMULA) for each in texts]
    tests += [each.str.len_bytes() != each.str.len_chars() for each in texts]
    found = (
        frame.select(each.any().alias(str(n)) for n, each in enumerate(tests)).collect(engine="streaming").row(0)
        if texts
        else ()
    )
    odd = (each.str.replace(_FORMULA, "'${0}") for each, is_odd in zip(texts, found, strict=False) if is_odd)
    return frame.with_columns(odd), any(found[len(texts) :])


def write_parquet(path: Path, table: pl.LazyFrame) -> None:
    """With the size of a row group fixed, the same rows give the same bytes, in whatever pieces they are held."""
    with path.open("wb") as file:
        table.sink_parquet(file, compression="zstd", compression_level=1, statistics=False, row_group_size=_ROW_GROUP)
