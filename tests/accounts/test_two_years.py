"""Eight closes of a simulated lender, against the tables that it draws up from its own ledger."""

import csv
import json
from collections import Counter, defaultdict
from fractions import Fraction

import pytest

import ecl_engine
import ledger_lender as sim


def stated(amounts):
    return {name: float(amount) for name, amount in amounts.items() if amount}


def by_stage(table):
    found = {line: {str(stage): amount for stage, amount in stated(amounts).items()} for line, amounts in table.items()}
    return {line: amounts for line, amounts in found.items() if amounts}


def folder_of(root):
    root.mkdir()
    (root / "kaveri@1.yaml").write_text(sim.POLICY, encoding="utf-8")
    (root / "kaveri@2.yaml").write_text(sim.SECOND_VERSION, encoding="utf-8")
    sim.write_register(root / "register.csv")
    return root


def files_of(root, quarter):
    (root / "figures.yaml").write_text(sim.figures_file(quarter.date), encoding="utf-8")
    events = sim.write_rows(root / f"events {quarter.date}.csv", "loan_id,date,kind,amount,new_loan_id", quarter.events)
    return sim.write_tape(root / f"{quarter.date}.csv", quarter), events


SETTINGS = {"journal_by": "branch", **{f"account_{name}": code for name, code in sim.ACCOUNTS.items()}}


def check_tables(moved, truth):
    assert by_stage(moved["gross"]) == by_stage(truth.gross)
    assert by_stage(moved["allowance"]) == by_stage(truth.allowance)
    assert stated({each["name"]: each["amount"] for each in moved["causes"]}) == stated(truth.causes)
    assert stated({each["name"]: each["change_of_estimate"] for each in moved["causes"]}) == stated(truth.estimates)
    rules = next(each["rules"] for each in moved["causes"] if each["name"] == "transfers")
    assert stated({(each["rule"], each["is_worse"]): each["amount"] for each in rules}) == stated(truth.rules)
    assert stated(moved["npa"]["gross"]) == stated(truth.npa)
    assert stated(moved["npa"]["provisions"]) == stated(truth.npa_provisions)
    assert stated(moved["restructured"]) == stated(truth.restructured)
    assert stated(moved["interest"]) == stated(truth.interest)


def check_position(summary, quarter, truth):
    assert summary["loans"] == len(quarter.loans)
    assert summary["net_npa"] == float(truth.npa["closing"] - truth.npa_provisions["closing"])
    exposures = Counter()
    for loan in quarter.loans.values():
        exposures[loan.borrower] += loan.gross + loan.undrawn
    assert summary["concentration"]["exposures"]["amount"] == sum(each for _, each in exposures.most_common(20))
    overlays = {f"{why} (loan L0)": amount for why, amount, start, end in sim.OVERLAYS if start <= quarter.date <= end}
    assert stated({name: each["closing"] for name, each in summary["movement"]["overlays"].items()}) == overlays


def balances_at(quarter):
    """Debits are positive."""
    found, terms = Counter(), sim.terms_at(quarter.date)
    for loan in quarter.loans.values():
        provision = terms.provision(loan, quarter.date)
        on_undrawn = sim.parts_of(loan, provision)[1]
        found.update(
            {f"1100-{loan.branch}": loan.gross, f"1190-{loan.branch}": on_undrawn - provision, "2400": -on_undrawn}
        )
    return found


