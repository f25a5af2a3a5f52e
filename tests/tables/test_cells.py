import datetime as dt

import pandas as pd
import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from support import AS_OF, faults, run, tape, values


@pytest.mark.parametrize(
    ("column", "cell", "code"),
    [
        ("dpd", "NaN", "not-a-number"),
        ("dpd", "-5", "out-of-range"),
        ("dpd", "12.5", "not-whole"),
        ("dpd", None, "refused"),
        ("principal", "12,5O0", "not-a-number"),
        ("principal", "inf", "not-a-number"),
        ("principal", "1,2,3", "not-a-number"),
        ("principal", "5%", "not-a-number"),
        ("principal", " ", "blank"),
        ("loan_id", None, "blank"),
        ("eir", None, "refused"),
        ("eir", "150%", "out-of-range"),
        ("product", "yacht", "unknown-choice"),
        ("group_company", "maybe", "not-a-flag"),
        ("npa_date", "31-02-2026", "not-a-date"),
        ("npa_date", "2026-07-01", "refused"),
    ],
)
def test_a_bad_cell_is_refused_by_row(column, cell, code):
    with pytest.raises(EclError) as error:
        run("dcl", {}, {column: cell}, eir="10%")
    (found,) = (each for each in error.value.diagnostics if each.severity == "error")
    assert (found.code, found.place.cell.partition(",")[0]) == (code, "row 2")


def test_a_column_that_the_policy_does_not_read_is_not_checked():
    assert run("dcl", {"pd_12m": "junk", "remaining_months": "soon"}, eir="10%").summary["loans"] == 1


def test_a_missing_column_says_how_to_supply_it():
    with pytest.raises(EclError, match="--set eir=VALUE") as error:
        run("dcl", {})
    assert [code for code, _ in faults(error)] == ["missing-column", "mapping"]
    assert run("dcl", {}, set={"eir": "0%"}).summary["provision"] == 1887.56


def test_a_column_is_taken_from_another_header():
    frame = tape({"Late By": 91}, eir="10%").drop("dpd")
    assert ecl_engine.run(frame, "dcl", AS_OF, map={"dpd": "Late By"}).summary["provision"] == 66230


def test_ids_are_text_and_must_not_repeat():
    assert list(run("dcl", {"loan_id": "00123"}, {"loan_id": "123"}, eir="10%").loans["loan_id"]) == ["00123", "123"]
    with pytest.raises(EclError) as error:
        run("dcl", {"loan_id": "A"}, {"loan_id": "A "}, eir="10%")
    assert faults(error) == [("duplicate-loan", f"loan `A` is also in row {row}") for row in (1, 2)]


@pytest.mark.parametrize("cells", [("0.125", "0.09"), ("12.5%", "9%"), ("12.5", "9"), ("12.5 %", "0.09")])
def test_rates_are_fractions_or_per_cent(tmp_path, cells):
    assert values(tmp_path, "eir", *({"eir": cell} for cell in cells)) == [0.125, 0.09]


@pytest.mark.parametrize(("column", "cells"), [("eir", ["12", "14", "0.13"]), ("lgd", ["0.4", "0.5", "45"])])
def test_a_column_that_mixes_fractions_and_per_cent_is_refused(tmp_path, column, cells):
    with pytest.raises(EclError, match="row 3"):
        values(tmp_path, column, *({column: cell} for cell in cells))


def test_flags_and_labels_ignore_case(tmp_path):
    rows = [{"f": cell} for cell in ("TRUE", "y", "Yes", "1", "false", "N", "no", "0")]
    assert values(tmp_path, "f", *rows, extra="inputs: {f: {type: flag}}") == [True] * 4 + [False] * 4
    assert values(tmp_path, "product", {"product": "CRE"}, {"product": "Credit Card"}) == ["cre", "credit_card"]


def test_the_due_date_is_day_one(tmp_path):
    rows = [{"dpd": None, "overdue_since": date} for date in ("2026-04-01", "2026-06-30", "2026-07-05", None)]
    frame = tape(*rows, eir="10%").drop("dpd")
    assert list(ecl_engine.run(frame, "dcl", AS_OF).loans["sma_class"].fillna("")) == ["", "SMA-0", "", ""]
    assert list(ecl_engine.run(frame, "dcl", AS_OF).loans["npa"]) == [True, False, False, False]


def test_typed_frames_and_parquet_give_what_text_gives(tmp_path):
    frame = pd.DataFrame(
        {
            "loan_id": [1, 2],
            "borrower_id": [7.0, None],
            "as_of": pd.to_datetime([AS_OF] * 2),
            "principal": [100000, 1001.25],
            "dpd": ["120", 0],
            "eir": [0.1, 0.1],
            "group_company": [False, True],
            "product": pd.Categorical(["gold", "farm"]),
            "npa_date": [dt.date(2026, 1, 1), None],
        },
        index=[9, 4],
    )
    frame.astype({"dpd": int}).to_parquet(tmp_path / "tape.parquet")
    for source in (frame, tmp_path / "tape.parquet", pl.read_parquet(tmp_path / "tape.parquet")):
        loans = ecl_engine.run(source, "dcl").loans
        assert loans[["loan_id", "borrower_id", "iracp_provision"]].values.tolist() == [
            ["1", "7", 10000],
            ["2", "2", 4.01],
        ]


def test_a_nan_in_a_frame_is_no_good_loan():
    frame = pd.DataFrame({"loan_id": ["A"], "principal": [5.0], "dpd": [float("nan")], "eir": [0.1]})
    with pytest.raises(EclError, match="days past due"):
        ecl_engine.run(frame, "dcl", AS_OF)
