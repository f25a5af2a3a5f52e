"""A workbook that discounts a sample of workouts by live formulas."""

from __future__ import annotations

import zlib
from pathlib import Path
from typing import Any

import polars as pl
from xlsxwriter import Workbook

from ecl_engine.calibration.workouts import Workouts
from ecl_engine.reports.rendering.excel_cells import SheetWriter
from ecl_engine.results.sampling import SAMPLE


def write(path: Path, workouts: Workouts) -> None:
    chosen = sorted(workouts.defaults["loan_id"], key=lambda loan: zlib.crc32(loan.encode()))[:SAMPLE]
    flows = workouts.flows.filter(pl.col("loan_id").is_in(chosen)).rows_by_key("loan_id", named=True)
    headers = {
        "Sampled loans": (
            "Loan",
            "Default",
            "EIR",
            "Owed at default",
            "Recovered, by the engine",
            "Recovered, by formula",
            "Loss so far",
            "Outcome",
        ),
        "Recoveries": ("Loan", "Date", "Net of costs", "Present value", "What"),
    }
    with path.open("wb") as file, Workbook(file, {"in_memory": True}) as book:
        formats: dict[Any, Any] = {}
        loans, cash = sheets = [SheetWriter(book, name, formats) for name in headers]
        for sheet, titles, figures in zip(sheets, headers.values(), (range(2, 7), (2, 3)), strict=True):
            sheet.page.set_column(0, len(titles), 26)
            for column, title in enumerate(titles):
                sheet.put(0, column, title, "rupees" if column in figures else "text", "header")
        line = 1
        for row, loan in enumerate(workouts.defaults.filter(pl.col("loan_id").is_in(chosen)).iter_rows(named=True), 1):
            own, n = flows.get(loan["loan_id"], []), row + 1
            first, value = line + 1, float(sum(flow["value"] for flow in own))
            for flow in own:
                for column, cell in enumerate((loan["loan_id"], flow["date"], flow["net"], None, flow["kind"])):
                    cash.put(line, column, cell, "rupees" if column == 2 else "text")
                formula = f"C{line + 1}/(1+'Sampled loans'!C{n})^((B{line + 1}-'Sampled loans'!B{n})/365)"
                cash.put(line, 3, flow["value"], "rupees", formula=formula)
                line += 1
            outcome = "Cured" if loan["is_cured"] else "Open" if loan["is_open"] else "Closed"
            cells = [
                (loan["loan_id"], "text", ""),
                (loan["defaulted_on"], "text", ""),
                (loan["eir"], "rate", ""),
                (loan["at_default"], "rupees", ""),
                (value, "rupees", ""),
            ]
            cells += [
                (value, "rupees", f"SUM(Recoveries!D{first}:D{line})" if own else "0"),
                (1 - value / loan["at_default"], "rate", f"1-F{n}/D{n}"),
                (outcome, "text", ""),
            ]
            for column, (cell, style, formula) in enumerate(cells):
                loans.put(row, column, cell, style, formula=formula)
