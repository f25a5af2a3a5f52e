"""The parts of the provision, amortised cost, the causes of a change, and the controls that tie the tables."""

import copy
import csv

import openpyxl
import polars as pl
import pytest
from scipy.optimize import brentq

import ecl_engine
from ecl_engine.accounts.tie_outs import tie_outs
from ecl_engine.results import sampling
from support import AS_OF, FLAT, recalculated, run, tape, write_policy

MARCH = "2026-03-31"


@pytest.fixture
def flat(tmp_path):
    (tmp_path / "flat.yaml").write_text(FLAT, encoding="utf-8")
    return tmp_path / "flat.yaml"


def journal_of(result, folder):
    with (result.save(folder / "run", force=True) / "journal.csv").open(encoding="utf-8") as file:
        return [(row["account"], float(row["debit"]) - float(row["credit"])) for row in csv.DictReader(file)]


def causes(result, key="amount"):
    return {each["name"]: each[key] for each in result.summary["movement"]["causes"] if each[key]}


def test_only_the_provision_on_principal_comes_off_the_gross_npa(flat):
    assert run(flat, {"principal": 1_000_000, "accrued_interest": 400_000, "dpd": 400}).summary["net_npa"] == 500_000


def test_the_provision_on_what_is_undrawn_is_a_liability(tmp_path):
    loan = {
        "principal": 1_000_000,
        "undrawn": 2_000_000,
        "dpd": 100,
        "lgd": "50%",
        "eir": "12%",
        "remaining_months": 24,
    }
    result = run("rbi_2026", loan, as_of="2027-06-30", product="corporate")
    # The undrawn amount is converted at 40%.
    assert (result.summary["net_npa"], result.summary["provision_on_undrawn"]) == (500_000, 400_000)
    assert journal_of(result, tmp_path)[1::2] == [
        ("Impairment loss allowance", -500_000),
        ("Provision for commitments and guarantees", -400_000),
    ]


def test_a_small_waiver_on_a_good_loan_is_no_default(flat):
    rows = {"as_of": MARCH, "principal": 1_000_000}, {"as_of": AS_OF, "principal": 0, "written_off": 50}
    moved = run(flat, *rows, loan_id="A").summary["movement"]
    assert (moved["gross"]["repaid"]["1"], moved["gross"]["write_offs"]["1"]) == (-999_950, -50)
    assert [(each["to"], each["gross"]) for each in moved["migration"]] == [("repaid", 999_950), ("written_off", 50)]


@pytest.mark.parametrize(
    ("frequency", "monthly"), [("monthly", 20_000), ("quarterly", 1_000_000 * (1.06 ** (1 / 3) - 1))]
)
def test_a_contract_rate_is_nominal(frequency, monthly):
    result = run("dcl", {"principal": 1_000_000, "interest_rate": "24%", "repayment_frequency": frequency})
    assert result.loans["interest_next_month"][0] == pytest.approx(monthly, abs=0.005)
    assert any("worked out from the contract rate" in each for each in result.summary["basis"])


@pytest.mark.parametrize(("repayment", "fees"), [("emi", 2000), ("emi", -1500), ("bullet", 2000)])
def test_fees_reduce_the_gross_amount_and_raise_the_eir(tmp_path, repayment, fees):
    flows = [1000 / (1 - 1.01**-24)] * 24 if repayment == "emi" else [1000] * 23 + [101_000]
    rate = brentq(lambda r: sum(each / (1 + r) ** n for n, each in enumerate(flows, 1)) - (100_000 - fees), 0, 1)
    result = run(
        "dcl", {"unamortised_fees": fees, "interest_rate": "12%", "remaining_months": 24, "repayment": repayment}
    )
    assert result.summary["exposure"] == 100_000 - fees
    assert result.loans["interest_next_month"][0] == pytest.approx((100_000 - fees) * rate, abs=0.006)
    assert ecl_engine.verify(result.save(tmp_path / "run"))["passed"]


