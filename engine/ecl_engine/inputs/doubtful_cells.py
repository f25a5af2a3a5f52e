"""Cells that can be read, but may well mean something else."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import polars as pl

from ecl_engine.formatting import in_a_list
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.tape_totals import TapeTotals
from ecl_engine.rules.types import Kind
from ecl_engine.tables.cells.parsing import ParsedColumn
from ecl_engine.tables.reader import Reader
from ecl_engine.tables.units import says_rupees
from ecl_engine.tables.words import words_of

_CONTROL = "cells_in_doubt"
_MANY, _ODD_ID = 50, "[a-z]|^0"


def doubtful_cells(
    reader: Reader, readings: Mapping[str, ParsedColumn], loans: pl.DataFrame, totals: TapeTotals
) -> Iterator[Finding]:
    for name, reading in readings.items():
        yield from map(Finding, reading.notes)
        yield from (Finding(doubt, _CONTROL) for doubt in reading.doubts)
        if reading.banded is not None:
            totals.add((name, "bands"), loans, reading.banded)
        if (worth := totals.of((name, "bands")))[0]:
            message = (
                "Days past due are given in bands. Each loan is taken to be at the start of its band, so it may be "
                "further overdue, and an NPA may be older."
            )
            yield Finding(message, "figures_estimated", worth)
    yield from (Finding(each, _CONTROL) for each in (*_units(reader, readings), *_one_borrower(reader)))
    yield from _term_in_instalments(reader, loans, totals)
    few = {name: each.few for name, each in readings.items() if each.few is not None}
    yield from _subtotals(loans, few.get("loan_id"), totals)
    yield from _borrowers_spelt_twice(loans, few.get("borrower_id"), totals)


def _units(reader: Reader, readings: Mapping[str, ParsedColumn]) -> Iterator[str]:
    taken = {name: header for name, header in reader.sheet.taken.items() if name in readings}
    amounts = [name for name in taken if readings[name].column.type.kind is Kind.MONEY]
    scaled = [name for name in amounts if readings[name].how.startswith("in ")]
    unsaid = [
        f'"{taken[name]}"'
        for name in amounts
        if not (name in scaled or reader.options.source(name).unit or says_rupees(taken[name]))
    ]
    if unsaid and any(not reader.options.source(name).unit for name in scaled):
        unit = readings[scaled[0]].how.partition(",")[0]
        yield f'"{taken[scaled[0]]}" is {unit}, but no unit is given for {in_a_list(unsaid)}, so rupees are assumed.'
    for name in ("eir", "interest_rate"):
        if name in taken and words_of(taken[name]) & {"monthly", "months", "days"}:
            yield f'"{taken[name]}" is read as a yearly rate, though its header says otherwise.'


def _one_borrower(reader: Reader) -> Iterator[str]:
    for part in (each for each in reader.sheet.parts if {"loan_id", "borrower_id"} <= each.found.wanted.keys()):
        ids, borrowers = ({*part.found.sample[part.found.wanted[name]]} for name in ("loan_id", "borrower_id"))
        if len(ids) >= _MANY and len(borrowers) == 1 and any(borrowers):
            message = f'The first {len(ids)} loans all have one borrower under "{part.taken["borrower_id"]}".'
            yield reader.sheet.said_of(part, f"{message} It may be the lender's own code.")


def _term_in_instalments(reader: Reader, loans: pl.DataFrame, totals: TapeTotals) -> Iterator[Finding]:
    header, source = reader.sheet.taken.get("remaining_months", ""), reader.options.source("remaining_months")
    is_said = "months" in words_of(header) or source.header or source.formula
    if {"remaining_months", "repayment_frequency"} <= set(loans.columns) and not is_said:
        totals.add("term", loans, (loans["repayment_frequency"].cast(pl.String) != "monthly").fill_null(False))
        if (worth := totals.of("term"))[0]:
            message = (
                "The remaining term is taken to be in months, even for loans that are not paid monthly. It may be "
                "their number of instalments. A mapping file can confirm its header, or give a formula."
            )
            yield Finding(message, _CONTROL, worth)


def _subtotals(loans: pl.DataFrame, specimens: pl.Series | None, totals: TapeTotals) -> Iterator[Finding]:
    """A branch's name in place of an id, with the sum of the loans above it."""
    if not {"loan_id", "principal"} <= set(loans.columns):
        return
    ids, principal = loans["loan_id"], pl.col("principal")
    has_no_words = specimens is not None and specimens.str.contains("[0-9]").all()
    is_word = ~(ids.clear() if has_no_words else ids).str.contains("[0-9]").fill_null(True)
    if is_word.any() and not is_word.all():
        block = is_word.shift(fill_value=False).cum_sum()
        is_sum = ((principal.sum() - 2 * principal).abs() < 1) & (principal != 0) & (pl.len() > 2)
        rows = loans.select(is_sum.over(block)).to_series().fill_null(False) & is_word
        totals.add("subtotals", loans, rows)
        totals.named("subtotals", loans["loan_id"].filter(rows))
    if (worth := totals.of("subtotals"))[0]:
        names = totals.named("subtotals")
        yield Finding(
            f"Rows such as {names} equal the sum of the loans above them, yet are counted as loans.", _CONTROL, worth
        )


def _borrowers_spelt_twice(loans: pl.DataFrame, specimens: pl.Series | None, totals: TapeTotals) -> Iterator[Finding]:
    """Within each piece of a large tape."""
    if "borrower_id" not in loans.columns:
        return
    ids = loans["borrower_id"].cast(pl.String)
    may_be_odd = specimens is None or specimens.str.contains(_ODD_ID).any()
    odd = ids.filter(ids.str.contains(_ODD_ID)) if may_be_odd else ids.clear()
    twice = odd.clear()
    if len(odd) and (len(odd) < ids.count() or odd.str.len_bytes().n_unique() > 1 or odd.str.contains("[a-z]").any()):
        distinct = ids.unique().drop_nulls()
        twice = distinct.filter(distinct.str.to_uppercase().str.strip_chars_start("0").is_duplicated())
        totals.add("spelt twice", loans, ids.is_in(twice.implode()).fill_null(False))
    if names := totals.named("spelt twice", twice):
        message = (
            f"Borrower ids such as {names} differ only in capitals or leading zeros, and count as other borrowers."
        )
        yield Finding(message, _CONTROL, totals.of("spelt twice"))
