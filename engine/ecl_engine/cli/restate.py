from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import ecl_engine
from ecl_engine.cli import books_terminal, options, terminal
from ecl_engine.diagnostics import listed
from ecl_engine.formatting import in_words, rupees


def restate(
    date: options.CloseDate,
    reason: options.Reason,
    tape: Annotated[
        str | None, Argument(metavar="[TAPE]", help="A corrected tape. Without it, the one that was kept.")
    ] = None,
    query: options.Query = None,
    ledger_total: options.LedgerTotal = None,
    events: options.Events = None,
    trial_balance: options.TrialBalance = None,
    skip_bad_rows: options.SkipBadRows = False,
    todays_inputs: Annotated[
        bool, Option("--todays-inputs", help="Run this close on today's settings and figures, and not on its own.")
    ] = False,
    by: options.By = None,
    books: options.BooksFolder = Path(),
    json: options.Json = False,
) -> None:
    """Run a close and all later ones again, as drafts, and show what moved. What was signed is kept."""
    with terminal.progress_bar():
        found = ecl_engine.restate(
            date,
            tape,
            reason=reason,
            books=books,
            ledger_total=ledger_total,
            by=by,
            skip_bad_rows=skip_bad_rows,
            todays_inputs=todays_inputs,
            query=query,
            events=events,
            trial_balance=trial_balance,
        )
    if json:
        terminal.as_json(found)
    else:
        _show(found, books)
    raise Exit(1 if books_terminal.has_open_control(*found["closes"]) else 0)


def _show(found: dict[str, Any], books: Path) -> None:
    from ecl_engine.reports.books import restatement

    for close in found["closes"]:
        terminal.say(f"The provision at {in_words(close['as_of'])} is now {rupees(close['provision'])}.\n")
        terminal.open_controls(close)
        for table in restatement(close) if close["restatement"] else ():
            terminal.table(replace(table, lines=table.lines[:10]))
    if names := found["not_taken"]:
        terminal.wrapped(
            f"The close of {found['closes'][0]['as_of']} keeps the {listed(names, 'and')} that it was run with. "
            "If today's are the right ones for it, restate it with --todays-inputs."
        )
    books_terminal.next_step(found["closes"][0], books)
