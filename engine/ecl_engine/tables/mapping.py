"""The mapping file: how a lender's own layout becomes the standard columns."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ecl_engine.rules.forms import Form, Name, Scalar
from ecl_engine.yaml_files.format_version import Format

Unit = Literal["rupees", "thousand", "lakh", "million", "crore", "percent", "fraction"]


class ColumnSource(Form):
    """A column comes from a header, is the same for every loan, or is worked out."""

    header: Scalar | None = None
    value: Scalar | None = None
    formula: Scalar | None = Field(default=None, description="In the policy language, over the tape's other columns.")
    type: Literal["flag", "whole_number", "number", "rate", "money", "months", "date", "text"] | None = Field(
        default=None, description="For a column that only formulas read."
    )
    unit: Unit | None = None
    sign: Literal["positive", "negative"] | None = Field(
        default=None, description="`negative` if money owed is negative."
    )
    cumulative: bool = Field(
        default=False, description="For `written_off`: it is the total so far, not that of the period."
    )
    values: dict[Scalar, Scalar | None] = Field(
        default={}, description="What each cell stands for. Others stay as they are."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.header is None and self.value is None and self.formula is None:
            return self
        if self.header is None and (self.unit or self.sign or self.values):
            raise ValueError("takes `unit`, `sign` and `values` only for cells that are read from the tape")
        return self._exactly_one("header", "value", "formula")


def _spelt_out(value: Any) -> Any:
    return {"header": value} if isinstance(value, str) else value


class MappingFile(Form):
    """How to read a lender's tape."""

    format: Format
    about: Scalar | None = None
    sheet: Scalar | None = None
    encoding: Scalar | None = None
    dates: Literal["day-first", "month-first"] | None = None
    decimal: Literal["point", "comma"] | None = None
    ignore: list[Scalar] = Field(default=[], description="Headers that must not be taken for any column.")
    leave_out: dict[Name, list[Scalar]] = Field(
        default={}, description="For a column such as `status`, the cells whose rows are not part of the book."
    )
    columns: dict[
        Name, Annotated[ColumnSource, BeforeValidator(_spelt_out, json_schema_input_type=Scalar | ColumnSource)]
    ] = {}
