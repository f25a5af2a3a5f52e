"""Runs regression cases."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any

from ecl_engine.diagnostics import Place
from ecl_engine.policy import library
from ecl_engine.runs.regression import run_suite


def test(*policies: str | PathLike[str]) -> dict[str, Any]:
    """Runs each version of each policy against its own cases; with no policy, all the bundled ones."""
    specs = [spec for each in policies for spec in library.each_policy(str(each))] or list(
        library.in_folder(library.BUNDLED)
    )
    suites = [run_suite(version) for spec in specs for version in library.versions(spec, Path(), Place())]
    return {
        "passed": all(suite.passed for suite in suites),
        "policies": [
            {
                "policy": suite.policy,
                "passed": suite.passed,
                "approved": suite.approved,
                "cases": len(suite.cases),
                "problems": list(map(str, suite.problems)),
                "failed": [
                    {"case": case.name, "failures": list(map(str, case.failures)), "explanation": case.explanation}
                    for case in suite.cases
                    if case.failures
                ],
                "unreached": suite.unreached,
            }
            for suite in suites
        ],
    }


test.__test__ = False  # type: ignore[attr-defined]  # pytest would collect it from any module that imports it.
