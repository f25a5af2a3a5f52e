"""A lender's year in the browser alone.

Each loan is a bullet with a year to run and no interest. So the plain policy takes 2% x 60% = 1.2% in Stage 1,
20% x 60% = 12% in Stage 2, and 60% in Stage 3.
"""

import csv
import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import ecl_engine
from browsing import choose, fill, press, sees, tab

HOSTILE = "<img src=x onerror=fail()>"
pytestmark = pytest.mark.slow


def drop(page, path, *loans, balance="What is owed"):
    """Each loan is its id, its balance in lakh and its days past due."""
    rows = [
        f"{id_},C{id_},{HOSTILE if id_ == 'B' else 'शर्मा'},P17,{lakh},{dpd},0%,bullet,12" for id_, lakh, dpd in loans
    ]
    header = f"Loan No,Customer ID,Customer Name,Product,{balance},DPD,EIR,repayment,remaining_months"
    path.write_text("\n".join([header, *rows]), encoding="utf-8")
    page.locator("input[type=file]").first.set_input_files(path)
    sees(page, f"tapes/{path.name}")
    expect(page.get_by_label("Header for Principal")).to_be_visible()


def accept_all_and_sign(page):
    tab(page, "Controls")
    while count := page.get_by_role("group").count():
        page.get_by_role("group").first.get_by_role("button", name="Accept").click()
        fill(page, {"Why the figure is right": "Looked into", "Accepted by": "Meera"})
        with page.expect_navigation():
            press(page, "Accept")
        sees(page, f"Controls: {count - 1 or 'none'} open")
    press(page, "Sign")
    fill(page, {"Signed by": "Meera"})
    press(page, "Sign")
    sees(page, "Closes, in")


