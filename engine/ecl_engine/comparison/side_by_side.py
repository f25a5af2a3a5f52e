"""Several policies on one book, each against the first."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.comparison import drivers
from ecl_engine.comparison.contrast import AMOUNTS, Contrast, largest_movers
from ecl_engine.comparison.transition import transition
from ecl_engine.diagnostics import listed
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.results.result import Result
from ecl_engine.runs.amounts import add, totals_by
from ecl_engine.wording.rules import title_of

_KEPT = (
    "title",
    "version",
    "loans",
    "exposure",
    "ecl",
    "provision",
    "iracp_provision",
    "by_stage",
    "cautions",
    "warnings",
    "assumptions",
    "approval",
    "controls",
)


@dataclass(frozen=True, eq=False)
class SideBySide:
    runs: dict[str, Result]
    contrasted: Callable[[], Contrast]

    @cached_property
    def folders(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for position, label in enumerate(self.runs, 1):
            name = re.sub(r"[^\w@-]+", "-", label, flags=re.ASCII).strip("-")[:60]
            found[label] = f"{name}-{position}" if name.lower() in map(str.lower, found.values()) else name
        return found

    @cached_property
    def summary(self) -> dict[str, Any]:
        (first, baseline), *others = self.runs.items()
        found = self.contrasted()
        return {
            "format": 1,
            "as_of": baseline.summary["as_of"],
            "columns": baseline.summary["columns"],
            "runs": [self._run(label, result, found, n) for n, (label, result) in enumerate(self.runs.items())],
            "changes": [
                {"policy": label, "baseline": first, **_change(baseline, result, found, n)}
                for n, (label, result) in enumerate(others, 1)
            ],
        }

    def _run(self, label: str, result: Result, found: Contrast, position: int) -> dict[str, Any]:
        def by(key: str) -> dict[str, Any]:
            rows = totals_by(found.splits[position, key], [key], AMOUNTS) if (position, key) in found.splits else []
            return {
                row[key]: {
                    "loans": row["loans"],
                    "exposure": row["gross_carrying_amount"],
                    "provision": row["provision"],
                }
                for row in rows
            }

        read = {
            *result.policy.columns_read(),
            *(name for _, each in result.policy.documents() for name in each.parameters),
        }
        return {
            "policy": label,
            "id": result.summary["policy"],
            "folder": self.folders[label],
            "is_bank": result.policy.is_for_a_bank,
            "titles": {str(each.id): str(each.title) for _, each in result.policy.documents()},
            "settings": {name: each for name, each in result.sources.settings["set"].items() if name in read},
            **{key: result.summary[key] for key in _KEPT},
            "basis": [*self._settings(result), *result.summary["basis"]],
            "by_asset_class": result.summary.get("by_asset_class", {}),
            "by_product": by("product"),
            "by_product_name": {name or "Not given": each for name, each in by(PRODUCT_NAME).items()},
            "by_segment": by("segment"),
            "transition": transition(result, next(iter(self.runs.values()))),
        }

    def _settings(self, result: Result) -> Iterator[str]:
        own = result.policy.document
        for name, value in result.sources.settings["set"].items() if result.policy.is_prudential else ():
            yield f"`{name}` is set to {value}."
        for label, other in self.runs.items():
            if (norms := other.policy.norms) and norms.id == own.id:
                differing = [
                    name
                    for name, each in own.parameters.items()
                    if norms.parameters.get(name, each).value != each.value
                ]
                if differing:
                    yield f"{label} runs these norms with another {listed(differing, 'and')}."


def _measurement(parts: pl.DataFrame) -> list[dict[str, Any]]:
    keys = [name for name in parts.columns if name not in ("amount", "loans")]
    found = parts.group_by(keys, maintain_order=True).sum().with_columns(pl.col("amount") / 100)
    return (found if keys == ["name"] else found.sort(keys)).to_dicts()


def _change(baseline: Result, proposal: Result, found: Contrast, position: int) -> dict[str, Any]:
    main_step = pl.when("is_floor").then(pl.lit("floor")).otherwise(pl.lit("measurement"))
    movers = (
        largest_movers(found.movers[position])
        .with_columns(pl.col("cause").fill_null(main_step))
        .drop("is_floor", "paise")
    )
    causes = drivers.drivers(found.drivers[position])
    return {
        "difference": add(proposal.summary["provision"], -baseline.summary["provision"]),
        "drivers": causes,
        "measurement": _measurement(found.measurement[position]),
        "rule_titles": {
            name: title_of((proposal if name == rule else baseline).policy, rule)
            for name in (each["name"] for each in causes if each["kind"] == "rule")
            for rule in [name.removesuffix(drivers.LIFTED)]
        },
        "migration": totals_by(found.migration[position], ["from", "to"], ["gross"]),
        "movers": [row | {"difference": add(row["after"], -row["before"])} for row in movers.to_dicts()],
    }
