"""Rules, rows and cases that are changed on forms.

Under the starter, a loan of 1,00,000 with a year to run and no interest takes 1,200, 12,000 or 60,000 by its stage.
"""

from dataclasses import replace

import polars as pl
import pytest

import ecl_engine
from ecl_engine.policy import library
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.rules.language.syntax import in_own_spelling
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import case_grid, conditions, drafts, rule_forms, saving
from ecl_engine.web.work.conditions import NEW_MARK, Criteria, Criterion
from ecl_engine.web.work.review import review
from ecl_engine.web.work.rule_forms import Where
from ecl_engine.web.work.rule_tables import GridRows, Lines
from ecl_engine.yaml_files.reading import within

LOAN = {"principal": 100000, "dpd": 0, "eir": "0%", "repayment": "bullet", "remaining_months": 12}
pytestmark = pytest.mark.slow


@pytest.fixture
def folder(tmp_path, monkeypatch):
    ecl_engine.init(root := tmp_path.resolve() / "acme")
    monkeypatch.chdir(root)
    with within(root, {}):
        yield Folder(root)


def opened(folder, how):
    """The starter itself, or a policy in either format that only builds on it."""
    if how == "own":
        return drafts.open_draft(folder, "policy.yaml")
    text = f'format: {how}\nid: child\ntitle: Child\nversion: "1"\n# A note\nextends: policy.yaml\n'
    (folder.root / "child.yaml").write_text(text, encoding="utf-8")
    return drafts.open_draft(folder, "child.yaml")


def filled(folder, draft, where, **values):
    form = rule_forms.form_for(folder, draft, where)
    assert {*values} <= {each.key for each in form.entries}
    for each in form.entries:
        each.value = values.get(each.key, each.value)
    return rule_forms.applied(folder, draft, form)


def provisions(folder, draft, *loans):
    rows = [{"loan_id": str(n), **LOAN, **loans[0], **each} for n, each in enumerate(loans)]
    with drafts.as_if_saved(folder, draft) as path:
        return ecl_engine.run(pl.DataFrame(rows), path, as_of="2027-06-30").loans["provision"].to_list()


def comments(text):
    return [line.partition("# ")[2] for line in text.splitlines() if "# " in line]


@pytest.mark.parametrize("how", ["own", 1, 2])
def test_a_rule_is_added_changed_and_removed_and_the_comments_stay(folder, how):
    first = opened(folder, how)
    when = Criteria([Criterion("product", "in", labels=["gold"]), Criterion("dpd", ">=", "15")])
    draft = filled(folder, first, Where("staging", 5, "rule"), id="Early gold", when=when, clause="4.9")
    loans = [{"product": "gold", "dpd": 15}, {"dpd": 14}, {"product": "housing"}, {"product": "housing", "dpd": 31}]
    assert provisions(folder, draft, *loans) == [12000, 1200, 1200, 12000]
    draft = filled(folder, draft, Where("staging", 1), stage="3")
    assert provisions(folder, draft, *loans) == [12000, 1200, 1200, 60000]
    draft = rule_forms.removed(folder, draft, Where("staging", 1), draft.text)
    assert provisions(folder, draft, *loans) == [12000, 1200, 1200, 1200]
    assert {*comments(first.text)} <= {*comments(draft.text)}


@pytest.mark.parametrize("how", ["own", 1, 2])
def test_a_line_of_a_decision_table(folder, how):
    when = Criteria([Criterion("product", "in", labels=["gold", "housing"])])
    draft = filled(folder, opened(folder, how), Where("lgd", 0, "rule"), when=when, then="10%")
    loans = [{"product": "gold"}, {"product": "corporate"}]
    assert provisions(folder, draft, *loans) == [200, 1200]
    draft = filled(folder, draft, Where("lgd", 0), then="25%")
    assert provisions(folder, draft, *loans) == [500, 1200]
    assert provisions(folder, rule_forms.removed(folder, draft, Where("lgd", 0), draft.text), *loans) == [1200, 1200]


def test_a_rule_on_a_new_column_of_the_tape(folder):
    when = Criteria([Criterion(NEW_MARK, "yes", "Cheque bounced")])
    draft = filled(folder, opened(folder, "own"), Where("staging", 5, "rule"), id="Bounce", when=when, clause="9")
    assert provisions(folder, draft, {"Cheque Bounced": "Y"}, {"Cheque Bounced": "N"}) == [12000, 1200]


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"period": ""}, "“For” is empty"),
        ({"period": "6"}, "months"),
        ({"clause": ""}, "Clause of the Board's document” is empty"),
        ({"restart_when": Criteria([Criterion()])}, "not complete"),
        ({"restart_when": Criteria([Criterion("dpd", ">", "")])}, "nothing to compare"),
    ],
)
def test_a_form_that_is_not_complete_is_refused(folder, values, said):
    given = {"id": "Probation", "period": "3 months", "clause": "1"} | values
    with pytest.raises(ecl_engine.EclError, match=said):
        filled(folder, opened(folder, "own"), Where("staging", 5, "cure"), **given)


