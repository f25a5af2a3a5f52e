from pathlib import Path

import pytest
from ruamel.yaml import YAML

import ecl_engine
from support import write_policy

FAULTS = YAML(typ="safe").load(Path(__file__).with_name("faults.yaml"))


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_has_its_whole_message(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_policy(tmp_path, FAULTS[name]["body"])
    assert "\n".join(map(str, ecl_engine.check("trial.yaml"))) == FAULTS[name]["says"].rstrip()


def test_all_faults_are_reported_at_once_in_line_order(tmp_path):
    body = """
        parameters:
          a: {value: 2.85}
        staging:
          - {id: r, when: dpdd > 30 or watchd, stage: 2, clause: "1", about: x}
          - {id: s, whn: dpd > 60, stage: 2, clause: "1"}
        measurement:
          ecl: principal + 5%
    """
    found = ecl_engine.check(write_policy(tmp_path, body))
    expected = [
        (6, "rate-without-per-cent"),
        (8, "unknown-name"),
        (8, "unknown-name"),
        (9, "unknown-key"),
        (11, "wrong-type"),
    ]
    assert [(each.place.line, each.code) for each in found] == expected


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 12)
)
CHAIN = "measurement:\n  ecl: v0\n" + "".join(f"  v{n}: v{n + 1} + 1\n" for n in range(300)) + "  v300: principal\n"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (BOMB, "too-large"),
        ("about: " + "[" * 5000 + "]" * 5000, "too-deep"),
        ("# " + "x" * 1_000_000, "too-large"),
        ("measurement: {ecl: " + "(" * 900 + "1" + ")" * 900 + "}", "syntax"),
        (CHAIN, "too-deep"),
        ("extends: trial.yaml", "cycle"),
        ("extends: https://example.com/policy.yaml", "unknown-policy"),
    ],
    ids=["aliases", "nesting", "size", "brackets", "chain", "itself", "address"],
)
def test_a_policy_past_the_limits_is_refused(tmp_path, body, code):
    assert {each.code for each in ecl_engine.check(write_policy(tmp_path, body))} == {code}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_policy_saved_by_notepad_is_read(tmp_path, root, encoding):
    text = (root / "policies/dcl.yaml").read_text(encoding="utf-8").replace("\n", "\r\n") + "# Board’s copy\r\n"
    (tmp_path / "copy.yaml").write_bytes(text.encode(encoding))
    assert ecl_engine.check(tmp_path / "copy.yaml") == []
