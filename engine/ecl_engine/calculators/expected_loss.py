"""Expected loss, period by period, over twelve months or a lifetime."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ecl_engine.calculators.curves import PD, Floats, hazards
from ecl_engine.calculators.schedules import SCHEDULES, Schedule
from ecl_engine.formatting import grouped, per_cent
from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import MONEY, MONTHS, RATE, WHOLE, Kind, Type

MAX_MONTHS = 1200


@dataclass(frozen=True)
class Period:
    """One period, for the leading loans whose horizon reaches into it."""

    end: Floats
    default_chance: Floats
    exposure: Floats
    discount: Floats
    loss: Floats


def _periods(loans: dict[str, Floats], horizon: Floats, step: int) -> Iterator[Period]:
    """`loans` are in order of `horizon`, longest first."""
    schedule = Schedule(*(loans[key] for key in _SCHEDULE_KEYS))
    log_survival, log_discount = np.log1p(-hazards(loans["pd"])) / 12, -np.log1p(loans["eir"]) / 12
    survival = np.ones(len(horizon))
    for start in range(0, int(np.ceil(horizon[0])), step):
        live = slice(int(np.searchsorted(-horizon, -start)))
        end = np.minimum(horizon[live], start + step)
        year = min(start // 12, log_survival.shape[1] - 1)
        chance = -survival[live] * np.expm1(log_survival[live, year] * (end - start))
        survival[live] -= chance
        exposure = loans["ead"][live] * schedule.balance(start, live)
        discount = np.exp(log_discount[live] * end)
        yield Period(end, chance, exposure, discount, chance * loans["lgd"][live] * exposure * discount)


def _horizon(loans: dict[str, Floats]) -> Floats:
    horizon = np.minimum(loans["over"], loans["term"])
    step = _once(loans["step"])
    sound = (horizon >= 0) & (horizon <= MAX_MONTHS) & (_once(loans["instalments_a_year"]) >= 1)
    sound &= (12 / step == np.rint(12 / step)) & (step >= 1)
    for fraction in (_once(loans[key]) for key in ("lgd", "prepayment", "overdue_share")):
        sound &= (fraction >= 0) & (fraction <= 1)
    return horizon if sound.all() else np.where(sound, horizon, np.nan)


def _once(values: Floats) -> Floats:
    """One figure, if it is only spread over the loans."""
    return values if values.strides[0] else values[:1]


def expected_loss(**loans: Floats) -> Floats:
    horizon = _horizon(loans)
    losses = np.where(horizon > 0, _summed(loans, horizon), horizon)
    left = (horizon > 0) & np.isnan(losses)
    for step in np.unique(loans["step"][left]) if left.any() else ():
        rows = np.flatnonzero(left & (loans["step"] == step))
        rows = rows[np.argsort(-horizon[rows], kind="stable")]
        by_period = np.zeros(len(rows))
        for period in _periods({key: each[rows] for key, each in loans.items()}, horizon[rows], int(step)):
            by_period[: len(period.loss)] += period.loss
        losses[rows] = by_period
    return _with_experience(losses, loans)


def _with_experience(loss: Floats, loans: dict[str, Floats]) -> Floats:
    """No factor takes a loan above what it would lose if it defaulted today."""
    factor = _once(loans["experience"])
    if (factor == 1).all():
        return loss
    return np.where(factor >= 0, np.minimum(factor * loss, np.maximum(loss, loans["lgd"] * loans["ead"])), np.nan)


def _summed(loans: dict[str, Floats], horizon: Floats) -> Floats:
    """The same sum in closed form, for a monthly annuity or a level balance. NaN for any other loan.

    Within a year of the curve, each month's loss is made of geometric series.
    """
    term, rate, overdue = loans["term"], loans["interest_rate"] / 12, loans["overdue_share"]
    repayment, instalment = _once(loans["repayment"]), _once(loans["instalment_share"])
    is_annuity = repayment == SCHEDULES.index("emi")
    # With almost no interest, the annuity's two series would cancel each other's digits.
    fits = (_once(loans["instalments_a_year"]) == 12) & (rate * term > 0.01) & (term == np.floor(term)) & is_annuity
    fits |= ~is_annuity & (repayment != SCHEDULES.index("equal_principal"))
    fits &= (_once(loans["step"]) == 1) & (horizon == np.floor(horizon))
    log_survival, log_discount = np.log1p(-hazards(loans["pd"])) / 12, np.log1p(loans["eir"]) / -12
    growth, kept = np.log1p(rate), np.broadcast_to(np.log1p(-_once(loans["prepayment"])) / 12, len(term))
    repaid = np.where(is_annuity, 1 / np.expm1(growth * term), 0)
    if (is_by_contract := is_annuity & (instalment > 0)).any():
        repaid = np.where(is_by_contract, np.maximum(instalment / rate - 1, 0), repaid)
        fits &= repaid * np.expm1(growth * (horizon - 1)) <= 1  # Otherwise it is paid off early.
    total, lived, years = np.zeros(len(term)), np.zeros(len(term)), log_survival.shape[1]
    for year in range(years):
        rows = np.flatnonzero(horizon > 12 * year) if year else slice(None)
        months = np.minimum(horizon[rows] - 12 * year, 12 if year < years - 1 else np.inf)
        decay, first = log_survival[rows, year] + log_discount[rows], 12 * year
        level = _series(decay, months)
        prepaid = _series(decay + kept[rows], months) * np.exp(kept[rows] * first) if _once(kept).any() else level
        rising = _series(decay + kept[rows] + growth[rows], months)
        rising *= np.exp((kept[rows] + growth[rows]) * first) if year else 1
        balances = overdue[rows] * level + (1 - overdue[rows]) * (prepaid + repaid[rows] * (prepaid - rising))
        total[rows] -= np.expm1(log_survival[rows, year]) * np.exp(lived[rows] + log_discount[rows]) * balances
        lived[rows] += 12 * decay
    return np.where(fits, total * loans["lgd"] * loans["ead"], np.nan)


def _series(log_ratio: Floats, terms: Floats) -> Floats:
    found = np.expm1(log_ratio * terms) / np.expm1(log_ratio)
    return np.where(is_level, terms, found) if (is_level := log_ratio == 0).any() else found


def periods_of(loan: dict[str, Floats]) -> list[Period]:
    """One loan's periods, to show."""
    with np.errstate(all="ignore"):
        return list(_periods(loan, _horizon(loan), int(loan["step"][0])))


