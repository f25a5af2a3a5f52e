"""PDs from a staged history, each measured as the policy will use it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.calibration.life_tables import LifeTable, level_hazard
from ecl_engine.calibration.panel import Panel
from ecl_engine.calibration.statistics import evenness, interval
from ecl_engine.calibration.targets import Target
from ecl_engine.calibration.transition_matrices import defaults_by_transitions, with_states
from ecl_engine.policy.figure_uses import Use
from ecl_engine.policy.formats.calibration_method import PdMethod

BOOK = "otherwise"
YEAR, LIFE, EACH_YEAR = "12 months", "lifetime", "each year"
_LONGEST_CURVE = 30  # Years.
_PLAINLY_BETTER = 3  # A segment is not thin if the book's PD would have given it this many times the least defaults.
_LEAST_PREPAYMENT = 0.005


@dataclass(frozen=True)
class Estimate:
    """`figure` is what the policy takes: a rate, or a curve. `observed` is the plain rate of default, in 12 months.

    `hazards` is the whole curve, even where the policy takes one rate.
    """

    target: Target
    keys: tuple[Any, ...]
    over: str
    rows: pl.DataFrame
    table: LifeTable
    hazards: list[float]
    figure: float | list[float]
    loans: int
    defaults: int
    evenness: float
    years: int  # Those that rest on enough defaults.
    prepayment: float  # Yearly, if the policy allows for it apart. Otherwise it is in the hazards.
    is_borrowed: bool = False

    @property
    def pd(self) -> float:
        return self.figure[0] if isinstance(self.figure, list) else self.figure

    @property
    def observed(self) -> float:
        return _within(self.table, max(12, self.table.months) if self.over == LIFE else 12)

    @property
    def bounds(self) -> tuple[float, float]:
        """A loan is in many cohorts, so the evidence is counted in loans that defaulted, not in rows."""
        rate = self.observed
        loans = self.defaults / rate if self.defaults and rate else self.loans
        ends = interval(self.defaults * self.evenness, loans * self.evenness)
        # The figure is to the observed rate as one span of time is to another.
        times = math.log1p(-self.pd) / math.log1p(-rate) if 0 < rate < 1 and self.pd < 1 else 1
        return 1 - (1 - ends[0]) ** times, 1 - (1 - ends[1]) ** times

    @property
    def is_of_book(self) -> bool:
        return not self.target.keys or self.keys[0] == BOOK


def _within(table: LifeTable, months: int) -> float:
    """Beyond the history, the average monthly hazard goes on."""
    seen = min(months, table.months)
    return float(1 - (1 - table.cumulative[seen]) ** (months / seen)) if seen else 0.0


def cohorts(
    panel: Panel, rows: pl.DataFrame, method: PdMethod, uses: Mapping[int, Use], is_curve: bool
) -> pl.DataFrame:
    """Adds each row's `weight`, the `term` at which the policy will cut its PD, and when it `leaves` the count."""
    ends = pl.col("wait").is_null() & (pl.col("last_owed") < panel.last_month)
    step = panel.months / (len(panel.dates) - 1)
    closes = pl.when(ends).then(pl.col("last_owed") - pl.col("month") + math.ceil((step + 1) / 2))
    term: Any = None
    leaves: Any = None
    for stage in (1, 2):
        use, is_in = uses.get(stage) or next(iter(uses.values())), pl.col("stage") == stage
        if use.is_cut_at_term:
            term = pl.when(is_in).then("lifetime").otherwise(term)
            leaves = pl.when(is_in & (pl.col("lifetime").is_null() | use.has_prepayment)).then(closes).otherwise(leaves)
        elif is_curve:  # Its later years must not be thinned by loans that had ended before them.
            leaves = pl.when(is_in).then((closes / 12).ceil() * 12).otherwise(leaves)
    rows = rows.filter(pl.col("as_of") >= method.cohorts_from) if method.cohorts_from else rows
    rows = rows.with_columns(term=term, leaves=leaves, closes=closes).cast({"term": pl.Float64, "leaves": pl.Float64})
    is_cut = pl.col("stage").is_in([stage for stage, use in uses.items() if use.is_cut_at_term])
    # Arrears at maturity become a default after it. A loan that was renewed, or that revolves, has had another life.
    is_later = (pl.col("wait") > pl.col("term")) & ~(pl.col("has_fixed_term") & pl.col("defaults_matured"))
    rows = rows.with_columns(
        wait=pl.when(is_later & ((pl.col("wait") - step) >= pl.col("term"))).then(None).otherwise("wait")
    )
    return rows.with_columns(is_cut=is_cut, weight=pl.col("gross") if method.weight == "balance" else 1.0)


