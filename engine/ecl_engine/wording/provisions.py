"""All that a policy provides, as items in plain English, each with its clause."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ecl_engine.diagnostics import Text
from ecl_engine.formatting import in_a_list, in_words
from ecl_engine.policy.additions import values_of
from ecl_engine.policy.compiler.clauses import PREFIX
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.policy_file import Memory, PolicyFile
from ecl_engine.policy.library import BUNDLED
from ecl_engine.rules.forms import Grid, Noted, Parameter, Value
from ecl_engine.rules.graph import Const, Expr, Formula, Match, Node, Pick, Ref, Worst
from ecl_engine.rules.types import FLAG, Type
from ecl_engine.wording import rules
from ecl_engine.wording.english import English, as_it
from ecl_engine.wording.names import capitalised, key_in_words, label, noun, without_code, words
from ecl_engine.wording.summaries import summary_of


@dataclass(frozen=True)
class Item:
    """`key` stays the same from one version of the policy to the next."""

    key: str
    topic: str
    text: str
    clause: str = ""


@dataclass(frozen=True)
class GridInWords:
    key: str
    name: str
    columns: list[str]
    rows: list[list[str]]
    keys: int
    note: str


@dataclass
class Provisions:
    """Of a policy, or with a `prefix`, of its norms. `standard` has the names that it takes from the standard parts."""

    policy: Policy
    document: PolicyFile
    prefix: str
    standard: Container[str]
    english: English = field(init=False)

    def __post_init__(self) -> None:
        self.english = English(self.policy.graph, self.prefix)
        self._nodes = {name.partition("[")[0]: node for name, node in reversed(self.policy.graph.nodes.items())}
        self._used = self._behind(*self.policy.results)
        is_ecl = self.document.kind == "ecl"
        self._for_class = self._behind(self.prefix + ("stage" if is_ecl else "asset_class"))
        self._for_amount = self._behind(self.prefix + "provision")

    def staging(self) -> Iterator[Item]:
        for rule in self.document.staging:
            text = rules.staging_sentence(self.english, rule)
            yield Item(rule.id, rules.title_of(self.policy, rule.id), _with_about(text, rule), _clause(rule))

    def minimums(self) -> Iterator[Item]:
        for each in self.document.minimums:
            yield Item(each.id, words(each.id), rules.minimum_sentence(self.english, each), _clause(each))

    def definitions(self) -> tuple[list[Item], list[Item], list[Item], list[Item]]:
        """Those behind the stage or class, those behind the provision, any others, and the standard conventions."""
        found: tuple[list[Item], ...] = ([], [], [], [])
        for name, form in (self.document.memory | values_of(self.document)).items():
            kind = 0 if name in self._for_class else 1 if name in self._for_amount else 2
            if name in self._used and not (name in self.standard and kind == 2):
                text = self._memory(name, form) if isinstance(form, Memory) else self._value(name, form)
                item = Item(name, capitalised(noun(name)), _with_about(text, form), _clause(form))
                found[3 if name in self.standard or (kind == 0 and self._is_machinery(name, form)) else kind].append(
                    item
                )
        return found[0], found[1], found[2], found[3]

    def defining(self, names: Sequence[str]) -> list[Item]:
        """Those of these values that the policy defines for itself."""
        forms = values_of(self.document)
        own = (
            (name, forms[Text(name)])
            for name in names
            if name in forms and name in self._used and name not in self.standard
        )
        return [
            Item(name, capitalised(noun(name)), _with_about(self._value(name, form), form), _clause(form))
            for name, form in own
        ]

    def summarised(self, kind: str, items: Iterable[Item]) -> list[Item]:
        """Each in brief, if it is a bundled text that has a summary."""
        forms = {each.id: each for each in self.document.staging} if kind == "staging" else values_of(self.document)

        def figure(found: re.Match[str]) -> str:
            return self._figure(found[1], self.document.parameters[Text(found[1])])

        def brief(item: Item) -> Item:
            said = summary_of(kind, item.key, forms[Text(item.key)])
            has_figures = said and all(name in self._nodes for name in re.findall(r"{(\w+)}", said))
            return replace(item, topic="", text=re.sub(r"{(\w+)}", figure, said)) if said and has_figures else item

        return list(map(brief, items))

    def in_brief(self, for_class: bool) -> Iterator[Item]:
        """The terms behind the stage, or else the amount: in the policy's words, or in full if it cites a clause."""
        for name, form in (self.document.memory | values_of(self.document)).items():
            is_behind = name in self._for_class if for_class else name in self._for_amount - self._for_class
            if is_behind and name not in self.standard and (form.about or form.clause):
                text = (
                    _sentence(form.about)
                    if form.about
                    else self._memory(name, form)
                    if isinstance(form, Memory)
                    else self._value(name, form)
                )
                yield Item(name, capitalised(noun(name)), text, _clause(form))

    def figures(self) -> Iterator[Item]:
        for name, form in self.document.parameters.items():
            if name in self._used and (name not in self.standard or name in self._for_amount):
                yield Item(
                    name,
                    capitalised(noun(name)),
                    f"{capitalised(self._figure(name, form))}\n{_sentence(form.about or '')}".strip(),
                    _clause(form),
                )
        if (scenarios := self.document.scenarios) and len(scenarios.weights) > 1:
            text = in_a_list(f"{label(name)} {weight}" for name, weight in scenarios.weights.items())
            yield Item("scenarios", "Weights of the scenarios", capitalised(text), _clause(scenarios))

    def grids(self) -> Iterator[GridInWords]:
        for name, grid in self.document.grids.items():
            if name in self._used and name not in self.standard:
                rows = [
                    [self._cell(name, grid, n, column) for column in range(len(row))] for n, row in enumerate(grid.rows)
                ]
                columns = [
                    capitalised(noun(each)) if n < grid.keys else words(each) for n, each in enumerate(grid.columns)
                ]
                notes = [_sentence(grid.about or ""), f"Clause {grid.clause}." if grid.clause else ""]
                yield GridInWords(str(name), words(name), columns, rows, grid.keys, " ".join(filter(None, notes)))

    def checks(self) -> Iterator[Item]:
        for kind, outcome, checks in (
            ("alert", "A warning", self.document.alerts),
            ("control", "A control opens", self.document.controls),
            ("refusal", "The run stops", self.document.refusals),
        ):
            for each in (each for each in checks if each.id not in self.standard):
                body = self._node(f"{kind}.{each.id}").body
                test = self._match(body).branches[0].when.expr if isinstance(body, Pick) else _expr(body)
                if (when := self.english.test(test)) != "never":
                    when = "in every run" if when == "always" else f"if {when}"
                    text = f"{outcome} {when}.\nIt says: {_sentence(each.say)}"
                    yield Item(f"{kind} {each.id}", words(each.id), text, _clause(each))

    def assumptions(self) -> Iterator[Item]:
        document = self.document
        named = {**document.parameters, **document.grids, **document.memory, **values_of(document)}
        notes: list[tuple[str, Noted]] = [(each.id, each) for each in (*document.staging, *document.minimums)]
        notes.append(("scenarios", document.scenarios or Noted()))
        for name, form in named.items():
            if name not in self._used or (name in self.standard and name not in self._for_amount):
                continue
            parts = (*(getattr(form, "table", None) or ()), *(getattr(form, "rules", None) or ()))
            notes += [(name, each) for each in (form, *parts)]
        for topic, note in notes:
            text = note.assumption or (
                "The figures are illustrative, and not the lender's own." if note.illustrative else ""
            )
            if text:
                figure = f" The figure is {self._figure(topic, note)}." if isinstance(note, Parameter) else ""
                yield Item(f"{topic} {text}", capitalised(noun(topic)), _sentence(text) + figure, note.clause or "")

    def columns(self) -> Iterator[Item]:
        read = self.policy.columns_read()
        for name, form in self.document.inputs.items():
            if name in read and name not in self.standard:
                default = self._nodes.get(f"{self.prefix}{name}.if_absent")
                lack = "It may be left out." if form.optional else "Every loan must have it."
                lack = (
                    f"If it is left out, it is taken as {self.english.value(_expr(default.body))}." if default else lack
                )
                yield Item(
                    name, capitalised(noun(name)), f"{_sentence(form.about or '')} {lack}".strip(), _clause(form)
                )

    def type_of(self, name: str) -> Type:
        return self._node(name).type

    def _is_machinery(self, name: str, form: Noted) -> bool:
        """A bundled part's own working, on which it has nothing to say."""
        is_of_a_part = Path(self._node(name).origin.source.name).parent == BUNDLED / "parts"
        return is_of_a_part and not (form.about or form.clause or form.assumption)

    def _behind(self, *names: str) -> set[str]:
        found = (
            name.removeprefix(self.prefix)
            for name in self.policy.graph.upstream(*names)
            if name.startswith(self.prefix)
        )
        return {name.partition("[")[0].partition("#")[0].partition(".")[0] for name in found}

    def _node(self, name: str) -> Node:
        """Of a value that differs by scenario, the first scenario's."""
        first = next(iter(self.document.scenarios.weights)) if self.document.scenarios else ""
        return self.policy.graph.nodes.get(f"{self.prefix}{name}[{first}]") or self._nodes[self.prefix + name]

    def _match(self, pick: Pick) -> Match:
        body = self.policy.graph.nodes[pick.match.name].body
        assert isinstance(body, Match)
        return body

    def _figure(self, name: str, form: Parameter) -> str:
        body = self._node(name).body
        if not isinstance(body, Pick):
            return self.english.value(_expr(body))
        dated = zip(sorted(form.values or (), reverse=True), body.values, strict=False)
        return "; ".join(reversed([f"{self.english.value(each.expr)} from {in_words(date)}" for date, each in dated]))

    def _result(self, expr: Expr) -> str:
        is_test = expr.type == FLAG and not isinstance(expr, Const)
        test = as_it(self.english.test(expr)) if is_test else ""
        return {"": self.english.value(expr), "always": "yes", "never": "no"}.get(test, f"yes if {test}")

    def lines(self, name: str, form: Value) -> list[tuple[str, str]]:
        """The condition and the result of each row or rule of a value, and then of its `otherwise`."""
        before_minimums = f"{PREFIX}{name}.own"
        body = self._node(before_minimums if self.prefix + before_minimums in self._nodes else name).body
        if isinstance(body, Pick):
            return [
                (
                    self.english.test(branch.when.expr),
                    f"the run stops, as {without_code(branch.refuse)}" if branch.refuse else self._result(value.expr),
                )
                for branch, value in zip(self._match(body).branches, body.values, strict=True)
            ]
        if not isinstance(body, Worst):
            return [("always", self._result(_expr(body)))]
        found = []
        for rule, (_, value) in zip(form.rules or (), body.rules, strict=True):
            wide = ", for it or any other loan of its borrower" if rules.reaches_borrower(self.english, rule) else ""
            found.append((self.english.test(rules.condition_of(self.english, rule)), self._result(value.expr) + wide))
        return [*found, ("always", self._result(body.otherwise.expr))]

    def _value(self, name: str, form: Value) -> str:
        lines = self.lines(name, form)
        if form.formula:
            return f"{capitalised(lines[0][1])}."
        if form.rules is not None:
            told = [f"If {test}: {then}{_cited(rule)}." for (test, then), rule in zip(lines, form.rules, strict=False)]
            worst = " Where several apply, the worst decides." if form.otherwise not in (None, "false", "true") else ""
            return "\n".join([*told, f"Otherwise: {lines[-1][1]}.{worst}"])
        told = []
        for (test, then), row in zip(lines, form.table or (), strict=True):
            when = f"If {test}" if test != "always" else "Otherwise" if told else "Always"
            said = f"{when}: {then}" if when != "Always" else capitalised(then)
            told += [f"{said}{_cited(row)}."] if test != "never" else []
            if test == "always":
                break
        return "\n".join(told)

    def _memory(self, name: str, form: Memory) -> str:
        def part(key: str) -> Ref:
            return Ref((node := self._node(f"{name}.{key}_")).name, node.type)

        test, is_shared = self.english.test, form.per == "borrower"
        if form.keep:
            kept = self.english.value(part("keep"))
            return f"{capitalised(kept)}, as it stood when it first became so that {test(part('as_long_as'))}."
        lines = [f"It starts when{', for any loan of the borrower,' if is_shared else ''} {test(part('set_when'))}."]
        lines += [f"It runs from {self.english.value(part('since'))}."] if form.since else []
        lines += (
            [f"It is also taken to have begun on {self.english.value(part('seeded_on'))}."] if form.seeded_on else []
        )
        ending = f" and{', for every loan,' if is_shared else ''} {test(part('clear_when'))}" if form.clear_when else ""
        return "\n".join([*lines, f"It ends when that cause has gone{ending}."])

    def _cell(self, name: str, grid: Grid, row: int, column: int) -> str:
        cell = grid.rows[row][column]
        if column < grid.keys:
            return key_in_words(cell)
        body = self._node(f"{name}.{grid.columns[column]}").body
        assert isinstance(body, Pick)
        return capitalised(self.english.value(body.values[row].expr))


def _expr(body: object) -> Expr:
    assert isinstance(body, Formula)
    return body.expr


def _sentence(text: str) -> str:
    return f"{capitalised(without_code(text)).removesuffix('.')}." if text else ""


def _with_about(text: str, note: Noted) -> str:
    return f"{_sentence(note.about)}\n{text}" if note.about else text


def _clause(note: Noted) -> str:
    return str(note.clause or ("Assumed" if note.assumption else ""))


def _cited(note: Noted) -> str:
    return f" (clause {note.clause})" if note.clause else ""
