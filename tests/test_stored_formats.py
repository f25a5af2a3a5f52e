"""`stored/format_1` is as a user left it. Never write it again: a new format gets a folder of its own."""

import shutil

import pytest

import ecl_engine


@pytest.fixture
def stored(root, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(root / "tests/stored/format_1", tmp_path / "stored"))


def test_the_policy_keeps_its_seal_and_passes_its_cases(stored):
    (suite,) = ecl_engine.test("lender.yaml")["policies"]
    assert (suite["passed"], suite["approved"], suite["cases"]) == (True, True, 1)


def test_the_runs_explain_and_verify(stored):
    assert "Provision Rs 50,000.00" in ecl_engine.explain("runs/may", "B")
    found = ecl_engine.verify("runs/june", all_loans=True)
    assert found["differences"] == []
    assert "the runs that it follows: may" in found["note"]


def test_the_next_run_carries_on_with_the_mapping_and_the_parameters(stored):
    """B was cured in June, so it is cooling: 20% x 50% x 1,00,000. A takes 2% of the same."""
    options = {"mapping": "mapping.yaml", "parameters": "parameters.yaml"}
    run = ecl_engine.run("tape.csv", "lender.yaml", "2026-07-31", previous="runs/june", opening="runs/may", **options)
    assert run.loans[["stage", "provision"]].values.tolist() == [[1, 1000], [2, 10000]]
    assert run.summary["movement"]["opening"] == 51000
