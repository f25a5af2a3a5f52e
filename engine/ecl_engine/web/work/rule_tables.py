"""A policy as sentences and decision tables, each line with its place."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from ecl_engine.diagnostics import Text
from ecl_engine.policy.additions import values_of
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.reports.policy_paper import provisions_of
from ecl_engine.rules.types import Kind
from ecl_engine.wording.names import capitalised, without_code
from ecl_engine.wording.provisions import GridInWords, Item, Provisions


@dataclass(frozen=True)
class Lines:
    """Each line is its subject or condition, what it says, and its clause. With no `home`, they cannot be changed.

    In a table the first line that fits decides, so its last line stays. `rules` have no order.
    """

    title: str
    lines: list[tuple[str, str, str]]
    home: str = ""
    is_table: bool = False
    note: str = ""
    otherwise: str = ""
    in_full: str = ""


@dataclass(frozen=True)
class GridRows:
    """`rows` are as they are written, and `choices` has the labels that each column takes, if it takes labels."""

    name: str
    in_words: GridInWords
    rows: list[list[str]]
    choices: list[tuple[str, ...]] = field(default_factory=list)
    is_estimated: bool = False


Part = tuple[str, list[Lines | GridRows]]


def parts(policy: Policy, estimated: Container[str]) -> list[Part]:
    own = provisions_of(policy)
    for_class, for_amount, *_ = own.definitions()
    staging = Lines(
        "",
        _sentences(own.staging()),
        "staging",
        note="Every rule is tried, and the worst stage decides. A loan that meets none is in Stage 1.",
    )
    minimums = Lines("The least provision for a portfolio", _sentences(own.minimums()), "minimums")
    found: list[Part] = [
        (
            "The class of a loan" if policy.is_prudential else "The stage of a loan",
            [*[staging] * (not policy.is_prudential), *(_definition(own, each) for each in for_class)],
        ),
        ("The provision", [*(_definition(own, each) for each in for_amount), minimums]),
        ("Tables of figures", [_grid(own, each, each.key in estimated) for each in own.grids()]),
        ("Assumptions", [Lines("", lines)] if (lines := _sentences(iter(dict.fromkeys(own.assumptions())))) else []),
    ]
    return [each for each in found if each[1]]


def _sentences(items: Iterator[Item]) -> list[tuple[str, str, str]]:
    return [(each.topic, each.text, each.clause) for each in items]


def _definition(own: Provisions, item: Item) -> Lines:
    if (value := values_of(own.document).get(Text(item.key))) is None:
        first, _, rest = item.text.partition("\n")
        return Lines(item.topic, [], note=first + f" Clause {item.clause}." * bool(item.clause), in_full=rest)
    told, lines = own.lines(item.key, value), list[tuple[str, str, str]]()
    for (test, then), row in zip(told, value.table or value.rules or ([value] if value.formula else ()), strict=False):
        is_last = getattr(row, "when", None) is None
        when = ("Otherwise" if lines else "Always") if is_last else f"If {test}"
        when = "With today's figures, this line is never used" if test == "never" else when
        lines.append((when, capitalised(then), str(row.clause or "")))
    notes = [
        capitalised(without_code(value.about or "")),
        f"Clause {value.clause}" * bool(value.clause and value.table),
    ]
    otherwise = f"Otherwise: {told[-1][1]}. Where several apply, the worst decides." if value.rules is not None else ""
    return Lines(item.topic, lines, item.key, value.rules is None, ". ".join(filter(None, notes)), otherwise)


def _grid(own: Provisions, told: GridInWords, is_estimated: bool) -> GridRows:
    grid = own.document.grids[Text(told.key)]
    types = [own.type_of(each if n < grid.keys else f"{told.key}.{each}") for n, each in enumerate(grid.columns)]
    choices = [("true", "false") if each.kind is Kind.FLAG else each.choices for each in types]
    return GridRows(told.key, told, [list(map(str, row)) for row in grid.rows], choices, is_estimated)
