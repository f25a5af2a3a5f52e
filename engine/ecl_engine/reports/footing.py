"""Rounds to the unit of the accounts so that every table foots, and tables agree with each other.

A total is rounded first, and is then shared among its parts by their largest remainders. Every table splits the book
by stage and then by kind of asset before anything else, so those figures are the same in all.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from ecl_engine.formatting import UNITS
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.reports.model import Table
from ecl_engine.runs.amounts import add
from ecl_engine.runs.groups import CLASSES, STAGES
from ecl_engine.runs.profile import GROSS
from ecl_engine.wording.names import words

LOANS, INVESTMENTS, COMMITMENTS, GUARANTEES, OTHERS = "loans", "investments", "commitments", "guarantees", "others"
NOT_AN_ADVANCE = "other"
_KINDS = dict.fromkeys(("debt_security", "mutual_fund", "equity", "security_receipt", "fvtpl"), INVESTMENTS)
_KINDS |= dict.fromkeys(("trade_receivable", "other_financial_asset"), OTHERS)
_GUARANTEES = ("financial_guarantee", "performance_guarantee", "letter_of_credit")
RISES = ("opening", "additions", "made", "closing")  # In a movement of NPAs, the other lines are taken off.
_MOST_PRODUCTS = 40  # Beyond so many of the lender's own names, the standard ones serve.


def rounded(amount: float, unit: str) -> float:
    return shared([amount], unit)[0]


def shared(parts: Sequence[float], unit: str, total: float | None = None) -> list[float]:
    """Each in whole hundredths of the unit. They add up to `total`, or else to their own rounded sum."""
    step, paise = UNITS[unit], [round(each * 100) for each in parts]
    whole = sum(paise) if total is None else round(total * 100)
    wanted = (2 * abs(whole) + step) // (2 * step) * (1 if whole >= 0 else -1)
    found = [each // step for each in paise]
    # A part that is nil stays nil, while there is another.
    order = sorted(range(len(paise)), key=lambda n: (not paise[n], -(paise[n] % step)))
    order = order[: sum(map(bool, paise))] or order[:1]
    each_gets, more = divmod(wanted - sum(found), len(order) or 1)
    for turn, n in enumerate(order):
        found[n] += each_gets + (turn < more)
    return [each * step / 100 for each in found]


def footed(table: Table, unit: str) -> Table:
    """Its last line is a total. Each column of amounts that adds up to that still does when it is rounded."""
    *rows, last = (list(each.cells) for each in table.lines)
    for at, column in enumerate(table.columns[: len(last)]):
        parts = [row for row in rows if isinstance(row[at], int | float)] if column.style == "money" else []
        if parts and add(*(row[at] for row in parts)) == last[at]:
            for row, amount in zip(parts, shared([row[at] for row in parts], unit), strict=True):
                row[at] = amount
    lines = (replace(line, cells=tuple(row)) for line, row in zip(table.lines, (*rows, last), strict=True))
    return replace(table, lines=list(lines))


def rolled(opening: float, steps: Sequence[float], closing: float, unit: str) -> list[float]:
    """The steps between two balances that have been rounded already."""
    return shared(steps, unit, closing - opening)


@dataclass
class Footed:
    """The book's amounts: `gross`, `allowance`, `notional`, `principal`, and those of the cube by their own names."""

    items: pl.DataFrame
    unit: str
    _found: dict[tuple[str, ...], dict[tuple[Any, ...], float]] = field(default_factory=dict)

    @classmethod
    def of(cls, cube: pl.DataFrame, unit: str) -> Footed:
        """What is undrawn, with its provision, is an item of its own."""
        given = {
            name: pl.lit(None, pl.String)
            for name in ("instrument", "sector", "internal_grade", "asset_class", "product")
        }
        given |= {name: pl.lit(False) for name in ("npa", "is_advance", "restructured", "past_default_presumption")}
        book = cube.with_columns(**{name: each for name, each in given.items() if name not in cube.columns})
        product = (
            pl.col("product")
            .cast(pl.String)
            .replace({each: words(each) for each in book["product"].drop_nulls().unique()})
        )
        if PRODUCT_NAME in book.columns and book[PRODUCT_NAME].n_unique() <= _MOST_PRODUCTS:
            product = pl.col(PRODUCT_NAME).fill_null("Not given")
        book = book.with_columns(
            product=product.fill_null("All loans"), instrument=pl.col("instrument").cast(pl.String)
        )
        drawn = book.with_columns(
            kind=pl.col("instrument").replace_strict(_KINDS, default=LOANS),
            item=pl.when("is_advance").then("asset_class").otherwise(pl.lit(NOT_AN_ADVANCE)),
            gross=GROSS,
            allowance=pl.col("provision") - pl.col("provision_on_undrawn"),
        )
        undrawn = book.filter((pl.col("undrawn") != 0) | (pl.col("provision_on_undrawn") != 0)).select(
            *("group", "product", "sector"),
            kind=pl.when(pl.col("instrument").is_in(_GUARANTEES))
            .then(pl.lit(GUARANTEES))
            .otherwise(pl.lit(COMMITMENTS)),
            item=pl.lit(NOT_AN_ADVANCE),
            notional="undrawn",
            allowance="provision_on_undrawn",
        )
        return cls(pl.concat([drawn, undrawn], how="diagonal").with_columns(pl.selectors.float().fill_null(0)), unit)

    def amount(self, name: str, *path: str, **where: Any) -> float:
        """Splits the book by `path`, and adds up the parts that fit `where`. A tuple is any of its values."""
        keys = ("group", "kind", *path)
        tests = [(keys.index(key), each if isinstance(each, tuple) else (each,)) for key, each in where.items()]
        parts = self._split(name, keys).items()
        return round(sum(part for labels, part in parts if all(labels[at] in each for at, each in tests)), 2)

    def labels(self, key: str, **where: Any) -> list[Any]:
        """The largest first."""
        rows = self.items.filter(**where) if where else self.items
        sizes = rows.group_by(key).agg(
            size=(pl.sum("gross") + pl.sum("notional") + pl.col("allowance").abs().sum()).round(2)
        )
        return sizes.filter(pl.col("size") != 0).sort("size", key, descending=[True, False])[key].to_list()

    def _split(self, name: str, keys: tuple[str, ...]) -> dict[tuple[Any, ...], float]:
        if name not in self.items.columns:
            return {}
        if (name, *keys) not in self._found:
            above = (
                self._split(name, keys[:-1]) if keys[1:] else {(): rounded(float(self.items[name].sum()), self.unit)}
            )
            children: dict[tuple[Any, ...], dict[tuple[Any, ...], float]] = {}
            rows = self.items.group_by(keys).agg(pl.col(name).sum().round(2)).sort(keys).rows()
            for *labels, part in rows if keys[1:] else sorted(rows, key=lambda row: _position(row[0])):
                children.setdefault(tuple(labels[:-1]), {})[tuple(labels)] = part
            self._found[name, *keys] = {
                labels: part
                for parent, own in children.items()
                for labels, part in zip(own, shared(list(own.values()), self.unit, above[parent]), strict=True)
            }
        return self._found[name, *keys]