def _workings(**loan: Floats) -> list[str]:
    row, factor = "{:>7} {:>18} {:>18} {:>10} {:>16}".format, loan["experience"][0]
    return [
        row("month", "chance of default", "exposure", "discount", "x LGD = loss"),
        *(
            row(
                f"{p.end[0]:g}",
                per_cent(p.default_chance[0]),
                grouped(p.exposure[0]),
                f"{p.discount[0]:.6f}",
                grouped(p.loss[0], 4),
            )
            for p in periods_of(loan)
        ),
        *([f"times the experience factor of {per_cent(factor)}, up to LGD x EAD"] if factor != 1 else []),
    ]


_SCHEDULE_KEYS = (
    "repayment",
    "term",
    "instalments_a_year",
    "interest_rate",
    "prepayment",
    "overdue_share",
    "instalment_share",
)
CALCULATORS = [
    Calculator(
        "expected_loss",
        {
            "pd": PD,
            "lgd": Argument((RATE,), "lgd"),
            "over": Argument((MONTHS,), "horizon"),
            "ead": Argument((MONEY,), "ead"),
            "eir": Argument((RATE,), "eir"),
            "repayment": Argument((Type(Kind.CHOICE, SCHEDULES),), "schedule"),
            "term": Argument((MONTHS,), "lifetime"),
            "instalments_a_year": Argument((WHOLE,), "instalments_a_year"),
            "interest_rate": Argument((RATE,), "interest_rate"),
            "prepayment": Argument((RATE,), "0%"),
            "overdue_share": Argument((RATE,), "overdue_share"),
            "step": Argument((MONTHS,), "1 month"),
            "instalment_share": Argument((RATE,), "instalment_share", fallback="0%"),
            "experience": Argument((RATE,), "loss_experience_factor", fallback="100%"),
        },
        MONEY,
        expected_loss,
        f"a PD and an LGD from 0% to 100%, at most {MAX_MONTHS} months, and a step that divides a year",
        _workings,
    )
]
