"""Runs a policy on a tape, and explains a loan of the result."""

from __future__ import annotations

import datetime as dt
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import polars as pl

from ecl_engine.api.database import extracted
from ecl_engine.pipeline.options import Location, Options, as_date
from ecl_engine.pipeline.planning import Job
from ecl_engine.pipeline.run import run_jobs
from ecl_engine.pipeline.sources import with_query_named
from ecl_engine.pipeline.writing import write_run
from ecl_engine.reports.model import check_unit
from ecl_engine.results.result import Result
from ecl_engine.runs import explanation
from ecl_engine.runs.memo import memo_of
from ecl_engine.runs.memory import LOANS, Previous
from ecl_engine.runs.run_folder import MANIFEST, RunFolder, written_by_run
from ecl_engine.runs.workings import Workings
from ecl_engine.storage import publishing
from ecl_engine.tables.cells.dates import read_date

if TYPE_CHECKING:
    import pandas as pd


class Run:
    """The result of `run`, at the tape's last reporting date."""

    def __init__(self, result: Result) -> None:
        self._result = result

    @cached_property
    def loans(self) -> pd.DataFrame:
        """A row for each loan, as in `loans.parquet`."""
        frame = self._result.tables()[LOANS].collect().to_pandas()
        return frame.astype({"stage": "Int8"}) if "stage" in frame and frame["stage"].hasnans else frame

    @property
    def summary(self) -> dict[str, Any]:
        """The figures for the book, as in `summary.json`."""
        return self._result.summary

    def save(self, folder: Location, *, force: bool = False, amounts_in: str = "rupees") -> Path:
        """Writes the run folder, with its reports. It replaces an earlier run only with `force`."""
        check_unit(amounts_in)
        with publishing.published(Path(folder), force, MANIFEST, written_by_run) as draft:
            write_run(draft, Path(folder), self._result, amounts_in)
        return Path(folder)


def run(
    tape: Location | pd.DataFrame | pl.DataFrame,
    policy: Location,
    as_of: str | dt.date | None = None,
    *,
    previous: Location | Run | None = None,
    opening: Location | Run | dt.date | None = None,
    query: Location | None = None,
    **options: Unpack[Options],
) -> Run:
    """Stages and measures every loan of `tape` under `policy`. Raises `EclError` if any input is wrong.

    With `query`, a file of SQL, `tape` is the URL of a database.
    """
    start = as_date(opening, "--opening") if is_date(opening) else earlier_run(opening)
    job = Job(str(policy), {}, earlier_run(previous), start)
    with extracted(tape, query, as_of, options.get("scratch")) as source:
        (result,), _ = run_jobs(source, [job], as_of, options)
    return Run(with_query_named(result, source))


def explain(run: Location | Run, loan_id: str, *, memo: bool = False) -> str:
    """One loan's stage, the rules and clauses behind it, and the arithmetic of its provision.

    It is the full trace, or with `memo`, a few sentences.
    """
    if isinstance(run, Run):
        policy, workings = run._result.policy, Workings.stored(run._result.tables())
    else:
        saved = RunFolder.open(Path(run))
        policy, workings = saved.policy(), saved.workings()
    if memo:
        return memo_of(policy, explanation.WorkedLoan.of(policy, workings, str(loan_id)))
    return explanation.as_text(explanation.explain(policy, workings, str(loan_id)))


def is_date(opening: object) -> bool:
    """A folder may be named after its date, and then it is the folder that is meant."""
    return read_date(str(opening)) is not None and not Path(str(opening)).is_dir()


def earlier_run(run: Any) -> Previous | None:
    if isinstance(run, Run):
        return run._result.as_previous()
    return None if run is None else RunFolder.open(Path(run)).as_previous()
