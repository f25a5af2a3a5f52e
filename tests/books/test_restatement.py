"""Nothing that was signed is changed or lost."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock

import ecl_engine
from ecl_engine import EclError
from ecl_engine.tables.cells import parsing
from support import REGISTER

JUNE, SEPTEMBER, DECEMBER = "2026-06-30", "2026-09-30", "2026-12-31"
pytestmark = pytest.mark.slow


def files_in(folder):
    return {each.relative_to(folder): each.read_bytes() for each in Path(folder).rglob("*") if each.is_file()}


@pytest.fixture
def signed(lender):
    lender.close(JUNE, ("A", 10, 0), ("B", 10, 0))
    lender.close(SEPTEMBER, ("A", 9, 20), ("B", 9, 0))
    lender.sign(JUNE, SEPTEMBER)
    return lender


def test_a_restatement_keeps_what_was_signed_and_shows_what_moved_in_each_close(signed):
    """A was in fact an NPA in June, so with arrears it is still one in September."""
    before = files_in(f"closes/{JUNE}")
    found = ecl_engine.restate(JUNE, signed.tape("mended.csv", ("A", 10, 100), ("B", 10, 0)), reason="Wrong DPD")
    moved = [(each["restatement"]["figures"]["provision"], each["restatement"]["largest"]) for each in found["closes"]]
    assert [figures["change"] for figures, _ in moved] == [490000, 441000]
    assert moved[1][1] == [{"loan_id": "A", "before": 9000, "restated": 450000, "change": 441000}]
    assert signed.closes() == [(JUNE, "draft", 510000), (SEPTEMBER, "draft", 459000)]
    assert files_in(f"superseded/{JUNE}.1") == before
    signed.sign(JUNE, SEPTEMBER)
    assert ecl_engine.verify()["differences"] == []
    Path(f"superseded/{JUNE}.1/journal.csv").unlink()
    assert ecl_engine.verify()["differences"] == [f"superseded/{JUNE}.1/journal.csv: this file is missing."]


def test_a_mend_reaches_a_restated_close_and_later_figures_do_not(signed):
    signed.write(
        "figures.yaml", "format: 1\ngrids:\n  by_stage: {columns: [stage, pd], rows: [[1, 4%], [2, 20%], [3, 100%]]}\n"
    )
    signed.say("parameters: [figures.yaml]\n")
    assert signed.close(DECEMBER, ("A", 8, 0), ("B", 8, 0))["provision"] == 32000
    signed.write("register.csv", REGISTER + ",true,,5000,Floods,Officer,Head,2026-09-30,2026-09-30\n")
    signed.say("parameters: [figures.yaml]\nadjustments: register.csv\n")
    found = ecl_engine.restate(JUNE, reason="An overlay was left out")
    assert [each["provision"] for each in found["closes"]] == [20000, 23000, 32000]
    assert found["not_taken"] == ["parameters"]
    assert signed.open(SEPTEMBER)["restated_on_other_inputs"]["amount"] == 5000


def test_the_books_can_be_moved_and_restated_without_the_users_own_files(signed, tmp_path_factory):
    moved = shutil.copytree(
        ".", tmp_path_factory.mktemp("elsewhere") / "books", ignore=shutil.ignore_patterns("2026*.csv")
    )
    shutil.copytree("closes", moved / "closes", dirs_exist_ok=True)
    shutil.rmtree("closes")
    assert [each["provision"] for each in ecl_engine.restate(JUNE, reason="A trial", books=moved)["closes"]] == [
        20000,
        18000,
    ]
    assert ecl_engine.verify(moved)["passed"]


def test_a_restatement_that_cannot_finish_changes_nothing(signed):
    signed.write("register.csv", REGISTER + "Z,,,5000,No such loan,Officer,Head,2026-09-30,2026-09-30\n")
    signed.say("adjustments: register.csv\n")
    before = files_in(".")
    with pytest.raises(EclError, match="`Z` is not on the tape"):
        ecl_engine.restate(JUNE, reason="A trial")
    assert files_in(".") == before


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (lambda lines: lines[:-1], "last lines of the log are missing"),
        (lambda lines: lines[1:], "a line before this one is missing"),
        (lambda lines: [lines[0].replace("Maker", "Other"), *lines[1:]], "line 1: this line has changed"),
        (lambda lines: [], "last lines of the log are missing"),
    ],
)
def test_a_log_that_was_edited_stops_the_books(signed, edit, says):
    signed.write("log.jsonl", "".join(edit(Path("log.jsonl").read_text(encoding="utf-8").splitlines(True))))
    assert says in ecl_engine.verify()["differences"][0]
    with pytest.raises(EclError, match="restore it"):
        signed.close(SEPTEMBER, ("A", 1, 0))


def test_a_close_that_was_run_over_by_hand_is_not_built_on(signed):
    ecl_engine.run(f"{JUNE}.csv", "policy.yaml", SEPTEMBER).save("by_hand")
    shutil.copytree("by_hand", f"closes/{SEPTEMBER}", dirs_exist_ok=True)
    assert "is not the close that the log records" in ecl_engine.status()["alterations"][0]
    with pytest.raises(EclError, match="is not the close that the log records"):
        signed.close(DECEMBER, ("A", 8, 0))


def test_verify_reads_the_kept_tape_again(lender, monkeypatch):
    real = parsing.check_range

    def misread(column):
        column.values = column.values * 2 if column.column.name == "principal" else column.values
        real(column)

    with monkeypatch.context() as planted:
        planted.setattr(parsing, "check_range", misread)
        lender.close(JUNE, ("A", 10, 0))
    (difference,) = ecl_engine.verify()["differences"]
    assert "`principal` is 2000000.0 in the run, and 1000000.0 on the kept tape" in difference


def test_two_people_cannot_write_at_once(signed):
    with FileLock(".lock"):
        with pytest.raises(EclError, match="someone else is working"):
            signed.close(DECEMBER, ("A", 8, 0))
        assert len(signed.closes()) == 2


# Restates the books, and from one of its writes on, fails as a kill or a full disk would make it.
FAILING = """
import errno, os, shutil, sys, ecl_engine
state = {"left": None}
def hook(event, args):
    is_manifest = event == "open" and "manifest.json" in str(args[0]) and "w" in str(args[1])
    is_writing = is_manifest or event in ("os.rename", "shutil.rmtree")
    if state["left"] is not None and is_writing and not str(args[0]).endswith(".entry"):  # Not the cache.
        state["left"] -= 1
        if state["left"] < 0:
            raise OSError(errno.ENOSPC, "No space left on device") if sys.argv[1] == "full" else os._exit(9)
