from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import ecl_engine
from ecl_engine.cli import options, terminal
from ecl_engine.diagnostics import fault


@options.with_options(options.estimating, options.reading)
def calibrate(
    history: options.History = None,
    out: Annotated[
        Path | None,
        Option(metavar="PARAMS.yaml", help="The parameters file to write. In the books, under `estimates`."),
    ] = None,
    macro: Annotated[
        Path | None, Option(metavar="FILE", help="The economy by year, with forecasts by scenario.")
    ] = None,
    group_by: Annotated[
        list[str] | None, Option(metavar="COLUMN", help="Estimate apart for each value, such as `product`.")
    ] = None,
    illustrative: Annotated[bool, Option("--illustrative", help="Mark the figures as stand-ins.")] = False,
    by: options.By = None,
    force: options.Force = False,
    json: options.Json = False,
    **shared: Any,
) -> None:
    """Estimate PDs, LGDs and scenarios from a history, or from the books."""
    from ecl_engine.reports import calibration_report
    from ecl_engine.reports.controls import in_a_line

    if history and not out:
        raise fault("bad-option", "give the parameters file to write", "--out", "as in `--out figures.yaml`")
    result = ecl_engine.calibrate(history, macro=macro, group_by=group_by, by=by, **shared)
    record, books = result.summary["calibrated"], shared["books"] or Path()
    out = result.save(
        out or books / "estimates" / f"{record['last_date']}.yaml", force=force, illustrative=illustrative
    )
    if json:
        terminal.as_json(result.summary)
        return
    terminal.wrapped(calibration_report.answer(record, result.effect, "rupees"))
    terminal.say("")
    terminal.bullets(
        "Open controls", [in_a_line({"loans": None, "amount": None} | each) for each in record["controls"]]
    )
    terminal.bullets("Warnings", record["warnings"][len(record["controls"]) :])
    terminal.say(f"Open {out.with_suffix('.html')} for the old figures beside the new, with their intervals.")
    if history:
        terminal.say(f"Wrote {out}, for `--parameters`.")
    else:
        where = [] if books == Path() else ["--books", books]
        terminal.say("The books do not use them until someone other than their preparer adopts them:")
        terminal.say("  " + terminal.command("adopt", out, "--by", "their name", "--reason", "who approved it", *where))
