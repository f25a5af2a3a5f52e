"""Estimates a policy's figures from a history, and tests them against one."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import polars as pl

from ecl_engine.api.database import extracted
from ecl_engine.calibration import default_rates, economy, workouts
from ecl_engine.calibration.backtest import backtest as compare_with_outcomes
from ecl_engine.calibration.findings import Findings
from ecl_engine.calibration.panel import stage_history
from ecl_engine.calibration.parameters_file import as_yaml
from ecl_engine.diagnostics import Place, fault
from ecl_engine.pipeline.options import Location, ReadingOptions, as_date, check_names
from ecl_engine.pipeline.planning import with_parameters
from ecl_engine.pipeline.sources import file_input, tape_inputs
from ecl_engine.policy.compiler.compilation import compile_policy
from ecl_engine.policy.formats.calibration_method import LgdMethod
from ecl_engine.policy.formats.policy_file import Figures
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings, with_figures
from ecl_engine.reports import calibration_report
from ecl_engine.reports.rendering import html_page
from ecl_engine.storage.publishing import published_file
from ecl_engine.tables.options import TableOptions
from ecl_engine.yaml_files.reading import load, validated

if TYPE_CHECKING:
    import pandas as pd


class Calibration:
    """The result of `calibrate`."""

    def __init__(self, findings: Findings, inputs: list[dict[str, str]]) -> None:
        self._findings, self._inputs = findings, inputs

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of the parameters file."""
        found, panel = self._findings, self._findings.panel
        record = {
            "policy": found.policy.name,
            "first_date": str(panel.tape.dates[0]),
            "last_date": str(panel.tape.dates[-1]),
            "loans": panel.rows["loan_id"].n_unique(),
            "defaults": panel.defaults.height,
            "inputs": {each["name"]: each["sha256"] for each in self._inputs},
            "counts": list(found.counts()),
            "warnings": [*panel.tape.warnings, *found.warnings()],
        }
        return {"format": 1, "calibrated": record, **found.figures()}

    def save(self, path: Location, *, force: bool = False, illustrative: bool = False) -> Path:
        """Writes the parameters file. Beside it go a report, and with recoveries, a workbook of sampled workouts."""
        target, found = Path(path), self._findings
        marks = {"illustrative": True} if illustrative else {}
        marked = {
            key: {name: marks | entry for name, entry in self.summary[key].items()} for key in ("parameters", "grids")
        }
        text = as_yaml(self.summary | marked)
        # The policy must be able to run on it.
        figures = validated(load(str(target), text), Figures, Place(str(target)))
        compile_policy(with_figures(found.policy.document, figures), found.policy.norms)
        with published_file(target, force) as draft, published_file(target.with_suffix(".html"), force) as report:
            draft.write_text(text, encoding="utf-8")
            html_page.write(
                report, calibration_report.calibration_report(found, self.summary["calibrated"]["warnings"]), "rupees"
            )
            if found.workouts:
                with published_file(target.with_suffix(".xlsx"), force) as sample:
                    calibration_report.write_workouts(sample, found.workouts)
        return target


class Backtest:
    """The result of `backtest`."""

    def __init__(self, summary: dict[str, Any]) -> None:
        self.summary = summary

    def save(self, path: Location, *, force: bool = False) -> Path:
        """Writes the report, as one HTML file."""
        with published_file(Path(path), force) as draft:
            html_page.write(draft, calibration_report.backtest_report(self.summary), "rupees")
        return Path(path)


def _opened(
    history: object, policy: Location, given: Mapping[str, object] | None, options: ReadingOptions
) -> tuple[Rulebook, TableOptions]:
    check_names(options, ReadingOptions)
    values = {name: str(value) for name, value in (given or {}).items()}
    rulebook = Rulebook.open(str(policy), Settings(values))
    check_settings({*values}, [rulebook])
    return rulebook, TableOptions.of(options, values, history)


def calibrate(
    history: Location | pd.DataFrame | pl.DataFrame,
    policy: Location,
    as_of: str | dt.date | None = None,
    *,
    recoveries: Location | None = None,
    macro: Location | None = None,
    set: Mapping[str, object] | None = None,
    query: Location | None = None,
    **options: Unpack[ReadingOptions],
) -> Calibration:
    """Carries out the `calibration` of the policy's latest version, on the history up to `as_of`."""
    rulebook, reading = _opened(None if query else history, policy, set, options)
    chosen = rulebook.at(None)
    method, scenarios = chosen.document.calibration, chosen.document.scenarios
    if method is None or scenarios is None or (recoveries and not method.lgd) or (macro and not method.economy):
        raise fault(
            "no-calibration",
            f"`{chosen.name}` does not say how to estimate that",
            "--policy",
            "add it under `calibration`",
        )
    keys = [*(method.pd.by if method.pd else ()), *([method.lgd.by] if method.lgd and method.lgd.by else ())]
    wanted = {f"by.{name}": str(name) for name in keys} | (workouts.WANTED if recoveries else {})
    wanted |= {"instrument": "instrument", "band": str(method.provision_matrix)} if method.provision_matrix else {}
    with extracted(history, query, as_of) as source:
        panel = stage_history(source, chosen, wanted, as_date(as_of, "--as-of"), reading)
        inputs = tape_inputs(source)()
    findings = Findings(
        chosen,
        method,
        panel,
        list(default_rates.estimates(panel, method.pd)) if method.pd else [],
        workouts.read_workouts(recoveries, panel, method.lgd, reading) if recoveries and method.lgd else None,
        economy.model(economy.yearly_rates(panel), macro, method.economy, list(map(str, scenarios.weights)))
        if macro and method.economy
        else None,
    )
    return Calibration(
        findings,
        [*inputs, *(file_input("", Path(each)) for each in (reading.file, recoveries, macro) if each)],
    )


def backtest(
    history: Location | pd.DataFrame | pl.DataFrame,
    policy: Location,
    as_of: str | dt.date | None = None,
    *,
    parameters: Location | None = None,
    recoveries: Location | None = None,
    set: Mapping[str, object] | None = None,
    query: Location | None = None,
    **options: Unpack[ReadingOptions],
) -> Backtest:
    """With calibrated figures, only the dates from the end of their own history are tested."""
    rulebook, reading = _opened(None if query else history, policy, set, options)
    chosen = with_parameters([rulebook], parameters or ())[0].at(None)
    method, record = chosen.document.calibration, chosen.document.calibrated
    segment = str(method.pd.by[0]) if method and method.pd else "segment"
    wanted = {f"by.{segment}": segment, "pd": "result.pd"} | (
        workouts.WANTED | {"lgd": "result.lgd"} if recoveries else {}
    )
    with extracted(history, query, as_of) as source:
        panel = stage_history(source, chosen, wanted, as_date(as_of, "--as-of"), reading)
    lgd = method.lgd if method and method.lgd else LgdMethod.model_validate({"into": "lgd"})
    start = record.last_date if record else panel.tape.dates[0]
    lgd = lgd.model_copy(update={"defaults_from": start + dt.timedelta(1), "defaults_to": None})
    has_defaults = (panel.defaults["as_of"] > start).any()
    worked_out = workouts.read_workouts(recoveries, panel, lgd, reading) if recoveries and has_defaults else None
    weight = method.pd.weight if method and method.pd else "count"
    result = compare_with_outcomes(panel, f"by.{segment}", start, worked_out, weight)
    warnings = [*panel.tape.warnings, *(worked_out.warnings if worked_out else ())]
    warnings += (
        [] if record else ["It is not known what history these figures came from, so the test may not be out of time."]
    )
    return Backtest({"policy": chosen.name, **result, "warnings": warnings})
