from __future__ import annotations

import datetime as dt
from typing import Annotated

from typer import Argument, Option

import ecl_engine
from ecl_engine.cli import options, terminal


def seal(
    policy: Annotated[str, Argument(metavar="POLICY")],
    by: Annotated[str, Option(metavar="WHO", help="Who approved it, such as the Board and its minute.")],
    date: Annotated[dt.datetime | None, Option(formats=["%Y-%m-%d"], help="When. Today, unless given.")] = None,
    json: options.Json = False,
) -> None:
    """Mark a version as approved. After this, a change to its meaning fails `ecl test`."""
    value = ecl_engine.seal(policy, by, date.date() if date else None)
    if json:
        terminal.as_json({"seal": value})
    else:
        terminal.say(f"Sealed: {value}")
