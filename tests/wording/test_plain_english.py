"""The paper for the Board, and a loan's memo."""

import html
import re
import zipfile

import pytest

import ecl_engine
from ecl_engine.policy import library
from support import FLAT, REGISTER, random_history, run, tape, write_policy

POLICIES = list(library.in_folder(library.BUNDLED))
CODE = re.compile(r"`|--\w|\b[a-z0-9]+_[a-z0-9_]+\b")


def text_of(path):
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


@pytest.fixture
def flat(tmp_path):
    (path := tmp_path / "flat.yaml").write_text(FLAT, encoding="utf-8")
    return path


@pytest.mark.slow
@pytest.mark.parametrize("policy", POLICIES)
def test_no_code_reaches_the_paper_or_a_memo(policy, tmp_path):
    assert CODE.findall(text_of(ecl_engine.document(policy, tmp_path / "policy.html"))) == []
    result = ecl_engine.run(random_history(3, loans=16), policy)
    assert [
        found for each in result.loans["loan_id"] for found in CODE.findall(ecl_engine.explain(result, each, memo=True))
    ] == []


def test_the_words_follow_the_figures(tmp_path):
    policy, *_ = ecl_engine.init(tmp_path / "own", "dcl", lender="Acme Finance Limited", effective_from="2026-04-01")
    text = policy.read_text(encoding="utf-8")
    assert len(text.splitlines()) < 40
    policy.write_text(text.replace("value: 90", "value: 60").replace("value: 100%", "value: 25%"), encoding="utf-8")
    paper = text_of(ecl_engine.document(policy, tmp_path / "policy.html"))
    assert "Acme Finance Limited, ECL policy Version 1, in force from 1 April 2026" in paper
    assert "More than 60 days past due A loan is in Stage 3 if it is more than 60 days past due." in paper
    compared = ecl_engine.compare(tape({"dpd": 70}, eir="10%", security_value=5), ["dcl", policy], "2026-06-30")
    page = text_of(compared.save(tmp_path / "compared") / "comparison.html")
    assert ("More than 60 days past due" in page, "Over 90" in page) == (True, False)
    assert any("`haircut` is 25%" in each for each in [*compared.runs.values()][1].summary["basis"])


def test_the_memo_of_a_change_has_only_what_changed(flat, tmp_path):
    (new := tmp_path / "new.yaml").write_text(FLAT.replace("dpd > 30", "dpd > 45"), encoding="utf-8")
    memo = text_of(ecl_engine.document(new, tmp_path / "change.html", against=flat))
    assert "if it is more than 30 days past due. A loan is in Stage 2 if it is more than 45 days past due." in memo
    assert ("Softer: a loan can go from Stage 2 to Stage 1" in memo, "Stage 3" in memo) == (True, False)


def test_users_text_stays_text_on_paper(flat, tmp_path):
    title = '#read("flat.yaml") <b>ऋण</b> *x* \x07'
    flat.write_text(
        FLAT.replace("Flat rates", '"' + title.replace('"', '\\"').replace("\x07", "\\a") + '"'), encoding="utf-8"
    )
    with zipfile.ZipFile(ecl_engine.document(flat, tmp_path / "policy.docx")) as word:
        assert html.escape(title[:-2], quote=False) in word.read("word/document.xml").decode()
    assert html.escape(title[:-2], quote=False).encode() in ecl_engine.document(
        flat, tmp_path / "policy.pdf"
    ).read_bytes().replace(b"&quot;", b'"')


def test_a_memo_names_the_sibling_and_shows_the_arithmetic(flat, tmp_path, ecl):
    folder = run(flat, {"loan_id": "LN7"}, {"loan_id": "LN12", "dpd": 330}, borrower_id="C1").save(tmp_path / "run")
    memo, trace = ecl("explain", folder, "LN7")[1], ecl("explain", folder, "LN7", "--trace")[1]
    assert "Stage 3, because another loan of this borrower, LN12, is 330 days past due (clause 4)." in memo
    assert "ECL: Rs 50,000, being the PD (100%) × the LGD (50%) × the EAD (Rs 1 lakh)." in memo
    assert (len(memo.splitlines()) < 16, trace.strip()) == (True, ecl_engine.explain(folder, "LN7"))


def test_a_memo_names_its_scenario_though_the_ecl_is_the_same_in_each_and_names_a_shared_overlay(tmp_path):
    body = """
        scenarios: {weights: {base: 50%, down: 50%}}
        measurement: {pd: if scenario == base then 1% else 3%, ecl: "min(pd * ead, Rs 100)"}
    """
    (register := tmp_path / "a.csv").write_text(REGISTER + ",true,,400,Flood,A,B,,2030-01-01\n", encoding="utf-8")
    found = ecl_engine.run(tape({}, {}), write_policy(tmp_path, body), "2026-06-30", adjustments=register)
    memo = ecl_engine.explain(found, "L1", memo=True)
    assert "PD in the base scenario: 1%" in memo
    assert "Rs 200.00 is its share of an overlay of Rs 400.00: Flood." in memo
