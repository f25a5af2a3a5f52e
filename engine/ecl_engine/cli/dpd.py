from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import ecl_engine
from ecl_engine.cli import options, terminal
from ecl_engine.formatting import counted


@options.with_options(options.reading)
def dpd(
    ledger: Annotated[str, Argument(metavar="LEDGER", help="A ledger of dues and receipts, or a repayment schedule.")],
    as_of: Annotated[str, Option(metavar="DATE", help="The reporting date.")],
    out: Annotated[Path, Option(metavar="TAPE.csv", help="The tape to write.")],
    monthly: Annotated[bool, Option("--monthly", help="Write a history: each month end up to that date.")] = False,
    since: Annotated[
        str | None, Option(metavar="DATE", help="The reporting date before, if not the last month end.")
    ] = None,
    npa_days: Annotated[
        int | None, Option(min=1, max=3650, help="The days past due beyond which `npa_date` is set.")
    ] = None,
    force: options.Force = False,
    json: options.Json = False,
    **shared: Any,
) -> None:
    """Work out days past due from a ledger, and write a tape."""
    import polars as pl

    from ecl_engine.storage.files import write_csv
    from ecl_engine.storage.publishing import published_file

    with published_file(out, force, shared["query"] or Path(ledger)) as draft:
        frame = ecl_engine.dpd(ledger, as_of, monthly=monthly, since=since, npa_days=npa_days, **shared)
        tape = pl.from_pandas(frame).with_columns(pl.selectors.temporal().cast(pl.Date))
        write_csv(draft, tape)
    last = tape.filter(pl.col("as_of") == pl.col("as_of").max())
    result = {
        "out": str(out),
        "dates": tape["as_of"].n_unique(),
        "loans": last.height,
        "overdue_loans": int((last["dpd"] > 0).sum()),
    }
    if json:
        terminal.as_json(result | frame.attrs)
        return
    terminal.bullets("Warnings", frame.attrs["warnings"])
    terminal.say(
        f"Wrote {out}: {counted(last.height, 'loan')} at the last date, of which {result['overdue_loans']} overdue."
    )
