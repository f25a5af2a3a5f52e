from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument

import ecl_engine
from ecl_engine.cli import options, terminal
from ecl_engine.diagnostics import listed


def adopt(
    file: Annotated[Path, Argument(metavar="FILE.yaml", help="A parameters file, such as one from `ecl calibrate`.")],
    reason: options.Reason,
    by: options.By = None,
    books: options.BooksFolder = Path(),
    json: options.Json = False,
) -> None:
    """Approve new estimates for the books. The next close shows a change of estimate."""
    entry = ecl_engine.adopt(file, reason=reason, books=books, by=by)
    if json:
        terminal.as_json(entry)
        return
    terminal.wrapped(
        f"Adopted {listed(entry['figures'], 'and')}. books.yaml now lists {entry['file']} under `parameters`, "
        "and the next close that is run takes it."
    )
    if not entry["is_of_this_policy"]:
        terminal.wrapped(
            "They were calibrated under another policy, so that close will have the change as an open control."
        )
