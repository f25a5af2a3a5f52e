"""Refuses an estimate that the policy would take for something else than what was measured."""

from __future__ import annotations

from collections.abc import Iterator

from ecl_engine.diagnostics import Diagnostic
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.figure_uses import in_stage
from ecl_engine.policy.formats.calibration_method import Meaning

_AGAIN = "run `ecl calibrate` again, with this policy and these settings"


def misused(policy: Policy) -> Iterator[Diagnostic]:
    record = policy.document.calibrated
    for figure, meaning in record.meanings.items() if record and not policy.is_prudential else ():
        for problem in dict.fromkeys(_problems(policy, figure, meaning)):
            yield Diagnostic("estimate-misused", f"`{figure}` {problem}", figure.place(), _AGAIN)


def _problems(policy: Policy, figure: str, meaning: Meaning) -> Iterator[str]:
    if meaning.of == "lgd" and in_stage(policy, 3).counts_interest() != meaning.with_interest:
        bases = ("principal alone", "principal and interest")
        yield (
            f"is a share of {bases[meaning.with_interest]}, "
            f"and this policy applies it to {bases[not meaning.with_interest]}"
        )
    for stage in meaning.stages if meaning.of == "pd" else ():
        if (use := in_stage(policy, stage).use_of(figure)) is None:
            continue
        if use.is_cut_at_term and stage not in meaning.for_whole_years:
            yield (
                f"already allows for the loans' terms, and this policy would cut it for the term again in Stage {stage}"
            )
        elif stage in meaning.for_whole_years and not use.is_cut_at_term:
            yield f"is for a loan with the whole year to run, and this policy ignores the term in Stage {stage}"
        elif use.has_prepayment and meaning.with_prepayment:
            yield "already allows for loans that are repaid early, and this policy would take prepayment off again"
        elif not (use.has_prepayment or meaning.with_prepayment):
            yield "does not allow for loans that are repaid early, and this policy now has no prepayment"
        elif use.basis != meaning.basis:
            yield f"has yearly PDs on the basis `{meaning.basis}`, and this policy reads them as `{use.basis}`"
