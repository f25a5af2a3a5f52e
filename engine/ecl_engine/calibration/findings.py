"""Carries out a calibration: all that can be estimated, and why the rest cannot."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import polars as pl

from ecl_engine.calibration import economy, experience, probes
from ecl_engine.calibration.default_rates import BOOK, EACH_YEAR, LIFE, YEAR, Estimate, Estimator
from ecl_engine.calibration.doubts import doubts
from ecl_engine.calibration.economy import Economy
from ecl_engine.calibration.figures import NewFigures, label
from ecl_engine.calibration.macro import read_macro
from ecl_engine.calibration.panel import HistoryFile, Panel, Wanted, stage_history
from ecl_engine.calibration.receivables import loss_rates
from ecl_engine.calibration.recoveries import read_recoveries
from ecl_engine.calibration.recovery_doubts import one_lgd_for_all
from ecl_engine.calibration.targets import FIRST_GRADE, GRADE, GRADE_CURVES, Target, Targets, with_keys
from ecl_engine.calibration.workouts import Lgd, Workouts, workouts_of
from ecl_engine.controls.control import Control
from ecl_engine.diagnostics import fault, listed
from ecl_engine.formatting import counted, in_a_list
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.figure_uses import Use, in_stage
from ecl_engine.rules.types import LISTS

_KEPT = Control("not_estimated", "plausibility", "Every figure could be estimated")
_NOTHING = Control("nothing_recovered", "completeness", "Every segment has some recoveries")
_FAR = Control("forecast_in_doubt", "plausibility", "The forecasts are like the past")
_WHILE_OPEN = Use(is_cut_at_term=True, has_prepayment=True)


@dataclass
class Findings:
    """`kept` says which figures stay as they were, and why."""

    policy: Policy
    targets: Targets
    panel: Panel
    pds: list[Estimate] = field(default_factory=list)
    grades: list[Estimate] = field(default_factory=list)
    factors: list[experience.Factor] = field(default_factory=list)
    lgds: list[tuple[Target, tuple[Any, ...], Lgd]] = field(default_factory=list)
    workouts: Workouts | None = None
    economy: Economy | None = None
    matrix: dict[int, tuple[float, int]] = field(default_factory=dict)
    kept: list[str] = field(default_factory=list)
    doubts: list[Control] = field(default_factory=list)
    borrowed: list[str] = field(default_factory=list)  # The segments that take the book's LGD.

    @property
    def controls(self) -> list[Control]:
        return [*self.doubts, *([_KEPT.opened_by(self.kept)] if self.kept else [])]

    def draft(self) -> NewFigures:
        draft = NewFigures(self.policy, self.panel.dates[-1])
        draft.add_pds([*self.grades, *self.pds], partial(uses_of, self.policy))
        if self.pds and "given.ead" in self.panel.rows.columns:
            draft.add_experience(self.factors, next((each.target.by[0] for each in self.pds if each.target.by), None))
        draft.add_lgds(self.lgds)
        if self.targets.economy and (self.targets.is_economy_named or (self.economy and self.economy.factors)):
            draft.add_economy(self.targets.economy, self.economy)
        if self.targets.provision_matrix:
            draft.add_rates(self.targets.provision_matrix, {band: rate for band, (rate, _) in self.matrix.items()})
        return draft

    def warnings(self) -> Iterator[str]:
        method, every = self.targets.pd_method, [*self.grades, *self.pds]
        if thin := dict.fromkeys(_named(each) for each in every if each.is_borrowed and not each.is_of_book):
            yield f"These have too few defaults of their own, and take the book's PD: {'; '.join(thin)}."
        segments = (each for each in self.pds if each.target.by and not (each.is_of_book or each.is_borrowed))
        latest = self.panel.last_month - min(12, self.panel.months)
        if young := dict.fromkeys(label(each.keys[0]) for each in segments if (each.rows["month"] > latest).all()):
            yield (
                f"These have under a year of history, and take the book's PD for the other months: {in_a_list(young)}."
            )
        if self.borrowed:
            yield (
                "These have too few finished workouts, and take the book's LGD: "
                f"{in_a_list(dict.fromkeys(self.borrowed))}."
            )
        for each in (each for each in self.pds if each.is_of_book and not each.is_borrowed):
            name = f"PD for {_named(each)}"
            if each.defaults < method.least_defaults:
                yield (
                    f"The book's own {name} rests on only {counted(each.defaults, 'default')} among "
                    f"{counted(each.loans, 'loan')}."
                )
            months, longest = min(each.table.months, self.panel.months), each.rows["term"].max()
            if months < 12 or (each.over != YEAR and months < min(12 * method.years, longest or math.inf)):  # type: ignore[operator]
                yield f"The history follows the {name} for only {counted(months, 'month')}. Later years rest on those."
        if any(each.rows.filter(pl.col("lifetime").is_null(), "is_cut").height for each in self.pds):
            yield "Some loans have no remaining term, so they are taken to have closed at maturity."
        estimated = {each.target.figure for each in self.pds} | {target.figure for target, _, _ in self.lgds}
        uses = [use for stage in (1, 2, 3) for use in in_stage(self.policy, stage).uses]
        parts = {use.part_of for use in uses if use.figure in estimated}
        given = (use.figure.removeprefix("tape.") for use in uses if use.is_on_tape and use.part_of in parts)
        if own := sorted(set(given) & set(self.panel.last.rows.columns)):
            yield (
                f"The tape has {listed(own, 'and')}. Where the policy takes the tape's figure first, the estimate "
                "is not used."
            )
        if any(rate == 0 for rate, _ in self.matrix.values()):
            yield "Some bands of the provision matrix lost nothing in this history, and have a rate of nil."
        yield from self.workouts.warnings if self.workouts else ()
        yield from self.economy.warnings if self.economy else ()
        if self.targets.is_economy_named and self.economy is None:
            yield "With no macro file, the PDs are the observed ones, in every scenario."


def _named(estimate: Estimate) -> str:
    """Such as "gold, Stage 2"."""
    pairs = zip(estimate.target.by, estimate.keys, strict=False)
    keys = [f"Stage {key}" if name.endswith("stage") else label(key) for name, key in pairs if key != BOOK]
    has_stage = any(name.endswith("stage") for name in estimate.target.by)
    return ", ".join([*keys, *([] if has_stage else [f"Stage {in_a_list(map(str, estimate.target.stages))}"])])


def uses_of(policy: Policy, target: Target) -> dict[int, Use]:
    """A curve that the policy is not seen to spread over time is taken to be for a lifetime in Stage 2."""
    if target.figure in GRADE_CURVES:
        return dict.fromkeys(target.stages, _WHILE_OPEN)
    found = {stage: in_stage(policy, stage).use_of(target.figure) or Use() for stage in target.stages}
    is_curve = target.over == EACH_YEAR
    return {
        stage: replace(use, is_cut_at_term=True) if is_curve and stage == 2 and not use.call else use
        for stage, use in found.items()
    }


def find(sources: Sequence[HistoryFile], policy: Policy, targets: Targets, recoveries: Any, macro: Any) -> Findings:
    wanted = _wanted(policy, targets)
    found = Findings(policy, targets, stage_history(sources, wanted), kept=list(targets.unclear))
    if grades := _grade_curves(found):
        # These decide which loans are in Stage 2, so the other PDs are measured on the stages that they give.
        found.grades = grades
        figures = found.draft()
        found.panel = stage_history([replace(each, policy=figures.laid_over(each.policy)) for each in sources], wanted)
    panel = found.panel
    keys = pl.selectors.starts_with("by.")
    within_a_stage = panel.performing.group_by("stage").agg(keys.n_unique()).select(keys.max() > 1)
    differing = [each.name.removeprefix("by.") for each in within_a_stage if each.any()]
    for target in targets.pds:
        found.pds += _pds(found, with_keys(target, differing))
    _lgds(found, [with_keys(each, differing) for each in targets.lgds], recoveries, sources[-1])
    found.factors = list(experience.factors(panel, found.pds, targets.pd_method, found.workouts))
    if macro and targets.economy:
        weights = policy.document.scenarios.weights if policy.document.scenarios else ()
        found.economy = economy.model(
            panel,
            read_macro(macro, targets.economy),
            targets.economy,
            list(map(str, weights)),
            found.pds,
        )
        found.doubts += [_FAR.opened_by(found.economy.doubts)] if found.economy.doubts else []
        if why := found.economy.why_not:
            then = (
                "The PDs are the observed ones, in every scenario."
                if targets.is_economy_named
                else "The scenarios stay as they were."
            )
            found.kept.append(f"There is no macro model, because {why}. {then}")
    elif macro:
        found.kept.append(
            "The macro file is not used, because the policy does not shift its PDs by an economic factor."
        )
    found.matrix = loss_rates(panel) if targets.provision_matrix else {}
    if not (targets.pds or targets.lgds or targets.unclear):
        found.kept.append(
            "The policy takes its PDs and LGDs from the tape, so it has none to estimate. A back-test checks those."
        )
    return found


def _wanted(policy: Policy, targets: Targets) -> Wanted:
    needed, if_known = dict[str, str](), {"ead": "result.ead"}
    for target in (*targets.pds, *targets.lgds):
        (needed if target.by and not target.is_found else if_known).update({f"by.{name}": name for name in target.keys})
        if unknown := [name for name in target.keys if name not in policy.graph.nodes]:
            hint = "give a column that the policy knows, such as `segment`, and `--map segment=HEADER` for another"
            raise fault(
                "unknown-name", f"`{policy.name}` has no single value `{unknown[0]}` to go by", "--policy", hint
            )
    if GRADE_CURVES.keys() <= policy.graph.nodes.keys():
        if_known |= {f"by.{name}": name for name in GRADE_CURVES.values()}
    if targets.provision_matrix:
        needed |= {"instrument": "instrument", "matrix_row": targets.provision_matrix}

    def more(day: Any) -> dict[str, pl.Series]:
        return (
            experience.schedules(day) | probes.multiples(day, targets.pds) | probes.unsecured_share(day, targets.lgds)
        )

    return Wanted(needed, if_known, more)


def _grade_curves(found: Findings) -> list[Estimate]:
    panel, method = found.panel, found.targets.pd_method.model_copy(update={"method": "cohorts"})
    if f"by.{FIRST_GRADE}" not in panel.rows.columns or panel.rows[f"by.{GRADE}"].n_unique() < 2:
        return []
    curves = []
    for figure, key in GRADE_CURVES.items():
        target = Target(figure, (1, 2), (key,), EACH_YEAR)
        loans = panel.new_loans.filter(~pl.col("bad")) if key == FIRST_GRADE else panel.performing
        own = list(Estimator(panel, target, method, uses_of(found.policy, target), True, LIFE).estimates(loans))
        if not own or own[-1].defaults < method.least_defaults:
            found.kept.append(
                "Too few loans that were made within the history have defaulted to give the PD expected at origination."
            )
            return []
        curves += own
    return curves


def _pds(found: Findings, target: Target) -> list[Estimate]:
    policy, method, name = found.policy, found.targets.pd_method, f"`{target.figure}`"
    uses, node = uses_of(policy, target), policy.graph.nodes.get(target.figure)
    is_curve = target.over == EACH_YEAR or bool(node and node.type.kind in LISTS)
    in_stage_2 = uses.get(2, Use())
    is_yearly = in_stage(policy, 2).value("horizon") == 12 or (in_stage_2.call and not in_stage_2.is_cut_at_term)
    loans = probes.taking_it_whole(found.panel.performing, target)
    own = list(Estimator(found.panel, target, method, uses, is_curve, YEAR if is_yearly else LIFE).estimates(loans))
    seen = {stage for each in own for stage in each.rows["stage"].unique()}
    if lacking := [stage for stage in target.stages if stage not in seen and ("stage" in target.by or not own)]:
        then = f"{name} keeps its figure" if not own else f"{name} is not measured on that stage"
        found.kept.append(f"The history has no loan to follow from Stage {lacking[0]}, so {then}.")
    if not target.is_found and 2 not in target.stages and in_stage(policy, 2).use_of(target.figure):
        found.kept.append(
            f"Loans in Stage 2 take {name}, which the policy measures on Stage 1 alone. Add `stage` to its keys."
        )
    if target.by or not target.is_found:
        return own
    if thin := [each for each in own if each.defaults < method.least_defaults]:
        what = name if len(thin) == len(own) else f"{counted(len(thin), 'row')} of {name}"
        found.kept.append(f"There are fewer than {method.least_defaults} defaults for {what}, so the figure stays.")
    return [each for each in own if each.defaults >= method.least_defaults]


def _lgds(found: Findings, targets: Sequence[Target], recoveries: Any, last: HistoryFile) -> None:
    method, panel = found.targets.lgd_method, found.panel
    told = read_recoveries(recoveries, panel, last.options)
    workouts = workouts_of(panel, told, method) if targets else None
    if isinstance(workouts, str) or workouts is None:
        found.kept += [f"The LGD stays as it was, because {workouts}."] if workouts else []
        found.kept += (
            ["The recoveries are not used, because the policy has no LGD of its own."]
            if recoveries and not targets
            else []
        )
        found.doubts = doubts(panel, None, told)
        return
    found.workouts, found.doubts = workouts, doubts(panel, workouts, told)
    today = panel.rows.filter("bad", pl.col("gross") > 0, month=panel.last_month)
    if not any(each.stages == (3,) or "stage" in each.by for each in targets):
        found.doubts += one_lgd_for_all(workouts, today, method.least_defaults)
    empty: list[str] = []
    for target in targets:
        key = f"by.{target.keys[0]}" if target.keys else None
        labels = sorted(workouts.defaults[key].drop_nulls().unique()) if key else []
        groups: list[tuple[tuple[Any, ...], pl.Expr]] = [((each,), pl.col(key or "") == each) for each in labels]
        groups += [((BOOK,) if target.by else (), pl.lit(True))] if target.by or not key else []
        for keys, is_own in groups:
            defaults = workouts.defaults.filter(is_own)
            is_whole = keys in ((), (BOOK,))
            may_be_few = is_whole and (target.by or not target.is_found)
            ended = defaults.filter(~pl.col("is_open"))
            if not defaults["base"].sum() or (ended.height < method.least_defaults and not may_be_few):
                found.borrowed += [label(keys[0])] if target.by and keys else []
                if not target.by:
                    found.kept.append(
                        f"There are too few finished workouts for `{target.figure}`, so a figure of it stays."
                    )
                continue
            if (
                ended.height >= method.least_defaults
                and ended.join(workouts.flows, on="loan_id", how="semi").is_empty()
            ):
                empty.append("the book" if is_whole or not target.by else label(keys[0]))
            if target.stages == (3,) or "stage" in target.by:
                in_default = workouts.in_default(defaults, today.filter(is_own))
                found.lgds.append((target, (*keys, *[3] * ("stage" in target.by)), in_default))
            if target.stages != (3,):
                found.lgds.append((target, (*keys, *["any"] * ("stage" in target.by)), workouts.at_default(defaults)))
    if empty:
        where = "the book" if "the book" in empty else in_a_list(dict.fromkeys(empty))
        found.doubts.append(
            _NOTHING.opened(
                f"Nothing was ever recovered in {where}, so the LGD is 100%. Check that its recoveries were given."
            )
        )
