"""The tables of a comparison."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ecl_engine.comparison.drivers import LIFTED, RECLASSED
from ecl_engine.formatting import in_words, per_cent
from ecl_engine.reports.accounts import migration
from ecl_engine.reports.controls import in_a_line, with_result
from ecl_engine.reports.model import (
    LABEL,
    Column,
    Line,
    Notes,
    Table,
    in_sentence,
    ratio,
    summed,
)
from ecl_engine.runs.amounts import add
from ecl_engine.runs.groups import STAGES
from ecl_engine.wording.names import words

Summary = Mapping[str, Any]
_MOST_PARTS = 8
_CAUSES = {
    "measurement": "Measurement",
    "exposure": "Exposure and discounting",
    "pd": "Probability of default",
    "lgd": "Loss given default",
    "scenarios": "Weighting of scenarios",
    "overlay": "Overlays",
    "floor": "Floors and add-ons",
    RECLASSED: "Change of asset class",
}
_ORDER_NOTE = (
    "Taken in this order: measurement, then floors, with each loan at its baseline stage; then each move of stage, "
    "with its floor, under the rule behind it."
)
_NORMS_NOTE = " Under IRACP, a standard loan counts as Stage 1 and an NPA as Stage 3."

MEASURED = ": measurement"
OTHER_LOANS = "Other loans" + MEASURED


def answer(summary: Summary, unit: str) -> str:
    first = summary["runs"][0]
    sentences = [
        f"At {in_words(summary['as_of'])} the provision is {in_sentence(first['provision'], unit)} under "
        f"{first['policy']}."
    ]
    for run, change in zip(summary["runs"][1:], summary["changes"], strict=True):
        size = change["difference"]
        way = f"{in_sentence(abs(size), unit)} {'more' if size > 0 else 'less'}" if size else "the same"
        sentences.append(f"Under {run['policy']} it is {in_sentence(run['provision'], unit)}, which is {way}.")
    return " ".join(sentences)


def side_by_side(summary: Summary) -> Table:
    runs = summary["runs"]
    base = runs[0]["provision"]
    differences = [None, *(change["difference"] for change in summary["changes"])]
    lines = [
        Line(("ECL", *(run["ecl"] for run in runs))),
        Line(
            (
                "Overlays, floors and add-ons",
                *(None if run["ecl"] is None else add(run["provision"], -run["ecl"]) for run in runs),
            )
        ),
        Line(("Provision", *(run["provision"] for run in runs)), "total"),
        Line(("Coverage ratio", *(ratio(run["provision"], run["exposure"]) for run in runs)), style="rate"),
        Line(("Difference from the baseline", *differences), "total"),
        Line(("Difference, %", *(ratio(each, base) for each in differences)), style="rate"),
    ]
    note = " ".join(dict.fromkeys(f"{run['policy']}: {run['title']}, version {run['version']}." for run in runs))
    return Table("Provisions", (LABEL, *(Column(run["policy"]) for run in runs)), lines, note)


def _cause(name: str, change: Summary) -> str:
    """A summary from before rules had titles has only their ids."""
    title = change.get("rule_titles", {}).get(name) or words(name.removesuffix(LIFTED))
    return _CAUSES.get(name) or (f"Rule lifted: {title}" if name.endswith(LIFTED) else title)


def _measurement(parts: Iterable[Summary]) -> list[Line]:
    def label(part: Summary) -> str:
        if "name" in part:
            return _CAUSES[part["name"]]
        product = part.get("product") or ""
        kind = ", ".join(filter(None, (words(part["stage"]), words(product) if product.islower() else product)))
        return kind + MEASURED

    lines = [Line((label(each), each["amount"], each["loans"])) for each in parts if each["amount"]]
    if lines[_MOST_PARTS + 1 :]:
        lines.sort(key=lambda each: -abs(each.cells[1]))
        lines[_MOST_PARTS:] = [Line(summed((OTHER_LOANS,), lines[_MOST_PARTS:], 2).cells)]
    return lines


def causes(summary: Summary, change: Summary) -> Table:
    before, after = (
        next(run for run in summary["runs"] if run["policy"] == change[key]) for key in ("baseline", "policy")
    )
    steps = [Line((_cause(each["name"], change), each["amount"], each["loans"])) for each in change["drivers"]]
    # The first driver is the measurement. A summary from before that was split has no parts.
    steps[:1] = _measurement(change.get("measurement", ())) or steps[:1]
    first, last = (Line((f"Under {run['policy']}", run["provision"]), "total") for run in (before, after))
    columns = (LABEL, Column("Amount"), Column("Loans", "count"))
    note = _ORDER_NOTE + (_NORMS_NOTE if None in (before["ecl"], after["ecl"]) else "")
    return Table(f"From {before['policy']} to {after['policy']}", columns, [first, *steps, last], note)


def by_stage(summary: Summary) -> Iterator[Table]:
    splits = [run["by_stage"] or run["by_asset_class"] for run in summary["runs"]]
    groups = sorted(dict.fromkeys(group for split in splits for group in split), key=lambda group: group not in STAGES)
    columns = (LABEL, *(Column(run["policy"]) for run in summary["runs"]))
    for title, key in (("Gross amount", "exposure"), ("Provision", "provision")):
        lines = [Line((words(group), *(split.get(group, {}).get(key) for split in splits))) for group in groups]
        yield Table(f"{title} by stage or class", columns, [*lines, summed(("Total",), lines, len(splits))])


def matrix(change: Summary, figure: str) -> Table:
    title = f"{'Loans' if figure == 'loans' else 'Gross amount'}: where each goes under {change['policy']}"
    return migration(title, change["migration"], figure, f"Under {change['baseline']}")


def movers(change: Summary) -> Table:
    lines = [
        Line(
            (
                ", ".join(filter(None, (each["loan_id"], each.get("borrower_name")))),
                words(each["from"]),
                words(each["to"]),
                each["gross"],
                each["before"],
                each["after"],
                each["difference"],
                _cause(each["cause"], change),
            )
        )
        for each in change["movers"]
    ]
    texts = (Column(title, "text") for title in ("Loan", "From", "To"))
    columns = (
        *texts,
        Column("Gross amount"),
        Column("Provision before"),
        Column("Provision after"),
        Column("Change"),
        Column("Cause", "text"),
    )
    return Table(f"The loans that move most under {change['policy']}", columns, lines or [Line(("None",))])


def transitions(summary: Summary) -> Iterator[Table]:
    """The relief on CET1 is for banks, and the baseline says what kind of lender this is."""
    for run in summary["runs"] if summary["runs"][0].get("is_bank", True) else ():
        yield from _transition(run) if run["transition"] else ()


def _transition(run: Summary) -> Iterator[Table]:
    move = run["transition"]
    tax = (
        "No rate of tax was given, so these figures are before tax."
        if move["tax_rate"] is None
        else f"Tax is at {per_cent(move['tax_rate'])}."
    )
    lines = [
        Line(("Provision under ECL", move["ecl_provision"])),
        Line(("Provision under IRACP", move["iracp_provision"])),
        Line(("Transition amount", move["amount"]), "total"),
        Line(("Net of tax", None if move["tax_rate"] is None else move["net_of_tax"])),
    ]
    note = (
        f"Worked out at this reporting date. The amount that counts is the one on the day before the rules start. {tax}"
    )
    yield Table(f"Transition to {run['policy']}", (LABEL, Column("Amount")), lines, note)
    loaded = move["fully_loaded"]
    fully = (loaded["cet1"], loaded["cet1_ratio"])
    lines = (
        [Line(("Before the move", None, None, move["cet1_before"], move["cet1_ratio_before"]))]
        if move["cet1_before"] is not None
        else []
    )
    lines += [
        Line((each["year"], each["fraction"], each["add_back"], each["cet1"], each["cet1_ratio"], *fully))
        for each in move["years"]
    ]
    columns = (
        Column("Year", "text"),
        Column("Share", "rate"),
        Column("Added back"),
        Column("CET1"),
        Column("Ratio", "rate"),
        Column("CET1, fully loaded"),
        Column("Ratio, fully loaded", "rate"),
    )
    note = "Capital and risk-weighted assets are held at today's figures."
    if loaded["cet1_ratio"] is None:
        note = "The capital and the risk-weighted assets were not given, so the ratios are blank."
    yield Table(f"CET1 add-back under {run['policy']}", columns, lines, note)


def cautions(summary: Summary) -> list[str]:
    """The open controls, each said once."""
    found = by_those_who_share(summary, lambda run: map(in_a_line, with_result(run, "open")))
    return [f"Under {who}: {text}" for who, texts in found.items() for text in texts]


def notes(summary: Summary) -> Iterator[Notes]:
    found = by_those_who_share(summary, lambda run: [run["approval"], *run["basis"]])
    yield from (Notes(f"Basis for {who}", texts) for who, texts in found.items())


def by_those_who_share(summary: Summary, texts_of: Callable[[Summary], Iterable[str]]) -> dict[str, list[str]]:
    """Each text, under the policies that share it."""
    by_policy = {run["policy"]: list(texts_of(run)) for run in summary["runs"]}
    found: dict[str, list[str]] = {}
    for text in dict.fromkeys(text for texts in by_policy.values() for text in texts):
        labels = [label for label, texts in by_policy.items() if text in texts]
        found.setdefault("all the policies" if len(labels) == len(by_policy) else " and ".join(labels), []).append(text)
    return found