@dataclass(frozen=True)
class Estimator:
    """`is_curve` if the policy takes a list of years. `stage_2_over` is its horizon for a single PD in Stage 2."""

    panel: Panel
    target: Target
    method: PdMethod
    uses: Mapping[int, Use]
    is_curve: bool
    stage_2_over: str

    def estimates(self, loans: pl.DataFrame) -> Iterator[Estimate]:
        """For each value of the keys. In a grid that is written afresh, the book's rows follow."""
        keys = [f"by.{name}" for name in self.target.keys]
        rows = cohorts(self.panel, loans, self.method, self.uses, self.is_curve)
        if self.method.method == "transitions":
            rows = with_states(rows, self.panel, keys[1:])
        if not self.target.by:
            yield from filter(None, (self._one(rows, own, found, None) for found, own in _groups(rows, keys)))
            return
        # Each key in turn gives way to the book. The last, such as the stage, does so only if it is alone.
        above: dict[tuple[Any, ...], Estimate] = {}
        found: list[list[Estimate]] = []
        segments = rows.partition_by(keys[0], as_dict=True)
        for pooled in range(max(1, len(keys) - 1), -1, -1):
            level = {}
            for labels, own in _groups(rows, keys[pooled:]):
                segment = rows if pooled else segments[labels[:1]]
                if estimate := self._one(segment, own, (*[BOOK] * pooled, *labels), above.get(labels[1:])):
                    level[labels] = estimate
            above = level
            found.insert(0, list(level.values()))
        for each in found:
            yield from each

    def _one(
        self, segment: pl.DataFrame, own: pl.DataFrame, keys: tuple[Any, ...], book: Estimate | None
    ) -> Estimate | None:
        method, last = self.method, self.panel.last_month
        own = own.filter(pl.col("stage").is_in(self.target.stages))
        rows = own.filter(pl.col("month") < last)
        if rows.is_empty():
            return replace(book, keys=keys, rows=rows, is_borrowed=True) if book else None
        stages = set(rows["stage"].unique())
        is_cut = any(self.uses[stage].is_cut_at_term for stage in stages)
        over = self.target.over or (EACH_YEAR if self.is_curve else self.stage_2_over if stages == {2} else YEAR)
        months = 12 if over == YEAR and not (is_cut and 2 in stages) else 12 * method.years
        if method.method == "transitions":
            cumulative = defaults_by_transitions(rows, segment, self.panel, months, is_cut, self.is_curve)
            table = LifeTable.of_whole_years(cumulative)
        else:
            table = LifeTable.of(rows, last, months)
        if book:
            table = table.continued(book.table, months if over == LIFE else 12)
        sizes = rows.group_by("loan_id").agg(pl.col("weight").mean())["weight"].sort().to_numpy()
        defaults = rows.filter(pl.col("wait") <= (months if over == LIFE else 12))["loan_id"].n_unique()
        if (
            book
            and defaults < method.least_defaults
            and len(sizes) * book.observed < _PLAINLY_BETTER * method.least_defaults
        ):
            return replace(book, keys=keys, rows=rows, is_borrowed=True)
        least = 0.5 / (len(sizes) + 1)  # So that no PD is nil.
        longest: Any = (own["term"].max() or 0) if is_cut else 0
        hazards, years = self._curve(rows, table, book, longest > 12 and 1 not in stages)
        prepaid, is_apart = _prepayment(segment), any(self.uses[stage].has_prepayment for stage in stages)
        # Beyond the history the last hazard goes on, for the loans that have not been repaid early.
        while prepaid > _LEAST_PREPAYMENT and not is_apart and len(hazards) < min(longest / 12, _LONGEST_CURVE):
            hazards.append(hazards[-1] * (1 - prepaid))
        hazards = [each or least for each in hazards]
        figure: float | list[float] = hazards if over == EACH_YEAR else hazards[0]
        if over == LIFE:
            figure = _level(hazards, rows) if is_cut else _within(table, max(12, table.months)) or least
        return Estimate(
            self.target,
            keys,
            over,
            rows,
            table,
            hazards,
            figure,
            len(sizes),
            defaults,
            evenness(sizes),
            years,
            prepaid * is_apart,
        )

    def _curve(
        self, rows: pl.DataFrame, table: LifeTable, book: Estimate | None, is_for_life: bool
    ) -> tuple[list[float], int]:
        """The years that have enough defaults, and then the book's."""
        due = rows.drop_nulls("wait").select("loan_id", month=pl.min_horizontal("wait", "term"))

        def is_sound(start: int, end: int) -> bool:
            loans = due.filter(pl.col("month").is_between(start + 1, end))["loan_id"].n_unique()
            return table.months > start and loans >= self.method.least_defaults and bool(table.running[start + 1] > 0)

        years = 1 + len(list(takewhile(lambda year: is_sound(12 * year, 12 * year + 12), range(1, self.method.years))))
        hazards = table.yearly_hazards([min(12 * year, table.months) for year in range(1, years + 1)])
        half = min(table.months, 12) // 2
        if book and book.years > years:
            hazards += book.hazards[years : book.years]
        elif years == 1 and is_for_life and half and is_sound(half, 12):
            # Most defaults from Stage 2 come early, so the later months say more about the years to come.
            hazards.append(table.yearly_hazards([half, min(table.months, 12)])[-1])
        return hazards, years


def _groups(rows: pl.DataFrame, keys: list[str]) -> list[tuple[tuple[Any, ...], pl.DataFrame]]:
    if not keys:
        return [((), rows)]
    parts = rows.partition_by(keys, as_dict=True)
    return [(labels, parts[labels]) for labels in rows.select(keys).unique().drop_nulls().sort(keys).rows()]


def _prepayment(rows: pl.DataFrame) -> float:
    """The yearly share of loans that close while the policy still takes them to be at risk."""
    step = pl.col("next") - pl.col("month")
    early = rows.filter(pl.col("term") > step, step.is_not_null())
    closed = early.filter(pl.col("closes").is_not_null(), pl.col("last_owed") == pl.col("month"))
    months = early.select((step * pl.col("weight")).sum()).item()
    return float(-np.expm1(-12 * closed["weight"].sum() / months)) if months else 0.0


def _level(hazards: list[float], rows: pl.DataFrame) -> float:
    """The one hazard that gives as many defaults over these loans' terms as the curve does."""
    terms = np.ceil(rows["term"].fill_null(12 * len(hazards)).to_numpy()).astype(int)
    reaching = np.bincount(terms, rows["weight"].to_numpy())[::-1].cumsum()[::-1]
    running, years = reaching[1:] / reaching[0], np.minimum(np.arange(terms.max()) // 12, len(hazards) - 1)
    survival = np.append(1, np.cumprod((1 - np.array(hazards)[years]) ** (1 / 12)))
    return level_hazard(running, float(-np.diff(survival) @ running))
