"""Small histories whose right answer can be counted by hand."""

import calendar
import datetime as dt

import polars as pl
import pytest

import ecl_engine
from support import tape, write_policy

POLICY = """
    staging: [{id: bad, when: dpd > 90, stage: 3, clause: "1"}]
    parameters: {own_lgd: {value: 50%}}
    grids: {pds: {columns: [state, year], rows: [[otherwise, 5%]]}}
    measurement: {pd: pds.year, lgd: own_lgd, ecl: pd * lgd * ead}
    calibration:
      pd: {grid: pds, by: [state], least_defaults: 1, columns: {year: {stages: [1], over: 12 months}}}
      lgd: {into: own_lgd}
"""
GOOD, BAD = {"principal": 100, "dpd": 0}, {"principal": 100, "dpd": 95}


def day(months):
    year, month = 2020 + months // 12, months % 12 + 1
    return dt.date(year, month, calendar.monthrange(year, month)[1]).isoformat()


def closed(lost):
    return {"principal": 0, "dpd": 0, "written_off": lost}


def history(**loans):
    rows = [{"loan_id": name, "as_of": day(n), **at} for name, path in loans.items() for n, at in path.items()]
    return tape(*rows, eir="0%", written_off=0, state="goa")


def calibrated(folder, book, *recoveries):
    (folder / "r.csv").write_text("\n".join(["loan_id,date,amount", *recoveries]), encoding="utf-8")
    given = {"recoveries": folder / "r.csv"} if recoveries else {}
    return ecl_engine.calibrate(book, write_policy(folder, POLICY), **given).summary


def test_a_young_cure_is_not_credited_with_later_recoveries(tmp_path):
    book = history(old={0: GOOD, 1: BAD, 23: BAD, 24: closed(50)}, young={1: GOOD, 23: BAD, 24: GOOD})
    assert calibrated(tmp_path, book, f"old,{day(24)},50")["parameters"]["own_lgd"]["value"] == "25.0000%"


def test_a_month_out_of_default_is_no_cure(tmp_path):
    book = history(loan={0: GOOD, 1: BAD, 2: GOOD, 3: BAD, 4: closed(90)})
    assert calibrated(tmp_path, book, f"loan,{day(4)},10")["parameters"]["own_lgd"]["value"] == "90.0000%"


def test_a_waiver_at_closure_is_no_default(tmp_path):
    ends = {"waived": closed(5), "lost": closed(100), "paid": closed(0), "live": GOOD}
    book = history(**{name: {0: GOOD, 12: end} for name, end in ends.items()})
    assert dict(calibrated(tmp_path, book)["grids"]["pds"]["rows"])["goa"] == "25.0000%"


def test_a_young_segment_takes_the_books_later_hazards(tmp_path):
    # Half of the new segment goes in a month. Of the book's loans that reach month 12, half go then.
    new = {"state": "bihar"}
    book = history(
        late={0: GOOD, 12: BAD},
        sound={0: GOOD, 12: GOOD},
        early={11: GOOD | new, 12: BAD | new},
        fresh={11: GOOD | new, 12: GOOD | new},
    )
    assert dict(calibrated(tmp_path, book)["grids"]["pds"]["rows"])["bihar"] == "75.0000%"


def test_a_receivable_that_is_never_paid_or_written_off_is_lost():
    owed = {"instrument": "trade_receivable", "dpd": 45}
    book = history(
        good={0: GOOD, 12: GOOD},
        late={0: GOOD | {"dpd": 40}, 12: GOOD},
        paid={0: owed | {"principal": 900}},
        stuck={0: owed | {"principal": 100}, 12: owed | {"principal": 100, "dpd": 410}},
    )
    assert (
        dict(ecl_engine.calibrate(book, "ycpl").summary["grids"]["provision_matrix"]["rows"])["31 to 60"] == "10.0000%"
    )


def test_year_ends_and_a_last_half_year_can_be_back_tested(tmp_path):
    book = history(a={2: GOOD, 14: BAD, 20: BAD}, b={2: GOOD, 14: GOOD, 20: GOOD})
    assert ecl_engine.backtest(book, write_policy(tmp_path, POLICY)).summary["overall"]["observed"] == pytest.approx(
        0.5
    )


