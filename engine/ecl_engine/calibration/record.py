"""What a parameters file records of the calibration that wrote it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ecl_engine.calibration.figures import NewFigures, as_rate, label
from ecl_engine.calibration.findings import Findings
from ecl_engine.policy.fingerprint import figure_hash


def record_of(
    found: Findings, draft: NewFigures, inputs: Sequence[Mapping[str, str]], by: str | None
) -> dict[str, Any]:
    panel, keys = found.panel, ("id", "result", "message", "loans", "amount")
    controls = [
        {key: each.as_json()[key] for key in keys if each.as_json()[key] is not None} for each in found.controls
    ]
    figures = draft.as_figures()
    return {
        "policy": found.policy.name,
        "first_date": str(panel.dates[0]),
        "last_date": str(panel.dates[-1]),
        "loans": panel.rows["loan_id"].n_unique(),
        "defaults": panel.defaults.height,
        "inputs": {each["name"]: each["sha256"] for each in inputs},
        **({"prepared_by": by} if by else {}),
        "meanings": {name: each | {"hash": figure_hash(figures, name)} for name, each in draft.meanings.items()},
        "counts": list(_counts(found)),
        "controls": controls,
        "warnings": [*(each["message"] for each in controls), *panel.warnings, *dict.fromkeys(found.warnings())],
    }


def _counts(found: Findings) -> Iterator[dict[str, Any]]:
    for each in (*found.pds, *found.grades):
        name = f"{each.target.column}: {', '.join(map(label, each.keys))}".rstrip(": ")
        counts = {
            "of": name,
            "loans": each.loans,
            "defaults": each.defaults,
            "interval": list(map(as_rate, each.bounds)),
        }
        yield counts | ({"borrowed": True} if each.is_borrowed else {})
    for target, keys, lgd in found.lgds:
        name = ", ".join(map(label, keys)) or target.column
        yield {"of": f"lgd: {name}", "defaults": lgd.defaults, "interval": list(map(as_rate, lgd.bounds))}
