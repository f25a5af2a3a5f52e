"""Each folder of `stored` is as a user left it. Never write it again: a new format gets a folder of its own."""

import shutil
from pathlib import Path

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


@pytest.fixture
def books(root, tmp_path, monkeypatch):
    """June is signed, and September is a draft whose controls have been accepted."""
    monkeypatch.chdir(shutil.copytree(root / "tests/stored/format_2", tmp_path / "books"))


def test_a_policy_in_format_2_keeps_its_seal_and_passes_its_table_of_cases(books):
    (suite,) = ecl_engine.test("lender.yaml")["policies"]
    assert (suite["passed"], suite["approved"], suite["cases"]) == (True, True, 3)


def test_the_books_verify_and_carry_on(books):
    """B is still cooling, at 20% x 50% x 90,000. A takes 2% x 50% x 90,000, and its overlay of 500."""
    assert ecl_engine.verify(".")["differences"] == []
    ecl_engine.sign("2026-09-30", by="Controller")
    Path("december.csv").write_text("loan_id,borrower_id,principal,dpd\nA,X,90000,0\nB,Y,90000,0\n", encoding="utf-8")
    december = ecl_engine.close("december.csv", by="Accountant")
    assert (december["provision"], december["movement"]["opening"]) == (10400, 11500)


def test_a_run_that_kept_only_its_inputs_memory_and_totals_is_worked_out_again(root):
    """B is still in default, at 50% of 98,000. An overlay of 1% of 1,98,000 is shared as 2,000 to 98,000."""
    run = root / "tests/stored/run_format_2"
    for loan, provision in (("A", "1,039.60"), ("B", "50,940.40")):
        text = ecl_engine.explain(run, loan)
        assert (f"Provision Rs {provision}" in text, "does not come to" in text) == (True, False)
    assert ecl_engine.verify(run, all_loans=True)["differences"] == []
