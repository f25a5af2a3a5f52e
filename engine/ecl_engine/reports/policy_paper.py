"""A policy as a paper for the Board, and a memo of the change from one version to another."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ecl_engine.controls.authorisation import approval_of
from ecl_engine.formatting import in_words
from ecl_engine.policy import composition
from ecl_engine.policy.authority import authority_of
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.policy.formats.policy_file import LISTED
from ecl_engine.policy.library import LATEST
from ecl_engine.policy.replacements import named
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.reports.model import Column, Line, Notes, Report, Section, Table
from ecl_engine.wording.names import without_code
from ecl_engine.wording.provisions import GridInWords, Item, Provisions

_STAGES = "Every rule is tried, and the worst stage decides. A loan that meets none is in Stage 1."
_ROWS = "Where a term has several lines that begin with “If”, the first that fits decides, unless it says otherwise."


@dataclass(frozen=True)
class _Group:
    title: str
    items: list[Item]
    note: str = ""


Part = tuple[str, list[_Group | GridInWords]]


def paper(rulebook: Rulebook) -> Report:
    policy = rulebook.at(None)
    sections = [Section(title, list(map(table_of, groups))) for title, groups in _parts(policy)]
    title = str(policy.document.title)
    return Report(title, _version(policy), _approval(rulebook), [], [], [], [*sections, _record(rulebook)])


def changes(old: Policy, new: Policy) -> list[Table]:
    before, after = dict(_entries(old)), dict(_entries(new))
    tables: dict[str, list[Line]] = {}
    for key in after | before:
        was, is_now = before.get(key), after.get(key)
        if (was and was.text) != (is_now and is_now.text) and (item := is_now or was):
            texts = (was.text if was else "Not there.", is_now.text if is_now else "Removed.")
            tables.setdefault(key[0], []).append(Line((item.topic, *texts, item.clause)))
    columns = tuple(Column(each, "text") for each in ("Subject", "Before", "After", "Clause"))
    return [Table(title, columns, lines) for title, lines in tables.items()]


def change_memo(old: Rulebook, new: Rulebook, effects: Sequence[str]) -> Report:
    """`effects` are sentences on how a loan's stage can change."""
    first, second = old.at(None), new.at(None)
    opening = f"This memo compares it with {first.document.title}, version {first.document.version}. {_approval(new)}"
    sections = [
        Section("What changes", changes(first, second) or [Notes("Rules and figures", ["Nothing changes."])]),
        Section("What it does to a loan", [Notes("Stages", effects)]),
        _record(new),
    ]
    return Report(f"{second.document.title}: the change", _version(second), opening, [], [], [], sections)


def _version(policy: Policy) -> str:
    start = policy.document.effective_from
    return f"Version {policy.document.version}" + (f", in force from {in_words(start)}" if start else "")


def _approval(rulebook: Rulebook) -> str:
    return approval_of(rulebook.at(None), authority_of(rulebook, LATEST))


def _record(rulebook: Rulebook) -> Section:
    version, policy = rulebook.in_force(None)[0], rulebook.at(None)
    bases = [f"{file.title}, version {file.version}" for _, file in rulebook.texts(version)[:-1] if file.id]
    facts = {
        "Source": without_code(policy.document.source or ""),
        "It builds on": "; ".join(bases),
        "Prudential norms": f"{policy.norms.title}, version {policy.norms.version}" if policy.norms else "",
        "Approval": _approval(rulebook),
        "Record of the approval": version[1].approved.seal.partition("/")[2][:16] if version[1].approved else "",
    }
    lines = [Line(each) for each in facts.items() if each[1]]
    return Section("Approval", [Table("The record", (Column("Item", "text"), Column("Detail", "text")), lines)])


@lru_cache(maxsize=8)
def provisions_of(policy: Policy, prefix: str = "", of_a_run: bool = False) -> Provisions:
    """A run's settings for its close and its controls are no part of the policy."""
    document = policy.norms if prefix and policy.norms else policy.document
    standard = composition.compose(composition.standard(document.kind or "ecl"))
    own, theirs = named(document), named(standard)
    same = {name for name, form in theirs.items() if name in own and _said(own[name]) == _said(form)}
    same |= set(standard.parameters) if of_a_run else set()
    same |= {item.id for each in LISTED for item in getattr(standard, each) if item in getattr(document, each)}
    return Provisions(policy, document, prefix, same)


def _said(form: Any) -> Any:
    """A policy that is read back from a run has equal forms, and not the same ones."""
    return form.model_dump(exclude_defaults=True)


def _parts(policy: Policy) -> Iterator[Part]:
    own = provisions_of(policy)
    for_class, for_amount, others, standard = own.definitions()
    parts: list[Part] = [
        (
            "The class of a loan" if policy.is_prudential else "The stage of a loan",
            [_Group("Rules", list(own.staging()), _STAGES), _Group("What the terms mean", for_class, _ROWS)],
        ),
        (
            "The provision",
            [_Group("How it is worked out", for_amount, _ROWS), _Group("Minimums", list(own.minimums()))],
        ),
        ("Figures", [_Group("Rates, limits and periods", list(own.figures())), *own.grids()]),
        ("Assumptions", [_Group("Where the source is silent", list(dict.fromkeys(own.assumptions())))]),
        (
            "Checks and information",
            [
                _Group("Checks on each run", list(own.checks())),
                _Group("Other results", others),
                _Group("What the loan tape gives, beyond the standard columns", list(own.columns())),
            ],
        ),
    ]
    if policy.norms:
        norms = provisions_of(policy, NORMS)
        for_class, for_amount, _, workings = norms.definitions()
        groups = [
            _Group("The class under the norms", for_class, _ROWS),
            _Group("The provision under the norms", [*for_amount, *norms.minimums()]),
            _Group("Figures of the norms", list(norms.figures())),
        ]
        shared = {(each.key, each.text) for each in standard}
        groups.append(
            _Group("Other terms of the norms", [each for each in workings if (each.key, each.text) not in shared])
        )
        assumed = _Group("Assumptions in the norms", list(dict.fromkeys(norms.assumptions())))
        parts.append(("Annex: RBI's norms, which run beside this policy", [*groups, *norms.grids(), assumed]))
    parts.append(("Annex: standard conventions", [_Group("Terms that policies share", standard, _ROWS)]))
    for title, blocks in parts:
        if kept := [each for each in blocks if not isinstance(each, _Group) or each.items]:
            yield title, kept


def table_of(block: _Group | GridInWords) -> Table:
    if isinstance(block, GridInWords):
        return _of_text(f"The table “{block.name}”", block.columns, block.rows, block.note)
    rows = ((each.topic, each.text, each.clause) for each in block.items)
    return _of_text(block.title, ("Subject", "What the policy says", "Clause"), rows, block.note)


def _of_text(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]], note: str) -> Table:
    return Table(title, tuple(Column(each, "text") for each in columns), [Line(tuple(row)) for row in rows], note)


def _entries(policy: Policy) -> Iterator[tuple[tuple[str, str], Item]]:
    for block in (block for _, blocks in _parts(policy) for block in blocks):
        if isinstance(block, _Group):
            yield from (((block.title, each.key), each) for each in block.items)
            continue
        title = f"The table “{block.name}”"
        for row in block.rows:
            key, figures = "; ".join(row[: block.keys]), list(zip(block.columns, row, strict=True))[block.keys :]
            yield (title, key), Item(key, key, "\n".join(f"{column}: {cell}" for column, cell in figures))
        order = "; ".join(" and ".join(row[: block.keys]) for row in block.rows)
        yield (title, ""), Item("", "The rows, of which the first that fits decides", order)
