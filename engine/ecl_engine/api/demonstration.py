"""A first run, on a synthetic book."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from ecl_engine.api.running import Run, run
from ecl_engine.runs.folder import write_csv
from ecl_engine.runs.publishing import published
from ecl_engine.tape.synthetic import history

TAPE = "demo-tape.csv"


def demo(folder: str | PathLike[str] = "ecl-demo", *, force: bool = True) -> Run:
    """Writes a synthetic book with history into `folder`, and runs it. An earlier demo there is replaced."""
    with published(Path(folder), force, TAPE) as draft:
        book = history()
        write_csv(draft / TAPE, book)
        result = run(book, "substage")
        result.save(draft / "run")
    return result
