"""A run keeps what a borrower is worked out from, and says so if that no longer gives the stored result."""

import re

import polars as pl
import pytest

import ecl_engine
from ecl_engine.calculators import expected_loss
from ecl_engine.formatting import grouped, rupees
from ecl_engine.runs import workings
from support import random_history

BOOK = random_history(5, loans=50, dates=3).with_columns(pd_12m=pl.lit("0.2%"))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return ecl_engine.run(BOOK, "rbi_2026").save(tmp_path_factory.mktemp("workings") / "run")


def test_one_borrower_gives_its_share_of_a_portfolio_floor_and_its_remembered_default(saved):
    loans = pl.read_parquet(saved / "loans.parquet")
    topped_up = loans.filter(pl.col("stage") == 1, pl.col("provision") > pl.col("ecl")).head(3)
    remembered = loans.filter(pl.col("stage") == 3, pl.col("dpd") == 0).head(3)
    assert (topped_up.height, remembered.height) == (3, 3)
    for loan, stage, provision in pl.concat([topped_up, remembered])["loan_id", "stage", "provision"].rows():
        for text in (ecl_engine.explain(saved, loan), ecl_engine.explain(saved, loan, memo=True)):
            assert (f"Stage {stage}" in text, f"Provision {rupees(provision)}" in text) == (True, True)
            assert "does not come to" not in text
    assert not {"ead", "stage", "provision"} & {*pl.read_parquet_schema(saved / workings.VALUES)}


def test_a_later_engine_that_gives_another_figure_shows_both(saved, monkeypatch):
    loan, ecl = pl.read_parquet(saved / "loans.parquet").filter(stage=1).sort("ecl")["loan_id", "ecl"].row(-1)
    monkeypatch.setattr(expected_loss, "_with_experience", lambda loss, _: loss * 2)
    for text in (ecl_engine.explain(saved, loan), ecl_engine.explain(saved, loan, memo=True)):
        stored, now = re.search(r"`ecl` is (\S+) in the run, and (\S+) now", text).groups()
        assert (stored, float(now.replace(",", ""))) == (grouped(ecl), pytest.approx(2 * ecl, abs=0.02))
    found = ecl_engine.verify(saved)
    assert not found["passed"]
    assert any(re.search(r"`ecl` is \S+ in the run, and \S+ now", each) for each in found["differences"])


def test_a_book_too_large_to_work_out_at_once_is_verified_by_whole_borrowers(saved, monkeypatch):
    monkeypatch.setattr(workings, "_AT_ONCE", 10)
    assert ecl_engine.verify(saved)["differences"] == []
