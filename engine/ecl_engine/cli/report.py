from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import ecl_engine
from ecl_engine.cli import options, terminal


def report(
    run: Annotated[str, Argument(metavar="RUN", help="A run folder, the date of a close, or a comparison's folder.")],
    out: Annotated[Path, Option(metavar="FILE", help="The pack as .pdf or .html; the notes as .docx or .xlsx.")],
    amounts_in: Annotated[
        str | None, Option(metavar="UNIT", help="rupees, lakh or crore, if not the run's own.")
    ] = None,
    lender: Annotated[
        str | None, Option(metavar="NAME", help="The lender's name, for a run outside the books.")
    ] = None,
    commentary: Annotated[
        Path | None, Option(metavar="FILE", help="The preparer's own words, as text or Word.")
    ] = None,
    loan: Annotated[str | None, Option(metavar="LOAN_ID", help="Write this loan's memo instead.")] = None,
    books: options.BooksFolder = Path(),
    force: Annotated[bool, Option("--force", help="Replace the file.")] = False,
    json: options.Json = False,
) -> None:
    """Write the Audit Committee's pack, the notes to the accounts, or a paper on proposed rules."""
    path = ecl_engine.report(
        run, out, books=books, amounts_in=amounts_in, lender=lender, commentary=commentary, loan=loan, force=force
    )
    if json:
        terminal.as_json({"file": str(path)})
    else:
        terminal.say(f"Written: {path}")
