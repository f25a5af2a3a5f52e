"""The loans of a saved run: pages of them, and one loan's past."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import polars as pl

import ecl_engine
from ecl_engine.diagnostics import EclError, Place
from ecl_engine.formatting import in_words
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.shared_amounts import SHARED_BY
from ecl_engine.inputs.tape import KEYS, OFF_TAPE, POSITION, PRODUCT_NAME, read_tape
from ecl_engine.policy.compiler.compilation import Policy, compile_policy
from ecl_engine.reports.model import Column, Line, Style, Table, shown
from ecl_engine.rules import graph
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.chain import chain_of
from ecl_engine.runs.history import days
from ecl_engine.runs.memory import BORROWER, LOAN, LOANS
from ecl_engine.runs.plan import columns_of
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.storage.files import sha256
from ecl_engine.tables.mapping import MappingFile
from ecl_engine.tables.options import TableOptions
from ecl_engine.web.folder import Folder
from ecl_engine.wording.names import words
from ecl_engine.yaml_files.reading import validated

COLUMNS: dict[str, tuple[str, Style]] = {
    "loan_id": ("Loan", "text"),
    "borrower_id": ("Borrower", "text"),
    "borrower_name": ("Name", "text"),
    "branch": ("Branch", "text"),
    "product": ("Product", "text"),
    PRODUCT_NAME: ("Your product", "text"),
    "dpd": ("DPD", "text"),
    "stage": ("Stage", "text"),
    "sub_stage": ("Sub-stage", "text"),
    "asset_class": ("Class", "text"),
    "reasons": ("Rules that apply", "text"),
    "gross_carrying_amount": ("Gross amount", "rupees"),
    "ecl": ("ECL", "rupees"),
    "provision": ("Provision", "rupees"),
}
FILTERS = ("stage", "asset_class", "product", PRODUCT_NAME, "branch", "reasons")
_OF_A_DATE = ("dpd", "stage", "sub_stage", "asset_class", "reasons", "gross_carrying_amount", "ecl", "provision")


@dataclass(frozen=True)
class LoanHistory:
    """`rows` are the borrower's, as a tape. `gaps` say which dates could not be had."""

    runs: list[RunFolder]
    rows: pl.DataFrame
    gaps: list[str]


@dataclass(frozen=True)
class Total:
    """`only` has the filters that give its loans."""

    label: str
    only: dict[str, Any]
    gross: Count
    provision: Count


def _loans(run: RunFolder) -> pl.LazyFrame:
    stamp = (run.path / LOANS).stat().st_mtime_ns if (run.path / LOANS).exists() else 0
    return _checked(str(run.path), run.manifest["fingerprint"], stamp)


@lru_cache(maxsize=64)
def _checked(path: str, *_: object) -> pl.LazyFrame:
    return RunFolder.open(Path(path)).table(LOANS)


def _on_tape(loans: pl.LazyFrame) -> pl.LazyFrame:
    """One that is known only from an event is not counted among the loans."""
    return loans.filter(~pl.col(OFF_TAPE)) if OFF_TAPE in loans.collect_schema() else loans


def _labels(name: str) -> pl.Expr:
    text = pl.col(name).cast(pl.String)
    return text.str.split("; ") if name == "reasons" else pl.concat_list(text)


def choices(folder: Folder, name: str) -> tuple[list[str], dict[str, list[str]]]:
    """The columns that the run has, and what each of FILTERS holds."""
    loans = _loans(RunFolder.open(folder.path(name)))
    present = [each for each in COLUMNS if each in loans.collect_schema()]
    present = [each for each in present if each != "product" or PRODUCT_NAME not in present]
    distinct = {each: loans.select(pl.col(each).unique()).collect() for each in FILTERS if each in present}
    held = {each: rows.select(_labels(each)).to_series().drop_nulls() for each, rows in distinct.items()}
    return present, {each: sorted({word for row in rows for word in row if word}) for each, rows in held.items()}


