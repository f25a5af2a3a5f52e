"""What RBI asks an Ind AS lender to disclose, and to put before its Audit Committee."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import polars as pl

from ecl_engine.controls.control import NOT_TESTED, FoundLoans
from ecl_engine.formatting import counted, in_words
from ecl_engine.policy.compiler.result_columns import ASSET_CLASSES
from ecl_engine.reports import for_directors
from ecl_engine.reports.footing import NOT_AN_ADVANCE, Footed
from ecl_engine.reports.model import LABEL, Column, Line, Table, ratio, summed
from ecl_engine.reports.reported import Reported
from ecl_engine.results import sampling
from ecl_engine.results.result import Result
from ecl_engine.results.sampling import LISTED
from ecl_engine.rules.graph import Formula
from ecl_engine.runs.amounts import add, total
from ecl_engine.runs.groups import STAGES
from ecl_engine.wording.english import English
from ecl_engine.wording.names import capitalised, words

_EXCEPTIONS = {
    "npa_outside_stage_3": "NPAs under RBI's norms that are not in Stage 3",
    "stage_3_without_provision": "In Stage 3 with no provision",
}
GROSS = "gross_carrying_amount"


def iracp_against_ind_as(result: Reported, unit: str = "rupees") -> Table:
    """The template of 13 March 2020. It has no row for a class and a stage that disagree, so those are added."""
    book, amounts = (
        Footed.of(result.cube, unit),
        {GROSS: "gross", "provision": "allowance", "iracp_provision": "iracp_provision"},
    )
    found = {
        (item, group): {key: book.amount(name, "item", item=item, group=group) for key, name in amounts.items()}
        for item, group in book.items.select("item", "group").unique().rows()
    }

    def line(label: str, group: str, rows: list[dict[str, Any]]) -> Line:
        gross, allowance, required = (
            add(*(row[name] for row in rows)) for name in (GROSS, "provision", "iracp_provision")
        )
        return Line((label, group, gross, allowance, add(gross, -allowance), required, add(allowance, -required)))

    def block(item: str, usual: tuple[str, ...]) -> list[Line]:
        return [
            line(
                "" if item == NOT_AN_ADVANCE else words(item),
                words(group) + ("*" if group not in usual else ""),
                [found[item, group]] if (item, group) in found else [],
            )
            for group in STAGES
            if group in usual or (item, group) in found
        ]

    standard, other = block("standard", ("1", "2")), block(NOT_AN_ADVANCE, STAGES[:3])
    sub_standard, *ages, loss = (block(item, ("3",)) for item in ASSET_CLASSES[1:])
    doubtful = [each for age in ages for each in age]
    groups = [group for group in STAGES if group.isdigit() or any(key[1] == group for key in found)]
    by_stage = [line("", words(group), [row for key, row in found.items() if key[1] == group]) for group in groups]
    lines = [
        *(Line(("Performing assets",), "heading"), *standard, summed(("Subtotal", ""), standard, 5)),
        *(Line(("Non-performing assets",), "heading"), *sub_standard, *doubtful),
        *(summed(("Subtotal for doubtful", ""), doubtful, 5), *loss),
        summed(("Subtotal for NPA", ""), [*sub_standard, *doubtful, *loss], 5),
        *(Line(("Other items, outside IRACP",), "heading"), *other, summed(("Subtotal", ""), other, 5)),
        *(Line(("All assets",), "heading"), *by_stage, summed(("Total", ""), by_stage, 5)),
    ]
    titles = ("Gross carrying amount", "Loss allowance", "Net carrying amount", "Provision under IRACP", "Difference")
    note = "The provision on a loan's undrawn part is among the other items."
    if any("*" in str(each.cells[1:2]) for each in lines):
        note = f"* RBI's template has no such row. It is added so that the totals agree. {note}"
    columns = (Column("Class under RBI's norms", "text"), Column("Stage", "text"), *map(Column, titles))
    return Table("IRACP against Ind AS 109", columns, lines, note)


def impairment_reserve(result: Reported) -> Table:
    summary = result.summary
    lines = [
        Line(("Provision under IRACP", summary["iracp_provision"])),
        Line(("Loss allowance under Ind AS 109", summary["provision"])),
        Line(("Shortfall, if any", summary["iracp_shortfall"]), "total"),
        Line(("Reserve already held", add(summary["impairment_reserve"], -summary["reserve_transfer"]))),
        Line(("Transfer for the year", summary["reserve_transfer"])),
        Line(("Impairment Reserve", summary["impairment_reserve"]), "total"),
    ]
    note = "The transfer is an appropriation of profit after tax. Nothing may be withdrawn without RBI's permission."
    return Table("Impairment Reserve", (LABEL, Column("Amount")), lines, note)


def npa_ratios(result: Reported) -> Table:
    book, views = result.cube, {}
    if "npa" in book.columns:
        advances = book.filter("is_advance")
        views["NPAs, on principal"] = advances.select(provision="provision_on_principal", bad="npa", amount="principal")
    if "stage" in book.columns:
        staged = book.select(pl.col("provision") - pl.col("provision_on_undrawn"), "stage", amount=GROSS).drop_nulls(
            "stage"
        )
        views["Stage 3, on the gross amount"] = staged.with_columns(bad=pl.col("stage") == 3)
    figures = []
    for view in views.values():
        bad = view.filter("bad")
        whole, gross, held = total(view["amount"]), total(bad["amount"]), total(bad["provision"])
        net = add(gross, -held)
        figures.append(
            (whole, gross, held, net, ratio(gross, whole), ratio(net, add(whole, -held)), ratio(held, gross))
        )
    labels = (
        "Gross advances",
        "Gross NPA",
        "Provisions booked on those",
        "Net NPA",
        "Gross NPA ratio",
        "Net NPA ratio",
        "Provision coverage",
    )
    lines = [
        Line((label, *(each[n] for each in figures)), style="rate" if n > 3 else None) for n, label in enumerate(labels)
    ]
    note = (
        "The gross ratio is on gross advances, the net ratio on advances less those provisions, and coverage on gross "
        "NPA. Standard provisions and the Impairment Reserve are not deducted."
    )
    return Table("Gross and net NPA", (LABEL, *map(Column, views)), lines, note)


def provisions_by_kind(result: Result) -> Table:
    summary, limit = result.summary, result.day.total("tier_2_limit")
    general = summary["general_provision"]
    lines = [
        Line(("General provisions", general)),
        Line(("Specific provisions", add(summary["provision"], -general))),
        Line(("Provision", summary["provision"]), "total"),
    ]
    if limit is not None:
        lines += [
            Line(("Cap on Tier 2 capital", limit)),
            Line(("General provisions that count as Tier 2", min(general, limit)), "total"),
        ]
    note = (
        "The risk-weighted assets were not given, so the cap on Tier 2 capital is not tested." if limit is None else ""
    )
    return Table("General and specific provisions", (LABEL, Column("Amount")), lines, note)


def for_audit_committee(result: Result) -> Iterator[Table]:
    day = result.shown
    overrides = {str(each.loan_id): f"Override: {each.reason}" for each in day.policy.judgements.overrides}
    for name, below, title in (
        (
            "past_default_presumption",
            3,
            f"Over {day.total('presumed_default_days')} days past due and not treated as impaired",
        ),
        ("past_sicr_presumption", 2, f"Over {day.total('presumed_sicr_days')} days past due and kept in Stage 1"),
    ):
        shown = day.book.with_columns(overdue=day.reported("overdue_principal"))
        largest = sampling.largest(shown.filter(day.reported(name), pl.col("stage") < below), LISTED)
        loans = result.cube.filter(name, pl.col("stage") < below)
        number = int(loans["loans"].sum())
        grounds = f"No rule of the policy puts it in Stage {below}"
        lines = [
            Line(
                (
                    ", ".join(filter(None, (row["loan_id"], row.get("borrower_name")))),
                    row["dpd"],
                    row[GROSS],
                    row["overdue"],
                    row["provision"],
                    overrides.get(row["loan_id"], grounds),
                )
            )
            for row in largest.iter_rows(named=True)
        ]
        count = counted(number, "account") if number else "None"
        lines.append(Line((count, None, *(total(loans[each]) for each in (GROSS, "overdue", "provision"))), "total"))
        columns = (
            Column("Loan", "text"),
            Column("DPD", "count"),
            Column("Outstanding"),
            Column("Overdue principal"),
            Column("Provision"),
            Column("Grounds", "text"),
        )
        yield Table(
            title,
            columns,
            lines,
            f"The {LISTED} largest are listed." if number > LISTED else "",
        )


def exceptions(result: Result) -> Iterator[Table]:
    """The loans behind those controls that the Audit Committee sees even when they have been accepted."""
    for control in (each for each in result.controls if each.id in _EXCEPTIONS and each.result != NOT_TESTED):
        found = control.found or FoundLoans()
        lines = [Line((loan, paise / 100)) for loan, paise in found.largest().head(LISTED).rows()]
        ending = Line((counted(found.count.loans, "account") if lines else "None", found.count.amount), "total")
        note = f"The {LISTED} largest are listed." if found.count.loans > LISTED else ""
        yield Table(_EXCEPTIONS[control.id], (Column("Loan", "text"), Column("Outstanding")), [*lines, ending], note)


def adjustments(result: Reported) -> Table:
    lines = [
        Line(
            (
                each["loan_id"] or _loans_of(result, each["where"]),
                f"{words(str(each['stage_before'] or '')) or 'Override'} to Stage {each['stage']}"
                if each["stage"]
                else "Overlay",
                each["effect"],
                each["reason"],
                f"{each['maker']}; {each['checker']}",
                in_words(each["expires_on"]),
                each["status"].capitalize(),
            )
        )
        for each in result.summary["adjustments"]
    ]
    texts = (Column(title, "text") for title in ("Reason", "Maker; checker", "Expires", "Status"))
    columns = (Column("Applies to", "text"), Column("What", "text"), Column("Effect"), *texts)
    ending = summed(("Total", ""), lines, 1) if lines else Line(("None",), "total")
    return Table("Overrides and overlays", columns, [*lines, ending], "The effect is before floors." if lines else "")


def _loans_of(result: Reported, where: str) -> str:
    """An overlay's condition in words. Only one that is in force has been compiled, and so reads better."""
    if where.strip().lower() == "true":
        return "The whole book"
    graph = result.policy.graph
    for number, overlay in enumerate(result.policy.judgements.overlays, 1):
        node = graph.nodes.get(f"overlay_{number}_applies")
        if overlay.where == where and node and isinstance(node.body, Formula):
            return f"Loans where {English(graph, '').test(node.body.expr)}"
    return capitalised(for_directors.condition(where))
