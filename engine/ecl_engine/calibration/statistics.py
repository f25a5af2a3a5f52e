"""The tests and intervals of a validation."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from ecl_engine.calculators.curves import Floats
from ecl_engine.calculators.vasicek import vasicek_pd

CONFIDENCE = 0.95
CONSISTENT, TOO_EARLY = "consistent", "too early to say"
_DRAWS = 40_000


def verdict(what: str, is_too_low: bool, is_too_high: bool) -> str:
    return f"{what} too {'low' if is_too_low else 'high'}".strip() if is_too_low or is_too_high else CONSISTENT


def interval(defaults: float, loans: float) -> tuple[float, float]:
    """Jeffreys' interval for a default rate."""
    low, high = stats.beta.interval(CONFIDENCE, defaults + 0.5, loans - defaults + 0.5)
    return float(low), float(high)


def ratio_interval(parts: Floats, wholes: Floats) -> tuple[float, float, float]:
    """The ratio of two totals over loans, and its interval."""
    ratio, count = parts.sum() / wholes.sum(), len(parts)
    if count < 2:
        return ratio, 0, np.inf
    error = np.sqrt(((parts - ratio * wholes) ** 2).sum() * count / (count - 1)) / wholes.sum()
    margin = stats.t.ppf((1 + CONFIDENCE) / 2, count - 1) * error
    return ratio, ratio - margin, ratio + margin


def correlated_defaults(cohorts: Sequence[tuple[float, float]], correlation: float) -> Floats:
    """Draws of the number of defaults, if each cohort's `(loans, pd)` is right and each meets an economy of its own."""
    random, total = np.random.default_rng(0), np.zeros(_DRAWS)
    for loans, pd in cohorts:
        rates = vasicek_pd(np.array(pd), np.array(correlation), random.standard_normal(_DRAWS))
        total += random.binomial(max(round(loans), 1), rates)
    return total


def area_under_curve(scores: Floats, defaulted: NDArray[np.bool_]) -> tuple[float, float, float]:
    """The chance that a loan that defaulted scored above one that did not, with DeLong's interval."""
    ranks, bad, good = stats.rankdata(scores), scores[defaulted], scores[~defaulted]
    above = (ranks[defaulted] - stats.rankdata(bad)) / len(good)
    below = (ranks[~defaulted] - stats.rankdata(good)) / len(bad)
    margin = stats.norm.ppf((1 + CONFIDENCE) / 2) * np.sqrt(
        above.var(ddof=1) / len(bad) + below.var(ddof=1) / len(good)
    )
    area = float(above.mean())
    return area, max(area - margin, 0), min(area + margin, 1)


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
