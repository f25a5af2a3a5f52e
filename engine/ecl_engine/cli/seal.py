from __future__ import annotations

import datetime as dt
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import ecl_engine
from ecl_engine.cli import options, terminal
from ecl_engine.diagnostics import Place


def seal(
    policy: Annotated[str, Argument(metavar="POLICY")],
    by: Annotated[str, Option(metavar="WHO", help="Who approved it, such as the Board and its minute.")],
    date: Annotated[dt.datetime | None, Option(formats=["%Y-%m-%d"], help="When. Today, unless given.")] = None,
    reason: Annotated[str | None, Option(metavar="TEXT", help="Why it is approved although cases fail.")] = None,
    json: options.Json = False,
) -> None:
    """Record the Board's approval of a version. After this, a change to its meaning fails `ecl test`."""
    from ecl_engine.policy.library import versions

    value = ecl_engine.seal(policy, by, date.date() if date else None, reason=reason)
    approved = versions(policy, Path(), Place())[-1][1].approved
    doubt = approved and approved.cases
    if json:
        terminal.as_json({"seal": value, "cases": doubt})
        return
    terminal.say(f"The approval is recorded: {value}")
    if doubt:
        terminal.wrapped(f"Warning: {doubt}. The approval records this, and every report says so. See `ecl test`.")
