"""Under `dcl`, a performing loan of 1,00,000 at 10% takes 2.85% x 66.23% x 1,00,000 / 1.10 = 1,715.96, and one in
Stage 3 takes 66,230."""

import json

import openpyxl
import pytest
from playwright.sync_api import expect

import ecl_engine
from browsing import choose, press, sees, tab

HOSTILE = "<img src=x onerror=fail()>"
pytestmark = pytest.mark.slow


def test_an_empty_folder_offers_the_demo_and_a_loan_of_it_has_a_history(page):
    sees(page, "Or look around first")
    page.look("empty")
    press(page, "Make the demo")
    expect(page.frame_locator("iframe").get_by_text("The impact of proposed rules at 30 June 2027")).to_be_visible()
    page.look("demo")
    page.get_by_role("link", name="The run under rbi_2026").click()
    tab(page, "Loans")
    choose(page, "Stage", "Stage 3")
    page.locator("tbody tr").first.click()
    sees(page, "Under RBI's norms its class is")
    page.get_by_text("Every step").click()
    sees(page, "Prudential norms:")
    page.look("explanation")
    tab(page, "History")
    expect(page.get_by_role("cell", name="31 May 2027")).to_be_visible()
    page.look("history")


def test_a_policy_is_changed_tried_and_saved_as_a_new_version(page, served):
    home = served.folder / "acme"
    ecl_engine.init(home, "dcl")
    ecl_engine.seal(home / "policy.yaml", "The Board")
    approved = (home / "policy.yaml").read_text(encoding="utf-8")
    rows = ["loan_id,as_of,principal,dpd,eir", *(f"L{dpd},2026-06-30,100000,{dpd},10%" for dpd in (0, 70, 95))]
    (home / "tape.csv").write_text("\n".join(rows), encoding="utf-8")
    page.reload()
    sees(page, "Approved on")
    page.look("folder")
    page.get_by_role("link", name="acme@1").click()
    sees(page, "The policy asks for a haircut on security")
    choose(page, "Tape", "acme/tape.csv")
    sees(page, "Rs 69,661.92, which is the same")
    page.look("read")

    tab(page, "Figures")
    page.get_by_label("Base PD", exact=True).fill("5.7")
    sees(page, "5.7%")
    sees(page, "Nothing is shown while the policy has faults")
    page.look("form-fault")
    page.get_by_label("Base PD", exact=True).fill("5.70%")
    sees(page, "Rs 73,093.84, which is Rs 3,431.92 more")
    page.get_by_label("Stage 3 days", exact=True).fill("60")
    sees(page, "Rs 1,35,891.92, which is Rs 66,230.00 more")
    expect(page.get_by_role("row", name="More than 60 days past due")).to_contain_text("62,798.08")
    page.look("figures")
    tab(page, "Changes:")
    page.get_by_text("In the file's own terms").click()
    sees(page, "Parameter base_pd: its value changes from 2.85% to 5.70%.")
    press(page, "Find loans that would be treated differently")
    sees(page, "Stage 2 becomes Stage 3")
    page.look("changes")
    tab(page, "fail")
    sees(page, "✗ Stage 2 starts on day 31 and Stage 3 on day 91")
    page.look("cases")

    page.get_by_role("tab", name="YAML", exact=True).click()
    page.locator(".cm-line", has_text="extends: dcl").click(position={"x": 2, "y": 5})
    page.keyboard.press("Home")
    page.keyboard.type("staging: [{id: watch, when: dpdd > 5, stage: 2, clause: x}]\n")
    expect(page.locator(".cm-line.line-error")).to_contain_text("id: watch")
    expect(page.locator(".said-error")).to_contain_text("“dpdd”")
    page.look("yaml-fault")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Control+Shift+K")
    expect(page.locator(".said-error")).to_have_count(0)

    other = page.context.new_page()
    other.goto(page.url)
    sees(other, "Has changes that are not saved")
    sees(page, "has been opened in another tab")
    other.close()
    press(page, "Go on here")
    expect(page.get_by_text("has been opened in another tab")).to_be_hidden()
    sees(page, "Has changes that are not saved")
    expect(page.get_by_role("button", name="Save", exact=True)).to_be_hidden()
    press(page, "Save as a new version")
    page.get_by_label("Effective from").fill("2026-04-01")
    press(page, "Save")
    sees(page, "the same id and effective_from")
    page.look("save")
    page.get_by_label("Effective from").fill("2027-04-01")
    press(page, "Save")
    sees(page, "Version 2, in force from 1 April 2027. Not approved")
    expected = approved.partition("\napproved:")[0]
    for old, new in (('"1"', '"2"'), ("2026-04-01", "2027-04-01"), ("value: 90,", "value: 60,"), ("2.85%", "5.70%")):
        expected = expected.replace(old, new, 1)
    assert (home / "acme@2.yaml").read_text(encoding="utf-8") == expected
    assert (home / "policy.yaml").read_text(encoding="utf-8") == approved
    assert (home / "acme@2.cases.yaml").read_bytes() == (home / "policy.cases.yaml").read_bytes()

    press(page, "Record the Board's approval")
    sees(page, "What changes from the approved version 1")
    page.get_by_label("Approved by").fill("Board, minute 14")
    press(page, "Record it")
    sees(page, "Some of its cases fail")
    page.look("approval")
    page.get_by_label("Why it is approved although cases fail").fill("The cases are being worked out again")
    press(page, "Record it")
    sees(page, "Version 2, in force from 1 April 2027. Approved.")
    assert 'reason: "The cases are being worked out again"' in (home / "acme@2.yaml").read_text(encoding="utf-8")


