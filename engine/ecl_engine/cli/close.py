from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import ecl_engine
from ecl_engine.cli import books_terminal, options, terminal
from ecl_engine.formatting import rupees


def close(
    tape: options.Tape,
    as_of: Annotated[
        str | None, Option(metavar="DATE", help="The reporting date, unless the tape or its name gives it.")
    ] = None,
    query: options.Query = None,
    ledger_total: options.LedgerTotal = None,
    events: options.Events = None,
    trial_balance: options.TrialBalance = None,
    skip_bad_rows: options.SkipBadRows = False,
    by: options.By = None,
    books: options.BooksFolder = Path(),
    json: options.Json = False,
) -> None:
    """Make the next close of the books, as a draft. Exits 1 while a control is open."""
    with terminal.progress_bar():
        found = ecl_engine.close(
            tape,
            as_of,
            books=books,
            ledger_total=ledger_total,
            by=by,
            skip_bad_rows=skip_bad_rows,
            query=query,
            events=events,
            trial_balance=trial_balance,
        )
    if json:
        terminal.as_json(found)
    else:
        terminal.run(found, books_terminal.unit_of(books), with_basis=False)
        terminal.bullets(
            "Later drafts were run again", (f"{each['as_of']}: {rupees(each['provision'])}" for each in found["later"])
        )
        if any(each["id"] == "ledger_differs" and each["result"] == "not_tested" for each in found["controls"]):
            terminal.say("The tape was not agreed to the ledger. To test that, give --ledger-total.")
        terminal.say(
            f"Open {Path(found['folder'], 'report.html')}. Beside it are pack.pdf, notes.docx and "
            "report.xlsx, as drafts."
        )
        books_terminal.next_step(found, books)
    raise Exit(1 if books_terminal.has_open_control(found) else 0)
