"""The notes to the accounts. Those of an NBFC or a housing finance company are here, and a bank's in `bank_notes`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl

from ecl_engine.formatting import in_words
from ecl_engine.policy.compiler.result_columns import ASSET_CLASSES
from ecl_engine.reports import bank_notes, disclosures
from ecl_engine.reports.comparatives import ByStage, Year, Years, is_nil, reconciliation, together
from ecl_engine.reports.footing import COMMITMENTS, GUARANTEES, INVESTMENTS, LOANS, OTHERS, rounded, shared
from ecl_engine.reports.method import accounting_policy, risk_figures
from ecl_engine.reports.model import Block, Column, Line, Notes, Report, Table, ratio, unit_name
from ecl_engine.reports.npa_notes import charges, npa_movement, npa_ratios
from ecl_engine.reports.pack import Papers, sections
from ecl_engine.results.digest import BAND
from ecl_engine.runs.amounts import add
from ecl_engine.wording.names import words

_OTHER_KINDS = {INVESTMENTS: "Investments", OTHERS: "Trade receivables and other financial assets"}
_LARGEST = {
    "advances": "advances to the twenty largest borrowers",
    "exposures": "exposure to the twenty largest borrowers",
    "npas": "the four largest NPAs",
}
_MOST_SECTORS = 40


def notes(papers: Papers, unit: str) -> Report:
    now, years = papers.now, Years.of(papers, unit)
    is_annex_4 = now.policy.is_for_a_bank and not now.policy.is_prudential
    parts: list[tuple[str, Iterable[Block]]] = [("Accounting policy", accounting_policy(now))]
    parts += bank_notes.annex_4(years) if is_annex_4 else _of_a_company(years.alike)
    said = [f"Amounts are in {unit_name(unit)}, rounded so that each table adds up and agrees with the others."]
    if years.before is None:
        said.append(f"There is no close of {years.dates[1]}, so the figures of the year before are left blank.")
    elif years.alike.before is None:
        said.append(
            f"The close of {years.dates[1]} was on another basis, so it is left out where it cannot be compared."
        )
    said += (each for each in papers.cautions.values() if not each.endswith("another basis."))
    for year in years.known:
        if (moved := year.reported.year) is None:
            said.append(f"The close of {in_words(year.reported.as_of)} has no opening, so its movements are not given.")
        elif moved["from"] != str(year.reported.months_ago(12)):
            said.append(f"The movements to {in_words(year.reported.as_of)} run from {in_words(moved['from'])}.")
    title = f"Notes to the accounts at {in_words(now.as_of)}"
    subtitle = (
        "Expected credit loss, in the tables of Annex 4 of RBI's directions" if is_annex_4 else "Loans and credit risk"
    )
    return Report(
        title, subtitle, " ".join(said), [], [], [], sections(parts), owner=papers.lender, status=papers.status
    )


def _of_a_company(years: Years) -> list[tuple[str, Iterable[Block]]]:
    now, stages = years.now.reported, ByStage(years, years.groups())
    has_norms = "npa" in now.cube.columns
    kinds = set(years.labels("kind"))
    scope = {"gross": "It is of all the assets in these notes. " * bool(kinds & set(_OTHER_KINDS))}
    scope["allowance"] = scope["gross"] + "It includes the provision on commitments." * bool(
        kinds & {COMMITMENTS, GUARANTEES}
    )
    movements = (
        table
        for name, title in (("gross", "gross carrying amount"), ("allowance", "loss allowance"))
        for table in reconciliation(years, f"Movement of the {title}", stages.groups, {name: ""}, scope[name].strip())
    )
    return [
        ("Loans", [*_loans(years, stages), *movements, *_other_assets(years, stages)]),
        ("Credit risk", [*_credit_risk(years, stages), *_judgements(years)]),
        ("Charge for the period", charges(years)),
        (
            "Non-performing assets",
            [npa_ratios(years), *npa_movement(years), *_restructured(years)] if has_norms else (),
        ),
        ("Concentration", [*_largest(years), *(_sectors(years) if has_norms else ())]),
        ("Comparison with RBI's norms", _against_the_norms(years) if now.policy.norms else ()),
    ]


def _amount(years: Years, label: str, name: str, *path: str, sign: int = 1, role: Any = "", **where: Any) -> Line:
    return years.figure(label, lambda year: sign * year.book.amount(name, *path, **where) + 0.0, role)


def _loans(years: Years, stages: ByStage) -> Iterator[Table]:
    gross = _amount(years, "Gross carrying amount", "gross", role="total", kind=LOANS)
    held = _amount(years, "Less loss allowance", "allowance", sign=-1, kind=LOANS)
    ending = [gross, held, together("Net carrying amount", gross, held)]
    products = [
        _amount(years, each, "gross", "product", kind=LOANS, product=each)
        for each in years.labels("product", kind=LOANS)
    ]
    yield years.table("Loans by product", [*products, *ending])
    if all("secured" in each.reported.cube.columns for each in years.known):
        secured = years.figure(
            "Secured, up to the value of the security",
            lambda year: min(year.book.amount("secured", kind=LOANS), year.book.amount("gross", kind=LOANS)),
        )
        rest = Line(
            (
                "Unsecured",
                *(whole and add(whole, -part) for whole, part in zip(gross.cells[1:], secured.cells[1:], strict=True)),
            )
        )
        yield years.table("Loans by security", [secured, rest, *ending])
    lines = stages.net(role="", kind=LOANS)
    whole, less, _ = replace(stages, years=years.exact).net(kind=LOANS)
    cover = (ratio(part and -part, each) for each, part in zip(whole.cells[1:], less.cells[1:], strict=True))
    yield stages.table("Loans by stage", [*lines, Line(("Allowance to gross amount", *cover), style="rate")])


def _other_assets(years: Years, stages: ByStage) -> Iterator[Table]:
    kinds = years.labels("kind")
    yield from (
        stages.table(title, stages.net(role="", kind=kind)) for kind, title in _OTHER_KINDS.items() if kind in kinds
    )
    lines = [
        stages.line(f"{title}: {what}", name, kind=kind)
        for kind, title in ((COMMITMENTS, "Undrawn commitments"), (GUARANTEES, "Guarantees"))
        for what, name in (("amount", "notional"), ("provision", "allowance"))
        if kind in kinds
    ]
    if lines:
        yield stages.table("Commitments and guarantees", lines)


def _receivables(band: str, year: Year) -> list[float]:
    return [year.book.amount(name, "band", kind=OTHERS, band=band) for name in ("gross", "allowance")]


def _credit_risk(years: Years, stages: ByStage) -> Iterator[Table]:
    bands = years.now.reported.policy.graph.nodes[BAND].type.choices
    yield stages.table(
        "Loans by days past due",
        [*(stages.line(each, "gross", "band", kind=LOANS, band=each) for each in bands), *stages.net(kind=LOANS)],
    )
    if OTHERS in years.labels("kind"):
        lines = [years.line(each, partial(_receivables, each)) for each in bands]
        yield years.table(
            "Receivables by days past due",
            [*lines, together("Total", *lines)],
            [Column("Gross amount"), Column("Allowance")],
        )
    bad: dict[str, Any] = {"kind": LOANS, "group": ("3", "npa")}
    if all("secured" in each.reported.cube.columns for each in years.known):
        gross, held = (
            _amount(years, "Gross carrying amount", "gross", **bad),
            _amount(years, "Less loss allowance", "allowance", sign=-1, **bad),
        )
        lines = [
            gross,
            held,
            together("Net carrying amount", gross, held),
            _amount(years, "Value of the security held", "security", **bad),
        ]
        yield years.table("Credit-impaired loans and their security", lines)
    yield from risk_figures(years.now.reported, years.before.reported if years.before else None)


def _judgements(years: Years) -> Iterator[Table]:
    names = dict.fromkeys(name for each in years.known for name in each.reported.summary["by_scenario"])
    if names:
        weights = years.lines(
            list(map(words, names)),
            lambda year: [year.reported.summary["by_scenario"].get(each, {}).get("weight") for each in names],
            "rate",
        )
        yield years.table("Weights of the scenarios", weights)
    overlay = years.figure(
        "Management overlays, within the loss allowance",
        lambda year: rounded(year.reported.summary["overlay"] or 0, year.book.unit),
    )
    if not is_nil(overlay):
        yield years.table("Overlays", [overlay])


def _count(year: Year, *tests: pl.Expr) -> int:
    return int(year.book.items.filter(*tests, pl.col("gross") > 0)["loans"].sum())


def _restructured(years: Years) -> Iterator[Table]:
    def figures(year: Year, name: str) -> list[float]:
        where = {"restructured": True, "asset_class": name}
        amounts = (year.book.amount(each, "restructured", "asset_class", **where) for each in ("gross", "allowance"))
        return [_count(year, pl.col("restructured"), pl.col("asset_class") == name), *amounts]

    lines = [line for name in ASSET_CLASSES if not is_nil(line := years.line(words(name), partial(figures, name=name)))]
    if lines:
        yield years.table(
            "Restructured loans",
            [*lines, together("Total", *lines)],
            [Column("Accounts", "count"), Column("Gross amount"), Column("Allowance")],
        )


def _largest(years: Years) -> Iterator[Table]:
    def found(year: Year, kind: str) -> dict[str, Any]:
        return year.reported.summary.get("concentration", {}).get(kind, {})  # type: ignore[no-any-return]

    lines = []
    for kind, title in (each for each in _LARGEST.items() if found(years.now, each[0])):
        amounts = [(own.get("amount"), own.get("of")) for year in years.known for own in [found(year, kind)]]
        amounts += [(None, None)] * (2 - len(amounts))
        lines.append(
            Line(
                (
                    f"Total {title}".replace("Total the", "Total of the"),
                    *(part and rounded(part, years.now.book.unit) for part, _ in amounts),
                )
            )
        )
        lines.append(
            Line(
                (
                    f"As a share of all {words(kind).lower().replace('npas', 'NPAs')}",
                    *(ratio(*each) for each in amounts),
                ),
                style="rate",
            )
        )
    if lines:
        yield years.table(
            "The largest borrowers",
            lines,
            note="Advances and NPAs are on principal. An exposure includes all that is undrawn.",
        )


def _sectors(years: Years) -> Iterator[Table]:
    key = "sector" if any(years.labels("sector")) else "product"

    def figures(year: Year, own: tuple[Any, ...] = ()) -> list[float | None]:
        return [*amounts(year, own), ratio(*reversed(amounts(year.exact, own)))]

    def amounts(year: Year, own: tuple[Any, ...]) -> list[float]:
        where = {key: own} if own else {}
        exposure = add(*(year.book.amount(name, key, **where) for name in ("gross", "notional")))
        # Split as in the table of NPAs, so that the totals agree.
        bad = year.book.amount("principal", "npa", key, npa=True, **where)
        return [exposure, bad]

    labels = years.labels(key)
    shown = {each or "Not given": (each,) for each in labels[:_MOST_SECTORS]} | (
        {"Others": tuple(labels[_MOST_SECTORS:])} if labels[_MOST_SECTORS:] else {}
    )
    lines = [years.line(name, partial(figures, own=own)) for name, own in shown.items()]
    columns = [Column("Exposure"), Column("Gross NPA"), Column("NPA to exposure", "rate")]
    yield years.table(
        f"Exposure and NPAs by {key}",
        [*lines, years.line("Total", figures, "total")],
        columns,
        "An exposure includes all that is undrawn.",
    )


def _against_the_norms(years: Years) -> Iterator[Block]:
    for year in (each for each in years.known if each.reported.policy.norms):
        table = disclosures.iracp_against_ind_as(year.reported, year.book.unit)
        yield replace(
            table, title=f"Provisions under RBI's norms and under Ind AS 109, at {in_words(year.reported.as_of)}"
        )

    def reserve(year: Year) -> list[float]:
        summary = year.reported.summary
        return shared(
            [add(summary["impairment_reserve"], -summary["reserve_transfer"]), summary["reserve_transfer"]],
            year.book.unit,
        )

    lines = years.lines(("Held before this close", "Transfer from profit after tax"), reserve)
    if any(not is_nil(each) for each in lines):
        yield years.table("Impairment Reserve", [*lines, together("Impairment Reserve", *lines)])
    else:
        yield Notes(
            "Impairment Reserve",
            ["The allowance is no less than the provision under RBI's norms, so no transfer is due."],
            "prose",
        )
    overdue: dict[str, Any] = {"past_default_presumption": True, "group": ("1", "2")}
    tests = (pl.col("past_default_presumption"), pl.col("group").is_in(["1", "2"]))
    lines = [years.figure("Number of accounts", lambda year: _count(year, *tests), style="count")]
    lines += [
        _amount(years, label, name, "past_default_presumption", **overdue)
        for label, name in (("Amount outstanding", "gross"), ("Principal overdue", "overdue"))
    ]
    if "past_default_presumption" in years.now.reported.cube.columns:
        yield years.table("Accounts that are presumed to be in default, and are not treated as impaired", lines)