def test_the_norms_still_provide_on_all_the_principal():
    assert run("iracp_nbfc", {"unamortised_fees": 900, "dpd": 600}).summary["provision"] == 100_000


def test_a_policy_with_its_own_column_of_fees_does_not_lose_them_twice(tmp_path):
    body = "inputs: {unamortised_fees: {type: money}}\nmeasurement: {ecl: 1% * (ead - unamortised_fees)}"
    assert run(write_policy(tmp_path, body), {"unamortised_fees": 2000}).summary["provision"] == 980


INTEREST = """
    prudential: {policy: iracp_nbfc}
    include: [parts/interest_income]
    parameters: {basis: {value: net, choices: [gross, net, cash]}}
    staging: [{id: bad, when: dpd > 90, stage: 3, clause: "1"}]
    measurement:
      ecl: if stage == 3 then 40% * ead else 0
      interest_basis: {formula: if stage == 3 then basis else gross, choices: [gross, net, cash]}
"""


@pytest.mark.parametrize(
    ("settings", "entry"),
    [
        (
            {"ledger_accrues_stage_3": "true"},
            [("Interest income", 4000), ("Impairment on financial instruments", -4000)],
        ),
        ({"ledger_accrues_stage_3": "false"}, [("Loans", 6000), ("Interest income", -6000)]),
        ({}, []),  # The tape shows no interest on the old NPA.
        ({"basis": "cash"}, [("Interest income", 420), ("Interest suspense", -420)]),
    ],
)
def test_interest_on_stage_3_follows_the_policys_basis(tmp_path, settings, entry):
    # An EIR of 46.41% is 10% a quarter.
    rows = [
        *({"loan_id": "old", "as_of": date, "dpd": dpd} for date, dpd in ((MARCH, 100), (AS_OF, 191))),
        *(
            {"loan_id": "new", "as_of": date, "dpd": dpd, "accrued_interest": 700}
            for date, dpd in ((MARCH, 9), (AS_OF, 100))
        ),
    ]
    result = run(write_policy(tmp_path, INTEREST), *rows, eir="46.41%", set=settings)
    assert journal_of(result, tmp_path)[2:] == entry


SCENARIOS = """
    scenarios: {weights: {base: 50%, down: 50%}}
    parameters: {chance: {value: 2%}, loss: {value: 50%}}
    grids: {outlook: {columns: [scenario, scale], rows: [[base, 100%], [down, 200%]], types: {scale: number}}}
    measurement: {pd: chance * outlook.scale, lgd: loss, ecl: pd * lgd * ead}
""".replace("100%]", "1]").replace("200%]", "2]")


def test_new_figures_are_a_change_of_estimate_and_a_setting_is_one_of_policy(tmp_path):
    policy, figures = write_policy(tmp_path, SCENARIOS), tmp_path / "figures.yaml"
    before = run(policy, {}, as_of=MARCH)
    text = (
        "format: 1\nparameters: {chance: {value: 4%}, loss: {value: 60%}}\nscenarios: {weights: {base: 25%, down: 75%}}"
    )
    figures.write_text(text, encoding="utf-8")
    result = ecl_engine.run(tape({"principal": 80_000}), policy, AS_OF, previous=before, parameters=figures)
    # 1,500 falls to 1,200. The PD doubles it, the LGD adds a fifth, and the weights take 2,880 to 3,360.
    estimates = {"pd": 1200, "lgd": 480, "scenarios": 480}
    assert (causes(result), causes(result, "change_of_estimate")) == ({"run_off": -300, **estimates}, estimates)
    assert causes(ecl_engine.run(tape({}), policy, AS_OF, previous=before, set={"loss": "60%"})) == {
        "policy_change": 300
    }


