import pytest

import ecl_engine
from ecl_engine import EclError
from support import AS_OF, tape

HEADER = "loan_id,where,stage,amount,reason,maker,checker,expires_on\n"
SIGNED = "why,Asha,Ravi,2026-06-30"
BANK = {"product": "corporate", "eir": "0%", "repayment": "demand", "pd_12m": "10%", "lgd": "50%"}


@pytest.fixture
def adjusted(tmp_path):
    def run(policy, loans, *rows, **options):
        (tmp_path / "adjustments.csv").write_text(HEADER + "\n".join(rows), encoding="utf-8")
        as_of = None if "as_of" in loans.columns else AS_OF
        return ecl_engine.run(loans, policy, as_of, adjustments=tmp_path / "adjustments.csv", **options)

    return run


def test_an_override_shows_apart_from_the_model(adjusted, tmp_path):
    result = adjusted("dcl", tape({}, {}, eir="0%"), f"L1,,3,,{SIGNED}")
    columns = ["stage", "reasons", "ecl", "stage_before_override", "ecl_before_override"]
    assert result.loans[columns].values.tolist() == [[3, "override", 66230, 1, 1887.56], [1, "", 1887.56, 1, 1887.56]]
    assert result.summary["override_effect"] == 64342.44
    assert "made by Asha, checked by Ravi" in ecl_engine.explain(result.save(tmp_path / "run"), "L1")


@pytest.mark.parametrize("policy", ["dcl", "substage", "ycpl", "rbi_draft"])
def test_no_override_goes_below_a_backstop(adjusted, policy):
    result = adjusted(
        policy, tape({"dpd": 60}, {"dpd": 61}, {"dpd": 91}, **BANK), *(f"L{n},,1,,{SIGNED}" for n in (1, 2, 3))
    )
    assert list(result.loans["stage"]) == [1, 2, 3]
    assert [each["status"] for each in result.summary["adjustments"]][1:] == [
        f"held in Stage {n} by a backstop" for n in (2, 3)
    ]


def test_an_override_to_stage_3_takes_the_borrower_there(adjusted):
    assert list(adjusted("rbi_2026", tape({}, {}, borrower_id="B", **BANK), f"L1,,3,,{SIGNED}").loans["stage"]) == [
        3,
        3,
    ]


def test_an_overlay_is_shared_exactly_and_a_release_stops_at_the_floor(adjusted):
    loans = tape({"state": "Goa"}, {"state": "goa"}, {"state": "Goa"}, {}, **BANK)
    rows = f',"state == ""Goa""",,100,{SIGNED}', f"L4,,,-4900,{SIGNED}"
    result = adjusted("rbi_2026", loans, *rows, set={"floor_level": "loan"})
    assert list(result.loans["ecl"]) == [5000] * 4
    assert list(result.loans["overlay"]) == [33.34, 33.33, 33.33, -4900]
    assert list(result.loans["provision"]) == [5033.34, 5033.33, 5033.33, 400]


def test_an_expired_adjustment_does_nothing_and_says_so(adjusted):
    summary = adjusted("dcl", tape({}, eir="0%"), "L1,,3,,why,Asha,Ravi,2026-06-29").summary
    assert summary["provision"] == 1887.56
    assert "Overrides or overlays expired: `L1`." in summary["warnings"]


def test_without_a_start_only_the_last_date_of_a_history_is_adjusted(adjusted):
    loans = tape({"as_of": "2026-05-31", "loan_id": "old"}, {"as_of": AS_OF}, eir="0%")
    assert adjusted("dcl", loans, f"L2,,,10,{SIGNED}").summary["provision"] == 1897.56


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ("L1,,2,,why,A. Rao,a rao,2026-06-30", "same person"),
        ("L1,,2,,,Asha,Ravi,2026-06-30", "needs its `reason`"),
        ("L1,,2,,why,Asha,Ravi,", "needs its `expires_on`"),
        (f"L1,,2,5,{SIGNED}", "exactly one of `stage`, `amount`"),
        (f"L1,,4,,{SIGNED}", "above 3"),
        (f"L9,,,5,{SIGNED}", "not on the tape"),
        (f",prodct == gold,,5,{SIGNED}", "did you mean `product`"),
        (f",product == gold,,5,{SIGNED}", "more than the loans it applies to can take"),
        (f"L1,,,100000,{SIGNED}", "above the exposure"),
        (f"L1,,2,,{SIGNED}\nL1,,3,,{SIGNED}", "two overrides"),
    ],
)
def test_a_wrong_adjustment_is_refused(adjusted, row, says):
    with pytest.raises(EclError, match=says):
        adjusted("dcl", tape({}, eir="0%"), row)


@pytest.mark.parametrize(
    ("rows", "says"),
    [("L1,a,60%,2027-06-30,5", "add to 60% in `a`"), ("L1,a,100%,2026-06-29,5", "before the reporting date")],
)
def test_wrong_cash_flows_are_refused(tmp_path, rows, says):
    (tmp_path / "flows.csv").write_text(f"loan_id,scenario,weight,date,amount\n{rows}", encoding="utf-8")
    with pytest.raises(EclError, match=says):
        ecl_engine.run(tape({"dpd": 100}, eir="10%"), "dcl", AS_OF, cash_flows=tmp_path / "flows.csv")


def test_a_banks_own_curves_and_scenarios_come_from_a_parameters_file(tmp_path):
    figures = """format: 1
parameters: {pd_basis: {value: cumulative}, correlation: {value: 12%}}
scenarios: {weights: {calm: 75%, storm: 25%}}
grids:
  own_pd: {columns: [stage, yearly], rows: [[1, [2%]], [otherwise, [10%, 28%]]]}
  own_lgd: {columns: [product, lgd], rows: [[otherwise, 50%]]}
  economy: {columns: [scenario, factors], types: {factors: numbers}, rows: [[calm, blank], [storm, [-2]]]}
"""
    (tmp_path / "figures.yaml").write_text(figures, encoding="utf-8")
    loans = tape({}, {"dpd": 31}, eir="0%", repayment="bullet", remaining_months=24)
    found = ecl_engine.run(loans, "rbi_2026", AS_OF, parameters=tmp_path / "figures.yaml").loans
    assert list(found["ecl_calm"]) == [1000, 14000]
    assert found["ecl"][0] == pytest.approx(50000 * (0.75 * 0.02 + 0.25 * 0.073424), abs=0.02)
