"""Published examples, each through a policy, against the exact figure."""

import pytest

import ecl_engine
from support import AS_OF, run, tape, values, write_policy

YEARLY = {"remaining_months": 60, "repayment_frequency": "yearly"}


def test_ifrs_9_example_8_a_twelve_month_loss(tmp_path):
    assert values(tmp_path, "expected_loss(0.5%, 25%)", {"principal": 1000000}, eir="0%", repayment="demand") == [1250]


def test_ifrs_9_example_9_the_loss_rate_method(tmp_path):
    assert values(tmp_path, "loss_rate(600, 200000, outlook=125%) * 2 lakh") == [750]
    assert values(tmp_path, "loss_rate(450, 300000, outlook=150%) * 3 lakh") == [675]


def test_ifrs_9_example_10_exposure_on_cards(tmp_path):
    body = """
        include: [parts/commitments]
        staging: [{id: worse, when: dpd > 30, stage: 2, clause: "1"}]
        grids:
          conversion: {columns: [stage, factor], rows: [[2, 50%], [otherwise, 100% / 6]]}
        measurement: {ecl: 0}
    """
    rows = {"principal": 20000, "undrawn": 10000, "dpd": 31}, {"principal": 40000, "undrawn": 30000}
    assert list(run(write_policy(tmp_path, body), *rows).loans["ead"]) == [25000, 45000]


@pytest.mark.parametrize(
    ("balances", "rates", "total"),
    [
        ([15e6, 7.5e6, 4e6, 2.5e6, 1e6], [0.3, 1.6, 3.6, 6.6, 10.6], 580_000),
        ([20_777_000, 1_416_000, 673_000, 235_000, 0], [0.1, 2, 5, 13, 0], 113_297),
        ([19_222_000, 2_010_000, 301_000, 154_000, 0], [0.2, 3, 8, 15, 0], 145_924),
    ],
    ids=["IFRS 9 example 12", "IFRS 7 IG20D dealers", "IFRS 7 IG20D customers"],
)
def test_a_provision_matrix(tmp_path, balances, rates, total):
    bands = ["0 to 0", "1 to 30", "31 to 60", "61 to 90", "over 90"]
    rows = ", ".join(f"[{band}, {rate}%]" for band, rate in zip(bands, rates, strict=True))
    policy = write_policy(
        tmp_path, f"extends: ycpl\ngrids:\n  provision_matrix: {{columns: [dpd, rate], rows: [{rows}]}}"
    )
    loans = [{"principal": amount, "dpd": dpd} for amount, dpd in zip(balances, (0, 30, 60, 90, 91), strict=True)]
    assert run(policy, *loans, instrument="trade_receivable").summary["provision"] == total


def test_the_transition_groups_weighted_scenarios(tmp_path):
    body = """
        scenarios: {weights: {a: 20%, b: 50%, c: 30%}}
        grids: {loss: {columns: [scenario, amount], rows: [[a, Rs 30], [b, Rs 70], [c, Rs 170]]}}
        measurement: {ecl: loss.amount}
    """
    summary = run(write_policy(tmp_path, body), {}).summary
    assert summary["ecl"] == 92
    assert {name: each["ecl"] for name, each in summary["by_scenario"].items()} == {"a": 30, "b": 70, "c": 170}


def test_an_annuity_with_unconditional_pds(tmp_path):
    rate = "effective_rate(1 lakh, 25000, 5)"
    curve = "pd_curve([3%, 3%, 3%, 4%, 4%], unconditional)"
    loss = f"expected_loss({curve}, 80%, {{}}, eir={rate}, interest_rate={rate}, step=1 year)"
    assert [values(tmp_path, loss.format(over), YEARLY)[0] for over in ("1 year", "lifetime")] == [2223.65, 6721.97]


def test_equal_principal_with_hazard_pds(tmp_path):
    loss = "expected_loss(pd_curve([1.5%, 2%, 2.2%, 2%, 1.8%], hazard), 35%, {}, step=1 year)"
    loan = YEARLY | {"principal": 1000000, "repayment": "equal_principal", "eir": "6%"}
    assert [values(tmp_path, loss.format(over), loan)[0] for over in ("1 year", "lifetime")] == [4952.83, 16571.39]


def test_scenarios_through_vasicek(tmp_path):
    body = """
        scenarios: {weights: {good: 25%, base: 50%, bad: 25%}}
        grids: {economy: {columns: [scenario, z], types: {z: number}, rows: [[good, 1], [base, 0], [bad, -3]]}}
        measurement: {ecl: "vasicek_pd(2%, 12%, economy.z) * 40% * ead"}
    """
    loan = run(write_policy(tmp_path, body), {"principal": 100_000_000}).loans.iloc[0]
    assert [round(loan[name]) for name in ("ecl_good", "ecl_base", "ecl_bad", "ecl")] == [
        210_202,
        571_495,
        5_589_671,
        1_735_716,
    ]


