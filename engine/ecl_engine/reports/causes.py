"""Why the provision moved, and the tables that roll forward with it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ecl_engine.formatting import in_words
from ecl_engine.reports.footing import RISES
from ecl_engine.reports.model import LABEL, Column, Line, Table, summed
from ecl_engine.runs.amounts import add

Summary = Mapping[str, Any]
_CAUSES = {
    "new_business": "New business",
    "run_off": "Run-off and drawings",
    "sales": "Loans sold",
    "pd": "Probability of default",
    "lgd": "Loss given default",
    "scenarios": "Scenarios",
    "floors": "Floors and add-ons",
    "overrides": "Stage overrides",
    "overlays": "Management overlays",
    "policy_change": "Change of policy",
    "written_off_unprovided": "Write-offs beyond the ECL",
    "write_offs": "Write-offs",
}
_ORDER = "The causes are taken in this order. A change of estimate is the effect of new PDs, LGDs or scenarios."
_NPA_LINES = {
    "additions": "Additions",
    "made": "Provisions made",
    "upgrades": "Upgrades",
    "recoveries": "Recoveries",
    "reductions": "Reductions",
    "repaid": "Repaid or closed",
    "write_offs": "Write-offs",
    "written_back": "Written back",
}


def names_of_causes(is_prudential: bool, has_cash_flows: bool = False) -> dict[str, str]:
    """The loss on a loan that is assessed on its own counts as its LGD."""
    assessed = {"lgd": "LGD and assessed cash flows"} if has_cash_flows else {}
    return (
        _CAUSES
        | assessed
        | (
            {"pd": "Rates of provision and security", "written_off_unprovided": "Write-offs beyond provision"}
            if is_prudential
            else {}
        )
    )


def why_it_moved(summary: Summary, moved: Summary, is_prudential: bool = False) -> Table:
    names = names_of_causes(is_prudential, "assessed" in summary)
    steps = [
        Line(
            (
                f"{'Slipped' if each['is_worse'] else 'Cured'}: {each['title']}"
                if "title" in each
                else names[each["name"]],
                each["amount"],
                each["change_of_estimate"],
            )
        )
        for cause in moved["causes"]
        for each in cause.get("rules", [cause])
        if each["amount"] or each["change_of_estimate"]
    ]
    estimates = add(*(each["change_of_estimate"] for each in moved["causes"]))
    lines = [
        Line((f"At {in_words(moved['from'])}", moved["opening"]), "total"),
        *steps,
        Line((f"At {in_words(summary['as_of'])}", moved["closing"], estimates), "total"),
    ]
    columns = (LABEL, Column("Amount"), Column("Of which a change of estimate"))
    if not any(each.cells[2] for each in steps):
        return Table(
            "Why the provision moved",
            columns[:2],
            [Line(each.cells[:2], each.role) for each in lines],
            _ORDER.partition(" A ")[0],
        )
    return Table("Why the provision moved", columns, lines, _ORDER)


def rolled_forward(moved: Summary) -> Iterator[Table]:
    if moved.get("overlays"):
        lines = [
            Line((name, each["opening"], each["added"], -each["released"], each["closing"]))
            for name, each in moved["overlays"].items()
        ]
        columns = (Column("Overlay", "text"), *map(Column, ("Opening", "Added", "Released", "Closing")))
        yield Table("Movement of overlays", columns, [*lines, summed(("Total",), lines, 4)])
    if npa := moved.get("npa"):
        titles = {"gross": "Gross NPA", "net": "Net NPA", "provisions": "Provisions on NPAs"}
        lines = [each for key, title in titles.items() for each in (Line((title,), "heading"), *_rolled(npa[key]))]
        note = "On principal. An upgrade is at its opening amount."
        lines += [Line(("Memo: sales, within recoveries", npa["sold"]))] if npa["sold"] else []
        yield Table("Movement of NPAs", (LABEL, Column("Amount")), lines, note)
    if any(moved.get("restructured", {}).values()):
        yield Table(
            "Movement of restructured loans", (LABEL, Column("Gross amount")), list(_rolled(moved["restructured"]))
        )
    if any((interest := moved.get("interest", {})).values()):
        lines = [
            Line(("Interest on the gross amount of Stage 3", interest["on_gross"])),
            Line(("Recognised on the policy's basis", interest["recognised"]), "total"),
            Line(("Accrued interest on new NPAs", interest["on_new_npas"])),
            Line(("Interest on NPAs taken to suspense, less that realised", interest["to_reverse"])),
            Line(("Interest in suspense that was written off", interest["suspense_written_off"])),
        ]
        note = "Stage 3 interest is on the opening amounts. Suspense is for interest that counts only in cash."
        if not interest["on_gross"]:
            lines, note = lines[2:], "Stage 3 interest is worked out only under a policy that states its basis."
        yield Table("Interest on impaired loans", (LABEL, Column("Amount")), lines, note)


def _rolled(amounts: Mapping[str, float]) -> Iterator[Line]:
    for name, amount in amounts.items():
        yield Line(
            (_NPA_LINES.get(name, name.capitalize()), amount if name in RISES else -amount),
            "total" if name == "closing" else "",
        )
