"""The kinds of value, and how each is written."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Any

from ecl_engine.diagnostics import listed
from ecl_engine.formatting import UNITS, grouped, per_cent, trimmed


class Kind(StrEnum):
    FLAG = "flag"
    WHOLE = "whole_number"
    NUMBER = "number"
    RATE = "rate"
    MONEY = "money"
    MONTHS = "months"
    DATE = "date"
    TEXT = "text"
    CHOICE = "choice"
    RATES = "rates"
    NUMBERS = "numbers"
    CURVE = "curve"
    BLANK = "blank"


PLAIN = frozenset({Kind.WHOLE, Kind.NUMBER})
NUMERIC = PLAIN | {Kind.RATE, Kind.MONEY, Kind.MONTHS}
ORDERED = NUMERIC | {Kind.DATE, Kind.CHOICE}
LISTS = frozenset({Kind.RATES, Kind.NUMBERS, Kind.CURVE})

_DESCRIPTIONS = {
    Kind.FLAG: "true or false",
    Kind.WHOLE: "a whole number",
    Kind.NUMBER: "a plain number",
    Kind.RATE: "a rate",
    Kind.MONEY: "an amount",
    Kind.MONTHS: "a period",
    Kind.DATE: "a date",
    Kind.TEXT: "text",
    Kind.RATES: "a list of rates",
    Kind.NUMBERS: "a list of numbers",
    Kind.CURVE: "a curve",
    Kind.BLANK: "blank",
}


@dataclass(frozen=True)
class Type:
    """`choices` run from best to worst. An `optional` value may be missing."""

    kind: Kind
    choices: tuple[str, ...] = ()
    optional: bool = False

    def __str__(self) -> str:
        return f"one of {listed(self.choices)}" if self.kind is Kind.CHOICE else _DESCRIPTIONS[self.kind]

    def maybe(self, optional: bool = True) -> Type:
        return self if optional == self.optional else replace(self, optional=optional)


FLAG, WHOLE, NUMBER = Type(Kind.FLAG), Type(Kind.WHOLE), Type(Kind.NUMBER)
RATE, MONEY, MONTHS = Type(Kind.RATE), Type(Kind.MONEY), Type(Kind.MONTHS)
DATE, TEXT, CURVE = Type(Kind.DATE), Type(Kind.TEXT), Type(Kind.CURVE)
RATES, NUMBERS, BLANK = Type(Kind.RATES), Type(Kind.NUMBERS), Type(Kind.BLANK, optional=True)

_QUANTITY = re.compile(r"(Rs\.? ?|₹ ?)?([\d.]+) ?(%|day|month|year|lakh|crore)?s?")
_SUFFIXES = {
    "%": (Decimal("0.01"), RATE),
    "day": (Decimal(1), WHOLE),
    "month": (Decimal(1), MONTHS),
    "year": (Decimal(12), MONTHS),
    "lakh": (Decimal(UNITS["lakh"]), MONEY),
    "crore": (Decimal(UNITS["crore"]), MONEY),
}


def quantity(text: str) -> tuple[float, Type]:
    """The value of `2.85%`, `6 months`, `Rs 25 crore` or `90`. Raises ValueError if it has none."""
    match = _QUANTITY.fullmatch(text)
    if match is None or len(match[2]) > 24:
        raise ValueError("has too many digits")
    currency, digits, suffix = match.groups()
    scale, type_ = _SUFFIXES.get(suffix, (Decimal(1), MONEY if currency else NUMBER if "." in digits else WHOLE))
    value = Decimal(digits) * scale
    if currency and type_ != MONEY:
        raise ValueError("has two units")
    if type_ in (WHOLE, MONTHS) and value != int(value):
        raise ValueError(f"is not a whole number of {'days' if type_ == WHOLE else 'months'}")
    return float(value), type_


def show(value: Any, type_: Type) -> str:
    """A value as a reader would write it."""
    if value is None:
        return "blank"
    match type_.kind:
        case Kind.FLAG:
            return "true" if value else "false"
        case Kind.RATE:
            return per_cent(value)
        case Kind.MONEY:
            precise = trimmed(value, 4)
            return precise if len(precise.partition(".")[2]) > 2 else grouped(value)
        case Kind.MONTHS:
            return f"{trimmed(value, 2)} month{'' if value == 1 else 's'}"
        case Kind.WHOLE | Kind.NUMBER:
            return trimmed(value)
        case kind if kind in LISTS:
            return f"[{', '.join(show(item, NUMBER if kind is Kind.NUMBERS else RATE) for item in value)}]"
    return str(value)
