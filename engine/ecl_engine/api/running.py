"""Runs a policy on a tape, and explains a loan of the result."""

from __future__ import annotations

import datetime as dt
import hashlib
from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.policy.judgements import Judgements
from ecl_engine.policy.library import BUNDLED
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings
from ecl_engine.runs import explanation, publishing, replay
from ecl_engine.runs.day import Day
from ecl_engine.runs.folder import MANIFEST, RunFolder, sha256, write_figures, write_manifest
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.summary import summarise
from ecl_engine.runs.workings import Workings
from ecl_engine.tape.dates import read_date
from ecl_engine.tape.judgements import read_judgements
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.table import Tape

if TYPE_CHECKING:
    import pandas as pd

Location = str | PathLike[str]


class Run:
    """The result of `run`, at the tape's last reporting date."""

    def __init__(self, day: Day, given: Judgements, settings: Mapping[str, Any], inputs: list[dict[str, str]]) -> None:
        self._day, self._given, self._settings, self._inputs = day, given, settings, inputs

    @cached_property
    def loans(self) -> pd.DataFrame:
        """A row for each loan, as in `loans.parquet`."""
        frame = self._day.loans.to_pandas()
        return frame.astype({"stage": "Int8"}) if "stage" in frame and frame["stage"].hasnans else frame

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The figures for the book, as in `summary.json`."""
        return summarise(self._day, self._given)

    def save(self, folder: Location, *, force: bool = False) -> Path:
        """Writes the run folder. It replaces an earlier run only with `force`."""
        with publishing.published(Path(folder), force, MANIFEST) as draft:
            write_figures(draft, self._day, self.summary)
            write_manifest(draft, self._day, self._settings, self._inputs)
        return Path(folder)


def run(
    tape: Location | pd.DataFrame | pl.DataFrame,
    policy: Location,
    as_of: str | dt.date | None = None,
    *,
    previous: Location | Run | None = None,
    set: Mapping[str, object] | None = None,
    parameters: Location | Sequence[Location] = (),
    map: Mapping[str, str] | None = None,
    adjustments: Location | None = None,
    cash_flows: Location | None = None,
) -> Run:
    """Stages and measures every loan of `tape` under `policy`. Raises `EclError` if any input is wrong."""
    values = {name: str(value) for name, value in (set or {}).items()}
    files = [Path(each) for each in ([parameters] if isinstance(parameters, str | PathLike) else parameters)]
    options = TapeOptions(headers=map or {}, constants=values)
    decided = {role: Path(path) for role, path in (("adjustments", adjustments), ("cash_flows", cash_flows)) if path}
    judgements = read_judgements(decided.get("adjustments"), decided.get("cash_flows"), options)
    rulebook = Rulebook.open(str(policy), Settings(values, files, judgements))
    check_settings({*values}, [rulebook])
    before = _previous(previous)
    read = replay.tape_for(tape, [rulebook], _date(as_of), options)
    parameters_set = {name for each in rulebook.policies() for _, file in each.documents() for name in file.parameters}
    read.warnings.extend(
        f"`--set {name}` has no effect: this policy does not read that column."
        for name in values
        if name not in read.constants and name not in parameters_set
    )
    inputs = [_tape_input(tape, read), *(_file_input("policy", each) for each in rulebook.files)]
    inputs += [_file_input("parameters", each) for each in files] + [_file_input(*each) for each in decided.items()]
    if before and before.fingerprint:
        inputs.append({"role": "previous", "name": str(previous), "sha256": before.fingerprint})
    return Run(replay.last_day(rulebook, read, before), judgements, {"set": values, "map": dict(map or {})}, inputs)


def explain(run: Location | Run, loan_id: str) -> str:
    """One loan's stage, the rules and clauses behind it, and the arithmetic of its provision."""
    if isinstance(run, Run):
        policy, workings = run._day.policy, Workings.of(run._day)
    else:
        saved = RunFolder.open(Path(run))
        policy, workings = saved.policy(), saved.workings()
    return explanation.as_text(explanation.explain(policy, workings, str(loan_id)))


def _date(as_of: str | dt.date | None) -> dt.date | None:
    date = None if as_of is None else read_date(str(as_of))
    if as_of is not None and date is None:
        raise fault("not-a-date", f"`{as_of}` is not a date", "--as-of", "write it like 2027-03-31")
    return date


def _previous(previous: Location | Run | None) -> Previous | None:
    if isinstance(previous, Run):
        return previous._day.handed_on()
    return None if previous is None else RunFolder.open(Path(previous)).as_previous()


def _file_input(role: str, path: Path) -> dict[str, str]:
    name = f"bundled:{path.relative_to(BUNDLED).as_posix()}" if path.is_relative_to(BUNDLED) else str(path)
    return {"role": role, "name": name, "sha256": sha256(path)}


def _tape_input(source: Any, tape: Tape) -> dict[str, str]:
    if isinstance(source, str | PathLike):
        return _file_input("tape", Path(source))
    return {"role": "tape", "name": "a frame", "sha256": hashlib.sha256(tape.loans.write_csv().encode()).hexdigest()}