def test_a_loans_own_pd_and_lgd_are_causes_but_no_change_of_estimate(tmp_path):
    policy = write_policy(tmp_path, "measurement: {pd: 'first_of(pd_12m, 0%)', ecl: pd * lgd * ead}")
    rows = (
        {"as_of": MARCH, "pd_12m": "2%", "lgd": "50%"},
        {"as_of": AS_OF, "pd_12m": "3%", "lgd": "40%", "principal": 50_000},
    )
    result = run(policy, *rows, loan_id="A")
    assert (causes(result), causes(result, "change_of_estimate")) == ({"run_off": -500, "pd": 250, "lgd": -150}, {})


def test_a_difference_in_measurement_is_split_by_the_same_causes(tmp_path, flat):
    plain = write_policy(tmp_path, "measurement: {pd: 1%, lgd: 40%, ecl: pd * lgd * ead}", "plain.yaml")
    (change,) = ecl_engine.compare(tape({}), [plain, write_policy(tmp_path, SCENARIOS)], AS_OF).summary["changes"]
    parts = {each["name"]: each["amount"] for each in change["measurement"]}
    assert parts == {"exposure": 0, "pd": 400, "lgd": 200, "scenarios": 500}
    frame = tape({"product": "gold"}, {"product": "housing", "dpd": 100})
    (change,) = ecl_engine.compare(frame, ["iracp_nbfc", flat], AS_OF).summary["changes"]
    assert [(each["stage"], each["product"], each["amount"]) for each in change["measurement"]] == [
        ("1", "gold", 600),
        ("3", "housing", 40_000),
    ]


def test_a_journal_by_any_column_follows_a_loan_that_moves(flat, tmp_path):
    rows = {"as_of": MARCH, "Cost Centre": "7"}, {"as_of": AS_OF, "Cost Centre": "8", "principal": 90_000}
    settings = {"journal_by": "Cost Centre", "account_allowance": "2310-{cost_centre}"}
    assert sorted(
        each for each in journal_of(run(flat, *rows, loan_id="A", set=settings), tmp_path) if "2310" in each[0]
    ) == [
        ("2310-7", 1000),
        ("2310-8", -1000),
        ("2310-8", 100),
    ]
    with pytest.raises(ecl_engine.EclError, match="no column `region`"):
        run(flat, {}, set={"journal_by": "region"})
    with pytest.raises(ecl_engine.EclError, match="add `branch` to `journal_by`"):
        run(flat, {}, set={"account_allowance": "2310-{branch}"}).summary  # noqa: B018


def test_the_journal_can_be_split_further_in_mid_year(flat, tmp_path):
    settings = {"journal_by": "branch", "account_allowance": "2310-{branch}"}
    march = run(flat, {}, {}, as_of=MARCH, branch="Pune", product="gold", set=settings)
    frame = tape({}, branch="Pune", product="gold")
    june = ecl_engine.run(frame, flat, AS_OF, previous=march, set=settings | {"journal_by": "branch, product"})
    assert journal_of(june, tmp_path) == [("2310-Pune", 1000), ("Impairment on financial instruments", -1000)]


def test_interest_in_suspense_follows_the_npa_until_it_is_written_off(tmp_path):
    dates = MARCH, AS_OF, "2026-09-30", "2026-12-31"
    cells = ((100_000, 0, 30, 0), (100_000, 6000, 121, 0), (100_000, 9000, 213, 0), (0, 0, 305, 109_000))
    names = "principal", "accrued_interest", "dpd", "written_off"
    rows = ({"as_of": date, **dict(zip(names, each, strict=True))} for date, each in zip(dates, cells, strict=True))
    entries = journal_of(ecl_engine.run(tape(*rows, loan_id="A"), "iracp_nbfc", opening=MARCH), tmp_path)
    assert [amount for account, amount in entries if account == "Interest suspense"] == [-9000, 9000]


