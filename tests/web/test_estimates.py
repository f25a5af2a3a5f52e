"""Calibration, validation and proposed rules, in the browser."""

import json

import polars as pl
import pytest
from playwright.sync_api import expect

import ecl_engine
from browsing import choose, fill, press, sees, tab
from ecl_engine.synthetic.loan_book import history, quarterly_tapes

pytestmark = pytest.mark.slow


def test_estimates_are_made_validated_and_adopted_and_proposed_rules_run_beside(page, served):
    ecl_engine.init(served.folder)
    for date, tape in quarterly_tapes(history()).items():
        ecl_engine.close(tape, date, books=served.folder, by="Ravi")
    page.reload()
    page.get_by_role("link", name="Validation").click()
    press(page, "Validate")
    expect(page.frame_locator("iframe").get_by_text("Stage 1").first).to_be_visible()
    page.look("validation")
    page.get_by_role("link", name="Estimates").click()
    fill(page, {"Prepared by": "Ravi"})
    press(page, "Estimate")
    expect(page.frame_locator("iframe").get_by_text("Stage 1").first).to_be_visible()
    page.look("estimates")
    press(page, "Adopt")
    fill(page, {"Reason": "Yearly review", "Adopted by": "Ravi"})
    press(page, "Adopt")
    sees(page, "Ravi prepared these estimates, so someone else must adopt them")
    fill(page, {"Adopted by": "Meera"})
    press(page, "Adopt")
    sees(page, "Closes, in")
    adopted = ecl_engine.status(served.folder)["log"][-1]
    assert (adopted["action"], adopted["by"], "stage_1_pd" in adopted["figures"]) == ("adopt", "Meera", True)

    page.get_by_role("link", name="31 March 2027").click()
    press(page, "Under proposed rules")
    press(page, "RBI's ECL directions for commercial banks, 2026")
    expect(page.frame_locator("iframe").get_by_text("The impact of proposed rules at 31 March 2027")).to_be_visible()
    booked, proposed = json.loads((served.folder / "runs/2027-03-31-under-rbi_2026/comparison.json").read_bytes())[
        "runs"
    ]
    tapes = [tape.with_columns(as_of=date) for date, tape in quarterly_tapes(history()).items()]
    assert proposed["provision"] == ecl_engine.run(pl.concat(tapes), "rbi_2026", "2027-03-31").summary["provision"]
    assert booked["provision"] == ecl_engine.status(served.folder)["closes"][-2]["provision"]

    page.get_by_role("link", name="Settings").click()
    choose(page, "Run these beside your own at each close", "RBI's ECL directions")
    page.keyboard.press("Escape")
    press(page, "Save the settings")
    page.get_by_role("link", name="30 June 2027").click()
    press(page, "Run it again")
    fill(page, {"Prepared by": "Ravi"})
    press(page, "Run the close")
    tab(page, "Figures")
    with page.expect_download() as download:
        press(page, "Board paper")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    page.look("beside")
    tab(page, "Controls")
    page.get_by_role("group", name="left the tape in default").get_by_role("button", name="Show the loans").click()
    expect(page.get_by_role("dialog").get_by_role("cell", name="LN0001705")).to_be_visible()
    page.look("left")