sys.addaudithook(hook)
state["left"] = int(sys.argv[2])
try:
    ecl_engine.restate("2026-06-30", "mended.csv", reason="Wrong DPD", by="Maker")
except ecl_engine.EclError as error:
    sys.exit(2 if "No space" in str(error) else 3)
"""


@pytest.mark.parametrize(("how", "steps"), [("killed", (1, 2, 3, 4, 5, 7)), ("full", (0, 2, 5))])
def test_a_kill_or_a_full_disk_leaves_the_old_books_or_the_new(signed, tmp_path_factory, how, steps):
    signed.tape("mended.csv", ("A", 10, 100), ("B", 10, 0))
    outcomes, was_signed = set(), files_in(f"closes/{JUNE}")
    for step in steps:
        books = shutil.copytree(".", tmp_path_factory.mktemp("failing") / "books")
        code = subprocess.run([sys.executable, "-c", FAILING, how, str(step)], cwd=books).returncode
        assert code == (9 if how == "killed" else 2)
        assert ecl_engine.verify(books)["differences"] == []
        outcomes.add(found := tuple((each["state"], each["provision"]) for each in ecl_engine.status(books)["closes"]))
        assert files_in(books / (f"closes/{JUNE}" if found[0][0] == "final" else f"superseded/{JUNE}.1")) == was_signed
        assert sorted(each.name for each in (books / "closes").iterdir()) == [JUNE, SEPTEMBER]
        assert not (books / ".work").exists()
    assert outcomes == {(("final", 20000), ("final", 18000)), (("draft", 510000), ("draft", 459000))}
