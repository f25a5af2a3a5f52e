"""Runs several policies on one tape, side by side."""

from __future__ import annotations

import datetime as dt
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import polars as pl

from ecl_engine.api.database import extracted
from ecl_engine.api.run import Run, earlier_run, is_date
from ecl_engine.comparison.side_by_side import SideBySide
from ecl_engine.diagnostics import fault, listed
from ecl_engine.pipeline.options import Location, Options, as_date
from ecl_engine.pipeline.planning import Job, with_settings
from ecl_engine.pipeline.run import run_jobs
from ecl_engine.pipeline.sources import with_query_named
from ecl_engine.pipeline.writing import write_comparison_reports
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.reports.model import check_unit
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.run_folder import MANIFEST, RunFolder, written_by_run
from ecl_engine.storage.files import write_json
from ecl_engine.storage.publishing import published

if TYPE_CHECKING:
    import pandas as pd

MARKER = "comparison.json"


class Comparison:
    """The result of `compare`. `runs` has each policy's own run, under its label."""

    def __init__(self, side_by_side: SideBySide) -> None:
        self.runs = {label: Run(result) for label, result in side_by_side.runs.items()}
        self._side_by_side = side_by_side

    @property
    def summary(self) -> dict[str, Any]:
        """As in `comparison.json`."""
        return self._side_by_side.summary

    def save(self, folder: Location, *, force: bool = False, amounts_in: str = "rupees") -> Path:
        """Writes a run folder for each policy, and the comparison's own reports."""
        check_unit(amounts_in)
        summary = self.summary  # First, since to save a large run frees values that this reads.
        with published(Path(folder), force, MARKER, written_by_comparison) as draft:
            for label, name in self._side_by_side.folders.items():
                self.runs[label].save(draft / name, amounts_in=amounts_in)
            write_comparison_reports(draft, summary, amounts_in)
            write_json(draft / MARKER, summary)
        return Path(folder)


def compare(
    tape: Location | pd.DataFrame | pl.DataFrame,
    policies: Sequence[Location],
    as_of: str | dt.date | None = None,
    *,
    previous: Location | Comparison | Run | None = None,
    opening: Location | Comparison | Run | dt.date | None = None,
    query: Location | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """The first of `policies` is the baseline. `id:name=value,name=value` gives one policy settings of its own."""
    if isinstance(policies, str) or len(policies) < 2:
        raise fault("bad-option", "a comparison needs two or more policies", "--policy", "give it once for each")
    jobs: dict[str, Job] = {}
    for position, spec in enumerate(map(str, policies), 1):
        policy, values = with_settings(spec)
        book = Rulebook.open(policy)
        name = (
            policy
            if re.fullmatch(rf"{re.escape(book.id)}(@[\w.-]+)?", policy) and not Path(policy).is_file()
            else book.id
        )
        if (
            any(Rulebook.open(other.policy).id == book.id and other.policy != policy for other in jobs.values())
            and name != policy
        ):
            name = Path(policy).name.removesuffix(".yaml")
        label = name + spec[len(policy) :]
        label = f"{label} ({position})" if label in jobs else label
        start = as_date(opening, "--opening") if is_date(opening) else _earlier(opening, label, position, book.id)
        jobs[label] = Job(policy, values, _earlier(previous, label, position, book.id), start)
    with extracted(tape, query, as_of, options.get("scratch")) as source:
        results, contrasted = run_jobs(source, list(jobs.values()), as_of, options)
    results = [with_query_named(each, source) for each in results]
    return Comparison(SideBySide(dict(zip(jobs, results, strict=True)), contrasted))


def written_by_comparison(folder: Path) -> set[Path]:
    """Its summary is written last, so a report that is newer has been edited."""
    found = {folder / MARKER}
    with suppress(OSError, ValueError, KeyError, TypeError):
        for run in json.loads((folder / MARKER).read_bytes())["runs"]:
            found |= written_by_run(folder / Path(run["folder"]).name)
        finished = (folder / MARKER).stat().st_mtime_ns
        reports = (folder / "comparison.html", folder / "comparison.xlsx")
        found |= {path for path in reports if path.is_file() and path.stat().st_mtime_ns <= finished}
    return found


def _earlier(comparison: Any, label: str, position: int, policy_id: str) -> Previous | None:
    """The earlier run with the same label, or else the one in the same place if it is of the same policy.

    One run can come before all, where they are versions of its policy.
    """
    if not isinstance(comparison, Comparison) and (
        comparison is None or isinstance(comparison, Run) or (Path(comparison) / MANIFEST).is_file()
    ):
        return earlier_run(comparison)
    try:
        summary = (
            comparison.summary
            if isinstance(comparison, Comparison)
            else json.loads((Path(comparison) / MARKER).read_bytes())
        )
        runs = [(each["policy"], each["id"], Path(each["folder"]).name) for each in summary["runs"]]
    except (OSError, ValueError, KeyError, TypeError):
        raise fault(
            "not-a-comparison",
            f"this has no readable {MARKER}",
            str(comparison),
            "give the `--out` of an `ecl compare`",
        ) from None
    found = [run for run in runs if run[0] == label] or [
        run for run in runs[position - 1 : position] if run[1] == policy_id
    ]
    if not found:
        message = f"the earlier comparison has no run of `{label}`: it has {listed((run[0] for run in runs), 'and')}"
        raise fault(
            "other-policy", message, "--previous", "compare the same policies, or give the whole history as the tape"
        )
    if isinstance(comparison, Comparison):
        return comparison.runs[found[0][0]]._result.as_previous()
    return RunFolder.open(Path(comparison) / found[0][2]).as_previous()
