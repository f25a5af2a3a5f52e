"""The preparer's log: what was read and how, and every message with its own names and options."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import PurePath

from ecl_engine.formatting import counted
from ecl_engine.reports.controls import in_a_line
from ecl_engine.results.result import Result

FILE = "preparer.txt"
EXCEL_ROWS = 1_048_576


def too_long_for_excel(loans: int) -> list[str]:
    said = (
        f"loans.csv has {counted(loans, 'loan')}, and Excel opens only the first "
        f"{counted(EXCEL_ROWS - 1, 'row')}, so a total "
        "taken there would be short. Read it with Power Query, or use loans.parquet."
    )
    return [said] * (loans >= EXCEL_ROWS)


def preparer_log(result: Result) -> str:
    summary = result.summary

    def controls(*results: str) -> Iterable[str]:
        return (
            f"{each['id']} ({each['result'].replace('_', ' ')}): {in_a_line(each)}"
            for each in summary["controls"]
            if each["result"] in results
        )

    parts = {
        "Controls that were open": controls("open", "accepted"),
        "Controls that were not tested": controls("not_tested"),
        "Files": [
            *(
                f"{each['role']}: {PurePath(each['name']).name}, SHA-256 {each['sha256']}"
                for each in result.sources.inputs
            ),
            *too_long_for_excel(summary["loans"]),
        ],
        "Settings": (f"{name} = {value}" for name, value in result.sources.settings["set"].items()),
        "How the columns were read": (f"{name}: {how}" for name, how in summary["columns"].items()),
        "Basis": summary["basis"],
    }
    blocks = (
        "\n".join([title, *(f"  - {each}" for each in lines)])
        for title, items in parts.items()
        if (lines := list(items))
    )
    return "\n\n".join([f"The preparer's log: {result.policy.name} at {summary['as_of']}", *blocks]) + "\n"
