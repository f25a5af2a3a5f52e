"""Options that several commands share."""

from __future__ import annotations

import functools
import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ecl_engine.diagnostics import fault

# A tape is text, since a Path would spoil the `://` of a URL.
Tape = Annotated[
    str,
    Argument(metavar="TAPE", help="The loans: a CSV, Excel, Parquet or zip file, a folder of them, or a database URL."),
]
History = Annotated[
    str | None, Argument(metavar="[HISTORY]", help="A tape with several reporting dates. Without it, the books.")
]
Query = Annotated[
    Path | None,
    Option("--query", metavar="FILE.sql", help="The query to run, where a database URL stands for the file."),
]
Policy = Annotated[str, Option("--policy", metavar="POLICY", help="The policy to apply.")]
AmountsIn = Annotated[str, Option(metavar="UNIT", help="Show amounts in rupees, lakh or crore.")]
Force = Annotated[bool, Option("--force", help="Replace an earlier result in that folder.")]
BooksFolder = Annotated[
    Path, Option("--books", metavar="DIR", help="The folder of the books.", show_default="this one")
]
By = Annotated[str | None, Option("--by", metavar="WHO", help="Your name. The computer's account name, unless given.")]
CloseDate = Annotated[str, Argument(metavar="DATE", help="The date of the close.")]
Reason = Annotated[str, Option("--reason", metavar="TEXT", help="Why. It goes in the log.")]
LedgerTotal = Annotated[
    str | None, Option("--ledger-total", metavar="AMOUNT", help="The loans in the general ledger, in rupees.")
]
SkipBadRows = Annotated[bool, Option("--skip-bad-rows", help="Set bad rows aside in a file, and go on.")]
Events = Annotated[
    Path | None, Option("--events", metavar="FILE", help="Write-offs, recoveries, sales and changed ids.")
]
TrialBalance = Annotated[
    Path | None, Option("--trial-balance", metavar="FILE", help="Account balances to reconcile to.")
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]


def running(
    as_of: Annotated[
        str | None, Option(metavar="DATE", help="The reporting date, unless the tape has `as_of`.")
    ] = None,
    previous: Annotated[Path | None, Option(metavar="DIR", help="The result for the reporting date before.")] = None,
    opening: Annotated[
        str | None, Option(metavar="DIR|DATE", help="Where the movement starts, such as the last year end.")
    ] = None,
    set: Annotated[
        list[str] | None,
        Option(metavar="NAME=VALUE", help="A parameter, or a constant for a column that the tape lacks."),
    ] = None,
    parameters: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Figures that replace the policy's own.")
    ] = None,
    adjustments: Annotated[Path | None, Option(metavar="FILE", help="Stage overrides and management overlays.")] = None,
    cash_flows: Annotated[
        Path | None, Option(metavar="FILE", help="Expected cash flows of Stage 3 loans assessed one by one.")
    ] = None,
    events: Events = None,
    trial_balance: TrialBalance = None,
    skip_bad_rows: SkipBadRows = False,
    partitions: Annotated[
        int | None, Option(metavar="N", help="Run the book in so many parts. A large one is anyway.")
    ] = None,
    cluster: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler, or `local`.")] = None,
    scratch: Annotated[
        Path | None, Option(metavar="DIR", help="Where partitions are kept. Beside `--out`, unless given.")
    ] = None,
) -> None:
    """The options of `run` and `compare`, named as in the Python API."""


def estimating(
    policy: Annotated[str | None, Option("--policy", metavar="POLICY", help="With a history, the policy.")] = None,
    books: Annotated[
        Path | None, Option("--books", metavar="DIR", help="With no history, the books.", show_default="this one")
    ] = None,
    parameters: Annotated[
        list[Path] | None, Option(metavar="FILE", help="The figures in use, if not the policy's own.")
    ] = None,
    events: Events = None,
    as_of: Annotated[str | None, Option(metavar="DATE", help="The last date of the history to use.")] = None,
    recoveries: Annotated[Path | None, Option(metavar="FILE", help="What came back from defaulted loans.")] = None,
    set: Annotated[list[str] | None, Option(metavar="NAME=VALUE", help="A parameter, or a constant column.")] = None,
) -> None:
    """The options of `calibrate` and `backtest`."""


def reading(
    map: Annotated[list[str] | None, Option(metavar="COLUMN=HEADER", help="Take a column from another header.")] = None,
    mapping: Annotated[Path | None, Option(metavar="FILE", help="A file that says how to read the table.")] = None,
    unit: Annotated[
        list[str] | None, Option(metavar="COLUMN=UNIT", help="lakh, crore, percent, fraction and so on.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The worksheet to read.")] = None,
    dates: Annotated[str | None, Option(metavar="ORDER", help="day-first, unless you say month-first.")] = None,
    decimal: Annotated[str | None, Option(metavar="MARK", help="point or comma.")] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="Such as cp1252, if the file is not UTF-8.")] = None,
    query: Query = None,
) -> None:
    """The options of any command that reads a table."""


def with_options(*groups: Callable[..., None]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Gives a command the options of each group, as its keyword arguments `**shared`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def wrapped(**given: Any) -> None:
            command(
                **given | {name: _pairs(f"--{name}", given[name]) for name in ("set", "map", "unit") if name in given}
            )

        every = (
            each
            for function in (command, *groups)
            for each in inspect.signature(function, eval_str=True).parameters.values()
        )
        parameters = [each for each in every if each.name != "shared"]
        wrapped.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapped.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapped

    return decorate


def check_out(out: Path, force: bool, marker: str, amounts_in: str, *inputs: Any) -> None:
    """Before the work, so that a long run does not end in a refusal."""
    from ecl_engine.reports.model import check_unit
    from ecl_engine.storage.publishing import check_free

    check_unit(amounts_in)
    paths = [
        Path(each)
        for given in inputs
        for each in (given if isinstance(given, list) else [given])
        if isinstance(each, str | Path)
    ]
    if force and any(os.path.exists(path) and path.resolve().is_relative_to(out.resolve()) for path in paths):
        raise fault("exists", "replacing this folder would delete one of the inputs", str(out), "give a new folder")
    check_free(out, force, marker)


def with_scratch(shared: dict[str, Any], out: Path) -> dict[str, Any]:
    """The system's temporary folder may be small, or held in memory."""
    return shared | {"scratch": shared["scratch"] or next(each for each in out.resolve().parents if each.is_dir())}


def _pairs(option: str, items: list[str] | None) -> dict[str, str]:
    found: dict[str, str] = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise fault("bad-option", f"`{item}` is not of the form NAME=VALUE", option)
        if found.setdefault(name, value) != value:
            raise fault("bad-option", f"`{name}` is given twice", option)
    return found