def test_vasicek_point_in_time_and_tail(tmp_path):
    extra = "inputs: {z: {type: number}}"
    found = values(tmp_path, "vasicek_pd(2%, 12%, z)", *({"z": z} for z in (2, 1, 0, -1, -2, -2.5)), extra=extra)
    assert found == pytest.approx([0.001707, 0.005255, 0.014287, 0.034377, 0.073424, 0.102736], abs=5e-7)
    assert values(tmp_path, "vasicek_pd(2%, 10%, -3.090232)") == pytest.approx([0.128237], abs=5e-7)


def test_a_vasicek_curve_goes_back_to_the_long_run(tmp_path):
    found = values(tmp_path, "default_probability(vasicek_curve(2%, 12%, [-2, -1]), 4 years)")
    assert found == pytest.approx([1 - (1 - 0.073424) * (1 - 0.034377) * 0.98**2], abs=1e-6)


def in_years(*amounts):
    return [("only", 1, f"{2026 + year}-06-30", amount) for year, amount in enumerate(amounts, 1)]


@pytest.mark.parametrize(
    ("exposure", "eir", "flows", "loss"),
    [
        (1_000_000, "8%", in_years(0, 0, 0, 900_000), 338_473.13),
        (300, "5%", in_years(-10, -10, -10, -10, 152), 216.36),
        (100, "5%", in_years(-12 * 0.4, (240 - 24) * 0.4), 26.20),
        (100, "0%", in_years(120), 0),
        (200, "7%", in_years(-25, -25, 0, 0, 25, 25, 25, 25, 25, 125), 103.46),
        # 1,000 due in ten years stands at its present value today.
        (
            1000 / 1.075**10,
            "7.5%",
            [(str(a), w, "2036-06-30", a) for a, w in ((1000, 0.8), (700, 0.1), (400, 0.1))],
            43.67,
        ),
    ],
    ids=["one receipt", "ECB NPL guidance", "ECB AQR 4.6.3", "ECB AQR surplus", "ECB AQR 4.6.7", "weighted shortfall"],
)
def test_a_loan_assessed_on_its_cash_flows(tmp_path, exposure, eir, flows, loss):
    lines = ["loan_id,scenario,weight,date,amount", *(",".join(map(str, ("L2", *flow))) for flow in flows)]
    (tmp_path / "flows.csv").write_text("\n".join(lines), encoding="utf-8")
    loans = tape({}, {"principal": exposure}, dpd=100, eir=eir)
    result = ecl_engine.run(loans, "dcl", AS_OF, cash_flows=tmp_path / "flows.csv")
    assert list(result.loans["provision"]) == [66230, loss]
    assert "present value" in ecl_engine.explain(result.save(tmp_path / "run"), "L2")


def test_interest_on_the_gross_net_and_cash_basis(tmp_path):
    income = "interest_income({}, 1 year, gross=10 lakh, allowance=338473.13, eir=8%, received=500)"
    assert [values(tmp_path, income.format(basis))[0] for basis in ("gross", "net", "cash")] == [80000, 52922.15, 500]


def test_rbis_microfinance_fee_example(tmp_path):
    assert values(tmp_path, "instalment(20000, 15%, 24)") == [969.73]
    (rate,) = values(tmp_path, "effective_rate(20000, instalment(20000, 15%, 24), 24, fees=400)")
    assert rate == pytest.approx(0.18472, abs=5e-6)
    assert 12 * ((1 + rate) ** (1 / 12) - 1) == pytest.approx(0.170706, abs=5e-7)


@pytest.mark.parametrize(
    ("arguments", "rate"),
    [("900, 40, 5, fees=-50, final_payment=1100", 0.0695845), ("10 lakh, 277410, 5, fees=91760", 0.160039)],
    ids=["IFRS for SMEs bond", "loan with a fee"],
)
def test_effective_rates(tmp_path, arguments, rate):
    assert values(tmp_path, f"effective_rate({arguments})", YEARLY) == pytest.approx([rate], abs=5e-7)


@pytest.mark.parametrize(("frequency", "a_year"), [("weekly", 52), ("fortnightly", 26), ("quarterly", 4)])
def test_other_frequencies_and_prepayment(tmp_path, frequency, a_year):
    rate = 0.24 / a_year
    instalment, balances = 100000 * rate / (1 - (1 + rate) ** (-2 * a_year)), [100000]
    for _ in range(2 * a_year):
        balances.append(balances[-1] * (1 + rate) - instalment)
    hazard = 1 - 0.9 ** (1 / 12)
    terms = [
        (1 - hazard) ** m * hazard * balances[m * a_year // 12] * 0.8 ** (m / 12) * 1.24 ** (-(m + 1) / 12)
        for m in range(24)
    ]
    loan = {"repayment_frequency": frequency, "remaining_months": 24, "eir": "24%"}
    assert values(tmp_path, "expected_loss(10%, 100%, lifetime, prepayment=20%)", loan) == [round(sum(terms), 2)]


def test_a_scaled_pd_stops_at_certainty(tmp_path):
    formula = "default_probability(scale_pd(pd_curve([10%, 80%], hazard), by=150%), over={})".format
    assert [values(tmp_path, formula(period))[0] for period in ("1 year", "2 years")] == pytest.approx([0.15, 1])