@pytest.mark.parametrize(
    ("rows", "difference"),
    [
        ("1100-Pune,100000\n1190-Pune,-50000", None),
        ("1100-Pune,80000\n1190-Pune,-30000", None),  # The loan system has posted the write-off.
        ("1100-Pune,100000\n1190-Pune,-40000", 10_000),
        ("1100-Pune,80000\n1190-Pune,-40000\n1100-Nashik,900", 900),
    ],
)
def test_each_entry_is_posted_whole_or_not_at_all_and_no_account_is_overlooked(flat, tmp_path, rows, difference):
    (path := tmp_path / "balances.csv").write_text(f"account,balance\n{rows}", encoding="utf-8")
    june = {"as_of": AS_OF, "principal": 80_000, "written_off": 20_000}
    frame = tape({"as_of": MARCH}, june, loan_id="A", dpd=200, branch="Pune")
    settings = {"journal_by": "branch", "account_loans": "1100-{branch}", "account_allowance": "1190-{branch}"}
    summary = ecl_engine.run(frame, flat, trial_balance=path, set=settings).summary
    assert next(each["amount"] for each in summary["controls"] if each["id"] == "trial_balance_differs") == difference


@pytest.mark.parametrize(("held", "difference"), [(1000, None), (900, None), (950, 50)])
def test_the_trial_balance_may_be_from_before_the_journal_or_after_it(flat, tmp_path, held, difference):
    path = tmp_path / "balances.csv"
    path.write_text(f"Particulars,Debit,Credit\nLoans,90000,\n2310 Allowance,,{held}\nRent,5,\n", encoding="utf-8")
    frame = tape({"as_of": MARCH}, {"as_of": AS_OF, "principal": 90_000}, loan_id="A")
    summary = ecl_engine.run(frame, flat, trial_balance=path, set={"account_allowance": "2310"}).summary
    assert next(each["amount"] for each in summary["controls"] if each["id"] == "trial_balance_differs") == difference


@pytest.mark.parametrize(
    ("route", "control"),
    [
        (("by_stage", "3", "provision"), "stages_tie"),
        (("net_npa",), "npas_tie"),
        (("movement", "gross", "transfers_to_3", "3"), "transfers_tie"),
        (("movement", "gross", "repaid", "2"), "transfers_tie"),
        (("movement", "causes", 0, "amount"), "causes_tie"),
        (("movement", "opening"), "opening_ties"),
        (("movement", "gross", "write_offs", "3"), "write_offs_tie"),
    ],
)
def test_each_tie_out_notices_a_figure_that_is_out(flat, route, control):
    result = run(
        flat, {"as_of": MARCH}, {"as_of": AS_OF, "dpd": 91, "principal": 90_000, "written_off": 500}, loan_id="A"
    )
    summary = table = copy.deepcopy(result.summary)
    assert {each.result for each in tie_outs(summary, result._result.journal, 1000)} == {"passed"}
    for key in route[:-1]:
        table = table[key]
    table[route[-1]] += 1
    assert control in [each.id for each in tie_outs(summary, result._result.journal, 1000) if each.result == "open"]


def test_the_recomputed_sheet_stores_no_result_of_its_own(flat, tmp_path):
    path = run(flat, {}, {"dpd": 100}).save(tmp_path / "run") / "report.xlsx"
    formulas, stored = (openpyxl.load_workbook(path, data_only=each)["Recomputed"] for each in (False, True))
    cells = [cell.coordinate for row in formulas.iter_rows() for cell in row if cell.data_type == "f"]
    assert (len(cells) > 8, {stored[each].value or None for each in cells}) == (True, {None})
    assert recalculated(path)["C3"].value == 0


def test_the_lot_that_picks_the_sample_is_the_same_under_any_library():
    def by_hand(text):
        lot, odd = 0, 0x9E3779B97F4A7C15
        for byte in reversed(text.encode()[-32:]):
            lot = (lot ^ byte) * odd % 2**64
        return (lot ^ lot >> 32) * odd % 2**64

    ids = ["skipped", "A", "L-000123", "ऋण 7", "x" * 50]
    assert list(sampling._lots(pl.Series(ids)[1:])) == [by_hand(each) for each in ids[1:]]
