"""A book in partitions gives what it gives in memory."""

import json

import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.inputs import large_tapes
from support import random_history, tape, write_policy

HISTORY = random_history(7, loans=120, dates=3)
DATES = sorted(set(HISTORY["as_of"]))
pytestmark = pytest.mark.slow


def assert_alike(whole, parts, folder):
    assert parts.summary == whole.summary
    first, second = whole.save(folder / "whole"), parts.save(folder / "parts")
    ours, theirs = (json.loads((each / "manifest.json").read_bytes()) for each in (first, second))
    assert [name for name, digest in ours["outputs"].items() if theirs["outputs"].get(name) != digest] == []
    assert ours["fingerprint"] == theirs["fingerprint"]
    return second


def test_a_history_with_portfolio_floors_judgements_and_loans_that_change_borrower(tmp_path):
    assert HISTORY.group_by("loan_id").agg(pl.col("borrower_id").n_unique())["borrower_id"].max() > 1
    last = HISTORY.filter(as_of=DATES[-1], dpd="0")["loan_id"]
    (tmp_path / "a.csv").write_text(
        "loan_id,stage,amount,where,reason,maker,checker,expires_on\n"
        f"{last[0]},2,,,Weak,A,B,2030-01-01\n,,1234.57,product == gold,Flood,A,B,2030-01-01\n",
        encoding="utf-8",
    )
    book = HISTORY.with_columns(pd_12m=pl.when(pl.col("loan_id") < "L3").then(pl.lit("3%")).otherwise(pl.lit("0.2%")))
    options = {"opening": DATES[0], "adjustments": tmp_path / "a.csv"}
    whole, parts = (ecl_engine.run(book, "rbi_2026", partitions=n, **options) for n in (None, 3))
    assert (whole.loans["provision"] < whole.loans["floor"]).any(), "some loan should lean on its portfolio"
    saved = assert_alike(whole, parts, tmp_path)
    assert ecl_engine.verify(saved, all_loans=True)["differences"] == []
    assert ecl_engine.explain(saved, last[0]) == ecl_engine.explain(whole, last[0])


def test_a_chain_of_folders_under_a_changed_policy_with_more_partitions_than_loans(tmp_path):
    def on(date, *loans):
        return tape(*({"loan_id": i, "borrower_id": b, "dpd": dpd} for i, b, dpd in loans), as_of=date, eir="9%")

    first = on(DATES[0], ("A", "X", 95), ("B", "X", 0), ("C", "Y", 200), ("D", None, 0))
    second = on(DATES[1], ("B", "Z", 5), ("E", "Z", 0), ("F", "X", 3), ("D", None, 40))
    previous = ecl_engine.run(first, "dcl", partitions=2).save(tmp_path / "first")
    whole, parts = (
        ecl_engine.run(second, "dcl", previous=previous, set={"base_pd": "4%"}, partitions=n) for n in (None, 9)
    )
    assert list(parts.loans["npa"]) == [True, True, True, False]
    assert_alike(whole, parts, tmp_path)


def test_a_comparison():
    book = HISTORY.filter(as_of=DATES[0])
    whole, parts = (ecl_engine.compare(book, ["rbi_draft", "rbi_2026"], partitions=n) for n in (None, 2))
    assert parts.summary == whole.summary


def test_odd_paise_go_to_the_same_loans(tmp_path):
    policy = write_policy(tmp_path, "measurement: {ecl: 0, overlay: 'share(Rs 0.10, weight=principal)'}")
    rows = [{"loan_id": f"L{n:02}", "principal": 100 if n != 20 else 101} for n in reversed(range(30))]
    loans = ecl_engine.run(tape(*rows), policy, DATES[0], partitions=4).loans
    assert sorted(loans[loans["overlay"] > 0]["loan_id"]) == [*(f"L{n:02}" for n in range(9)), "L20"]


@pytest.fixture
def large(monkeypatch, tmp_path):
    """Writes a tape that counts as large, and is read in several pieces."""

    def write(lines):
        path = tmp_path / "tape.csv"
        path.write_text("Loan book\n\nloan_id,borrower_id,principal,dpd,eir\n" + "\n".join(lines), encoding="utf-8")
        return path

    def run(path, is_large, **options):
        with monkeypatch.context() as patch:
            patch.setattr(large_tapes, "LARGE", 10 if is_large else 10**6)
            patch.setattr(large_tapes, "PIECE_BYTES", 500)
            try:
                return ecl_engine.run(path, "dcl", DATES[0], scratch=tmp_path, **options)
            except EclError as error:
                return str(error)

    return write, run


LINES = [f'L{n},"B, {n // 3}",{100 + n},{n * 2},12' for n in range(70)]


def test_a_large_tape_is_split_without_being_asked_and_its_total_is_checked(large, tmp_path):
    write, run = large
    path = write([*LINES, f"Total,,{sum(range(100, 170))},,"])
    parts = run(path, True)
    assert list(tmp_path.glob(".ecl-scratch-*"))
    assert_alike(run(path, False), parts, tmp_path)
    del parts
    assert "the rows above it add to 9,415.00" in run(write([*LINES, "Total,,1,,"]), True)


def test_duplicates_bad_cells_and_refusals_are_told_and_set_aside_alike(large, tmp_path):
    write, run = large
    path = write([*LINES, "L3,other,5,0,12", "X,,oops,0,12", "Y,,5,0,", "Z,,5,0,"])
    assert run(path, True, partitions=3) == run(path, False)
    assert "is also in row 7" in run(path, False)
    whole, parts = (run(path, is_large, skip_bad_rows=True, partitions=n) for is_large, n in ((False, None), (True, 3)))
    assert parts.summary["set_aside"]["rows"] == 5
    assert_alike(whole, parts, tmp_path)


@pytest.mark.parametrize("partitions", [None, 5])
def test_a_bad_loan_that_spoils_a_total_takes_no_good_loan_with_it(partitions):
    """The loan with no PD has the only shortfall of its portfolio, which leaves nothing to share a top-up by."""
    shared = {"as_of": DATES[0], "product": "corporate", "eir": "9%", "remaining_months": 24, "principal": 1000000}
    good = [{"loan_id": f"C{n}", "pd_12m": "1%"} for n in range(2)]
    book = tape({"loan_id": "A", "pd_12m": None, "principal": 9000000}, *good, **shared)
    result = ecl_engine.run(book, "rbi_2026", skip_bad_rows=True, partitions=partitions)
    assert result.summary["set_aside"]["rows"] == 1
    assert result.summary["provision"] == ecl_engine.run(tape(*good, **shared), "rbi_2026").summary["provision"]
    with pytest.raises(EclError) as error:
        ecl_engine.run(book, "rbi_2026", partitions=partitions)
    assert ["`A`" in each.message for each in error.value.diagnostics] == [True]
