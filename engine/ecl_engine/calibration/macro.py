"""The file of the economy's figures by year, with forecasts by scenario."""

from __future__ import annotations

import datetime as dt
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.diagnostics import fault, listed
from ecl_engine.policy.formats.calibration_method import EconomyMethod
from ecl_engine.rules.types import NUMBER, TEXT
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table
from ecl_engine.yaml_files.reading import load

_KEYS = {"year": ColumnSpec("year", TEXT, required=True), "scenario": ColumnSpec("scenario", TEXT)}
_SIGNS = Path(__file__).with_name("signs.yaml")
_FINANCIAL = re.compile(r"(?i)(?:FY ?)?(\d{4}) ?[-/–] ?\d{2}(?:\d{2})?|FY ?'?(\d{2}|\d{4})")
_APRIL = 4


@dataclass(frozen=True)
class Macro:
    """`year` is the calendar year in which each starts, in `first_month`. `is_good` says what a rise in each means."""

    name: str
    table: pl.DataFrame
    first_month: int
    is_good: dict[str, bool]
    tried: int
    warnings: list[str]

    def year_after(self, month: Any) -> Any:
        """The year that holds most of the twelve months after that one."""
        return (month + 7 - (self.first_month - 1)) // 12

    def starts(self, year: int) -> dt.date:
        return dt.date(year, self.first_month, 1)


def year_in_words(year: int, first_month: int) -> str:
    return str(year) if first_month == 1 else f"{year}-{(year + 1) % 100:02}"


def read_macro(source: Any, method: EconomyMethod) -> Macro:
    def read(names: Any) -> tuple[Any, pl.DataFrame, list[str]]:
        columns = _KEYS | {name: ColumnSpec(name, NUMBER) for name in names}
        return read_table(source, columns, "", TableOptions(), can_map=False)

    signs = {str(name): str(each) for name, each in method.variables.items()} or _by_name(read(())[0].unused)
    sheet, table, warnings = read(signs)
    names = [name for name in signs if name in table.columns]
    years = {text: _year(text.removesuffix(".0"), sheet.name) for text in table["year"].unique(maintain_order=True)}
    months = [month for _, month in years.values()]
    if len(set(months)) > 1:
        warnings.append("The macro file has both calendar and financial years. All are taken to be as most are.")
    table = table.with_columns(
        pl.col("year").replace_strict({text: year for text, (year, _) in years.items()}, return_dtype=pl.Int32),
        scenario=pl.col("scenario").str.to_lowercase() if "scenario" in table.columns else pl.lit(None, pl.String),
    )
    if not (names and months) or table.select("year", "scenario").is_duplicated().any():
        wanted = ", ".join(method.variables) or "growth, inflation or unemployment, by name"
        raise fault("bad-macro", f"needs one row for each year and scenario, and some of: {wanted}", sheet.name)
    warnings += [f"The macro file has no `{name}`." for name in signs if name not in names]
    if sheet.unused and not method.variables:
        warnings.append(
            f"It is not known whether a rise is good or bad in {listed(sheet.unused, 'and')}, which is not used."
        )
    return Macro(
        sheet.name,
        table,
        max(months, key=months.count),
        {name: signs[name] == "good" for name in names},
        len(signs),
        warnings,
    )


def _by_name(headers: list[str]) -> dict[str, str]:
    words, found = load(_SIGNS.name, _SIGNS.read_text(encoding="utf-8")), {}
    for parts in (re.findall(r"[a-z0-9]+", header.lower()) for header in headers):
        if sign := next((sign for sign, known in words.items() if set(known) & set(parts)), None):
            found["_".join(parts)] = str(sign)
    return found


def _year(text: str, place: str) -> tuple[int, int]:
    """The year and the month in which it starts. `FY27` ends in 2027."""
    if re.fullmatch(r"\d{4}", text):
        return int(text), 1
    if not (found := _FINANCIAL.fullmatch(text)):
        raise fault("bad-macro", f"`{text}` is not a year", place, "write it like 2026, or 2026-27")
    return int(found[1]) if found[1] else int(found[2]) % 100 + 1999, _APRIL
