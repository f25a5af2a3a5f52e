"""Credit quality, scenarios and sensitivity."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import polars as pl

from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.reports.model import LABEL, Column, Line, Table, ratio, summed
from ecl_engine.reports.reported import Reported
from ecl_engine.results.digest import BAND
from ecl_engine.results.result import Result
from ecl_engine.runs.amounts import add, totals_by
from ecl_engine.runs.groups import group_order
from ecl_engine.wording.names import words

GROSS = "gross_carrying_amount"
_MOST_PRODUCTS = 40  # Beyond so many of the lender's own names, the standard ones serve.


def credit_quality(result: Reported) -> Iterator[Table]:
    book = result.cube.with_columns(pl.col("provision") - pl.col("provision_on_undrawn"))
    name_of: Callable[[str], str] = words
    if PRODUCT_NAME in book.columns and book[PRODUCT_NAME].n_unique() <= _MOST_PRODUCTS:
        book, name_of = book.with_columns(product=pl.col(PRODUCT_NAME).fill_null("Not given")), str
    has_product = "product" in book.columns
    rows = totals_by(book, ["group", "band", *(["product"] if has_product else [])], [GROSS, "provision"])
    groups = [each for each in group_order(book) if each.isdigit() or any(row["group"] == each for row in rows)]
    bands = result.policy.graph.nodes[BAND].type.choices
    columns = (LABEL, *(Column(words(group)) for group in groups), Column("Total"))

    def line(label: str, amount: str, **keys: str) -> Line:
        chosen = [row for row in rows if all(row[key] == value for key, value in keys.items())]
        figures = [add(*(row[amount] for row in chosen if row["group"] == group)) for group in groups]
        return Line((label, *figures, add(*figures)))

    def block(in_full: bool, **keys: str) -> list[Line]:
        by_band = [each for band in bands if any((each := line(band, GROSS, band=band, **keys)).cells[1:]) or in_full]
        gross, allowance = (
            summed(("Gross amount",), by_band, len(groups) + 1),
            line("Less allowance", "provision", **keys),
        )
        pairs = list(zip(gross.cells[1:], allowance.cells[1:], strict=True))
        net = Line(("Net amount", *(add(whole, -held) for whole, held in pairs)), "total")
        cover = Line(("Coverage ratio", *(ratio(held, whole) for whole, held in pairs)), style="rate")
        return [*by_band, gross, allowance, net, cover] if in_full else [*by_band, gross, allowance]

    note = "The provision on commitments and guarantees is a liability, and is left out."
    yield Table(
        "Credit quality by days past due", columns, block(True), note if result.summary["provision_on_undrawn"] else ""
    )
    products = (
        sorted({row["product"] for row in rows}, key=lambda name: -line("", GROSS, product=name).cells[-1])
        if has_product
        else []
    )
    if len(products) > 1:
        lines = [each for name in products for each in (Line((name_of(name),), "heading"), *block(False, product=name))]
        yield Table("Credit quality by product", columns, lines)


def scenarios(result: Reported) -> Table:
    summary = result.summary
    lines = [Line((words(name), each["weight"], each["ecl"])) for name, each in summary["by_scenario"].items()]
    columns = (LABEL, Column("Weight", "rate"), Column("ECL"))
    note = "Each loan is weighted before it is rounded, so weighting these totals may differ by a few rupees."
    return Table("ECL by scenario", columns, [*lines, Line(("Weighted", 1, summary["ecl"]), "total")], note)


def sensitivities(result: Result) -> Table:
    booked = result.summary["provision"]
    lines = [Line(("As reported", result.summary["ecl"], booked), "total")]
    for name, paise in result.digest.for_reports.shocked.items():
        change = add(paise["provision"] / 100, -booked)
        lines.append(Line((name, paise["ecl"] / 100, paise["provision"] / 100, change, ratio(change, booked))))
    columns = (LABEL, Column("ECL"), Column("Provision"), Column("Change"), Column("Change, %", "rate"))
    note = (
        "Each PD or LGD moves by that share of itself, up to 100%. Stages and the timing of default stay as "
        "they are, and floors apply."
    )
    return Table("Sensitivity to PD, LGD and weights", columns, lines, note)