def test_a_curve_cut_at_short_terms_gives_back_the_defaults_that_were_seen(tmp_path):
    # Four of ten Stage 2 loans default, all with three months to run: 1 - (1 - hazard) ^ (3 / 12) = 40%.
    late = {"principal": 100, "dpd": 45, "remaining_months": 3}
    loans = {f"L{n}": {0: late, **({2: BAD} if n < 4 else {})} for n in range(10)}
    body = POLICY.replace("stages: [1], over: 12 months", "stages: [2], over: each year").replace(
        "staging: [", 'staging: [{id: late, when: dpd > 30, stage: 2, clause: "1"}, '
    )
    found = ecl_engine.calibrate(history(other={0: GOOD, 12: GOOD}, **loans), write_policy(tmp_path, body)).summary
    assert found["grids"]["pds"]["rows"][0][1] == [f"{100 * (1 - 0.6**4):.4f}%"]


def test_by_balance_one_large_loan_is_little_evidence_and_is_back_tested_by_balance(tmp_path):
    small = {f"L{n}": {0: GOOD, 12: BAD if n < 20 else GOOD} for n in range(100)}
    book = history(large={0: GOOD | {"principal": 90000}, 12: GOOD}, **small)
    policy = write_policy(tmp_path, POLICY.replace("least_defaults: 1", "weight: balance"))
    assert float(ecl_engine.calibrate(book, policy).summary["calibrated"]["counts"][0]["interval"][1][:-1]) > 10
    assert ecl_engine.backtest(book, policy).summary["overall"]["observed"] == pytest.approx(2000 / 100000)


def test_costs_under_another_heading_count_and_doubtful_recoveries_are_told(tmp_path):
    book, path = history(loan={0: GOOD, 1: BAD, 4: closed(40)}), tmp_path / "r.csv"
    path.write_text("loan_id,date,amount,Expenses,agent\n" + f"loan,{day(4)},30,5,x\n" * 2, encoding="utf-8")
    found = ecl_engine.calibrate(book, write_policy(tmp_path, POLICY), recoveries=path).summary
    assert found["parameters"]["own_lgd"]["value"] == "50.0000%"
    assert all(
        words in " ".join(found["calibrated"]["warnings"]) for words in ("not used: `agent`", "repeat another exactly")
    )
    with pytest.raises(ecl_engine.EclError, match="less than nil"):
        calibrated(tmp_path, book, f"loan,{day(4)},-60")


@pytest.mark.parametrize("places", [["file"], ["history"], ["file", "history"]])
def test_cash_after_a_part_payment_and_a_write_off_counts_once_wherever_it_is_given(tmp_path, places):
    # 20 is paid as 80 is written off, and 25 comes later.
    later = closed(0) | {"recovered": 25 * ("history" in places)}
    book = history(loan={0: GOOD, 1: BAD, 2: closed(80), 8: later}).with_columns(pl.col("recovered").fill_null(0))
    found = calibrated(tmp_path, book, *[f"loan,{day(8)},25"] * ("file" in places))
    assert found["parameters"]["own_lgd"]["value"] == "55.0000%"


@pytest.mark.parametrize(
    ("cash", "said"),
    [
        (lambda month: 25, None),
        (lambda month: 0.02, "next to nothing"),
        (lambda month: 25 * (month < 20), "end on 31 August 2021"),
    ],
)
def test_recoveries_in_the_history_are_doubted_as_a_file_of_them_is(tmp_path, cash, said):
    paths = {
        f"L{start}-{n}": {start: GOOD, start + 1: BAD, start + 2: closed(100)}
        | {start + 6: closed(0) | {"recovered": cash(start + 6)}}
        for start in range(20)
        for n in range(3)
    }
    book = history(**paths).with_columns(pl.col("recovered").fill_null(0))
    controls = calibrated(tmp_path, book)["calibrated"].get("controls", [])
    doubts = [each["message"] for each in controls if each["id"] == "recoveries_in_doubt"]
    assert [said in each for each in doubts] == [True] * bool(said)
