"""The Vasicek factor behind yearly default rates, and what the economy says about it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl
from scipy import stats

from ecl_engine.calculators.curves import Floats
from ecl_engine.calibration.default_rates import Estimate
from ecl_engine.calibration.macro import Macro, year_in_words
from ecl_engine.calibration.panel import Panel
from ecl_engine.calibration.statistics import CONFIDENCE
from ecl_engine.calibration.targets import ARREARS
from ecl_engine.diagnostics import fault, listed
from ecl_engine.formatting import in_words
from ecl_engine.policy.formats.calibration_method import EconomyMethod

_SPARE_YEARS = 4  # The least by which years must outnumber variables.


@dataclass
class Economy:
    """With no `factors` there is no model, and `why_not` says why."""

    years: pl.DataFrame
    first_month: int
    sound: tuple[str, str]  # The key and the label of the loans on which it is fitted.
    forecast_from: dt.date | None = None
    why_not: str = ""
    doubts: list[str] = field(default_factory=list)
    correlation: float = 0.0
    coefficients: dict[str, tuple[float, float]] = field(default_factory=dict)
    fit: float | None = None
    explained: float = 0.0
    others_share: float | None = None  # Of that response, if the other loans' first year is shown to differ.
    factors: dict[str, list[float]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def yearly_rates(panel: Panel, macro: Macro, loans: pl.Expr, cut_in: Sequence[int]) -> pl.DataFrame:
    """Each cohort is named for the year that holds most of its twelve months.

    In the stages `cut_in`, the policy shifts the PD of a loan with the whole year to run, so the rate is of such loans.
    """
    part = pl.when(pl.col("stage").is_in(cut_in)).then(pl.col("lifetime").clip(None, 12) / 12).fill_null(1).mean()
    cohorts = panel.yearly_cohorts(macro.first_month).filter(loans).group_by(year=macro.year_after(pl.col("month")))
    found = cohorts.agg(loans=pl.len(), defaults=(pl.col("wait") <= 12).sum(), part=part).sort("year")
    rate = 1 - (1 - pl.col("defaults") / pl.col("loans")) ** (1 / pl.col("part"))
    return found.select(
        "year", (pl.col("defaults") / rate).fill_nan(pl.col("loans") * pl.col("part")).alias("loans"), "defaults"
    )


def single_factor(loans: Floats, defaults: Floats) -> tuple[float, Floats]:
    """The correlation, and each year's factor. The spread that chance alone would give is taken out first."""
    rates = (defaults + 0.5) / (loans + 1)
    distances = stats.norm.ppf(rates)
    noise = np.mean(rates * (1 - rates) / loans / stats.norm.pdf(distances) ** 2)
    variance = max(float(distances.var(ddof=1) - noise), 0.0)
    return variance / (1 + variance), (distances.mean() - distances) / (np.sqrt(variance) or np.inf)


