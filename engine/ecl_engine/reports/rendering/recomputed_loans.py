"""The sheets on which a sample of loans is worked out again by live formulas, beside the engine's figures."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from ecl_engine.formatting import counted
from ecl_engine.reports.rendering.excel_cells import SheetWriter
from ecl_engine.reports.rendering.excel_formulas import SUM_OF_PERIODS, LoanFormulas, ScheduleRows
from ecl_engine.results.result import Result
from ecl_engine.results.sampling import sample
from ecl_engine.rules.graph import Ref
from ecl_engine.rules.types import MONEY, Kind
from ecl_engine.wording.names import words

NAME, PERIODS = "Recomputed", "Monthly loss"
_TOP = 5
_STYLES = {Kind.MONEY: "rupees", Kind.RATE: "precise"}
_RESULTS = {"ecl": "ECL", "provision": "Provision", "iracp_provision": "IRACP provision"}


def write(new_sheet: Callable[[str], SheetWriter], result: Result) -> None:
    day, sheet = result.shown, new_sheet(NAME)
    sheet.stores_results = False  # A stored result would be the engine's, and would prove nothing.
    results = {name: node for name in _RESULTS if (node := day.policy.columns.get(name))}
    if day.policy.is_prudential:
        del results["iracp_provision"]
    loans = [LoanFormulas(day, row) for row in sample(day.book)]
    answers = [{name: loan.formula(Ref(node, MONEY), name) for name, node in results.items()} for loan in loans]
    first = 3 + 2 * len(results)
    columns = {title: position for position, title in enumerate(_titles(loans), first)}
    headers = [
        "Loan",
        "Stage",
        "Difference",
        *(f"{_RESULTS[n]}, by {who}" for n in results for who in ("the engine", "formula")),
        *columns,
    ]
    for position, title in enumerate(headers):
        sheet.put(
            _TOP - 1,
            position,
            words(title.replace(".", "_")) if title in columns else title,
            "text" if position < 2 else "rupees",
            "header",
        )
    periods = _Periods(new_sheet)
    for row, (loan, answer) in enumerate(zip(loans, answers, strict=True), _TOP):
        record = day.book.row(loan.row, named=True)
        places = [xl_rowcol_to_cell(row, columns[title]) for title in _unique_titles(loan)]
        sums = {
            each.cell: periods.add(record["loan_id"], loan.cells[each.cell].title, each, places)
            for each in loan.schedules
            if each.periods
        }
        for number, (cell, title) in enumerate(zip(loan.cells, _unique_titles(loan), strict=True)):
            formula = sums[number] if cell.formula == SUM_OF_PERIODS else cell.formula.format(*places)
            sheet.put(
                row,
                columns[title],
                cell.value,
                _STYLES.get(cell.type.kind, "number"),
                "" if formula else "given",
                formula,
            )
        sheet.put(row, 0, record["loan_id"])
        sheet.put(row, 1, record["group"])
        for position, name in zip(range(3, first, 2), results, strict=True):
            sheet.put(row, position, record[name], "rupees", "heading")
            sheet.put(row, position + 1, record[name], "rupees", formula=f"ROUND({answer[name].format(*places)},2)")
        gaps = (f"ABS({xl_rowcol_to_cell(row, n)}-{xl_rowcol_to_cell(row, n + 1)})" for n in range(3, first, 2))
        sheet.put(row, 2, 0, "rupees", formula=f"ROUND({'+'.join(gaps)},2)")
    _heading(sheet, len(loans), len(headers))
    sheet.page.print_area(0, 0, _TOP + len(loans) - 1, first - 1)


def _heading(sheet: SheetWriter, loans: int, width: int) -> None:
    sheet.put(0, 0, f"{counted(loans, 'loan')}, recomputed by formula", look="title")
    sheet.paragraph(
        1,
        "In rupees. Blue figures are given: from the tape, the policy, or the loan's stage and its part of "
        "a pool. Black ones are live formulas. If they are blank, choose Enable Editing.",
        5,
        78,
        "note",
    )
    sheet.put(2, 0, "Sum of differences", look="heading")
    sheet.put(2, 1, None, look="heading")
    sheet.page.write_formula(2, 2, f"=SUM(C{_TOP + 1}:C{_TOP + loans})", sheet.format("heading", num_format="0.00"), "")
    sheet.page.set_column(0, 0, 20)
    sheet.page.set_column(1, 1, 10)
    sheet.page.set_column(2, width, 16)
    sheet.page.set_row(_TOP - 1, 62)
    sheet.page.freeze_panes(_TOP, 1)
    sheet.page.set_portrait()
    sheet.page.repeat_rows(_TOP - 1)


def _unique_titles(loan: LoanFormulas) -> list[str]:
    titles = [cell.title for cell in loan.cells]
    return [f"{title} ({seen + 1})" if (seen := titles[:n].count(title)) else title for n, title in enumerate(titles)]


def _titles(loans: list[LoanFormulas]) -> list[str]:
    """Every loan's columns, each after those that it reads."""
    found: list[str] = []
    for titles in sorted(map(_unique_titles, loans), key=len, reverse=True):
        for position, title in enumerate(titles):
            if title not in found:
                found.insert(found.index(titles[position - 1]) + 1 if position else 0, title)
    return found


