"""The movement, the journal and the reconciliation."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ecl_engine.formatting import in_words
from ecl_engine.policy.compiler.result_columns import ASSET_CLASSES
from ecl_engine.reports.model import LABEL, Column, Line, Table, summed
from ecl_engine.reports.reported import Reported
from ecl_engine.results.result import Result
from ecl_engine.runs.amounts import add, total
from ecl_engine.runs.groups import STAGES
from ecl_engine.wording.names import words

Summary = Mapping[str, Any]
_NAMES = {
    "new": "New loans",
    "repaid": "Loans repaid or closed",
    "sold": "Loans sold",
    "policy_change": "Change of policy or of estimates",
    "write_offs": "Write-offs",
}
_ORDER = (*STAGES, *ASSET_CLASSES, "npa", "repaid", "sold", "written_off")


def _label(name: str, summary: Summary) -> str:
    if name in ("opening", "closing"):
        return f"At {in_words(summary['movement']['from'] if name == 'opening' else summary['as_of'])}"
    group = name.removeprefix("transfers_to_")
    return _NAMES.get(name, words(name)) if group == name else f"Transfers to {words(group)}"


def movement_in_brief(summary: Summary) -> Table:
    moved = summary["movement"]
    steps = [Line((_label(line["name"], summary), line["amount"])) for line in moved["lines"] if line["amount"]]
    opening, closing = (Line((_label(name, summary), moved[name]), "total") for name in ("opening", "closing"))
    return Table("Movement of the provision", (LABEL, Column("Amount")), [opening, *steps, closing])


def period_and_year(summary: Summary) -> Table:
    """As `movement_in_brief`, with the year to date beside it if the books give one."""
    period, year = summary["movement"], summary.get("year_to_date")
    if year is None or year["from"] == period["from"]:
        return movement_in_brief(summary)
    own = {each["name"]: each["amount"] for each in period["lines"]}
    steps = [
        Line((_label(each["name"], summary), own.get(each["name"], 0), each["amount"]))
        for each in year["lines"]
        if own.get(each["name"]) or each["amount"]
    ]
    opening, closing = (Line((name.capitalize(), period[name], year[name]), "total") for name in ("opening", "closing"))
    columns = (Column(f"Since {in_words(period['from'])}"), Column(f"Year to date, since {in_words(year['from'])}"))
    return Table("Movement of the provision", (LABEL, *columns), [opening, *steps, closing])


def year_by_stage(summary: Summary) -> list[Table]:
    year = summary.get("year_to_date")
    if year is None or year["from"] == summary["movement"]["from"]:
        return []
    tables = (movement_by_stage({**summary, "movement": year}, amount) for amount in ("allowance", "gross"))
    note = "The sum of the year's closes."
    return [
        period_and_year(summary),
        *(replace(each, title=f"{each.title}, year to date", note=note) for each in tables),
    ]


def movement_by_stage(summary: Summary, amount: str) -> Table:
    table, is_gross = summary["movement"][amount], amount == "gross"
    lines = []
    for name, figures in table.items():
        label = "Repayments and drawings, net" if is_gross and name == "remeasurement" else _label(name, summary)
        if any(figures.values()) or not (
            (is_gross and name == "policy_change") or name.removeprefix("transfers_to_") in STAGES[3:]
        ):
            lines.append(
                Line(
                    (label, *figures.values(), add(*figures.values())),
                    "total" if name in ("opening", "closing") else "",
                )
            )
    if not is_gross:
        lines.append(
            Line(
                (
                    "Memo: recoveries of amounts written off",
                    *[None] * len(table["opening"]),
                    summary["movement"]["recoveries"],
                )
            )
        )
    columns = (LABEL, *(Column(words(group)) for group in table["opening"]), Column("Total"))
    note = (
        "A transfer moves the opening amount. Remeasurement includes any part of a write-off that had not been "
        "provided for."
    )
    return Table(
        f"Movement of the {'gross amount' if is_gross else 'allowance'}", columns, lines, note if not is_gross else ""
    )


def migration(title: str, flows: Iterable[Summary], figure: str, corner: str, note: str = "") -> Table:
    """A matrix of `figure`, with where loans were down the side and where they are along the top."""
    found = {(flow["from"], flow["to"]): flow[figure] for flow in flows}
    starts, ends = ([each for each in _ORDER if any(pair[side] == each for pair in found)] for side in (0, 1))
    style: Any = "count" if figure == "loans" else "money"
    columns = (Column(corner, "text"), *(Column(words(end), style) for end in ends))
    return Table(
        title,
        columns,
        [Line((words(start), *(found.get((start, end), 0) for end in ends))) for start in starts],
        note,
    )


def journal(result: Result) -> Table:
    lines = [
        Line(
            (
                f"{entry}. {account}" if debit else f"To {account}",
                debit or None,
                credit or None,
                ": ".join(filter(None, (", ".join(keys), narration))) if debit else "",
            )
        )
        for entry, _, account, debit, credit, narration, *keys in result.journal.rows()
    ]
    columns = (
        Column("Account", "text"),
        Column("Debit", "rupees"),
        Column("Credit", "rupees"),
        Column("Narration", "text"),
    )
    note = (
        "In rupees, and also in journal.csv. Leave out any entry that the loan system, or an earlier close in "
        "the period, has posted."
    )
    if not result.opening:
        note += " With no earlier date, the opening allowance is that which the preparer gave, or else nil."
    return Table("Journal entries", columns, [*lines, summed(("Total",), lines, 2)], note)


def reconciliation(result: Result) -> Table:
    day, summary = result.day, result.summary
    principal, interest, fees = map(day.total, ("tape_principal", "tape_interest", "tape_fees"))
    lines = [
        Line(("Principal on the tape", principal)),
        Line(("Accrued interest on the tape", interest)),
        *([Line(("Less unamortised fees, net of costs", -fees))] if fees else []),
        Line(("Credit balances counted as zero, and rounding", add(summary["exposure"], -principal, -interest, fees))),
        Line(("Gross carrying amount", summary["exposure"]), "total"),
    ]
    if (ledger := day.total("ledger_total")) is not None:
        what = day.total("ledger_holds").replace("_", " ")
        lines += [
            Line((f"The tape's {what}", add(ledger, summary["ledger_difference"]))),
            Line(("The ledger", ledger)),
            Line(("Difference", summary["ledger_difference"]), "total"),
        ]
    note = "In rupees." + (
        " No ledger total was given, so the tape is not agreed to the ledger." if ledger is None else ""
    )
    return Table("Reconciliation", (LABEL, Column("Amount", "rupees")), lines, note)


def allowance_by_part(result: Reported) -> Table:
    provision, undrawn = result.summary["provision"], result.summary["provision_on_undrawn"]
    on_principal = total(result.cube["provision_on_principal"])
    lines = [
        Line(("On principal", on_principal)),
        Line(("On accrued interest and costs", add(provision, -undrawn, -on_principal))),
        Line(("Loss allowance, deducted from loans", add(provision, -undrawn)), "total"),
        Line(("On commitments and guarantees, shown as a liability", undrawn)),
        Line(("Provision", provision), "total"),
    ]
    note = "Each loan's provision is apportioned in the same way as its exposure at default."
    return Table("The provision in the balance sheet", (LABEL, Column("Amount")), lines, note)


def trial_balance(summary: Summary) -> list[Table]:
    if "trial_balance" not in summary:
        return []
    lines = [
        Line(
            (
                each["account"],
                each["trial_balance"],
                each["journal"],
                each["ours"],
                each["difference"],
            )
        )
        for each in summary["trial_balance"]
    ]
    titles = ("Trial balance", "Journal still to post", "This run", "Difference")
    columns = (Column("Account", "text"), *(Column(each, "rupees") for each in titles))
    return [Table("Against the trial balance", columns, lines, "In rupees. A credit balance is in brackets.")]
