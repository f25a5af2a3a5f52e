"""Prints what the commands of the books share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ecl_engine.cli import terminal
from ecl_engine.diagnostics import listed
from ecl_engine.formatting import counted


def unit_of(books: Path) -> str:
    from ecl_engine.books.folder import Books

    return Books.open(books).file.amounts_in


def has_open_control(*closes: Mapping[str, Any]) -> bool:
    from ecl_engine.reports.controls import with_result

    return any(with_result(each, "open") for each in closes)


def next_step(close: Mapping[str, Any], books: Path) -> None:
    from ecl_engine.reports.controls import with_result

    date, where = close["as_of"], [] if books == Path() else ["--books", books]
    if found := with_result(close, "open"):
        terminal.say(
            f"The close of {date} is a draft, with {counted(len(found), 'control')} open. "
            "Mend the cause and close again, or accept it:"
        )
        terminal.say("  " + terminal.command("accept", date, found[0]["id"], "--reason", "why it is right", *where))
    else:
        terminal.say(f"The close of {date} is a draft, with no control open. Anyone but its preparer can sign it:")
        terminal.say("  " + terminal.command("sign", date, "--by", "their name", *where))


def not_used(names: Sequence[str]) -> None:
    if names:
        terminal.wrapped(f"Changed since the last close was run, and so in no close yet: {listed(names, 'and')}.")
