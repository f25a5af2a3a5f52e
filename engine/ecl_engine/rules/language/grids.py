"""Grids: look-up tables whose key cells are labels or bands."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from typing import Any

from ecl_engine.diagnostics import Text
from ecl_engine.rules.forms import Grid, Noted
from ecl_engine.rules.graph import Body, Branch, Const, Expr, Formula, Match, Op, Pick, Ref
from ecl_engine.rules.language import decision_tables, expressions
from ecl_engine.rules.language.scope import Scope, each
from ecl_engine.rules.spelling import Ambiguous, as_band
from ecl_engine.rules.types import FLAG, NUMERIC, TEXT, Kind, Type, show

_ANY = ("any", "otherwise")
_BAND = re.compile(r"(?:(over|from) (.+?))?(?:(?:^|,? )(up to|under) (.+))?")
_SIGNS = {"over": ">", "from": ">=", "up to": "<=", "under": "<"}


@dataclass(frozen=True)
class KeyCell:
    """Matches any of `labels`, or the values that pass every one of `edges`; with neither, everything."""

    text: Text
    labels: tuple[Any, ...] = ()
    edges: tuple[tuple[str, float], ...] = ()

    def holds(self, value: Any) -> bool:
        passes = (
            {">": value > at, ">=": value >= at, "<=": value <= at, "<": value < at}[sign] for sign, at in self.edges
        )
        return value in self.labels if self.labels else all(passes)

    def test(self, key: Ref) -> list[Expr]:
        if self.labels:
            return [Op("or", tuple(Op("==", (key, Const(v, key.type)), FLAG) for v in self.labels), FLAG)]
        return [Op(sign, (key, Const(at, key.type)), FLAG) for sign, at in self.edges]


def match(grid: Grid, scope: Scope) -> Match:
    keys = each(partial(_key, column, scope) for column in grid.columns[: grid.keys])
    rows = each(partial(_row, row, grid, keys, scope) for row in grid.rows)
    _check_bands(rows, keys, scope)
    _check_reached(rows, keys, scope)
    if (hole := _uncovered(rows, keys)) is not None:
        missing = " and ".join(f"`{column}` {value}" for column, value in zip(grid.columns, hole, strict=False))
        raise scope.error("no-otherwise", f"has no row for {missing}", help="add one, or end with an `otherwise` row")
    compared = [
        scope.step(key.name, Formula(Op("fold", (key,), TEXT)), TEXT) if key.type == TEXT else key for key in keys
    ]
    name = scope.module.prefix + scope.owner
    branches = []
    for cells in rows:
        tests = [test for cell, key in zip(cells, compared, strict=True) for test in cell.test(key)]
        text = ", ".join(cell.text for cell in cells)
        alert = grid.fallback_alert if any(cell.text == "otherwise" for cell in cells) else None
        when = Formula(Op("and", tuple(tests), FLAG) if tests else Const(True, FLAG), text)
        branches.append(Branch(f"{name} row [{text}]", when, cells[0].text, Noted(), alert))
    branches.append(
        Branch(
            name,
            decision_tables.ALWAYS,
            scope.text,
            Noted(),
            refuse=f"grid `{name}` has no row that fits",
            is_written=False,
        )
    )
    return Match(tuple(branches), tuple(key.name for key in keys))


def column(grid: Grid, name: str, position: Ref, scope: Scope) -> tuple[Body, Type]:
    cells = [row[grid.columns.index(Text(name))] for row in grid.rows]
    choices = grid.choices.get(Text(name))
    wanted = Type(Kind.CHOICE, tuple(map(str, choices))) if choices else None
    wanted = Type(Kind(grid.types[Text(name)]), optional=True) if name in grid.types else wanted
    values, type_ = decision_tables.results(cells, [scope] * len(cells), wanted)
    for cell, value in zip(cells, values, strict=True):
        if type_.kind is Kind.RATE and isinstance(value.expr, Const) and (value.expr.value or 0) < 0:
            raise replace(scope, text=cell).error("out-of-range", f"has `{cell}`, which is below 0%")
    return Pick(position, (*values, Formula(Const(None, type_)))), type_


def _key(name: Text, scope: Scope) -> Ref:
    scope, syntax = scope.reading(name)
    key = expressions.required(syntax, scope).expr
    if not isinstance(key, Ref) or key.type.kind not in NUMERIC | {Kind.CHOICE, Kind.TEXT, Kind.FLAG}:
        raise scope.error("wrong-type", f"cannot look up `{name}`, which is {key.type}")
    return key


def _row(row: Sequence[Text], grid: Grid, keys: Sequence[Ref], scope: Scope) -> list[KeyCell]:
    if len(row) != len(grid.columns):
        here = replace(scope, text=row[0] if row else scope.text)
        raise here.error("bad-row", f"has a row of {len(row)} cells under {len(grid.columns)} columns")
    return each(partial(_cell, text, key.type, scope) for text, key in zip(row, keys, strict=False))


def _cell(text: Text, type_: Type, scope: Scope) -> KeyCell:
    def value(part: str) -> Any:
        found = decision_tables.constant(text.standing_for(part.strip()), scope, type_).value
        return " ".join(found.lower().split()) if type_ == TEXT else found

    if text in _ANY:
        return KeyCell(text)
    if text.lower() in _ANY and type_.kind is not Kind.TEXT:
        raise replace(scope, text=text).error("bad-value", f"has `{text}`", help=f"write `{text.lower()}`")
    if text.startswith("["):
        return KeyCell(text, labels=tuple(map(value, text[1:-1].split(","))))
    if type_.kind in NUMERIC:
        try:
            spelt = as_band(text)
        except Ambiguous as error:
            raise scope.ambiguous(text, error) from None
        spelt = re.sub(r"^((?:over|from) .*?)(?<! up) to ", r"\1 up to ", spelt)
        if text and (band := _BAND.fullmatch(spelt)):
            pairs = (band.group(1, 2), band.group(3, 4))
            return KeyCell(text, edges=tuple((_SIGNS[word], value(at)) for word, at in pairs if word))
        low, to, high = spelt.partition(" to ")
        if to:
            return KeyCell(text, edges=((">=", value(low)), ("<=", value(high))))
    return KeyCell(text, labels=(value(text),))


def _probes(cells: Sequence[KeyCell], type_: Type) -> list[Any]:
    """A value from each stretch that the cells tell apart."""
    if type_.kind not in NUMERIC:
        known = {Kind.CHOICE: type_.choices, Kind.FLAG: (False, True)}.get(type_.kind)
        return list(known or [*dict.fromkeys(label for cell in cells for label in cell.labels), "anything else"])
    edges = sorted({at for cell in cells for _, at in cell.edges} | {v for cell in cells for v in cell.labels})
    if not any(cell.edges for cell in cells):
        # Plain numbers, such as grades, have no range to cover. A value outside them is refused when it is met.
        return edges or [0.0]
    if type_.kind is Kind.WHOLE:
        return sorted({probe for at in edges for probe in (at - 1, at, at + 1) if probe >= min(0, edges[0])})
    return sorted({min(0.0, edges[0]), *edges, *((a + b) / 2 for a, b in pairwise(edges)), math.floor(edges[-1]) + 1})


def _uncovered(rows: Sequence[Sequence[KeyCell]], keys: Sequence[Ref]) -> list[str] | None:
    if not rows:
        return []
    if not keys or any(all(cell.text in _ANY for cell in row) for row in rows):
        return None
    for probe in _probes([row[0] for row in rows], keys[0].type):
        hole = _uncovered([row[1:] for row in rows if row[0].holds(probe)], keys[1:])
        if hole is not None:
            return [show(probe, keys[0].type), *hole]
    return None


def _check_bands(rows: Sequence[Sequence[KeyCell]], keys: Sequence[Ref], scope: Scope) -> None:
    """Among rows that agree on their other keys, bands must meet exactly."""
    for position, ref in enumerate(keys):
        alike: dict[tuple[str, ...], list[KeyCell]] = {}
        for row in rows:
            if row[position].edges:
                alike.setdefault(tuple(c.text for i, c in enumerate(row) if i != position), []).append(row[position])
        for bands in alike.values():
            for code, message, band, _ in band_faults(bands, ref.type):
                hint = "let each band start where the last ends, as in `up to 60%` and `over 60% up to 80%`"
                raise replace(scope, text=band.text).error(code, message, help=hint)


def band_faults(bands: Sequence[KeyCell], type_: Type) -> Iterator[tuple[str, str, KeyCell, float]]:
    hits = [(probe, [band for band in bands if band.holds(probe)]) for probe in _probes(bands, type_)]
    for index, (probe, holding) in enumerate(hits):
        at = show(probe, type_)
        later = [found[0] for _, found in hits[index:] if found]
        if not holding and later and any(found for _, found in hits[:index]):
            yield "band-gap", f"has no band for {at}", later[0], probe
        # `up to 1 year` and then `up to 2 years` is a ladder: only a band with two edges can overlap.
        if len(holding) > 1 and any(len(band.edges) == 2 for band in holding):
            yield "band-overlap", f"puts {at} in both `{holding[0].text}` and `{holding[1].text}`", holding[1], probe


def _check_reached(rows: Sequence[Sequence[KeyCell]], keys: Sequence[Ref], scope: Scope) -> None:
    @cache
    def first_matches(among: tuple[int, ...], position: int) -> frozenset[int]:
        if position == len(keys) or len(among) < 2:
            return frozenset(among[:1])
        cells = [rows[row][position] for row in among]
        # NaN is the number that no cell lists, which only `any` and `otherwise` match.
        probes = _probes(cells, keys[position].type) + ([math.nan] if keys[position].type.kind in NUMERIC else [])
        groups = {tuple(row for row, cell in zip(among, cells, strict=True) if cell.holds(probe)) for probe in probes}
        return frozenset().union(*(first_matches(group, position + 1) for group in groups))

    reached = first_matches(tuple(range(len(rows))), 0)
    for number, row in enumerate(rows):
        if number not in reached and not (row is rows[-1] and row[0].text == "otherwise" and len(reached) > 1):
            hint = "the first row that matches decides, so move this one up or remove it"
            problem = f"has a row that those above it hide: row {number + 1}, for `{row[0].text}`"
            raise replace(scope, text=row[0].text).error("row-never-reached", problem, help=hint)
