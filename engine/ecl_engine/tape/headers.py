"""Which header holds which column."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from ecl_engine.diagnostics import Diagnostic, EclError, Place, listed, suggest


def plain(header: str) -> str:
    """A header or a label without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", header.lower())


def recognise(headers: list[str], names: Collection[str], mapped: Mapping[str, str], file: str) -> dict[str, str]:
    """The header of each of `names` that the tape has."""
    found, faults = {}, []
    claimed = {plain(header) for header in mapped.values()}
    for name in names:
        if name in mapped:
            exact = [header for header in headers if header == mapped[name]]
            candidates = exact or [header for header in headers if plain(header) == plain(mapped[name])]
            if not candidates:
                message = f"there is no column `{mapped[name]}` to take for `{name}`"
                faults.append(Diagnostic("missing-column", message, Place(file), suggest(mapped[name], headers)))
        else:
            candidates = [header for header in headers if plain(header) == plain(name) and plain(header) not in claimed]
        if len(candidates) > 1:
            hint = (
                f'say which with `--map "{name}={candidates[0]}"`'
                if len(set(candidates)) > 1
                else "rename or delete one"
            )
            faults.append(
                Diagnostic("two-columns", f"{listed(candidates, 'and')} could each be `{name}`", Place(file), hint)
            )
        elif candidates:
            found[name] = candidates[0]
    if faults:
        raise EclError(faults)
    return found
