from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import ecl_engine
from ecl_engine.cli import options, terminal


def verify(
    run: Annotated[Path, Argument(metavar="RUN")],
    all_loans: Annotated[bool, Option("--all", help="Re-perform every loan, not a sample.")] = False,
    seed: Annotated[int, Option(help="Another number draws another sample.")] = 0,
    out: Annotated[Path | None, Option(metavar="NOTE.txt", help="Write the note to a file too.")] = None,
    json: options.Json = False,
) -> None:
    """Check a run's files, and re-perform it by an independent route."""
    result = ecl_engine.verify(run, all_loans=all_loans, seed=seed, out=out)
    if json:
        terminal.as_json(result)
    else:
        terminal.wrapped(result["note"])
    raise Exit(0 if result["passed"] else 1)
