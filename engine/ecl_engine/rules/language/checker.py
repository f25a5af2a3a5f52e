"""Definitions to a graph: resolves names in dependency order and gathers every fault."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ecl_engine.diagnostics import Diagnostic, EclError, Text, fault
from ecl_engine.rules.forms import Grid, Noted, Parameter, Value
from ecl_engine.rules.graph import (
    Aggregate,
    Body,
    Const,
    Formula,
    Graph,
    InputColumn,
    Node,
    Op,
    Recall,
    Ref,
    Share,
    make_room,
    refs,
)
from ecl_engine.rules.graph import expressions as parts_of
from ecl_engine.rules.language import decision_tables, expressions, functions, grids
from ecl_engine.rules.language.scope import Checked, Definition, Given, GridColumn, Module, Scope, Vocabulary
from ecl_engine.rules.language.syntax import Syntax
from ecl_engine.rules.types import WHOLE, Kind, Type

MAX_CHAIN = 100


class Checker:
    """The first module may read the others' names, each under its prefix."""

    def __init__(self, modules: Sequence[Module], words: Vocabulary) -> None:
        self.modules, self.words = modules, words
        self.graph = Graph()
        self._faults: list[Diagnostic] = []
        self._done: dict[str, Checked | None] = {}
        self._chain: list[tuple[str, Definition]] = []

    def check(self) -> Graph:
        make_room()
        for module in self.modules:
            for definition in module.definitions.values():
                try:
                    self.resolve(module, definition, next(iter(module.weights)))
                except EclError:
                    continue
                except RecursionError:
                    raise fault(
                        "too-deep", f"`{definition.name}` is nested too deep", definition.name.place()
                    ) from None
        self._check_single()
        if self._faults:
            raise EclError(self._faults)
        return self.graph

    def scope(self, module: Module, name: Text, subject: str = "", case: str = "") -> Scope:
        return Scope(self, module, name, subject or f"`{name}`", case or next(iter(module.weights)), name)

    def find(self, name: str, module: Module) -> tuple[Module, Definition] | None:
        if name in module.definitions:
            return module, module.definitions[name]
        for other in self.modules[1:] if module is self.modules[0] else ():
            if name.startswith(other.prefix):
                return self.find(name.removeprefix(other.prefix), other)
        return None

    def known_names(self, module: Module) -> list[str]:
        others = self.modules[1:] if module is self.modules[0] else ()
        return [*module.definitions, *(other.prefix + name for other in others for name in other.definitions)]

    def call(self, syntax: Syntax, scope: Scope, hint: Type | None) -> Checked:
        return functions.call(syntax, scope, hint)

    def node(self, name: str) -> Node:
        return self.graph.nodes[name]

    def type_ahead(self, module: Module, definition: Definition) -> Type:
        """A value's type without its body where possible, since a value may read its own past."""
        if definition.like:
            return self.type_ahead(module, module.definitions[definition.like])
        return definition.type or self.resolve(module, definition, next(iter(module.weights))).type

    def resolve(self, module: Module, definition: Definition, case: str) -> Checked:
        name = module.prefix + definition.name
        case = case if case in module.weights else next(iter(module.weights))
        key = name if name in self._done else f"{name}[{case}]"
        if key not in self._done:
            self._enter(name, definition)
            try:
                checked = self._define(module, definition, case)
            except EclError as error:
                self._faults += error.diagnostics
                self._done[key := name] = None
            else:
                assert isinstance(checked.expr, Ref)
                self._done[key := checked.expr.name] = checked
            finally:
                self._chain.pop()
        if (found := self._done[key]) is None:
            raise EclError([])  # Its own fault is already on record.
        return found

    def add(self, scope: Scope, name: str, label: str, body: Body, type_: Type, role: str, note: Noted) -> Ref:
        read = [self.node(each) for expr in parts_of(body) for each in refs(expr)]
        weighted = isinstance(body, Formula) and isinstance(body.expr, Op) and body.expr.op == "total"
        by_case = role == "case" or (any(node.by_case for node in read) and not weighted)
        if isinstance(body, Aggregate):
            per_row = body.in_group or bool(body.by)
        else:
            per_row = role == "input" or isinstance(body, Recall | Share) or any(node.per_row for node in read)
        full = scope.module.prefix + name + (f"[{scope.case}]" if by_case else "")
        self.graph.add(Node(full, str(label), body, type_, role, scope.text, note, per_row, by_case))
        return Ref(full, type_)

    def _enter(self, name: str, definition: Definition) -> None:
        names = [entered for entered, _ in self._chain]
        if name in names:
            circle = " -> ".join(f"`{step}`" for step in [*names[names.index(name) :], name])
            hint = f"for its value at the date before, write `previous({definition.name})` and state its `type`"
            raise fault("cycle", f"`{name}` depends on itself: {circle}", definition.name.place(), hint)
        if len(names) >= MAX_CHAIN:
            raise fault("too-deep", f"`{name}` ends a chain of over {MAX_CHAIN} values", definition.name.place())
        self._chain.append((name, definition))

    def _define(self, module: Module, definition: Definition, case: str) -> Checked:
        scope = self.scope(module, definition.name, definition.subject, case)
        checked = self._build(definition, scope)
        assert isinstance(checked.expr, Ref)
        if not (definition.weighted and self.node(checked.expr.name).by_case):
            return checked
        cases = {c: self._build(definition, replace(scope, case=c, steps=[])).expr for c in module.weights if c != case}
        by_case = {c: ref for c in module.weights if isinstance(ref := cases.get(c, checked.expr), Ref)}
        body = functions.weighted_sum(by_case, scope)
        return Checked(self.add(scope, definition.name, definition.name, body, checked.type, "value", Noted()))

    def _build(self, definition: Definition, scope: Scope) -> Checked:
        form, wanted, role = definition.form, definition.type, "generated" if definition.generated else "value"
        body: Body
        guards = Checked(Const(None, WHOLE))
        if definition.name == self.words.case:
            type_ = Type(Kind.CHOICE, tuple(scope.module.weights))
            body, role = Formula(Const(scope.case, type_), scope.case), "case"
        elif isinstance(form, Given):
            body, type_, role = InputColumn(form.column), form.type, "input" if form.per_row else "context"
        elif isinstance(form, Parameter):
            (body, type_), role = decision_tables.parameter(form, scope), "parameter"
        elif isinstance(form, Grid):
            body, type_, role = grids.match(form, scope), WHOLE, "match"
        elif isinstance(form, GridColumn):
            grid = scope.module.definitions[form.grid]
            position = self.resolve(scope.module, grid, scope.case).expr
            assert isinstance(grid.form, Grid) and isinstance(position, Ref)
            (body, type_), role = grids.column(grid.form, form.column, position, scope), "grid"
        else:
            body, type_, guards = self._value(form, scope, wanted)
        ref = self.add(scope, definition.name, definition.name, body, type_, role, definition.note)
        is_unitless = type_ == WHOLE and (
            (isinstance(form, Parameter) and not form.declared())
            or (isinstance(form, GridColumn) and form.column not in getattr(definition.note, "types", ()))
        )
        return Checked(ref, guards.if_true, guards.if_false, bare=is_unitless)

    def _value(self, form: Value, scope: Scope, wanted: Type | None) -> tuple[Body, Type, Checked]:
        unguarded = Checked(Const(None, WHOLE))
        if form.table is not None:
            return *decision_tables.table(form.table, scope, wanted), unguarded
        if form.rules is not None:
            return *decision_tables.rule_list(form.rules, form.otherwise, scope, wanted), unguarded
        assert form.formula is not None
        if wanted and wanted.kind is not Kind.FLAG:
            (formula,), type_ = decision_tables.results([form.formula], [scope], wanted)
            return formula, type_, unguarded
        scope, syntax = scope.reading(form.formula)
        checked = expressions.condition(syntax, scope) if wanted else expressions.check(syntax, scope)
        if checked.type.kind is Kind.BLANK or (checked.bare and checked.type.kind is Kind.NUMBER):
            hint = "write a rate with a `%` sign; for anything else, state its `type`"
            raise scope.error("no-unit", f"is `{form.formula}`, which has no unit", help=hint)
        return scope.formula(syntax, checked.expr), checked.type, checked

    def _check_single(self) -> None:
        """What is reported, remembered or recorded as fired cannot differ from case to case."""
        single = set(self.graph.remembered(self.graph.nodes))
        single |= {m.prefix + name for m in self.modules for name, d in m.definitions.items() if d.single}
        reported: set[str] = set()
        for node in self.graph.nodes.values():
            is_single = node.role == "rule" or node.name.rpartition("[")[0] in single
            if node.by_case and is_single and not reported & self.graph.upstream(node.name):
                reported.add(node.name)
                message = f"`{node.label}` differs from one {self.words.case} to another"
                hint = "wrap the part that differs in `weighted(...)`"
                self._faults.append(Diagnostic("not-weighted", message, node.origin.place(), hint))
