"""The Vasicek factor behind yearly default rates, and what the economy says about it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl
from scipy import stats

from ecl_engine.calculators.curves import Floats
from ecl_engine.calibration.panel import Panel
from ecl_engine.diagnostics import fault, listed
from ecl_engine.policy.formats.calibration_method import EconomyMethod
from ecl_engine.rules.types import NUMBER, TEXT
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table

_FINANCIAL_YEAR = r"^(?:FY ?)?(\d{4})[-/]\d{2}(?:\d{2})?$"  # Most of it is in its first year.
_SPARE_YEARS = 4  # The least by which years must outnumber variables.


@dataclass
class Economy:
    """With no `factors` there is no model, and `warnings` say why."""

    years: pl.DataFrame
    correlation: float = 0.0
    coefficients: dict[str, tuple[float, float]] = field(default_factory=dict)
    fit: float | None = None
    explained: float = 0.0
    factors: dict[str, list[float]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def yearly_rates(panel: Panel) -> pl.DataFrame:
    """Each cohort is named for the year that holds most of its twelve months."""
    return (
        panel.yearly_cohorts.group_by(year=(pl.col("month") + 7) // 12)
        .agg(loans=pl.len(), defaults=(pl.col("wait") <= 12).sum())
        .sort("year")
    )


def single_factor(loans: Floats, defaults: Floats) -> tuple[float, Floats]:
    """The correlation, and each year's factor. The spread that chance alone would give is taken out first."""
    rates = (defaults + 0.5) / (loans + 1)
    distances = stats.norm.ppf(rates)
    noise = np.mean(rates * (1 - rates) / loans / stats.norm.pdf(distances) ** 2)
    variance = max(float(distances.var(ddof=1) - noise), 0.0)
    return variance / (1 + variance), (distances.mean() - distances) / (np.sqrt(variance) or np.inf)


def model(years: pl.DataFrame, source: Any, method: EconomyMethod, scenarios: Sequence[str]) -> Economy:
    columns = {"year": ColumnSpec("year", TEXT, required=True), "scenario": ColumnSpec("scenario", TEXT)}
    sheet, macro, doubts = read_table(
        source,
        columns | {name: ColumnSpec(name, NUMBER) for name in method.variables},
        "",
        TableOptions(),
        can_map=False,
    )
    names = [str(name) for name in method.variables if name in macro.columns]
    scenario = pl.col("scenario").str.to_lowercase() if "scenario" in macro.columns else pl.lit(None, pl.String)
    year = macro["year"].str.replace(_FINANCIAL_YEAR, "$1").str.extract(r"^(\d{4})$").cast(pl.Int32)
    for text in macro["year"].filter(year.is_null()):
        raise fault("bad-macro", f"`{text}` is not a year", sheet.name, "write it like 2026, or 2026-27")
    macro = macro.with_columns(year, scenario=scenario)
    if not names or macro.select("year", "scenario").is_duplicated().any():
        raise fault(
            "bad-macro",
            f"needs one row for each year and scenario, and some of: {', '.join(method.variables)}",
            sheet.name,
        )
    economy = Economy(
        years,
        warnings=[*doubts, *(f"The macro file has no `{name}`." for name in method.variables if name not in names)],
    )
    past = (
        years.cast({"year": pl.Int32})
        .join(macro.filter(pl.col("scenario").is_null()), on="year")
        .drop_nulls(names)
        .sort("year")
    )
    if past.height < max(method.least_years, len(names) + _SPARE_YEARS):
        return _unshifted(economy, f"only {past.height} years have both a default rate and macro figures")
    correlation, factor = single_factor(past["loans"].to_numpy(), past["defaults"].to_numpy())
    if not correlation:
        return _unshifted(economy, "the default rates vary no more than chance would make them")
    economy.years, economy.correlation = past.select("year", "loans", "defaults", factor=factor), correlation
    fitted = _regression(factor, past, names, method, economy)
    if fitted is None or fitted.rsquared_adj < method.least_fit:
        return _unshifted(economy, "no variable explains the default rates well enough")
    kept = list(economy.coefficients)[1:]
    is_forecast = pl.col("scenario").is_in([name.lower() for name in scenarios])
    coming = macro.filter(is_forecast, pl.col("year") > past["year"][-1]).sort("year")
    forecasts = {name: coming.filter(pl.col("scenario") == name.lower()) for name in scenarios}
    if lacking := [name for name, rows in forecasts.items() if rows.is_empty()]:
        return _unshifted(economy, f"the macro file has no forecast for the scenario `{lacking[0]}`")
    first = coming["year"][0]
    for name, rows in forecasts.items():
        # A year's place in the list is all that tells which year it is.
        given = set(rows.drop_nulls(kept)["year"])
        if gaps := [year for year in range(first, coming["year"][-1] + 1) if year not in given]:
            message = f"the scenario `{name}` has no {listed(kept, 'and')} for {gaps[0]}"
            raise fault("bad-macro", message, sheet.name, "give every scenario the same years, with none left out")
    if first > past["year"][-1] + 1:
        economy.warnings.append(f"The default rates end in {past['year'][-1]}. Year 1 of the forecast is {first}.")
    # A forecast fixes only the part of the factor that the model explains. The rest stays as chance.
    economy.explained = float(fitted.rsquared)
    economy.factors = {
        name: ((fitted.params[0] + rows.select(kept).to_numpy() @ fitted.params[1:]) / economy.explained**0.5).tolist()
        for name, rows in forecasts.items()
    }
    return economy


def _regression(factor: Floats, past: pl.DataFrame, names: list[str], method: EconomyMethod, economy: Economy) -> Any:
    """Drops one variable at a time: any with the wrong sign first, then the weakest."""
    from statsmodels.regression.linear_model import OLS

    good = {str(name): effect == "good" for name, effect in method.variables.items()}
    names = [name for name in names if past[name].n_unique() > 1]
    while names:
        fitted = OLS(factor, np.column_stack([np.ones(past.height), past.select(names).to_numpy()])).fit()
        found = zip(names, fitted.params[1:], fitted.pvalues[1:], strict=True)
        is_wrong, p, name = max(((slope > 0) != good[name], p, name) for name, slope, p in found)
        # The best of several variables looks better than it is, so the test is stricter by their number.
        if not is_wrong and p <= method.significance / len(good):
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
    economy.warnings.append(
        f"There is no macro model, because {reason}. The PDs are the observed ones, in every scenario."
    )
    return economy
