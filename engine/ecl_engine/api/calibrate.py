"""Estimates a policy's figures from a history, and tests them against one."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import polars as pl

from ecl_engine.api.database import extracted
from ecl_engine.api.sign import person
from ecl_engine.books import history as of_books
from ecl_engine.books.close_inputs import rulebook_of
from ecl_engine.books.folder import Books
from ecl_engine.books.standing import Standing
from ecl_engine.calibration import backtest as validation
from ecl_engine.calibration.effect import effect
from ecl_engine.calibration.findings import Findings, find
from ecl_engine.calibration.panel import HistoryFile
from ecl_engine.calibration.parameters_file import as_yaml
from ecl_engine.calibration.record import record_of
from ecl_engine.calibration.targets import targets_of
from ecl_engine.diagnostics import fault
from ecl_engine.pipeline.options import Location, ReadingOptions, as_date, check_names
from ecl_engine.pipeline.planning import with_parameters
from ecl_engine.pipeline.sources import file_input, tape_inputs
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings
from ecl_engine.reports.calibration_report import calibration_report
from ecl_engine.reports.rendering import html_page, sampled_workouts
from ecl_engine.reports.validation_report import validation_report
from ecl_engine.storage.publishing import published_file
from ecl_engine.tables.options import TableOptions

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class _History:
    sources: list[HistoryFile]
    rulebook: Rulebook
    inputs: list[dict[str, str]]
    unit: str = "rupees"


class Calibration:
    """The result of `calibrate`."""

    def __init__(
        self, findings: Findings, inputs: list[dict[str, str]], unit: str = "rupees", by: str | None = None
    ) -> None:
        self._findings, self._inputs, self._unit, self._by = findings, inputs, unit, by
        self._draft = findings.draft()

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of the parameters file."""
        record = record_of(self._findings, self._draft, self._inputs, self._by)
        return {"format": 1, "calibrated": record, "parameters": self._draft.parameters, "grids": self._draft.grids}

    @cached_property
    def effect(self) -> dict[str, Any]:
        """The last date's PD, LGD and provision by stage, `before` and `after`."""
        old = self._findings.policy
        return effect(self._findings.panel.last, old, self._draft.laid_over(old))

    def save(self, path: Location, *, force: bool = False, illustrative: bool = False) -> Path:
        """Writes the parameters file. Beside it go a report, and with an LGD, a workbook of sampled workouts."""
        target, found = Path(path), self._findings
        marks = {"illustrative": True} if illustrative else {}
        marked = {
            key: {name: marks | entry for name, entry in self.summary[key].items()} for key in ("parameters", "grids")
        }
        page = calibration_report(found, self.summary["calibrated"], self.effect, self._unit)
        with published_file(target, force) as draft, published_file(target.with_suffix(".html"), force) as report:
            draft.write_text(as_yaml(self.summary | marked), encoding="utf-8")
            html_page.write(report, page, self._unit)
            if found.workouts:
                with published_file(target.with_suffix(".xlsx"), force) as sample:
                    sampled_workouts.write(sample, found.workouts)
        return target


class Backtest:
    """The result of `backtest`."""

    def __init__(self, summary: dict[str, Any]) -> None:
        self.summary = summary

    def save(self, path: Location, *, force: bool = False) -> Path:
        """Writes the report, as one HTML file."""
        with published_file(Path(path), force) as draft:
            html_page.write(draft, validation_report(self.summary), self.summary["amounts_in"])
        return Path(path)


@contextmanager
def _history(
    history: Any,
    policy: Location | None,
    as_of: object,
    books: Location | None,
    given: Mapping[str, Any],
    options: ReadingOptions,
    as_booked: bool,
) -> Iterator[_History]:
    check_names(options, ReadingOptions)
    date, values = as_date(as_of, "--as-of"), {name: str(value) for name, value in (given["set"] or {}).items()}
    if history is None:
        if others := [name for name, each in {"policy": policy, **given, **options}.items() if each]:
            hint = "the books have their own. To go by another, give a history"
            raise fault("bad-option", "this cannot be given when the books are the history", f"--{others[0]}", hint)
        opened = Books.open(Path(books or "."))
        rulebook = rulebook_of(Standing.today(opened, needs_opening=False))
        sources = of_books.sources_of(opened, date, None if as_booked else rulebook.at(None))
        yield _History(sources, rulebook, of_books.fingerprints(opened, date), opened.file.amounts_in)
        return
    if books is not None or policy is None:
        raise fault(
            "bad-option", "give a history with `--policy`, or else only the books", "--books" if books else "--policy"
        )
    rulebook = Rulebook.open(str(policy), Settings(values))
    check_settings({*values}, [rulebook])
    (rulebook,) = with_parameters([rulebook], given["parameters"] or ())
    reading = TableOptions.of(options, values, None if given["query"] else history)
    events = Path(given["events"]) if given["events"] else None
    with extracted(history, given["query"], as_of) as source:
        inputs = (
            []
            if as_booked
            else [*tape_inputs(source)(), *(file_input("", each) for each in (reading.file, events) if each)]
        )
        yield _History([HistoryFile(source, rulebook.at(None), reading, date, events)], rulebook, inputs)


def calibrate(
    history: Location | pd.DataFrame | pl.DataFrame | None = None,
    policy: Location | None = None,
    as_of: str | dt.date | None = None,
    *,
    recoveries: Location | None = None,
    macro: Location | None = None,
    set: Mapping[str, object] | None = None,
    parameters: Location | Sequence[Location] | None = None,
    events: Location | None = None,
    group_by: str | Sequence[str] | None = None,
    books: Location | None = None,
    by: str | None = None,
    query: Location | None = None,
    **options: Unpack[ReadingOptions],
) -> Calibration:
    """Estimates the figures of the policy's latest version, on the history up to `as_of`.

    With no history, the closes of the `books` are the history, and their policy is the policy.
    """
    given = {"set": set, "parameters": parameters, "events": events, "query": query}
    with _history(history, policy, as_of, books, given, options, as_booked=False) as found:
        chosen, keys = found.sources[-1].policy, [group_by] if isinstance(group_by, str) else group_by or ()
        if chosen.is_prudential:
            raise fault("wrong-kind", f"`{chosen.name}` is a set of prudential norms, and has no PD or LGD", "--policy")
        findings = find(
            found.sources, chosen, targets_of(chosen, found.rulebook.as_written(None)[0], keys), recoveries, macro
        )
    inputs = [*found.inputs, *(file_input("", Path(each)) for each in (recoveries, macro) if each)]
    return Calibration(findings, inputs, found.unit, person(by) if by or history is None else None)


def backtest(
    history: Location | pd.DataFrame | pl.DataFrame | None = None,
    policy: Location | None = None,
    as_of: str | dt.date | None = None,
    *,
    parameters: Location | Sequence[Location] | None = None,
    recoveries: Location | None = None,
    set: Mapping[str, object] | None = None,
    events: Location | None = None,
    books: Location | None = None,
    query: Location | None = None,
    **options: Unpack[ReadingOptions],
) -> Backtest:
    """With calibrated figures, only the dates from the end of their own history are tested.

    With no history, each close of the `books` is tested on the policy and the figures that it had.
    """
    given = {"set": set, "parameters": parameters, "events": events, "query": query}
    with _history(history, policy, as_of, books, given, options, as_booked=True) as found:
        return Backtest(validation.backtest(found.sources, recoveries) | {"amounts_in": found.unit})