def test_a_first_visit_four_closes_and_a_restatement(page, served, tmp_path):
    fill(page, {"The lender's name": "Kaveri Finance Limited"})
    choose(page, "Kind of lender", "NBFC in the middle layer")
    page.look("first-visit")
    press(page, "Start")
    sees(page, "The first close")
    drop(page, tmp_path / "loans one.csv", ("A", 10, 0), ("B", 1, 95), ("C", 5, 0))
    fill(page, {"Reporting date": "2026-06-30", "Prepared by": "Ravi"})
    press(page, "Run the close")
    sees(page, "There is no column principal")
    choose(page, "Header for Principal", "What is owed")
    choose(page, "Unit of Principal", "lakh")
    expect(page.locator(".stale")).to_have_count(0)
    choose(page, "Meaning of P17", "Gold")
    expect(page.locator(".stale")).to_have_count(0)
    page.look("first-close")
    page.reload()
    expect(page.get_by_label("Reporting date")).to_have_value("2026-06-30")
    press(page, "Run the close")
    sees(page, "Running the close")
    page.reload()
    sees(page, "The provision at 30 June 2026 is Rs 78,000.00")
    page.look("controls")
    press(page, "Sign")
    fill(page, {"Signed by": "ravi"})
    press(page, "Sign")
    sees(page, "Ravi prepared this close, so someone else must sign it")
    press(page, "Cancel")
    accept_all_and_sign(page)

    page.get_by_role("link", name="Register").click()
    choose(page, "Loans that share it", "Gold: P17")
    entry = {"Amount, Rs": "50,000", "From": "2026-09-30", "Until": "2026-12-31", "Reason": "बाढ़", "Maker": "Ravi"}
    fill(page, entry | {"Checker": "Ravi"})
    press(page, "Add to the register")
    sees(page, "has the same person as maker and checker")
    fill(page, {"Checker": "Meera"})
    fill(page, {"Amount, Rs": "5,00,000"})
    page.get_by_role("button", name="Add to the register").dblclick()
    sees(page, "Adds Rs 5,00,000.00")
    expect(page.get_by_role("alert")).to_have_count(0)
    press(page, "Withdraw")
    expect(page.get_by_role("button", name="Withdraw")).to_have_count(0)
    choose(page, "Loans that share it", "Gold: P17")
    fill(page, entry | {"Checker": "Meera"})
    press(page, "Add to the register")
    sees(page, "Adds Rs 50,000.00")
    page.look("register")
    page.get_by_role("link", name="Closes").click()
    sees(page, "there are changes to the register")
    press(page, "Close September")
    # B has paid some arrears, and is still in default: 12,000 + 60,000 + 6,000 + 50,000.
    drop(page, tmp_path / "september.csv", ("A", 10, 0), ("B", 1, 20), ("C", 5, 0))
    press(page, "Run the close")
    sees(page, "The provision at 30 September 2026 is Rs 1,28,000.00")
    tab(page, "Figures")
    page.look("figures")
    press(page, "Stage 3")
    sees(page, "1 loan of Rs 1,00,000.00")
    page.look("loans")
    page.get_by_role("cell", name=HOSTILE).click()
    sees(page, "Stage 3, because")
    page.look("memo")
    press(page, "Close")
    accept_all_and_sign(page)

    # B is cured and cools, and C is overridden: 12,000 + 12,000 + 60,000 + 50,000.
    press(page, "Close December")
    drop(page, tmp_path / "december.csv", ("A", 10, 0), ("B", 1, 0), ("C", 5, 0))
    press(page, "Run the close")
    sees(page, "The provision at 31 December 2026 is Rs 80,000.00")
    stale = page.context.new_page()
    stale.goto(page.url)
    press(stale, "Sign")
    sees(stale, "The provision is Rs 80,000.00")
    tab(page, "Loans")
    page.get_by_role("cell", name="C", exact=True).click()
    press(page, "Override")
    choose(page, "Stage", "2")
    fill(page, {"Until": "2026-12-31", "Reason": "Lost a buyer", "Maker": "Ravi", "Checker": "Meera"})
    press(page, "Add to the register")
    sees(page, "Sets Stage 2")
    page.get_by_role("button", name="Withdraw").first.click()
    sees(page, "The signed close of 30 September 2026 is within its dates")
    page.get_by_role("link", name="Closes").click()
    press(page, "Close December again")
    sees(page, "keeps its files unless you give others")
    press(page, "Run the close")
    sees(page, "The provision at 31 December 2026 is Rs 1,34,000.00")
    fill(stale, {"Signed by": "Meera"})
    press(stale, "Sign")
    sees(stale, "has been run again since this page was opened")
    stale.close()
    accept_all_and_sign(page)

    # Both adjustments have lapsed, and Stage 1 now takes 3% x 60%: 18,000 + 12,000 + 9,000.
    page.get_by_role("link", name="Settings").click()
    fill(page, {"Add a setting": "stage 1 p"})
    page.get_by_role("option", name="Stage 1 PD").click()
    fill(page, {"Stage 1 PD": "three"})
    press(page, "Save the settings")
    expect(page.get_by_role("alert")).to_be_visible()
    fill(page, {"Stage 1 PD": "3%"})
    page.look("settings")
    press(page, "Save the settings")
    press(page, "Close March")
    drop(page, tmp_path / "march.csv", ("A", 10, 0), ("B", 1, 0), ("C", 5, 0))
    press(page, "Run the close")
    sees(page, "The provision at 31 March 2027 is Rs 39,000.00")
    accept_all_and_sign(page)
    page.look("timeline")

    # A was 40 days past due in December, which adds 10.8% of 10 lakh there.
    page.get_by_role("link", name="31 December 2026").click()
    press(page, "Restate")
    drop(page, tmp_path / "not this one.csv", ("A", 99, 0))
    page.reload()
    sees(page, "tapes/not this one.csv")
    drop(page, tmp_path / "december mended.csv", ("A", 10, 40), ("B", 1, 0), ("C", 5, 0), balance="Due to us")
    expect(page.locator(".stale")).to_have_count(0)
    choose(page, "Header for Principal", "Due to us")
    expect(page.locator(".stale")).to_have_count(0)
    choose(page, "Unit of Principal", "lakh")
    fill(page, {"Why it is restated": "A cheque had bounced"})
    press(page, "Restate")
    sees(page, "The provision at 31 December 2026 is Rs 2,42,000.00")
    accept_all_and_sign(page)
    page.get_by_role("link", name="31 December 2026").click()
    page.look("restated")
    with page.expect_download() as download:
        press(page, "Pack")
    text = " ".join(each.extract_text() for each in PdfReader(io.BytesIO(download.value.path().read_bytes())).pages)
    assert ("2,42,000.00" in text, "Meera" in text, bool(re.search("Draft", text))) == (True, True, False)

    found = ecl_engine.status(served.folder)
    assert [each["provision"] for each in found["closes"]] == [78000, 128000, 242000, 39000]
    assert [each["action"] for each in found["log"]].count("close") == 5
    assert ecl_engine.verify(served.folder)["differences"] == []
    with (served.folder / "adjustments.csv").open(encoding="utf-8-sig") as file:
        assert [row["reason"] for row in csv.DictReader(file)] == ["बाढ़", "Lost a buyer"]


