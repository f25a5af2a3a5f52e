"""The regression cases beside the policies, and the runner that reads them."""

import re
from functools import cache
from pathlib import Path

import pytest

import ecl_engine
from ecl_engine.cases import regression
from ecl_engine.diagnostics import Place
from ecl_engine.policy import composition, library
from ecl_engine.policy.rulebook import Rulebook
from support import write_policy

ROOT = Path(__file__).parents[2]
CASES = sorted(path for folder in ("policies", "examples") for path in (ROOT / folder).rglob("*.cases.yaml"))
POLICY = """
    staging: [{id: late, when: dpd > 30, stage: 2, clause: "1"}]
    measurement:
      ecl:
        - {when: stage == 2, then: 10% * ead}
        - {otherwise: 1% * ead}
"""


@cache
def suite_of(cases):
    (version,) = library.versions(cases.name.replace(".cases", ""), cases.parent, Place())
    return version, regression.run_suite(version)


def is_superseded(cases):
    return "@" not in cases.name and cases.with_name(cases.name.replace(".cases", "@2.cases")).exists()


@pytest.mark.parametrize(
    "cases",
    [pytest.param(each, marks=[pytest.mark.slow] if is_superseded(each) else []) for each in CASES],
    ids=lambda path: path.name,
)
def test_the_cases_pass_and_reach_everything(cases):
    _, suite = suite_of(cases)
    assert [str(failure) for case in suite.cases for failure in case.failures] == []
    assert (suite.problems, suite.unreached) == ([], [])
    assert suite.approved or cases.parent.name in ("starter", "demo", "published")


@pytest.mark.slow
def test_between_them_the_cases_reach_every_row_of_the_shared_parts():
    suites = [suite_of(cases) for cases in CASES]
    parts = {
        str(path) for version, _ in suites for path, _ in composition.stack(version) if path.parent.name == "parts"
    }
    rows = {row for version, _ in suites for row in regression.reachable(Rulebook([version]).at(None), parts)}
    reached = {row for _, suite in suites for case in suite.cases for row in case.reached}
    # These need a bank's own figures, and tests/runs/test_judgements.py gives them.
    own_figures = {"own_curve row 2", "curve row 1", "lgd row 2"}
    # These are blank until grades are calibrated, so no rule rests on them.
    blank = {"pd_by_grade row [any]", "pd_by_first_grade row [any]", "lifetime_pd_first_expected row 2"}
    assert rows - reached == (own_figures | blank) - reached


def test_every_bundled_policy_has_cases():
    policies = [path for paths in library.in_folder(library.BUNDLED).values() for path in paths]
    assert policies
    assert [path for path in policies if library.cases_of(path) not in CASES] == []


def test_no_python_names_a_policy():
    names = re.compile(rf"\b({'|'.join(library.in_folder(library.BUNDLED))})\b")
    sources = [path for path in (ROOT / "engine").rglob("*.py") if "demo" not in path.name]
    assert [path.name for path in sources if names.search(path.read_text(encoding="utf-8"))] == []


def outcome(folder, loan):
    policy = write_policy(folder, POLICY)
    defaults = "{as_of: 2026-06-30, principal: 1000, loan_id: A}"
    cases = f"format: 1\ndefaults: {defaults}\ncases: [{{name: c, loans: [{loan}]}}]"
    library.cases_of(policy).write_text(cases, encoding="utf-8")
    return ecl_engine.test(policy)["policies"][0]


def test_a_passing_case_reports_what_it_did_not_reach(tmp_path):
    suite = outcome(tmp_path, "{dpd: 0, expect: {ecl: 10, rules: []}}")
    assert suite["passed"]
    assert suite["unreached"] == ["rule late", "ecl row 1"]


def test_a_failure_shows_expected_actual_and_the_explanation(tmp_path):
    (failed,) = outcome(tmp_path, "{dpd: 31, expect: {ecl: 100.01}}")["failed"]
    assert "`ecl` was expected to be 100.01, but is 100.00" in failed["failures"][0]
    assert "10% * 1,000.00" in failed["explanation"]


@pytest.mark.parametrize(
    ("loan", "says"),
    [
        ("{dpd: 0}", "expects nothing"),
        ("{dpd: 0, expect: {}}", "expects nothing"),
        ("{dpd: 31, expect: {rules: []}}", "but [late] fired"),
        ("{dpd: 0, expect: {stag: 1}}", "no value `stag`"),
        ("{dpd: 0, expect: {ecl: 1000%}}", "expected to be 1000%"),
        ("{dpd: 0, undrwn: 5, expect: {stage: 1}}", "did you mean `undrawn`"),
        ("{dpd: -1, expect: {stage: 1}}", "were refused"),
    ],
)
def test_a_case_that_proves_nothing_fails(tmp_path, loan, says):
    suite = outcome(tmp_path, loan)
    assert not suite["passed"]
    assert says in suite["failed"][0]["failures"][0]


def test_a_policy_with_no_cases_fails(tmp_path):
    assert not ecl_engine.test(write_policy(tmp_path, POLICY))["passed"]
