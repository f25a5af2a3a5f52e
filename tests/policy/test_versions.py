import shutil

import pytest

import ecl_engine
from ecl_engine import EclError
from support import run


@pytest.fixture
def folder(root, tmp_path):
    return shutil.copytree(root / "examples/versions", tmp_path / "versions")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def passed(folder):
    return [suite["passed"] for suite in ecl_engine.test(folder)["policies"]]


@pytest.mark.parametrize(
    ("name", "date", "version", "ecl"),
    [
        ("", "2026-03-31", "1", 1000),
        ("example_finance", "2026-04-01", "2", 1200),
        ("example_finance", "2020-01-01", "1", 1000),
        ("example_finance@1", "2026-04-01", "1", 1000),
    ],
)
def test_an_id_means_the_version_in_force(folder, name, date, version, ecl):
    summary = run(folder / name, {}, as_of=date).summary
    assert (summary["version"], summary["ecl"]) == (version, ecl)


def test_a_history_changes_version_on_the_way_and_keeps_its_memory(folder):
    rows = {"as_of": "2026-03-31", "dpd": 91}, {"as_of": "2026-04-30"}
    assert list(run(folder, *rows, loan_id="A").loans["reasons"]) == ["cooling"]


def test_comments_wording_and_layout_do_not_break_a_seal(folder):
    path = folder / "example_finance@1.yaml"
    edit(path, 'dpd > 30, stage: 2, clause: "4.2"', '(dpd>30 days), stage: 2, clause: "4.9", about: Late')
    edit(path, "value: 50%", "value: 50.0%")
    edit(path, "staging:", "# The Board met twice.\nstaging:")
    assert passed(folder) == [True, True]


@pytest.mark.parametrize(
    ("old", "new"), [("dpd > 30", "dpd >= 31"), ("layer: middle", "layer: upper"), (", backstop: true", "")]
)
def test_a_change_of_meaning_that_no_case_notices_breaks_it(folder, old, new):
    edit(folder / "example_finance@1.yaml", old, new)
    assert passed(folder) == [False, False]
    assert any("has changed in meaning" in each for each in run(folder, {}).summary["warnings"])
    with pytest.raises(EclError, match="broken-seal"):
        ecl_engine.seal(folder / "example_finance@1.yaml", "Board")


def test_a_new_version_is_a_draft_until_it_is_sealed(folder):
    for kind in ("yaml", "cases.yaml"):
        shutil.copy(folder / f"example_finance@2.{kind}", folder / f"example_finance@3.{kind}")
    path = folder / "example_finance@3.yaml"
    edit(path, 'version: "2"\neffective_from: 2026-04-01', 'version: "3"\neffective_from: 2027-04-01')
    edit(path, "stage: 2,", "stage: 2, backstop: true,")
    assert [(s["passed"], s["approved"]) for s in ecl_engine.test(folder)["policies"]][2] == (True, False)
    ecl_engine.seal(folder / "example_finance", "Board: minute 3")
    assert [(s["passed"], s["approved"]) for s in ecl_engine.test(folder)["policies"]] == [(True, True)] * 3


def test_a_recalibration_is_no_new_version(tmp_path):
    ecl_engine.init(tmp_path, "substage")
    ecl_engine.seal(tmp_path / "policy.yaml", "Board")
    edit(
        tmp_path / "figures/substage.yaml",
        "columns: [segment, lgd]\n    rows:\n",
        "columns: [segment, lgd]\n    rows:\n      - [shop, 12%]\n",
    )
    assert run(tmp_path / "policy.yaml", {"dpd": 91, "segment": "shop"}).summary["provision"] == 12000
    assert passed(tmp_path) == [True]
