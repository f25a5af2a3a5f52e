"""The register of overrides, overlays and cash flows, which stays in files that Excel can open."""

from __future__ import annotations

import csv
import io
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ecl_engine.books.folder import BOOKS_FILE
from ecl_engine.diagnostics import EclError, Place, fault, suggest
from ecl_engine.formatting import in_words
from ecl_engine.inputs.adjustment_files import read_judgements
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.policy.formats.judgements import Adjustment, CashFlow
from ecl_engine.runs.memory import LOANS
from ecl_engine.tables.options import TableOptions
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.books import opened
from ecl_engine.wording.names import words
from ecl_engine.yaml_files.editing import with_value

_SIGNED = ("reason", "maker", "checker")
_HEADERS = {
    "adjustments": ("loan_id", "where", "stage", "amount", *_SIGNED, "starts_on", "expires_on"),
    "cash_flows": ("loan_id", "scenario", "weight", "date", "amount", *_SIGNED),
}
Cells = dict[str, str]
WHOLE_BOOK = "true"


@dataclass(frozen=True)
class Register:
    """`pools` has the conditions that an overlay can be spread by, each in words."""

    rows: list[dict[str, object]]
    pools: dict[str, str]
    cash_flows: dict[str, list[CashFlow]]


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
    rows, flows = (_read(folder, key, path) if (path := getattr(books.file, key)) else [] for key in _HEADERS)
    by_loan: dict[str, list[CashFlow]] = {}
    for each in flows:
        by_loan.setdefault(str(each.loan_id), []).append(CashFlow.model_validate(each.model_dump(mode="json")))
    return Register([each.model_dump(mode="json") for each in rows], pools, by_loan)


def _read(folder: Folder, key: str, path: str | Path) -> list[Any]:
    options = TableOptions.of({"mapping": opened(folder).file.mapping}, {})
    adjustments, cash_flows = (Path(path) if each == key else None for each in _HEADERS)
    return list(getattr(read_judgements(adjustments, cash_flows, options)[0], key))


def _cells(key: str, row: Cells) -> Cells:
    cells = {name: " ".join((row.get(name) or "").split()) for name in _HEADERS[key]}
    for name, cell in cells.items():
        if name != "amount" and cell.startswith(tuple("=+-@")):
            raise fault("bad-value", f"`{cell[:30]}` starts with a sign, so Excel would take it for a formula")
    if not all(cells[each] for each in _SIGNED):
        raise fault("bad-value", "give the reason, the maker and the checker")
    return cells


def add(folder: Folder, row: Cells) -> None:
    cells = _cells("adjustments", row)
    if not (cells["starts_on"] and cells["expires_on"]):
        raise fault("bad-value", "give both dates")
    if cells["loan_id"]:
        _check_loan(folder, cells["loan_id"])
    _rewrite(folder, "adjustments", lambda rows: [*rows, cells])


def expect(folder: Folder, entry: Cells, flows: list[Cells]) -> None:
    """They take the place of any that the loan had."""
    rows = [_cells("cash_flows", entry | each) for each in flows if any(each.values())]
    if not rows or not all(cell for row in rows for cell in row.values()):
        raise fault("bad-value", "give the loan, and for each receipt its outcome, chance, date and amount")
    for row in rows:
        row["weight"] = row["weight"].removesuffix("%") + "%"
    _check_loan(folder, loan := rows[0]["loan_id"])
    _rewrite(folder, "cash_flows", lambda own: [*(each for each in own if each["loan_id"].strip() != loan), *rows])


def forget(folder: Folder, loan: str) -> None:
    """Each close keeps a copy of those that it used."""
    _rewrite(folder, "cash_flows", lambda own: [each for each in own if each["loan_id"].strip() != loan])


def end(folder: Folder, seen: dict[str, object], date: str) -> None:
    at = _place_of(folder, seen)
    _rewrite(folder, "adjustments", lambda own: [*own[:at], own[at] | {"expires_on": date}, *own[at + 1 :]])


def withdraw(folder: Folder, seen: dict[str, object]) -> None:
    """Only a row that no signed close rests on."""
    at, row = _place_of(folder, seen), Adjustment.model_validate(seen)
    for close in opened(folder).log.closes.values():
        if close.signed and row.in_force(close.as_of, is_last=True):
            message = f"the signed close of {in_words(close.as_of)} is within its dates"
            raise fault("signed", message, help="change its last date instead")
    _rewrite(folder, "adjustments", lambda own: [*own[:at], *own[at + 1 :]])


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


def _rewrite(folder: Folder, key: str, change: Callable[[list[Cells]], list[Cells]]) -> None:
    """The new text is read as a close would read it, before it takes the place of the old."""
    named, usual = getattr(opened(folder).file, key), _HEADERS[key]
    name = str(named or f"{key}.csv")
    seen = folder.text(name) if name.lower().endswith(".csv") else ""
    reader = csv.DictReader(io.StringIO(",".join(usual) if seen is None else seen))
    rows, headers = [each for each in reader if any(each.values())], list(reader.fieldnames or ())
    if (
        not {*usual} <= {*headers, *_SIGNED * (key == "cash_flows")}
        or any(None in each for each in rows)
        or (rows and len(rows) != len(_read(folder, key, name)))
    ):
        raise fault("cannot-edit", "this register is laid out in a way of your own", name, "change it in Excel")
    writer = csv.DictWriter(text := io.StringIO(), [*dict.fromkeys([*headers, *usual])], lineterminator="\n")
    writer.writeheader()
    writer.writerows(changed := change(rows))
    mark = "" if text.getvalue().isascii() else "\N{BYTE ORDER MARK}"  # Or Excel would garble Indian scripts.
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.root) as scratch:
        (trial := Path(scratch, Path(name).name)).write_text(text.getvalue(), encoding="utf-8")
        try:
            found = _read(folder, key, trial) if changed else []
        except EclError as error:
            raise EclError(dict.fromkeys(replace(each, place=Place(), help="") for each in error.diagnostics)) from None
    if len(found) > len(rows) and found[-1] in found[:-1]:
        raise fault("duplicate", "the register has this row already")
    folder.write(name, mark + text.getvalue(), seen)
    if not named:
        books = folder.text(BOOKS_FILE) or ""
        folder.write(BOOKS_FILE, with_value(books, [key], name), books)
