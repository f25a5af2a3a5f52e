"""Where the book's risk is gathered: borrowers, sectors, restructured loans, and the security behind Stage 3."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from ecl_engine.formatting import counted
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.reports.model import LABEL, Column, Line, Table, ratio, summed
from ecl_engine.reports.reported import Reported
from ecl_engine.runs.amounts import add, total, totals_by
from ecl_engine.runs.profile import GROSS
from ecl_engine.wording.names import words

_KINDS = {"advances": "advances", "exposures": "exposures", "npas": "NPAs"}
_MOST_SECTORS = 40


def concentration(result: Reported) -> Iterator[Table]:
    found = result.summary.get("concentration", {})
    lines = [
        Line(
            (
                f"{_KINDS[kind][0].upper()}{_KINDS[kind][1:]} of the largest "
                + counted(len(each["borrowers"]), "borrower").removeprefix("1 "),
                each["amount"],
                each["of"],
                ratio(each["amount"], each["of"]),
            )
        )
        for kind, each in found.items()
        if each["borrowers"]
    ]
    note = "By borrower. Advances and NPAs are on principal. An exposure is the gross amount and all that is undrawn."
    if lines:
        yield Table("Concentration", (LABEL, Column("Amount"), Column("Out of"), Column("Share", "rate")), lines, note)
    for kind in ("exposures", "npas"):
        if borrowers := found.get(kind, {}).get("borrowers"):
            lines = [
                Line((", ".join(filter(None, (each["name"], each["borrower_id"]))), each["amount"]))
                for each in borrowers
            ]
            yield Table(
                f"The largest {_KINDS[kind]}",
                (Column("Borrower", "text"), Column("Amount")),
                [*lines, summed(("Total",), lines, 1)],
            )
    yield from filter(None, (_by_sector(result.cube), _restructured(result.cube), _security(result.cube)))


def _by_sector(book: pl.DataFrame) -> Table | None:
    key = next((name for name in ("sector", PRODUCT_NAME, "product") if name in book.columns), None)
    if key is None or "npa" not in book.columns or book[key].n_unique() < 2:
        return None
    rows = sorted(totals_by(book, [key], [GROSS, "undrawn", "principal", "gross_npa"]), key=lambda row: -row[GROSS])
    lines = [
        Line(
            (
                words(row[key]) if key == "product" else row[key] or "Not given",
                add(row[GROSS], row["undrawn"]),
                row["principal"],
                row["gross_npa"],
            )
        )
        for row in rows
        if row[GROSS] or row["undrawn"]
    ]
    if lines[_MOST_SECTORS + 1 :]:
        lines[_MOST_SECTORS:] = [Line(summed(("Others",), lines[_MOST_SECTORS:], 3).cells)]
    lines = [
        Line((*each.cells, ratio(each.cells[3], each.cells[2])), each.role)
        for each in (*lines, summed(("Total",), lines, 3))
    ]
    columns = (LABEL, *map(Column, ("Exposure", "Principal", "Gross NPA")), Column("Gross NPA to principal", "rate"))
    return Table(f"Exposure and NPAs by {'sector' if key == 'sector' else 'product'}", columns, lines)


def _restructured(book: pl.DataFrame) -> Table | None:
    if "restructured" not in book.columns or not (loans := book.filter("restructured")).height:
        return None
    key = "asset_class" if "asset_class" in book.columns else "group"
    rows = totals_by(loans, [key], [GROSS, "provision"])
    lines = [Line((words(row[key]), row["loans"], row[GROSS], row["provision"])) for row in rows if row[GROSS]]
    columns = (LABEL, Column("Loans", "count"), Column("Gross amount"), Column("Provision"))
    return Table("Restructured loans", columns, [*lines, summed(("Total",), lines, 3)]) if lines else None


def _security(book: pl.DataFrame) -> Table | None:
    if "security" not in book.columns or not (bad := book.filter(pl.col("group").is_in(["3", "npa"]))).height:
        return None
    gross, secured = total(bad[GROSS]), total(bad["secured"])
    provision = add(total(bad["provision"]), -total(bad["provision_on_undrawn"]))
    lines = [
        Line(("Gross amount", gross)),
        Line(("Less allowance", -provision)),
        Line(("Carrying amount", add(gross, -provision)), "total"),
        Line(("Value of security", total(bad["security"]))),
        Line(("Of which within each loan's gross amount", secured)),
        Line(("Gross amount with no security", add(gross, -secured)), "total"),
    ]
    return Table(
        f"Security held against {'Stage 3' if 'stage' in book.columns else 'NPAs'}", (LABEL, Column("Amount")), lines
    )
