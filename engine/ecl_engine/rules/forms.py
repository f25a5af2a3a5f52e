"""The shapes in which a named value can be written."""

from __future__ import annotations

import datetime as dt
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from ecl_engine.diagnostics import Text, listed
from ecl_engine.rules.spelling import Ambiguous, respelt, with_iso_dates
from ecl_engine.rules.types import Kind, Type

_SCALAR: dict[str, Any] = {"type": ["string", "number", "boolean"]}
_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
RESERVED = frozenset(
    {"if", "then", "else", "and", "or", "not", "in", "is", "given", "missing", "true", "false", "blank"}
)


def _scalar(value: Any) -> Text:
    if not isinstance(value, str):
        raise ValueError("is empty" if value is None else "must be one value, not a list or a block")
    return value if isinstance(value, Text) else Text(value)


def _expression(value: Any) -> Text:
    if isinstance(value, list) and value:
        items = [_scalar(item) for item in value]
        return Text.at(f"[{', '.join(items)}]", items[0].source, items[0].start, items[-1].end)
    return _scalar(value)


def _name(value: Any) -> Text:
    text = _scalar(value)
    if not re.fullmatch(_NAME, text) or text in RESERVED:
        raise ValueError("cannot be a name: use letters, digits and `_`, and no word of the language")
    return text


def _day(value: Any) -> dt.date:
    try:
        return dt.datetime.strptime(with_iso_dates(respelt(str(value))), "%Y-%m-%d").date()
    except Ambiguous as error:
        raise ValueError(f"is `{value}`, which {error}: write {listed(error.meanings)}") from None
    except ValueError:
        raise ValueError("must be a date, written like 2027-04-01") from None


_AS_TEXT = PlainSerializer(str, return_type=str)
Scalar = Annotated[Text, PlainValidator(_scalar), _AS_TEXT, WithJsonSchema(_SCALAR)]
Name = Annotated[Text, PlainValidator(_name), _AS_TEXT, WithJsonSchema({"type": "string", "pattern": f"^{_NAME}$"})]
Expression = Annotated[
    Text,
    PlainValidator(_expression),
    _AS_TEXT,
    WithJsonSchema({"anyOf": [_SCALAR, {"type": "array", "items": _SCALAR}]}),
]
Day = Annotated[dt.date, BeforeValidator(_day)]
TypeName = Literal["flag", "whole_number", "number", "rate", "money", "months", "date", "text", "rates", "numbers"]


class Form(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, arbitrary_types_allowed=True, use_attribute_docstrings=False, defer_build=True
    )

    def _exactly_one(self, *keys: str) -> Self:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise ValueError(f"needs exactly one of {', '.join(f'`{key}`' for key in keys)}")
        return self


class Noted(Form):
    clause: Scalar | None = Field(default=None, description="Where the source document says this.")
    about: Scalar | None = Field(default=None, description="What it means, in plain words.")
    assumption: Scalar | None = Field(
        default=None, description="What was assumed where the source is silent or unclear."
    )
    illustrative: bool = Field(default=False, description="The figures only stand in for the user's own.")


class Declared(Noted):
    type: TypeName | None = None
    choices: list[Scalar] | None = Field(default=None, min_length=1, description="The allowed labels, best first.")

    @model_validator(mode="after")
    def _one_type(self) -> Self:
        if self.choices and self.type:
            raise ValueError("takes `type` or `choices`, not both")
        if self.choices and len({choice.lower() for choice in self.choices}) < len(self.choices):
            raise ValueError("lists a choice twice")
        return self

    def declared(self) -> Type | None:
        if self.choices:
            return Type(Kind.CHOICE, tuple(map(str, self.choices)))
        return Type(Kind(self.type)) if self.type else None


class Bounded(Declared):
    min: Scalar | None = Field(default=None, description="The least value allowed. For a rate, 0% unless stated.")
    max: Scalar | None = Field(default=None, description="The greatest value allowed. For a rate, 100% unless stated.")


class Input(Bounded):
    """A column of the data."""

    if_absent: Scalar | None = Field(default=None, description="The value where the column or the cell is empty.")
    optional: bool = Field(default=False, description="It may be missing, so each use must be guarded.")
    kept: bool = Field(
        default=False, description="It is read whenever the tape has it. A bad cell is a blank, and opens a control."
    )
    bands: bool = Field(default=False, description="For days: a cell may hold a band such as 31-60.")
    seldom_under: Scalar | None = Field(
        default=None, description="For a rate: below this, suspect a mix of fractions and per cent."
    )

    @model_validator(mode="after")
    def _typed(self) -> Self:
        if self.type in ("rates", "numbers"):
            raise ValueError("cannot be a list")
        return self._exactly_one("type", "choices")


