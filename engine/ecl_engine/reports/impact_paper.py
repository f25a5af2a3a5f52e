"""A comparison as a paper for the Board: what proposed rules would cost, who is hit, and on what basis."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ecl_engine.formatting import counted, in_a_list, in_words, per_cent
from ecl_engine.reports import comparison_report as tables
from ecl_engine.reports import for_directors
from ecl_engine.reports.comparison_report import Summary
from ecl_engine.reports.controls import in_a_line, with_result
from ecl_engine.reports.footing import rounded
from ecl_engine.reports.model import (
    LABEL,
    Block,
    Chart,
    Column,
    Line,
    Notes,
    Report,
    Table,
    in_sentence,
    ratio,
    summed,
    unit_name,
)
from ecl_engine.reports.pack import sections
from ecl_engine.runs.amounts import add
from ecl_engine.wording.names import without_code, words

_MOST_LINES, _MOST_NAMED = 40, 3
_OF_THE_LEDGER = ("ledger_total", "ledger_holds", "allowance_held", "reserve_held")  # These move no provision.
_OF_A_PROPOSAL = ("policy_not_approved", "not_in_force")


def of_a_close(summary: Summary, controls: Sequence[Summary], status: str) -> Summary:
    """With the close's controls as they stand. A finding that was accepted there is accepted on every side."""
    accepted = {_finding(each): each for each in controls if each["result"] == "accepted"}
    first, *others = summary["runs"]
    runs = [{**run, "controls": [accepted.get(_finding(each), each) for each in run["controls"]]} for run in others]
    return {**summary, "runs": [{**first, "controls": controls}, *runs], "status": status}


def _finding(control: Summary) -> tuple[object, ...]:
    return control["id"], control["message"], control["amount"]


def impact_paper(given: Summary, unit: str) -> Report:
    summary = _named(given)
    runs, changes = summary["runs"], summary["changes"]
    # The difference of two totals is that of the figures as they are printed.
    first, *others = (rounded(each["provision"], unit) for each in runs)
    printed = [{**each, "difference": add(own, -first)} for each, own in zip(changes, others, strict=True)]
    front: list[Block] = [tables.side_by_side({**summary, "changes": printed})]
    front += [
        Notes(f"Why {each['policy']} differs", [_why(summary, each, unit)], "prose")
        for each in changes
        if each["difference"]
    ]
    steps = tables.causes(summary, changes[-1])
    short = [
        replace(each, cells=(each.cells[0].removesuffix(tables.MEASURED), *each.cells[1:])) for each in steps.lines
    ]
    front += [Chart("waterfall", replace(steps, lines=short))]
    # A proposal need not be approved or in force.
    found = (
        each
        for n, run in enumerate(runs)
        for each in with_result(run, "open")
        if not n or each["id"] not in _OF_A_PROPOSAL
    )
    doubts = len(set(map(_finding, found)))
    parts: list[tuple[str, Iterable[Block]]] = [
        (
            "Who is hit",
            (table for each in printed for key in _splits(summary, each) for table in _hit(summary, each, key)),
        ),
        ("By rule", [*(tables.causes(summary, each) for each in changes), *tables.by_stage(summary)]),
        ("Migration", [tables.matrix(each, figure) for each in changes for figure in ("gross", "loans")]),
        ("Largest changes", map(tables.movers, changes)),
        ("Transition", tables.transitions(summary)),
        ("Basis", _basis(summary)),
    ]
    book = f"{counted(runs[0]['loans'], 'loan')} of {in_sentence(runs[0]['exposure'], unit)}"
    warning = (
        f" The figures may be wrong, as {counted(doubts, 'control')} {'is' if doubts == 1 else 'are'} open. "
        "See the basis." * bool(doubts)
    )
    return Report(
        f"The impact of proposed rules at {in_words(summary['as_of'])}",
        f"For the Board. The book is {book}. Amounts are in {unit_name(unit)}"
        + ", and may not add up in the last digit" * (unit != "rupees"),
        _answer({**summary, "changes": printed}, unit) + warning,
        [],
        [],
        [],
        sections(parts),
        front=front,
        owner=str(summary.get("lender", "")),
        status=summary.get("status", ""),
    )


def _named(summary: Summary) -> Summary:
    """Titles are too long for a column, so each side has a short name, which the first table explains."""
    many = len(summary["runs"]) > 2
    names = {
        run["policy"]: f"Proposal {n}" if n and many else "Proposed" if n else "Current"
        for n, run in enumerate(summary["runs"])
    }
    runs = [{**each, "policy": names[each["policy"]]} for each in summary["runs"]]
    changes = [{**each, **{key: names[each[key]] for key in ("policy", "baseline")}} for each in summary["changes"]]
    return {**summary, "runs": runs, "changes": changes}


def _title(summary: Summary, run: Summary) -> str:
    alike = [each for each in summary["runs"] if each["title"] == run["title"] and each is not run]
    settings = run.get("settings", {})
    own = [
        f"{words(name).lower()} at {value}"
        for name, value in settings.items()
        if any(each.get("settings", {}).get(name) != value for each in alike)
    ]
    version = f", version {run['version']}" * any(each["version"] != run["version"] for each in alike)
    return f"{run['title']}{version}" + f", with {in_a_list(own)}" * bool(own)


