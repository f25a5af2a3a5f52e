"""Opens whatever the user gives: a file of any kind, an archive, a folder, or a frame."""

from __future__ import annotations

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Any

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.tables.assignment import SAMPLE_ROWS
from ecl_engine.tables.cells.dates import date_in_name
from ecl_engine.tables.formats.delimited import read_delimited
from ecl_engine.tables.formats.workbooks import ZIP, read_workbook
from ecl_engine.tables.headers import Recogniser
from ecl_engine.tables.layout import check_width
from ecl_engine.tables.sheet import LABEL, MISSHAPEN, ROW, Sheet, SheetPart

MAX_BYTES = 16 * 2**30
MAX_FILES = 2000
MAX_EXPANSION, FREE_BYTES = 100, 50 * 2**20
_TABLES = {".csv", ".tsv", ".psv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".xlsb", ".parquet", ".zip", ".gz"}
_DAMAGE = (
    pl.exceptions.PolarsError,
    pl.exceptions.PanicException,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    SyntaxError,  # Of XML.
)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def files_of(path: Path) -> list[Path]:
    return (
        sorted(each for each in path.iterdir() if each.is_file() and is_table(each.name)) if path.is_dir() else [path]
    )


def open_sheet(source: Any, recogniser: Recogniser) -> Sheet:
    if isinstance(source, Sheet):
        return source
    if not isinstance(source, str | PathLike):
        _check_is_frame(source)
        return Sheet(
            "the tape",
            [of_frame("the tape", source.collect() if isinstance(source, pl.LazyFrame) else source, recogniser)],
        )
    path = Path(source)
    parts: list[SheetPart] = []
    for file in counted_files(path):
        with reading(file):
            parts += parts_of(file, recogniser)
    return as_sheet(path, parts, path.is_dir())


def _check_is_frame(source: Any) -> None:
    if not hasattr(source, "iloc") and not isinstance(source, pl.DataFrame | pl.LazyFrame):
        raise fault("unreadable", "a tape is a path, or a pandas or Polars frame")


def as_polars(frame: Any) -> pl.DataFrame:
    _check_is_frame(frame)
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        return frame.lazy().collect()
    if twice := list(frame.columns[frame.columns.duplicated()]):
        raise fault("two-columns", f"the tape has two columns `{twice[0]}`", help="rename or delete one")
    return pl.DataFrame({str(header): _from_pandas(frame[header]) for header in frame.columns})


def counted_files(path: Path) -> list[Path]:
    return _counted(str(path), files_of(path))


def as_sheet(path: Path, parts: list[SheetPart], is_folder: bool) -> Sheet:
    # A note that was packed with the tables is not one of them.
    tables = [part for part in parts if part.taken or not part.name.lower().endswith(".txt")] or parts
    if len(tables) > 1 or is_folder:
        tables = list(map(_dated, tables))
    return Sheet(tables[0].name if len(tables) == 1 else str(path), tables)


def _dated(part: SheetPart) -> SheetPart:
    return replace(part, date=date_in_name(PurePosixPath(part.name.replace("\\", "/").partition(', sheet "')[0]).stem))


def parts_of(file: Path, recogniser: Recogniser) -> Iterator[SheetPart]:
    if file.stat().st_size > MAX_BYTES:
        raise fault("too-large", f"is over the limit of {MAX_BYTES // 2**30} GB", str(file))
    return _parts(str(file), file.read_bytes(), recogniser)


@contextmanager
def reading(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise fault("unreadable", f"cannot be read: {error.strerror or error}", str(file)) from None
    except _DAMAGE as error:
        raise fault("unreadable", f"is damaged, or has a password: {str(error).splitlines()[0]}", str(file)) from None


def is_table(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix.lower() in _TABLES and not path.name.startswith((".", "~$")) and "__MACOSX" not in path.parts


def _counted(name: str, files: list[Any]) -> list[Any]:
    if not files:
        raise fault("unreadable", "holds no CSV, Excel or Parquet file", name)
    if len(files) > MAX_FILES:
        raise fault("too-large", f"holds over {MAX_FILES:,} files", name)
    return files


def _parts(name: str, raw: bytes, recogniser: Recogniser, is_packed: bool = False) -> Iterator[SheetPart]:
    most = min(MAX_BYTES, max(FREE_BYTES, MAX_EXPANSION * len(raw)))
    too_large = fault(
        "too-large", f"unpacks to over {MAX_EXPANSION} times its size, which is the limit", name, "unpack it yourself"
    )
    packed: Iterator[tuple[str, bytes]] | None = None
    if raw.startswith(ZIP):
        archive = zipfile.ZipFile(io.BytesIO(raw))
        if sum(each.file_size for each in archive.infolist()) > most:
            raise too_large
        if not any(each.startswith("xl/workbook.") for each in archive.namelist()):
            members = _counted(name, sorted(filter(is_table, archive.namelist())))
            packed = ((f"{name}/{each}", archive.read(each)) for each in members)
    elif raw.startswith(b"\x1f\x8b"):
        if len(content := gzip.GzipFile(fileobj=io.BytesIO(raw)).read(most + 1)) > most:
            raise too_large
        packed = iter([(name, content)])
    if packed is not None:
        if is_packed:
            raise fault("unreadable", "is an archive inside an archive", name, "unpack it yourself")
        yield from (part for inner, content in packed for part in _parts(inner, content, recogniser, is_packed=True))
    elif raw.startswith((ZIP, _OLD_EXCEL)):
        yield read_workbook(name, raw, recogniser)
    elif raw.startswith(b"PAR1"):
        yield of_frame(name, pl.read_parquet(raw), recogniser)
    else:
        yield read_delimited(name, raw, recogniser)


def of_frame(name: str, frame: Any, recogniser: Recogniser, head: Any = None) -> SheetPart:
    """If the frame is a later piece of a file, `head` has that file's first rows."""
    headers = [str(header) for header in frame.columns]
    check_width(len(headers), name)
    first = (frame if head is None else head).head(SAMPLE_ROWS)
    found = recogniser.assign(headers, [_as_text(first, n) for n in range(len(headers) if recogniser.by_words else 0)])
    columns = {column: _column(frame, position) for column, position in found.read.items()}
    cells = pl.DataFrame(
        columns | dict.fromkeys((MISSHAPEN, LABEL), pl.Series(dtype=pl.String).clear(len(frame)))
    ).with_row_index(ROW, 1)
    return SheetPart(name, headers, found, cells)


def _column(frame: Any, position: int) -> pl.Series:
    return frame.to_series(position) if isinstance(frame, pl.DataFrame) else _from_pandas(frame.iloc[:, position])


def _as_text(frame: Any, position: int) -> list[str]:
    cells = frame.to_series(position) if isinstance(frame, pl.DataFrame) else frame.iloc[:, position]
    return ["" if cell is None else str(cell).strip().removesuffix(".0") for cell in cells.to_list()]


def _from_pandas(column: Any) -> pl.Series:
    if column.dtype == object or str(column.dtype).startswith(("period", "Sparse", "interval", "complex")):
        column = column.astype(object).map(str, na_action="ignore").astype("string")
    return pl.Series("", column.rename(None), nan_to_null=True)