def test_a_form_of_an_older_text_is_refused(folder):
    draft = opened(folder, "own")
    form = rule_forms.form_for(folder, draft, Where("staging", 3))
    with pytest.raises(ecl_engine.EclError, match="has changed since"):
        rule_forms.applied(folder, rule_forms.removed(folder, draft, Where("staging", 2), draft.text), form)


@pytest.mark.parametrize("name", library.in_folder(library.BUNDLED))
def test_every_line_of_a_bundled_policy_has_a_form_whose_tests_say_what_the_line_does(folder, name):
    draft, policy = drafts.open_draft(folder, name), Rulebook.open(name).at(None)
    editor, count = rule_forms.Editor(folder, draft), 0
    for part in (each for _, own in review(folder, draft).parts for each in own if isinstance(each, Lines)):
        lines = editor.lines(part.home) if part.home else []
        assert not part.home or len(lines) == len(part.lines)
        known = conditions.terms_of(policy, part.home)
        for text in (line[key] for line in lines for key in ("when", "unless", "until", "restart_when") if key in line):
            again = conditions.text_of(first := conditions.read(text, known), known)
            assert conditions.read(again, known) == first
            assert words_in(in_own_spelling(text)) == words_in(again)
            count += 1
        if lines:
            assert rule_forms.form_for(folder, draft, Where(part.home, len(lines) - 1)).entries
    assert count


def words_in(text):
    """But for those that a list of one, or a test that a value is given, adds or drops."""
    return {*text.translate(str.maketrans("[](),\"'", " " * 7)).split()} - {
        "in",
        "==",
        "!=",
        "not",
        "is",
        "given",
        "and",
    }


def test_rows_of_an_inherited_grid(folder):
    ecl_engine.init(folder.root / "bank", "rbi_2026")
    draft = drafts.open_draft(folder, "bank/policy.yaml")

    def rows():
        found = (each for _, own in review(folder, draft).parts for each in own if isinstance(each, GridRows))
        return next(each.rows for each in found if each.name == "floors")

    loan = {"product": "housing", "pd_12m": "0.1%", "lgd": "10%", "security_value": 200000}
    assert provisions(folder, draft, loan) == [250]
    wanted = [[row[0], "0.75%", *row[2:]] if row[0] == "housing" else row for row in rows()]
    draft = rule_forms.with_rows(folder, draft, "floors", wanted, draft.text)
    assert (provisions(folder, draft, loan), rows(), draft.text.count("housing")) == ([750], wanted, 1)
    with pytest.raises(ecl_engine.EclError, match="housing"):
        rule_forms.with_rows(folder, draft, "floors", [["housing", "9%", *wanted[0][2:]], *wanted], draft.text)


def test_a_case_is_added_mended_and_removed(folder):
    draft = first = opened(folder, "own")
    tested = case_grid.tested(folder, draft)
    case = replace(tested.blank, name="Arrears", rows=[tested.blank.rows[0] | {"dpd": "31"}])
    with pytest.raises(ecl_engine.EclError, match="expects nothing"):
        case_grid.with_cases(folder, draft, [case], draft.cases)
    case.rows[0]["expect stage"] = "1"
    draft = case_grid.with_cases(folder, draft, [case], draft.cases)
    (failed,) = case_grid.tested(folder, draft).failed
    failed.rows[0]["expect stage"] = "2"
    failed.rows[0]["expect rules"] = "Overdue"
    draft = case_grid.with_cases(folder, draft, [failed], draft.cases)
    assert case_grid.tested(folder, draft).outcome == f"all {len(tested.cases) + 1} pass"
    assert case_grid.with_cases(folder, draft, [replace(failed, rows=[])], draft.cases).cases == first.cases


def test_suggested_cases_count_only_when_someone_confirms_them(folder):
    draft = replace(opened(folder, "own"), cases=drafts.NO_CASES)
    found, left = case_grid.suggested(folder, draft)
    with pytest.raises(ecl_engine.EclError, match="Confirmed by"):
        case_grid.confirmed(folder, draft, found, " ", draft.cases)
    tested = case_grid.tested(folder, case_grid.confirmed(folder, draft, found, "Meera", draft.cases))
    assert (tested.outcome, tested.unreached) == (f"all {len(found)} pass", ["lgd row 1"])
    assert left  # That row reads a figure that is blank, so no loan can reach it.
    assert {each.about for each in tested.cases} == {"Suggested by the engine, and confirmed by Meera."}


def test_a_table_of_cases_goes_with_a_new_version(folder):
    table = "case,loan_id,as_of,principal,dpd,eir,remaining_months,expect stage\nLate,A,2027-06-30,100,31,0%,12,2\n"
    (folder.root / "policy.cases.csv").write_text(table, encoding="utf-8")
    draft = rule_forms.removed(folder, (own := opened(folder, "own")), Where("staging", 1), own.text)
    name = saving.save_as_version(folder, draft, {"version": "2", "effective_from": "2027-04-01"})
    assert "Late" in [each.name for each in case_grid.tested(folder, drafts.open_draft(folder, name)).failed]
