from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import ecl_engine
from ecl_engine.cli import options, terminal


@options.with_options(options.estimating, options.reading)
def calibrate(
    history: options.History,
    policy: options.Policy,
    out: Annotated[Path, Option(metavar="PARAMS.yaml", help="The parameters file to write.")],
    macro: Annotated[
        Path | None, Option(metavar="FILE", help="The economy by year, with forecasts by scenario.")
    ] = None,
    illustrative: Annotated[bool, Option("--illustrative", help="Mark the figures as stand-ins.")] = False,
    force: options.Force = False,
    json: options.Json = False,
    **shared: Any,
) -> None:
    """Estimate PDs, LGDs and scenarios from a history, by the policy's own method."""
    result = ecl_engine.calibrate(history, policy, macro=macro, **shared)
    result.save(out, force=force, illustrative=illustrative)
    if json:
        terminal.as_json(result.summary)
        return
    terminal.bullets("Warnings", result.summary["calibrated"]["warnings"])
    terminal.say(
        f"Wrote {out}, for `--parameters`. Open {out.with_suffix('.html')} for the estimates and their intervals."
    )
