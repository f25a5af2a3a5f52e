"""Replacing a result loses nothing of the user's, and outlasts a virus scanner."""

import os

import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.storage import publishing
from support import AS_OF, run, tape


@pytest.mark.parametrize("force", [False, True])
def test_a_rename_that_is_refused_for_a_moment_is_tried_again(tmp_path, monkeypatch, force):
    result, real, refused = run("iracp_bank", {}), os.replace, set()
    if force:
        result.save(tmp_path / "run")

    def scanned(source, target):
        if source not in refused and str(source).startswith(str(tmp_path)):  # Not the cache.
            refused.add(source)
            raise PermissionError(13, "Access is denied")
        real(source, target)

    monkeypatch.setattr(os, "replace", scanned)
    result.save(tmp_path / "run", force=force)
    assert len(refused) == 1 + force
    assert [each.name for each in tmp_path.iterdir()] == ["run"]
    assert "Loan L1" in ecl_engine.explain(tmp_path / "run", "L1")


def test_a_folder_that_stays_held_is_left_as_it_was(tmp_path, monkeypatch):
    run("iracp_bank", {"principal": 700}).save(tmp_path / "run")

    def held(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(publishing, "_PAUSES", (0, 0))
    with pytest.raises(EclError, match="not open in Excel"):
        run("iracp_bank", {}).save(tmp_path / "run", force=True)
    assert "700.00" in ecl_engine.explain(tmp_path / "run", "L1")


def test_force_keeps_what_the_user_added_or_edited(tmp_path):
    folder = tmp_path / "run"
    run("iracp_bank", {"principal": 700}).save(folder)
    (folder / "minutes").mkdir()
    theirs = {"notes.txt": b"seen", "minutes/june.txt": b"agreed", "report.xlsx": b"with my comments"}
    for name, content in theirs.items():
        (folder / name).write_bytes(content)
    before = {each.name for each in folder.iterdir()}
    for _ in range(2):
        run("iracp_bank", {}).save(folder, force=True)
    theirs["report (kept).xlsx"] = theirs.pop("report.xlsx")
    assert {name: (folder / name).read_bytes() for name in theirs} == theirs
    assert {each.name for each in folder.iterdir()} == {*before, "report (kept).xlsx"}
    assert ecl_engine.verify(folder)["passed"]


def test_a_comparison_drops_its_own_old_runs_and_keeps_the_users(tmp_path):
    folder = tmp_path / "comparison"
    ecl_engine.compare(tape({}), ["iracp_bank", "iracp_nbfc"], AS_OF).save(folder)
    run("iracp_bank", {}).save(folder / "mine")
    ecl_engine.compare(tape({}, eir="9%"), ["iracp_bank", "dcl"], AS_OF).save(folder, force=True)
    own = {"comparison.html", "comparison.json", "comparison.xlsx", "dcl", "iracp_bank"}
    assert {each.name for each in folder.iterdir()} == {*own, "mine"}
    assert ecl_engine.verify(folder / "mine")["passed"]
