from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import ecl_engine
from ecl_engine.cli import books_terminal, options, terminal
from ecl_engine.formatting import in_words, rupees


def sign(
    date: options.CloseDate,
    by: Annotated[str, Option(metavar="WHO", help="Who signs. It cannot be the preparer.")],
    books: options.BooksFolder = Path(),
    json: options.Json = False,
) -> None:
    """Make a close final. Exits 1, and signs nothing, if something stands in the way."""
    found = ecl_engine.sign(date, by, books=books)
    close = found["close"]
    if json:
        terminal.as_json(found)
    else:
        terminal.bullets(f"The close of {in_words(close['as_of'])} was not signed", found["obstacles"])
        if found["signed"]:
            terminal.say(
                f"The close of {in_words(close['as_of'])} is final, with a provision of {rupees(close['provision'])}."
            )
            where = [] if books == Path() else ["--books", books]
            terminal.say(
                f"For the signed pack: {terminal.command('report', close['as_of'], '--out', 'pack.pdf', *where)}"
            )
        books_terminal.not_used(found["not_used"])
    raise Exit(0 if found["signed"] else 1)
