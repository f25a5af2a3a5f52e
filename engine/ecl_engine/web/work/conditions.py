"""A condition as a list of tests to choose from, and the way back to its text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ecl_engine.diagnostics import fault
from ecl_engine.policy.additions import values_of
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.policy.library import BUNDLED
from ecl_engine.rules.graph import Ref
from ecl_engine.rules.language.syntax import ParseError, Syntax, in_own_spelling, parse
from ecl_engine.rules.types import LISTS, NUMERIC, Kind, Type
from ecl_engine.wording.english import English
from ecl_engine.wording.names import capitalised, noun, terms, without_code

NEW_MARK = "+"  # As a subject, a yes-or-no column that the policy does not have yet.
_KNOWN = {"is given": "is known", "is missing": "is not known"}
_AMONG = {"in": "is", "not in": "is not"}
_SIZES = {">": "is more than", ">=": "is at least", "<": "is less than", "<=": "is at most", "==": "is", "!=": "is not"}
_DATES = {"within": "is within the last", ">": "is after", ">=": "is on or after", "<": "is before"}
_DATES |= {"<=": "is on or before"}
_OF_A_FLAG = {"yes": "Yes", "no": "No"}


@dataclass
class Criterion:
    """Without a `subject`, it is a part that the form cannot take apart, and `value` is its text."""

    subject: str | None = None
    sign: str | None = None
    value: str = ""
    labels: list[str] = field(default_factory=list)

    @property
    def takes_a_figure(self) -> bool:
        return self.sign in (*_SIZES, *_DATES)


@dataclass
class Criteria:
    tests: list[Criterion] = field(default_factory=list)
    joined_by: str = "and"


@dataclass(frozen=True)
class Term:
    label: str
    type: Type
    is_offered: bool = True
    is_figure: bool = False

    @property
    def signs(self) -> dict[str, str]:
        kind = self.type.kind
        own = _SIZES if kind in NUMERIC else {Kind.FLAG: _OF_A_FLAG, Kind.DATE: _DATES}.get(kind, _AMONG)
        return own | (_KNOWN if self.type.optional else {})


Terms = Mapping[str, Term]


def terms_of(policy: Policy, owner: str) -> dict[str, Term]:
    """All that a line of the value `owner` can read, which is nothing that rests on that value."""
    graph, document, english = policy.graph, policy.document, English(policy.graph)
    own = [each for each in graph.nodes if each.partition("[")[0] == owner]
    later = graph.downstream(*own) if own else set()
    defined = document.memory | values_of(document)
    offered = {*document.inputs, *document.parameters, *terms()["offered"]}
    offered |= {name for name in defined if Path(name.source.name).parent != BUNDLED / "parts"}
    found = {}
    for name, node in graph.nodes.items():
        is_named = name in offered or name in defined or re.fullmatch(rf"{NORMS}\w+", name)
        is_circular = graph.identity[name] in later and name != "stage_so_far"
        if is_named and not is_circular and node.type.kind not in LISTS:
            is_figure = node.role == "parameter"
            figure = f" ({english.value(Ref(name, node.type))})" if is_figure else ""
            is_offered = name in offered and (not is_figure or Path(node.origin.source.name).stem != "close")
            found[name] = Term(capitalised(english.name(name)) + figure, node.type, is_offered, is_figure)
    return found


def read(text: str | None, known: Terms) -> Criteria:
    if not text:
        return Criteria()
    whole = parse(text := in_own_spelling(text))
    if whole.form not in ("and", "or"):
        return Criteria([_test(whole, text, known)])
    if (single := _guarded(whole, text, known)) is not None:
        return Criteria([single])
    return Criteria(list(_tests(whole, text, known)), whole.form)


def _tests(whole: Syntax, text: str, known: Terms) -> Iterator[Criterion]:
    tests = [_test(each, text, known) for each in whole.parts]
    compared = {each.subject for each in tests if _needs_guard(each, known)} if whole.form == "and" else set()
    return (each for each in tests if not (each.sign == "is given" and each.subject in compared))


def _guarded(syntax: Syntax, text: str, known: Terms) -> Criterion | None:
    """`x is given and x > 5` is one test."""
    tests = list(_tests(syntax, text, known)) if syntax.form == "and" else []
    return tests[0] if len(tests) == 1 else None


def _test(syntax: Syntax, text: str, known: Terms) -> Criterion:
    def written(part: Syntax) -> str:
        return text[part.start : part.end]

    form, parts = syntax.form, syntax.parts
    if form == "brackets" and (single := _guarded(parts[0], text, known)):
        return single
    first = parts[0] if parts else syntax
    if first.form == "name" and (term := known.get(first.word)):
        sign = {"name": "yes", "not": "no", "given": "is given", "missing": "is missing", "not_in": "not in"}.get(
            form, syntax.word if form in ("compare", "call") else form
        )
        if "in" in term.signs and sign in ("==", "!=", *_AMONG):
            items = parts[1].parts if sign in _AMONG else parts[1:]
            labels = [each.word.strip("\"'") for each in items]
            if all(
                each.form == "string" if term.type.kind is Kind.TEXT else label in term.type.choices
                for each, label in zip(items, labels, strict=True)
            ):
                return Criterion(first.word, {"==": "in", "!=": "not in"}.get(sign, sign), labels=labels)
        elif sign in term.signs:
            return Criterion(first.word, sign, written(parts[1]) if parts[1:] else "")
    return Criterion(value=written(syntax))


def _needs_guard(test: Criterion, known: Terms) -> bool:
    term = known.get(test.subject or "")
    return term is not None and term.type.optional and test.sign not in (*_KNOWN, "within")


def text_of(condition: Criteria, known: Terms) -> str | None:
    parts = []
    for test in condition.tests:
        text = _text(test, known)
        if _needs_guard(test, known):
            text = f"{test.subject} is given and {text}"
        is_mixed = condition.tests[1:] and _form_of(text) in {"and", "or", "if"} - {condition.joined_by}
        parts.append(f"({text})" if is_mixed else text)
    return f" {condition.joined_by} ".join(parts) or None


def _form_of(text: str) -> str:
    with suppress(ParseError, ValueError):
        return parse(in_own_spelling(text)).form
    return ""


def _text(test: Criterion, known: Terms) -> str:
    subject, sign, value = test.subject, test.sign, test.value.strip()
    if subject is None and value:
        return value
    if subject is None or sign is None:
        raise fault("bad-value", "a test is not complete", help="choose what it looks at and how, or take it out")
    if sign in (*_OF_A_FLAG, *_KNOWN):
        return {"yes": subject, "no": f"not {subject}"}.get(sign, f"{subject} {sign}")
    if not (test.labels if sign in _AMONG else value):
        raise fault("bad-value", f"the test of “{known[subject].label}” has nothing to compare it with")
    if sign not in _AMONG:
        value = figure_of(value, known)
        return f"within({subject}, {value})" if sign == "within" else f"{subject} {sign} {value}"
    labels = [_label(each, known[subject].type) for each in test.labels]
    return (
        f"{subject} {sign} [{', '.join(labels)}]"
        if labels[1:]
        else f"{subject} {'==' if sign == 'in' else '!='} {labels[0]}"
    )


def _label(text: str, type_: Type) -> str:
    if type_.kind is not Kind.TEXT and re.fullmatch(r"\w+", text):
        return text
    if '"' in text:
        raise fault("bad-value", f"{text} has a quotation mark, which a policy cannot hold")
    return f'"{text}"'


def figure_of(typed: str, known: Terms) -> str:
    """A field shows a named figure by its label."""
    return next((name for name, each in known.items() if each.label == typed), typed)


def label_of(text: str, known: Terms) -> str:
    return known[text].label if text in known else text


def in_brief(text: str) -> str:
    """Of a part that is kept as it is written."""
    return re.sub(r"[A-Za-z_][\w.]*", lambda found: noun(found[0].removeprefix(NORMS)), without_code(text))
