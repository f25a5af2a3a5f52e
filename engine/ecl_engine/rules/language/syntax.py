"""Expression text to a syntax tree."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from ecl_engine.rules import spelling
from ecl_engine.rules.types import Type, quantity

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

MAX_LENGTH = 4000
MAX_NESTING = 50

GRAMMAR = r"""
?start: expr
?expr: either
     | "if" expr "then" expr "else" expr -> if
?either: both | both ("or" both)+ -> or
?both: negation | negation ("and" negation)+ -> and
?negation: test | "not" negation -> not
?test: sum
     | sum COMPARISON sum -> compare
     | sum "in" list -> in
     | sum "not" "in" list -> not_in
     | sum "is" "given" -> given
     | sum "is" "missing" -> missing
?sum: product | sum (PLUS | MINUS) product -> arithmetic
?product: signed | product (TIMES | OVER) signed -> arithmetic
?signed: power | MINUS signed -> negate
?power: atom | atom POWER signed -> arithmetic
?atom: QUANTITY -> quantity
     | DATE -> date
     | STRING -> string
     | NAME -> name
     | LABEL -> name
     | NAME "(" (argument ("," argument)*)? ")" -> call
     | list
     | "(" expr ")" -> brackets
list: "[" expr ("," expr)* "]"
?argument: expr | NAME "=" expr -> keyword

COMPARISON: "==" | "!=" | "<=" | ">=" | "<" | ">"
PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
POWER: "^"
DATE.3: /[0-9]{4}-[0-9]{2}-[0-9]{2}\b/
QUANTITY.2: /(Rs\.? ?|₹ ?)?[0-9]+(\.[0-9]+)?( ?%| (days?|months?|years?|lakh|crore)\b|(?![\w.]))/
LABEL: /[0-9]+[A-Za-z_]\w*/
NAME: /[A-Za-z_]\w*(\.\w+)*/
STRING: /"[^"]*"/ | /'[^']*'/
%ignore /\s+/
"""

# Most texts are one name or figure, and need no parser.
_ONE_WORD = re.compile(r"(?P<name>[A-Za-z_]\w*(?:\.\w+)*)|(?P<quantity>[0-9]+(?:\.[0-9]+)?%?)")
_KEYWORDS = frozenset(re.findall(r'"([a-z]+)"', GRAMMAR))
_HINTS = {
    "=": "compare with `==`",
    "&": "write `and`",
    "|": "write `or`",
    "!": "write `not`",
    ",": "write numbers without commas, as `100000` or `1 lakh`",
    ".": "write a digit on both sides of a decimal point",
    "AND": "write `and`",
    "OR": "write `or`",
    "<": "compare two things at a time, as in `a < b and b < c`",
    "<=": "compare two things at a time, as in `a <= b and b <= c`",
    "x": "multiply with `*`",
}


@dataclass(frozen=True)
class Syntax:
    """One construct. `word` is its name, operator or literal text; `start` and `end` are its span."""

    form: str
    word: str
    parts: tuple[Syntax, ...]
    start: int
    end: int

    def names(self) -> set[str]:
        own = {self.word} if self.form == "name" else set()
        return own.union(*(part.names() for part in self.parts))


class ParseError(Exception):
    def __init__(self, message: str, start: int, end: int, help: str = "") -> None:
        super().__init__(message)
        self.message, self.start, self.end, self.help = message, start, end, help


@cache
def _parser() -> Lark:
    from lark import Lark

    return Lark(GRAMMAR, parser="lalr", lexer="basic", propagate_positions=True)


@lru_cache(maxsize=4096)
def in_own_spelling(text: str) -> str:
    """What parses already keeps its meaning. The grammar itself never grows, since seals are made with it."""
    text = spelling.with_iso_dates(text) if len(text) <= MAX_LENGTH else text
    try:
        parse(text)
    except ParseError:
        if len(text) <= MAX_LENGTH:
            text = spelling.respelt(text)
            try:
                parse(text)
            except ParseError:
                spelling.check_is_no_band(text)
    return text


def figure(text: str) -> tuple[float, Type]:
    """As `quantity`, in any spelling."""
    return quantity(spelling.respelt(text))


@lru_cache(maxsize=4096)
def parse(text: str) -> Syntax:
    if len(text) > MAX_LENGTH:
        raise ParseError(f"is over {MAX_LENGTH} characters long", 0, 1, "split it into named values")
    if (word := _ONE_WORD.fullmatch(text)) and text not in _KEYWORDS:
        return Syntax(str(word.lastgroup), text, (), 0, len(text))
    from lark import UnexpectedCharacters, UnexpectedInput, UnexpectedToken

    try:
        return _tree(_parser().parse(text), 0)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type != "$END":
            found = str(error.token)
        elif isinstance(error, UnexpectedCharacters):
            found = error.char
        else:
            unclosed = "close the bracket; inside `{ }`, put quotes around text that holds a comma"
            hint = unclosed if text.count("(") + text.count("[") > text.count(")") + text.count("]") else ""
            raise ParseError("ends too soon", 0, len(text), hint) from None
        start = error.pos_in_stream or 0
        raise ParseError(f"has `{found}` out of place", start, start + len(found), _HINTS.get(found, "")) from None


def _tree(tree: Tree[Token], depth: int) -> Syntax:
    start, end = tree.meta.start_pos, tree.meta.end_pos
    if depth > MAX_NESTING:
        raise ParseError(f"is nested over {MAX_NESTING} deep", start, end, "split it into named values")
    word = next((str(child) for child in tree.children if isinstance(child, str)), "")
    parts = tuple(_tree(child, depth + 1) for child in tree.children if not isinstance(child, str))
    return Syntax(str(tree.data), word, parts, start, end)
