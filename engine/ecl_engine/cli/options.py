"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ecl_engine.diagnostics import fault

Tape = Annotated[Path, Argument(metavar="TAPE", help="The loans: a CSV or Parquet file.")]
AsOf = Annotated[str | None, Option(metavar="DATE", help="The reporting date, unless the tape has `as_of`.")]
Set = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="A parameter, or a constant for a column that the tape lacks."),
]
Parameters = Annotated[list[Path] | None, Option(metavar="FILE", help="Figures that replace the policy's own.")]
Map = Annotated[list[str] | None, Option("--map", metavar="COLUMN=HEADER", help="Take a column from another header.")]
Adjustments = Annotated[Path | None, Option(metavar="FILE", help="Stage overrides and management overlays.")]
CashFlows = Annotated[
    Path | None, Option(metavar="FILE", help="Expected cash flows of Stage 3 loans assessed one by one.")
]
Force = Annotated[bool, Option("--force", help="Replace an earlier result in that folder.")]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]


def pairs(option: str, items: list[str] | None) -> dict[str, str]:
    found: dict[str, str] = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise fault("bad-option", f"`{item}` is not of the form NAME=VALUE", option)
        if found.setdefault(name, value) != value:
            raise fault("bad-option", f"`{name}` is given twice", option)
    return found