@pytest.mark.parametrize("seed", [1, *(pytest.param(each, marks=pytest.mark.slow) for each in (2, 3))])
def test_every_table_and_journal_agrees_with_the_lenders_own_ledger(tmp_path, seed):
    root, (before, *quarters) = folder_of(tmp_path / "books"), sim.Lender(seed).quarters()
    books = {
        "format": 1,
        "lender": "Kaveri",
        "policy": "kaveri@1.yaml",
        "parameters": ["figures.yaml"],
        "set": SETTINGS,
    }
    (root / "books.yaml").write_text(json.dumps(books | {"adjustments": "register.csv"}), encoding="utf-8")
    ecl_engine.close(files_of(root, before)[0], books=root)
    ledger, year, seen = balances_at(before), defaultdict(Counter), Counter()
    for quarter in quarters:
        tape, events = files_of(root, quarter)
        truth = sim.Accounts(before, quarter)
        for account, amount in quarter.postings:
            ledger[account] += amount
        # The branch of a loan that came and went within the quarter is known only to the lender.
        for number, amount in quarter.amounts["write_off"].items():
            if number not in {*before.loans, *quarter.loans}:
                ledger.update({"1100-unallocated": amount, f"1100-{quarter.every[number].branch}": -amount})
        rows = ((account, float(amount)) for account, amount in ledger.items())
        balances = sim.write_rows(root / "trial balance.csv", "Account Code,Closing Balance", rows)
        summary = ecl_engine.close(tape, books=root, events=events, trial_balance=balances)

        check_tables(summary["movement"], truth)
        check_position(summary, quarter, truth)
        posted = Counter()
        with (root / "closes" / str(quarter.date) / "journal.csv").open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                posted[row["account"]] += Fraction(row["debit"]) - Fraction(row["credit"])
        assert stated(posted) == stated(truth.journal)
        ledger.update(posted)
        assert stated({name: ledger[name] for name in ledger if name[:2] in ("11", "24")}) == stated(
            balances_at(quarter)
        )
        results = {each["id"]: each["result"] for each in summary["controls"]}
        assert {results[name] for name in results if "_tie" in name or name == "trial_balance_differs"} == {"passed"}
        assert {results[name] for name in ("loans_returned", "tape_repeated")} == {"passed"}

        year = defaultdict(Counter) if before.date.month == 3 else year
        year["causes"].update(truth.causes)
        so_far = {each["name"]: each["amount"] for each in summary["year_to_date"]["causes"]}
        assert stated(so_far) == stated(year["causes"])
        seen.update([*(each[2] for each in quarter.events), *stated(truth.causes), *stated(truth.npa)])
        before = quarter
    assert set(seen) >= {
        "write_off",
        "recovery",
        "sale",
        "renumbered",
        "pd",
        "lgd",
        "policy_change",
        "upgrades",
        "floors",
    }
    assert ecl_engine.verify(root)["passed"]


@pytest.mark.slow
def test_a_chain_of_runs_and_a_history_give_the_same_year_in_partitions(tmp_path):
    root, quarters = folder_of(tmp_path / "books"), list(sim.Lender(2).quarters())[4:]
    options = {"set": SETTINGS, "parameters": root / "figures.yaml", "adjustments": root / "register.csv"}
    (root / "tapes").mkdir()
    found = []
    for partitions in (None, 3):
        runs = []
        for quarter in quarters:
            tape, events = files_of(root, quarter)
            (root / "figures.yaml").write_text(sim.figures_file(sim.ENDS[-1]), encoding="utf-8")
            sim.write_tape(root / "tapes" / tape.name, quarter)
            earlier = {"previous": runs[-1], "opening": runs[0], "events": events} if runs else {}
            run = ecl_engine.run(tape, root / "kaveri", quarter.date, partitions=partitions, **earlier, **options)
            runs.append(run.save(tmp_path / f"{partitions} {quarter.date}"))
        year = [event for quarter in quarters[1:] for event in quarter.events]
        events = sim.write_rows(root / "year.csv", "loan_id,date,kind,amount,new_loan_id", year)
        history = ecl_engine.run(
            root / "tapes", root / "kaveri", opening=quarters[0].date, events=events, partitions=partitions, **options
        )
        found += [
            {name: each.summary[name] for name in ("movement", "concentration", "by_stage")} for each in (run, history)
        ]
    for other in found[1:]:
        for name in found[0]["movement"]:
            assert other["movement"][name] == found[0]["movement"][name], name
        assert other == found[0]
