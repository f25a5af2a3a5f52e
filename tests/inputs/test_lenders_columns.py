"""What a tape says beside the figures: statuses, shared security, instalments, and the lender's own answers."""

import random

import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.inputs import large_tapes
from support import AS_OF, FLAT, run, tape, write_policy


@pytest.fixture
def flat(tmp_path):
    (tmp_path / "flat.yaml").write_text(FLAT, encoding="utf-8")
    return tmp_path / "flat.yaml"


def found(result):
    """Without the control on approval, which a test's policy never has."""
    controls = (each for each in result.summary["controls"] if each["result"] == "open" and each["kind"] != "authority")
    return {each["id"]: (each["loans"], each["amount"]) for each in controls}


def mapping(folder, text):
    (folder / "mapping.yaml").write_text(f"format: 1\n{text}", encoding="utf-8")
    return folder / "mapping.yaml"


def test_the_lenders_own_figures_are_reconciled_loan_by_loan(flat, tmp_path):
    frame = pl.DataFrame(
        {
            "Loan No": ["agrees", "softer", "harder", "aged"],
            "Customer Name": ["Asha", "=Bina", "Chitra", "Devi"],
            "POS": [1000, 2000, 4000, 8000],
            "DPD": [0, 45, 0, 500],
            "Ind AS Stage": ["Stage 1", "Stage 1", "Stage 3", "Stage 3"],
            "Asset Classification": ["STD", "SMA-1", "Sub-Standard", "SUB"],
            "ECL Provision": [10.4, 20, 2000, 4000],
        }
    )
    result = ecl_engine.run(frame, flat, AS_OF)
    assert found(result) == {
        "lender_stage_differs": (2, 6000),
        "lender_npa_missed": (1, 4000),
        "lender_class_differs": (1, 8000),
        "lender_provision_differs": (2, (200 - 20) + (40 - 2000)),
    }
    folder = result.save(tmp_path / "run")
    listed = pl.read_csv(folder / "lender_differences.csv").select("loan_id", "borrower_name", "lender_stage", "stage")
    assert listed.rows() == [("softer", "'=Bina", 1, 2), ("harder", "Chitra", 3, 1), ("aged", "Devi", 3, 3)]
    assert "Stage, against the lender&#39;s own" in (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("column", "cell", "control"),
    [
        ("NPA_FLG", "Y", "lender_npa_missed"),
        ("Is NPA", "DBT", "lender_npa_missed"),
        ("Account Status", "NPA", "lender_npa_missed"),
        ("TDR_Flag", "1", "restructuring_not_dated"),
        ("Restructure Count", "2", "restructuring_not_dated"),
        ("Status", "Restructured", "restructuring_not_dated"),
        ("Status", "Foreclosed", "closed_with_balance"),
        ("Loan Status", "WRITTEN-OFF", "closed_with_balance"),
    ],
)
def test_a_mark_of_the_lenders_that_we_do_not_follow_opens_a_control(column, cell, control):
    assert found(run("iracp_nbfc", {column: cell}, {})) == {control: (1, 100_000)}


def test_marks_that_agree_with_us_open_no_control_of_their_own():
    marked = {"dpd": 100, "NPA Flag": "Y", "Restructured": "Y", "restructured_on": "2026-05-01", "Status": "NPA"}
    closed = {"principal": 0, "Status": "Closed", "NPA Flag": "Y"}
    assert found(run("iracp_nbfc", marked, closed, {"NPA Flag": "N", "Status": "Active"})).keys() == {"has_performed"}


def test_a_strange_status_is_named_until_it_is_translated(tmp_path):
    frame = tape({"status": "A"}, {"status": "Z"})
    assert found(ecl_engine.run(frame, "iracp_nbfc", AS_OF)) == {"status_unknown": (2, 200_000)}
    said = mapping(tmp_path, "columns:\n  status: {header: status, values: {A: live, Z: written_off}}")
    assert found(ecl_engine.run(frame, "iracp_nbfc", AS_OF, mapping=said)) == {"closed_with_balance": (1, 100_000)}


def test_rows_are_left_out_by_status_but_a_write_off_still_counts(flat, tmp_path):
    frame = tape(
        {"status": "Active", "borrower_id": "B1"},
        {"status": " closed", "dpd": "junk"},
        {"status": "Written Off", "borrower_id": "B1", "dpd": 400, "written_off": 100_000},
    )
    said = mapping(tmp_path, "leave_out: {status: [Closed, Written Off]}")
    summary = ecl_engine.run(frame, flat, AS_OF, mapping=said).summary
    assert (summary["exposure"], summary["provision"]) == (100_000, 50_000)
    assert any("2 rows, with a principal of Rs 2,00,000.00" in each for each in summary["basis"])
    with pytest.raises(EclError, match="no column `status` to leave rows out by"):
        ecl_engine.run(frame.drop("status"), flat, AS_OF, mapping=said)


def secured(*values, ids=("P1", "p1")):
    loans = zip(values, ids, (300_000, 100_000), strict=True)
    rows = ({"security_value": value, "security_id": id_, "principal": owed} for value, id_, owed in loans)
    return run("iracp_nbfc", *rows, dpd=500)


