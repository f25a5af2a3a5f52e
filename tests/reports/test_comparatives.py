"""The papers of books whose past is not simple: a move to ECL, an opening tape, and a restatement."""

import pytest

import ecl_engine
from ecl_engine.policy import library
from ecl_engine.policy.additions import values_of
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.wording.summaries import digest_of, summaries
from reading import pages, tables_in, text_of
from support import FLAT, tape

pytestmark = pytest.mark.slow
CRORE = 10**7


def bank_close(root, date, good):
    """Today's norms take 0.4% of the good loan and 15% of the NPA. ECL takes 2% x 50%, and 50%."""
    loans = {"principal": good * CRORE, "dpd": 0}, {"principal": 100 * CRORE, "dpd": 200, "npa_date": "2026-09-15"}
    terms = {"product": "corporate", "pd_12m": "2%", "lgd": "50%", "eir": "0%", "security_value": 5000 * CRORE}
    ecl_engine.close(tape(*loans, **terms, repayment="bullet", remaining_months=12), date, books=root, by="Rao")


def said(root, text):
    (root / "books.yaml").write_text(f"format: 1\nlender: A Bank\namounts_in: crore\n{text}\n", encoding="utf-8")


@pytest.fixture(scope="module")
def bank(tmp_path_factory):
    """It books 17, 18 and 19 under today's norms, where ECL would be 55, 57.5 and 60. Then it books 62 and 63."""
    said(root := tmp_path_factory.mktemp("bank"), "policy: iracp_bank\nbeside: [rbi_2026]")
    for date, good in (("2026-09-30", 500), ("2026-12-31", 750), ("2027-03-31", 1000)):
        bank_close(root, date, good)
    said(root, "policy: rbi_2026")
    for date, good in (("2027-06-30", 1200), ("2027-09-30", 1300)):
        bank_close(root, date, good)
    return root


def test_the_first_pack_under_ecl_starts_from_what_was_booked(bank):
    first, trends, *_ = pages(bank / "closes/2027-06-30/pack.pdf")
    for line in (
        "It is up Rs 43.00 crore since 31 March 2027",
        "Provision 62.00 19.00",
        "Charge for the quarter, or (release) 2.00 1.00",
        "Transition to ECL, taken to reserves 41.00",
        "Rs 41.00 crore was taken from reserves",
    ):
        assert line in first
    assert "Charge since the close before 1.00 1.00 2.00" in trends


def test_the_notes_of_that_year_bridge_the_move_and_keep_it_out_of_the_charge(bank):
    tables = tables_in(path := bank / "closes/2027-09-30/notes.docx")
    assert tables["Table 9: transitional adjustments"][-3:] == [
        ["Provision under ECL", "60.00"],
        ["Provision under the earlier norms", "19.00"],
        ["Effect on reserves", "(41.00)"],
    ]
    (moved,) = (rows for title, rows in tables.items() if title.startswith("Table 3A"))
    assert [row[-1] for row in moved[2:5]] == ["19.00", "41.00", "60.00"]
    assert tables["Provisions and write-offs charged to profit and loss"][-1][:2] == ["Impairment charge", "3.00"]
    assert tables["Table 10, part A: gross and net advances and NPAs"][5][1:] == ["50.00", "15.00"]
    assert "The close of 30 September 2026 was on another basis" in text_of(path)


@pytest.mark.parametrize("has_pds", [True, False])
def test_the_move_from_tapes_that_had_no_pds(tmp_path, has_pds):
    """Today's norms take 4 on 1,000 crore, and ECL 10. With one value for every loan, the step can be measured."""
    terms = {"product": "corporate", "eir": "0%", "repayment": "bullet", "remaining_months": 12, "dpd": 0}
    said(tmp_path, "policy: iracp_bank")
    ecl_engine.close(tape({"principal": 1000 * CRORE}, **terms), "2027-03-31", books=tmp_path)
    (tmp_path / "m.yaml").write_text("format: 1\ncolumns: {pd_12m: {value: 2%}, lgd: {value: 50%}}", encoding="utf-8")
    said(tmp_path, "policy: rbi_2026" + "\nmapping: m.yaml" * has_pds)
    terms |= {} if has_pds else {"pd_12m": "2%", "lgd": "50%"}
    ecl_engine.close(tape({"principal": 1100 * CRORE}, **terms), "2027-06-30", books=tmp_path)
    text = text_of(tmp_path / "closes/2027-06-30/pack.pdf")
    assert "31 March 2027 are under RBI's norms, and so are on another basis" in text
    assert ("taken to reserves 6.00" in text, "charges the whole difference" in text) == (has_pds, not has_pds)


