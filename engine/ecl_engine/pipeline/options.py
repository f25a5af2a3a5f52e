"""The options of a run, as the Python API takes them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypedDict

from ecl_engine.diagnostics import fault, suggest
from ecl_engine.tables.cells.dates import read_date

Location = str | PathLike[str]


class ReadingOptions(TypedDict, total=False):
    """docs/tape.md describes each."""

    map: Mapping[str, str] | None
    mapping: Location | None
    unit: Mapping[str, str] | None
    sheet: str | None
    dates: str | None
    decimal: str | None
    encoding: str | None


class Options(ReadingOptions, total=False):
    """docs/running.md describes each."""

    set: Mapping[str, object] | None
    parameters: Location | Sequence[Location] | None
    skip_bad_rows: bool
    adjustments: Location | None
    cash_flows: Location | None
    events: Location | None
    trial_balance: Location | None
    partitions: int | None
    cluster: str | None
    scratch: Location | None


class JobOptions(Options, total=False):
    """With what only the books give. `later_mapping` settles names that the tape's own mapping left open."""

    later_mapping: str | None


def as_date(value: object, option: str) -> dt.date | None:
    date = None if value is None else read_date(str(value))
    if value is not None and date is None:
        raise fault("not-a-date", f"`{value}` is not a date", option, "write it like 2027-03-31")
    return date


def check_names(options: Mapping[str, object], allowed: type) -> None:
    for name in options.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}. {suggest(name, allowed.__annotations__)}")


def settings_in(options: Options) -> dict[str, str]:
    return {name: str(value) for name, value in (options.get("set") or {}).items()}


def further_files(options: Options) -> dict[str, Path]:
    given = {role: options.get(role) for role in ("adjustments", "cash_flows", "events", "trial_balance")}
    return {role: Path(str(path)) for role, path in given.items() if path}
