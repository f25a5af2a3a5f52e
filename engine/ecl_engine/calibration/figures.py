"""Writes estimates in a policy's own terms, as the parameters and grids of a parameters file."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ecl_engine.calibration import experience
from ecl_engine.calibration.default_rates import BOOK, Estimate
from ecl_engine.calibration.economy import Economy
from ecl_engine.calibration.parameters_file import as_yaml
from ecl_engine.calibration.targets import GRADE_CURVES, Target
from ecl_engine.calibration.workouts import Lgd
from ecl_engine.diagnostics import Place, Text
from ecl_engine.formatting import counted
from ecl_engine.policy.compiler.compilation import Policy, compile_policy
from ecl_engine.policy.figure_uses import Use, in_stage
from ecl_engine.policy.formats.calibration_method import EconomyMethod
from ecl_engine.policy.formats.policy_file import Figures, PolicyFile
from ecl_engine.policy.settings import with_figures
from ecl_engine.yaml_files.reading import load, validated

Cells = dict[tuple[Any, ...], Any]  # By the keys of a row.
_ANY = ("any", BOOK)
_FALLBACK = "These loans are in a segment with no PD of its own, and take the PD of the whole book."


def as_rate(value: float) -> str:
    return f"{100 * value:.4f}%"


def label(key: Any) -> str:
    return str(key).lower() if isinstance(key, bool) else f"{key:g}" if isinstance(key, float) else str(key)


def present_figure(document: PolicyFile, target: Target, keys: Sequence[Any]) -> str | None:
    """What the policy has today for the loans with those keys, if it goes by no others."""
    if target.grid is None:
        parameter = document.parameters[Text(target.figure)]
        return str(parameter.value or list((parameter.values or {}).values())[-1])
    grid = _grid(document, target.grid)
    row = _row_for(grid, dict(zip(target.by, keys, strict=True))) if target.by else grid["rows"][keys[0]]
    return str(row[grid["columns"].index(target.column)]) if row and target.column in grid["columns"] else None


def _grid(document: PolicyFile, name: str) -> dict[str, Any]:
    kept = {"keys", "columns", "rows", "choices", "types", "fallback_alert", "illustrative"}
    return document.grids[Text(name)].model_dump(mode="json", include=kept, exclude_defaults=True)


def _row_for(grid: Mapping[str, Any], labels: Mapping[str, Any]) -> list[Any] | None:
    names = grid["columns"][: grid.get("keys", 1)]
    for row in grid["rows"]:
        tests = [(name, cell) for name, cell in zip(names, row, strict=False) if cell not in _ANY]
        if any(name not in labels for name, _ in tests):
            return None
        if all(
            label(labels[name]).lower() in (each.strip() for each in cell.lower().strip("[]").split(","))
            for name, cell in tests
        ):
            return list(row)
    return None


@dataclass
class NewFigures:
    policy: Policy
    history_to: dt.date
    parameters: dict[str, Any] = field(default_factory=dict)
    grids: dict[str, Any] = field(default_factory=dict)
    meanings: dict[str, Any] = field(default_factory=dict)

    def as_figures(self) -> Figures:
        text = as_yaml({"format": 1, "parameters": self.parameters, "grids": self.grids})
        return validated(load("the estimates", text), Figures, Place("the estimates"))

    def laid_over(self, policy: Policy) -> Policy:
        return compile_policy(with_figures(policy.document, self.as_figures()), policy.norms, policy.judgements)

    def add_pds(self, estimates: Sequence[Estimate], uses_of: Callable[[Target], Mapping[int, Use]]) -> None:
        for target in dict.fromkeys(each.target for each in estimates):
            own, uses = [each for each in estimates if each.target == target], uses_of(target)
            use = next(iter(uses.values()))
            cells = {each.keys: _in_basis(each.figure, use.basis) for each in own}
            if len(target.by) > 1:
                # For a stage or sub-stage that the history never showed, the worst that it did.
                worst = max((each for each in own if each.is_of_book), key=lambda each: each.pd)
                cells[(BOOK,) * len(target.by)] = cells[worst.keys]
            self._put(target, cells)
            if target.figure in GRADE_CURVES:
                self._means(target.figure, "other")
                continue
            if target.by and target.grid:
                self.grids[target.grid]["fallback_alert"] = _FALLBACK
            seen = {
                stage: each
                for stage, each in uses.items()
                if in_stage(self.policy, stage).use_of(target.figure) == each
            }
            self._means(
                target.figure,
                "pd",
                stages=list(seen),
                over=" or ".join(dict.fromkeys(each.over for each in own)),
                basis=use.basis,
                for_whole_years=[stage for stage, each in seen.items() if each.is_cut_at_term],
                with_prepayment=not any(each.has_prepayment for each in uses.values()),
            )

    def add_lgds(self, found: Sequence[tuple[Target, tuple[Any, ...], Lgd]]) -> None:
        for target in dict.fromkeys(each for each, _, _ in found):
            self._put(target, {keys: as_rate(lgd.rate) for each, keys, lgd in found if each == target})
            self._means(target.figure, "lgd", with_interest=in_stage(self.policy, 3).counts_interest())

    def add_experience(self, factors: Sequence[experience.Factor], segment: str | None) -> None:
        """It is written even if nothing was measured, since an earlier factor belongs to the earlier PDs."""
        rows = [
            [
                label(each.segment),
                str(each.stage),
                f"up to {counted(each.up_to, 'month')}" if each.up_to else "any",
                as_rate(each.factor),
            ]
            for each in factors
        ]
        columns, start = [segment, "stage", "lifetime", "factor"], segment in (None, "stage")
        rows = [row[start:] for row in (*rows, [BOOK, "any", "any", "100%"]) if row[0] == BOOK or not start]
        self.grids[experience.GRID] = {"keys": 3 - start, "columns": columns[start:], "rows": rows}
        self._means(f"{experience.GRID}.factor", "other")

    def add_economy(self, method: EconomyMethod, economy: Economy | None) -> None:
        """With no model, every scenario has the observed PDs."""
        factors, is_path = economy.factors if economy else {}, method.gives == "factors"
        name, _, column = str(method.into).partition(".")
        paths: Cells = {(scenario,): path for scenario, path in (factors or {BOOK: [0.0]}).items()}
        if economy and factors and (share := economy.others_share) is not None:
            others = {(scenario, "any"): [share * path[0] + 0.0, *path[1:]] for scenario, path in factors.items()}
            paths = {(scenario, economy.sound[1]): path for scenario, path in factors.items()} | others
        keys = ["scenario", economy.sound[0] if economy else ""][: len(next(iter(paths)))]
        self.grids[name] = {
            "keys": len(keys),
            "columns": [*keys, column],
            "types": {column: "numbers" if is_path else "number"},
            "rows": [
                [*key, [f"{z:.4f}" for z in path] if is_path else f"{path[0]:.4f}"] for key, path in paths.items()
            ],
        }
        if method.correlation:
            self.parameters[str(method.correlation)] = {
                "value": as_rate(economy.correlation * economy.explained if economy else 0)
            }
        if economy and factors:
            self._means(str(method.into), "economy", forecast_from=str(economy.forecast_from))

    def add_rates(self, grid: str, by_row: Mapping[int, float]) -> None:
        if by_row:
            figure = f"{grid}.{self.policy.document.grids[Text(grid)].columns[1]}"
            self._put(Target(figure, ()), {(row,): as_rate(rate) for row, rate in by_row.items()})
            self._means(figure, "other")

    def _means(self, figure: str, of: str, **meaning: Any) -> None:
        self.meanings[figure] = {"of": of, "history_to": str(self.history_to), **meaning}

    def _put(self, target: Target, cells: Cells) -> None:
        if target.grid is None:
            self.parameters[target.figure] = {"value": cells[()]}
            return
        grid = self.grids.get(target.grid) or _grid(self.policy.document, target.grid)
        grid = self.grids[target.grid] = _rekeyed(grid, target, cells) if target.by else grid
        at = grid["columns"].index(target.column)
        for (row,), cell in () if target.by else cells.items():
            grid["rows"][row][at] = cell
        # The grid is the lender's own once every figure in it is.
        done = {
            name.partition(".")[2] for name in (*self.meanings, target.figure) if name.startswith(f"{target.grid}.")
        }
        is_whole = target.by or all((n,) in cells or row[at] == "100%" for n, row in enumerate(grid["rows"]))
        if is_whole and done >= set(grid["columns"][grid.get("keys", 1) :]):
            grid.pop("illustrative", None)


def _rekeyed(old: Mapping[str, Any], target: Target, cells: Cells) -> dict[str, Any]:
    """Its other columns keep what they gave for such loans."""
    had = old["columns"][old.get("keys", 1) :]
    columns, rows = list(dict.fromkeys([*had, target.column])), []
    for keys, cell in cells.items():
        before = _row_for(old, dict(zip(target.by, keys, strict=True))) or old["rows"][-1]
        values = dict(zip(had, before[-len(had) :], strict=True)) | {target.column: cell}
        rows.append([*map(label, keys), *(values[name] for name in columns)])
    shape = {"keys": len(target.by), "columns": [*target.by, *columns]}
    return {**shape, **old, **shape, "rows": rows}


def _in_basis(figure: float | list[float], basis: str) -> str | list[str]:
    if not isinstance(figure, list):
        return as_rate(figure)
    cumulative = 1 - np.cumprod(1 - np.array(figure))
    return list(
        map(as_rate, {"cumulative": cumulative, "unconditional": np.diff(cumulative, prepend=0)}.get(basis, figure))
    )
