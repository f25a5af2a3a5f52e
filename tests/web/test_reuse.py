"""While a draft is edited, the tape and the baseline are kept. Whatever changes, no old figure is shown."""

from dataclasses import replace

import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.pipeline import reuse
from ecl_engine.runs import history
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import drafts
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.yaml_files.reading import within
from support import HEADING

POLICY = (
    HEADING
    + """parameters: {rate: {value: 1%}}
values: {more: 'if product == "gold" then 2 else 1'}
measurement: {ecl: principal * rate * more}
"""
)
TAPE = "loan_id,as_of,principal,dpd,product,lgd\nA,2026-06-30,1000,0,gold,50%\nB,2026-06-30,3000,0,tractor,10%\n"


@pytest.fixture
def provisions(tmp_path, monkeypatch):
    """Under the saved policy, and under a draft with one change."""
    monkeypatch.chdir(root := tmp_path.resolve())
    monkeypatch.setattr(drafts, "_last_effect", reuse.LastRun())
    (root / "trial.yaml").write_text(POLICY, encoding="utf-8")
    (root / "june.csv").write_text(TAPE, encoding="utf-8")

    def found(old="1%", new="2%", **asked):
        draft = drafts.open_draft(folder := Folder(root), "trial.yaml")
        summary = drafts.effect(
            folder, replace(draft, text=draft.text.replace(old, new)), RunRequest("june.csv", **asked)
        )
        return [each["provision"] for each in summary["runs"]]

    with within(root, {}):
        assert found() == [50, 100]
        yield found


def test_a_further_edit_reads_no_tape_and_runs_only_the_draft(provisions, monkeypatch):
    days, evaluate = [], history.evaluate
    monkeypatch.setattr(reuse, "read_tape", None)
    monkeypatch.setattr(history, "evaluate", lambda *given: days.append(given) or evaluate(*given))
    assert provisions(new="3%") == [50, 150]
    assert len(days) == 1


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("june.csv", TAPE.replace("3000", "4000"), [60, 120]),
        ("trial.yaml", POLICY.replace("then 2", "then 3"), [60, 120]),
        ("june.csv.mapping.yaml", "format: 1\ncolumns: {product: {values: {tractor: gold}}}\n", [80, 160]),
    ],
)
def test_a_file_that_changes_is_read_again(provisions, tmp_path, name, text, expected):
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert provisions() == expected


def test_a_setting_reaches_the_baseline(provisions):
    assert provisions("then 2", "then 3", settings={"rate": "10%"}) == [500, 600]
    assert provisions("then 2", "then 3", settings={"rate": "20%"}) == [1000, 1200]


def test_a_previous_run_may_move_between_edits(provisions, tmp_path):
    may = TAPE.replace("06-30", "05-31") + "C,2026-05-31,500,0,gold,50%\n"
    (tmp_path / "may.csv").write_text(may, encoding="utf-8")
    ecl_engine.run("may.csv", "trial.yaml").save("first")
    assert provisions(previous="first") == [50, 100]
    (tmp_path / "first").rename(tmp_path / "moved")
    assert provisions(new="3%", previous="moved") == [50, 150]


def test_a_draft_gets_a_column_that_no_earlier_one_read(provisions):
    assert provisions("* rate", "* lgd") == [50, 1300]


def test_a_name_that_a_draft_makes_ambiguous_is_refused(provisions):
    with pytest.raises(EclError, match="could be `farm` or `secured_retail`"):
        provisions('"gold"', '"farm"')
    assert provisions() == [50, 100]
