"""Syntax to typed expressions: literals, names, logic and comparison."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from functools import partial

from ecl_engine.diagnostics import Text, listed, suggest
from ecl_engine.rules.graph import Const, Expr, Formula, Op, Ref
from ecl_engine.rules.language import conversion
from ecl_engine.rules.language.scope import Checked, Facts, Scope, each
from ecl_engine.rules.language.syntax import Syntax
from ecl_engine.rules.spelling import respelt
from ecl_engine.rules.types import (
    BLANK,
    DATE,
    FLAG,
    LISTS,
    NUMBERS,
    NUMERIC,
    ORDERED,
    PLAIN,
    RATE,
    RATES,
    TEXT,
    Kind,
    Type,
    quantity,
)

_WORDS = {"true": Const(True, FLAG), "false": Const(False, FLAG), "blank": Const(None, BLANK)}


def check(syntax: Syntax, scope: Scope, hint: Type | None = None) -> Checked:
    """`hint` is the type expected here. It gives bare labels their meaning."""
    source, parts = scope.source(syntax), syntax.parts
    if hint and source in hint.choices:
        return Checked(Const(source, hint.maybe(False)))
    match syntax.form:
        case "brackets":
            return check(parts[0], scope, hint)
        case "quantity" | "date" | "string":
            return _literal(syntax, scope)
        case "name":
            return _name(syntax, scope, hint)
        case "and" | "or":
            return _logic(syntax, scope)
        case "not":
            return negated(condition(parts[0], scope))
        case "given" | "missing":
            operand = check(parts[0], scope).expr
            facts = frozenset([scope.builder.graph.identity[operand.name]] if isinstance(operand, Ref) else [])
            given = Checked(Op("given", (operand,), FLAG), if_true=facts)
            return given if syntax.form == "given" else negated(given)
        case "compare":
            return Checked(_comparison(syntax.word, parts, syntax, scope))
        case "in" | "not_in":
            tests = each(partial(_comparison, "==", (parts[0], item), syntax, scope) for item in parts[1].parts)
            found = Checked(Op("or", tuple(tests), FLAG))
            return found if syntax.form == "in" else negated(found)
        case "if":
            test = condition(parts[0], scope)
            sides = [scope.knowing(side.if_true).taking(side.expr) for side in (test, negated(test))]
            values, type_ = alike(parts[1:], sides, hint)
            return Checked(Op("if", (test.expr, *values), type_))
        case "arithmetic":
            left, right = each(partial(required, part, scope) for part in parts)
            return Checked(conversion.arithmetic(left, right, syntax, scope))
        case "negate":
            return _negative(syntax, scope)
        case "list":
            return _list(syntax, scope, hint)
    return scope.builder.call(syntax, scope, hint)


def required(syntax: Syntax, scope: Scope) -> Checked:
    return conversion.present(check(syntax, scope), syntax, scope)


def typed(syntax: Syntax, scope: Scope, wanted: Type) -> Expr:
    return conversion.convert(check(syntax, scope, wanted), wanted, syntax, scope)


def condition(syntax: Syntax, scope: Scope) -> Checked:
    checked = check(syntax, scope)
    conversion.convert(checked, FLAG, syntax, scope)
    return checked


def written(text: Text, scope: Scope, wanted: Type) -> Formula:
    scope, syntax = scope.reading(text)
    return scope.formula(syntax, typed(syntax, scope, wanted))


def negated(test: Checked) -> Checked:
    return Checked(Op("not", (test.expr,), FLAG), test.if_false, test.if_true)


def alike(parts: Sequence[Syntax], scopes: Sequence[Scope], wanted: Type | None = None) -> tuple[list[Expr], Type]:
    """Several expressions as values of one type, which is optional if any of them is."""
    pairs = list(zip(parts, scopes, strict=True))
    hint = wanted
    found: dict[int, Checked] = {}

    def check_part(index: int) -> None:
        nonlocal hint
        found[index] = check(*pairs[index], hint)
        hint = hint or found[index].type

    # The parts that stand by themselves go first: their type tells what the labels mean.
    labels = [i for i, pair in enumerate(pairs) if _may_be_label(*pair)]
    each(partial(check_part, i) for i in range(len(pairs)) if i not in labels)
    each(partial(check_part, i) for i in labels)
    values = [found[i] for i in range(len(pairs))]
    type_ = conversion.common_type(values)
    if wanted and all(conversion.fits(value, wanted) for value in values):
        type_ = wanted.maybe(type_.optional)
    converted = each(partial(conversion.convert, v, type_, *pair) for v, pair in zip(values, pairs, strict=True))
    return converted, type_


def _may_be_label(syntax: Syntax, scope: Scope) -> bool:
    """A kept column may have the name of a label, as `emi` has."""
    found = scope.builder.find(syntax.word, scope.module) if syntax.form == "name" else None
    return syntax.form == "quantity" or (syntax.form == "name" and (not found or getattr(found[1].note, "kept", False)))


def _literal(syntax: Syntax, scope: Scope) -> Checked:
    if syntax.form == "string":
        return Checked(Const(syntax.word[1:-1], TEXT))
    try:
        if syntax.form == "date":
            return Checked(Const(dt.date.fromisoformat(syntax.word), DATE))
        value, type_ = quantity(syntax.word)
    except ValueError as error:
        problem = "is not on the calendar" if syntax.form == "date" else str(error)
        raise scope.error("bad-value", f"has `{syntax.word}`, which {problem}", syntax) from None
    return Checked(Const(value, type_), bare=syntax.word.replace(".", "").isdigit())


def _name(syntax: Syntax, scope: Scope, hint: Type | None) -> Checked:
    word = syntax.word
    if word.lower() in _WORDS:
        return Checked(_WORDS[word.lower()])
    found = scope.builder.find(word, scope.module)
    if found is None:
        if hint and hint.choices:
            advice = suggest(word, hint.choices, f"use {listed(hint.choices)}")
            raise scope.error("unknown-choice", f"has `{word}`, which is not one of the choices", syntax, advice)
        otherwise = "put text in quotes" if hint and hint.kind is Kind.TEXT else "define it, or declare it as an input"
        advice = suggest(word, scope.builder.known_names(scope.module), otherwise)
        advice = f"write `{respelt(word)}`" if word[0].isdigit() and respelt(word) != word else advice
        raise scope.error("unknown-name", f"reads `{word}`, which is not defined", syntax, advice)
    checked = scope.builder.resolve(*found, scope.case)
    assert isinstance(checked.expr, Ref)
    name = checked.expr.name
    if scope.builder.node(name).role == "match":
        raise scope.error("wrong-type", f"reads the whole grid `{word}`", syntax, f"name a column: `{word}.COLUMN`")
    scope.reads.append((syntax.start, syntax.end, name))
    return scope.narrowed(checked)


def _logic(syntax: Syntax, scope: Scope) -> Checked:
    """A part is only read when those before it left the answer open, so it may rely on their guards."""
    is_and = syntax.form == "and"
    open_facts: Facts = frozenset()

    def next_part(part: Syntax) -> Checked:
        nonlocal open_facts
        checked = condition(part, scope.knowing(open_facts))
        open_facts |= checked.if_true if is_and else checked.if_false
        return checked

    parts = each(partial(next_part, part) for part in syntax.parts)
    expr = Op(syntax.form, tuple(part.expr for part in parts), FLAG)
    settled = frozenset.intersection(*(part.if_false if is_and else part.if_true for part in parts))
    return Checked(expr, open_facts, settled) if is_and else Checked(expr, settled, open_facts)


def _comparison(sign: str, parts: Sequence[Syntax], whole: Syntax, scope: Scope) -> Expr:
    sides, type_ = alike(parts, [scope, scope])
    for side, part in zip(sides, parts, strict=True):
        conversion.present(Checked(side), part, scope)
    if type_.kind in LISTS or (sign not in ("==", "!=") and type_.kind not in ORDERED):
        raise scope.error("wrong-type", f"cannot use `{sign}` on {type_}", whole)
    if type_.kind is Kind.TEXT:
        sides = [Op("fold", (side,), TEXT) for side in sides]
    return Op(sign, tuple(sides), FLAG)


def _negative(syntax: Syntax, scope: Scope) -> Checked:
    operand = required(syntax.parts[0], scope)
    if operand.type.kind not in NUMERIC:
        raise scope.error("wrong-type", f"has a minus sign before {operand.type}", syntax)
    if isinstance(operand.expr, Const):
        return Checked(Const(-operand.expr.value, operand.type), bare=operand.bare)
    return Checked(Op("negate", (operand.expr,), operand.type))


def _list(syntax: Syntax, scope: Scope, hint: Type | None) -> Checked:
    wanted = RATE if hint and hint.kind is Kind.RATES else None
    items, type_ = alike(syntax.parts, [scope] * len(syntax.parts), wanted)
    if type_.optional or type_.kind not in PLAIN | {Kind.RATE}:
        raise scope.error("wrong-type", "has a list that is not all rates or all plain numbers", syntax)
    result = RATES if type_.kind is Kind.RATE else NUMBERS
    values = tuple(item.value for item in items if isinstance(item, Const))
    return Checked(Const(values, result) if len(values) == len(items) else Op("list", tuple(items), result))