class _Periods:
    """The sheet of monthly losses, made when the first loan needs it."""

    HEADERS = (
        "Loan",
        "Value",
        "From month",
        "To month",
        "Chance of no default yet",
        "Chance of default",
        "Exposure",
        "Discount factor",
        "Loss",
    )

    def __init__(self, new_sheet: Callable[[str], SheetWriter]) -> None:
        self._new_sheet, self._row = new_sheet, 1
        self._sheet: SheetWriter | None = None

    def add(self, loan_id: str, title: str, schedule: ScheduleRows, places: list[str]) -> str:
        """Writes the periods, and gives the formula for their sum."""
        if self._sheet is None:
            self._sheet = self._new_sheet(PERIODS)
            self._sheet.stores_results = False
            for position, header in enumerate(self.HEADERS):
                self._sheet.put(0, position, header, "text" if position < 2 else "rupees", "header")
            self._sheet.page.set_column(0, len(self.HEADERS), 15)
            self._sheet.page.set_column(1, 1, 32)
            self._sheet.page.set_row(0, 32)
            self._sheet.page.freeze_panes(1, 0)
            self._sheet.not_for_print(
                len(self.HEADERS) + 1, "These are the workings of the sample, and are not printed."
            )
        there = [f"{NAME}!{place}" for place in places]
        given = {key: formula.format(*there) for key, formula in schedule.arguments.items()}
        top, start, survival = self._row + 1, 0.0, 1.0
        for period in schedule.periods:
            n, pd = (
                self._row + 1,
                schedule.yearly_pds[min(int(start // 12), len(schedule.yearly_pds) - 1)].format(*there),
            )
            cells: list[tuple[Any, str, str]] = [
                (loan_id, "text", ""),
                (title.partition(":")[0].replace("_", " "), "text", ""),
                (start, "number", ""),
                (period.end[0], "number", ""),
                (survival, "precise", f"E{n - 1}-F{n - 1}" if n > top else ""),
                (period.default_chance[0], "precise", f"E{n}*(1-(1-{pd})^((D{n}-C{n})/12))"),
                (period.exposure[0], "rupees", _exposure(schedule.repayment, given, f"C{n}")),
                (period.discount[0], "precise", f"(1+{given['eir']})^(-D{n}/12)"),
                (period.loss[0], "rupees", f"F{n}*{given['lgd']}*G{n}*H{n}"),
            ]
            for position, (value, style, formula) in enumerate(cells):
                self._sheet.put(
                    self._row, position, value if isinstance(value, str) else float(value), style, formula=formula
                )
            self._row, start, survival = n, period.end[0], survival - period.default_chance[0]
        total = f"SUM('{PERIODS}'!I{top}:I{self._row})"
        if "experience" not in given:
            return total
        return f"MIN({given['experience']}*{total},MAX({total},{given['lgd']}*{given['ead']}))"


def _exposure(repayment: str, given: dict[str, str], month: str) -> str:
    a_year, rate, overdue = given["instalments_a_year"], given["interest_rate"], given["overdue_share"]
    left, whole = (f"ROUNDUP({term}*{a_year}/12,0)" for term in (f"({given['term']}-{month})", given["term"]))
    annuity, instalment = f"PV({rate}/{a_year},{left},1)/PV({rate}/{a_year},{whole},1)", given["instalment_share"]
    by_contract = f"MEDIAN(0,1,FV({rate}/{a_year},{whole}-{left},{instalment},-1))"
    share = {
        "emi": f"IF({instalment}>0,{by_contract},{annuity})",
        "equal_principal": f"{left}/{whole}",
    }.get(repayment, "1")
    return f"{given['ead']}*({overdue}+(1-{overdue})*{share}*(1-{given['prepayment']})^({month}/12))"
