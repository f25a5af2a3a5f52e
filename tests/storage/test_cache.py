"""The cache saves work, and never changes a result."""

import hashlib
import os
import pickle
import subprocess
import sys

import pytest

import ecl_engine
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.storage import cache
from support import run, tape, write_policy


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ECL_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    monkeypatch.setattr(cache, "_recent", {})
    return tmp_path / "cache" / "policies"


@pytest.fixture
def provision(folder, tmp_path, monkeypatch):
    """As a new process would find it, with whether the policy had to be compiled."""
    compiled, original = [], Rulebook._compile
    monkeypatch.setattr(Rulebook, "_compile", lambda *given: compiled.append(1) or original(*given))
    part(tmp_path, "1%")
    policy = write_policy(tmp_path, "include: [part]\nmeasurement: {ecl: 'default_probability(rate, 1 year) * ead'}")

    def found(**options):
        cache._recent.clear()
        compiled.clear()
        return run(policy, {}, **options).summary["provision"], bool(compiled)

    return found


def part(folder, rate):
    (folder / "part.yaml").write_text(f"format: 1\nkind: part\nparameters: {{rate: {{value: {rate}}}}}", "utf-8")


def test_an_entry_serves_until_anything_that_it_read_changes(provision, tmp_path, monkeypatch):
    assert [provision(), provision()] == [(1000, True), (1000, False)]
    before = (tmp_path / "part.yaml").stat()
    part(tmp_path, "2%")
    os.utime(tmp_path / "part.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert [provision(), provision(set={"rate": "3%"}), provision()] == [(2000, True), (3000, True), (2000, False)]
    monkeypatch.setattr(cache, "_engine", lambda: "a later engine")
    assert provision() == (2000, True)


def test_every_kind_of_entry_can_be_read_back(folder, monkeypatch):
    first = ecl_engine.check("dcl"), run("rbi_2026", {}, product="gold", eir="9%", remaining_months=6, pd_12m="2%")
    cache._recent.clear()
    monkeypatch.setattr(cache, "_write", lambda *entry: pytest.fail(f"{type(entry[2][0])} was worked out again"))
    assert ecl_engine.check("dcl") == first[0]
    assert run("rbi_2026", {}, product="gold", eir="9%", remaining_months=6, pd_12m="2%").summary == first[1].summary


@pytest.mark.parametrize("damage", [lambda raw: raw[:-9], lambda raw: raw.replace(b"1%", b"9%"), lambda _: b""])
def test_a_damaged_entry_is_worked_out_again(provision, folder, damage):
    provision()
    for each in folder.iterdir():
        each.write_bytes(damage(each.read_bytes()))
    assert [provision(), provision()] == [(1000, True), (1000, False)]


@pytest.mark.slow
def test_a_long_chain_of_values_runs_in_a_process_that_never_compiled_it(folder, tmp_path):
    chain = "".join(f"  v{n + 1}: if dpd > {n} then max(v{n}, 1) else min(v{n} + Rs 1, 1 lakh)\n" for n in range(85))
    policy = write_policy(tmp_path, f"values:\n  v0: 1% * principal\n{chain}measurement: {{ecl: v85}}")
    tape({}, as_of="2026-06-30").write_csv(tmp_path / "tape.csv")
    script = "import sys, ecl_engine; print(ecl_engine.run(*sys.argv[1:]).summary['provision'])"
    command = [sys.executable, "-c", script, tmp_path / "tape.csv", policy]
    assert [subprocess.check_output(command).split() for _ in range(2)] == [[b"1085.0"]] * 2


def test_an_entry_that_names_a_function_is_not_obeyed(provision, folder, tmp_path):
    class Planted:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "obeyed"),)

    provision()
    for each in folder.iterdir():
        content = pickle.dumps(Planted())
        each.write_bytes(hashlib.sha256(each.name.encode() + content).digest() + content)
    assert provision() == (1000, True)
    assert not (tmp_path / "obeyed").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="there, the folder must be within the user's own")
def test_a_folder_that_others_can_write_to_is_not_used(provision, folder):
    provision()
    folder.chmod(0o777)
    assert provision() == (1000, True)


def test_a_run_needs_no_cache(provision, folder, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    for setting in ("off", tmp_path / "a file"):
        monkeypatch.setenv("ECL_CACHE", str(setting))
        assert [provision(), provision()] == [(1000, True)] * 2
    assert not folder.exists()


def test_the_oldest_entries_make_room(folder, monkeypatch):
    folder.mkdir(0o700, parents=True)
    for age in range(3):
        (old := folder / f"{age}.entry").write_bytes(bytes(1000))
        os.utime(old, (1000 - age, 1000 - age))
    monkeypatch.setattr(cache, "_MOST_BYTES", 1500)
    cache.cached(lambda: "new", "anything")
    assert sorted(each.name for each in folder.glob("?.entry")) == ["0.entry"]
