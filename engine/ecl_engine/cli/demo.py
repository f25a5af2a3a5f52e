from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Option

import ecl_engine
from ecl_engine.cli import options, terminal


def demo(
    out: Annotated[Path, Option(metavar="DIR", help="Where to write it.")] = Path("ecl-demo"),
    json: options.Json = False,
) -> None:
    """Make a small synthetic book with history, and run it."""
    result = ecl_engine.demo(out)
    if json:
        terminal.as_json(result.summary)
        return
    terminal.summary(result.summary)
    loans = result.loans
    example = loans[loans["sub_stage"] == "2B"]["loan_id"].iloc[0]
    terminal.say(
        f"The book is synthetic. Open {out / 'run' / 'loans.csv'}, or try:\n  ecl explain {out / 'run'} {example}"
    )
