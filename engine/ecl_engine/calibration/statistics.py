"""The tests and intervals of a validation."""

from __future__ import annotations

import numpy as np
from scipy import stats

from ecl_engine.calculators.curves import Floats

CONFIDENCE = 0.95


def interval(defaults: float, loans: float) -> tuple[float, float]:
    """Jeffreys' interval for a default rate."""
    low, high = stats.beta.interval(CONFIDENCE, defaults + 0.5, loans - defaults + 0.5)
    return float(low), float(high)


def evenness(weights: Floats) -> float:
    """Kish's effective number of loans, over their number. A few large loans are little evidence."""
    return float(weights.sum() ** 2 / (weights**2).sum() / len(weights)) if len(weights) else 1.0


def binomial_p(pd: float, loans: float, defaults: float) -> float:
    """The chance of at least that many defaults, if the PD is right."""
    return float(stats.beta.cdf(pd, defaults, loans - defaults + 1)) if defaults else 1.0


def jeffreys_p(pd: float, loans: float, defaults: float) -> float:
    return float(stats.beta.cdf(pd, defaults + 0.5, loans - defaults + 0.5))


def stability_index(before: Floats, after: Floats) -> float:
    """Of two sets of counts. Half a loan is added to each, so that an empty group does not make it infinite."""
    old, new = ((counts + 0.5) / (counts + 0.5).sum() for counts in (before, after))
    return float(np.sum((new - old) * np.log(new / old)))
