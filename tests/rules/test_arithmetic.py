"""The engine works in floats, and must agree with exact decimals."""

import random
from decimal import ROUND_HALF_UP, Decimal

import pytest

from ecl_engine import EclError
from support import faults, run, values, write_policy

PAISA = Decimal("0.01")


def test_half_a_paisa_rounds_up(tmp_path):
    assert values(tmp_path, "0.40% * principal", {"principal": "1001.25"}) == [4.01]


@pytest.mark.parametrize("rate", ["0.25", "0.40", "0.5625", "1.50", "10", "66.23"])
def test_a_rate_times_a_difference_is_the_decimal_answer(tmp_path, rate):
    draw = random.Random(rate)
    pairs = []
    for _ in range(4000):
        # Steps of 25 paise land on many exact halves, and a large security makes the difference cancel.
        security = Decimal(draw.randrange(10 ** draw.randint(2, 12))) / 100
        pairs.append((security + Decimal(draw.randrange(10 ** draw.randint(1, 8)) * 25) / 100, security))
    rows = [{"principal": principal, "security_value": security} for principal, security in pairs]
    expected = [float(((p - s) * Decimal(rate) / 100).quantize(PAISA, ROUND_HALF_UP)) for p, s in pairs]
    assert values(tmp_path, f"{rate}% * (principal - security_value)", *rows) == expected


def test_a_comparison_at_its_exact_edge_is_not_swayed_by_binary_noise(tmp_path):
    rows = [{"principal": Decimal(n) / 10, "security_value": Decimal(n) / 100} for n in range(10001, 12001)]
    assert set(values(tmp_path, "security_value <= 10% * principal and security_value >= 10% * principal", *rows)) == {
        True
    }


def test_a_total_is_the_exact_sum_of_large_amounts(tmp_path):
    result = run(write_policy(tmp_path, "measurement: {ecl: principal}"), *[{"principal": "12,34,56,789.12"}] * 1000)
    assert set(result.loans["ecl"]) == {123456789.12}
    assert result.summary["ecl"] == 123456789120.00


def test_sharing_gives_odd_paise_to_the_largest_remainders_and_then_by_id(tmp_path):
    rows = [{"loan_id": name, "principal": 1} for name in "CAB"]
    assert values(tmp_path, "share(10000, weight=principal)", *rows) == [3333.33, 3333.34, 3333.33]
    rows = [{"principal": weight} for weight in (1, 2, 4, 0)]
    assert values(tmp_path, "share(1, weight=principal)", *rows) == [0.14, 0.29, 0.57, 0]


def test_totals_and_shares_go_by_group(tmp_path):
    rows = [{"state": state, "principal": amount} for state, amount in [("a", 100), ("b", 50), ("a", 300)]]
    assert values(tmp_path, "sum(principal, by=state)", *rows) == [400, 50, 400]
    assert values(tmp_path, "share(10% * sum(principal, by=state), principal, by=state)", *rows) == [10, 5, 30]
    assert values(tmp_path, "count(where=principal > 60)", *rows) == [2, 2, 2]


def test_an_amount_with_nothing_to_share_it_by_is_refused(tmp_path):
    with pytest.raises(EclError, match="weights are nil"):
        values(tmp_path, "share(5, weight=undrawn)")


@pytest.mark.parametrize(
    "formula", ["principal / undrawn", "principal / undrawn > 50%", "min(principal / undrawn, 100%)"]
)
def test_a_division_by_zero_names_the_loan(tmp_path, formula):
    with pytest.raises(EclError) as error:
        values(tmp_path, formula, {"undrawn": 5}, {"undrawn": 0})
    assert faults(error) == [("no-value", "loan `L2`: `answer` divides by zero")]


def test_a_guarded_division_is_no_fault(tmp_path):
    rows = {"undrawn": 200000}, {"undrawn": 0}
    assert values(tmp_path, "if undrawn > 0 then principal / undrawn else 0%", *rows) == [0.5, 0]
    assert values(tmp_path, "undrawn > 0 and principal / undrawn > 10%", *rows) == [True, False]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2026-03-31 + 6 months == 2026-09-30", True),
        ("2026-01-31 + 1 month == 2026-02-28 and 2026-01-31 + 2 months == 2026-03-31", True),
        ("2024-03-01 - 2023-12-01", 91),
        ("time_since(2025-06-30) <= 1 year", True),
        ("time_since(2025-06-29) <= 1 year", False),
        ("within(2025-12-31, 6 months)", False),
        ("within(2026-01-01, 6 months)", True),
        ("2 + 3 * 4 - -1", 15),
        ("(1 + 10%) ^ 2 * 1 lakh", 121000),
        ("product not in [gold, farm]", True),
        ("state == 'UNKNOWN'", True),
        ("round_up(7 / 2) + round_down(7 / 2)", 7),
    ],
)
def test_expressions(tmp_path, formula, expected):
    assert values(tmp_path, formula.replace("'", '"')) == [expected]


def test_borrower_functions_see_only_that_borrower(tmp_path):
    # The loan with no borrower must not join the borrower whose id is its own.
    rows = [
        {"borrower_id": "L4", "dpd": 5},
        {"borrower_id": "L4", "dpd": 40},
        {"borrower_id": "X", "dpd": 7},
        {"dpd": 1},
    ]
    assert values(tmp_path, "borrower.max(dpd)", *rows) == [40, 40, 7, 1]
    assert values(tmp_path, "borrower.min(dpd)", *rows) == [5, 5, 7, 1]
    assert values(tmp_path, "borrower.any(dpd > 30)", *rows) == [True, True, False, False]
    assert values(tmp_path, "borrower.all(dpd > 5)", *rows) == [False, False, True, False]
    assert values(tmp_path, "borrower.sum(principal)", *rows) == [200000, 200000, 100000, 100000]
