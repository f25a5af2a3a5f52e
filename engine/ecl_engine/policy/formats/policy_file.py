"""The policy file. `schemas/policy.schema.json` is generated from these models."""

from __future__ import annotations

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ecl_engine.diagnostics import Text
from ecl_engine.policy.formats.calibration_method import CalibrationMethod, Provenance
from ecl_engine.rules.forms import (
    AnyValue,
    Condition,
    Day,
    Expression,
    Form,
    Grid,
    Input,
    Name,
    Noted,
    Parameter,
    Scalar,
)
from ecl_engine.yaml_files.format_version import Format, PolicyFormat


def _file_safe(text: Text) -> Text:
    text = text.standing_for(text.strip("“”‘’"))
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,59}", text):
        raise ValueError("may hold only letters, digits, `_`, `-` and `.`, since files are named after it")
    return text


Identifier = Annotated[Scalar, AfterValidator(_file_safe)]
_PERIOD_KEYS = ("after", "period", "restart_when")


class StagingRule(Condition):
    """Every rule is tried and the worst stage wins. If none fires, the loan is in Stage 1."""

    when: Scalar = Field(default=Text(""), description="The condition. With `after`, it may be left out.")
    stage: Scalar = Field(description="1, 2, 3, or a formula that gives one of them.")
    backstop: bool = Field(default=False, description="No override can take a loan below this rule's stage.")
    unless: Scalar | None = Field(default=None, description="An exception, such as a rebuttal on security.")
    until: Scalar | None = Field(default=None, description="Once the rule has fired, it holds until this does.")
    after: Scalar | None = Field(default=None, description="`stage 3`, another rule's id, a memory, or a date.")
    period: Scalar | None = Field(default=None, description="For how long the rule holds after that.")
    restart_when: Scalar | None = Field(default=None, description="The period starts again once this has ended.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if any(getattr(self, key) for key in _PERIOD_KEYS):
            if not (self.after and self.period):
                raise ValueError("needs both `after` and `period`")
            if self.until:
                raise ValueError("takes `until` or a `period`, not both")
        elif not self.when:
            raise ValueError("needs `when`")
        return self


class Minimum(Condition):
    """The provisions of the loans for which `when` holds must add to at least this. Any shortfall is shared."""

    when: Scalar = Field(default=Text("true"), description="The loans of the portfolio. All, unless stated.")
    applies_to: None = None
    at_least: Scalar = Field(description="A rate.")
    of: Scalar | None = Field(default=None, description="The gross carrying amount, unless stated.")
    by: list[Name] = Field(default=[], description="It is tested apart for each value of these.")


class Memory(Noted):
    """A state that is carried from one reporting date to the next, or a value kept `while` something holds."""

    per: Literal["loan", "borrower"] = Field(description="A borrower's memory passes to its new loans.")
    set_when: Scalar | None = Field(default=None, description="It starts, or goes on, when this holds for any loan.")
    clear_when: Scalar | None = Field(
        default=None, description="It ends when this holds for every loan and `set_when` for none."
    )
    since: Scalar | None = Field(default=None, description="The date from which `set_when` has held, if before today.")
    seeded_on: Scalar | None = Field(default=None, description="A date on which the tape says that it started.")
    cleared_on: Scalar | None = Field(
        default=None, description="The date on which `clear_when` was met, if before today."
    )
    keep: Scalar | None = Field(default=None, description="The value to keep, as it was when `as_long_as` first held.")
    as_long_as: Scalar | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self._exactly_one("set_when", "keep")
        if self.keep is None and self.as_long_as is not None:
            raise ValueError("takes `as_long_as` only with `keep`")
        if self.keep is not None and (
            self.as_long_as is None or self.clear_when or self.since or self.seeded_on or self.cleared_on
        ):
            raise ValueError("with `keep`, needs `as_long_as`, and takes none of the keys that go with `set_when`")
        return self


class Scenarios(Noted):
    weights: dict[Name, Scalar] = Field(min_length=1, max_length=20, description="They must add to 100%.")


class Refusal(Noted):
    """Stops the run, and names the loans for which `when` holds."""

    id: Name
    when: Scalar
    say: Scalar


class Alert(Refusal):
    """A warning, shown with the number of loans for which `when` holds and the total of their `amount`."""

    amount: Scalar | None = Field(default=None, description="The gross carrying amount, unless stated.")
    basis: bool = Field(default=False, description="It states a standing fact, so it is listed and opens no control.")


class ControlRule(Refusal):
    """Something that a person must look into. It is open if `when` holds, and `amount` adds to over `tolerance`."""

    title: Scalar | None = Field(default=None, description="What is checked, in a few words.")
    amount: Scalar | None = Field(default=None, description="The gross carrying amount, unless stated.")
    tolerance: Scalar | None = Field(default=None, description="An amount for the whole book.")
    tested_when: Scalar | None = Field(default=None, description="Unless this holds for the book, it is not tested.")
    not_tested: Scalar | None = Field(default=None, description="What to say then.")


class Prudential(Form):
    """The prudential norms that run beside this policy."""

    policy: Scalar
    set: dict[Name, Expression] = {}


class Approval(Form):
    """Written by `ecl seal`."""

    by: Scalar
    date: Day
    seal: Scalar
    cases: Scalar | None = Field(default=None, description="How the regression cases stood, unless all passed.")
    reason: Scalar | None = Field(default=None, description="Why it was approved even so.")


class Correction(Form):
    """This file takes the place of an earlier version, from that version's own date."""

    version: Identifier
    date: Day = Field(description="When the correction was issued.")
    about: Scalar = Field(description="What was wrong.")


class Figures(Form):
    """A file for `--parameters`: figures that replace the policy's own."""

    format: Format
    about: Scalar | None = None
    calibrated: Provenance | None = None
    parameters: dict[Name, Parameter] = {}
    scenarios: Scenarios | None = None
    grids: dict[Name, Grid] = {}


class PolicyFile(Figures):
    """An ECL policy, a set of prudential norms, or a part that policies share."""

    format: PolicyFormat
    kind: Literal["ecl", "prudential", "part"] | None = Field(
        default=None, description="`ecl`, unless stated or inherited."
    )
    id: Identifier | None = None
    title: Scalar | None = None
    version: Identifier | None = None
    effective_from: Day | None = None
    source: Scalar | None = Field(default=None, description="The document that the clauses refer to.")
    figures: Scalar | None = Field(
        default=None, description="A parameters file that it uses by default. It is outside the seal."
    )
    approved: Approval | None = None
    corrects: Correction | None = None
    extends: Scalar | None = Field(default=None, description="The policy that this one changes.")
    include: list[Scalar] = Field(default=[], description="Shared parts, by path.")
    remove: list[Scalar] = Field(default=[], description="Inherited rules, alerts and values to drop.")
    replace: list[Name] = Field(default=[], description="Inherited names and ids that this file defines afresh.")
    prudential: Prudential | None = None
    adds_to_ecl: list[Scalar] = Field(
        default=[], description="For norms: the parts they add to an ECL policy beside them."
    )
    offers: list[Name] = Field(default=[], description="For norms: names that only an ECL policy beside them reads.")
    inputs: dict[Name, Input] = Field(default={}, description="Tape columns beyond the standard ones.")
    memory: dict[Name, Memory] = {}
    values: dict[Name, AnyValue] = Field(default={}, description="Named values that the rules read.")
    staging: list[StagingRule] = []
    measurement: dict[Name, AnyValue] = Field(
        default={}, description="Named values that lead to `ecl` and `provision`."
    )
    minimums: list[Minimum] = Field(default=[], description="The least provision for a portfolio as a whole.")
    totals: dict[Name, AnyValue] = Field(default={}, description="Figures for the whole book, shown in every summary.")
    calibration: CalibrationMethod | None = None
    alerts: list[Alert] = []
    controls: list[ControlRule] = []
    refusals: list[Refusal] = []
    outputs: list[Name] = Field(default=[], description="Named values to add to the table of loans.")

    @model_validator(mode="after")
    def _identified(self) -> Self:
        lacking = [key for key in ("id", "title", "version") if getattr(self, key) is None]
        if lacking and self.kind != "part":
            raise ValueError(f"needs {', '.join(f'`{key}`' for key in lacking)}")
        return self


NAMED = ("parameters", "grids", "memory", "values", "measurement", "totals")
VALUED = ("values", "measurement", "totals")
LISTED = ("staging", "minimums", "alerts", "controls", "refusals")