@pytest.mark.parametrize("values", [(200_000, 200_000), (None, 200_000)])
def test_a_shared_security_counts_once(values):
    # 1,50,000 and 50,000 are secured, at 20%. The rest is provided in full.
    result = secured(*values)
    assert (list(result.loans["provision"]), found(result)) == ([180_000, 60_000], {})


def test_values_that_differ_are_shares_already_and_are_questioned():
    result = secured(120_000, 80_000)
    assert (result.summary["provision"], found(result)) == (240_000, {"counted_twice": (2, 200_000)})


def test_a_word_for_nothing_is_no_security_in_common():
    assert secured(50_000, 50_000, ids=("NA", "NA")).summary["provision"] == 320_000


def test_one_value_on_two_loans_of_a_borrower_is_questioned():
    assert found(run("iracp_nbfc", {}, {}, borrower_id="B", security_value=150_000)) == {
        "security_repeated": (2, 300_000)
    }


def test_a_shared_limit_counts_once(tmp_path):
    policy = write_policy(tmp_path, "measurement: {ead: principal + undrawn, ecl: 1% * ead}")
    result = run(policy, {}, {}, {}, undrawn=1000, limit_id="X")
    assert sorted(result.loans["ead"]) == [100_333.33, 100_333.33, 100_333.34]


def test_pieces_and_partitions_give_the_same(flat, tmp_path, monkeypatch):
    draw = random.Random(1)
    rows = [
        {
            "principal": draw.randint(1, 10**6),
            "dpd": draw.choice(["Current", "31-60", "500"]),
            "Collateral ID": f"P{(security := draw.randrange(150))}",
            "Collateral Value": 10_000 * security,
            "Loan Type": "housing" if n < 300 else draw.choice(["LAP", "Gold Loan"]),
            "Status": draw.choice(["Active", "Closed", "Odd"]),
            "Stage": draw.choice("123x" if n > 350 else "123"),
            "Interest Due": n,
        }
        for n in range(400)
    ]
    tape(*rows).write_csv(path := tmp_path / "tape.csv")
    said = mapping(tmp_path, "leave_out: {status: [Closed]}")
    whole = ecl_engine.run(path, flat, AS_OF, mapping=said)
    monkeypatch.setattr(large_tapes, "LARGE", 10)
    monkeypatch.setattr(large_tapes, "PIECE_BYTES", 3000)
    parts = ecl_engine.run(path, flat, AS_OF, mapping=said, partitions=3)
    assert parts.summary == whole.summary
    assert parts.loans.equals(whole.loans)
    files = (each.save(tmp_path / name) / "lender_differences.csv" for name, each in (("a", whole), ("b", parts)))
    assert len({each.read_bytes() for each in files}) == 1
    assert {"column_not_used", "figures_estimated", "status_unknown", "cells_in_doubt"} <= set(found(whole))


@pytest.mark.parametrize("emi", [500, 1000, 2000, 4707.35, 9000, 150_000])
def test_a_loan_runs_down_by_its_contractual_instalment(tmp_path, emi):
    policy = write_policy(tmp_path, "measurement: {horizon: lifetime, ecl: 'expected_loss(10%, 50%)'}")
    balance, alive, expected = 100_000, 1, 0
    for month in range(1, 25):
        defaults = alive * (1 - 0.9 ** (1 / 12))
        expected += defaults * 0.5 * balance / 1.12 ** (month / 12)
        alive, balance = alive - defaults, min(max(balance * 1.01 - emi, 0), 100_000)
    result = run(policy, {"emi": emi}, eir="12%", remaining_months=24)
    assert result.summary["ecl"] == pytest.approx(expected, abs=0.006)
    assert list(found(result)) == (["emi_leaves_balloon"] if emi <= 2000 else [])
    assert not found(run(policy, {"emi": emi}, eir="12%", remaining_months=24, repayment_frequency="monthly"))


@pytest.mark.parametrize(
    ("declared", "test", "cell"),
    [
        ("emi: {type: flag}", "emi", "Y"),
        ("status: {choices: [good, bad]}", "status == bad and emi == repayment", "bad"),
        ("branch: {type: whole_number}", "branch == 7", "7"),
        ("lender_stage: {type: text}", 'lender_stage == "late"', "late"),
    ],
)
def test_a_policy_keeps_its_own_meaning_for_a_name_that_is_now_standard(tmp_path, declared, test, cell):
    body = f"""
    prudential: {{policy: iracp_nbfc}}
    inputs: {{{declared}}}
    staging: [{{id: own, when: '{test}', stage: 2, clause: a}}]
    measurement: {{ecl: 'expected_loss(10%, 50%)'}}
    """
    row = {declared.partition(":")[0]: cell}
    assert list(run(write_policy(tmp_path, body), row, eir="12%", remaining_months=24).loans["stage"]) == [2]


def test_a_bad_cell_in_a_column_that_is_only_kept_refuses_nothing():
    assert list(found(run("iracp_nbfc", {"emi": "see note"}, {"emi": 500}))) == ["cells_in_doubt"]


def test_a_doubt_about_the_adjustments_opens_a_control(flat, tmp_path):
    text = "loan_id,stage,reason,maker,checker,starts_on,expires_on\nL1,2,Why,A,B,#N/A,2027-03-31\n"
    (tmp_path / "register.csv").write_text(text, encoding="utf-8")
    assert "cells_in_doubt" in found(ecl_engine.run(tape({}), flat, AS_OF, adjustments=tmp_path / "register.csv"))
