"""The report of a calibration: old figures beside new, and what they do to the provision."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ecl_engine.calculators.vasicek import vasicek_curve
from ecl_engine.calibration.default_rates import BOOK, LIFE, Estimate
from ecl_engine.calibration.economy import Economy
from ecl_engine.calibration.figures import label, present_figure
from ecl_engine.calibration.findings import Findings, uses_of
from ecl_engine.calibration.macro import year_in_words
from ecl_engine.calibration.targets import FIRST_GRADE, Target
from ecl_engine.diagnostics import Text
from ecl_engine.formatting import counted, in_a_list, in_words
from ecl_engine.policy.figure_uses import in_stage
from ecl_engine.reports.model import (
    LABEL,
    Block,
    Chart,
    Column,
    Line,
    Notes,
    Report,
    Section,
    Table,
    in_sentence,
    shown,
    unit_name,
)
from ecl_engine.wording.names import words

LOANS, DEFAULTS = Column("Loans", "count"), Column("Defaults", "count")
_MOST_PLOTTED, _MOST_CURVES, _MOST_YEARS = 24, 6, 10


def rates(*titles: str) -> list[Column]:
    return [Column(title, "rate") for title in titles]


def open_controls(controls: Sequence[Mapping[str, Any]]) -> Table | None:
    lines = [Line((each["message"].replace("`", ""), each.get("loans"), each.get("amount"))) for each in controls]
    return Table("Open controls", (LABEL, LOANS, Column("Amount")), lines) if lines else None


def answer(record: Mapping[str, Any], effect: Mapping[str, Any], unit: str) -> str:
    said = (
        f"Estimated from {counted(record['loans'], 'loan')} and {counted(record['defaults'], 'default')}, from "
        f"{in_words(record['first_date'])} to {in_words(record['last_date'])}."
    )
    before, after = (side and sum(each["provision"] for each in side) for side in (effect["before"], effect["after"]))
    if after is None:
        return (
            f"{said} The provision cannot be worked out on this history, which lacks a column or a figure "
            "that it needs."
        )
    said += f" With the new figures, the provision at that date is {in_sentence(after, unit)}"
    if before is None:
        return f"{said}. There were no earlier figures to compare with."
    return (
        f"{said}, against {in_sentence(before, unit)}: {in_sentence(abs(after - before), unit)} "
        f"{'more' if after >= before else 'less'}."
    )


def calibration_report(found: Findings, record: Mapping[str, Any], effect: Mapping[str, Any], unit: str) -> Report:
    parts = {
        "Effect on the provision": _effect(effect, unit),
        "PD": _pds(found, found.pds),
        "Exposure at default": _experience(found),
        "LGD": _lgds(found),
        "Rise in risk": _pds(found, found.grades),
        "The economy": _economy(found, found.economy) if found.economy else (),
        "Trade receivables": _receivables(found),
        "Basis": [Notes("What to bear in mind", record["warnings"][len(record["controls"]) :])],
    }
    sections = [Section(title, blocks) for title, each in parts.items() if (blocks := list(each))]
    subtitle = f"{found.policy.document.title}, version {found.policy.document.version}"
    return Report(
        "Calibration", subtitle, answer(record, effect, unit), [], [], [], sections, open_controls(record["controls"])
    )


def _effect(effect: Mapping[str, Any], unit: str) -> Iterator[Block]:
    before, after = ({each["stage"]: each for each in effect[side] or ()} for side in ("before", "after"))
    lines = []
    for stage, new in after.items():
        old, name = before.get(stage, {}), f"Stage {stage}" if stage else "Outside the stages"
        figures = (side.get(key) for key in ("pd", "lgd", "provision") for side in (old, new))
        lines.append(Line((name, *figures, new["provision"] - old.get("provision", 0) if before else None)))
    if lines:
        old_total, new_total = (sum(each["provision"] for each in side.values()) for side in (before, after))
        totals = (old_total, new_total, new_total - old_total) if before else (None, new_total, None)
        columns = (
            LABEL,
            *rates("Old PD", "New PD", "Old LGD", "New LGD"),
            *map(Column, ("Old provision", "New provision", "Change")),
        )
        note = (
            f"Amounts are in {unit_name(unit)}. PD and LGD are averages by exposure. The provision includes any "
            "floor and overlay."
        )
        yield Table(
            f"At {in_words(effect['as_of'])}", columns, [*lines, Line(("Total", *[None] * 4, *totals), "total")], note
        )


def _name(found: Findings, target: Target, keys: Sequence[Any]) -> str:
    if not target.by:
        grid = found.policy.document.grids[Text(target.grid)] if target.grid else None
        pairs = zip(grid.columns[: grid.keys], grid.rows[keys[0]], strict=False) if grid else ()
        return ", ".join(f"{words(column)} {cell}" for column, cell in pairs) or "The book"
    parts = [
        "The book"
        if key == BOOK
        else "Stages 1 and 2"
        if key == "any"
        else f"Stage {key}"
        if name == "stage"
        else label(key)
        for name, key in zip(target.by, keys, strict=True)
    ]
    text = ", ".join(dict.fromkeys(parts))
    return text[:1].upper() + text[1:].replace("_", " ")


def _old(found: Findings, target: Target, keys: Sequence[Any]) -> float | None:
    """Of a curve, its first year."""
    first = re.match(r"\[? *([\d.]+) *%(,|]|$)", present_figure(found.policy.document, target, keys) or "")
    return float(first[1]) / 100 if first else None


def _with_plot(table: Table) -> Iterator[Block]:
    yield table
    if 1 < len(table.lines) <= _MOST_PLOTTED:
        lines = [Line((line.cells[0], *line.cells[2:5])) for line in table.lines]
        yield Chart("intervals", Table("How sure each is", (LABEL, *rates("", "", "")), lines))


def _pds(found: Findings, estimates: Sequence[Estimate]) -> Iterator[Block]:
    for target in dict.fromkeys(each.target for each in estimates):
        own = [each for each in estimates if each.target == target and not each.is_borrowed]
        own = (
            own
            if len({each.keys[:1] for each in own}) > 2 or not target.by
            else [each for each in own if each.is_of_book] or own
        )
        lines = [
            Line(
                (
                    _name(found, target, e.keys),
                    _old(found, target, e.keys),
                    e.pd,
                    *e.bounds,
                    e.observed,
                    e.loans,
                    e.defaults,
                )
            )
            for e in own
        ]
        columns = (LABEL, *rates("Old", "New", "95% from", "95% to", "Seen to default"), LOANS, DEFAULTS)
        yield from _with_plot(Table(_title(target, own[0]), columns, lines, _meaning(found, target, own[0])))
        curves = {
            _name(found, target, each.keys): each.hazards[:_MOST_YEARS] for each in own if isinstance(each.figure, list)
        }
        if curves and (years := max(map(len, curves.values()))) > 1:
            rows = [Line((name, *curve)) for name, curve in curves.items()]
            note = "The last year that is shown goes on. Loans that are repaid early make later years lower."
            yield Table(
                "Chance of default in each year, given none before",
                (LABEL, *rates(*(f"Year {n + 1}" for n in range(years)))),
                rows,
                note,
            )
            plotted = dict(
                list(curves.items())[-_MOST_CURVES:]
                if len(curves) <= _MOST_CURVES
                else [(k, v) for k, v in curves.items() if k.startswith("The book")][:_MOST_CURVES]
            )
            yield Chart("lines", _across("The curves, year by year", [f"Year {n + 1}" for n in range(years)], plotted))


def _across(title: str, times: Sequence[str], series: Mapping[str, Sequence[float]]) -> Table:
    lines = [Line((time, *(each[min(n, len(each) - 1)] for each in series.values()))) for n, time in enumerate(times)]
    return Table(title, (LABEL, *rates(*series)), lines)


def _title(target: Target, estimate: Estimate) -> str:
    if FIRST_GRADE in target.by:
        return "PD expected at origination, by first grade"
    stages = "Stage" + "s" * (len(target.stages) > 1) + " " + in_a_list(map(str, target.stages))
    return (
        f"{words(target.figure.replace('.', ', '))}: {stages}"
        if not estimate.target.by or not target.is_found
        else f"PD of {stages}"
    )


def _meaning(found: Findings, target: Target, estimate: Estimate) -> str:
    method = found.targets.pd_method
    cut = [str(stage) for stage, use in uses_of(found.policy, target).items() if use.is_cut_at_term]
    span = "over their lives" if estimate.over == LIFE else "within twelve months"
    said = (
        f'"Seen to default" is the share of the loans{", by balance," * (method.weight == "balance")} that '
        f"defaulted {span}. "
    )
    if cut:
        said += (
            f"In Stage {in_a_list(cut)} the policy stops the PD at each loan's term. So the new figure is "
            "the yearly PD "
            "of a loan with the whole year to run, which gives back those defaults. "
        )
    return said + "A loan is followed from each date of the history, but is counted once here."


def _experience(found: Findings) -> Iterator[Block]:
    lines, last = [], None
    factors = (
        found.factors
        if len({each.segment for each in found.factors}) > 2
        else [each for each in found.factors if each.segment == BOOK]
    )
    for each in factors:
        term = f"Up to {counted(each.up_to, 'month')}" if each.up_to else "Longer" if last else "Any"
        segment, last = "The book" if each.segment == BOOK else each.segment.replace("_", " ").capitalize(), each.up_to
        lines.append(Line((f"{segment}, Stage {each.stage}", term, each.factor, each.defaults)))
    note = (
        "The exposure that went into default, over what the new PDs and the repayment schedules foresee. It "
        "is above 100% "
        "where borrowers stop paying months before they default. The expected loss is multiplied by it."
    )
    if lines:
        yield Table(
            "Experience factor", (LABEL, Column("Remaining term", "text"), *rates("Factor"), DEFAULTS), lines, note
        )


def _lgds(found: Findings) -> Iterator[Block]:
    lines = []
    has_segments = len({keys[:1] for _, keys, _ in found.lgds}) > 2
    for target, keys, lgd in (each for each in found.lgds if has_segments or not each[0].by or each[1][0] == BOOK):
        name = _name(found, target, keys) + {(3,): ", Stage 3", (1, 2): ", Stages 1 and 2"}.get(target.stages, "")
        lines.append(Line((name, _old(found, target, keys), lgd.rate, *lgd.bounds, lgd.defaults)))
    base = "principal and interest" if in_stage(found.policy, 3).counts_interest() else "principal"
    note = (
        f"What was lost, with each recovery discounted to the day of default, as a share of the {base} to "
        "which the policy "
        "applies the LGD. A figure for Stage 3 is for loans that have been in default as long as today's have."
    )
    if lines:
        yield from _with_plot(
            Table("Loss given default", (LABEL, *rates("Old", "New", "95% from", "95% to"), DEFAULTS), lines, note)
        )


def _economy(found: Findings, economy: Economy) -> Iterator[Block]:
    if economy.years.height > 1:
        lines = [Line((year_in_words(row[0], economy.first_month), row[2] / row[1])) for row in economy.years.rows()]
        yield Chart("lines", Table("Sound loans that defaulted in each year", (LABEL, *rates("Rate")), lines))
    if not (economy.factors and economy.forecast_from):
        return
    lines = [Line((words(name), f"{slope:.4f}", p)) for name, (slope, p) in economy.coefficients.items()]
    note = (
        f"The correlation is {shown(economy.correlation, 'rate')}, and the adjusted R squared {economy.fit:.2f}. "
        f"The policy takes the part that is explained: {shown(economy.correlation * economy.explained, 'rate')}."
    )
    if economy.others_share is not None:
        note += (
            f" In their first year, loans in arrears respond {economy.others_share:.0%} as much, and their "
            "factor is scaled so."
        )
    yield Table("The factor against the economy", (LABEL, Column("Coefficient"), *rates("p-value")), lines, note)
    count = len(next(iter(economy.factors.values())))
    years = [year_in_words(economy.forecast_from.year + n, economy.first_month) for n in range(count)]
    lines = [Line((words(name), *(f"{each:.4f}" for each in path))) for name, path in economy.factors.items()]
    yield Table("The factor in each scenario: below nil is worse than usual", (LABEL, *map(Column, years)), lines)
    if book := next((each for each in found.pds if each.is_of_book), None):
        used = count if found.targets.economy and found.targets.economy.gives == "factors" else 1
        shift = (np.array([book.hazards[: used + 1]]), np.array([economy.correlation * economy.explained]))
        curves = {
            words(name): vasicek_curve(*shift, np.array([path[:used]]))[0].tolist()
            for name, path in economy.factors.items()
        }
        yield Chart("lines", _across("The book's first PD in each scenario", [*years[:used], "Later"], curves))


def _receivables(found: Findings) -> Iterator[Block]:
    if found.matrix and (name := found.targets.provision_matrix):
        grid = found.policy.document.grids[Text(name)]
        target = Target(f"{name}.{grid.columns[1]}", ())
        lines = [
            Line((str(grid.rows[n][0]), _old(found, target, (n,)), *figures))
            for n, figures in sorted(found.matrix.items())
        ]
        yield Table(
            "Loss rates", (Column("Days past due", "text"), *rates("Old", "New"), Column("Balances", "count")), lines
        )
