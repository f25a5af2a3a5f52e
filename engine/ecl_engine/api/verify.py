"""Checks a run folder, and re-performs its run by another route."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ecl_engine.books.audit import Audit, audit
from ecl_engine.books.folder import BOOKS_FILE
from ecl_engine.diagnostics import EclError, fault, listed
from ecl_engine.formatting import counted, grouped
from ecl_engine.pipeline.options import Location
from ecl_engine.runs.chain import Chain, chain_of
from ecl_engine.runs.run_folder import MANIFEST, RunFolder
from ecl_engine.storage.protection import CLOSES
from ecl_engine.storage.publishing import published_file
from ecl_engine.verification import integrity
from ecl_engine.verification.second_opinion import Opinion, second_opinion

_SHOWN = 20


def verify(
    run: Location = ".", *, all_loans: bool = False, seed: int = 0, out: Location | None = None
) -> dict[str, Any]:
    """`run` is a run folder, or the folder of the books.

    Gives `passed`, the `differences`, what was `not_done`, and a `note` for the auditor, which `out` takes.
    """
    path, opinion = Path(run), None
    is_books = (path / BOOKS_FILE).is_file() and not (path / MANIFEST).is_file()
    if out and Path(out).resolve().is_relative_to((path / CLOSES if is_books else path).resolve()):
        raise fault("bad-option", "the note cannot go inside the run that it is about", "--out", "put it beside it")
    if is_books:
        found = audit(path, seed, all_loans)
    else:
        found, opinion = _audit_of_run(path, seed, all_loans)
    differences = found.differences
    shown = differences[:_SHOWN] + ([f"And {len(differences) - _SHOWN} more."] if differences[_SHOWN:] else [])
    parts = [
        found.heading,
        f"FAILED: {counted(len(differences), 'difference')}." if differences else "No difference was found.",
    ]
    for title, items in (("Differences", shown), ("What was done", found.done), ("What was not done", found.not_done)):
        parts += ["\n".join([title, *(f"  - {item}" for item in items)])] if items else []
    note = "\n\n".join(parts) + "\n"
    if out:
        is_a_note = Path(out).is_file() and Path(out).read_bytes().startswith(b"Verification of ")
        with published_file(Path(out), force=is_a_note) as draft:
            draft.write_text(note, encoding="utf-8")
    sample = opinion and {key: each for key, each in asdict(opinion).items() if key != "differences"}
    return {
        "passed": not differences,
        "differences": differences,
        "sample": sample,
        "not_done": found.not_done,
        "note": note,
    }


def _audit_of_run(path: Path, seed: int, all_loans: bool) -> tuple[Audit, Opinion | None]:
    found, opinion = Audit(f"Verification of {path}"), None
    try:
        folder = RunFolder.open(path)
    except EclError as error:
        if error.diagnostics[0].code != "damaged-run":
            raise
        found.differences += [f"{each.place}: {each.message}." for each in error.diagnostics]
    else:
        manifest, chain = folder.manifest, chain_of(folder)
        found.heading += f"\n{manifest['policy']['id']}@{manifest['policy']['version']}, as of {manifest['as_of']}"
        found.heading += f"\nFingerprint {manifest['fingerprint']}"
        found.differences += integrity.damage(folder)
        opinion = None if found.differences else second_opinion(folder, seed, all_loans)
        found.differences += [*integrity.faults_in(chain), *(opinion.differences if opinion else ())]
        found.done += _done(folder, chain, opinion, seed)
        found.not_done += _not_done(folder, chain, opinion)
    if opinion is None:
        found.not_done.append("The run was not re-performed, since its files are not as they were written.")
    return found, opinion


def _done(folder: RunFolder, chain: Chain, opinion: Opinion | None, seed: int) -> Iterator[str]:
    yield f"{counted(len(folder.manifest['outputs']), 'file')} were checked against their SHA-256 in the manifest."
    if chain.earlier:
        names = (os.path.relpath(each.path, folder.path.resolve().parent) for each in chain.earlier)
        yield f"So were those of the runs that it follows: {', '.join(names)}."
    if opinion is None:
        return
    chosen = f"{grouped(opinion.loans, 0)} of {counted(opinion.of_loans, 'loan')}, drawn with the seed {seed},"
    yield (
        f"{chosen if opinion.loans < opinion.of_loans else 'All ' + counted(opinion.loans, 'loan')} were worked out "
        f"again, in decimal arithmetic and month by month. They are all the loans of "
        f"{counted(opinion.borrowers, 'borrower')}. Each amount had to agree to the paisa."
    )
    if opinion.rules:
        yield f"They meet every rule that fired in the run: {listed(opinion.rules, 'and')}."
    if opinion.rule_sets:
        yield f"Stages and classes were matched by durable-rules, a Rete engine, in {opinion.rule_sets} rule sets."
    yield "The totals were added up again, over all loans."
    if folder.manifest["format"] > 1:
        yield "The engine worked every loan out again from the stored inputs, and compared it with the stored result."


def _not_done(folder: RunFolder, chain: Chain, opinion: Opinion | None) -> Iterator[str]:
    if opinion and opinion.rule_sets is None:
        yield (
            "No Rete engine matched the rules, because durable-rules is not installed or does not load. Plain Python "
            'did instead. `pip install ".[verify]"` adds it, on Python 3.11 or 3.12.'
        )
    if chain.lost:
        yield f"The earlier run of {chain.lost} was not found, so the chain was not checked from there."
    if others := integrity.strangers(folder):
        yield f"The manifest does not vouch for {listed(others, 'and')}."
    if opinion and opinion.loans < opinion.of_loans:
        yield "Loans outside the sample were worked out again only by the engine itself. `--all` takes every loan."
    if opinion and len(folder.manifest["dates"]) > 1:
        yield "Earlier dates were not re-performed. The memory that they handed on was taken as stored."
    yield "The tape was taken as the run read it. Whether the tape and the policy are right was not tested."
