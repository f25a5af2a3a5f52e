import pytest

import ecl_engine
from ecl_engine import EclError
from support import faults, run, tape, write_policy


def test_a_proposal_states_only_what_differs(tmp_path):
    body = """
        extends: dcl
        remove: [dues_delayed]
        parameters:
          base_pd: {value: 5%}
        staging:
          - {id: over_30_days, when: dpd > 15, stage: 2, clause: new}
    """
    loans = run(write_policy(tmp_path, body), {"dpd": 16}, {"dues_delayed": "Y"}, {"dpd": 91}, eir="0%").loans
    assert list(loans["stage"]) == [2, 1, 3]
    assert list(loans["ecl"]) == [3311.50, 3311.50, 66230]
    assert list(loans["iracp_provision"]) == [400, 400, 10000]


def test_two_policies_in_one_process_share_nothing():
    provisions = [run("dcl", {}, eir="0%", set=each).summary["provision"] for each in ({}, {"base_pd": "10%"}, {})]
    assert provisions == [1887.56, 6623.00, 1887.56]


def test_a_dated_parameter_takes_the_value_in_force(tmp_path):
    body = "parameters:\n  r: {values: {2026-04-01: 2%, 2025-04-01: 1%}}\nmeasurement: {ecl: r * ead}"
    policy = write_policy(tmp_path, body)
    assert [run(policy, {}, as_of=date).summary["ecl"] for date in ("2026-03-31", "2026-04-01")] == [1000, 2000]
    with pytest.raises(EclError, match="`r` has no value before 2025-04-01"):
        run(policy, {}, as_of="2025-03-31")


def test_a_parameters_file_replaces_figures_and_their_illustrative_mark(tmp_path):
    figures = "format: 1\ngrids:\n  segment_lgd: {columns: [segment, lgd], rows: [[otherwise, 40%]]}\n"
    (tmp_path / "own.yaml").write_text(figures, encoding="utf-8")
    summary = ecl_engine.run(tape({"dpd": 91}), "substage", "2026-06-30", parameters=tmp_path / "own.yaml").summary
    assert summary["provision"] == 40000
    assert "segment_lgd" not in " ".join(summary["assumptions"])
    assert "segment_lgd" in " ".join(run("substage", {"dpd": 91}).summary["assumptions"])


def test_a_setting_reaches_the_prudential_norms():
    assert run("dcl", {}, eir="10%", set={"layer": "base"}).summary["iracp_provision"] == 250


@pytest.mark.parametrize(
    ("setting", "code"),
    [
        ({"haircutt": "5%"}, "unknown-name"),
        ({"haircut": "25"}, "rate-without-per-cent"),
        ({"haircut": "125%"}, "out-of-range"),
        ({"layer": "midle"}, "unknown-choice"),
        ({"eir": "9%"}, "column-exists"),
        ({"group_company": "perhaps"}, "not-a-flag"),
    ],
)
def test_a_wrong_setting_is_refused(setting, code):
    with pytest.raises(EclError) as error:
        run("dcl", {}, eir="10%", set=setting)
    assert [each for each, _ in faults(error)] == [code]


def test_an_input_replaces_a_standard_value_of_its_name(tmp_path):
    policy = write_policy(tmp_path, "inputs: {ead: {type: money}}\nmeasurement: {ecl: 10% * ead}")
    assert run(policy, {"ead": 120000}).summary["ecl"] == 12000


def test_a_provision_above_the_exposure_is_refused(tmp_path):
    with pytest.raises(EclError, match="above the exposure"):
        run(write_policy(tmp_path, "measurement: {ecl: 2 * ead}"), {})
