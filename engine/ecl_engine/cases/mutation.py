"""Makes each small edit to a policy in turn, to find those that none of its cases notices."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import replace
from functools import partial

from ecl_engine.cases.mutants import Edit, edited, edits_of
from ecl_engine.cases.regression import CaseResult, Suite
from ecl_engine.diagnostics import Place
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.compiler.result_columns import TOLERANCES
from ecl_engine.rules.evaluation.values import Constant, both
from ecl_engine.rules.graph import Graph, Match
from ecl_engine.runs.day import Day
from ecl_engine.solver.encoding.supervision import supervised
from ecl_engine.solver.encoding.symbolic_tape import SymbolicTape
from ecl_engine.solver.encoding.symbols import Symbols, switches_of
from ecl_engine.solver.encoding.terms import Term, compare, differ, every, some

_EFFORT = 5_000_000
NOTICED, HARMLESS, MISSED = "noticed", "harmless", "missed"


def outcomes(
    suite: Suite, policy: Policy, files: Container[str], skip: Container[tuple[Place, str]]
) -> Iterator[tuple[Edit, str]]:
    """Each edit is noticed, or is proved to change no result, or is missed."""
    original = supervised(partial(_encoded, policy))
    for edits in edits_of(policy, files):
        if (edits[0].place, edits[0].words) in skip:
            continue
        made: dict[Policy, Policy] = {}
        if any(notices(case, edits, made) for case in suite.cases):
            yield edits[0], NOTICED
        elif supervised(partial(_changes_nothing, policy, original, edited(policy.graph, edits), edits)):
            yield edits[0], HARMLESS
        else:
            yield edits[0], MISSED


def _encoded(policy: Policy) -> Symbols:
    symbols = Symbols(policy.graph, SymbolicTape(policy.inputs, loans=2), switches_of(policy.graph))
    symbols.unknowns.facts += symbols.accepted()
    return symbols


def notices(case: CaseResult, edits: list[Edit], made: dict[Policy, Policy]) -> bool:
    if not any(_touches(day, edit) for day in case.days for edit in edits):
        return False

    def changed(policy: Policy) -> Policy:
        if policy not in made:
            made[policy] = replace(policy, graph=edited(policy.graph, edits))
        return made[policy]

    return case.fails_with(changed)


def _touches(day: Day, edit: Edit) -> bool:
    """Whether the edit changes a value that was needed. Most cases are ruled out by this, without a run."""
    if edit.name not in day.demand.needed or not edit.applies_to(day.policy.graph):
        return False
    evaluation, node = day.evaluation, day.policy.graph.nodes[edit.name]
    old, new = evaluation.value(edit.name), evaluation.work_out(replace(node, body=edit.new))
    if isinstance(old, Constant) and isinstance(new, Constant):
        return bool(old.value != new.value)
    changed = evaluation.full(old, node.type).ne_missing(evaluation.full(new, node.type))
    return both(changed, day.demand.needed[edit.name]) is not False


def _changes_nothing(policy: Policy, original: Symbols, graph: Graph, edits: list[Edit]) -> bool:
    """For two loans of a borrower, on any date, with any memory and any switches."""
    switches = switches_of(graph)
    if any(each.name in switches for each in edits):
        return False
    changed, other = graph.downstream(*(each.name for each in edits)), Symbols(graph, original.unknowns, switches)
    other.known = {key: value for key, value in original.known.items() if graph.identity[key[0]] not in changed}
    if not original.unknowns.possible(
        some(differ(original.value(e.name), other.value(e.name)) for e in edits), _EFFORT
    ):
        return True
    used = policy.used
    shown = [name for name in graph.nodes if name in used and graph.nodes[name].role == "rule"]

    def differs(name: str) -> Term:
        has_tolerance = name in policy.controls and policy.controls[name].tolerance
        weighs = compare("!=", original.value(f"{name}.amount").value, 0) if has_tolerance else True
        return every([differ(original.value(name), other.value(name)), weighs])

    # A tolerance says when a control opens, and is no part of any figure.
    results = [name for name in policy.results if name not in TOLERANCES and not name.endswith(".tolerance")]
    differences = [differs(name) for name in (*results, *shown) if graph.identity[name] in changed]
    for name in used:
        # A row that refuses or warns is a result too, whatever the values.
        if isinstance(body := graph.nodes[name].body, Match) and graph.identity[name] in changed:
            for n in (
                n for n, branch in enumerate(body.branches) if branch.is_written and (branch.refuse or branch.alert)
            ):
                before, after = (compare("==", each.value(name).value, n) for each in (original, other))
                differences.append(compare("!=", before, after))
    return not original.unknowns.possible(some(differences), _EFFORT)
