import asyncio
import os
import time
from dataclasses import replace

import pytest

import ecl_engine
from ecl_engine.policy import library
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import cases, drafts, loans, parameter_fields, running, saving
from ecl_engine.web.work.review import review
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.web.worker_process import WorkerProcess
from ecl_engine.yaml_files.reading import within

NEXT = {"version": "2", "effective_from": "2027-04-01"}
CHILD = 'format: 1\nid: child\ntitle: Child\nversion: "1"\nextends: acme/policy.yaml\n'
# B's default pulls A down. In May, B is down to 10 days and the borrower is still an NPA.
HISTORY = """loan_id,borrower_id,as_of,principal,dpd,product,pd_12m,lgd,eir,remaining_months
A,X,2027-04-30,100000,0,corporate,2%,50%,0%,24
B,X,2027-04-30,100000,95,corporate,2%,50%,0%,24
C,Y,2027-04-30,100000,0,corporate,0.1%,10%,0%,24
A,X,2027-05-31,100000,0,corporate,2%,50%,0%,23
B,X,2027-05-31,100000,10,corporate,2%,50%,0%,23
C,Y,2027-05-31,100000,0,corporate,0.1%,10%,0%,23
D,Z,2027-05-31,100000,0,corporate,5%,50%,0%,23
"""
pytestmark = pytest.mark.slow


@pytest.fixture
def folder(tmp_path, monkeypatch):
    root = tmp_path.resolve() / "served"
    ecl_engine.init(root / "acme", library.BUNDLED / "dcl.yaml")
    monkeypatch.chdir(root)
    with within(root, {}):
        yield Folder(root)


def edited(folder, name="acme/policy.yaml"):
    draft = drafts.open_draft(folder, name)
    return replace(draft, text=draft.text.replace("2.85%", "3%"))


def files(folder):
    return {path: path.read_bytes() for path in folder.root.rglob("*") if path.is_file()}


def refused(folder, words, work, *arguments):
    before = files(folder)
    with pytest.raises(ecl_engine.EclError, match=words):
        work(folder, *arguments)
    assert files(folder) == before


def test_a_sealed_version_is_never_overwritten(folder):
    opened_before = edited(folder)
    ecl_engine.seal("acme", "The Board")
    refused(folder, "has approved this version", saving.save, edited(folder))
    refused(folder, "changed on disk", saving.save, opened_before)
    refused(folder, "same id and `version`", saving.save_as_version, edited(folder), NEXT | {"version": "1"})
    saving.save_as_version(folder, edited(folder), NEXT)
    refused(folder, "exists already", saving.save_as_version, edited(folder), NEXT)


def test_nor_is_it_changed_through_what_it_extends(folder):
    (folder.root / "child.yaml").write_text(CHILD, encoding="utf-8")
    ecl_engine.seal("child.yaml", "The Board")
    refused(folder, "would change child.yaml", saving.save, edited(folder))


def test_a_faulty_draft_or_a_name_that_leads_out_is_not_saved(folder):
    draft = edited(folder)
    refused(folder, "dpdd", saving.save, replace(draft, text=draft.text.replace("dpd >", "dpdd >")))
    refused(folder, "only letters", saving.save_as_version, draft, NEXT | {"version": "../../x"})
    refused(folder, "bundled", saving.save, edited(folder, "dcl"))
    refused(folder, "bundled", saving.save_as_version, edited(folder, "dcl"), NEXT)


def test_saving_keeps_windows_line_ends(folder):
    path = folder.root / "acme/policy.yaml"
    path.write_bytes(original := path.read_text(encoding="utf-8").replace("\n", "\r\n").encode())
    saving.save(folder, edited(folder))
    assert path.read_bytes() == original.replace(b"2.85%", b"3%")
    new = folder.root / saving.save_as_version(folder, edited(folder), NEXT)
    assert new.read_bytes().count(b"\r\n") == original.count(b"\n")


@pytest.mark.parametrize("name", ["policy.yaml", "policy.cases.yaml"])
def test_a_new_version_does_not_undo_a_colleagues_edit(folder, name):
    draft = edited(folder)
    with (folder.root / "acme" / name).open("a", encoding="utf-8") as file:
        file.write("# A colleague's note\n")
    refused(folder, "changed on disk", saving.save_as_version, draft, NEXT)


def test_calibrated_figures_have_no_fields_and_a_copy_that_would_hide_them_is_a_fault(folder):
    draft = drafts.open_draft(folder, "ycpl")
    forms = {each.title: each for each in review(folder, draft).forms}
    for title in ("The table “State PD”", "Correlation"):
        assert {type(cell) for row in forms[title].rows for cell in row} == {str}
        assert "from ycpl.yaml" in forms[title].note
    copied = draft.text.replace("\nparameters:\n", "\nparameters:\n  correlation: {value: 9%}\n")
    (found,) = review(folder, replace(draft, text=copied)).faults
    assert found.message == "`correlation` is given here and in ycpl.yaml"


