"""Adopting new estimates: an approval in the log, which the next close shows as a change of estimate."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

from ecl_engine.books.close_inputs import rulebook_of
from ecl_engine.books.folder import BOOKS_FILE, Books
from ecl_engine.books.log import Entry, Log
from ecl_engine.books.standing import Standing
from ecl_engine.controls.control import ACCEPTED, OPEN
from ecl_engine.diagnostics import fault, listed
from ecl_engine.formatting import in_words
from ecl_engine.pipeline.planning import with_parameters
from ecl_engine.policy.authority import names_in
from ecl_engine.policy.fingerprint import edited_estimates
from ecl_engine.policy.formats.judgements import is_same_person
from ecl_engine.policy.formats.policy_file import Figures
from ecl_engine.storage.files import sha256
from ecl_engine.storage.publishing import published_file
from ecl_engine.yaml_files import editing
from ecl_engine.yaml_files.reading import read, read_text

ESTIMATES = "estimates"
# What an adoption answers for, if it is all that the control found.
_OF_FIGURES, _OF_HISTORY = ("figures_changed", "approved_figure_changed"), "estimates_in_doubt"


def adopt(books: Books, path: Path, by: str, reason: str) -> Entry:
    figures, digest = read(path, Figures), sha256(path)
    names, today = names_in(figures), Standing.today(books, needs_opening=False)
    maker = figures.calibrated and figures.calibrated.prepared_by
    if not names:
        raise fault("no-figures", "this file has no figures to adopt", str(path))
    if edited := edited_estimates(figures):
        hint = "calibrate again. To adopt figures of your own, put them in a file with no `calibrated`"
        raise fault(
            "edited",
            f"{listed(edited, 'and')} no longer has what was estimated, as its report shows it",
            str(path),
            hint,
        )
    if maker and is_same_person(by, maker):
        raise fault("same-person", f"{maker} prepared these estimates, so someone else must adopt them", "--by")
    if hidden := [name for name in names if name in today.settings]:
        hint = "take it out of `set` first"
        raise fault(
            "no-effect", f"`{hidden[0]}` is set in {BOOKS_FILE}, which would hide the new figure", str(path), hint
        )
    if books.log.adoptions and books.log.adoptions[-1]["sha256"] == digest == sha256(
        Path(today.parameters[-1] if today.parameters else path)
    ):
        raise fault("exists", "these estimates have been adopted already", str(path))
    _check_is_latest(figures, path, today)
    policy = with_parameters([rulebook_of(today)], path)[0].at(None)
    other = figures.calibrated and figures.calibrated.policy.partition("@")[0] != policy.document.id
    name = _kept(books.root, path).relative_to(books.root).as_posix()
    files = [*(str(each) for each in books.file.parameters if each != name), name]
    before = read_text(books.root / BOOKS_FILE)
    _write(books.root / BOOKS_FILE, editing.with_value(before, ["parameters"], files))
    try:
        seen = Standing.today(Books(books.root, books.log), needs_opening=False).digests()["parameters"]
        books.commit(
            "adopt",
            by,
            file=name,
            sha256=digest,
            figures=names,
            prepared_by=maker,
            is_of_this_policy=not other,
            reason=reason,
            parameters=seen,
        )
    except BaseException:
        _write(books.root / BOOKS_FILE, before)
        raise
    return books.log.entries[-1]


def _check_is_latest(figures: Figures, path: Path, today: Standing) -> None:
    """Last year's file is easily picked in place of this year's."""
    for file in map(Path, today.parameters):
        theirs = read(file, Figures)
        if not (figures.calibrated and theirs.calibrated and {*names_in(figures)} & {*names_in(theirs)}):
            continue
        if (own := figures.calibrated.last_date) < (later := theirs.calibrated.last_date):
            message = (
                f"these estimates go by the history up to {in_words(own)}, and would replace those in "
                f"`{file.name}`, which go up to {in_words(later)}"
            )
            hint = f"if that is meant, first take the later file out of `parameters` in {BOOKS_FILE}"
            raise fault("older-estimates", message, str(path), hint)


def _write(path: Path, text: str) -> None:
    with published_file(path, force=True) as draft:
        draft.write_text(text, encoding="utf-8")


def _kept(root: Path, path: Path) -> Path:
    """A copy of its own, with its report, so that a later calibration cannot write over what was adopted."""
    folder = root / ESTIMATES / "adopted"
    folder.mkdir(parents=True, exist_ok=True)
    copy = next(each for number in count(1) if not (each := folder / f"{number} {path.stem}.yaml").exists())
    for source in (path, path.with_suffix(".html"), path.with_suffix(".xlsx")):
        if source.is_file():
            shutil.copyfile(source, copy if source == path else copy.with_suffix(source.suffix))
    return copy


def answered(
    log: Log, date: Any, inputs: Iterable[Mapping[str, str]], controls: Iterable[Mapping[str, Any]]
) -> Iterator[Entry]:
    """As acceptances: the open controls that say no more than that the figures are those last adopted."""
    files = [each["sha256"] for each in inputs if each["role"] == "parameters"]
    adopted = {each["sha256"]: each for each in log.adoptions if each["is_of_this_policy"]}
    if not files or files[-1] not in adopted:
        return
    # Only the adopted files at the end of the list are sure to have the last word.
    tail = next((files[n + 1 :] for n in range(len(files) - 1, -1, -1) if files[n] not in adopted), files)
    leads = tuple(f"`{name}` " for each in tail for name in adopted[each]["figures"])
    for control in (each for each in controls if each["result"] in (OPEN, ACCEPTED)):
        if control["id"] == _OF_HISTORY or (
            control["id"] in _OF_FIGURES and all(each.startswith(leads) for each in control["items"])
        ):
            entry = adopted[files[-1]]
            said = {"reason": f"Change of estimate, adopted: {entry['reason']}", "as_of": str(date), "until": None}
            yield {
                "by": entry["by"],
                "at": entry["at"],
                **said,
                "control": control["id"],
                "amount": control["amount"],
                "items": control["items"],
            }