def page(
    folder: Folder, name: str, search: str, filters: Mapping[str, Any], order: tuple[str, bool], span: tuple[int, int]
) -> tuple[list[dict[str, str]], Count, Count]:
    """Some rows, with the gross amount and the provision of all that match."""
    loans = _loans(RunFolder.open(folder.path(name)))
    loans = loans if search.strip() or "ids" in filters else _on_tape(loans)
    ids = (
        pl.selectors.by_name("loan_id", "borrower_id", "borrower_name", require_all=False)
        .as_expr()
        .str.to_lowercase()
        .str.contains(search.strip().lower(), literal=True)
    )
    tests = [
        pl.col("loan_id").is_in(value)
        if key == "ids"
        else pl.col(value).is_null()
        if key == "blank"
        else _labels(key).list.contains(value)
        for key, value in filters.items()
    ]
    loans = loans.filter(*tests, pl.any_horizontal(ids) if search.strip() else pl.lit(True))
    amounts = loans.select("gross_carrying_amount", "provision").collect()
    rows = loans.sort(order[0], "loan_id", descending=[order[1], False], nulls_last=True).slice(*span).collect()
    found = [{key: _cell(key, row[key]) for key in COLUMNS if key in row} for row in rows.to_dicts()]
    return found, Count.of(amounts["gross_carrying_amount"]), Count.of(amounts["provision"])


def totals(folder: Folder, name: str) -> dict[str, list[Total]]:
    """By each thing that the loans can be divided by, with the whole book last."""
    loans, (_, held) = _on_tape(_loans(RunFolder.open(folder.path(name)))), choices(folder, name)
    keys = [each for each in held if each != "reasons" and held[each]]
    rows = loans.select(*keys, "gross_carrying_amount", "provision").collect()

    def total(label: str, own: pl.DataFrame, **only: Any) -> Total:
        return Total(label, only, Count.of(own["gross_carrying_amount"]), Count.of(own["provision"]))

    found = {}
    for key in keys:
        parts = rows.sort(key, nulls_last=True).partition_by(key, as_dict=True)
        lines = [
            total(label_of(key, str(value)), own, **{key: str(value)})
            for (value,), own in parts.items()
            if value is not None
        ]
        if (None,) in parts:
            lines.append(total("No stage" if key == "stage" else "Not given", parts[None,], blank=key))
        found[COLUMNS[key][0]] = [*lines, total("Total", rows)]
    return found


def label_of(key: str, value: str) -> str:
    return value if key in ("branch", PRODUCT_NAME) else words(value)


def _cell(key: str, value: Any) -> str:
    if key == "reasons" and value:
        return "; ".join(map(words, value.split("; ")))
    return words(value) if key in ("product", "asset_class") and value else shown(value, COLUMNS[key][1])


def explained(folder: Folder, name: str, loan_id: str) -> tuple[str, str]:
    """The memo, and the full trace."""
    return ecl_engine.explain(folder.path(name), loan_id, memo=True), ecl_engine.explain(folder.path(name), loan_id)


def verified(folder: Folder, name: str) -> str:
    return str(ecl_engine.verify(folder.path(name))["note"])


def history(folder: Folder, name: str, loan_id: str) -> Table:
    past = past_of(folder, name, loan_id)
    found: dict[dt.date, dict[str, Any]] = {}
    booked = {dt.date.fromisoformat(run.manifest["as_of"]): run for run in past.runs}
    policy = past.runs[-1].policy()
    # A run of a history keeps its last date alone. Amounts for the others would need the whole book.
    with suppress(EclError):
        tape = read_tape(past.rows, policy.inputs, lambda _: policy.columns_read(), None, TableOptions())
        for day in days(lambda *_: _unadjusted(policy), tape, None):
            for row in day.loans.filter(pl.col("loan_id") == loan_id).drop("ecl", "provision", strict=False).to_dicts():
                found[day.as_of] = row | {"source": "The tape"}
    is_replayed = bool(found.keys() - booked.keys())
    for date, run in booked.items():
        for row in _loans(run).filter(pl.col("loan_id") == loan_id).collect().to_dicts():
            found[date] = row | {"source": run.path.name}
    keys = [key for key in _OF_A_DATE if any(key in row for row in found.values())]
    lines = [
        Line((in_words(date), *(_cell(key, row.get(key)) for key in keys), row["source"]))
        for date, row in sorted(found.items(), reverse=True)
    ]
    note = f"Rows from the tape are staged again under {policy.name}, without overrides." if is_replayed else ""
    columns = (Column("Date", "text"), *(Column(*COLUMNS[key]) for key in keys), Column("From", "text"))
    return Table("History", columns, lines, " ".join([note, *past.gaps]).strip())


