from __future__ import annotations

from typing import Annotated

from typer import Argument, Exit

import ecl_engine
from ecl_engine.cli import options, terminal
from ecl_engine.figures import counted


def check(policies: Annotated[list[str], Argument(metavar="POLICY...")], json: options.Json = False) -> None:
    """Check policies against the schema and for types, before any loan is read."""
    from ecl_engine.policy.library import each_policy

    found = {spec: ecl_engine.check(spec) for policy in policies for spec in each_policy(policy)}
    passed = not any(each.severity == "error" for faults in found.values() for each in faults)
    if json:
        terminal.as_json(
            {"passed": passed, "diagnostics": [each.as_json() for faults in found.values() for each in faults]}
        )
    else:
        for spec, faults in found.items():
            terminal.say(
                "".join(f"{each}\n\n" for each in faults)
                + f"{spec}: {counted(len(faults), 'fault') if faults else 'ok'}"
            )
    raise Exit(0 if passed else 1)