def test_a_close_from_a_workbook_to_a_case_and_a_comparison(page, served, tmp_path):
    ecl_engine.init(served.folder / "lender", "dcl")
    book = openpyxl.Workbook()
    for row in (
        ["Loan book of Lender Limited"],
        ["Loan No", "What is owed", "DPD", "Product"],
        ["001", 1, 0, "P17"],
        [HOSTILE, 1, 95, "corporate"],
        ["003", "one", 0, "corporate"],
    ):
        book.active.append(row)
    book.save(tmp_path / "June.xlsx")
    page.get_by_role("link", name="Try a tape").click()
    choose(page, "Policy", "lender/policy.yaml")
    page.locator("input[type=file]").set_input_files(tmp_path / "June.xlsx")
    sees(page, "There is no column principal")
    page.look("dropped")
    page.get_by_label("Reporting date").fill("2026-06-30")
    choose(page, "Header for Principal", "What is owed")
    choose(page, "Unit of Principal", "lakh")
    sees(page, "Your corrections are kept in tapes/June.xlsx.mapping.yaml")
    expect(page.locator(".stale")).to_have_count(0)
    page.get_by_label("Value for EIR").fill("10%")
    page.keyboard.press("Enter")
    sees(page, "2 of the rows cannot be used")
    choose(page, "Meaning of P17", "Housing")
    sees(page, "1 of the rows cannot be used")
    expect(page.get_by_role("row", name="003")).to_contain_text("5")
    expect(page.get_by_role("button", name="Run", exact=True)).to_be_disabled()
    page.look("bad-rows")
    book.active["B5"] = "still wrong"
    book.save(tmp_path / "June.xlsx")
    page.locator("input[type=file]").set_input_files(tmp_path / "June.xlsx")
    sees(page, "Kept as tapes/June (2).xlsx")
    expect(page.get_by_role("row", name="003")).to_contain_text("still wrong")
    page.get_by_text("Go on without them").click()
    sees(page, "Not saved yet: The provision at 30 June 2026 is Rs 67,945.96")
    page.get_by_label("Value for EIR").fill("10.0%")  # It is taken in as the button goes down.
    page.get_by_role("button", name="Run", exact=True).click(delay=60)

    expect(page.frame_locator("iframe").get_by_text("Rs 67,945.96").first).to_be_visible()
    page.look("run")
    run = served.folder / "runs/2026-06-30-lender"
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook").click()
    assert download.value.path().read_bytes() == (run / "report.xlsx").read_bytes()
    tab(page, "Loans")
    sees(page, "2 loans of Rs 2,00,000.00")
    page.look("loans")
    choose(page, "Rules that apply", "90 days")
    sees(page, "1 loan of Rs 1,00,000.00, with a provision of Rs 66,230.00")
    page.get_by_role("cell", name=HOSTILE).first.click()
    sees(page, "Provision Rs 66,230.00")
    tab(page, "Make a case")
    sees(page, "The figures are the run's own")
    page.look("case")
    before = ecl_engine.test(served.folder / "lender")["policies"][0]["cases"]
    press(page, "Add to the cases")
    sees(page, "Added to lender/policy.cases.yaml")
    after = ecl_engine.test(served.folder / "lender")
    assert (after["passed"], after["policies"][0]["cases"]) == (True, before + 1)
    assert "provision: 66230" in (served.folder / "lender/policy.cases.yaml").read_text(encoding="utf-8")[-300:]
    press(page, "Close")

    page.get_by_role("link", name="Compare policies").click()
    choose(page, "Policies, the baseline first", "iracp_nbfc")
    page.get_by_role("option", name="lender/policy.yaml").click()
    page.keyboard.press("Escape")
    sees(page, "1 of the rows cannot be used")
    page.look("compare")
    press(page, "Compare")
    expect(page.frame_locator("iframe").get_by_text("The impact of proposed rules at 30 June 2026")).to_be_visible()
    runs = json.loads((served.folder / "runs/2026-06-30-comparison/comparison.json").read_bytes())["runs"]
    assert [each["id"] for each in runs] == ["iracp_nbfc", "lender"]
    assert runs[1]["provision"] == 67945.96
