"""Calls: the functions of the language, and calculators."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ecl_engine.diagnostics import listed, suggest
from ecl_engine.rules.forms import Parameter
from ecl_engine.rules.graph import Aggregate, Calculator, Call, Const, Expr, Formula, Op, Recall, Ref, Share
from ecl_engine.rules.language import conversion, expressions
from ecl_engine.rules.language.scope import Checked, Definition, Module, Scope, each
from ecl_engine.rules.language.syntax import Syntax
from ecl_engine.rules.types import DATE, FLAG, MONEY, MONTHS, NUMERIC, ORDERED, RATE, TEXT, WHOLE, Kind, Type, show

Arguments = dict[str, Syntax]
ALL_LOANS, THESE_LOANS = "all_loans", "these_loans"


def call(syntax: Syntax, scope: Scope, hint: Type | None) -> Checked:
    name, words = syntax.word, scope.builder.words
    if name in _OF_MANY:
        return Checked(_of_many(syntax, scope, hint))
    table = _functions(words.group)
    if name in words.calculators:
        calculator = words.calculators[name]
        needed = [key for key, argument in calculator.arguments.items() if argument.default is None]
        expr = _calculator(calculator, _bind(syntax, scope, list(calculator.arguments), needed), syntax, scope)
    elif name in table:
        function, names = table[name]
        keys = [key.rstrip("?") for key in names.split()]
        expr = function(_bind(syntax, scope, keys, [key for key in keys if key in names.split()]), syntax, scope)
    else:
        advice = suggest(name, [*_OF_MANY, *table, *words.calculators])
        where = replace(syntax, end=syntax.start + len(name))
        raise scope.error("unknown-function", f"calls `{name}`, which is not a function", where, advice)
    if isinstance(expr, Ref):
        # The call now has a value of its own, which stands in the text for all that it read.
        scope.reads[:] = [read for read in scope.reads if not syntax.start <= read[0] < syntax.end]
        scope.reads.append((syntax.start, syntax.end, expr.name))
    return scope.narrowed(Checked(expr))


def _bind(syntax: Syntax, scope: Scope, names: Sequence[str], needed: Sequence[str]) -> Arguments:
    bound: Arguments = {}
    takes = f"it takes {listed(names, 'and')}"
    for position, part in enumerate(syntax.parts):
        named = part.form == "keyword"
        key = part.word if named else names[position] if position < len(names) else ""
        if key not in names or key in bound:
            what = f"`{key}` twice" if key in bound else f"`{key}`, which it does not take" if key else "too much"
            advice = takes if key in bound else suggest(key, names, takes)
            raise scope.error("bad-call", f"gives `{syntax.word}` {what}", part, advice)
        bound[key] = part.parts[0] if named else part
    if lacking := [key for key in needed if key not in bound]:
        raise scope.error("bad-call", f"calls `{syntax.word}` without {listed(lacking, 'and')}", syntax, takes)
    return bound


_OF_MANY = {"min": "min", "max": "max", "earliest": "min", "latest": "max", "first_of": "first_of"}


def _of_many(syntax: Syntax, scope: Scope, hint: Type | None) -> Expr:
    name, parts = syntax.word, syntax.parts
    if len(parts) < 2 or any(part.form == "keyword" for part in parts):
        raise scope.error("bad-call", f"must give `{name}` two or more values, without names", syntax)
    values, type_ = expressions.alike(parts, [scope] * len(parts), hint)
    if name in ("min", "max"):
        each(partial(conversion.present, Checked(v), part, scope) for v, part in zip(values, parts, strict=True))
    if name != "first_of" and type_.kind not in (ORDERED if name in ("min", "max") else {Kind.DATE}):
        raise scope.error("wrong-type", f"cannot take the `{name}` of {type_}", syntax)
    return Op(_OF_MANY[name], tuple(values), type_.maybe(all(value.type.optional for value in values)))


def _operator(op: str, types: Sequence[Type], result: Type, args: Arguments, _: Syntax, scope: Scope) -> Expr:
    ordered = [args[key] for key in _functions("")[op][1].split()]
    values = each(partial(expressions.typed, part, scope, t) for part, t in zip(ordered, types, strict=True))
    return Op(op, tuple(values), result)


def _to_whole(op: str, args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    value = expressions.required(args["value"], scope)
    if value.type.kind not in (Kind.NUMBER, Kind.WHOLE, Kind.MONTHS):
        raise scope.error("wrong-type", f"cannot use `{op}` on {value.type}", syntax, "for an amount, use `round`")
    return Op(op, (value.expr,), MONTHS if value.type == MONTHS else WHOLE)


def _today(syntax: Syntax, scope: Scope) -> Expr:
    name = Syntax("name", scope.builder.words.today, (), syntax.start, syntax.end)
    return expressions.check(name, replace(scope, reads=[])).expr


def _time_since(args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    elapsed = Op("months_between", (expressions.typed(args["date"], scope, DATE), _today(syntax, scope)), MONTHS)
    return scope.step(scope.source(syntax), scope.formula(syntax, elapsed), MONTHS)


def _within(args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    date = expressions.typed(args["date"], scope, DATE.maybe())
    end = Op("add_months", (date, expressions.typed(args["period"], scope, MONTHS)), DATE)
    return Op("and", (Op("given", (date,), FLAG), Op("<", (_today(syntax, scope), end), FLAG)), FLAG)


def _named(part: Syntax, syntax: Syntax, scope: Scope) -> tuple[Module, Definition]:
    if part.form != "name":
        raise scope.error("bad-call", f"must give `{syntax.word}` a name", part, "make it a named value first")
    found = scope.builder.find(part.word, scope.module)
    if found is None:
        expressions.check(part, scope)
        raise scope.error("bad-call", f"must give `{syntax.word}` a name", part)
    return found


def _first_day_over(args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    """Each value of a dated limit only counts while it is in force."""
    start = expressions.typed(args["counted_from"], scope, DATE)
    limit = expressions.typed(args["limit"], scope, WHOLE)
    form = _named(args["limit"], syntax, scope)[1].form
    if not (isinstance(form, Parameter) and form.values):
        return Op("add_days", (start, limit), DATE)
    dates = sorted(form.values)
    reached: list[Expr] = []
    for date in dates:
        day: Expr = Op("add_days", (start, expressions.written(form.values[date], scope, WHOLE).expr), DATE)
        reached.append(Op("max", (day, Const(date, DATE)), DATE) if reached else day)
    result = reached.pop()
    for day, superseded in zip(reversed(reached), reversed(dates), strict=False):
        result = Op("if", (Op("<", (day, Const(superseded, DATE)), FLAG), day, result), DATE)
    return result


def _previous(in_group: bool, args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    module, definition = _named(args["name"], syntax, scope)
    type_ = scope.builder.type_ahead(module, definition).maybe()
    return scope.step(scope.source(syntax), Recall(module.prefix + definition.name, in_group), type_)


def _kept(part: Syntax, expr: Expr, scope: Scope) -> Ref:
    return expr if isinstance(expr, Ref) else scope.step(scope.source(part), scope.formula(part, expr), expr.type)


def _keys(args: Arguments, scope: Scope) -> tuple[Ref, ...]:
    by = args.get("by")
    parts = () if by is None else by.parts if by.form == "list" else (by,)
    keys = ((part, expressions.required(part, scope).expr) for part in parts)
    return tuple(_kept(part, Op("fold", (key,), TEXT) if key.type == TEXT else key, scope) for part, key in keys)


def _over_group(function: str, args: Arguments, syntax: Syntax, scope: Scope) -> Ref:
    # A guard on this row says nothing about the group's other rows.
    part, inner = args["value"], replace(scope, facts=frozenset())
    value = expressions.typed(part, inner, FLAG) if function in ("any", "all") else expressions.check(part, inner).expr
    kinds = {"sum": {Kind.MONEY, Kind.WHOLE}, "min": ORDERED, "max": ORDERED}.get(function, {Kind.FLAG})
    if value.type.kind not in kinds:
        raise scope.error("wrong-type", f"cannot take the `{function}` of {value.type}", syntax)
    if value.type.kind is not Kind.DATE:
        conversion.present(Checked(value), part, inner)
    label = f"{scope.builder.words.group}.{function}({scope.source(part)})"
    return scope.step(label, Aggregate(function, _kept(part, value, inner), in_group=True), value.type)


def _total(args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    scope = replace(scope, facts=frozenset())
    where = expressions.condition(args["where"], scope) if "where" in args else Checked(Const(True, FLAG))
    value: Expr = Const(1.0, WHOLE)
    if "value" in args:
        value = expressions.required(args["value"], scope.knowing(where.if_true)).expr
    if value.type.kind not in (Kind.MONEY, Kind.WHOLE):
        raise scope.error("wrong-type", f"cannot add up {value.type}", syntax, "totals are of amounts or whole numbers")
    if "where" in args or not isinstance(value, Ref):
        value = scope.step(
            "its part", Formula(Op("if", (where.expr, value, Const(0.0, value.type)), value.type)), value.type
        )
    return scope.step(scope.source(syntax), Aggregate("sum", value, False, _keys(args, scope)), value.type)


def _share(args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    scope = replace(scope, facts=frozenset())
    amount, weight = (scope.formula(args[k], expressions.typed(args[k], scope, MONEY)) for k in ("amount", "weight"))
    among = args["among"].word if "among" in args else ALL_LOANS
    if among not in (ALL_LOANS, THESE_LOANS):
        raise scope.error(
            "bad-call", f"shares among `{among}`", args["among"], f"use {listed([THESE_LOANS, ALL_LOANS])}"
        )
    if among == THESE_LOANS and scope.guards:
        weight = replace(weight, expr=Op("if", (Op("and", scope.guards, FLAG), weight.expr, Const(0.0, MONEY)), MONEY))
    return scope.step(scope.source(syntax), Share(amount, weight, _keys(args, scope), among == THESE_LOANS), MONEY)


def weighted_sum(values: dict[str, Ref], scope: Scope) -> Formula:
    type_ = next(iter(values.values())).type
    terms: list[Expr] = []
    text, reads = "", []
    for case, value in values.items():
        weight = scope.module.weights[case]
        terms.append(Op("*", (Const(weight, RATE), value), type_))
        text += f"{' + ' if text else ''}{show(weight, RATE)} * "
        label = f"{scope.builder.node(value.name).label}[{case}]"
        reads.append((len(text), len(text) + len(label), value.name))
        text += label
    return Formula(Op("total", tuple(terms), type_), text, tuple(reads))


def _weighted(args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    part = args["value"]
    values: dict[str, Ref] = {}
    for case in scope.module.weights:
        inner = replace(scope, case=case, reads=[])
        values[case] = _kept(part, expressions.check(part, inner).expr, inner)
        if not scope.builder.node(values[case].name).by_case or len(scope.module.weights) == 1:
            return scope.step(
                scope.source(syntax), Formula(Op("total", (values[case],), values[case].type)), values[case].type
            )
    type_ = values[case].type
    if type_.kind not in NUMERIC - {Kind.WHOLE}:
        raise scope.error("wrong-type", f"cannot weight {type_}", syntax)
    return scope.step(scope.source(syntax), weighted_sum(values, scope), type_)


def _calculator(calculator: Calculator, args: Arguments, syntax: Syntax, scope: Scope) -> Expr:
    def argument(key: str) -> tuple[str, Formula]:
        spec = calculator.arguments[key]
        inner, part = scope, args.get(key)
        if part is None:
            about = replace(scope, subject=f"{scope.subject}, for the `{key}` of `{calculator.name}`,")
            is_undefined = spec.fallback and not scope.builder.find(str(spec.default), scope.module)
            inner, part = about.reading(scope.text.standing_for(str(spec.fallback if is_undefined else spec.default)))
        checked = expressions.check(part, inner, spec.types[0])
        wanted = next((t for t in spec.types if conversion.fits(checked, t)), spec.types[0])
        expr = conversion.convert(checked, wanted, part, inner)
        if isinstance(expr, Op):
            # Kept, so that the calculator's workings can be shown from the very figures it was given.
            expr = _kept(part, expr, inner)
            text = inner.source(part)
            return key, Formula(expr, text, ((0, len(text), expr.name),))
        return key, inner.formula(part, expr)

    arguments = each(partial(argument, key) for key in calculator.arguments)
    return scope.step(f"{calculator.name}(...)", Call(calculator, tuple(arguments)), calculator.result)


def _functions(group: str) -> dict[str, tuple[Callable[[Arguments, Syntax, Scope], Expr], str]]:
    """Each function with its arguments; `?` marks those that may be left out."""
    return {
        "round": (partial(_operator, "round", [MONEY], MONEY), "amount"),
        "round_up": (partial(_to_whole, "round_up"), "value"),
        "round_down": (partial(_to_whole, "round_down"), "value"),
        "months_between": (partial(_operator, "months_between", [DATE, DATE], MONTHS), "start end"),
        "time_since": (_time_since, "date"),
        "within": (_within, "date period"),
        "first_day_over": (_first_day_over, "limit counted_from"),
        "previous": (partial(_previous, False), "name"),
        f"{group}.previous": (partial(_previous, True), "name"),
        **{f"{group}.{name}": (partial(_over_group, name), "value") for name in ("any", "all", "min", "max", "sum")},
        "sum": (_total, "value where? by?"),
        "count": (_total, "where? by?"),
        "share": (_share, "amount weight by? among?"),
        "weighted": (_weighted, "value"),
    }
