"""A tape that is read in pieces comes out as it does when it is read at once, faults and warnings too."""

import datetime as dt
import pickle
import random

import polars as pl
import pytest

from ecl_engine import EclError
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.tape import read_tape
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.runs.plan import Plan, columns_wanted
from ecl_engine.tables.options import TableOptions

HEADER = "loan_id,borrower_id,principal,dpd,eir"
LINES = [f"L{n},B{n // 3},{100 + n},{n},12%" for n in range(60)]
TOTAL = sum(range(100, 160))
pytestmark = pytest.mark.slow


def copied(anything):
    return pickle.loads(pytest.importorskip("cloudpickle").dumps(anything))


def rows(line):
    return [line(n) for n in range(60)]


TAPES = {
    "a unit at the foot": [HEADER, *LINES, f"Total,,{TOTAL},,", "Note: Rs in lakh,,,,"],
    "a title over two lines, and units": ['"ABC Finance\nLoan book",,,,', HEADER, ",,Rs lakh,,", *LINES],
    "a header over two lines": [HEADER + ',"Branch\nname"', *rows(lambda n: LINES[n] + ',"Pune, East"')],
    "subtotals": [HEADER, *LINES[:30], "Sub total,,3435,,", *LINES[30:], "Sub total,,4335,,"],
    "a wrong total, then a footer": [HEADER, *LINES, "Total,,5,,", "Printed by the core system,,,,"],
    "a total above more rows": [HEADER, *LINES[:9], "Total,,936,,", *LINES[9:]],
    "a total with no label": [HEADER, *LINES, f",,{TOTAL},,"],
    "blank lines and headings": [HEADER, *rows(lambda n: f"Branch: Pune,,,,\n{LINES[n]}\n\n"), "X,,oops,0,12%"],
    "a second table": [HEADER, *LINES[:20], "loan_id,x,y,z,w", *LINES[20:]],
    "a stray mark": [HEADER + ",note", *rows(lambda n: LINES[n] + (',5" pipe' if n == 3 else ',"a\nb"'))],
    "a short row": [HEADER + ",note", *rows(lambda n: LINES[n] + "," + "x" * (n > 5)), "N,B,100,0,12%"],
    "long rows": [HEADER + ",note", *rows(lambda n: LINES[n] + (",x" if n < 20 else ",,"))],
    "ids like floats": [HEADER, *rows(lambda n: f"L{n},{n % 9}.0,100,0,12%"), "M,CIF9,5,0,12%"],
    "long ids": [HEADER, *rows(lambda n: f"{1234567890123000 + n * (7 if n > 40 else 1000)},B,100,0,12%")],
    "no borrower": [HEADER, *rows(lambda n: f"L{n},{n % 4},100,0,12%")],
    "credits": [HEADER, *rows(lambda n: f"L{n},B,{100 + n} {'Cr' if n < 30 else 'Dr'},0,12%")],
    "rates in two units": [HEADER, *rows(lambda n: f"L{n},B,100,0,{0.12 if n < 25 else 12}")],
    "late commas": [HEADER.replace(",", ";"), *rows(lambda n: f"L{n};B;1.{100 + n}{',50' * (n > 55)};0;12%")],
    "late dates": [HEADER + ",as_of", *rows(lambda n: LINES[n] + (",06/30/2026" if n < 30 else ",30-06-2026"))],
    "no loans": [HEADER, *["Branch: Pune,,,,"] * 60],
}
FOLDERS = {
    "a file with no date": {"a-2026-06-30": [HEADER, *LINES], "extra": [HEADER, "X,,5,0,12%"]},
    "two units": {"a-2026-05-31": [HEADER, *LINES], "a-2026-06-30": ["Rs in lakh", HEADER, *LINES]},
    "one unit, at the foot of each": dict.fromkeys(("a-2026-05-31", "a-2026-06-30"), TAPES["a unit at the foot"]),
    "a column in one": {"a-2026-05-31": [HEADER, *LINES], "a-2026-06-30": [HEADER + ",security_value", "X,,5,0,9%,4"]},
}


@pytest.fixture(scope="module")
def reading():
    return *columns_wanted([Plan(Rulebook.open("dcl"))]), dt.date(2026, 6, 30), TableOptions()


@pytest.fixture
def check(monkeypatch, reading):
    def outcome(read):
        try:
            tape, table = read()
        except EclError as error:
            return str(error)
        faults = sorted(
            (tape.sheet.place(at, each.column).cell, says)
            for each in tape.bad
            for at, says in zip(each.positions, each.messages, strict=True)
        )
        return table.drop("#position").to_dicts(), faults, tape.mismatches, tape.dates, tape.taken, tape.warnings

    def at_once(path):
        tape = read_tape(path, *reading)
        return tape, tape.everything

    def on_workers(task, items):
        """Each gets a copy of its task, and they finish in the wrong order."""
        return [copied(copied(task)(item)) for item in reversed(items)][::-1]

    def in_pieces(path, read):
        source = large_tapes.PieceReader(path, *reading)
        found = read(source)
        while not source.review():
            found = read(source)
        assert len(found) > 1
        return large_tapes.joined(list(map(large_tapes.outline, found))), pl.concat(each.everything for each in found)

    def compare(path):
        monkeypatch.setattr(large_tapes, "LARGE", 10)
        monkeypatch.setattr(large_tapes, "PIECE_ROWS", 20)
        expected = outcome(lambda: at_once(path))
        for size in random.Random(path.name).sample(range(150, 450), 3):
            monkeypatch.setattr(large_tapes, "PIECE_BYTES", size)
            assert outcome(lambda: in_pieces(path, list)) == expected
        assert (
            outcome(lambda: in_pieces(path, lambda each: each.shared(on_workers, lambda _, piece: piece))) == expected
        )
        return expected

    return compare


@pytest.mark.parametrize("name", TAPES)
def test_a_file(name, tmp_path, check):
    (path := tmp_path / "tape.csv").write_text("\n".join(TAPES[name]) + "\n", encoding="utf-8")
    found = check(path)
    if name == "a unit at the foot":
        assert sum(row["principal"] for row in found[0]) == TOTAL * 100_000


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder(name, tmp_path, check):
    for file, lines in FOLDERS[name].items():
        (tmp_path / f"{file}.csv").write_text("\n".join(lines), encoding="utf-8")
    check(tmp_path)


def test_one_encoding_holds_for_the_whole_file(tmp_path, check):
    lines = [HEADER, "LÃ©,B,5,0,12%", *LINES, "Lé,B,5,0,12%"]
    (path := tmp_path / "tape.csv").write_bytes("\r\n".join(lines).encode("cp1252"))
    assert check(path)[0][0]["loan_id"] == "LÃ©"


def test_parquet(tmp_path, check):
    ids = [float(n) for n in range(59)] + [0.5]
    table = pl.DataFrame({"loan_id": ids, "principal": 100, "dpd": 0, "eir": [0.5] * 25 + [12.0] * 35})
    table.write_parquet(path := tmp_path / "tape.parquet")
    assert check(path)[0][0] | {"dpd": 0} == {"loan_id": "0", "principal": 100, "dpd": 0, "eir": 0.005}
