"""What people decide for one reporting date, beside the policy: overrides, overlays and expected cash flows."""

from __future__ import annotations

import datetime as dt
import unicodedata
from collections import Counter
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ecl_engine.diagnostics import listed
from ecl_engine.formatting import exact, per_cent
from ecl_engine.rules.forms import Day, Form, Scalar


def is_same_person(one: str, other: str) -> bool:
    """Whatever the case, spaces and punctuation. A vowel sign of an Indian script is part of the name."""
    first, second = (
        [each for each in name.casefold() if unicodedata.category(each)[0] in "LMN"] for name in (one, other)
    )
    return first == second


def _check_apart(maker: str | None, checker: str | None) -> None:
    if maker and checker and is_same_person(maker, checker):
        raise ValueError("has the same person as maker and checker")


def _fraction(value: Any) -> Any:
    return (
        float(Decimal(value[:-1]) / 100)
        if isinstance(value, str) and value.rstrip("%").replace(".", "", 1).isdigit() and value.endswith("%")
        else value
    )


Amount = Annotated[float, Field(allow_inf_nan=False, gt=-1e13, lt=1e13)]
Weight = Annotated[float, Field(ge=0, le=1), BeforeValidator(_fraction, json_schema_input_type=str | float)]


class Adjustment(Form):
    """With `stage`, an override of one loan's stage. With `amount`, an overlay on one loan or on those `where`."""

    loan_id: Scalar | None = None
    where: Scalar | None = Field(
        default=None, description="A condition, in the policy's language. `true` is the whole book."
    )
    stage: int | None = Field(default=None, ge=1, le=3)
    amount: Amount | None = None
    reason: Scalar
    maker: Scalar
    checker: Scalar
    starts_on: Day | None = Field(default=None, description="Without it, only the last date of a history is adjusted.")
    expires_on: Day

    @model_validator(mode="after")
    def _approved(self) -> Self:
        _check_apart(self.maker, self.checker)
        if self.starts_on and self.starts_on > self.expires_on:
            raise ValueError("expires before it starts")
        if self.stage is not None and self.where is not None:
            raise ValueError("overrides a stage, so it takes a `loan_id` and no `where`")
        return self._exactly_one("stage", "amount")._exactly_one("loan_id", "where")

    def in_force(self, date: dt.date, is_last: bool) -> bool:
        return date <= self.expires_on and (self.starts_on <= date if self.starts_on else is_last)


class CashFlow(Form):
    """Cash expected from a Stage 3 loan in one scenario. A cost is negative."""

    loan_id: Scalar
    scenario: Scalar
    weight: Weight
    date: Day
    amount: Amount
    reason: Scalar | None = None
    maker: Scalar | None = None
    checker: Scalar | None = None

    @model_validator(mode="after")
    def _approved(self) -> Self:
        _check_apart(self.maker, self.checker)
        return self


class Judgements(Form):
    adjustments: list[Adjustment] = []
    cash_flows: list[CashFlow] = []

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        outcomes = {(flow.loan_id, flow.scenario, flow.weight) for flow in self.cash_flows}
        for (loan, scenario), count in Counter(outcome[:2] for outcome in outcomes).items():
            if count > 1:
                raise ValueError(f"gives scenario `{scenario}` of loan `{loan}` more than one weight")
        totals: dict[str, Decimal] = {}
        for loan, _, weight in sorted(outcomes):
            totals[loan] = totals.get(loan, Decimal(0)) + exact(weight)
        for name, total in totals.items():
            if total != 1:
                named = listed([scenario for loan, scenario, _ in sorted(outcomes) if loan == name], "and")
                raise ValueError(
                    f"gives loan `{name}` weights that add to {per_cent(float(total))} in {named}, not 100%"
                )
        return self

    def at(self, date: dt.date, is_last: bool) -> Judgements:
        """Those that apply on one date of a history."""
        adjustments = [each for each in self.adjustments if each.in_force(date, is_last)]
        return Judgements.model_construct(adjustments=adjustments, cash_flows=self.cash_flows if is_last else [])

    @property
    def overrides(self) -> list[Adjustment]:
        return [each for each in self.adjustments if each.stage is not None]

    @property
    def overlays(self) -> list[Adjustment]:
        return [each for each in self.adjustments if each.amount is not None]
