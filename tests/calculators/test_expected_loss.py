import random

import pytest

from support import values


def by_schedule(principal, accrued, overdue, rate, eir, term, repayment, pd, lgd, over):
    """The convention, a month at a time, on a balance that is rolled forward as a ledger would."""
    hazard, monthly, balance, loss = 1 - (1 - pd) ** (1 / 12), rate / 12, principal - overdue, 0
    instalment = balance * monthly / (1 - (1 + monthly) ** -term) if rate else balance / term
    for t in range(1, min(over, term) + 1):
        exposure = (principal + accrued) * (balance + overdue) / principal
        loss += (1 - hazard) ** (t - 1) * hazard * lgd * exposure * (1 + eir) ** (-t / 12)
        balance -= {"emi": instalment - balance * monthly, "equal_principal": (principal - overdue) / term}.get(
            repayment, 0
        )
    return loss


@pytest.mark.parametrize("over", [12, 600])
def test_monthly_loss_follows_the_convention(tmp_path, over):
    draw = random.Random(over)
    rows = [
        {
            "principal": draw.randint(10_000, 9_000_000),
            "accrued_interest": draw.choice([0, 812.5]),
            "overdue_principal": draw.choice([0, 4000]),
            "interest_rate": draw.choice([0, 0.085, 0.24]),
            "eir": draw.choice([0, 0.1, 0.26]),
            "remaining_months": draw.choice([1, 5, 12, 13, 240]),
            "repayment": draw.choice(["emi", "bullet", "equal_principal"]),
            "pd_12m": draw.choice([0, 0.0003, 0.04, 0.9, 1]),
            "lgd": draw.choice([0.1, 0.6623]),
        }
        for _ in range(300)
    ]
    found = values(tmp_path, f"expected_loss(first_of(pd_12m, 0%), over={over} months)", *rows)
    assert found == pytest.approx([by_schedule(*row.values(), over) for row in rows], abs=0.00501)


@pytest.mark.parametrize(
    ("row", "months"),
    [
        ({"repayment": "revolving", "remaining_months": 2}, 36),
        ({"repayment": "demand"}, 12),
        ({"remaining_months": 0}, 12),
        ({"maturity_date": "2026-01-05"}, 12),
        ({"maturity_date": "2026-12-31", "repayment": "bullet"}, 6),
        ({"maturity_date": "2026-07-05", "repayment": "bullet"}, 1),
    ],
)
def test_the_horizon_is_never_nil(tmp_path, row, months):
    found = values(tmp_path, "expected_loss(10%, 100%, over=lifetime)", row, eir="0%")
    assert found == [round(100000 * (1 - 0.9 ** (months / 12)), 2)]


@pytest.mark.parametrize("curve", ["[10%, 20%], hazard", "[10%, 18%], unconditional", "[10%, 28%], cumulative"])
def test_a_curve_means_the_same_on_each_basis_and_its_last_hazard_goes_on(tmp_path, curve):
    assert values(tmp_path, f"default_probability(pd_curve({curve}), 3 years)") == pytest.approx([1 - 0.9 * 0.8 * 0.8])


def test_security_covers_no_more_than_the_exposure(tmp_path):
    rows = {"security_value": 80000}, {"security_value": 200000}
    assert values(tmp_path, "covered_by_security(ead, security_value, haircut=25%)", *rows) == [60000, 100000]
