"""The engine's messages without their code: no option, command, file of settings or name from a policy."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.wording.names import capitalised, in_lower_case, noun

_FOR_THE_PREPARER = re.compile(
    r"(?<!\w)--[a-z]|`ecl |parameters file replaces|\w\.(yaml|csv|json)\b|`[^`]*[=:][^`]*`|^(Give|Set|Add|Run|Name) .*`"
    r"|\bset `[^`]+` to"
)
_VERSIONED = re.compile(r"\b([\w.-]+)@([\w.]*\w)")
_SIGNS = {"==": "is", "!=": "is not", ">=": "is at least", "<=": "is at most", ">": "is above", "<": "is below"}
_RULES_NOT_TESTED = ("Not tested, ",)


def titles_of(*policies: Policy) -> dict[str, str]:
    return {str(each.id): str(each.title) for policy in policies for _, each in policy.documents()}


def condition(where: str) -> str:
    """An overlay's condition, from its text alone. What is in quotes is the user's, and stays as it is."""
    parts = re.split(r"""("[^"]*"|'[^']*')""", " ".join(where.split()))
    for sign, said in _SIGNS.items():
        parts[::2] = (re.sub(rf"\s*{sign}\s*", f" {said} ", each) for each in parts[::2])
    parts[::2] = (re.sub(r"[a-z]\w*", lambda name: in_lower_case(name[0]), each) for each in parts[::2])
    return f"loans where {''.join(parts).strip()}"


def plain(text: str, titles: Mapping[str, str]) -> str:
    """Only what the engine put in backticks is reworded, so a loan's id or a borrower's name stays as it is."""

    def policy(found: re.Match[str]) -> str:
        is_policy = found[1] in titles or found[2].isdigit()
        return f"version {found[2]} of {titles.get(found[1], 'the earlier policy')}" if is_policy else found[0]

    def name(found: re.Match[str]) -> str:
        own = found[1].removeprefix(NORMS)
        said = titles.get(own) or (noun(own) if re.fullmatch(r"[a-z][\w.]*", own) else own)
        return own if _VERSIONED.fullmatch(own) else f"“{said}”"

    text = re.sub(r"(overlay of \S+ \S+ on )`([^`]+)`", lambda found: found[1] + condition(found[2]), text)
    text = re.sub(r"(?:(?<=` was )|(?<=and is now ))[a-z]+(_[a-z]+)+", lambda found: in_lower_case(found[0]), text)
    kept = [each for each in re.split(r"(?<=[.?])\s+(?=[A-Z`])", text) if not _FOR_THE_PREPARER.search(each)]
    said = (_VERSIONED.sub(policy, re.sub(r"`([^`]+)`", name, each)) for each in kept)
    return " ".join(map(capitalised, said)).replace("`", "")


def basis(facts: Iterable[str], titles: Mapping[str, str]) -> list[str]:
    """Which rules could not be tested is a long list of names, so it is left to the preparer's log."""
    facts = list(facts)
    said = [plain(each, titles) for each in facts if not each.startswith(_RULES_NOT_TESTED)]
    if len(said) < len(facts):
        said.append(
            "Some rules were not tested, as the loan file has no column or no earlier date for them. The "
            "preparer's log lists them."
        )
    return list(dict.fromkeys(filter(None, said)))
