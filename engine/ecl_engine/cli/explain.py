from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument

import ecl_engine
from ecl_engine.cli import options, terminal


def explain(
    run: Annotated[Path, Argument(metavar="RUN", help="A run folder.")],
    loan_id: Annotated[str, Argument(metavar="LOAN_ID")],
    json: options.Json = False,
) -> None:
    """Show one loan's stage, clause by clause, and its arithmetic."""
    text = ecl_engine.explain(run, loan_id)
    if json:
        terminal.as_json({"loan_id": loan_id, "explanation": text})
    else:
        terminal.say(text)
