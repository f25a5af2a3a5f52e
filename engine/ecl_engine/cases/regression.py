"""Runs a policy's regression cases, and finds the rules and rows that none of them reaches."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.cases.case_tables import read_cases
from ecl_engine.controls import notices
from ecl_engine.controls.control import OPEN
from ecl_engine.controls.policy_controls import found_by_policy, policy_controls
from ecl_engine.diagnostics import Diagnostic, EclError, Place, Text, fault, suggest
from ecl_engine.inputs.tape import KEYS, POSITION, Tape, read_tape
from ecl_engine.policy import approval, library
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.policy.formats.cases_file import Case, CasesFile, Loan
from ecl_engine.policy.library import Version
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings
from ecl_engine.rules.evaluation.values import mask
from ecl_engine.rules.graph import Match
from ecl_engine.rules.language.syntax import figure
from ecl_engine.rules.types import LISTS, NUMERIC, PLAIN, Kind, Type, show
from ecl_engine.runs import explanation, history
from ecl_engine.runs.day import Day
from ecl_engine.runs.plan import Plan, columns_wanted
from ecl_engine.runs.workings import Workings
from ecl_engine.tables.options import TableOptions
from ecl_engine.yaml_files.reading import is_file, read

Change = Callable[[Policy], Policy]
_CLOSE = 5e-7  # Rates are compared to four decimals of a per cent.


@dataclass
class CaseResult:
    name: str
    failures: list[Diagnostic] = field(default_factory=list)
    explanation: str = ""
    reached: set[str] = field(default_factory=set)
    days: list[Day] = field(default_factory=list)
    fails_with: Callable[[Change], bool] = lambda _: False


@dataclass
class Suite:
    """The outcome of the cases of one version of a policy. The `unconfirmed` were not run, and prove nothing."""

    policy: str
    cases: list[CaseResult]
    unreached: list[str]
    problems: list[Diagnostic]
    approved: bool
    unconfirmed: list[Case]
    run: Callable[[Case], CaseResult]

    @property
    def passed(self) -> bool:
        return not self.problems and not any(case.failures for case in self.cases)


def run_suite(version: Version, saved_as: Path | None = None) -> Suite:
    """The tables of cases of a draft are those beside the file that it was `saved_as`."""
    policy, path = Rulebook([version]).at(None), library.cases_of(version[0])
    file = read(path, CasesFile) if is_file(path) else CasesFile(format=1)
    tables = [read_cases(each, policy) for each in library.case_tables(saved_as or version[0])]
    problems = [found] if (found := approval.broken(version)) else []
    # A table's rows are whole: the defaults of the YAML file would be out of sight there.
    bare = file.model_copy(update={"defaults": {}})
    cases = [(each, file) for each in file.cases] + [(each, bare) for table in tables for each in table.confirmed]
    if not cases:
        hint = f"write them in {path.name}, or in {path.stem}.csv. `ecl test --suggest` drafts some"
        problems.append(Diagnostic("no-cases", f"`{policy.name}` has no cases", Place(str(version[0])), hint))
    rulebooks: dict[str, Rulebook] = {}

    def run(case: Case, file: CasesFile = bare) -> CaseResult:
        settings = Settings({str(name): str(value) for name, value in case.set.items()}, (), case, file.figures)
        key = repr([settings.values, case.adjustments, case.cash_flows])
        return run_case(rulebooks.setdefault(key, Rulebook([version], settings)), case, file)

    results = [run(*each) for each in cases]
    reached = set().union(*(result.reached for result in results))
    return Suite(
        policy.name,
        results,
        [each for each in reachable(policy, library.own_files(version)) if each not in reached],
        problems,
        approval.is_approved(version),
        [each for table in tables for each in table.unconfirmed],
        run,
    )


def reachable(policy: Policy, own: Container[str]) -> list[str]:
    """The rules, rows and alerts that are written in the files `own`."""
    used, found = policy.used, []
    for name, node in policy.graph.nodes.items():
        if name.startswith(NORMS) or name not in used:
            continue
        if isinstance(node.body, Match) and name not in (*policy.alerts, *policy.controls):
            # A table may have inherited rows beside its own.
            rows = [each for each in node.body.branches if each.is_written and each.origin.source.name in own]
            found += [] if policy.graph.is_generated(name) else [each.id for each in rows]
        elif node.origin.source.name not in own:
            continue
        elif node.role == "rule":
            found.append(f"rule {node.label}")
        elif name in policy.alerts:
            found.append(f"alert {policy.alerts[name].id}")
        elif name in policy.controls:
            found.append(f"control {policy.controls[name].id}")
    return list(dict.fromkeys(found))


def run_case(rulebook: Rulebook, case: Case, file: CasesFile) -> CaseResult:
    result = CaseResult(str(case.name))
    expects = any(loan.expect and (loan.expect.model_extra or loan.expect.rules is not None) for loan in case.loans)
    if not (expects or case.totals or case.alerts or case.no_alerts or case.refused):
        hint = "give a loan an `expect`, or the case `totals`, `alerts` or `refused`"
        result.failures.append(Diagnostic("expects-nothing", "this case expects nothing", case.name.place(), hint))
        return result
    try:
        policy = rulebook.at(None)
        check_settings(set(case.set), [rulebook])
        also = {_node(policy, name, case): list(range(len(case.loans))) for name in case.totals}
        for position, loan in enumerate(case.loans):
            for name in (loan.expect and loan.expect.model_extra) or ():
                also.setdefault(_node(policy, name, case), []).append(position)
        frame = _frame(policy, case, file)
    except EclError as error:
        result.failures += [
            each if each.place.line else replace(each, place=case.name.place()) for each in error.diagnostics
        ]
        return result
    options = TableOptions(constants=rulebook.settings.values)

    @cache
    def tape() -> Tape:
        found = read_tape(frame, *columns_wanted([Plan(rulebook)], list(also)), None, options)
        if found.bad:
            raise EclError(found.faults())
        return found

    def fails_with(change: Change) -> bool:
        days = history.days(lambda *when: change(rulebook.at(*when)), tape(), None, also)
        return bool(_judged(case, days, CaseResult(""), explains=False).failures)

    def days() -> Iterator[Day]:
        yield from history.days(rulebook.at, tape(), None, also)

    result.fails_with = fails_with
    return _judged(case, days(), result, explains=True)


def _judged(case: Case, days: Iterator[Day], result: CaseResult, explains: bool) -> CaseResult:
    refusal = ""
    try:
        for day in days:
            result.days.append(day)
            result.reached |= _reached(day) if explains else set()
            if not day.demand.failures:
                _compare_loans(day, case, result, explains)
        result.failures += _compare_book(day, case)
    except EclError as error:
        refusal = "; ".join(each.message for each in error.diagnostics)
    if (case.refused or "").lower() not in refusal.lower() or (refusal and not case.refused):
        wanted = f"a refusal that says `{case.refused}`" if case.refused else "a result"
        message = (
            f"expected {wanted}, but {f'the loans were refused: {refusal}' if refusal else 'the loans were accepted'}"
        )
        result.failures.append(Diagnostic("mismatch", message, (case.refused or case.name).place()))
    return result


def _node(policy: Policy, name: str, case: Case) -> str:
    name = name.removesuffix("_before_override") if policy.judgements.overrides else name
    name = re.sub(r"^ecl_(\w+)$", r"ecl[\1]", name) if f"ecl[{name[4:]}]" in policy.graph.nodes else name
    found = policy.columns.get(name) or policy.totals.get(name) or name
    if found not in policy.graph.nodes:
        known = [*policy.columns, *(each for each in policy.graph.nodes if "#" not in each)]
        raise fault("unknown-name", f"there is no value `{name}` to expect", case.name.place(), suggest(name, known))
    return found


def _frame(policy: Policy, case: Case, file: CasesFile) -> pl.DataFrame:
    own = [loan.model_extra or {} for loan in case.loans]
    rows: list[dict[Any, Any]] = [{**file.defaults, **case.defaults, **cells} for cells in own]
    names = list(dict.fromkeys(name for row in rows for name, cell in row.items() if cell is not None))
    known = [*KEYS, *policy.inputs]
    for name, cell in (each for row in rows for each in row.items() if each[0] not in known):
        # A cell with no value is what YAML makes of the rest of a text that has a comma.
        hint = suggest(name, known, "" if cell else "put quotes around text that holds a comma")
        place = (cell or case.name).place()
        raise fault("unknown-name", f"`{name}` is not a column that the policy knows", place, hint)
    return pl.DataFrame(
        {name: [row.get(name) and str(row[name]) for row in rows] for name in names},
        schema=dict.fromkeys(map(str, names), pl.String),
    )


def _reached(day: Day) -> set[str]:
    found = {f"rule {node.label}" for node, values in day.rules() if day.count(mask(values))}
    found |= {f"alert {a.id}" for name, a in day.policy.alerts.items() if day.count(mask(day.evaluation.value(name)))}
    found |= {
        f"control {c.id}" for name, c in day.policy.controls.items() if day.count(mask(day.evaluation.value(name)))
    }
    return found | {branch.id for _, branch, _ in day.demand.reached}


def _compare_loans(day: Day, case: Case, result: CaseResult, explains: bool) -> None:
    for row, (position, loan_id) in enumerate(day.rows.select(POSITION, "loan_id").rows()):
        failures = list(_compare_loan(day, row, case.loans[position], f"loan `{loan_id}` as of {day.as_of}", case))
        if failures and explains and not result.failures:
            result.explanation = explanation.as_text(explanation.explain(day.policy, Workings.of(day), loan_id))
        result.failures += failures


def _compare_loan(day: Day, row: int, loan: Loan, who: str, case: Case) -> Iterator[Diagnostic]:
    if loan.expect is None:
        return
    for name, expected in (loan.expect.model_extra or {}).items():
        yield from _compare(
            day,
            _node(day.policy, name, case),
            row,
            expected,
            f"{who}: `{name}`",
            day.loans.get_column(name, default=None),
        )
    if (rules := loan.expect.rules) is not None:
        fired = [each for each in day.loans["reasons"][row].split("; ") if each]
        if set(fired) != set(rules):
            message = f"{who}: expected the rules [{', '.join(rules)}], but [{', '.join(fired)}] fired"
            yield Diagnostic("mismatch", message, (rules[0] if rules else case.name).place())


def _compare_book(day: Day, case: Case) -> Iterator[Diagnostic]:
    for name, expected in case.totals.items():
        node = _node(day.policy, name, case)
        yield from _compare(
            day, node, None if day.policy.graph.nodes[node].per_row else 0, expected, f"the total `{name}`"
        )
    if not (case.alerts or case.no_alerts):
        return
    raised = {notice.id for notice in notices.warnings(day, notices.observe(day))}
    raised |= {each.id for each in policy_controls(day, found_by_policy(day)) if each.result == OPEN}
    known = (
        raised
        | {control.id for control in day.policy.controls.values()}
        | {alert.id for alert in day.policy.alerts.values()}
        | {b.id for n in day.policy.graph.nodes.values() if isinstance(n.body, Match) for b in n.body.branches}
        | set(day.policy.graph.nodes)
    )
    for name in case.alerts or ():
        if name not in raised:
            yield Diagnostic(
                "mismatch", f"expected the alert `{name}`, but it was not raised", name.place(), suggest(name, raised)
            )
    for name in case.no_alerts:
        if name in raised or name not in known:
            problem = "was raised" if name in raised else "is not an alert of this policy"
            yield Diagnostic("mismatch", f"expected no alert `{name}`, but it {problem}", name.place())


def _compare(
    day: Day, node: str, row: int | None, expected: Text, what: str, column: pl.Series | None = None
) -> Iterator[Diagnostic]:
    type_, column = day.policy.graph.nodes[node].type, day.reported(node) if column is None else column
    if row is None and type_.kind not in (Kind.MONEY, Kind.WHOLE, Kind.FLAG):
        yield Diagnostic("mismatch", f"{what} cannot be added up", expected.place())
        return
    actual = round(column.sum(), 2) if row is None else column.to_list()[row]
    type_ = Type(Kind.WHOLE) if row is None and type_.kind is Kind.FLAG else type_
    if not _agrees(actual, expected, type_):
        yield Diagnostic(
            "mismatch", f"{what} was expected to be {expected}, but is {show(actual, type_)}", expected.place()
        )


def _agrees(actual: Any, expected: str, type_: Type) -> bool:
    if actual is None or expected == "blank":
        return actual is None and expected == "blank"
    if type_.kind in LISTS:
        items = expected.strip("[]").split(", ")
        return len(items) == len(actual) and all(
            _agrees(a, b, Type(Kind.RATE)) for a, b in zip(actual, items, strict=True)
        )
    if type_.kind not in NUMERIC:
        wanted = {"yes": "true", "y": "true", "no": "false", "n": "false"} if type_.kind is Kind.FLAG else {}
        return show(actual, type_).lower() == wanted.get(expected.lower(), expected.lower())
    try:
        size, written = figure(expected.replace(",", "").removeprefix("-"))
    except (ValueError, ArithmeticError):
        return False
    if written.kind not in (*PLAIN, type_.kind):
        return False
    return math.isclose(actual, -size if expected.startswith("-") else size, rel_tol=0, abs_tol=_CLOSE)
