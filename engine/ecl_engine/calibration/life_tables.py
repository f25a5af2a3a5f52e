"""Cohorts followed month by month, and the hazards that give their defaults back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import optimize

from ecl_engine.calculators.curves import Floats

_MOST = 0.999999  # A hazard of 100% would leave no loan for later years.


@dataclass(frozen=True)
class LifeTable:
    """From month 0. A loan that closes stays in it as a survivor, and a cohort leaves it when the history ends.

    `running` is the share of the loans whose term reaches each month. `due[seen, month]` is the share of the defaults
    of one month that belong to another: arrears at maturity become a default only after it.
    """

    hazards: Floats
    running: Floats
    due: Floats

    @classmethod
    def of(cls, rows: pl.DataFrame, last_month: int, months: int) -> LifeTable:
        """`rows` has `weight`, `term` and `leaves`, as `cohorts` gives them."""
        weights, followed = rows["weight"].to_numpy(), np.minimum(last_month - rows["month"].to_numpy(), months)
        wait = rows["wait"].fill_null(months + 1).to_numpy()
        term = np.ceil(rows["term"].fill_null(months).to_numpy()).astype(int)
        size, defaulted = int(followed.max(initial=0)) + 1, wait <= followed

        def reaching(ends: Floats) -> Floats:
            return np.bincount(ends, weights, size)[::-1].cumsum()[::-1]

        # Twelve months' loss has no default of the thirteenth month in it.
        counts_in = np.where((rows["stage"].to_numpy() == 1) & (wait > 12) & (term <= 12), wait, np.minimum(wait, term))
        due = np.zeros((size, size))
        np.add.at(due, (wait[defaulted], counts_in[defaulted]), weights[defaulted])
        defaults = due.sum(axis=1)
        # When a loan that defaulted would have left is not known, so leaving has a life table of its own.
        leaves = rows["leaves"].fill_null(months + 1).to_numpy().astype(int)
        could = np.minimum(np.minimum(followed, leaves), np.minimum(wait, term) - 1)
        leaving = _share(np.bincount(could, weights * (leaves == could), size).astype(float), reaching(could))
        staying = np.append(1, np.cumprod(1 - leaving)[:-1])
        return cls(
            _share(defaults, reaching(np.minimum(followed, wait))),
            _share(reaching(np.minimum(followed, term)), reaching(followed)) * staying,
            _share(due, defaults[:, None]) + np.diag(defaults == 0),
        )

    @classmethod
    def of_whole_years(cls, cumulative: Floats) -> LifeTable:
        hazards = np.append(0, _share(np.diff(cumulative), 1 - cumulative[:-1]))
        return cls(hazards, np.ones(len(hazards)), np.eye(len(hazards)))

    @property
    def months(self) -> int:
        return len(self.hazards) - 1

    @property
    def cumulative(self) -> Floats:
        return 1 - np.cumprod(1 - self.hazards)

    def continued(self, book: LifeTable, months: int) -> LifeTable:
        """A segment that is younger than the book takes the book's hazards for the months that it has not seen."""
        own, size = len(self.hazards), min(book.months, months) + 1
        if own >= size:
            return self
        due = book.due[:size, :size].copy()
        due[:own, :own] = self.due
        return LifeTable(
            np.append(self.hazards, book.hazards[own:size]), np.append(self.running, book.running[own:size]), due
        )

    def yearly_hazards(self, ends: list[int]) -> list[float]:
        """For each span of months: the level hazard that, cut at these loans' terms, gives back its defaults."""
        defaults = np.diff(self.cumulative, prepend=0) @ self.due
        found, survival = [], 1.0
        for start, end in zip([0, *ends], ends, strict=False):
            span = slice(start + 1, end + 1)
            found.append(level_hazard(self.running[span], defaults[span].sum() / survival))
            survival *= (1 - found[-1]) ** ((end - start) / 12)
        return found


def level_hazard(running: Floats, defaults: float) -> float:
    """The yearly hazard at which so many default, where `running` is the share whose term reaches each month."""

    def surplus(hazard: float) -> float:
        return float(-np.diff((1 - hazard) ** (np.arange(len(running) + 1) / 12)) @ running - defaults)

    if defaults <= 0 or not running.any():
        return 0.0
    return _MOST if surplus(_MOST) <= 0 else float(optimize.brentq(surplus, 0, _MOST, xtol=1e-13))


def _share(part: Floats, whole: Floats) -> Floats:
    found: Floats = np.divide(part, whole, out=np.zeros(part.shape), where=whole > 0)
    return found
