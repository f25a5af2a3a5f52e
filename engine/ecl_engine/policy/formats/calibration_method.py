"""How a policy says that its figures are to be estimated, and the record that a parameters file keeps of it."""

from __future__ import annotations

from typing import Literal, Self

from pydantic import Field, model_validator

from ecl_engine.diagnostics import Text
from ecl_engine.rules.forms import Day, Form, Name, Scalar


class PdColumn(Form):
    stages: list[int] = Field(min_length=1, description="The loans whose defaults are counted.")
    over: Literal["12 months", "lifetime", "each year"] = Field(description="`each year` gives a curve of hazards.")


class PdMethod(Form):
    grid: Name | None = Field(default=None, description="It is written afresh, with a row for each value of `by`.")
    by: list[Name] = Field(
        default=[], description="The grid's keys. The first is the segment, which may borrow from the book."
    )
    columns: dict[Scalar, PdColumn] = Field(
        default={}, description="Of the `grid`. With no `grid`, parameters or `grid.column`, whose rows are kept."
    )
    weight: Literal["count", "balance"] = "count"
    method: Literal["cohorts", "transitions"] = "cohorts"
    years: int = Field(default=5, ge=1, le=30, description="The longest life that is followed.")
    least_defaults: int = Field(default=10, ge=1, description="A segment with fewer takes the book's PD.")
    cohorts_from: Day | None = None
    term_bands: list[int] = Field(
        default=[1, 3, 6, 12, 24, 60], description="In months. The experience factor is measured apart in each."
    )

    @model_validator(mode="after")
    def _keyed(self) -> Self:
        if self.grid and not (self.by and self.columns):
            raise ValueError("with `grid`, needs `by` and `columns`")
        return self


class LgdMethod(Form):
    into: Scalar | None = Field(default=None, description="A parameter, or `grid.column`.")
    by: Name | None = Field(default=None, description="For a grid, its key. Without it, the grid's rows are kept.")
    by_stage: bool = Field(default=False, description="With `by`, loans in Stage 3 get an LGD of their own.")
    years: int = Field(default=5, ge=1, description="Defaults of so many years count, unless dates are given.")
    defaults_from: Day | None = None
    defaults_to: Day | None = None
    least_defaults: int = Field(default=10, ge=1)


class EconomyMethod(Form):
    into: Scalar | None = Field(default=None, description="`grid.column`, in a grid whose key is `scenario`.")
    gives: Literal["factor", "factors"] | None = Field(default=None, description="The first year's, or each year's.")
    correlation: Name | None = Field(default=None, description="The parameter that takes it.")
    variables: dict[Name, Literal["good", "bad"]] = Field(
        default={}, description="Whether a rise in each is good or bad for borrowers."
    )
    least_years: int = Field(default=8, ge=5)
    significance: float = Field(default=0.1, gt=0, lt=1)
    least_fit: float = Field(default=0.3, ge=0, lt=1, description="Adjusted R squared.")


class CalibrationMethod(Form):
    """What `ecl calibrate` estimates, and where in the policy it goes. What is left out is read off the policy."""

    pd: PdMethod | None = None
    lgd: LgdMethod | None = None
    economy: EconomyMethod | None = None
    provision_matrix: Name | None = Field(default=None, description="A grid of loss rates for trade receivables.")


class Evidence(Form):
    """What one estimate rests on."""

    of: Scalar
    loans: int | None = None
    defaults: int
    interval: list[Scalar] = Field(default=[], description="For a PD, at 95%.")
    borrowed: bool = Field(default=False, description="The segment has too few defaults, and these are the book's.")


class Meaning(Form):
    """What one figure is a measure of."""

    of: Literal["pd", "lgd", "economy", "other"]
    history_to: Day
    hash: Scalar | None = Field(default=None, description="Of the figure as it was estimated.")
    stages: list[int] = Field(default=[], description="For a PD, the loans whose defaults were counted.")
    over: Scalar | None = None
    basis: Scalar = Text("hazard")
    for_whole_years: list[int] = Field(
        default=[], description="The stages in which it is still to be cut for the term."
    )
    with_prepayment: bool = Field(default=True, description="Loans that were repaid early count as not defaulting.")
    with_interest: bool = Field(default=True, description="An LGD is a share of an exposure that has interest in it.")
    forecast_from: Day | None = Field(default=None, description="The first day of year 1 of the forecast.")


class Doubt(Form):
    """An open control of a calibration."""

    id: Name
    result: Literal["open"] = "open"
    message: Scalar
    loans: int | None = None
    amount: float | None = None


class Provenance(Form):
    """Written by `ecl calibrate`."""

    policy: Scalar
    first_date: Day
    last_date: Day
    loans: int
    defaults: int
    inputs: dict[Scalar, Scalar] = Field(description="The SHA-256 of each file.")
    prepared_by: Scalar | None = None
    meanings: dict[Scalar, Meaning] = Field(default={}, description="By the name of a parameter, or `grid.column`.")
    counts: list[Evidence] = []
    controls: list[Doubt] = []
    warnings: list[Scalar] = []
