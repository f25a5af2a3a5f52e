"""Probability of default over time.

A curve is a row of yearly hazards: the chance of default in each year, for a loan that has come through the years
before. The last hazard goes on for ever, so a single 12-month PD is a curve too.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import CURVE, MONTHS, RATE, RATES, Kind, Type

Floats = NDArray[np.float64]
PD = Argument((RATE, CURVE))
BASES = ("hazard", "unconditional", "cumulative")


def padded(rows: Floats, years: int = 1) -> Floats:
    """One column a year, for at least `years`, with the last figure of each row carried on."""
    rows = rows[:, None] if rows.ndim == 1 else rows
    if rows.shape[1] == years == 1:
        return rows
    columns = [rows[:, 0]]
    for year in range(1, max(years, rows.shape[1])):
        given = rows[:, year] if year < rows.shape[1] else columns[-1]
        columns.append(np.where(np.isnan(given), columns[-1], given))
    return np.column_stack(columns)


def hazards(pd: Floats, years: int = 1) -> Floats:
    curve = padded(pd, years)
    if curve.size and 0 <= curve.min() <= curve.max() <= 1:
        return curve
    return np.where(((curve >= 0) & (curve <= 1)).all(axis=1, keepdims=True), curve, np.nan)


def pd_curve(yearly: Floats, basis: Floats) -> Floats:
    is_hazard, is_cumulative = ((basis == BASES.index(name))[:, None] for name in ("hazard", "cumulative"))
    if is_hazard.all():
        return hazards(yearly)
    cumulative = np.where(is_cumulative, yearly, np.cumsum(yearly, axis=1)).round(14)
    before = np.column_stack([np.zeros(len(yearly)), cumulative[:, :-1]])
    implied = np.where((before == 1) & (cumulative == 1), 1.0, (cumulative - before) / (1 - before))
    return hazards(np.where(is_hazard, yearly, implied))


def scale_pd(pd: Floats, by: Floats) -> Floats:
    return hazards(np.minimum(hazards(pd) * by[:, None], 1))


def floor_pd(pd: Floats, at_least: Floats) -> Floats:
    return hazards(np.maximum(hazards(pd), at_least[:, None]))


def default_probability(pd: Floats, over: Floats) -> Floats:
    curve = hazards(pd)
    # Over exactly a year the answer is the PD itself, which 1 - (1 - pd) would blur.
    found, rows, last = curve[:, 0].copy(), np.flatnonzero(over != 12), curve.shape[1] - 1
    months, survival = over[rows], np.ones(len(rows))
    for year in range(last + 1):
        survival *= (1 - curve[rows, year]) ** np.clip(months / 12 - year, 0, None if year == last else 1)
    found[rows] = np.where(months >= 0, 1 - survival, np.nan)
    return found


_PD_IN_RANGE = "a PD from 0% to 100%"
CALCULATORS = [
    Calculator(
        "pd_curve",
        {"yearly": Argument((RATES,)), "basis": Argument((Type(Kind.CHOICE, BASES),))},
        CURVE,
        pd_curve,
        "PDs that are not negative, that never fall if cumulative, and that come to no more than 100%",
    ),
    Calculator("scale_pd", {"pd": PD, "by": Argument((RATE,))}, CURVE, scale_pd, _PD_IN_RANGE),
    Calculator("floor_pd", {"pd": PD, "at_least": Argument((RATE,))}, CURVE, floor_pd, _PD_IN_RANGE),
    Calculator("default_probability", {"pd": PD, "over": Argument((MONTHS,))}, RATE, default_probability, _PD_IN_RANGE),
]
