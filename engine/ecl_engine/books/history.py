"""The books as a history: the opening and each close's kept tape, with its events."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace
from pathlib import Path

from ecl_engine.books.close_inputs import CloseInputs
from ecl_engine.books.folder import Books
from ecl_engine.books.log import Logged
from ecl_engine.books.past import opening_date
from ecl_engine.calibration.panel import HistoryFile
from ecl_engine.diagnostics import fault
from ecl_engine.policy.compiler.compilation import Policy, compile_policy
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.runs.run_folder import MANIFEST
from ecl_engine.tables.options import TableOptions


def _closes(books: Books, last: dt.date | None) -> list[Logged]:
    if closes := [each for each in books.log.closes.values() if each.as_of <= (last or dt.date.max)]:
        return closes
    raise fault("no-history", "the books have no close to learn from", str(books.root), "or give a history as a file")


def fingerprints(books: Books, last: dt.date | None) -> list[dict[str, str]]:
    return [{"name": f"close of {each.as_of}", "sha256": each.fingerprint} for each in _closes(books, last)]


def sources_of(books: Books, last: dt.date | None, policy: Policy | None) -> list[HistoryFile]:
    """Under `policy`, or else each under its own. The overrides and cash flows of each close stand."""
    found: list[HistoryFile] = []
    for close in _closes(books, last):
        run = books.run_of(close)
        kept, booked = CloseInputs.kept_by(run).read_again_in(books), run.policy()
        own = _with(policy, booked.judgements) if policy else booked
        opening = kept.standing.opening
        if not found and opening and not (Path(opening) / MANIFEST).is_file():
            before = replace(kept, tape=opening)
            found.append(_source(before, _with(own, Judgements()), opening_date(kept, kept.as_of)))
        found.append(_source(kept, own, kept.as_of))
    return found


def _with(policy: Policy, judgements: Judgements) -> Policy:
    is_same = not any(each.adjustments or each.cash_flows for each in (judgements, policy.judgements))
    return policy if is_same else compile_policy(policy.document, policy.norms, judgements)


def _source(inputs: CloseInputs, policy: Policy, as_of: dt.date | None) -> HistoryFile:
    options, events = inputs.options(), inputs.files.get("events")
    reading = TableOptions.of(options, {name: str(each) for name, each in (options["set"] or {}).items()}, inputs.tape)
    return HistoryFile(inputs.tape, policy, reading, as_of, Path(events) if events else None, inputs.skip_bad_rows)
