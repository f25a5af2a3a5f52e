"""Expected loss, period by period, over twelve months or a lifetime."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ecl_engine.calculators.curves import PD, Floats, hazards
from ecl_engine.calculators.schedules import SCHEDULES, Schedule
from ecl_engine.figures import grouped, per_cent
from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import MONEY, MONTHS, RATE, WHOLE, Kind, Type

MAX_MONTHS = 1200
_BLOCK = 16_384  # Loans at a time: the working arrays stay in the processor's cache.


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
    fractions = np.all(
        [(loans[key] >= 0) & (loans[key] <= 1) for key in ("lgd", "prepayment", "overdue_share")], axis=0
    )
    sound = fractions & (horizon >= 0) & (horizon <= MAX_MONTHS) & (12 % loans["step"] == 0) & (loans["step"] >= 1)
    return np.where(sound & (loans["instalments_a_year"] >= 1), horizon, np.nan)


def expected_loss(**loans: Floats) -> Floats:
    horizon = _horizon(loans)
    total = np.where(np.isnan(horizon), np.nan, 0.0)
    for step in np.unique(loans["step"][horizon > 0]):
        rows = np.flatnonzero((horizon > 0) & (loans["step"] == step))
        for start in range(0, len(rows), _BLOCK):
            block = rows[start : start + _BLOCK]
            block = block[np.argsort(-horizon[block], kind="stable")]
            losses = np.zeros(len(block))
            for period in _periods({key: each[block] for key, each in loans.items()}, horizon[block], int(step)):
                losses[: len(period.loss)] += period.loss
            total[block] = losses
    return total


def periods_of(loan: dict[str, Floats]) -> list[Period]:
    """One loan's periods, to show."""
    with np.errstate(all="ignore"):
        return list(_periods(loan, _horizon(loan), int(loan["step"][0])))


def _workings(**loan: Floats) -> list[str]:
    row = "{:>7} {:>18} {:>18} {:>10} {:>16}".format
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
    ]


_SCHEDULE_KEYS = ("repayment", "term", "instalments_a_year", "interest_rate", "prepayment", "overdue_share")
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
        },
        MONEY,
        expected_loss,
        f"a PD and an LGD from 0% to 100%, at most {MAX_MONTHS} months, and a step that divides a year",
        _workings,
    )
]
