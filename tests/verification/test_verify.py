import json
import sys

import polars as pl
import pytest

import ecl_engine
from ecl_engine.calculators import expected_loss
from ecl_engine.results import result
from ecl_engine.rules.evaluation import aggregates, evaluator, operators, rounding, totals
from ecl_engine.runs import recall
from ecl_engine.synthetic.loan_book import history
from support import needs_rete, tape

BOOK = history(150, 2, stress=[6]).with_columns(borrower_id=(pl.col("loan_id").str.slice(-3).cast(int) % 40).cast(str))


def verified(folder, policy="rbi_2026", **options):
    return ecl_engine.verify(ecl_engine.run(BOOK, policy).save(folder / "run"), **options)


@needs_rete
def test_every_loan_comes_out_the_same_by_the_other_route(tmp_path):
    found = verified(tmp_path, all_loans=True)
    assert found["differences"] == []
    assert found["sample"]["rule_sets"] > 10


def test_the_sample_is_seeded_and_meets_every_rule_that_fired(tmp_path):
    rows = [{"borrower_id": f"B{n // 2}", "key_people_left": n == 777} for n in range(1000)]
    folder = ecl_engine.run(tape(*rows, eir="10%"), "dcl", "2026-06-30").save(tmp_path / "run")
    sample = ecl_engine.verify(folder)["sample"]
    assert sample["rules"] == ["key_people_left"]
    assert 50 <= sample["loans"] == 2 * sample["borrowers"] < 200
    assert ecl_engine.verify(folder)["sample"] == sample


def _alone(function, values, type_, groups, original=aggregates.aggregate):
    return original(function, values, type_, pl.int_range(len(groups), dtype=pl.UInt32, eager=True))


def _one_month_more(log_ratio, terms, original=expected_loss._series):
    return original(log_ratio, terms + 1)


def _lenient(op, *args, original=operators.quickly):
    is_staging = op.op == ">" and "sicr_days" in repr(op.args[1])
    return original(op, *([args[0] - 60, args[1]] if is_staging else args))


def _evenly(amounts, weights, *rest, original=totals.share):
    return original(amounts, (weights > 0) * 1.0, *rest)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("where", "name", "fault", "says"),
    [
        (evaluator, "quickly", _lenient, "`stage`"),
        (aggregates, "aggregate", _alone, "`stage`"),
        (expected_loss, "_series", _one_month_more, "`ecl`"),
        (totals, "share", _evenly, "`provision`"),
        (rounding, "NOISE", 1e-6, "in the run, and comes to"),
        (
            recall,
            "positions",
            lambda keys, among: among.is_null().cast(int).head(1).new_from_index(0, len(keys)),
            "Loan",
        ),
        (result, "total", lambda amounts: round(amounts.head(-1).sum(), 2), "The total `provision`"),
    ],
    ids=["comparison", "join", "schedule", "sharing", "rounding", "memory", "total"],
)
def test_a_fault_planted_in_the_fast_path_is_caught(tmp_path, monkeypatch, where, name, fault, says):
    monkeypatch.setattr(where, name, fault)
    found = verified(tmp_path)
    assert not found["passed"]
    assert says in " ".join(found["differences"])


def test_without_durable_rules_the_rest_is_done_and_the_note_says_so(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ecl_engine.verification.rete", None)
    found = verified(tmp_path, "dcl")
    assert found["passed"]
    assert "durable-rules is not installed" in found["note"]


def test_the_chain_is_followed_and_a_changed_file_anywhere_in_it_is_found(ecl, tmp_path):
    previous = None
    for name, date in (("2026/april", "2026-04-30"), ("may", "2026-05-31"), ("june", "2026-06-30")):
        previous = ecl_engine.run(tape({}, eir="9%"), "dcl", date, previous=previous).save(tmp_path / "runs" / name)
    (tmp_path / "runs").rename(tmp_path / "moved")
    code, out, _ = ecl("verify", "moved/june", "--out", "note.txt")
    assert (code, "may, 2026" in out, "No difference" in (tmp_path / "note.txt").read_text(encoding="utf-8")) == (
        0,
        True,
        True,
    )
    (tmp_path / "moved/2026/april/loans.csv").write_bytes(b"changed")
    code, out, _ = ecl("verify", "moved/june", "--json")
    assert code == 1
    assert "loans.csv: this file has changed" in json.loads(out)["differences"][0]
    ecl_engine.run(tape({"dpd": 5}, eir="9%"), "dcl", "2026-05-31").save(tmp_path / "moved/may", force=True)
    assert "no longer the run" in ecl_engine.verify("moved/june")["differences"][0]
    (tmp_path / "moved/may").rename(tmp_path / "elsewhere")
    assert "was not found" in ecl_engine.verify("moved/june")["not_done"][-3]
    (tmp_path / "moved/june/manifest.json").write_bytes(b"{")
    assert (ecl("verify", "moved/june")[0], ecl("verify", "nowhere")[0]) == (1, 2)
