"""Writes a policy out in plain English."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.reports import policy_paper
from ecl_engine.reports.rendering import writers
from ecl_engine.storage.publishing import published_file
from ecl_engine.wording.names import capitalised, label
from ecl_engine.wording.rules import title_of


def document(
    policy: str | PathLike[str],
    out: str | PathLike[str],
    *,
    against: str | PathLike[str] | None = None,
    force: bool = False,
) -> Path:
    """The whole policy as a paper for the Board, or with `against`, a memo of the change from that policy.

    `out` ends in `.html`, `.pdf` or `.docx`.
    """
    path, rulebook = Path(out), Rulebook.open(str(policy))
    write = writers.for_file(path, ".html", ".pdf", ".docx")
    with published_file(path, force) as draft:
        if against is None:
            report = policy_paper.paper(rulebook)
        else:
            old = Rulebook.open(str(against))
            report = policy_paper.change_memo(old, rulebook, _effects(str(against), str(policy), old, rulebook))
        write(draft, report, "rupees")
    return path


def _effects(old_name: str, new_name: str, old: Rulebook, new: Rulebook) -> list[str]:
    from ecl_engine.api.diff import diff

    found, sentences = diff(old_name, new_name), []
    for way in found["ways"]:
        source, how = (old, "without") if way["softer"] else (new, "by")
        cause = f", {how} the rule “{title_of(source.at(None), way['rule'])}”" if way["rule"] else ""
        before, after = (capitalised(label(way[each])) for each in ("old", "new"))
        sentences.append(f"{'Softer' if way['softer'] else 'Stricter'}: a loan can go from {before} to {after}{cause}.")
    if found["undecided"]:
        sentences.append(
            "The search could not be finished, so loans may be staged differently in ways not listed here."
        )
    elif not sentences:
        sentences.append("No loan is staged differently.")
    scope = (
        "This was searched for any borrower with one or two loans, over four reporting dates. Amounts were not "
        "compared: the effect on the provision needs a run on the book."
    )
    return [*dict.fromkeys(sentences), scope]
