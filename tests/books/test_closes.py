"""What the books carry from one close to the next. The policy gives 1%, 10% and 50% in Stages 1, 2 and 3."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import ecl_engine
from ecl_engine import EclError
from support import FLAT, REGISTER

MARCH, JUNE, SEPTEMBER, DECEMBER = "2026-03-31", "2026-06-30", "2026-09-30", "2026-12-31"
HISTORY = (
    "as_of,loan_id,borrower_id,principal,dpd,eir\n2026-02-28,A,CA,1000000,100,12%\n2026-03-31,A,CA,1000000,20,12%\n"
)


def journal(date):
    return pd.read_csv(f"closes/{date}/journal.csv").query("debit > 0")[["account", "debit"]].values.tolist()


def test_the_register_and_the_cash_flows_carry_on(lender):
    rows = "A,,3,,Shut,Officer,Head,2026-06-30,2027-03-31\n,true,,200000,Floods,Officer,Head,2026-06-30,2027-03-31\n"
    lender.write("register.csv", REGISTER + rows)
    lender.write("flows.csv", "loan_id,scenario,weight,date,amount\nC,base,100%,2027-06-30,0\n")
    lender.say("adjustments: register.csv\ncash_flows: flows.csv\n")
    for date, dpd in ((JUNE, 120), (SEPTEMBER, 212)):
        close = lender.close(date, ("A", 10, 0), ("B", 10, 0), ("C", 10, dpd))
        assert close["provision"] == 500000 + 10000 + 1000000 + 200000
    assert "adjustments_changed" not in lender.open(SEPTEMBER)


def test_the_commands_from_a_first_close_to_a_signed_second(lender, ecl):
    lender.tape("june.csv", ("A", 10, 0), ("B", 10, 40))
    lender.tape("september.csv", ("A", 9.9, 0), ("B", 10, 132))
    code, _, errors = ecl("close", "june.csv")
    assert (code, "the reporting date is not known" in errors) == (2, True)
    assert ecl("close", "june.csv", "--as-of", JUNE, "--by", "Maker", "--ledger-total", "20,00,000")[0] == 0
    code, out, _ = ecl("close", "september.csv", "--by", "Maker")
    assert (code, "Rs 5,09,900.00" in out, "ecl accept 2026-09-30 stage_moved" in out) == (1, True, True)
    code, out, _ = ecl("sign", SEPTEMBER, "--by", "maker.")
    assert (code, "still a draft" in out, "someone else" in out, "stage_moved is open" in out) == (1, True, True, True)
    assert ecl("sign", JUNE, "--by", "Checker")[0] == 0
    assert "did you mean `stage_moved`" in ecl("accept", SEPTEMBER, "stage_move", "--reason", "B failed")[2]
    for control in ("stage_moved", "coverage_moved"):
        assert ecl("accept", SEPTEMBER, control, "--reason", "B failed")[0] == 0
    assert ecl("sign", SEPTEMBER, "--by", "Checker")[0] == 0
    assert [each["state"] for each in json.loads(ecl("status", "--json")[1])["closes"]] == ["final", "final"]
    assert "accepted stage_moved at 2026-09-30: B failed" in " ".join(ecl("status", "--log")[1].split())
    code, _, errors = ecl("close", "september.csv")
    assert (code, "is signed" in errors) == (2, True)
    assert ecl("verify")[0] == 0


@pytest.mark.slow
def test_an_acceptance_covers_its_dates_and_its_amount_and_nothing_else(lender):
    lender.say("set: {loss_given_default: 40%}\n")
    control = "approved_figure_changed"
    lender.close(MARCH, ("A", 10, 0))
    assert lender.open(MARCH)[control]["amount"] == -2000
    ecl_engine.accept(MARCH, control, reason="Until the Board meets", until=SEPTEMBER)
    seen = []
    for date, lakh in ((JUNE, 9.9), (SEPTEMBER, 10.1), (SEPTEMBER, 9.8), (DECEMBER, 9.7)):
        close = lender.close(date, ("A", lakh, 0))
        seen.append(next(each["result"] for each in close["controls"] if each["id"] == control))
    assert seen == ["accepted", "open", "accepted", "open"]
    lender.say("set: {loss_given_default: 45%}\n")
    lender.close(SEPTEMBER, ("A", 9.8, 0))
    assert control in lender.open(SEPTEMBER)


def test_the_impairment_reserve_is_carried_and_never_falls(lender):
    """The norms ask 10% of a sub-standard loan, and here the policy 4%."""
    lender.say("set: {loss_given_default: 4%, reserve_held: 10000}\n")
    found = [
        lender.close(date, ("A", lakh, dpd))
        for date, lakh, dpd in ((MARCH, 10, 100), (JUNE, 11, 191), (SEPTEMBER, 5, 283))
    ]
    assert [(each["impairment_reserve"], each["reserve_transfer"]) for each in found] == [
        (60000, 50000),
        (66000, 6000),
        (66000, 0),
    ]
    lender.say("set: {loss_given_default: 4%, reserve_held: 35000}\n")
    assert lender.close(DECEMBER, ("A", 5, 375))["impairment_reserve"] == 35000
    assert "66,000.00" in lender.open(DECEMBER)["balance_replaced"]["message"]


def test_another_year_end_is_named_once(lender):
    lender.close(JUNE, ("A", 10, 0))
    lender.say("year_ends: 31 Mar\n")
    lender.close(SEPTEMBER, ("A", 9.9, 0))
    assert "year_end_changed" not in lender.open(SEPTEMBER)
    lender.say("year_ends: 30 September\n")
    lender.close(DECEMBER, ("A", 9.8, 0))
    assert "ended on 31 Mar, and it now ends on 30 September" in lender.open(DECEMBER)["year_end_changed"]["message"]
    lender.close("2027-03-31", ("A", 9.7, 0))
    assert "year_end_changed" not in lender.open("2027-03-31")


def test_the_allowance_in_the_ledger_is_caught_up_once(lender):
    lender.say("set: {allowance_held: 4000}\n")
    lender.close(JUNE, ("A", 10, 0))
    lender.close(SEPTEMBER, ("A", 11, 0))
    assert [journal(each)[0][1] for each in (JUNE, SEPTEMBER)] == [6000, 1000]
    assert len(journal(SEPTEMBER)) == 1


@pytest.mark.slow
@pytest.mark.parametrize("opening", ["history.csv", "runs", "runs/march"])
def test_the_books_start_from_a_history_or_from_runs(lender, opening):
    """A went bad in February and has not paid all its arrears, so it stays in Stage 3."""
    lender.write("history.csv", HISTORY)
    ecl_engine.run("history.csv", "policy.yaml").save("runs/march")
    lender.say(f"opening: {opening}\n")
    close = ecl_engine.close(lender.tape("june.csv", ("A", 9, 25)))
    assert (close["as_of"], close["movement"]["opening"], close["provision"]) == (JUNE, 500000, 450000)
    Path("history.csv").unlink()
    shutil.rmtree("runs")
    assert ecl_engine.close(lender.tape("june.csv", ("A", 8.8, 25)))["provision"] == 440000
    assert ecl_engine.restate(JUNE, reason="A trial")["closes"][0]["provision"] == 440000
    assert ecl_engine.verify()["differences"] == []


def test_the_year_to_date_takes_in_earlier_runs_and_starts_again_after_the_year_end(lender):
    lender.say("opening: runs\nyear_ends: 31 December\n")
    previous = None
    for date, lakh in (("2025-12-31", 10), (MARCH, 11), (JUNE, 12)):
        run = ecl_engine.run(lender.tape("t.csv", ("A", lakh, 0)), "policy.yaml", date, previous=previous)
        previous = run.save(f"runs/{date}")
    found = [
        lender.close(date, ("A", lakh, 0))["year_to_date"]
        for date, lakh in ((SEPTEMBER, 13), (DECEMBER, 14), ("2027-03-31", 15))
    ]
    assert [(each["from"], each["opening"], each["closing"]) for each in found] == [
        ("2025-12-31", 10000, 13000),
        ("2025-12-31", 10000, 14000),
        (DECEMBER, 14000, 15000),
    ]
    assert found[1]["allowance"]["remeasurement"]["1"] == 4000


def test_one_file_may_gain_a_date_at_each_close(lender):
    lender.write("all.csv", HISTORY)
    ecl_engine.close("all.csv")
    lender.write("all.csv", HISTORY + "2026-05-31,A,CA,950000,10,12%\n2026-06-30,A,CA,900000,40,12%\n")
    close = ecl_engine.close("all.csv")
    assert (close["movement"]["from"], close["movement"]["opening"], close["provision"]) == (MARCH, 500000, 450000)
    assert ecl_engine.verify()["differences"] == []


def test_a_frame_is_kept_too(lender):
    ecl_engine.close(pd.DataFrame({"loan_id": ["007"], "principal": [1000000], "dpd": [45]}), JUNE)
    assert ecl_engine.restate(JUNE, reason="A trial")["closes"][0]["provision"] == 100000
    assert ecl_engine.verify()["differences"] == []


def test_a_close_takes_the_approved_version(lender):
    draft = 'format: 1\nid: flat\ntitle: Flat\nversion: "2"\neffective_from: 2026-07-01\nextends: policy.yaml\n'
    lender.write("next.yaml", draft + "parameters:\n  default_days: {value: 60}\n")
    lender.close(JUNE, ("A", 10, 0))
    assert lender.close(SEPTEMBER, ("A", 10, 70))["provision"] == 100000
    assert "Version 2" in lender.open(SEPTEMBER)["not_in_force"]["message"]
    ecl_engine.seal("next.yaml", "Board")
    assert lender.close(SEPTEMBER, ("A", 10, 70))["provision"] == 500000
    assert lender.open(SEPTEMBER)["policy_changed"]["amount"] == 400000


def test_a_policy_beside_has_its_own_memory_even_if_it_is_added_later(lender):
    """Under 60 days, A went bad in June, and has arrears still."""
    lender.write("proposals/strict.yaml", FLAT.replace("id: flat", "id: strict").replace("value: 90", "value: 60"))
    lender.close(JUNE, ("A", 10, 70))
    lender.say("beside: [proposals/strict.yaml, iracp_bank]\n")
    for date in (SEPTEMBER, DECEMBER):
        close = lender.close(date, ("A", 10, 20))
        found = [(each["policy"], each["provision"], each["difference"]) for each in close["beside"]]
        assert found == [("strict", 500000, 490000), ("iracp_bank", 4000, -6000)]
    assert "Stage 3" in ecl_engine.explain(f"closes/{DECEMBER}/beside/strict", "A")


def test_the_move_to_a_policy_of_its_own_keeps_the_past(lender):
    lender.close(JUNE, ("A", 10, 120))
    lender.write("own/policy.yaml", FLAT.replace("id: flat", "id: own").replace("value: 50%", "value: 60%"))
    lender.write("books.yaml", "format: 1\nlender: Acme\npolicy: own/policy.yaml\n")
    close = lender.close(SEPTEMBER, ("A", 10, 20))
    assert (close["provision"], close["movement"]["opening"]) == (600000, 500000)
    assert lender.open(SEPTEMBER)["policy_changed"]["amount"] == 100000


@pytest.mark.parametrize("beside", ["", "beside: [policy.yaml]\n"])
def test_the_move_from_the_norms_to_ecl_books_the_step(lender, beside):
    """The norms provided 15% of the NPA, and the policy would have provided 50%."""
    lender.write("books.yaml", "format: 1\nlender: Acme\npolicy: iracp_bank\nset: {security_value: 1000000}\n" + beside)
    lender.close(MARCH, ("A", 10, 100))
    assert lender.close(JUNE, ("A", 10, 191))["provision"] == 150000
    lender.say("")
    close = lender.close(SEPTEMBER, ("A", 9, 20))
    assert (close["provision"], lender.open(SEPTEMBER)["policy_replaced"]["amount"]) == (450000, 350000)
    assert [amount for _, amount in journal(SEPTEMBER)] == [350000, 50000]
    year = close["year_to_date"]
    lines = {each["name"]: each["amount"] for each in year["lines"] if each["amount"]}
    assert (year["opening"], lines) == (150000, {"policy_change": 350000, "remeasurement": -50000})


def test_a_draft_that_is_replaced_takes_the_later_ones_with_it_and_keeps_the_users_notes(lender):
    lender.close(JUNE, ("A", 10, 0))
    lender.close(SEPTEMBER, ("A", 10, 20))
    lender.write(f"closes/{JUNE}/notes.txt", "mine")
    lender.close(JUNE, ("A", 10, 100))
    assert lender.closes() == [(JUNE, "draft", 500000), (SEPTEMBER, "draft", 500000)]
    assert Path(f"closes/{JUNE}/notes.txt").read_text(encoding="utf-8") == "mine"


def test_a_draft_of_the_wrong_date_is_discarded(lender):
    lender.close(JUNE, ("A", 10, 0))
    lender.sign(JUNE)
    lender.close("2062-09-30", ("A", 9, 0))
    assert "date_missing" in lender.open("2062-09-30")
    ecl_engine.discard("2062-09-30", reason="A slip of the pen")
    with pytest.raises(EclError, match="can only be restated"):
        ecl_engine.discard(JUNE, reason="No")
    lender.close(SEPTEMBER, ("A", 9, 0))
    assert [each.name for each in sorted(Path("closes").iterdir())] == [JUNE, SEPTEMBER]
    assert ecl_engine.verify()["passed"]


def test_init_gives_books_that_close(ecl):
    assert ecl("init", "acme", "--from", "dcl", "--lender", "Acme: Finance & Co")[0] == 0
    Path("t.csv").write_text("loan_id,principal,dpd,eir\nA,100000,95,12%\n", encoding="utf-8")
    code, out, _ = ecl("close", "t.csv", "--as-of", JUNE, "--books", "acme", "--json")
    close = json.loads(out)
    assert (code, close["lender"], close["provision"]) == (1, "Acme: Finance & Co", 66230)
    assert [each["id"] for each in close["controls"] if each["result"] == "open"] == ["policy_not_approved"]


def test_a_new_cure_period_counts_from_arrears_that_cleared_before_it_came_in(lender):
    lender.close("2026-06-30", ("A", 10, 40), ("B", 10, 0))
    lender.close("2026-09-30", ("A", 10, 0), ("B", 10, 0))
    rule = 'staging: [{id: probation, after: stage 2, period: 6 months, stage: 2, clause: "9"}]\n'
    heading = 'format: 2\nid: flat\ntitle: Flat\nversion: "2"\neffective_from: 2026-10-01\nextends: policy.yaml\n'
    lender.write("flat@2.yaml", heading + rule)
    ecl_engine.seal("flat@2.yaml", "Board")
    assert lender.close("2026-12-31", ("A", 10, 0), ("B", 10, 0))["provision"] == 110000
    assert "memory_lacking" not in lender.open("2026-12-31")
    assert lender.close("2027-03-31", ("A", 10, 0), ("B", 10, 0))["provision"] == 20000
    assert ecl_engine.verify(".")["differences"] == []