def _answer(summary: Summary, unit: str) -> str:
    first = summary["runs"][0]
    said = [f"Under {_title(summary, first)}, the provision is {in_sentence(first['provision'], unit)}."]
    for run, change in zip(summary["runs"][1:], summary["changes"], strict=True):
        size = change["difference"]
        way = f"{in_sentence(abs(size), unit)} {'more' if size > 0 else 'less'}" if size else "the same"
        said.append(f"Under {_title(summary, run)}, it would be {in_sentence(run['provision'], unit)}, which is {way}.")
        move = run["transition"] if first.get("is_bank", True) else None
        if move and move["fully_loaded"]["cet1_ratio"] is not None:
            before, after = (
                per_cent(each, 2) for each in (move["cet1_ratio_before"], move["fully_loaded"]["cet1_ratio"])
            )
            said.append(f"The CET1 ratio would go from {before} to {after}, once any relief has run out.")
    return " ".join(said)


def _differences(summary: Summary, change: Summary, key: str) -> list[tuple[str, float, float, float, float]]:
    """For each product or segment, the most affected first: the gross amount, each provision, and the change."""
    key = "product_name" if key == "product" and summary["runs"][0].get("by_product_name") else key
    before, after = (
        next(run[f"by_{key}"] for run in summary["runs"] if run["policy"] == change[side])
        for side in ("baseline", "policy")
    )
    found = [
        (
            words(name) if key == "product" else name,
            each["exposure"],
            each["provision"],
            new,
            add(new, -each["provision"]),
        )
        for name, each in before.items()
        for new in [after.get(name, {}).get("provision", 0.0)]
    ]
    return sorted(found, key=lambda each: -abs(each[-1]))


def _splits(summary: Summary, change: Summary) -> list[str]:
    """Segments are shown unless they are only the products under other names."""
    products, segments = ([each[1:] for each in _differences(summary, change, key)] for key in ("product", "segment"))
    return ["product", *["segment"] * (products != segments)]


def _why(summary: Summary, change: Summary, unit: str) -> str:
    def largest(parts: list[tuple[str, float]]) -> str:
        chosen = sorted((each for each in parts if each[1]), key=lambda each: -abs(each[1]))[:_MOST_NAMED]
        return in_a_list(
            f"{name} ({in_sentence(abs(each), unit)} {'more' if each > 0 else 'less'})" for name, each in chosen
        )

    lines = (each for each in tables.causes(summary, change).lines if not each.role)
    causes = [(f"“{each.cells[0]}”", each.cells[1]) for each in lines if each.cells[0] != tables.OTHER_LOANS]
    products = [(each[0], each[-1]) for each in _differences(summary, change, "product")]
    return f"The main causes are {largest(causes)}." + (
        f" The products that change most are {largest(products)}." if products[1:] else ""
    )


def _hit(summary: Summary, change: Summary, key: str) -> Iterator[Table]:
    lines = list(map(Line, _differences(summary, change, key)))
    if lines[_MOST_LINES + 1 :]:
        lines[_MOST_LINES:] = [Line(summed((f"{len(lines) - _MOST_LINES} others",), lines[_MOST_LINES:], 4).cells)]
    if lines[1:]:
        whole = Line((*summed(("Total",), lines, 4).cells[:-1], change["difference"]), "total")
        lines = [
            Line((*each.cells, ratio(each.cells[2], each.cells[1]), ratio(each.cells[3], each.cells[1])), each.role)
            for each in (*lines, whole)
        ]
        sides = (change["baseline"], change["policy"])
        columns = (
            LABEL,
            Column("Gross amount"),
            *(Column(each, over="Provision") for each in (*sides, "Change")),
            *(Column(each, "rate", "To gross amount") for each in sides),
        )
        yield Table(f"By {key}" + f", under {change['policy']}" * (len(summary["changes"]) > 1), columns, lines)


def _basis(summary: Summary) -> Iterator[Notes]:
    """Each side's open controls, settings and assumed figures. What they share is said once."""
    titles = {
        name: title for run in summary["runs"] for name, title in run.get("titles", {run["id"]: run["title"]}).items()
    }

    def said(run: Summary) -> Iterator[str]:
        yield run.get("approval", "")
        for each in (*with_result(run, "open"), *with_result(run, "accepted")):
            yield f"{each['result'].capitalize()} control: " + in_a_line(
                {**each, "message": for_directors.plain(each["message"], titles) or each["title"]}
            )
        for name, value in run.get("settings", {}).items():
            if name not in _OF_THE_LEDGER:
                yield f"{words(name)} is set to {without_code(str(value))}."
        facts = (each for each in run.get("basis") or run["assumptions"] if not re.match(r"`\w+` is set to ", each))
        yield from for_directors.basis(facts, titles)

    for who, texts in tables.by_those_who_share(summary, lambda run: filter(None, said(run))).items():
        own = next((run for run in summary["runs"] if run["policy"] == who), None)
        yield Notes(f"{who}: {_title(summary, own)}" if own else f"For {who}", texts, "list")
