import csv
import shutil
from decimal import Decimal

import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.synthetic.loan_book import history
from support import run, tape, write_policy

POLICY = """
    staging: [{id: late, when: dpd > 30, stage: 2, clause: "1"}, {id: bad, when: dpd > 90, stage: 3, clause: "1"}]
    parameters: {scale: {value: 100%}}
    grids: {g: {columns: [stage, rate], rows: [[1, 1%], [2, 10%], [3, 50%]]}}
    measurement: {ecl: scale * g.rate * ead}
"""
MARCH, APRIL, MAY = "2026-03-31", "2026-04-30", "2026-05-31"


def loans(date, **balances):
    names = ("principal", "dpd", "written_off", "recovered")
    return [
        {"loan_id": name, "as_of": date, **dict(zip(names, cells, strict=False))} for name, cells in balances.items()
    ]


BOOK = [
    *loans(MARCH, stays=(1000, 0), slips=(2000, 0), cures=(3000, 100), repaid=(50000, 0), lost=(4000, 400)),
    *loans(
        APRIL, stays=(900, 0), slips=(2000, 30), cures=(3000, 130), repaid=(0, 0), lost=(0, 0, 4000), brief=(700, 0)
    ),
    *loans(
        MAY, stays=(800, 0), slips=(2000, 61), cures=(1000, 0), new=(6000, 0), brief=(0, 0, 700), lost=(0, 0, 0, 55)
    ),
]


def by_line(table):
    return {name: list(figures.values()) for name, figures in table.items()}


def test_each_line_of_a_movement_over_two_months(tmp_path):
    moved = ecl_engine.run(tape(*BOOK), write_policy(tmp_path, POLICY), opening=MARCH).summary["movement"]
    assert by_line(moved["allowance"]) == {
        "opening": [530, 0, 3500],
        "new": [60 + 7, 0, 0],
        "repaid": [-500, 0, 0],
        "transfers_to_1": [1500, 0, -1500],
        "transfers_to_2": [-20, 20, 0],
        "transfers_to_3": [-7, 0, 7],
        "remeasurement": [-2 - 1490, 180, 2000 + 693],
        "policy_change": [0, 0, 0],
        "write_offs": [0, 0, -4700],
        "closing": [78, 200, 0],
    }
    assert by_line(moved["gross"])["remeasurement"] == [-200 - 2000, 0, 0]
    assert moved["recoveries"] == 55


def test_a_chain_of_folders_gives_the_same_movement_from_the_year_end(tmp_path):
    policy, previous = write_policy(tmp_path, POLICY), None
    for date in (MARCH, APRIL, MAY):
        opening = tmp_path / MARCH if previous else None
        result = ecl_engine.run(
            tape(*(row for row in BOOK if row["as_of"] == date)), policy, previous=previous, opening=opening
        )
        previous = result.save(tmp_path / date)
    assert result.summary["movement"] == ecl_engine.run(tape(*BOOK), policy, opening=MARCH).summary["movement"]
    alone = ecl_engine.run(tape(*BOOK[-6:]), policy, opening=tmp_path / MARCH)
    assert any("earlier write-offs as repayments" in each for each in alone.summary["warnings"])
    with pytest.raises(EclError, match="not an earlier reporting date"):
        ecl_engine.run(tape(*BOOK), policy, opening="2026-01-31")


def test_a_change_of_setting_or_version_has_its_own_line(tmp_path, root):
    policy = write_policy(tmp_path, POLICY)
    before = run(policy, {}, as_of=MARCH).save(tmp_path / "march")
    after = ecl_engine.run(tape({"principal": 80000}), policy, APRIL, previous=before, set={"scale": "50%"})
    lines = {line["name"]: line["amount"] for line in after.summary["movement"]["lines"] if line["amount"]}
    assert lines == {"remeasurement": -200, "policy_change": -400}
    versions = shutil.copytree(root / "examples/versions", tmp_path / "versions")
    moved = run(versions, {"as_of": MARCH}, {"as_of": APRIL}, loan_id="A").summary["movement"]
    assert {line["name"]: line["amount"] for line in moved["lines"] if line["amount"]} == {"policy_change": 200}


@pytest.mark.parametrize("policy", ["ycpl", "rbi_2026", "iracp_bank"])
def test_a_movement_foots_exactly_to_two_separate_runs(policy):
    book = history(loans=500, months=4)
    first = book["as_of"].min()
    summary, opening = ecl_engine.run(book, policy, opening=first).summary, ecl_engine.run(book, policy, first).summary
    for amount, key in (("allowance", "provision"), ("gross", "exposure")):
        *steps, closing = (
            [Decimal(str(each)) for each in line] for line in by_line(summary["movement"][amount]).values()
        )
        assert [sum(column) for column in zip(*steps, strict=True)] == closing
        assert (float(sum(steps[0])), float(sum(closing))) == (opening[key], summary[key])


def test_the_journal_balances_in_the_lenders_own_accounts(tmp_path):
    result = ecl_engine.run(
        tape(*BOOK), write_policy(tmp_path, POLICY), opening=MARCH, set={"account_allowance": "2310 ECL"}
    )
    with (result.save(tmp_path / "run") / "journal.csv").open(encoding="utf-8") as file:
        rows = [(row["account"], float(row["debit"]), float(row["credit"])) for row in csv.DictReader(file)]
    assert rows == [
        ("Impairment on financial instruments", 278 - 4030 + 4700, 0),
        ("2310 ECL", 0, 948),
        ("2310 ECL", 4700, 0),
        ("Loans", 0, 4700),
        ("Bank", 55, 0),
        ("Recoveries of amounts written off", 0, 55),
    ]


@pytest.mark.parametrize(("ledger", "difference"), [("99,900", 0), ("1,00,000", -100)])
def test_the_tape_is_reconciled_to_the_ledger(ledger, difference):
    summary = run("dcl", {}, {"principal": -100}, eir="10%", set={"ledger_total": ledger}).summary
    assert summary["ledger_difference"] == difference
    assert any("ledger" in each for each in summary["cautions"]) == bool(difference)


def test_the_transition_goes_to_retained_earnings(tmp_path):
    loan = {"loan_id": "A", "product": "corporate", "eir": "0%", "repayment": "demand", "lgd": "50%"}
    rows = {"as_of": "2027-03-31", "pd_12m": "10%"}, {"as_of": "2027-06-30", "pd_12m": "12%"}
    for book, expected in (
        (rows[:1], [("Retained earnings", 4600)]),
        (rows, [("Retained earnings", 4600), ("Impairment", 1000)]),
    ):
        folder = run("rbi_2026", *book, set={"allowance_held": 400, "account_impairment": "Impairment"}, **loan).save(
            tmp_path / "run", force=True
        )
        with (folder / "journal.csv").open(encoding="utf-8") as file:
            assert [
                (row["account"], float(row["debit"])) for row in csv.DictReader(file) if float(row["debit"])
            ] == expected


def test_a_years_movement_warns_of_a_defaulted_loan_that_left_in_any_month(tmp_path):
    book = [*loans(MARCH, gone=(500, 400), lost=(70, 400)), *loans(APRIL, lost=(0, 0, 70)), *loans(MAY, new=(10, 0))]
    summary = ecl_engine.run(tape(*book), write_policy(tmp_path, POLICY), opening=MARCH).summary
    assert any("taken as repaid. (1 loan, Rs 500.00)" in each for each in summary["warnings"])
    assert [(row["to"], row["gross"]) for row in summary["movement"]["migration"]] == [
        ("repaid", 500),
        ("written_off", 70),
    ]
