"""Which of a policy's figures to estimate: those that its `calibration` names, or else those that its ECL reads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ecl_engine.diagnostics import Text, listed
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.figure_uses import Use, arguments, in_stage
from ecl_engine.policy.formats.calibration_method import CalibrationMethod, EconomyMethod, LgdMethod, PdMethod
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.rules.graph import Call, refs
from ecl_engine.rules.types import LISTS, Kind

GRADE, FIRST_GRADE = "internal_grade", "first_grade"
GRADE_CURVES = {"pd_by_grade.yearly": GRADE, "pd_by_first_grade.yearly": FIRST_GRADE}
SEGMENTS, ARREARS = ("segment", "product"), "arrears_band"


@dataclass(frozen=True)
class Target:
    """A parameter or a grid's column, and the stages whose loans it is measured on.

    With `by`, the grid is written afresh on those keys. Without, it keeps its rows. A target that `is_found` was not
    named by the policy, and its first keys are only candidates.
    """

    figure: str
    stages: tuple[int, ...]
    by: tuple[str, ...] = ()
    over: str | None = None
    is_found: bool = False

    @property
    def grid(self) -> str | None:
        return self.figure.rpartition(".")[0] or None

    @property
    def column(self) -> str:
        return self.figure.rpartition(".")[2]

    @property
    def keys(self) -> tuple[str, ...]:
        """The values that tell its loans apart. A grid's own value is the position of the row that matches."""
        return self.by or ((self.grid,) if self.grid else ())


@dataclass
class Targets:
    """`unclear` says why a figure that might be expected is not among them."""

    pd_method: PdMethod
    lgd_method: LgdMethod
    economy: EconomyMethod | None
    provision_matrix: str | None
    pds: list[Target] = field(default_factory=list)
    lgds: list[Target] = field(default_factory=list)
    unclear: list[str] = field(default_factory=list)
    is_economy_named: bool = False


def targets_of(policy: Policy, written: PolicyFile, group_by: Sequence[str] = ()) -> Targets:
    """`written` is the policy before any parameters file."""
    method = policy.document.calibration or CalibrationMethod()
    pd, lgd, matrix = method.pd or PdMethod(), method.lgd or LgdMethod(), method.provision_matrix
    matrix = matrix or ("provision_matrix" if "provision_matrix.rate" in policy.graph.nodes else None)  # type: ignore[assignment]
    found = Targets(pd, lgd, _economy(policy, method.economy or EconomyMethod()), matrix and str(matrix))
    found.is_economy_named = bool(method.economy and method.economy.into)
    keys = tuple(group_by or map(str, pd.by))
    for name, column in pd.columns.items():
        figure = f"{pd.grid}.{name}" if pd.grid else str(name)
        found.pds.append(Target(figure, tuple(column.stages), keys if pd.grid else (), column.over))
    if not pd.columns:
        found.pds = list(_found(policy, written, "pd", (1, 2), keys, found.unclear))
    if lgd.into:
        by = (str(lgd.by), *["stage"] * lgd.by_stage) if lgd.by and "." in lgd.into else ()
        found.lgds = [Target(str(lgd.into), (1, 2, 3), by)]
    else:
        found.lgds = list(
            _found(policy, written, "lgd", (1, 2, 3), (str(lgd.by),) if lgd.by else keys[:1], found.unclear)
        )
    return found


def with_keys(target: Target, differing: Sequence[str]) -> Target:
    """Of the candidate keys, the first segment in which the loans differ, and their grade or else their arrears."""
    if not (target.is_found and set(SEGMENTS) <= set(target.by)):
        return target
    segment = next((name for name in SEGMENTS if name in differing), SEGMENTS[0])
    grades = [name for name in (GRADE, ARREARS) if name in target.by and name in differing]
    return replace(target, by=(segment, *grades[:1], "stage"))


def _found(
    policy: Policy, written: PolicyFile, part: str, stages: Sequence[int], keys: tuple[str, ...], unclear: list[str]
) -> Iterator[Target]:
    chosen: dict[str, list[int]] = {}
    for stage in stages:
        uses = {each.figure: each for each in in_stage(policy, stage).uses if each.part_of == part}
        likely = _likeliest(list(uses.values()), written, part)
        if len(likely) == 1:
            chosen.setdefault(likely[0], []).append(stage)
        elif own := [name for name, each in uses.items() if not (each.is_on_tape or each.is_bound)]:
            unclear.append(
                f"It is not clear whether the {part.upper()} is {listed(likely or own)}, so none is estimated. "
                "Name it under `calibration` in the policy."
            )
    for figure, read_in in chosen.items():
        target = Target(figure, tuple(read_in), is_found=True)
        if target.grid and _is_blank(written, figure):
            grades = [name for name in (GRADE, ARREARS) if part == "pd" and name in policy.graph.nodes]
            by = keys or _own_keys(policy, target.grid) or (*SEGMENTS, *grades)
            target = replace(target, by=(*(name for name in by if name != "stage"), "stage"))
        yield target


def _own_keys(policy: Policy, name: str) -> tuple[str, ...]:
    """Those of the figures in use, so that old and new can be set side by side."""
    grid = policy.document.grids[Text(name)]
    keys = [str(each) for each in grid.columns[: grid.keys] if each != "stage"]
    are_labels = all(
        each in policy.graph.nodes and policy.graph.nodes[each].type.kind in (Kind.TEXT, Kind.CHOICE) for each in keys
    )
    return tuple(keys) if are_labels and len(grid.rows) > 1 else ()


def _likeliest(uses: Sequence[Use], written: PolicyFile, part: str) -> list[str]:
    """A figure left blank for the lender's own; else one that is named for it; else the only one there is."""
    own = [each.figure for each in uses if not (each.is_on_tape or each.is_bound)]
    named = [name for name in own if re.search(rf"(^|[._]){part}s?(\.|$)", name)]
    sources = [each for each in uses if not each.is_bound]
    return [name for name in named if _is_blank(written, name)] or named or (own if len(sources) == 1 else [])


def _is_blank(written: PolicyFile, figure: str) -> bool:
    name, _, column = figure.partition(".")
    if grid := written.grids.get(Text(name)):
        return column in grid.columns and all(row[grid.columns.index(Text(column))] == "blank" for row in grid.rows)
    return name in written.parameters and written.parameters[Text(name)].value == "blank"


def _economy(policy: Policy, method: EconomyMethod) -> EconomyMethod | None:
    """What the method leaves out is taken from the policy's first shift of a PD."""
    graph, found = policy.graph, dict[str, Any]()
    shifts = (
        n for n, each in graph.nodes.items() if isinstance(each.body, Call) and "correlation" in arguments(graph, n)
    )
    for key, expr in arguments(graph, shift).items() if (shift := next(shifts, None)) else ():
        name = next(refs(expr), "")
        role = graph.nodes[name].role if name else ""
        if key == "correlation" and role == "parameter" and not method.into:
            found[key] = Text(name)
        elif key in ("factor", "factors") and role == "grid":
            found |= {"into": Text(name.partition("[")[0]), "gives": "factors" if expr.type.kind in LISTS else "factor"}
    whole = method.model_copy(update={key: each for key, each in found.items() if not getattr(method, key)})
    return whole if whole.into else None
