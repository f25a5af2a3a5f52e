"""The two reports that every run writes: a page that follows the pack, and the auditor's workbook."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib.metadata import version
from pathlib import PurePath

from ecl_engine.formatting import in_words
from ecl_engine.reports import accounts, books, causes, controls, credit_quality, disclosures, for_directors
from ecl_engine.reports.concentration import concentration
from ecl_engine.reports.lender_figures import against_the_lender
from ecl_engine.reports.model import Block, Chart, Column, Line, Report, Section, Table
from ecl_engine.reports.overview import overview
from ecl_engine.reports.pack import Papers, pack, sections
from ecl_engine.reports.reported import Reported, Summary
from ecl_engine.results.result import Result
from ecl_engine.wording.names import words

_IN_THE_PACK = ("Restatement", "Audit Committee", "Controls")


def reported(result: Result, unit: str) -> Reported:
    tables = {}
    if not result.policy.is_prudential:
        tables["exceptions"] = [*disclosures.for_audit_committee(result), *disclosures.exceptions(result)]
        tables["sensitivity"] = [credit_quality.sensitivities(result)]
    return Reported(result.summary, result.policy, result.cube, result.movements, unit, tables)


def page_and_workbook(papers: Papers, result: Result) -> tuple[Report, Report]:
    """The page is the pack, with the workbook's other tables as its annexes."""
    now, summary = papers.now, papers.now.summary
    sheets, titles = _sheets(now, result), for_directors.titles_of(now.policy)
    left_out = (*_IN_THE_PACK, *["RBI disclosure"] * now.policy.is_for_a_bank)
    annexes = [Section(each.title, list(_for_the_page(each, summary))) for each in sheets if each.title not in left_out]
    page = replace(pack(papers, annexes), open_controls=controls.open_controls(summary, titles))
    workbook = replace(page, subtitle=page.subtitle.partition(". ")[2], sections=sheets, front=page.front[:1])
    # A close's files never change, and this one has no signed copy.
    as_run = "As it was run. The pack shows who has since accepted its controls and signed it"
    return page, replace(workbook, status=as_run) if "prepared_by" in summary else workbook


def _for_the_page(section: Section, summary: Summary) -> Iterator[Block]:
    shown = ("The largest", "Concentration", "Movement of overlays")
    yield from (each for each in section.blocks if not (isinstance(each, Table) and each.title.startswith(shown)))
    if section.title == "Movement":
        moved = summary["movement"]
        title, note = f"Where the loans of {in_words(moved['from'])} are now", "By their gross amount then."
        yield Chart("matrix", accounts.migration(title, moved["migration"], "gross", "Then", note))


def _sheets(now: Reported, result: Result) -> list[Section]:
    summary, policy = now.summary, now.policy
    reserve = [disclosures.impairment_reserve(now)] if "impairment_reserve" in summary["totals"] else []
    by_scenario = [credit_quality.scenarios(now)] if summary["by_scenario"] else []
    in_the_books = [
        accounts.allowance_by_part(now),
        disclosures.provisions_by_kind(result),
        accounts.journal(result),
        accounts.reconciliation(result),
    ]
    return sections(
        [
            ("Summary", overview(summary)),
            ("Own figures", against_the_lender(summary)),
            *(_movements(summary, policy.is_prudential) if "movement" in summary else ()),
            ("Restatement", books.restatement(summary) if summary.get("restatement") else ()),
            ("Other policies", [books.beside(summary)] if summary.get("beside") else ()),
            ("RBI disclosure", [disclosures.iracp_against_ind_as(now), *reserve] if policy.norms else ()),
            ("Credit quality", [disclosures.npa_ratios(now), *credit_quality.credit_quality(now)]),
            ("Concentration", concentration(now)),
            ("Sensitivity", [*by_scenario, *now.tables.get("sensitivity", ())]),
            (
                "Audit Committee",
                () if policy.is_prudential else [*now.tables["exceptions"], disclosures.adjustments(now)],
            ),
            ("Books", [*in_the_books, *accounts.trial_balance(summary)]),
            ("Controls", [controls.all_controls(summary, for_directors.titles_of(policy))]),
            ("Basis", [_basis(result)]),
        ]
    )


def _movements(summary: Summary, is_prudential: bool) -> Iterator[tuple[str, Iterable[Block]]]:
    moved = summary["movement"]
    yield "Why it moved", [causes.why_it_moved(summary, moved, is_prudential), *causes.rolled_forward(moved)]
    by_number = accounts.migration(
        f"Where the loans of {in_words(moved['from'])} are now, by number", moved["migration"], "loans", "Then"
    )
    yield "Movement", [*(accounts.movement_by_stage(summary, amount) for amount in ("allowance", "gross")), by_number]
    if year := accounts.year_by_stage(summary):
        whole = summary["year_to_date"]
        more = [causes.why_it_moved(summary, whole, is_prudential)] if "causes" in whole else []
        more = [replace(each, title=f"{each.title}, year to date") for each in (*more, *causes.rolled_forward(whole))]
        yield "Year to date", [*year, *more]


def _basis(result: Result) -> Table:
    day = result.day
    facts = [
        (
            "Prudential norms" if prefix else "Policy",
            f"{each.title}, version {each.version}, fingerprint {fingerprint[:16]}",
        )
        for prefix, each, fingerprint in zip(
            ("", "norms"), (day.policy.document, day.policy.norms), day.policy.fingerprints, strict=True
        )
        if each and fingerprint
    ]
    facts.append(("Approval", result.summary["approval"]))
    facts.append(("History", f"From {in_words(day.dates[0])}" if day.previous else "None"))
    titles = for_directors.titles_of(day.policy)
    facts += [
        (
            words(each["role"]),
            f"{for_directors.plain(name, titles) if '@' in name else name}, SHA-256 {each['sha256'][:16]}",
        )
        for each in result.sources.inputs
        for name in [PurePath(each["name"]).name]
        if each["role"] != "policy"
    ]
    facts += [("Setting", f"{words(name)}: {value}") for name, value in result.sources.settings["set"].items()]
    facts += [("Note", text) for text in for_directors.basis(result.summary["basis"], titles)]
    facts.append(("Engine", f"ecl-engine {version('ecl-engine')}"))
    columns = (Column("Item", "text"), Column("Detail", "text"))
    return Table("What this run rests on", columns, list(map(Line, facts)), "The preparer's log has the rest.")
