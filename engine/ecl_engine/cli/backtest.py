from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import ecl_engine
from ecl_engine.cli import options, terminal


@options.with_options(options.estimating, options.reading)
def backtest(
    history: options.History = None,
    out: Annotated[Path | None, Option(metavar="REPORT.html", help="The report to write.")] = None,
    force: options.Force = False,
    json: options.Json = False,
    **shared: Any,
) -> None:
    """Compare predicted defaults and losses with those that followed."""
    from ecl_engine.reports.controls import in_a_line
    from ecl_engine.reports.validation_report import validation_report, worst_first

    result = ecl_engine.backtest(history, **shared)
    if out:
        result.save(out, force=force)
    if json:
        terminal.as_json(result.summary)
    else:
        terminal.wrapped(validation_report(result.summary).answer)
        terminal.say("")
        terminal.bullets("Open controls", map(in_a_line, result.summary["controls"]))
        terminal.bullets(
            "Verdicts", [f"{each.subject}: {each.said}. {each.why}" for each in worst_first(result.summary)]
        )
        terminal.say(f"Open {out} for the whole report." if out else "For the whole report, give `--out report.html`.")
