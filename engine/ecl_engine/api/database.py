"""Lets a database and a query stand for a file."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ecl_engine.diagnostics import EclError, fault
from ecl_engine.partitions.scratch import Scratch
from ecl_engine.pipeline.options import Location, as_date
from ecl_engine.storage.publishing import cannot_write
from ecl_engine.tables.formats.database import is_url, write_extract


@contextmanager
def extracted(source: Any, query: Location | None, as_of: object, within: Location | None = None) -> Iterator[Any]:
    """With a `query`, its extract, which lasts as long as the block. Without one, `source` as it is."""
    text = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    if query is None:
        if is_url(text):
            message = "there is no such file, and it looks like a database URL, which needs a query"
            raise fault("bad-option", message, help="give `--query FILE.sql`")
        yield source
        return
    if not is_url(text):
        hint = "give a URL in place of the tape, such as `sqlite:///loans.db`, or leave out `--query`"
        raise fault("bad-option", "a query needs a database URL, and cannot be run on a file", "--query", hint)
    date = as_date(as_of, "--as-of")
    with ExitStack() as stack:
        try:
            scratch = Scratch(Path(within) if within else None)
            stack.callback(scratch.delete)
            extract = write_extract(text, Path(query), date, scratch.path)
        except OSError as error:
            raise cannot_write(Path(within or tempfile.gettempdir()), error) from None
        try:
            yield extract
        except EclError as error:
            raise reworded(error, lambda words: words.replace(extract.path, extract.name)) from None


def reworded(error: EclError, change: Callable[[str], str]) -> EclError:
    return EclError(
        replace(
            each,
            message=change(each.message),
            help=change(each.help),
            place=replace(each.place, file=change(each.place.file)),
        )
        for each in error.diagnostics
    )
