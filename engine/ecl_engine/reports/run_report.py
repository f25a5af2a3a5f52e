"""The report of one run, in the order in which a Board reads it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from importlib.metadata import version
from pathlib import PurePath
from typing import Any

from ecl_engine.formatting import counted, in_words
from ecl_engine.policy.fingerprint import fingerprint
from ecl_engine.reports import accounts, books, causes, controls, credit_quality, disclosures
from ecl_engine.reports.concentration import concentration
from ecl_engine.reports.lender_figures import against_the_lender
from ecl_engine.reports.model import LABEL, Chart, Column, Line, Report, Section, Style, Table, in_sentence, ratio
from ecl_engine.reports.overview import overview
from ecl_engine.results.result import Result
from ecl_engine.runs.amounts import add
from ecl_engine.wording.names import words


def answer(summary: Mapping[str, Any], unit: str) -> str:
    book = f"{counted(summary['loans'], 'loan')} of {in_sentence(summary['exposure'], unit)}"
    sentence = f"The provision at {in_words(summary['as_of'])} is {in_sentence(summary['provision'], unit)}, on {book}."
    if moved := summary.get("movement"):
        change = add(moved["closing"], -moved["opening"])
        way = f"{'up' if change > 0 else 'down'} {in_sentence(abs(change), unit)}" if change else "unchanged"
        sentence += f" It is {way} since {in_words(moved['from'])}."
    if summary["reserve_transfer"]:
        sentence += f" {in_sentence(summary['reserve_transfer'], unit)} must go to the Impairment Reserve."
    return sentence


def report(result: Result, unit: str) -> Report:
    summary, policy = result.summary, result.day.policy
    figures: list[tuple[str, float | None, Style]] = [
        ("Provision", summary["provision"], "money"),
        ("Gross amount", summary["exposure"], "money"),
        ("Coverage ratio", ratio(summary["provision"], summary["exposure"]), "rate"),
        ("Gross NPA", summary["gross_npa"], "money"),
        ("Under IRACP", summary["iracp_provision"] if policy.norms else None, "money"),
    ]
    charts = [Chart("mix", _mix(summary))]
    sections = [Section("Summary", list(overview(summary)))]
    if compared := list(against_the_lender(summary)):
        sections.append(Section("Own figures", compared))
    if moved := summary.get("movement"):
        title, corner = f"Where the loans of {in_words(moved['from'])} are now", "Then"
        matrix = accounts.migration(title, moved["migration"], "gross", corner, "By their gross amount then.")
        why = causes.why_it_moved(summary, moved, policy.is_prudential)
        charts += [Chart("waterfall", why), Chart("matrix", matrix)]
        tables = [accounts.movement_by_stage(summary, amount) for amount in ("allowance", "gross")]
        sections.append(Section("Why it moved", [why, *causes.rolled_forward(moved)]))
        sections.append(
            Section(
                "Movement", [*tables, accounts.migration(f"{title}, by number", moved["migration"], "loans", corner)]
            )
        )
        if year := accounts.year_by_stage(summary):
            whole = summary["year_to_date"]
            more = [causes.why_it_moved(summary, whole, policy.is_prudential)] if "causes" in whole else []
            more = [
                replace(each, title=f"{each.title}, year to date") for each in (*more, *causes.rolled_forward(whole))
            ]
            sections.append(Section("Year to date", [*year, *more]))
    if summary.get("restatement"):
        sections.append(Section("Restatement", books.restatement(summary)))
    if summary.get("beside"):
        sections.append(Section("Other policies", [books.beside(summary)]))
    if policy.norms:
        reserve = [disclosures.impairment_reserve(result)] if "impairment_reserve" in summary["totals"] else []
        sections.append(Section("RBI disclosure", [disclosures.iracp_against_ind_as(result), *reserve]))
    sections.append(Section("Credit quality", [disclosures.npa_ratios(result), *credit_quality.credit_quality(result)]))
    sections.append(Section("Concentration", list(concentration(result))))
    if not policy.is_prudential:
        by_scenario = [credit_quality.scenarios(result)] if summary["by_scenario"] else []
        sections.append(Section("Sensitivity", [*by_scenario, credit_quality.sensitivities(result)]))
        sections.append(
            Section(
                "Audit Committee",
                [
                    *disclosures.for_audit_committee(result),
                    *disclosures.exceptions(result),
                    disclosures.adjustments(result),
                ],
            )
        )
    sections += [
        Section(
            "Books",
            [
                accounts.allowance_by_part(result),
                disclosures.provisions_by_kind(result),
                accounts.journal(result),
                accounts.reconciliation(result),
                *accounts.trial_balance(summary),
            ],
        ),
        Section("Controls", [controls.all_controls(summary)]),
        Section("Basis", [_basis(result)]),
    ]
    subtitle = f"{summary['title']} ({policy.name}). {summary['approval'].removesuffix('.')}"
    title = f"Loan loss provision at {in_words(summary['as_of'])}"
    return Report(
        f"{summary['lender']}: {title[0].lower()}{title[1:]}" if "lender" in summary else title,
        subtitle,
        answer(summary, unit),
        [each for each in figures if each[1] is not None],
        [],
        charts,
        sections,
        controls.open_controls(summary),
    )


def _mix(summary: Mapping[str, Any]) -> Table:
    split = summary["by_stage"] or summary["by_asset_class"]
    measures = {"Loans": "loans", "Gross amount": "exposure", "Provision": "provision"}
    lines = [Line((label, *(figures[key] for figures in split.values()))) for label, key in measures.items()]
    return Table(
        f"The book by {'stage' if summary['by_stage'] else 'class'}",
        (LABEL, *(Column(words(each)) for each in split)),
        lines,
    )


def _basis(result: Result) -> Table:
    day, tape = result.day, result.day.tape
    facts = [
        ("Prudential norms" if prefix else "Policy", f"{each.id}@{each.version}, fingerprint {fingerprint(each)[:16]}")
        for prefix, each in (("", day.policy.document), ("norms", day.policy.norms))
        if each
    ]
    facts.append(("Approval", result.summary["approval"]))
    facts.append(("History", f"From {in_words(day.dates[0])}" if day.previous else "None"))
    facts += [
        (words(each["role"]), f"{PurePath(each['name']).name}, SHA-256 {each['sha256'][:16]}")
        for each in result.sources.inputs
        if each["role"] != "policy"
    ]
    facts += [(f"Setting {name}", value) for name, value in result.sources.settings["set"].items()]
    facts += [(f"Column {name}", how) for name, how in tape.taken.items()]
    facts += [("Note", text.replace("`", '"')) for text in result.summary["basis"]]
    facts.append(("Engine", f"ecl-engine {version('ecl-engine')}"))
    return Table(
        "What this run rests on",
        (Column("Item", "text"), Column("Detail", "text")),
        list(map(Line, facts)),
        "The hashes are in full in manifest.json.",
    )
