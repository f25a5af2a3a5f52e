import pytest

from ecl_engine import EclError
from support import run, values, write_policy

WIDE = """
    inputs: {bad: {type: flag, if_absent: false}}
    staging:
      - {id: late, when: dpd > 90, stage: 3, clause: "1"}
      - {id: flagged, when: bad, stage: 2, applies_to: borrower, clause: "2"}
      - {id: follows, when: stage_so_far > 2, stage: stage_so_far, applies_to: borrower, clause: "3"}
    measurement: {ecl: 0}
"""


@pytest.mark.parametrize(
    ("sibling", "stage"),
    [({"dpd": 91}, 3), ({"bad": "Y"}, 2), ({"bad": "Y", "principal": 0}, 1), ({"dpd": 91, "instrument": "equity"}, 1)],
)
def test_what_passes_to_a_sibling(tmp_path, sibling, stage):
    assert run(write_policy(tmp_path, WIDE), {}, sibling, borrower_id="B").loans["stage"][0] == stage


@pytest.mark.parametrize("placeholder", ["-", "NA", "#N/A"])
def test_a_placeholder_is_no_borrower(tmp_path, placeholder):
    assert list(run(write_policy(tmp_path, WIDE), {}, {"dpd": 91}, borrower_id=placeholder).loans["stage"]) == [1, 3]


def test_groups_of_text_ignore_case(tmp_path):
    assert values(tmp_path, "sum(principal, by=state)", {"state": "Kerala"}, {"state": "KERALA"}) == [200000, 200000]


def test_a_borrower_keeps_the_value_of_the_loan_that_met_the_condition(tmp_path):
    memory = "memory: {kept: {per: borrower, keep: principal, as_long_as: dpd > 90}}"
    assert values(
        tmp_path, "kept", {"principal": 100, "dpd": 91}, {"principal": 900}, extra=memory, borrower_id="B"
    ) == [100, 100]


def test_the_lgd_that_is_reported_is_the_one_used(tmp_path):
    policy = write_policy(tmp_path, "values: {lgd: 'first_of(tape.lgd, 0%) * 50%'}\nmeasurement: {ecl: lgd * ead}")
    assert run(policy, {"lgd": 0.9}).loans[["lgd", "ecl"]].values.tolist() == [[0.45, 45000]]


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ("measurement: {pd: 150%, ecl: 0}", "not from 0% to 100%"),
        ("parameters: {p: {value: 2}}\nmeasurement: {ecl: p * 45% * ead}", "where a rate is needed"),
        ("extends: dcl\nparameters: {hair_cut: {value: 5%}}", "did you mean `haircut`"),
        ("extends: dcl\nparameters: {npa_days: {value: 120}}", "set it under `prudential"),
        ("grids: {g: {columns: [state, r], rows: [[otherwise, 3%], [goa, 1%]]}}", "those above it hide"),
        (
            "grids: {g: {columns: [product, r], rows: [[[farm, gold], 3%], [gold, 1%], [otherwise, 1%]]}}",
            "those above it hide",
        ),
        (
            "grids: {g: {columns: [dpd, r], rows: [[up to 60, 3%], [up to 30, 1%], [over 60, 1%]]}}",
            "those above it hide",
        ),
    ],
)
def test_a_policy_that_would_mislead_is_refused(tmp_path, body, says):
    with pytest.raises(EclError, match=says):
        run(write_policy(tmp_path, body), {}, eir="10%")
