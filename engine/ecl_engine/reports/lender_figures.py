"""Our stages, classes and provisions against those of the lender's own system."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ecl_engine.controls.lender_figures import PAIRS
from ecl_engine.policy.compiler.result_columns import ASSET_CLASSES
from ecl_engine.reports.model import LABEL, Column, Line, Table, summed
from ecl_engine.runs.amounts import add
from ecl_engine.runs.profile import GROSS
from ecl_engine.wording.names import words

Rows = Sequence[Mapping[str, Any]]
_TITLES = {"lender_stage": "Stage", "lender_class": "Asset class", "lender_npa": "NPA or standard"}
_PROVISIONS = {"lender_provision": "Provision", "lender_iracp_provision": "Provision under RBI's norms"}
_ORDER = (1, 2, 3, False, True, *ASSET_CLASSES, "doubtful", "npa", None)


def against_the_lender(summary: Mapping[str, Any]) -> Iterator[Table]:
    rows = summary.get("lender_figures") or [{}]
    for theirs, title in _TITLES.items():
        is_told_better = theirs == "lender_npa" and "lender_class" in rows[0]
        if {theirs, PAIRS[theirs]} <= rows[0].keys() and not is_told_better:
            yield _moves(title, rows, theirs)
    for theirs, title in _PROVISIONS.items():
        if {theirs, PAIRS[theirs]} <= rows[0].keys():
            yield _provisions(title, rows, theirs)


def _name(value: Any) -> str:
    return (
        "Not given" if value is None else ("Standard", "NPA")[value] if isinstance(value, bool) else words(str(value))
    )


def _moves(title: str, rows: Rows, theirs: str) -> Table:
    pairs = sorted({(row[theirs], row[PAIRS[theirs]]) for row in rows}, key=lambda pair: [*map(_position, pair)])
    lines = []
    for pair in pairs:
        own = [row for row in rows if (row[theirs], row[PAIRS[theirs]]) == pair]
        lines.append(Line((*map(_name, pair), sum(row["loans"] for row in own), add(*(row[GROSS] for row in own)))))
    columns = (
        Column("The lender's own", "text"),
        Column("Here", "text"),
        Column("Loans", "count"),
        Column("Gross amount"),
    )
    note = "Where the two differ, a file beside this one has each loan and the rule behind our answer."
    return Table(f"{title}, against the lender's own", columns, [*lines, summed(("Total", ""), lines, 2)], note)


def _position(value: Any) -> int:
    return next(position for position, each in enumerate(_ORDER) if each == value and type(each) is type(value))


def _provisions(title: str, rows: Rows, theirs: str) -> Table:
    key = "stage" if theirs == "lender_provision" and "stage" in rows[0] else "asset_class"
    lines = []
    for group in sorted({row[key] for row in rows}, key=_position):
        own, ours = (add(*(row[name] for row in rows if row[key] == group)) for name in (theirs, PAIRS[theirs]))
        lines.append(Line(("Not staged" if group is None else _name(group), own, ours, add(ours, -own))))
    columns = (LABEL, Column("The lender's own"), Column("Here"), Column("Difference"))
    return Table(f"{title}, against the lender's own", columns, [*lines, summed(("Total",), lines, 3)])
