"""Controls on whether the figures rest on what the Board approved."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ecl_engine.controls.continuity import Effect, priced
from ecl_engine.controls.control import Control
from ecl_engine.controls.review import TermsReview
from ecl_engine.formatting import in_words
from ecl_engine.policy.authority import Authority
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.amounts import Count

_APPROVED = Control("policy_not_approved", "authority", "The policy is approved")
_SEAL = Control("broken_seal", "authority", "The policy is as it was approved")
_IN_FORCE = Control("not_in_force", "authority", "The version that was used is the one in force")
_CORRECTED = Control("correction_exists", "authority", "No correction has been issued to the policy's texts")
_FIGURES = Control("approved_figure_changed", "authority", "No setting changes an approved figure")
_ILLUSTRATIVE = Control("illustrative_figures", "authority", "The figures are the lender's own")
_PROJECT = "The ecl-engine project"
_UNAPPROVED = "The policy is not approved."


def approval_of(policy: Policy, authority: Authority) -> str:
    """A sentence for every report."""
    version = f"Version {policy.document.version} of the policy"
    if not (approved := authority.approved):
        return f"{version} has not been approved by anyone."
    edited = " It has been changed since." if any(policy.name in each for each in policy.cautions) else ""
    if approved.by.startswith(_PROJECT):  # No Board has approved a bundled policy.
        return f"{version} is the ecl-engine project's reading of its source, as of {in_words(approved.date)}.{edited}"
    cases = f" {approved.cases} at that time." if approved.cases else ""
    cases += f" The reason given was: {approved.reason.removesuffix('.')}." if approved.reason else ""
    return f"{version} was approved on {in_words(approved.date)}: {approved.by}.{cases}{edited}"


def authorisation(
    policy: Policy,
    as_of: dt.date,
    review: TermsReview,
    effects: Mapping[str, Effect | None],
    stand_ins: Sequence[str],
    whole: Count,
) -> Iterator[Control]:
    """`whole` has the number of loans and the provision, all of which is in doubt if the policy is."""
    authority = review.authority
    advice = "Record the Board's approval with `ecl seal`."

    def of_this_text(control: Control, findings: Sequence[str]) -> Control:
        """To accept one unapproved text is not to accept the next edit."""
        opened = control.opened_by(findings, whole)
        return replace(opened, items=(*opened.items, authority.own_text[:16])) if findings else opened

    yield of_this_text(_APPROVED, [] if authority.approved else [f"{policy.name} has not been approved. {advice}"])
    is_sealed = authority.approved or policy.cautions
    yield of_this_text(_SEAL, policy.cautions) if is_sealed else _SEAL.not_tested(_UNAPPROVED)
    early = [
        f"{each.id}@{each.version} is not in force until {in_words(each.effective_from)}."
        for _, each in policy.documents()
        if each.effective_from and as_of < each.effective_from
    ]
    other = [f"{authority.in_force}, but version {policy.document.version} was used."] if authority.in_force else []
    yield _IN_FORCE.opened_by([*early, *other], whole)
    yield _CORRECTED.opened_by(
        (
            f"A correction exists, {name}, which this version does not take: {about} To take it, approve a new version."
            for name, about in authority.outstanding.items()
        ),
        whole,
    )
    changed = review.deviations.get(_FIGURES.id)
    yield priced(_FIGURES, changed.sentences, effects.get(_FIGURES.id)) if changed else _FIGURES.not_tested(_UNAPPROVED)
    yield _ILLUSTRATIVE.opened_by(stand_ins, whole)
