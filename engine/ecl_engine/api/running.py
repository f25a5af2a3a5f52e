"""Runs a policy on a tape, and explains a loan of the result."""

from __future__ import annotations

import datetime as dt
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import polars as pl

from ecl_engine.api.request import Done, Job, Location, Options, as_date, carry_out
from ecl_engine.reports.tables import check_unit
from ecl_engine.runs import explanation, publishing
from ecl_engine.runs.folder import MANIFEST, RunFolder, tables_of, write_documents, write_manifest, write_tables
from ecl_engine.runs.memory import LOANS, Previous
from ecl_engine.runs.workings import Workings
from ecl_engine.tape.dates import read_date

if TYPE_CHECKING:
    import pandas as pd


class Run:
    """The result of `run`, at the tape's last reporting date."""

    def __init__(self, done: Done) -> None:
        self._done, self._close = done, done.close

    @cached_property
    def loans(self) -> pd.DataFrame:
        """A row for each loan, as in `loans.parquet`."""
        frame = self._close.tables()[LOANS].collect().to_pandas()
        return frame.astype({"stage": "Int8"}) if "stage" in frame and frame["stage"].hasnans else frame

    @property
    def summary(self) -> dict[str, Any]:
        """The figures for the book, as in `summary.json`."""
        return self._done.close.summary

    def save(self, folder: Location, *, force: bool = False, amounts_in: str = "rupees") -> Path:
        """Writes the run folder, with its reports. It replaces an earlier run only with `force`."""
        from ecl_engine.reports import page, run_report, workbook

        check_unit(amounts_in)
        done = self._done
        with publishing.published(Path(folder), force, MANIFEST) as draft:
            # Polars writes the large files without holding the interpreter, so the reports are made meanwhile.
            with ThreadPoolExecutor(1) as pool:
                written = pool.submit(copy_context().run, write_tables, draft, tables_of(done.close))
                write_documents(draft, done.close)
                report = run_report.report(done.close, done.inputs(), done.settings, amounts_in)
                page.write(draft / "report.html", report, amounts_in)
                workbook.write(draft / "report.xlsx", report, amounts_in, done.close)
            written.result()
            write_manifest(draft, Path(folder), done.close.day, done.settings, done.inputs())
        return Path(folder)


def run(
    tape: Location | pd.DataFrame | pl.DataFrame,
    policy: Location,
    as_of: str | dt.date | None = None,
    *,
    previous: Location | Run | None = None,
    opening: Location | Run | dt.date | None = None,
    **options: Unpack[Options],
) -> Run:
    """Stages and measures every loan of `tape` under `policy`. Raises `EclError` if any input is wrong."""
    start = as_date(opening, "--opening") if is_date(opening) else earlier_run(opening)
    (done,) = carry_out(tape, [Job(str(policy), {}, earlier_run(previous), start)], as_of, options)
    return Run(done)


def explain(run: Location | Run, loan_id: str) -> str:
    """One loan's stage, the rules and clauses behind it, and the arithmetic of its provision."""
    if isinstance(run, Run):
        policy, workings = run._close.policy, Workings.stored(run._close.tables())
    else:
        saved = RunFolder.open(Path(run))
        policy, workings = saved.policy(), saved.workings()
    return explanation.as_text(explanation.explain(policy, workings, str(loan_id)))


def is_date(opening: object) -> bool:
    """A folder may be named after its date, and then it is the folder that is meant."""
    return read_date(str(opening)) is not None and not Path(str(opening)).is_dir()


def earlier_run(run: Any) -> Previous | None:
    if isinstance(run, Run):
        return run._close.handed_on()
    return None if run is None else RunFolder.open(Path(run)).as_previous()
