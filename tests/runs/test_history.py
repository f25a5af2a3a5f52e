import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.synthetic.loan_book import history
from support import HEADING, run, tape, write_policy

STICKY = """
    memory:
      bad: {per: borrower, set_when: dpd > 90, clear_when: dpd == 0}
    staging: [{id: bad, when: bad, stage: 3, clause: "1"}]
    measurement: {ecl: 0}
"""


@pytest.fixture(scope="module")
def book():
    return history(loans=400, months=6)


@pytest.mark.slow
def test_a_chain_of_runs_equals_a_replay(book, tmp_path):
    previous = None
    for (date,), month in book.group_by("as_of", maintain_order=True):
        chained = ecl_engine.run(month, "substage", previous=previous)
        previous = chained.save(tmp_path / str(date))
    replayed = ecl_engine.run(book, "substage")
    assert chained.loans.equals(replayed.loans)
    assert chained.summary == replayed.summary
    assert not ecl_engine.run(month, "substage").loans.equals(replayed.loans)


def test_row_order_does_not_matter(book):
    ordered, shuffled = (
        ecl_engine.run(each, "substage") for each in (book, book.sample(fraction=1, shuffle=True, seed=1))
    )
    assert shuffled.summary == ordered.summary
    assert shuffled.loans.sort_values("loan_id", ignore_index=True).equals(ordered.loans)


def test_a_history_stops_at_the_date_given(book):
    date = book["as_of"].unique().sort()[2]
    cut_short = ecl_engine.run(book.filter(pl.col("as_of") <= date), "dcl")
    assert ecl_engine.run(book, "dcl", date).summary == cut_short.summary
    with pytest.raises(EclError, match="no loans as of 2027-06-15"):
        ecl_engine.run(book, "dcl", "2027-06-15")


@pytest.mark.parametrize(
    ("policy", "date", "says"), [("dcl", "2026-06-30", "not earlier"), ("substage", "2026-07-31", "of `dcl@1`")]
)
def test_a_previous_run_must_be_earlier_and_of_the_same_policy(policy, date, says):
    with pytest.raises(EclError, match=says):
        ecl_engine.run(tape({}, eir="10%"), policy, date, previous=run("dcl", {}, eir="10%"))


@pytest.mark.parametrize(
    ("june", "stage"),
    [
        ({"loan_id": "new", "borrower_id": "B", "dpd": 5}, 3),
        ({"loan_id": "old", "borrower_id": "merged", "dpd": 5}, 3),
        ({"loan_id": "new", "borrower_id": "other", "dpd": 5}, 1),
        ({"loan_id": "old", "borrower_id": "B", "dpd": 0}, 1),
    ],
)
def test_memory_follows_the_borrower_and_the_loan(tmp_path, june, stage):
    may = {"loan_id": "old", "borrower_id": "B", "dpd": 91, "as_of": "2026-05-31"}
    assert list(run(write_policy(tmp_path, STICKY), may, june | {"as_of": "2026-06-30"}).loans["stage"]) == [stage]


def test_memory_ends_when_the_borrower_has_no_loan(tmp_path):
    rows = [("B", "2026-04-30", 91), ("C", "2026-05-31", 0), ("B", "2026-06-30", 5)]
    result = run(
        write_policy(tmp_path, STICKY), *({"borrower_id": b, "as_of": date, "dpd": dpd} for b, date, dpd in rows)
    )
    assert list(result.loans["stage"]) == [1]


def test_memory_carries_by_name_across_versions_and_says_what_is_lacking(tmp_path):
    first = run(write_policy(tmp_path, STICKY), {"dpd": 91}, as_of="2026-05-31").save(tmp_path / "may")
    body = STICKY.replace(
        "    staging", "      ever_late: {per: loan, set_when: dpd > 0, clear_when: false}\n    staging"
    )
    second = write_policy(tmp_path, body + "    outputs: [ever_late]", "two.yaml", HEADING.replace('"1"', '"2"'))
    result = ecl_engine.run(tape({"dpd": 5}), second, "2026-06-30", previous=first)
    assert list(result.loans["stage"]) == [3]
    assert (
        "The previous run, under `trial@1`, has no memory of `ever_late`, which starts empty."
        in result.summary["warnings"]
    )


def test_a_kept_value_and_the_time_in_a_state(tmp_path):
    body = """
        memory:
          late: {per: loan, set_when: dpd > 0}
          at_first: {per: loan, keep: principal, as_long_as: late}
        values: {months: late.held_for}
        measurement: {ecl: 0}
        outputs: [at_first, months]
    """
    months = [("2026-01-31", 900, 1), ("2026-02-28", 800, 0), ("2026-03-31", 700, 1), ("2026-06-30", 600, 1)]
    rows = [{"loan_id": "A", "as_of": date, "principal": amount, "dpd": dpd} for date, amount, dpd in months]
    assert run(write_policy(tmp_path, body), *rows).loans[["at_first", "months"]].values.tolist() == [[700, 3]]


def test_a_defaulted_loan_that_leaves_is_warned_of_with_its_amount():
    rows = {"loan_id": "A", "dpd": 91, "as_of": "2026-05-31"}, {"loan_id": "B", "as_of": "2026-06-30"}
    warnings = run("dcl", *rows, eir="10%").summary["warnings"]
    assert any("taken as repaid. (1 loan, Rs 1,00,000.00)" in each for each in warnings)


def test_a_first_run_says_which_rules_could_not_fire(root):
    warnings = " ".join(
        run(root / "policies/starter/policy.yaml", {}, eir="10%", remaining_months=12).summary["warnings"]
    )
    assert "For want of an earlier date, or of a column, these rules could not fire: `cooling`" in warnings
    assert "`watched` (no `watch_list`)" in warnings


@pytest.mark.parametrize("partitions", [None, pytest.param(2, marks=pytest.mark.slow)])
def test_a_date_before_the_movement_is_staged_but_not_measured(partitions, tmp_path):
    """March cannot be measured, yet its default is remembered."""
    policy = write_policy(tmp_path, STICKY.replace("ecl: 0", "ecl: principal / (dpd - 95) * -1"))
    months = [("2026-03-31", 95), ("2026-04-30", 20), ("2026-05-31", 15)]
    book = tape(*({"loan_id": "A", "as_of": date, "dpd": dpd} for date, dpd in months))
    loans = ecl_engine.run(book, policy, partitions=partitions).loans
    assert loans[["stage", "ecl"]].values.tolist() == [[3, 1250]]
    with pytest.raises(EclError, match="divides by zero"):
        ecl_engine.run(book, policy, opening="2026-03-31", partitions=partitions)
