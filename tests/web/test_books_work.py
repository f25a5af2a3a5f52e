"""What the screens of the books ask for. Under the starter, a bullet loan with a year to run takes 1.2% or 12%."""

import json
from pathlib import Path

import pytest

import ecl_engine
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import books, drafts, first_visit, parameter_fields, register, rule_forms, running, saving
from ecl_engine.web.work.books import CloseRequest
from ecl_engine.web.work.conditions import Criteria, Criterion
from ecl_engine.web.work.review import review
from ecl_engine.web.work.rule_forms import Where
from ecl_engine.yaml_files.reading import within

pytestmark = pytest.mark.slow
SIGNED = {"reason": "For sale", "maker": "Ravi", "checker": "Meera"}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(root := tmp_path.resolve())
    with within(root, {}):
        first_visit.start(Folder(root), "Acme", "NBFC in the middle layer", "starter", "2025-04-01")
        yield Folder(root)


def close(folder, date, *days):
    """Tractor loans of 1,00,000, which could be farm loans or secured retail."""
    rows = (f"L{n},Tractor,100000,{dpd},0%,bullet,12\n" for n, dpd in enumerate(days))
    header = "loan_id,product,principal,dpd,eir,repayment,remaining_months\n"
    Path(f"{date}.csv").write_text(header + "".join(rows), encoding="utf-8")
    return books.one_close(folder, books.close(folder, CloseRequest(f"{date}.csv", date), "Ravi"))


def added(folder, draft, where, **values):
    form = rule_forms.form_for(folder, draft, where)
    for each in form.entries:
        each.value = values.get(each.key, each.value)
    return rule_forms.applied(folder, draft, form)


def opened(close):
    return [each["id"] for each in close["controls"] if each["result"] == "open"]


def test_what_a_product_name_is_later_said_to_mean_holds_for_the_earlier_tapes(folder):
    assert "not_in_force" not in opened(close(folder, "2025-06-30", 40, 0))
    reading = books.last_reading(folder)
    (product,) = (each for each in running.recognise(folder, *reading, []).fields if each.name == "product")
    assert product.labels == {"Tractor": None}
    running.say(folder, reading[0], [(("columns", "product"), {"header": "product", "values": {"Tractor": "farm"}})])

    draft = drafts.open_draft(folder, drafts.of_books(folder))
    draft = added(
        folder, draft, Where("lgd", 0, "rule"), when=Criteria([Criterion("product", "in", labels=["farm"])]), then="30%"
    )
    draft = added(folder, draft, Where("staging", 5, "cure"), id="Wait", after="overdue", period="3 months", clause="9")
    name = saving.save_as_version(folder, draft, {"version": "2", "effective_from": "2025-07-01"})
    assert drafts.of_books(folder) == name
    saving.approve(folder, drafts.open_draft(folder, name), "The Board", "2025-07-01", "The cases are being redone")
    september = close(folder, "2025-09-30", 0, 0)
    assert (september["provision"], "memory_lacking" in opened(september)) == (6000 + 600, False)


def test_a_figure_that_is_typed_or_confirmed_is_no_longer_an_example(folder):
    draft = drafts.open_draft(folder, "policy.yaml")
    for label, value in (
        ("Stage 1 PD", "3%"),
        ("Loss given default", "50%"),
        ("Is “Stage 2 PD” only an example?", "false"),
    ):
        cells = (cell for form in review(folder, draft).forms for row in form.rows for cell in row)
        field = next(each for each in cells if getattr(each, "label", "") == label)
        draft = parameter_fields.with_figure(folder, draft, field, value)
    saving.save(folder, draft)
    june = close(folder, "2025-06-30", 0, 40)
    assert (june["provision"], "illustrative_figures" in opened(june)) == (1500 + 10000, False)


def test_proposed_rules_take_the_pds_that_were_booked_where_the_tape_has_none(folder):
    close(folder, "2027-03-31", 0, 0, 95)
    running.say(folder, books.last_reading(folder)[0], [(("columns", "product", "values", "Tractor"), "farm")])
    close(folder, "2027-06-30", 0, 40, 186)
    summary = json.loads(Path(books.under_proposal(folder, "2027-06-30", "rbi_2026"), "comparison.json").read_bytes())
    assert [each["provision"] for each in summary["runs"]] == [1200 + 12000 + 60000] * 2
    alarms = {each["id"] for run in summary["runs"] for each in run["controls"] if each["result"] == "open"}
    assert not alarms & {"settings_changed", "approved_figure_changed"}
    assert any("PDs are those that this close was booked on" in each for each in summary["runs"][1]["basis"])


def test_cash_flows_are_replaced_and_withdrawn_and_the_pack_tells_of_them(folder):
    close(folder, "2025-06-30", 95, 0)
    flow = {"scenario": "Sale", "weight": "100", "date": "2025-12-31"}
    with pytest.raises(ecl_engine.EclError, match="same person"):
        register.expect(folder, SIGNED | {"loan_id": "L0", "checker": "ravi"}, [flow | {"amount": "1"}])
    for amount in ("10,000", "70,000"):
        register.expect(folder, SIGNED | {"loan_id": "L0"}, [flow | {"amount": amount}])
    assert close(folder, "2025-09-30", 187, 0)["provision"] == 30000 + 1200
    page = Path("closes/2025-09-30/report.html").read_text(encoding="utf-8")
    assert ("lowered by LGD and assessed cash flows" in page, "1 loan is assessed one by one" in page) == (True, True)
    register.forget(folder, "L0")
    assert close(folder, "2025-12-31", 279, 0)["provision"] == 60000 + 1200


def test_a_commentary_that_someone_else_has_changed_is_not_overwritten(folder):
    close(folder, "2025-06-30", 0)
    books.comment(folder, "2025-06-30", "Theirs", "")
    with pytest.raises(ecl_engine.EclError, match="has changed"):
        books.comment(folder, "2025-06-30", "Mine", "")
