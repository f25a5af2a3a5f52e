"""The tables of Annex 4 of RBI's directions of 2026, for a bank."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator

import polars as pl

from ecl_engine.formatting import in_words
from ecl_engine.reports.comparatives import ByStage, Year, Years, reconciliation, together
from ecl_engine.reports.footing import (
    COMMITMENTS,
    GUARANTEES,
    INVESTMENTS,
    LOANS,
    OTHERS,
    rolled_by_group,
    rounded,
    shared,
)
from ecl_engine.reports.method import average
from ecl_engine.reports.model import LABEL, Block, Column, Line, Notes, Table
from ecl_engine.reports.npa_notes import Advances, charges, npa_movement
from ecl_engine.reports.policy_paper import provisions_of
from ecl_engine.reports.trend import booked, to_reserves
from ecl_engine.results.digest import BAND
from ecl_engine.runs.amounts import add
from ecl_engine.wording.names import words

_OTHERS = {
    INVESTMENTS: ("3B", "investments"),
    COMMITMENTS: ("3C", "loan commitments"),
    GUARANTEES: ("3D", "financial guarantees"),
    OTHERS: ("3E", "other financial instruments"),
}


def annex_4(both: Years) -> list[tuple[str, Iterable[Block]]]:
    years = both.alike
    stages = ByStage(years, years.groups("poci"))
    return [
        (
            "Credit quality",
            [
                *_credit_quality(years, stages),
                stages.table("Table 2: summary of loan assets", stages.net(role="", kind=LOANS)),
            ],
        ),
        ("Reconciliation of the allowance", [*_reconciliations(years, stages), *charges(both)]),
        ("Advances and NPAs", [*_advances(both), *npa_movement(both)]),
        (
            "For submission to RBI",
            [
                _approach(years.now),
                *_scenarios(years.now),
                _adjustments(years),
                _criteria(years.now),
                _transition(years.now),
            ],
        ),
    ]


def _none(title: str) -> Notes:
    return Notes(title, ["The loan file has none."], "prose")


def _credit_quality(years: Years, stages: ByStage) -> Iterator[Block]:
    bands, lines = years.now.reported.policy.graph.nodes[BAND].type.choices, list[Line]()
    for product in years.labels("product", kind=LOANS):
        by_band = (
            stages.line(each, "gross", "product", "band", kind=LOANS, product=product, band=each) for each in bands
        )
        lines += [Line((product,), "heading"), *by_band, *stages.net("product", kind=LOANS, product=product)]
    yield stages.table("Table 1A: credit quality of loan assets", lines)
    lines = []
    for kind in years.labels("instrument", kind=INVESTMENTS):
        own = {"kind": INVESTMENTS, "instrument": kind}
        grades = sorted(years.labels("internal_grade", **own), key=str)
        by_grade = (
            stages.line(each or "Not rated", "gross", "instrument", "internal_grade", internal_grade=each, **own)
            for each in grades
        )
        lines += [Line((words(kind),), "heading"), *by_grade, *stages.net("instrument", **own)]
    yield (
        stages.table("Table 1B: credit quality of investments", lines)
        if lines
        else _none("Table 1B: credit quality of investments")
    )
    lines, title = [], "Table 1C: loan commitments and financial guarantees"
    for kind in (each for each in (COMMITMENTS, GUARANTEES) if each in years.labels("kind")):
        products = (
            stages.line(each, "notional", "product", kind=kind, product=each)
            for each in years.labels("product", kind=kind)
        )
        lines += [
            Line((_OTHERS[kind][1].capitalize(),), "heading"),
            *products,
            stages.line("Total notional amount", "notional", role="total", kind=kind),
        ]
        lines.append(stages.line("Loss allowance, being the carrying amount", "allowance", kind=kind))
    yield stages.table(title, lines) if lines else _none(title)


def _reconciliations(years: Years, stages: ByStage) -> Iterator[Block]:
    others = [kind for kind in _OTHERS if kind in years.labels("kind")]
    note = (
        "It is of all the assets, and its ECL includes that on commitments. The parts that are not loans follow."
        * bool(others)
    )
    title = "Table 3A: reconciliation of the gross amount and the loss allowance" + " for loans" * (not others)
    yield from reconciliation(years, title, stages.groups, {"gross": "Gross", "allowance": "ECL"}, note)
    for kind in others:
        cells, width = stages.line("", "allowance", kind=kind).cells[1:], len(stages.groups) + 1
        now, before = (
            Line((f"Balance at {years.dates[0]}", *cells[:width]), "total"),
            Line((f"Balance at {years.dates[1]}", *cells[width:])),
        )
        change = together("", now, Line(("", *(each and -each for each in before.cells[1:]))))
        columns = (LABEL, *(Column(words(each)) for each in stages.groups), Column("Total"))
        yield Table(
            "Table {}: loss allowance on {}".format(*_OTHERS[kind]),
            columns,
            [before, Line(("New, and net remeasurement", *change.cells[1:])), now],
        )
    if absent := [f"{number}, for {name}" for kind, (number, name) in _OTHERS.items() if kind not in others]:
        yield Notes("Tables with nothing to show", [f"Table {each}." for each in absent], "list")


def _advances(years: Years) -> Iterator[Table]:
    found = [Advances.of(each) for each in years.known if "npa" in each.reported.cube.columns]
    lines = [
        Line(("1. Standard advances", *(add(each.gross, -each.npa) for each in found))),
        Line(("2. Gross NPAs", *(each.npa for each in found))),
        Line(("3. Gross advances", *(each.gross for each in found)), "total"),
        Line(("4. Gross NPAs to gross advances", *(each.exact.gross_ratio for each in found)), style="rate"),
        Line(("5 (i). Provisions held on NPAs", *(each.held for each in found))),
        Line(("5 (ii). DICGC and ECGC claims held",)),
        Line(("5 (iii). Part payments in suspense",)),
        Line(("5 (iv). Capitalised interest in sundries",)),
        Line(("6. Net advances", *(add(each.gross, -each.held) for each in found)), "total"),
        Line(("7. Net NPAs", *(each.net_npa for each in found)), "total"),
        Line(("8. Net NPAs to net advances", *(each.exact.net_ratio for each in found)), style="rate"),
    ]
    note = (
        "On principal. The blank deductions are for the bank to fill in from its ledger, and then to take off "
        "lines 6 and 7."
    )
    yield years.table("Table 10, part A: gross and net advances and NPAs", lines, note=note)
    standard = years.figure(
        "1. Provision on standard assets", lambda year: year.book.amount("allowance", "item", item="standard")
    )
    lines = [standard, Line(("2. Interest in suspense",)), Line(("3. Technical write-offs, cumulative",))]
    yield years.table(
        "Table 10, part B: supplementary details", lines, note="The blank lines are for the bank to fill in."
    )


def _approach(year: Year) -> Table:
    def line(product: str) -> Line:
        loans = year.book.items.filter(product=product, kind=LOANS)
        staged = loans.filter(pl.col("group").is_in(["1", "2", "3"]))
        return Line(
            (product, *(average(loans.filter(group=stage), "pd") for stage in ("1", "2", "3")), average(staged, "lgd"))
        )

    columns = (LABEL, *(Column(f"Stage {n}", "rate", "Forward-looking PD") for n in (1, 2, 3)), Column("LGD", "rate"))
    note = "Averages by exposure. Table 4 also needs the through-the-cycle PDs, which are for the bank to add."
    return Table(
        "Tables 4 and 7: PD and LGD by product", columns, list(map(line, year.book.labels("product", kind=LOANS))), note
    )


def _scenarios(year: Year) -> Iterator[Block]:
    title, note = (
        "Table 5: macroeconomic assumptions",
        "Each indicator's forecast, for one year and as a five-year average, is for the bank to add.",
    )
    lines = [
        Line((words(name), each["weight"], rounded(each["ecl"], year.book.unit)))
        for name, each in year.reported.summary["by_scenario"].items()
    ]
    yield (
        Table(title, (LABEL, Column("Weight", "rate"), Column("ECL")), lines, note)
        if lines
        else Notes(title, [f"The provision rests on one scenario. {note}"], "prose")
    )


def _adjustments(years: Years) -> Table:
    def parts(year: Year) -> list[float]:
        summary = year.reported.summary
        ecl, overrides, overlay = summary["ecl"], summary["override_effect"], summary["overlay"]
        return shared(
            [add(ecl, -overrides), overrides, overlay, add(summary["provision"], -ecl, -overlay)], year.book.unit
        )

    labels = (
        "Loss allowance before judgemental adjustments",
        "Stage overrides",
        "Management overlays",
        "Prudential floors and add-ons",
    )
    lines = years.lines(labels, parts)
    return years.table("Table 6: ECL adjustments", [*lines, together("Loss allowance after adjustments", *lines)])


def _criteria(year: Year) -> Notes:
    rules = {str(each.id) for each in year.reported.policy.document.staging if each.stage != "3"}
    own = provisions_of(year.reported.as_approved, of_a_run=True)
    said = [" ".join(each.text.split()) for each in own.summarised("staging", own.staging()) if each.key in rules]
    return Notes("Table 8: criteria for a significant increase in credit risk", said, "list")


def _transition(year: Year) -> Table:
    title, unit, moved = "Table 9: transitional adjustments", year.book.unit, year.reported.year or {}
    if moved.get("opening_entry", {}).get("to_reserves"):
        opening = rolled_by_group(moved["allowance"], unit)["opening"]
        lines = [Line((f"Under ECL: {words(group)}", each)) for group, each in opening.items()]
        lines += [together("Provision under ECL", *lines)]
        lines += [Line(("Provision under the earlier norms", rounded(booked(moved), unit)))]
        lines += [Line(("Effect on reserves", -to_reserves(moved, unit)), "total")]
        note = f"Before tax, on the position at {in_words(moved['from'])}, as the journal posted it."
        return Table(title, (LABEL, Column("Amount")), lines, note)
    if year.reported.as_of >= (year.reported.policy.document.effective_from or dt.date.min):
        said = "This year's movement does not start from the earlier norms, so this is for the bank to fill in."
        blank = ("Provision under ECL", "Provision under the earlier norms", "Effect on reserves")
        return Table(title, (LABEL, Column("Amount")), [Line((each,)) for each in blank], said)

    def line(group: str) -> Line:
        held, needed = (year.book.amount(name, group=group) for name in ("iracp_provision", "allowance"))
        return Line((words(group), held, needed, add(held, -needed)))

    lines = [line(each) for each in sorted(set(year.book.items["group"]))]
    columns = (LABEL, *map(Column, ("Under the earlier norms", "Under ECL", "Effect on reserves")))
    note = f"Before tax, as if the move were made on {in_words(year.reported.as_of)}."
    return Table(title, columns, [*lines, together("Total", *lines)], note)
