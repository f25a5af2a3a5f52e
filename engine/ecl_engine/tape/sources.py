"""Opens a CSV file, a Parquet file or a frame."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.tape.sheet import Sheet

Chooser = Callable[[list[str]], list[str]]


def open_sheet(source: Any, choose: Chooser) -> Sheet:
    """`choose` is given the headers, and names those whose cells are wanted."""
    if not isinstance(source, str | PathLike):
        if not hasattr(source, "iloc") and not isinstance(source, pl.DataFrame | pl.LazyFrame):
            raise fault("unreadable", "a tape is a path, or a pandas or Polars frame")
        return _frame("the tape", source.collect() if isinstance(source, pl.LazyFrame) else source, choose)
    path = Path(source)
    try:
        raw = path.read_bytes()
        return _frame(str(path), pl.read_parquet(raw), choose) if raw[:4] == b"PAR1" else _text(str(path), raw, choose)
    except OSError as error:
        raise fault("unreadable", f"cannot be read: {error.strerror}", str(path)) from None
    except (pl.exceptions.PolarsError, UnicodeDecodeError, csv.Error) as error:
        raise fault("unreadable", f"cannot be read as a table: {str(error).splitlines()[0]}", str(path)) from None


def _frame(name: str, frame: Any, choose: Chooser) -> Sheet:
    headers = [str(header) for header in frame.columns]
    wanted = choose(headers)
    if isinstance(frame, pl.DataFrame):
        cells = frame.select(frame[header] for header in wanted)
    else:
        cells = pl.DataFrame([_from_pandas(header, frame.iloc[:, headers.index(header)]) for header in wanted])
    return Sheet(name, headers, cells, pl.int_range(1, len(frame) + 1, eager=True))


def _from_pandas(header: str, column: Any) -> pl.Series:
    if column.dtype == object or str(column.dtype).startswith(("period", "Sparse", "interval", "complex")):
        column = column.astype(object).map(str, na_action="ignore").astype("string")
    return pl.Series(header, column.rename(None), nan_to_null=True)


def _text(name: str, raw: bytes, choose: Chooser) -> Sheet:
    headers = next(csv.reader(io.TextIOWrapper(io.BytesIO(raw), encoding="utf-8-sig", newline="")), [])
    wanted = choose(headers)
    frame = pl.read_csv(raw, infer_schema=False)
    cells = pl.DataFrame({header: frame.to_series(headers.index(header)) for header in wanted})
    return Sheet(name, headers, cells, pl.int_range(2, frame.height + 2, eager=True))
