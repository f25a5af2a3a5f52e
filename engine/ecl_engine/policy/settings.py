"""`--set` and `--parameters`: figures given for one run, over the policy's own."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ecl_engine.diagnostics import Diagnostic, EclError, Source, Text, suggest
from ecl_engine.formatting import exact
from ecl_engine.policy import composition
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.policy.formats.policy_file import Figures, PolicyFile
from ecl_engine.rules.forms import Parameter
from ecl_engine.yaml_files.reading import read

_FLAGS = {
    "y": "true",
    "yes": "true",
    "1": "true",
    "on": "true",
    "n": "false",
    "no": "false",
    "0": "false",
    "off": "false",
}


@dataclass(frozen=True)
class Settings:
    values: Mapping[str, str] = field(default_factory=dict)
    files: Sequence[Path] = ()
    judgements: Judgements = field(default_factory=Judgements)
    fixed: Figures | None = None

    def applied(self, document: PolicyFile, norms: PolicyFile | None) -> tuple[PolicyFile, PolicyFile | None]:
        for figures in [*([self.fixed] if self.fixed else []), *(read(path, Figures) for path in self.files)]:
            if norms:
                theirs = {
                    n: p
                    for n, p in figures.parameters.items()
                    if n in norms.parameters and n not in document.parameters
                }
                norms = with_figures(norms, Figures(format=figures.format, parameters=theirs))
                figures = figures.model_copy(
                    update={"parameters": {n: p for n, p in figures.parameters.items() if n not in theirs}}
                )
            document = with_figures(document, figures)
        given = {name: Text.at(text, Source(f"--set {name}")) for name, text in self.values.items()}
        return with_values(document, given, loose=True), norms and with_values(norms, given, loose=True)


def with_values(policy: PolicyFile, values: Mapping[str, Text], loose: bool = False) -> PolicyFile:
    """`policy` with those of `values` that are its parameters. `loose` also takes a value as a tape would hold it."""
    parameters = dict(policy.parameters)
    for name, old in policy.parameters.items():
        if name in values:
            text = _as_written(values[name], composition.kind_of_parameter(old)) if loose else values[name]
            parameters[name] = composition.inheriting(Parameter(value=text, clause=old.clause), old)
    if (record := policy.calibrated) and record.meanings:
        record = record.model_copy(
            update={"meanings": {n: each for n, each in record.meanings.items() if n not in values}}
        )
    return policy.model_copy(update={"parameters": parameters, "calibrated": record})


def _as_written(text: Text, kind: str | None) -> Text:
    if kind == "rate" and re.fullmatch(r"0?\.\d+(e-\d+)?|\de-\d+", text):
        return text.standing_for(f"{exact(float(text)) * 100:f}%")
    if kind == "money" and re.fullmatch(r"\D*\d{1,3}(,\d{2,3})*,\d{3}(\.\d+)?", text):
        return text.standing_for(text.replace(",", ""))
    return text.standing_for(_FLAGS.get(text.lower(), text)) if kind == "flag" else text


def with_figures(policy: PolicyFile, figures: Figures) -> PolicyFile:
    faults = [
        Diagnostic("not-in-policy", f"`{policy.id}` has no {noun} `{name}`", name.place(), suggest(name, known))
        for noun, names, known in (
            ("parameter", figures.parameters, policy.parameters),
            ("grid", figures.grids, policy.grids),
        )
        for name in names
        if name not in known
    ]
    if faults:
        raise EclError(faults)
    return composition.lay(policy, composition.as_layer(figures))
