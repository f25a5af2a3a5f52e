"""The Audit Committee's pack, in the order in which a director reads it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ecl_engine.formatting import counted, in_words
from ecl_engine.reports import accounts, books, causes, controls, credit_quality, disclosures, for_directors, trend
from ecl_engine.reports.concentration import concentration
from ecl_engine.reports.footing import footed, rolled_by_group, rolled_npas, rounded
from ecl_engine.reports.front_page import front_page
from ecl_engine.reports.method import method
from ecl_engine.reports.model import Block, Column, Line, Notes, Report, Section, Table, in_sentence
from ecl_engine.reports.overview import overview
from ecl_engine.reports.reported import Reported, Summary
from ecl_engine.runs.amounts import add

_TO_SIGN = "To be signed"


@dataclass(frozen=True)
class Papers:
    """A close with what surrounds it. `earlier` has the summaries of the closes before, and `commentary` paragraphs."""

    now: Reported
    earlier: Sequence[Summary] = ()
    last_quarter: Reported | None = None
    last_year: Reported | None = None
    movers: Sequence[Table] = ()
    commentary: Sequence[str] = ()

    @property
    def lender(self) -> str:
        return str(self.now.summary.get("lender", ""))

    @property
    def cautions(self) -> dict[dt.date, str]:
        """On each close of the last year whose figures are not those that were first booked."""
        found, unit = {}, self.now.unit
        for each in (each for each in self.earlier if each["as_of"] >= str(self.now.months_ago(12))):
            date, restated = dt.date.fromisoformat(each["as_of"]), each.get("restatement")
            if restated and any(figures["change"] for figures in restated["figures"].values()):
                was, is_now = (
                    in_sentence(restated["figures"]["provision"][key], unit) for key in ("before", "restated")
                )
                found[date] = (
                    f"The figures of {in_words(date)} have been restated, and the provision went from {was} to "
                    f"{is_now}. The reason was: {restated['reason'].removesuffix('.')}."
                )
            elif (each["ecl"] is None) != self.now.policy.is_prudential:
                basis = "RBI's norms" if each["ecl"] is None else "ECL"
                found[date] = f"The figures of {in_words(date)} are under {basis}, and so are on another basis."
            elif "prepared_by" in self.now.summary and "prepared_by" not in each:
                found[date] = (
                    f"The figures of {in_words(date)} are from before these books began. They were worked out from the "
                    "loans of that date, and may differ from those that were reported then."
                )
        return found

    @property
    def status(self) -> str:
        """It heads every page."""
        summary = self.now.summary
        if summary.get("state") in ("final", "replaced"):
            return "" if summary["state"] == "final" else "Replaced by a later version of this close"
        count = len(controls.with_result(summary, "open"))
        return "Draft: not signed" + (f", with {counted(count, 'control')} open" if count else "")


def answer(summary: Summary, unit: str) -> str:
    book = f"{counted(summary['loans'], 'loan')} of {in_sentence(summary['exposure'], unit)}"
    sentence = f"The provision at {in_words(summary['as_of'])} is {in_sentence(summary['provision'], unit)}, on {book}."
    if moved := summary.get("movement"):
        change = add(rounded(moved["closing"], unit), -rounded(trend.booked(moved), unit))
        way = f"{'up' if change > 0 else 'down'} {in_sentence(abs(change), unit)}" if change else "unchanged"
        sentence += f" It is {way} since {in_words(moved['from'])}."
    if summary["reserve_transfer"]:
        sentence += f" {in_sentence(summary['reserve_transfer'], unit)} must go to the Impairment Reserve."
    return sentence


def sections(parts: Iterable[tuple[str, Iterable[Block]]]) -> list[Section]:
    return [Section(title, blocks) for title, each in parts if (blocks := list(each))]


def pack(papers: Papers, annexes: Sequence[Section] | None = None) -> Report:
    now, summary = papers.now, papers.now.summary
    points, titles = trend.points(now, papers.earlier), for_directors.titles_of(now.policy)
    moved, largest = (
        now.quarter,
        [each for each in concentration(now) if each.title.startswith(("The largest", "Conc"))],
    )
    overlays = [footed(each, now.unit) for each in causes.rolled_forward(moved or {}) if "overlays" in each.title]
    parts: list[tuple[str, Iterable[Block]]] = [
        ("Trends", trend.trends(now, points)),
        ("Restatement", _restatement(papers)),
        ("Largest movers and exposures", [*papers.movers, *largest]),
        ("Exceptions", _exceptions(now.tables.get("exceptions", []))),
        (
            "Overrides and overlays",
            ()
            if now.policy.is_prudential
            else [*_or_none([footed(disclosures.adjustments(now), now.unit)]), *overlays],
        ),
        ("Method and figures in force", method(now, papers.last_quarter)),
        ("Controls", controls.for_committee(summary, titles) if "controls" in summary else ()),
        ("The Board's approval", [Notes("", _approval(now), "prose")]),
        ("The preparer's commentary", [Notes("", papers.commentary or ["The preparer has added none."], "prose")]),
        ("Sign-off", [_sign_off(summary)]),
    ]
    return Report(
        f"Loan loss provision at {in_words(now.as_of)}",
        f"For the Audit Committee. {_policy(now)}",
        answer({**summary, "movement": moved}, now.unit),
        [],
        [],
        [],
        [*sections(parts), *(annexes if annexes is not None else _annexes(now, titles))],
        front=list(front_page(now, points, papers.cautions)),
        owner=papers.lender,
        status=papers.status,
    )


def _restatement(papers: Papers) -> Iterator[Block]:
    """A close that only follows a restated one may have nothing of its own to show."""
    summary = papers.now.summary
    if earlier := [each for each in papers.cautions.values() if "restated" in each]:
        yield Notes("Earlier closes", earlier, "prose")
    if (own := summary.get("restatement")) and (not earlier or any(each["change"] for each in own["figures"].values())):
        yield from books.restatement(summary)


def _policy(now: Reported) -> str:
    return f"{now.summary['title']}. {now.summary.get('approval', '')}".strip().removesuffix(".")


def _is_empty(table: Table) -> bool:
    return bool(table.lines[0].cells[0] == "None" and table.lines[0].role)


def _or_none(tables: Sequence[Table]) -> Iterator[Block]:
    yield from (replace(each, title="") for each in tables if not _is_empty(each))
    yield from (Notes("", ["There are none."], "prose") for each in tables if _is_empty(each))


def _exceptions(tables: Sequence[Table]) -> Iterator[Block]:
    yield from (each for each in tables if not _is_empty(each))
    if empty := [f"{each.title}." for each in tables if _is_empty(each)]:
        yield Notes("There are no loans of these kinds", empty, "list")


def _approval(now: Reported) -> list[str]:
    document, norms = now.policy.document, now.policy.norms
    start = f", in force from {in_words(document.effective_from)}" if document.effective_from else ""
    said = f"The policy is {document.title}, version {document.version}{start}. {now.summary.get('approval', '')}"
    return [said.strip(), *([f"Beside it run {norms.title}, version {norms.version}."] if norms else [])]


def _sign_off(summary: Summary) -> Table:
    def signed(role: str, name: str) -> Line:
        when = summary.get(f"{name}_at")
        return Line((role, summary.get(f"{name}_by") or _TO_SIGN, in_words(when[:10]) if when else "", ""))

    lines = [
        signed("Prepared by", "prepared"),
        signed("Checked and signed by", "signed"),
        signed("For the Audit Committee", ""),
    ]
    note = f"The fingerprint of this close begins {summary['fingerprint'][:16]}." if summary.get("fingerprint") else ""
    return Table("", tuple(Column(each, "text") for each in ("", "Name", "Date", "Signature")), lines, note)


def _annexes(now: Reported, titles: dict[str, str]) -> list[Section]:
    summary, moved = now.summary, now.quarter
    book = [footed(each, now.unit) for each in overview(summary) if each.title != "Other totals"]
    if now.policy.norms and not now.policy.is_for_a_bank:
        book = [each for each in book if each.title != "Under the prudential norms"]  # RBI's table has those figures.
        book += [disclosures.iracp_against_ind_as(now, now.unit), disclosures.impairment_reserve(now)]
    movement = (
        [
            accounts.movement_by_stage(
                {**summary, "movement": {**moved, "allowance": rolled_by_group(moved["allowance"], now.unit)}},
                "allowance",
            )
        ]
        if moved
        else []
    )
    if moved and moved.get("npa"):
        movement += causes.rolled_forward({"npa": rolled_npas(moved["npa"], now.unit)})
    risks = [*([credit_quality.scenarios(now)] if summary["by_scenario"] else []), *now.tables.get("sensitivity", [])]
    risks += [books.beside(summary)] if summary.get("beside") else []
    assumed = for_directors.basis(summary.get("basis") or summary["assumptions"], titles)
    return sections(
        [
            ("Annex: the book and its movement", [*book, *movement]),
            ("Annex: how the provision could differ", risks),
            ("Annex: standing facts and assumptions", [Notes("", assumed, "list")] if assumed else []),
        ]
    )
