"""Instalments, the effective interest rate, and interest income."""

from __future__ import annotations

import numpy as np

from ecl_engine.calculators.curves import Floats
from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import MONEY, MONTHS, NUMBER, RATE, WHOLE, Kind, Type

BASES = ("gross", "net", "cash")
_LOWEST, _HIGHEST, _HALVINGS = -0.5, 2.0, 56


def _annuity(rate: Floats, count: Floats) -> Floats:
    return np.where(rate == 0, count, -np.expm1(-count * np.log1p(rate)) / rate)


def instalment(amount: Floats, interest_rate: Floats, instalments: Floats, instalments_a_year: Floats) -> Floats:
    return np.where(instalments >= 1, amount / _annuity(interest_rate / instalments_a_year, instalments), np.nan)


def instalments_to_repay(
    amount: Floats, instalment: Floats, interest_rate: Floats, instalments_a_year: Floats
) -> Floats:
    rate = interest_rate / instalments_a_year
    return np.where(rate == 0, amount / instalment, -np.log1p(-amount * rate / instalment) / np.log1p(rate))


def effective_rate(
    amount: Floats,
    instalment: Floats,
    instalments: Floats,
    fees: Floats,
    final_payment: Floats,
    instalments_a_year: Floats,
) -> Floats:
    """By bisection, which cannot fail to converge: the present value only falls as the rate rises."""

    def surplus(rate: Floats) -> Floats:
        return instalment * _annuity(rate, instalments) + final_payment * (1 + rate) ** -instalments - (amount - fees)

    low, high = np.full(len(amount), _LOWEST), np.full(len(amount), _HIGHEST)
    solvable = (surplus(low) > 0) & (surplus(high) < 0) & (instalments >= 1) & (instalment >= 0) & (final_payment >= 0)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        too_low = surplus(middle) > 0
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return np.where(solvable, np.expm1(instalments_a_year * np.log1p(low)), np.nan)


def interest_income(
    basis: Floats, over: Floats, gross: Floats, allowance: Floats, eir: Floats, received: Floats
) -> Floats:
    base = np.where(basis == BASES.index("net"), np.maximum(gross - allowance, 0), gross)
    rate = np.expm1(np.log1p(eir) * over / 12).round(14)  # A contract rate that was compounded comes back exactly.
    return np.where(basis == BASES.index("cash"), received, base * rate)


_MONEY, _NIL, _COUNT = Argument((MONEY,)), Argument((MONEY,), "0"), Argument((WHOLE,))
_A_YEAR = Argument((WHOLE,), "instalments_a_year")
CALCULATORS = [
    Calculator(
        "instalment",
        {"amount": _MONEY, "interest_rate": Argument((RATE,)), "instalments": _COUNT, "instalments_a_year": _A_YEAR},
        MONEY,
        instalment,
        "at least one instalment",
    ),
    Calculator(
        "instalments_to_repay",
        {"amount": _MONEY, "instalment": _MONEY, "interest_rate": Argument((RATE,)), "instalments_a_year": _A_YEAR},
        NUMBER,
        instalments_to_repay,
        "an instalment that is more than the interest",
    ),
    Calculator(
        "effective_rate",
        {
            "amount": _MONEY,
            "instalment": _MONEY,
            "instalments": _COUNT,
            "fees": _NIL,
            "final_payment": _NIL,
            "instalments_a_year": _A_YEAR,
        },
        RATE,
        effective_rate,
        "an amount above its fees, and payments that repay it at some rate",
    ),
    Calculator(
        "interest_income",
        {
            "basis": Argument((Type(Kind.CHOICE, BASES),)),
            "over": Argument((MONTHS,)),
            "gross": Argument((MONEY,), "gross_carrying_amount"),
            "allowance": Argument((MONEY,), "provision"),
            "eir": Argument((RATE,), "eir"),
            "received": _NIL,
        },
        MONEY,
        interest_income,
        "a rate above -100%",
    ),
]