@lru_cache(maxsize=4)
def _unadjusted(policy: Policy) -> Policy:
    has_any = policy.judgements.adjustments or policy.judgements.cash_flows
    return compile_policy(policy.document, policy.norms) if has_any else policy


def past_of(folder: Folder, name: str, loan_id: str) -> LoanHistory:
    last = RunFolder.open(folder.path(name))
    chain = chain_of(last)
    inside = [each for each in chain.earlier if each.path.is_relative_to(folder.root)]
    runs = [*iter(reversed(inside)), last]
    gaps = ["Some earlier runs were not found in this folder."] if runs[0].manifest["previous"] else []
    frames, covered = [], ""
    for run in runs:
        dates = [dt.date.fromisoformat(each) for each in run.manifest["dates"] if each > covered]
        whole = _from_tape(folder, run, dates) if len(dates) > 1 else None
        if whole is None and len(dates) > 1:
            gaps.append(
                f"The dates before {in_words(dates[-1])} need that run's tape, which is not here or is too large."
            )
        frames.append(_from_workings(run) if whole is None else whole)
        covered = run.manifest["as_of"]
    own, borrower = pl.col("loan_id") == loan_id, pl.col("borrower_id")
    borrowers = pl.concat(each.filter(own).select(borrower) for each in frames).collect().to_series().drop_nulls()
    rows = [each.filter(own | borrower.is_in(borrowers.implode())).collect() for each in frames]
    plain = [each.with_columns(pl.col(pl.Enum, pl.Categorical).cast(pl.String)) for each in rows]
    return LoanHistory(runs, pl.concat(plain, how="diagonal_relaxed").sort("as_of", "loan_id"), gaps)


def _from_workings(run: RunFolder) -> pl.LazyFrame:
    policy, workings = run.policy(), run.workings()
    kept = {name: pl.col(name) for name in workings.per_loan.collect_schema()}
    kept |= {each.name: pl.lit(each).first() for each in workings.constants if each.null_count() == 0}
    bodies = {name: policy.graph.nodes[name].body for name in kept if name in policy.graph.nodes}
    inputs = {
        body.name: kept[name]
        for name, body in bodies.items()
        if isinstance(body, graph.InputColumn) and body.name in policy.inputs
    }
    as_of = pl.lit(dt.date.fromisoformat(run.manifest["as_of"]))
    return workings.per_loan.select(loan_id=LOAN, borrower_id=BORROWER, as_of=as_of, **inputs)


def _from_tape(folder: Folder, run: RunFolder, dates: list[dt.date]) -> pl.LazyFrame | None:
    wanted = [(each["name"], each["sha256"]) for each in run.manifest["inputs"] if each["role"] == "tape"]
    paths = (each for each in map(folder.path, folder.contents().tables) if each.name == wanted[0][0])
    path = next((each for each in paths if sha256(each) == wanted[0][1]), None)
    if path is None or len(wanted) > 1 or large_tapes.is_large(path):
        return None
    policy, settings = run.policy(), run.manifest["settings"]
    mapping = validated(settings["reading"], MappingFile, Place(str(run.path)))
    options = TableOptions.over(mapping, settings["set"])
    tape = read_tape(path, policy.inputs, lambda _: columns_of([policy]), dates[-1], options)
    # These rows are read again, and a security that has been shared out must not be shared twice.
    rows = tape.loans.drop(POSITION, *SHARED_BY.values(), strict=False).filter(pl.col("as_of").is_in(dates))
    absent = {name: pl.lit(None, pl.String) for name in KEYS if name not in rows.columns}
    return rows.with_columns(**absent, **{name: pl.lit(each) for name, each in tape.constants.items()}).lazy()