def test_the_next_year_has_a_new_cure_rule_and_expected_cash_flows(page, served, tmp_path):
    """It goes on from the year above. A was 40 days past due in December, and has not been since."""
    page.get_by_role("link", name="31 March 2027").click()
    tab(page, "Commentary")
    fill(page, {"The preparer's commentary": "Collections in <b>Salem</b> improved."})
    with page.expect_navigation():
        press(page, "Save the commentary")
    tab(page, "Figures")
    choose(page, "By", "Your product")
    press(page, "P17")
    sees(page, "3 loans of Rs 16,00,000.00")
    accept_all_and_sign(page)
    assert "Salem</b>" in (served.folder / "commentary/2027-03-31.txt").read_text(encoding="utf-8")

    page.get_by_role("link", name="Policy", exact=True).click()
    sees(page, "Rs 39,000.00, which is the same")
    page.look("rules")
    press(page, "Add a cure period")
    choose(page, "After", "“Overdue” stops applying")
    fill(page, {"A short name for it": "Probation", "For": "nine", "Clause of the Board's document": "4.5"})
    press(page, "Put it in the draft")
    sees(page, "“nine” is not a figure")
    fill(page, {"For": "9 months"})
    press(page, "The period starts again if: add a test")
    choose(page, "The period starts again if, test 1, what", "Days past due")
    fill(page, {"The period starts again if, test 1, figure": "0"})
    page.look("cure")
    press(page, "Put it in the draft")
    # A stays in Stage 2: 10 lakh x (12% - 1.8%).
    sees(page, "Rs 1,41,000.00, which is Rs 1,02,000.00 more")
    page.look("effect")

    tab(page, "Cases:")
    sees(page, "the rules that apply are Default and Probation, and not Default")
    page.get_by_role("button", name="Change Default covers").click()
    rules = {"Row 3, Rules expected to apply": "Default, Probation", "Row 6, Expected stage": "2"}
    fill(page, rules | {"Row 4, Rules expected to apply": "Cooling, Probation"})
    press(page, "Put it in the draft")
    sees(page, "Cases: all 8 pass")
    press(page, "Add a case")
    fill(page, {"What it shows": "Probation follows arrears", "Row 1, Days past due": "40"})
    press(page, "Add a row")
    fill(page, {"Row 2, Reporting date": "2026-12-31", "Row 2, Days past due": "0", "Row 2, Expected stage": "2"})
    page.look("case")
    press(page, "Put it in the draft")
    sees(page, "✓ Probation follows arrears")
    page.look("cases")
    press(page, "Save as a new version")
    expect(page.get_by_label("Effective from")).to_have_value("2027-04-01")
    press(page, "Save")
    sees(page, "Version 2, in force from 1 April 2027")
    press(page, "Record the Board's approval")
    sees(page, "What changes from the")
    with page.expect_download() as download:
        press(page, "Download this memo for the Board")
    assert "9 months" in " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
    fill(page, {"Approved by": "The Board, minute 7"})
    page.look("approval")
    press(page, "Record it")
    sees(page, "1 April 2027. Approved.")

    page.get_by_role("link", name="Register").click()
    page.get_by_text("Cash flows expected from one loan").click()
    fill(page, {"Loan": "C", "Reason": "The shop is for sale", "Maker": "Ravi", "Checker": "Meera"})
    fill(page, {"Its chance, %, row 1": "75", "Date of the receipt, row 1": "2027-12-31"})
    fill(page, {"Receipt, Rs, row 1": "4,00,000"})
    press(page, "Add to the register")
    sees(page, "weights that add to 75%")
    press(page, "Add a receipt")
    fill(page, {"Outcome, row 2": "No buyer", "Its chance, %, row 2": "25", "Date of the receipt, row 2": "2027-12-31"})
    fill(page, {"Receipt, Rs, row 2": "0"})
    press(page, "Add to the register")
    sees(page, "Cash flows expected from loan C")
    page.look("cash-flows")

    # A is on probation from March, and B from December, when its arrears cleared. C loses 5,00,000 - 75% x 4,00,000.
    page.get_by_role("link", name="Closes").click()
    press(page, "Close June")
    drop(page, tmp_path / "june.csv", ("A", 10, 0), ("B", 1, 0), ("C", 5, 95))
    press(page, "Run the close")
    sees(page, "The provision at 30 June 2027 is Rs 3,32,000.00")
    page.get_by_role("link", name="Log").click()
    sees(page, "A cheque had bounced")
    press(page, "Verify the books")
    expect(page.locator(".fixed-text")).to_be_visible()
    page.look("log")
    assert ecl_engine.verify(served.folder)["differences"] == []


def test_books_that_name_a_file_outside_the_folder_are_not_opened(page, served):
    books = served.folder / "books.yaml"
    books.write_text("format: 1\nlender: X\npolicy: dcl\ncash_flows: ../elsewhere.csv\n", encoding="utf-8")
    page.reload()
    sees(page, "Is outside the workbench's folder")
