"""The Vasicek single-factor model: a long-run PD, shifted for the state of the economy."""

from __future__ import annotations

import numpy as np

from ecl_engine.calculators.curves import PD, Floats, hazards
from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import CURVE, NUMBER, NUMBERS, RATE


def vasicek_pd(pd: Floats, correlation: Floats, factor: Floats) -> Floats:
    from scipy.special import ndtr, ndtri

    shifted = ndtr((ndtri(pd) - np.sqrt(correlation) * factor) / np.sqrt(1 - correlation))
    return np.where(correlation < 1, shifted, np.nan)


def vasicek_curve(pd: Floats, correlation: Floats, factors: Floats) -> Floats:
    """Years beyond the forecast go back to the long-run PD."""
    curve = hazards(pd, factors.shape[1] + 1)
    for year in range(factors.shape[1]):
        shifted = vasicek_pd(curve[:, year], correlation, factors[:, year])
        curve[:, year] = np.where(np.isnan(factors[:, year]), curve[:, year], shifted)
    return curve


_NEEDS = "a PD from 0% to 100%, and a correlation from 0% to under 100%"
_RATE = Argument((RATE,))
CALCULATORS = [
    Calculator(
        "vasicek_pd", {"pd": _RATE, "correlation": _RATE, "factor": Argument((NUMBER,))}, RATE, vasicek_pd, _NEEDS
    ),
    Calculator(
        "vasicek_curve", {"pd": PD, "correlation": _RATE, "factors": Argument((NUMBERS,))}, CURVE, vasicek_curve, _NEEDS
    ),
]
