"""Each calculator for one loan, in plain `Decimal`, from the formulas in docs/calculators.md."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from statistics import NormalDist
from typing import Any

from ecl_engine.formatting import exact
from ecl_engine.months import add_months
from ecl_engine.policy.formats.judgements import CashFlow

Curve = tuple[Decimal, ...]
ZERO, ONE = Decimal(0), Decimal(1)
_NORMAL = NormalDist()


def _curve(pd: Decimal | Curve) -> Curve:
    return pd if isinstance(pd, tuple) else (pd,)


def _in_year(pd: Decimal | Curve, year: int) -> Decimal:
    return _curve(pd)[min(year, len(_curve(pd)) - 1)]


def _survival(hazard: Decimal, months: Decimal) -> Decimal:
    return (1 - hazard) ** (months / 12) if months else ONE


def pd_curve(yearly: Curve, basis: str) -> Curve:
    if basis == "hazard":
        return yearly
    hazards, before = [], ZERO
    for each in yearly:
        after = each if basis == "cumulative" else before + each
        hazards.append((after - before) / (1 - before) if before < 1 else ONE)
        before = after
    return tuple(hazards)


def default_probability(pd: Decimal | Curve, over: Decimal) -> Decimal:
    years = range(math.ceil(over / 12))
    return ONE - math.prod(_survival(_in_year(pd, year), min(over - 12 * year, Decimal(12))) for year in years)


def vasicek_pd(pd: Decimal, correlation: Decimal, factor: Decimal) -> Decimal:
    if pd in (0, 1):
        return pd
    distance = (Decimal(_NORMAL.inv_cdf(float(pd))) - correlation.sqrt() * factor) / (1 - correlation).sqrt()
    return Decimal(math.erfc(-float(distance) / math.sqrt(2))) / 2


def vasicek_curve(pd: Decimal | Curve, correlation: Decimal, factors: Curve) -> Curve:
    later = range(len(factors), max(len(_curve(pd)), len(factors) + 1))
    shifted = (vasicek_pd(_in_year(pd, year), correlation, factor) for year, factor in enumerate(factors))
    return (*shifted, *(_in_year(pd, year) for year in later))


def _annuity(rate: Decimal, count: Decimal | int) -> Decimal:
    return (1 - (1 + rate) ** -count) / rate if rate else Decimal(count)


def expected_loss(
    pd: Decimal | Curve, repayment: str, term: Decimal, over: Decimal, step: Decimal, **loan: Decimal
) -> Decimal:
    horizon, a_year = min(over, term), loan["instalments_a_year"]
    rate = loan["interest_rate"] / a_year if repayment == "emi" else ZERO

    def owed(month: int) -> Decimal:
        """In instalments: the worth of those that are still to come."""
        return _annuity(rate, math.ceil((term - month) * a_year / 12))

    loss, alive, discount, kept = ZERO, ONE, ONE, ONE
    factors: dict[tuple[Decimal, Decimal], Decimal] = {}

    def over_months(base: Decimal, months: Decimal) -> Decimal:
        if (base, months) not in factors:
            factors[base, months] = base ** (months / 12)
        return factors[base, months]

    for month in range(0, math.ceil(horizon), int(step)):
        length = min(step, horizon - month)
        defaults = alive * (1 - over_months(1 - _in_year(pd, month // 12), length))
        scheduled = owed(month) / owed(0) if repayment in ("emi", "equal_principal") else ONE
        if repayment == "emi" and loan["instalment_share"]:
            paid = math.ceil(term * a_year / 12) - math.ceil((term - month) * a_year / 12)
            scheduled = min(max((1 - loan["instalment_share"] * _annuity(rate, paid)) * (1 + rate) ** paid, ZERO), ONE)
        exposure = loan["ead"] * (loan["overdue_share"] + (1 - loan["overdue_share"]) * scheduled * kept)
        discount /= over_months(1 + loan["eir"], length)
        loss += defaults * loan["lgd"] * exposure * discount
        alive -= defaults
        kept *= over_months(1 - loan["prepayment"], length)
    return min(loan["experience"] * loss, max(loss, loan["lgd"] * loan["ead"]))


def effective_rate(
    amount: Decimal, instalment: Decimal, instalments: Decimal, instalments_a_year: Decimal, **other: Decimal
) -> Decimal:
    low, high = Decimal("-0.5"), Decimal(2)
    while high - low > Decimal("1e-20"):
        rate = (low + high) / 2
        worth = instalment * _annuity(rate, instalments) + other["final_payment"] / (1 + rate) ** instalments
        low, high = (rate, high) if worth > amount - other["fees"] else (low, rate)
    return (1 + low) ** instalments_a_year - 1


def instalments_to_repay(
    amount: Decimal, instalment: Decimal, interest_rate: Decimal, instalments_a_year: Decimal
) -> Decimal:
    rate = interest_rate / instalments_a_year
    return (instalment / (instalment - amount * rate)).ln() / (1 + rate).ln() if rate else amount / instalment


def interest_income(basis: str, over: Decimal, gross: Decimal, eir: Decimal, **other: Decimal) -> Decimal:
    base = max(gross - other["allowance"], ZERO) if basis == "net" else gross
    return other["received"] if basis == "cash" else base * ((1 + eir) ** (over / 12) - 1)


def calculators(flows: Sequence[CashFlow]) -> dict[str, Callable[..., Any]]:
    def assessed_loss(exposure: Decimal, eir: Decimal, loan: str, on: dt.date) -> Decimal:
        recovered: dict[tuple[str, float], Decimal] = {}
        for flow in (flow for flow in flows if flow.loan_id == loan):
            years = max(n for n in range(flow.date.year - on.year + 1) if add_months(on, 12 * n) <= flow.date)
            time = years + Decimal((flow.date - add_months(on, 12 * years)).days) / 365
            outcome = (flow.scenario, flow.weight)
            recovered[outcome] = recovered.get(outcome, ZERO) + exact(flow.amount) / (1 + eir) ** time
        losses = (exact(weight) * min(max(exposure - back, ZERO), exposure) for (_, weight), back in recovered.items())
        return sum(losses, ZERO)

    named: list[Callable[..., Any]] = [pd_curve, default_probability, vasicek_pd, vasicek_curve, expected_loss]
    named += [effective_rate, instalments_to_repay, interest_income, assessed_loss]
    return {
        **{each.__name__: each for each in named},
        "scale_pd": lambda pd, by: tuple(min(each * by, ONE) for each in _curve(pd)),
        "floor_pd": lambda pd, at_least: tuple(max(each, at_least) for each in _curve(pd)),
        "covered_by_security": lambda exposure, security, haircut: min(exposure, security * (1 - haircut)),
        "loss_rate": lambda past_loss, past_exposure, outlook: min(past_loss / past_exposure * outlook, ONE),
        "instalment": lambda amount, interest_rate, instalments, instalments_a_year: (
            amount / _annuity(interest_rate / instalments_a_year, instalments)
        ),
    }