def test_a_copy_has_its_own_figures_and_never_falls_back_on_the_bundled_ones(folder):
    name = saving.save_as_version(folder, drafts.open_draft(folder, "ycpl"), NEXT | {"id": "ours"})
    assert review(folder, replace(drafts.open_draft(folder, name), against="ycpl")).faults == []
    (folder.root / "policies/figures/ours.yaml").unlink()
    (folder.root / "moved.yaml").write_text(drafts.open_draft(folder, "ycpl").text, encoding="utf-8")
    for policy in (name, "moved.yaml"):
        assert "there is no file `figures/" in ecl_engine.check(policy)[0].message


def test_a_close_is_told_of_a_run_that_it_skips_or_repeats(folder):
    (folder.root / "book.csv").write_text("loan_id,principal,dpd,eir\nA,100000,0,10%\n", encoding="utf-8")
    june = running.close(folder, RunRequest("book.csv", "2026-06-30"), ["acme"], "rupees")
    september = running.close(folder, RunRequest("book.csv", "2026-09-30", june), ["acme"], "rupees")

    def told(*more):
        book = RunRequest("book.csv", *more)
        return " ".join(running.out_of_chain(folder.contents(), running.trial(folder, book, ["acme"])[0]))

    assert told("2026-12-31", september) == ""
    assert f"does not carry on from {september}" in told("2026-12-31", june)
    assert f"does not carry on from {september}" in told("2026-12-31")
    assert f"run already, in {september}" in told("2026-09-30", june)


def test_a_copy_of_a_bundled_policy_can_be_set_against_it(folder):
    own = drafts.open_draft(folder, saving.save_as_version(folder, edited(folder, "dcl"), NEXT | {"id": "ours"}))
    assert review(folder, own).changes == []
    assert "from `2.85%` to `3%`" in review(folder, replace(own, against="dcl")).changes[-1]


def test_what_was_said_of_a_tape_follows_it_when_mended_and_onto_the_command_line(folder, tmp_path):
    def dropped(name, owed):
        text = f"loan_id,as_of,What is owed,dpd,eir\nA,2026-06-30,{owed},95,10%\n"
        (tmp_path / "upload").write_text(text, encoding="utf-8")
        return RunRequest(folder.take_in(tmp_path / "upload", name)[-1])

    said = {"header": "What is owed", "unit": "lakh"}
    running.say(folder, dropped("june.csv", "one"), [(("columns", "principal"), said)])
    mended = dropped("june.csv", 1)
    assert running.trial(folder, mended, ["acme"])[0]["provision"] == 66230
    summary = ecl_engine.run(mended.tape, "acme").summary
    assert summary["provision"] == 66230
    assert "The tape was read with `june (2).csv.mapping.yaml`, which is beside it." in summary["warnings"]
    july = running.recognise(folder, dropped("july.csv", 2), ["acme"], folder.contents().mappings)
    assert "tapes/june.csv.mapping.yaml" in july.fitting


def test_a_policy_reads_nothing_outside_the_folder(folder):
    (folder.root.parent / "outside.yaml").write_text("secret: [", encoding="utf-8")
    draft = edited(folder)
    for line in ("extends: ../../outside.yaml", f"figures: {folder.root.parent / 'outside.yaml'}"):
        assert [each.code for each in review(folder, replace(draft, text=f"{draft.text}{line}\n")).faults] == [
            "outside"
        ]
    refused(folder, "outside", drafts.open_draft, "../outside.yaml")


def test_an_upload_replaces_nothing_and_stays_inside(folder, tmp_path):
    names = []
    for text in ("a", "b", "a"):
        (tmp_path / "upload").write_text(text, encoding="utf-8")
        names.append(folder.take_in(tmp_path / "upload", "..\\../june.csv")[-1])
    assert names == ["tapes/june.csv", "tapes/june (2).csv", "tapes/june.csv"]


