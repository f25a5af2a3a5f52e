"""Checks a policy without reading any loan."""

from __future__ import annotations

from os import PathLike

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.policy import schemas
from ecl_engine.policy.rulebook import Rulebook


def check(policy: str | PathLike[str]) -> list[Diagnostic]:
    """Every fault in every version of `policy`, in order. Raises `EclError` only if there is no such policy."""
    try:
        rulebook = Rulebook.open(str(policy))
        list(rulebook.policies())
    except EclError as error:
        if any(each.code == "unknown-policy" and not each.place.file for each in error.diagnostics):
            raise
        return error.diagnostics
    return [found for path, _ in rulebook.versions for found in schemas.violations(path, "policy")]
