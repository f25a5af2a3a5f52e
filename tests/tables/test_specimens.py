"""In a long column, only a few specimens are tested. An odd cell anywhere is found as it is in a short one."""

import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.tables.cells import tidying
from support import AS_OF, tape

ODD_IDS = [
    " LN007",
    "LN1 ",
    "'0071",
    '="0071"',
    "1.2E+11",
    "#N/A",
    "#REF!",
    "Total",
    "Pune",
    "",
    "NA",
    "0",
    "ln100",
    "ऋण1",
]
CASES = [
    *((column, cell) for column in ("loan_id", "borrower_id") for cell in ODD_IDS),
    *(("product", cell) for cell in (" gold", "Gold Loan", "yacht", "#N/A", "", None)),
    *(("npa_date", cell) for cell in ("#N/A", "0", "NIL", "31-02-2026", " 2026-01-31")),
]


def outcome(book):
    try:
        found = ecl_engine.run(book, "dcl", AS_OF)
    except EclError as error:
        return str(error)
    return found.summary, found.loans.to_csv()


@pytest.mark.parametrize(("column", "cell"), CASES)
def test_an_odd_cell_outside_the_sample(column, cell, monkeypatch):
    rows = [{"loan_id": f"LN{n}", "borrower_id": f"LN{n}", "principal": 100} for n in range(100, 112)]
    rows[11] |= {"principal": 1100}
    rows[11 if cell == "Pune" else 7] |= {column: cell}
    book = tape(*rows, product="gold", eir="10%", npa_date=None)
    expected = outcome(book)
    monkeypatch.setattr(tidying, "_MANY", 4)
    monkeypatch.setattr(tidying, "_SAMPLE", 2)
    assert outcome(book) == expected


def test_ids_come_down_to_their_forms():
    ids = pl.Series([*(f"GL/{n:06}" for n in range(30_001)), "x.1", *(f"{n}" for n in range(100_000, 130_000))])
    assert sorted(tidying.forms(ids)) == ["000000", "GL/000000", "x.1"]