def model(
    panel: Panel, macro: Macro, method: EconomyMethod, scenarios: Sequence[str], pds: Sequence[Estimate]
) -> Economy:
    """The model is fitted on Stage 1, or if the `pds` go by arrears, on the loans that have none."""
    by_arrears = any(ARREARS in each.target.by for each in pds)
    cut_in = sorted({stage for each in pds for stage in each.rows.filter("is_cut")["stage"].unique()})
    current = panel.last.policy.graph.nodes[ARREARS].type.choices[0]
    is_sound = pl.col("band") == current if by_arrears else pl.col("stage") == 1
    years, names, first_month = yearly_rates(panel, macro, is_sound, cut_in), list(macro.is_good), macro.first_month
    economy = Economy(
        years, first_month, (ARREARS, current) if by_arrears else ("stage", "1"), warnings=list(macro.warnings)
    )
    past = (
        years.cast({"year": pl.Int32})
        .join(macro.table.filter(pl.col("scenario").is_null()), on="year")
        .drop_nulls(names)
        .sort("year")
    )
    if past.height < max(method.least_years, len(names) + _SPARE_YEARS):
        return _unshifted(economy, f"only {past.height} years have both a default rate and macro figures")
    correlation, factor = single_factor(past["loans"].to_numpy(), past["defaults"].to_numpy())
    if not correlation:
        return _unshifted(economy, "the default rates vary no more than chance would make them")
    economy.years, economy.correlation = past.select("year", "loans", "defaults", factor=factor), correlation
    fitted = _regression(factor, past, macro, method, economy)
    if fitted is None or fitted.rsquared_adj < method.least_fit:
        return _unshifted(
            economy,
            "no variable explains the default rates well enough. Check that each figure is against its own year",
        )
    kept = list(economy.coefficients)[1:]
    is_forecast = pl.col("scenario").is_in([name.lower() for name in scenarios])
    first = macro.year_after(panel.last_month)
    coming = macro.table.filter(is_forecast, pl.col("year") >= first).sort("year")
    forecasts = {name: coming.filter(pl.col("scenario") == name.lower()) for name in scenarios}
    if lacking := [name for name, rows in forecasts.items() if rows.is_empty()]:
        when = year_in_words(first, first_month)
        return _unshifted(economy, f"the macro file has no forecast from {when} for the scenario `{lacking[0]}`")
    if unused := sorted(set(macro.table["scenario"].drop_nulls()) - {name.lower() for name in scenarios}):
        economy.warnings.append(f"The policy gives no weight to {listed(unused, 'and')}, so that forecast is not used.")
    start = coming["year"][0]
    for name, rows in forecasts.items():
        # A year's place in the list is all that tells which year it is.
        given = set(rows.drop_nulls(kept)["year"])
        if gaps := [year for year in range(start, coming["year"][-1] + 1) if year not in given]:
            message = f"the scenario `{name}` has no {listed(kept, 'and')} for {year_in_words(gaps[0], first_month)}"
            raise fault("bad-macro", message, macro.name, "give every scenario the same years, with none left out")
    for name in kept:
        low, high = past.select(pl.min(name).alias("low"), pl.max(name)).row(0)
        if not coming[name].is_between(low, high).any():
            economy.doubts.append(
                f"Every forecast of `{name}` is outside its past, which ran from {low:g} to {high:g}. Check their unit."
            )
    economy.forecast_from = macro.starts(start)
    if start > first:
        economy.warnings.append(
            f"The history ends on {in_words(panel.dates[-1])}, and year 1 of the forecast is "
            f"{year_in_words(start, first_month)}."
        )
    # A forecast fixes only the part of the factor that the model explains. The rest stays as chance.
    economy.explained = float(fitted.rsquared)
    others = yearly_rates(panel, macro, ~is_sound, cut_in).cast({"year": pl.Int32})
    economy.others_share = _response(
        others.join(past.select("year", fitted=fitted.fittedvalues), on="year"), correlation, method
    )
    economy.factors = {
        name: ((fitted.params[0] + rows.select(kept).to_numpy() @ fitted.params[1:]) / economy.explained**0.5).tolist()
        for name, rows in forecasts.items()
    }
    return economy


def _response(years: pl.DataFrame, correlation: float, method: EconomyMethod) -> float | None:
    """A loan that is in arrears already may care little for the economy."""
    if years.height < method.least_years:
        return None
    distances = stats.norm.ppf(((years["defaults"] + 0.5) / (years["loans"] + 1)).to_numpy())
    line = stats.linregress(-years["fitted"].to_numpy() * (correlation / (1 - correlation)) ** 0.5, distances)
    margin = stats.t.ppf((1 + CONFIDENCE) / 2, years.height - 2) * line.stderr
    return max(float(line.slope), 0.0) if abs(line.slope - 1) > margin else None


def _regression(factor: Floats, past: pl.DataFrame, macro: Macro, method: EconomyMethod, economy: Economy) -> Any:
    """Drops one variable at a time: any with the wrong sign first, then the weakest."""
    from statsmodels.regression.linear_model import OLS

    good = macro.is_good
    names = [name for name in good if past[name].n_unique() > 1]
    while names:
        fitted = OLS(factor, np.column_stack([np.ones(past.height), past.select(names).to_numpy()])).fit()
        found = zip(names, fitted.params[1:], fitted.pvalues[1:], strict=True)
        is_wrong, p, name = max(((slope > 0) != good[name], p, name) for name, slope, p in found)
        # The best of several variables looks better than it is, so the test is stricter by their number.
        if not is_wrong and p <= method.significance / macro.tried:
            pairs = zip(map(float, fitted.params), map(float, fitted.pvalues), strict=True)
            economy.coefficients, economy.fit = (
                dict(zip(["constant", *names], pairs, strict=True)),
                float(fitted.rsquared_adj),
            )
            return fitted
        economy.warnings.append(
            f"`{name}` is left out of the macro model: "
            f"{'its sign is wrong' if is_wrong else 'its effect may be chance'}."
        )
        names = [each for each in names if each != name]
    return None


def _unshifted(economy: Economy, reason: str) -> Economy:
    economy.why_not = reason
    return economy