def _position(group: str) -> int:
    return (*STAGES, *CLASSES).index(group)


def rolled_by_group(table: Mapping[str, Mapping[str, float]], unit: str) -> dict[str, dict[str, float]]:
    """A movement by stage. Each line keeps its own rounded total, and remeasurement takes up what is left."""
    groups = sorted(table["opening"], key=_position)
    found = {
        line: dict(zip(groups, shared([each[group] for group in groups], unit), strict=True))
        for line, each in table.items()
    }
    for group in groups:
        others = sum(each[group] for line, each in found.items() if line not in ("remeasurement", "closing"))
        found["remeasurement"][group] = round(found["closing"][group] - others, 2)
    return found


def rolled_npas(moved: Mapping[str, Any], unit: str) -> dict[str, Any]:
    """Provisions are the gross less the net at each end, and write-offs are one figure, so the three tables agree."""
    ends = {key: [rounded(moved[key][end], unit) for end in ("opening", "closing")] for key in ("gross", "net")}
    ends["provisions"] = [round(gross - net, 2) for gross, net in zip(ends["gross"], ends["net"], strict=True)]
    found = dict(moved)
    for key, (opening, closing) in ends.items():
        own = {name: rounded(each, unit) for name, each in moved[key].items()}
        signs = {name: 1 if name in RISES else -1 for name in own if name not in ("opening", "write_offs", "closing")}
        steps = [moved[key][name] * sign for name, sign in signs.items()]
        steps = rolled(opening - own.get("write_offs", 0), steps, closing, unit)
        found[key] = own | {"opening": opening, "closing": closing}
        found[key] |= {name: each * sign + 0.0 for (name, sign), each in zip(signs.items(), steps, strict=True)}
    return found
