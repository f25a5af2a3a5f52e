from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Option

import ecl_engine
from ecl_engine.cli import options, terminal
from ecl_engine.diagnostics import fault


def run(
    tape: options.Tape,
    policy: Annotated[str, Option(metavar="POLICY", help="The policy to apply.")],
    out: Annotated[Path, Option(metavar="RUN", help="The run folder to write.")],
    as_of: options.AsOf = None,
    previous: Annotated[Path | None, Option(metavar="RUN", help="The run of the reporting date before.")] = None,
    set_: options.Set = None,
    parameters: options.Parameters = None,
    map_: options.Map = None,
    adjustments: options.Adjustments = None,
    cash_flows: options.CashFlows = None,
    force: options.Force = False,
    json: options.Json = False,
) -> None:
    """Stage and measure every loan, and write a run folder."""
    from ecl_engine.runs.folder import MANIFEST
    from ecl_engine.runs.publishing import check_free

    if any(each and each.resolve().is_relative_to(out.resolve()) and force for each in (previous, tape)):
        raise fault("exists", "replacing this folder would delete an input of this run", str(out), "give a new folder")
    check_free(out, force, MANIFEST)
    settings, headers = options.pairs("--set", set_), options.pairs("--map", map_)
    result = ecl_engine.run(
        tape,
        policy,
        as_of,
        previous=previous,
        set=settings,
        parameters=parameters or (),
        map=headers,
        adjustments=adjustments,
        cash_flows=cash_flows,
    )
    result.save(out, force=force)
    if json:
        terminal.as_json(result.summary)
    else:
        terminal.summary(result.summary)
        terminal.say(f"Written to {out}. For any loan: ecl explain {out} LOAN_ID")
