"""A draft's regression cases as grids, and the cases that it lacks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import Any

from ecl_engine.api.sign import stated
from ecl_engine.cases.case_tables import CASE, CONFIRMED, EXPECT, case_of, read_cases
from ecl_engine.cases.regression import run_suite
from ecl_engine.diagnostics import Diagnostic, Place, Text, fault
from ecl_engine.policy import library
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.cases_file import Case, CasesFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.rules.types import Kind
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.drafts import Draft, as_if_saved
from ecl_engine.web.work.policy_edits import new_name, plain
from ecl_engine.wording.names import capitalised, in_lower_case, noun, terms, words
from ecl_engine.yaml_files.editing import with_data
from ecl_engine.yaml_files.reading import load, read, validated

_KEYS = ("loan_id", "borrower_id", "as_of")
_RESULTS = ("stage", "sub_stage", "asset_class", "npa", "npa_date", "pd", "lgd", "ead", "ecl", "provision")
Cells = dict[str, str]


@dataclass
class CaseGrid:
    """Each row has every cell that applies to it, and what is expected under `expect NAME`.

    `at` is its place in the draft's own cases, if it is one of them, and `source` the table that it is kept in.
    """

    name: str
    rows: list[Cells]
    about: str = ""
    totals: Cells = field(default_factory=dict)
    refused: str = ""
    notes: list[str] = field(default_factory=list)
    at: int | None = None
    source: str = ""
    failures: list[Diagnostic] = field(default_factory=list)
    explanation: str = ""

    @property
    def columns(self) -> list[str]:
        found = dict.fromkeys(name for row in self.rows for name in row)
        return sorted(found, key=lambda name: (name.startswith(EXPECT), _KEYS.index(name) if name in _KEYS else 3))


@dataclass(frozen=True)
class Tested:
    """`columns` are all that a case may have, each with the labels that it takes. `blank` starts a new case."""

    cases: list[CaseGrid]
    unreached: list[str]
    columns: dict[str, tuple[str, ...]]
    blank: CaseGrid
    seen: str

    @property
    def failed(self) -> list[CaseGrid]:
        return [each for each in self.cases if each.failures]

    @property
    def outcome(self) -> str:
        count = len(self.cases)
        return f"{len(self.failed)} of {count} fail" if self.failed else f"all {count} pass" if count else "none"


def heading_of(column: str) -> str:
    name = column.removeprefix(EXPECT)
    if name == column:
        return str(terms()["columns"].get(name) or capitalised(noun(name)))
    return "Rules expected to apply" if name == "rules" else f"Expected {in_lower_case(name)}"


def tested(folder: Folder, draft: Draft) -> Tested:
    with as_if_saved(folder, draft) as path:
        rulebook, file = Rulebook.open(path), read(library.cases_of(path), CasesFile)
        suite, policy = run_suite(rulebook.versions[0], draft.path), rulebook.at(None)
    grids = [replace(_grid(each, file.defaults), at=at) for at, each in enumerate(file.cases)]
    for table in library.case_tables(draft.path):
        grids += [replace(_grid(each, {}), source=table.name) for each in read_cases(table, policy).confirmed]
    for grid, result in zip(grids, suite.cases, strict=True):
        grid.failures, grid.explanation = result.failures, result.explanation
    first = "asset_class" if policy.is_prudential else "stage"
    usual = {"loan_id": "A", "as_of": str(policy.document.effective_from or ""), "principal": "100000", "dpd": "0"}
    row = usual | {key: each for key, each in plain(file.defaults).items() if each} | {EXPECT + first: ""}
    return Tested(grids, suite.unreached, _columns(policy), CaseGrid("", [row]), draft.cases)


def _columns(policy: Policy) -> dict[str, tuple[str, ...]]:
    types = {name: each.type for name, each in policy.columns_read().items()}
    types |= {
        EXPECT + name: policy.graph.nodes[policy.columns[name]].type for name in _RESULTS if name in policy.columns
    }
    labels = {name: ("true", "false") if each.kind is Kind.FLAG else each.choices for name, each in types.items()}
    return dict.fromkeys(_KEYS, ()) | labels


def _grid(case: Case, defaults: Any) -> CaseGrid:
    rows = []
    for loan in map(plain, case.loans):
        expected = loan.pop("expect", None) or {}
        if isinstance(rules := expected.get("rules"), list):
            expected["rules"] = ", ".join(rules) or "none"
        cells = plain(defaults) | plain(case.defaults) | loan | {EXPECT + key: each for key, each in expected.items()}
        rows.append({key: each for key, each in cells.items() if each is not None})
    notes = [f"The {noun(name)} is set to {value}." for name, value in case.set.items()]
    notes += [f"It must warn of “{words(each)}”." for each in case.alerts or ()]
    notes += [f"It must not warn of “{words(each)}”." for each in case.no_alerts]
    notes += ["It has overrides, overlays or cash flows of its own."] * bool(case.adjustments or case.cash_flows)
    return CaseGrid(str(case.name), rows, str(case.about or ""), plain(case.totals), str(case.refused or ""), notes)


def with_cases(_: Folder, draft: Draft, grids: list[CaseGrid], seen: str) -> Draft:
    """One with no rows goes."""
    if draft.cases != seen:
        raise fault("changed", "the cases have changed since this was shown", help="try again")
    data = plain(load("", draft.cases))
    cases = data.get("cases") or []
    for grid in grids:
        at = len(cases) if grid.at is None else grid.at
        old = cases[at] if at < len(cases) else {}
        cases[at : at + 1] = [_case(grid, old, data.get("defaults") or {})] if grid.rows else []
        if grid.rows and grid.name.strip() in (each["name"] for n, each in enumerate(cases) if n != at):
            raise fault("duplicate", f"another case is called “{grid.name.strip()}”")
    validated(data | {"cases": cases}, CasesFile, Place())
    return replace(draft, cases=with_data(draft.cases, ["cases"], cases))


def confirmed(folder: Folder, draft: Draft, grids: list[CaseGrid], by: str, seen: str) -> Draft:
    if not grids:
        raise fault("bad-value", "no case is ticked")
    about = f"Suggested by the engine, and confirmed by {stated(by, 'Confirmed by')}."
    return with_cases(folder, draft, [replace(each, about=about) for each in grids], seen)


def _case(grid: CaseGrid, old: dict[str, Any], defaults: dict[str, str | None]) -> dict[str, Any]:
    defaults, loans = defaults | (old.get("defaults") or {}), []
    for row in grid.rows:
        cells = {key: each.strip() for key, each in row.items() if each and each.strip()}
        expect: dict[str, Any] = {key[len(EXPECT) :]: each for key, each in cells.items() if key.startswith(EXPECT)}
        if rules := expect.get("rules"):
            expect["rules"] = (
                [] if rules.lower() == "none" else [_rule_id(each) for each in re.split("[,;]", rules) if each.strip()]
            )
        names = (key for key in (*grid.columns, *defaults) if not key.startswith(EXPECT))
        loan = {key: cells.get(key) for key in names if cells.get(key) != defaults.get(key)}
        loans.append(loan | ({"expect": expect} if expect else {}))
    if not grid.name.strip():
        raise fault("bad-value", "say what the case shows")
    totals = {key: each.strip() for key, each in grid.totals.items() if each.strip()}
    if not (any("expect" in each for each in loans) or totals or grid.refused or {"alerts", "no_alerts"} & {*old}):
        raise fault("expects-nothing", "this case expects nothing", help="fill in what the Board's document calls for")
    if old and _grid(validated(old, Case, Place()), defaults).rows == grid.rows:
        loans = old["loans"]
    said = {"name": grid.name.strip(), "about": grid.about.strip(), "loans": loans}
    return {key: each for key, each in (old | said | {"totals": totals, "refused": grid.refused}).items() if each}


def _rule_id(shown: str) -> str:
    return shown.strip() if re.fullmatch(r"[a-z]\w*", shown.strip()) else new_name(shown, (), "rule")


def suggested(folder: Folder, draft: Draft) -> tuple[list[CaseGrid], int]:
    """With the number of gaps for which no loan was found."""
    from ecl_engine.cases.suggestions import suggestions

    with as_if_saved(folder, draft) as path:
        rulebook = Rulebook.open(path)
        version, policy = rulebook.versions[0], rulebook.at(None)
        suite = run_suite(version, draft.path)
        suite = replace(suite, cases=[each for each in suite.cases if not each.failures], unconfirmed=[])
        found = suggestions(suite, policy, library.own_files(version))
    cases: dict[Text, list[dict[str, Text]]] = {}
    for row in found.rows:
        name = Text(row[CASE]) if CASE in row else next(reversed(cases))
        cases.setdefault(name, []).append({key: Text(each) for key, each in row.items() if key != CONFIRMED})
    return [_grid(case_of(name, rows, policy), {}) for name, rows in cases.items()], len(found.left)