class Parameter(Bounded):
    """A figure or a switch: one `value`, or `values` by the date from which each is in force."""

    value: Expression | None = None
    values: dict[Day, Expression] | None = Field(default=None, min_length=1)

    @model_validator(mode="after")
    def _valued(self) -> Self:
        return self._exactly_one("value", "values")


class Row(Noted):
    """`when` with `then` or `refuse`. The last row has `otherwise` or `refuse` alone."""

    id: Name | None = None
    when: Scalar | None = None
    then: Expression | None = None
    otherwise: Expression | None = None
    refuse: Scalar | None = Field(default=None, description="Stop with this message, if the value is needed.")
    alert: Scalar | None = Field(default=None, description="Warn with this message, if the row is used.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.when is not None and self.otherwise is not None:
            raise ValueError("takes `when` or `otherwise`, not both")
        if self.when is None and self.then is not None:
            raise ValueError("has `then` but no `when`")
        return self._exactly_one("otherwise" if self.when is None else "then", "refuse")


class Condition(Noted):
    id: Name
    when: Scalar
    applies_to: Scalar | None = Field(default=None, description="How far it reaches, or a parameter that says so.")

    @model_validator(mode="after")
    def _traceable(self) -> Self:
        if self.clause is None and self.assumption is None:
            raise ValueError("needs a `clause`, or an `assumption` where the source has none")
        return self


class Rule(Condition):
    """Every rule of a list is tried, and the worst result wins. Without `then`, the result is true."""

    then: Scalar | None = None


class Value(Declared):
    """A formula, a table whose first matching row decides, or a list of rules of which the worst wins."""

    formula: Scalar | None = None
    table: list[Row] | None = Field(default=None, min_length=1)
    rules: list[Rule] | None = None
    otherwise: Scalar | None = Field(default=None, description="The result when no rule fires.")
    optional: bool = Field(default=False, description="With `type` or `choices`: it may be blank.")

    @model_validator(mode="after")
    def _defined(self) -> Self:
        if self.otherwise is not None and self.rules is None:
            raise ValueError("takes `otherwise` only with `rules`; in a table it is the last row")
        return self._exactly_one("formula", "table", "rules")


def _spelt_out(value: Any) -> Any:
    return {"formula": value} if isinstance(value, str) else {"table": value} if isinstance(value, list) else value


AnyValue = Annotated[Value, BeforeValidator(_spelt_out, json_schema_input_type=Scalar | list[Row] | Value)]


def _rejoined(row: Any, width: int) -> Any:
    """A row with too many cells may have one that was cut at a comma."""
    if not isinstance(row, list) or len(row) <= width:
        return row
    cells = row[:1]
    for cell in row[1:]:
        whole = isinstance(cell, Text) and isinstance(cells[-1], Text) and cells[-1].joined(cell)
        cells = [*cells[:-1], whole] if whole else [*cells, cell]
    return cells


class Grid(Noted):
    """A look-up table. The first `keys` columns name what is looked up; the first matching row decides."""

    columns: list[Name] = Field(min_length=2)
    keys: int = Field(default=1, ge=1)
    rows: list[list[Expression]] = Field(default=[], description="In format 2, they go before any inherited rows.")
    replace_rows: list[list[Expression]] = Field(default=[], description="In place of inherited rows with their keys.")
    remove_rows: list[list[Expression]] = Field(default=[], description="The keys of inherited rows to drop.")
    choices: dict[Name, list[Scalar]] = Field(default={}, description="The labels of each column that holds labels.")
    types: dict[Name, TypeName] = Field(default={}, description="The type of any column whose cells do not show it.")
    fallback_alert: Scalar | None = Field(
        default=None, description="Warn with this message when an `otherwise` row is used."
    )

    @model_validator(mode="before")
    @classmethod
    def _whole_cells(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(data.get("columns"), list)):
            return data
        lists = {key: data[key] for key in ("rows", "replace_rows") if isinstance(data.get(key), list)}
        return data | {key: [_rejoined(row, len(data["columns"])) for row in rows] for key, rows in lists.items()}

    @model_validator(mode="after")
    def _shaped(self) -> Self:
        if not (self.rows or self.replace_rows or self.remove_rows):
            raise ValueError("needs `rows`")
        if self.keys >= len(self.columns):
            raise ValueError("has no column left after its keys")
        if len(set(self.columns)) < len(self.columns):
            raise ValueError("names a column twice")
        return self

    @property
    def is_blank(self) -> bool:
        """It is left for someone else to fill in."""
        return all(cell == "blank" for row in self.rows for cell in row[self.keys :])
