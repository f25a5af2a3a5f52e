"""The first tables of a run: the answer, and how it splits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ecl_engine.reports.tables import Column, Line, Table, ratio, words

Summary = Mapping[str, Any]


def stage_name(label: str) -> str:
    return f"Stage {label}" if label[0].isdigit() else words(label)


def overview(summary: Summary) -> Iterator[Table]:
    if summary["by_stage"]:
        yield _split("By stage", summary, "by_stage", "provision")
    if "by_sub_stage" in summary:
        yield _split("By sub-stage", summary, "by_sub_stage", "provision")
    if "by_asset_class" in summary:
        yield _split("Under the prudential norms", summary, "by_asset_class", "iracp_provision")
    figures = {name: summary[name] or None for name in ("override_effect", "overlay")}
    figures |= {"gross_npa": summary["gross_npa"], **summary["totals"]}
    lines = [
        Line((words(name), value if isinstance(value, float) else str(value)))
        for name, value in figures.items()
        if value is not None
    ]
    if lines:
        yield Table("Totals", (Column("", "text"), Column("Amount")), lines)


def _split(title: str, summary: Summary, key: str, provision: str) -> Table:
    has_ecl = provision == "provision" and summary["ecl"] != summary["provision"]

    def line(label: str, figures: Summary, is_total: bool = False) -> Line:
        cover = ratio(figures[provision], figures["exposure"])
        return Line(
            (label, figures["loans"], figures["exposure"], *[figures["ecl"]] * has_ecl, figures[provision], cover),
            is_total,
        )

    columns = (
        Column("", "text"),
        Column("Loans", "count"),
        Column("Gross amount"),
        *[Column("Model ECL")] * has_ecl,
        Column("Provision"),
        Column("Cover", "rate"),
    )
    lines = [line(stage_name(label), figures) for label, figures in summary[key].items()]
    return Table(title, columns, [*lines, line("Total", summary, True)])