@pytest.mark.parametrize(
    ("label", "value", "says"),
    [
        (
            "Floors, housing, Stage 1",
            "0.5%",
            "Grid `floors`: `stage_1` in the row for `housing` changes from `0.25%` to `0.5%`.",
        ),
        (
            "Stage 3 floors, A, up to 1 year, secured",
            "30%",
            "`secured` in the row for `A, up to 1 year` changes from `25%` to `30%`.",
        ),
        ("SICR days", "20", "Parameter `sicr_days`: its value changes from `30` to `20`."),
        ("CET1 add back", "[50%, 25%]", "from `[80%, 60%, 40%, 20%]` to `[50%, 25%]`."),
        (
            "NPA days",
            "60",
            "In the prudential norms: Parameter `npa_days`: its value changes from `90` to `60`.",
        ),
    ],
)
def test_a_form_changes_one_figure_whether_it_is_inherited_or_not(folder, label, value, says):
    draft = drafts.open_draft(folder, "rbi_2026")
    cells = (cell for form in review(folder, draft).forms for row in form.rows for cell in row)
    text = parameter_fields.with_figure(
        folder, draft, next(c for c in cells if getattr(c, "label", "") == label), value
    ).text
    (change,) = review(folder, replace(draft, text=text)).changes
    assert change.endswith(says)
    assert len(set(draft.text.splitlines()) - set(text.splitlines())) <= 1


def test_a_form_finds_its_row_in_a_grid_that_the_file_holds_only_in_part(folder):
    draft = drafts.open_draft(folder, "rbi_2026")
    for label, value in [
        ("A, up to 3 years, secured", "56%"),
        ("A, up to 1 year, secured", "26%"),
        ("A, up to 3 years, secured", "57%"),
    ]:
        cells = (cell for form in review(folder, draft).forms for row in form.rows for cell in row)
        field = next(each for each in cells if getattr(each, "label", "") == f"Stage 3 floors, {label}")
        draft = parameter_fields.with_figure(folder, draft, field, value)
    assert [each.partition("row for ")[2] for each in review(folder, draft).changes] == [
        "`A, up to 1 year` changes from `25%` to `26%`.",
        "`A, up to 3 years` changes from `55%` to `57%`.",
    ]


@pytest.mark.parametrize("is_chained", [False, True])
def test_a_case_brings_the_borrowers_past_and_leaves_out_what_rests_on_the_book(folder, is_chained):
    policy = saving.save_as_version(folder, drafts.open_draft(folder, "rbi_2026"), NEXT | {"id": "bank"})
    (folder.root / "book.csv").write_text(HISTORY, encoding="utf-8")
    book = RunRequest("book.csv")
    if is_chained:
        book.previous = running.close(folder, replace(book, as_of="2027-04-30"), [policy], "rupees")
        (folder.root / "book.csv").write_text(HISTORY.replace("2027-04-30", "2027-12-31"), encoding="utf-8")
        book.as_of = "2027-05-31"
    run = running.close(folder, book, [policy], "rupees")
    history = loans.history(folder, run, "B")
    assert [line.cells[:3] for line in history.lines] == [("31 May 2027", "10", "3"), ("30 April 2027", "95", "3")]
    text, notes = cases.propose(folder, run, "A", policy)
    for said in ("stage: 3", "asset_class: sub_standard", "npa_date: 2027-04-26", "ecl: 50000", " provision: 50000"):
        assert said in text
    assert (text.count("loan_id"), notes) == (4, [])
    cases.add(folder, policy, text)
    refused(folder, "already", cases.add, policy, text)
    # Alone, C would be topped up to the floor of 0.40%. In the book, D's ECL covers the portfolio's floor.
    text, notes = cases.propose(folder, run, "C", policy)
    assert " provision" not in text
    assert notes[0].startswith("Left out: `provision`.")


def test_the_effect_carries_on_from_a_previous_run(folder):
    lines = ["loan_id,as_of,principal,dpd,eir", "A,2026-05-31,100000,95,10%", "A,2026-06-30,100000,10,10%"]
    for name, row in (("may.csv", 1), ("june.csv", 2)):
        (folder.root / name).write_text(f"{lines[0]}\n{lines[row]}\n", encoding="utf-8")
    draft = drafts.open_draft(folder, "acme/policy.yaml")
    rule = 'staging:\n  - {id: uncured, when: prudential.npa, stage: 3, clause: "1"}\n'
    book = RunRequest("june.csv", previous=running.close(folder, RunRequest("may.csv"), ["acme"], "rupees"))
    summary = drafts.effect(folder, replace(draft, text=draft.text.replace("staging:\n", rule)), book)
    assert [each["provision"] for each in summary["runs"]] == [1715.96, 66230]


def test_a_worker_outlives_work_that_dies_or_is_stopped(folder):
    class Call:
        """Its work runs as the worker receives it."""

        def __init__(self, *call):
            self.call = call

        def __reduce__(self):
            return self.call

    async def use(worker):
        with pytest.raises(ecl_engine.EclError, match="stopped short"):
            await worker.do(Folder.text, Call(os._exit, (1,)))
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(worker.do(Folder.text, Call(time.sleep, (600,))), 0.1)
        return await worker.do(Folder.text, "acme/tape.csv")

    worker = WorkerProcess(folder)
    assert asyncio.run(use(worker)).startswith("loan_id,")
    worker.stop()
