"""Writes JSON and CSV, and hashes files."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

import polars as pl

_FORMULA, _FOREIGN = r"^[=+\-@\t\r]", r"[^\x00-\x7f]"


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_json(path: Path, data: Any, is_for_people: bool = True) -> None:
    path.write_text(
        json.dumps(data, indent=2 if is_for_people else None, allow_nan=False) + "\n", encoding="utf-8", newline="\n"
    )


def write_csv(path: Path, table: pl.DataFrame | pl.LazyFrame) -> None:
    """For Excel: text that it would run gets a leading apostrophe, and Indian scripts a byte-order mark."""
    frame = table.lazy()
    places = [n for n, dtype in enumerate(frame.collect_schema().dtypes()) if dtype == pl.String]
    tests = (pl.nth(n).str.contains(f"{_FORMULA}|{_FOREIGN}").any() for n in places)
    found = frame.select(tests).collect(engine="streaming").row(0) if places else ()
    odd = [pl.nth(n) for n, is_odd in zip(places, found, strict=True) if is_odd]
    is_foreign = odd and any(
        frame.select(each.str.contains(_FOREIGN).any() for each in odd).collect(engine="streaming").row(0)
    )
    with path.open("wb") as file:
        safe = frame.with_columns(each.str.replace(_FORMULA, "'${0}") for each in odd)
        safe.sink_csv(file, include_bom=bool(is_foreign), float_scientific=False)
