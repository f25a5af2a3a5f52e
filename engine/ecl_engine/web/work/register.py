"""The register of overrides and overlays, which stays a file that Excel can open."""

from __future__ import annotations

import csv
import io
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ecl_engine.books.folder import BOOKS_FILE
from ecl_engine.diagnostics import EclError, Place, fault, suggest
from ecl_engine.formatting import in_words
from ecl_engine.inputs.adjustment_files import read_judgements
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.policy.formats.judgements import Adjustment
from ecl_engine.runs.memory import LOANS
from ecl_engine.tables.options import TableOptions
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.books import opened
from ecl_engine.wording.names import words
from ecl_engine.yaml_files.editing import with_value

_FILE = "adjustments.csv"
_HEADERS = ("loan_id", "where", "stage", "amount", "reason", "maker", "checker", "starts_on", "expires_on")
WHOLE_BOOK = "true"


@dataclass(frozen=True)
class Register:
    """`pools` has the conditions that an overlay can be spread by, each in words."""

    rows: list[dict[str, object]]
    pools: dict[str, str]


def current(folder: Folder) -> Register:
    books, pools = opened(folder), {WHOLE_BOOK: "The whole book"}
    if books.log.closes:
        loans = books.run_of(books.log.closes[max(books.log.closes)]).table(LOANS)
        kinds = loans.select(name for name in ("stage", "product", PRODUCT_NAME) if name in loans.collect_schema())
        found = kinds.unique().collect()
        for stage in sorted(found["stage"].drop_nulls().unique()) if "stage" in found.columns else ():
            pools[f"stage == {stage}"] = f"Stage {stage}"
        for product in sorted(found["product"].drop_nulls().unique()) if "product" in found.columns else ():
            own = found.filter(product=product).get_column(PRODUCT_NAME, default=None)
            names = "" if own is None else f": {', '.join(sorted(own.drop_nulls().unique()))}"
            pools[f"product == {product}"] = words(product) + names
    rows = _read(folder, books.file.adjustments) if books.file.adjustments else []
    return Register([each.model_dump(mode="json") for each in rows], pools)


def _read(folder: Folder, path: str | Path) -> list[Adjustment]:
    mapping = opened(folder).file.mapping
    return read_judgements(Path(path), None, TableOptions.of({"mapping": mapping}, {}))[0].adjustments


def add(folder: Folder, row: dict[str, str]) -> None:
    cells = {name: " ".join(row.get(name, "").split()) for name in _HEADERS}
    for name, cell in cells.items():
        if name != "amount" and cell.startswith(tuple("=+-@")):
            raise fault("bad-value", f"`{cell[:30]}` starts with a sign, so Excel would take it for a formula")
    if not (cells["starts_on"] and cells["expires_on"] and cells["reason"] and cells["maker"] and cells["checker"]):
        raise fault("bad-value", "give the reason, the maker, the checker and both dates")
    if cells["loan_id"]:
        _check_loan(folder, cells["loan_id"])
    _rewrite(folder, lambda rows: [*rows, cells])


def end(folder: Folder, seen: dict[str, object], date: str) -> None:
    at = _place_of(folder, seen)
    _rewrite(folder, lambda own: [each | {"expires_on": date} if n == at else each for n, each in enumerate(own)])


def withdraw(folder: Folder, seen: dict[str, object]) -> None:
    """Only a row that no signed close rests on."""
    at, row = _place_of(folder, seen), Adjustment.model_validate(seen)
    for close in opened(folder).log.closes.values():
        if close.signed and row.in_force(close.as_of, is_last=True):
            message = f"the signed close of {in_words(close.as_of)} is within its dates"
            raise fault("signed", message, help="change its last date instead")
    _rewrite(folder, lambda own: [*own[:at], *own[at + 1 :]])


def _place_of(folder: Folder, seen: dict[str, object]) -> int:
    if seen not in (rows := current(folder).rows):
        raise fault("exists", "the register has changed since this page was opened", help="open the page again")
    return rows.index(seen)


def _check_loan(folder: Folder, loan_id: str) -> None:
    if (books := opened(folder)).log.closes:
        ids = books.run_of(books.log.closes[max(books.log.closes)]).table(LOANS).select("loan_id")
        if ids.filter(loan_id=loan_id).collect().is_empty():
            hint = suggest(
                loan_id, ids.head(20_000).collect()["loan_id"], "for a new loan, close first and again after"
            )
            raise fault("unknown-loan", f"the last close has no loan `{loan_id}`", help=hint)


def _rewrite(folder: Folder, change: Callable[[list[dict[str, str]]], list[dict[str, str]]]) -> None:
    """The new text is read as a close would read it, before it takes the place of the old."""
    named = opened(folder).file.adjustments
    name = str(named or _FILE)
    seen = folder.text(name) if name.lower().endswith(".csv") else ""
    reader = csv.DictReader(io.StringIO(",".join(_HEADERS) if seen is None else seen))
    rows, headers = [each for each in reader if any(each.values())], list(reader.fieldnames or ())
    if (
        not {*_HEADERS} <= {*headers}
        or any(None in each for each in rows)
        or (seen and len(rows) != len(_read(folder, name)))
    ):
        raise fault("cannot-edit", "this register is laid out in a way of your own", name, "change it in Excel")
    writer = csv.DictWriter(text := io.StringIO(), headers, lineterminator="\n")
    writer.writeheader()
    writer.writerows(change(rows))
    mark = "" if text.getvalue().isascii() else "\N{BYTE ORDER MARK}"  # Or Excel would garble Indian scripts.
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.root) as scratch:
        (trial := Path(scratch, _FILE)).write_text(text.getvalue(), encoding="utf-8")
        try:
            found = _read(folder, trial)
        except EclError as error:
            raise EclError(replace(each, place=Place(), help="") for each in error.diagnostics) from None
    if len(found) > len(rows) and found[-1] in found[:-1]:
        raise fault("duplicate", "the register has this row already")
    folder.write(name, mark + text.getvalue(), seen)
    if not named:
        books = folder.text(BOOKS_FILE) or ""
        folder.write(BOOKS_FILE, with_value(books, ["adjustments"], name), books)