def test_a_banks_accounting_policy_is_in_brief_and_has_its_own_figures(bank):
    norms, ecl = (text_of(bank / f"closes/{date}/notes.docx") for date in ("2027-03-31", "2027-06-30"))
    assert "non-performing when it is overdue for more than 90 days" in norms
    assert "A sub-standard advance takes 15%, or 25% if it is unsecured" in norms
    assert "No yearly PD is below 0.03%" in ecl
    assert not [each for each in ("add date", "” applies", "{") if each in norms + ecl]


def test_a_policy_that_only_shares_a_part_with_rbis_keeps_its_own_method(tmp_path):
    said(tmp_path, "policy: ycpl")
    bank_close(tmp_path, "2027-06-30", 100)
    assert "Key figures" in text_of(tmp_path / "closes/2027-06-30/notes.docx")


def test_an_edited_copy_of_a_bundled_policy_does_not_pass_for_the_projects_reading(tmp_path):
    text = (library.BUNDLED / "iracp_bank@2.yaml").read_text(encoding="utf-8")
    (tmp_path / "iracp_bank.yaml").write_bytes((library.BUNDLED / "iracp_bank.yaml").read_bytes())
    (path := tmp_path / "copy.yaml").write_text(text.replace("{value: 15%,", "{value: 5%,"), encoding="utf-8")
    run = ecl_engine.run(loan(1), path, as_of="2026-06-30")
    assert run.summary["approval"].endswith("It has been changed since.")


def test_every_summary_is_of_a_text_that_a_bundled_policy_has():
    documents = [Rulebook.open(name).at(None).document for name in library.in_folder(library.BUNDLED)]
    found = {("staging", rule.id, digest_of(rule)) for each in documents for rule in each.staging}
    found |= {("values", name, digest_of(form)) for each in documents for name, form in values_of(each).items()}
    listed = {(kind, name, digest) for kind, own in summaries().items() for name in own for digest in own[name]}
    assert listed - found == set()


def test_a_rule_that_the_lender_has_changed_is_told_in_full(tmp_path):
    own = 'format: 2\nid: own\ntitle: Own\nversion: "1"\nextends: rbi_2026\nreplace: [over_30_days]\n'
    rule = 'staging: [{id: over_30_days, when: dpd > sicr_days - 10, stage: 2, clause: "F 28, 33, 34, 37"}]\n'
    (tmp_path / "own.yaml").write_text(own + rule, encoding="utf-8")
    said(tmp_path, "policy: own.yaml")
    bank_close(tmp_path, "2027-06-30", 100)
    assert "more than 30 days past due, unless" not in text_of(tmp_path / "closes/2027-06-30/notes.docx")


@pytest.fixture
def company(tmp_path):
    """One loan, provided at 1%, 10% and 50%."""
    (tmp_path / "policy.yaml").write_text(FLAT, encoding="utf-8")
    said(tmp_path, "policy: policy.yaml")
    return tmp_path


def loan(crore, dpd=0):
    return tape({"principal": round(crore * CRORE), "dpd": dpd}, eir="12%")


def test_a_restated_year_before_is_disclosed(company):
    for date in ("2026-03-31", "2027-03-31"):
        for control in ecl_engine.close(loan(100), date, books=company, by="Rao")["controls"]:
            if control["result"] == "open":
                ecl_engine.accept(date, control["id"], reason="Seen", books=company, by="Iyer")
        ecl_engine.sign(date, "Iyer", books=company)
    ecl_engine.restate("2026-03-31", loan(100, 40), reason="It was overdue", books=company, by="Rao")
    told = "31 March 2026 have been restated, and the provision went from Rs 1.00 crore to Rs 10.00 crore."
    assert told in pages(company / "closes/2027-03-31/pack.pdf")[0]
    assert told in text_of(company / "closes/2027-03-31/notes.docx")


def test_an_opening_that_differs_from_the_ledger_is_part_of_the_charge(company):
    loan(100).write_csv(company / "2026-12-31.csv")
    said(company, "policy: policy.yaml\nopening: 2026-12-31.csv\nset: {allowance_held: 40 lakh}")
    ecl_engine.close(loan(120), "2027-03-31", books=company, by="Rao")
    first = pages(company / "closes/2027-03-31/pack.pdf")[0]
    for line in ("Provision 1.20 0.40", "(release) 0.80", "includes a charge of Rs 0.60 crore", "before these books"):
        assert line in first
    tables = tables_in(company / "closes/2027-03-31/notes.docx")
    assert tables["Provisions and write-offs charged to profit and loss"][-1][:2] == ["Impairment charge", "0.80"]


def test_a_ratio_does_not_change_with_the_unit(company):
    ecl_engine.close(loan(0.034, 95), "2027-03-31", books=company, by="Rao")
    assert tables_in(company / "closes/2027-03-31/notes.docx")["Loans by stage"][-1][3] == "50.00%"
    assert "Stage 3 1 0.03 0.02 50.00%" in text_of(company / "closes/2027-03-31/pack.pdf")
