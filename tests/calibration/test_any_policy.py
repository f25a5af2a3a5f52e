"""Policies that say nothing of calibration, the meanings of estimates, and slips in a history."""

import datetime as dt
from itertools import product

import numpy as np
import polars as pl
import pytest
from scipy import stats

import ecl_engine
from ecl_engine.calibration.macro import read_macro
from ecl_engine.months import month_end
from ecl_engine.policy.formats.calibration_method import EconomyMethod
from support import FLAT, tape, write_policy

DATES = ["2024-03-31", "2025-03-31"]


def year(count, defaults, name="L", lost=60, **cells):
    """So many loans of 100, of which some are written off in the year. The rest of each of those is repaid."""
    first = [{"loan_id": f"{name}{n}", "as_of": DATES[0], **cells} for n in range(count)]
    ends = [{"principal": 0, "written_off": lost}] * defaults + [{}] * (count - defaults)
    return [*first, *(row | {"as_of": DATES[1], "dpd": 0} | end for row, end in zip(first, ends, strict=True))]


def history(*rows, **shared):
    return tape(*rows, **{"principal": 100, "written_off": 0, "eir": "0%", "remaining_months": 60, **shared})


def controls(found):
    return {each["id"]: each for each in found.summary["calibrated"]["controls"]}


def open_in(run):
    return {each["id"]: each["message"] for each in run.summary["controls"] if each["result"] == "open"}


def test_dcl_is_measured_on_the_loans_that_take_its_pd_whole_and_its_lgd_on_what_security_leaves():
    outside, group = year(200, 20, security_value=40), year(100, 1, "G", group_company="Y", security_value=40)
    book = history(*outside, *group, group_company="N")
    found = ecl_engine.calibrate(book, "dcl", set={"haircut": "0%"}).summary["parameters"]
    assert found["base_pd"] == {"value": "10.0000%"}
    bad = [
        {"loan_id": f"D{n}", "as_of": date, **cells}
        for n in range(10)
        for date, cells in (
            ("2024-03-31", {}),
            ("2024-06-30", {"dpd": 91}),
            ("2024-09-30", {"principal": 0, "written_off": 30}),
        )
    ]
    found = ecl_engine.calibrate(history(*bad, security_value=40), "dcl", set={"haircut": "0%"})
    assert found.summary["parameters"]["unsecured_lgd"] == {"value": "50.0000%"}


def test_a_grid_keeps_its_rows_and_a_thin_row_keeps_its_figure(tmp_path):
    (path := tmp_path / "flat.yaml").write_text(FLAT, encoding="utf-8")
    book = history(*year(100, 12), *year(10, 5, "S", dpd=45))
    found = ecl_engine.calibrate(book, path)
    assert found.summary["grids"]["by_stage"]["rows"] == [["1", "12.0000%"], ["2", "20%"], ["3", "100%"]]
    assert "fewer than 10 defaults for 1 row of `by_stage.pd`" in controls(found)["not_estimated"]["message"]
    run = ecl_engine.run(tape({}), path, "2025-06-30", parameters=found.save(tmp_path / "p.yaml"))
    assert "fewer than 10 defaults" in open_in(run)["estimates_in_doubt"]


@pytest.mark.parametrize("pd", ["max(pd_12m, least_pd)", "pd_12m * least_pd", "least_pd / 12"])
def test_a_floor_or_a_multiplier_is_never_taken_for_the_pd(tmp_path, pd):
    body = f"""
        inputs: {{pd_12m: {{type: rate}}}}
        parameters: {{least_pd: {{value: 1%}}}}
        staging: [{{id: bad, when: dpd > 90, stage: 3, clause: "1"}}]
        measurement: {{pd: "{pd}", ecl: pd * lgd * ead}}
    """
    found = ecl_engine.calibrate(history(*year(100, 20), pd_12m="2%", lgd="50%"), write_policy(tmp_path, body))
    assert found.summary["parameters"] == {}
    assert "not_estimated" in controls(found)


def test_with_no_write_off_and_no_recoveries_the_lgd_stays_and_the_pd_is_estimated(root):
    rows = [
        row | ({"dpd": 99} if row["as_of"] == DATES[1] and n % 5 == 0 else {}) for n, row in enumerate(year(100, 0))
    ]
    found = ecl_engine.calibrate(history(*rows), root / "policies/starter/policy.yaml")
    assert found.summary["parameters"] == {"stage_1_pd": {"value": "20.0000%"}}
    assert "The LGD stays as it was" in controls(found)["not_estimated"]["message"]


def test_segments_with_awkward_names_come_back_as_they_were(tmp_path):
    names = ["A+", "3-wheeler", "Loans, other", "any", "[x]", "एमएसएमई", "12%", "a: b #c", "blank", "otherwise"]
    rows = [row for n, name in enumerate(names) for row in year(100, 10 + n, f"L{n}-", segment=name)]
    figures = ecl_engine.calibrate(history(*rows), "rbi_2026").save(tmp_path / "p.yaml")
    today = history(*({"segment": name} for name in names))
    assert ecl_engine.run(today, "rbi_2026", "2025-03-31", parameters=figures).loans["pd"].tolist() == pytest.approx(
        [(10 + n) / 100 for n in range(len(names))]
    )


def workout(name, *later, **first):
    dates = ["2024-03-31", "2024-06-30", "2024-09-30", "2024-12-31"]
    return [
        {"loan_id": name, "as_of": date, **cells}
        for date, cells in zip(dates, [{}, {"dpd": 91, **first}, *later], strict=False)
    ]


@pytest.mark.parametrize("policy", ["substage", "ycpl", "rbi_2026"])
def test_the_lgd_is_a_share_of_what_the_policy_applies_it_to(tmp_path, policy):
    """Each of 20 loans owes 100 and 8 of interest, pays 90, and loses 18."""
    book = history(
        *(row for n in range(20) for row in workout(f"D{n}", {"principal": 0, "written_off": 18}, accrued_interest=8)),
        accrued_interest=0,
    )
    (cash := tmp_path / "r.csv").write_text(
        "loan_id,date,amount\n" + "".join(f"D{n},2024-09-30,90\n" for n in range(20)), encoding="utf-8"
    )
    figures = ecl_engine.calibrate(book, policy, recoveries=cash).save(tmp_path / "p.yaml")
    assert ecl_engine.run(book, policy, "2024-06-30", parameters=figures).loans["ecl"].sum() == pytest.approx(360)


def test_an_lgd_is_refused_by_a_policy_that_now_has_another_base(tmp_path):
    body = 'parameters: {own_lgd: {value: 5%}}\nstaging: [{id: bad, when: dpd > 90, stage: 3, clause: "1"}]\n'
    body += "measurement: {lgd: own_lgd, ecl: lgd * ead, ead: principal}\n"
    figures = ecl_engine.calibrate(history(*year(100, 20)), write_policy(tmp_path, body)).save(tmp_path / "p.yaml")
    with pytest.raises(
        ecl_engine.EclError, match="is a share of principal alone, and this policy applies it to principal and"
    ):
        ecl_engine.run(
            tape({}), write_policy(tmp_path, body.replace(", ead: principal", "")), DATES[1], parameters=figures
        )


def test_a_pd_with_the_term_in_it_is_refused_by_a_policy_that_cuts_it_again(tmp_path):
    body = 'parameters: {own_pd: {value: 5%}}\nstaging: [{id: bad, when: dpd > 90, stage: 3, clause: "1"}]\n'
    body += "measurement: {pd: own_pd, ecl: pd * lgd * ead}\n"
    figures = ecl_engine.calibrate(history(*year(100, 20)), write_policy(tmp_path, body)).save(tmp_path / "p.yaml")
    edited = write_policy(tmp_path, body.replace("pd * lgd * ead", "expected_loss(pd)"))
    with pytest.raises(ecl_engine.EclError, match="would cut it for the term again in Stage 1"):
        ecl_engine.run(history({}, lgd="50%"), edited, DATES[1], parameters=figures)
    (own := tmp_path / "own.yaml").write_text("format: 1\nparameters: {own_pd: {value: 4%}}", encoding="utf-8")
    assert (
        ecl_engine.run(history({}, lgd="50%"), edited, DATES[1], set={"own_pd": "4%"}, parameters=figures).loans["pd"][
            0
        ]
        == 0.04
    )
    assert ecl_engine.run(history({}, lgd="50%"), edited, DATES[1], parameters=[figures, own]).loans["pd"][0] == 0.04


@pytest.mark.parametrize("eir", ["0%", "20%"])
def test_repayments_that_only_the_history_shows_are_recoveries(tmp_path, eir):
    """Twenty loans pay 30 and are cured, with their interest. One is written off, and brings in 40."""
    cured = [row for n in range(20) for row in workout(f"D{n}", {"principal": 70}, {"principal": 70})]
    book = history(*cured, *workout("W", {"principal": 0, "written_off": 100}), eir=eir)
    (cash := tmp_path / "r.csv").write_text("loan_id,date,amount\nW,2024-12-31,40\n", encoding="utf-8")
    found = ecl_engine.calibrate(book, "ycpl", recoveries=cash).summary["parameters"]["book_lgd"]["value"]
    worth = 40 / (1 + float(eir[:-1]) / 100) ** (184 / 365)
    assert float(found[:-1]) == pytest.approx((100 - worth) / 21, abs=1e-4)


def test_a_recent_write_off_is_expected_to_bring_in_what_older_ones_did(tmp_path):
    young = [
        {"loan_id": "young", "as_of": "2024-09-30"},
        {"loan_id": "young", "as_of": "2024-12-31", "principal": 0, "written_off": 100},
    ]
    old = [
        {"loan_id": "old", "as_of": "2024-03-31"},
        {"loan_id": "old", "as_of": "2024-06-30", "principal": 0, "written_off": 100},
    ]
    (cash := tmp_path / "r.csv").write_text("loan_id,date,amount\nold,2024-11-30,30\n", encoding="utf-8")
    assert (
        ecl_engine.calibrate(history(*old, *young), "ycpl", recoveries=cash).summary["parameters"]["book_lgd"]["value"]
        == "70.0000%"
    )


def steady(rename):
    """Of 300 loans, five leave and five come in each quarter."""
    return history(
        *(
            {"loan_id": rename(n, quarter), "as_of": month_end(dt.date(2024, 3, 31), 3 * quarter)}
            for quarter in range(6)
            for n in range(5 * quarter, 5 * quarter + 300)
        )
    )


@pytest.mark.parametrize(
    "new_id", ["N{}".format, lambda n: f"N{n}" if n % 3 == 0 else f"L{n}", lambda n: "L-0100" if n == 100 else f"L{n}"]
)
def test_changed_ids_open_a_control_until_they_are_given_as_events(tmp_path, new_id):
    assert "ids_changed" not in controls(ecl_engine.calibrate(steady(lambda n, _: f"L{n}"), "ycpl"))
    book = steady(lambda n, quarter: new_id(n) if quarter > 2 else f"L{n}")
    assert "lowers the PD" in controls(ecl_engine.calibrate(book, "ycpl"))["ids_changed"]["message"]
    rows = "".join(f"L{n},2024-11-01,renumbered,{new_id(n)}\n" for n in range(15, 310) if new_id(n) != f"L{n}")
    (events := tmp_path / "events.csv").write_text("loan_id,date,kind,new_loan_id\n" + rows, encoding="utf-8")
    mended = ecl_engine.calibrate(book, "ycpl", events=events)
    assert "ids_changed" not in controls(mended)
    assert mended.summary["calibrated"]["loans"] == 325


def financial_years(folder, written):
    """Cohorts of 30 June default at the Vasicek rate of the financial year that began that April."""
    factors, frames = stats.zscore([0.5, -1, 1.5, 0, -2, 1, -0.5, 2, -1.5, 0.2], ddof=1), []
    for n, z in enumerate(factors):
        ids = np.arange(2000) + 2000 * n
        defaults = round(2000 * stats.norm.cdf((stats.norm.ppf(0.1) - 0.05**0.5 * z) / 0.95**0.5))
        for at, dpd, count in ((n, 0, 2000), (n + 1, 100, defaults)):
            frames.append(
                pl.DataFrame(
                    {
                        "loan_id": ids[:count],
                        "as_of": dt.date(2016 + at, 6, 30),
                        "principal": 1,
                        "dpd": dpd,
                        "remaining_months": 60,
                    }
                )
            )
    lines = [f"{written(2016 + n)},,{6 + z + 0.001 * (-1) ** n}" for n, z in enumerate(factors)] + [
        f"{written(2026)},base,4"
    ]
    (folder / "macro.csv").write_text("\n".join(["year,scenario,GDP growth", *lines]), encoding="utf-8")
    return ecl_engine.calibrate(pl.concat(frames), "rbi_2026", macro=folder / "macro.csv").save(folder / "p.yaml")


@pytest.mark.parametrize("written", [lambda year: f"{year}-{year % 100 + 1}", lambda year: f"FY{year % 100 + 1}"])
def test_financial_years_are_aligned_and_a_forecast_is_of_its_own_year(tmp_path, written):
    figures, loan = financial_years(tmp_path, written), history({})
    run = ecl_engine.run(loan, "rbi_2026", "2026-06-30", parameters=figures)
    assert run.loans["pd"][0] == pytest.approx(
        stats.norm.cdf((stats.norm.ppf(0.1) + 0.05**0.5 * 2) / 0.95**0.5), rel=0.03
    )
    assert "estimates_out_of_date" not in open_in(run)
    late = open_in(ecl_engine.run(loan, "rbi_2026", "2029-06-30", parameters=figures))["estimates_out_of_date"]
    assert "forecast for the year from 1 April 2026 is applied as year 1" in late
    assert "a history that ended on 30 June 2026" in late


def test_a_year_may_be_written_as_a_float(tmp_path):
    (path := tmp_path / "macro.csv").write_text("year,scenario,GDP growth\n2016.0,,6.5\n2017.0,,5\n", encoding="utf-8")
    assert read_macro(path, EconomyMethod()).table["year"].to_list() == [2016, 2017]


def test_a_curve_of_an_earlier_release_opens_a_control(tmp_path):
    (path := tmp_path / "p.yaml").write_text(
        "format: 1\ncalibrated: "
        "{policy: bank@1, first_date: 2024-03-31, last_date: 2026-03-31, loans: 9, defaults: 1, inputs: {},\n"
        "  counts: [{of: 'yearly: otherwise', defaults: 1}]}\n"
        "grids: {own_pd: {columns: [segment, yearly], rows: [[any, [6.55%]]]}}\n",
        encoding="utf-8",
    )
    assert (
        "cuts it for the term again"
        in open_in(ecl_engine.run(history({}), "rbi_2026", "2026-06-30", parameters=path))["estimates_in_doubt"]
    )


def test_grades_give_the_pd_expected_at_origination_and_the_test_of_a_rise_in_risk(tmp_path):
    """A quarter's chance of default is 0.5% in grade A, 0.7% in B and 6% in C. Each quarter, 3% of A slip to each."""
    random, size, frames = np.random.default_rng(5), 30000, []
    made, grade, alive = random.integers(1, 13, size), np.zeros(size, int), np.ones(size, bool)
    made[:50] = 0
    for quarter in range(13):
        luck, is_old = random.random(size), alive & (made < quarter)
        bad = is_old & (luck < np.take([0.005, 0.007, 0.06], grade))
        grade = np.where(is_old & (grade == 0), (luck > 0.94) * 1 + (luck > 0.97), grade)
        columns = {"loan_id": np.arange(size), "dpd": 95 * bad, "Rating": np.take(["A", "B", "C"], grade)}
        frames.append(
            pl.DataFrame(columns)
            .filter(alive & (made <= quarter))
            .with_columns(as_of=month_end(dt.date(2027, 6, 30), 3 * quarter))
        )
        alive &= ~bad
    book = pl.concat(frames).with_columns(principal=1000, remaining_months=24, eir=pl.lit("0%"), lgd=pl.lit("50%"))
    found = ecl_engine.calibrate(book, "rbi_2026")
    moves = np.array([[0.935, 0.03, 0.03], [0, 0.993, 0], [0, 0, 0.94]])
    expected = 1 - np.linalg.matrix_power(moves, 4)[0].sum()
    assert float(found.summary["grids"]["pd_by_first_grade"]["rows"][0][1][0][:-1]) == pytest.approx(
        100 * expected, rel=0.1
    )
    today = history(
        *({"internal_grade": each} for each in "ABC"), internal_grade_at_origination="A", remaining_months=24, lgd="50%"
    )
    loans = ecl_engine.run(today, "rbi_2026", "2030-06-30", parameters=found.save(tmp_path / "p.yaml")).loans
    assert loans["stage"].tolist() == [1, 1, 2]
    assert loans["pd"][2] == pytest.approx(1 - 0.94**8, rel=0.08)


def lender(**cells):
    """In each quarter, five loans of each segment default and are written off. Of each 100, 40 comes back."""
    rows, cash = [], []
    for quarter, segment, n in product(range(16), ("gold", "home"), range(5)):
        name, dates = f"{segment}{quarter}-{n}", [month_end(dt.date(2022, 3, 31), 3 * (quarter + k)) for k in range(4)]
        states = [{}, {"dpd": 91}, {"principal": 0, "written_off": 100} | cells]
        rows += [
            {"loan_id": name, "segment": segment, "as_of": date, **state}
            for date, state in zip(dates, states, strict=False)
        ]
        cash.append((name, dates[3], 40))
    return history(*rows), cash


SLIPS = {
    "none": (lambda cash: cash, []),
    "in lakh": (lambda cash: [(name, date, amount / 1e5) for name, date, amount in cash], ["recoveries_in_doubt"]),
    "stops early": (lambda cash: cash[:60], ["recoveries_in_doubt"]),
    "starts late": (lambda cash: cash[90:], ["recoveries_in_doubt"]),
    "pasted twice": (lambda cash: cash + cash[:30], ["recoveries_in_doubt"]),
    "other ids": (
        lambda cash: [(f"0{name}" if name.endswith("1") else name, *rest) for name, *rest in cash],
        ["recoveries_in_doubt"],
    ),
    "a segment left out": (lambda cash: [each for each in cash if "gold" in each[0]], ["nothing_recovered"]),
    "forgotten": (lambda _: [], ["nothing_recovered"]),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_in_the_recoveries_opens_a_control(tmp_path, slip):
    (book, cash), (spoil, expected) = lender(), SLIPS[slip]
    lines = "".join(f"{name},{date},{amount:.5f}\n" for name, date, amount in spoil(cash))
    (path := tmp_path / "r.csv").write_text("Loan No,Date of Receipt,Amount Recovered (Rs)\n" + lines, encoding="utf-8")
    found = ecl_engine.calibrate(book, "substage", recoveries=path if lines else None)
    assert [each for each in controls(found) if each != "not_estimated"] == expected


def test_write_offs_in_another_unit_and_a_renamed_segment_open_controls():
    assert "write_offs_in_doubt" in controls(ecl_engine.calibrate(lender(written_off="0.01")[0], "substage"))
    book = steady(lambda n, _: f"L{n}").with_columns(
        segment=pl.when(pl.col("as_of") < "2025").then(pl.lit("MFI")).otherwise(pl.lit("JLG"))
    )
    assert "“mfi” are called “jlg”" in controls(ecl_engine.calibrate(book, "substage"))["segment_renamed"]["message"]


def test_a_date_that_is_left_out_of_the_history_is_named():
    book = steady(lambda n, _: f"L{n}")
    dates = book["as_of"].unique().sort()
    assert "date_missing" not in controls(ecl_engine.calibrate(book.filter(pl.col("as_of") != dates[1]), "substage"))
    found = controls(ecl_engine.calibrate(book.filter(pl.col("as_of") != dates[2]), "substage"))
    assert "6 months between 30 June 2024 and 31 December 2024" in found["date_missing"]["message"]


def test_recoveries_count_alike_as_events_and_as_a_file(tmp_path, root):
    """Each of 20 loans was written off in June, and brought in 55 on 30 September."""
    book = history(
        *year(20, 20, lost=100)[:20],
        *({"loan_id": f"L{n}", "as_of": "2024-06-30", "principal": 0, "written_off": 100} for n in range(20)),
        *year(1, 0, "G"),
        {"loan_id": "G0", "as_of": "2024-06-30"},
        eir="10%",
    )
    (events := tmp_path / "e.csv").write_text(
        "loan_id,date,kind,amount\n" + "".join(f"L{n},2024-09-30,recovery,55\n" for n in range(20)), encoding="utf-8"
    )
    (cash := tmp_path / "r.csv").write_text(
        events.read_text(encoding="utf-8").replace("kind,", "").replace("recovery,", ""), encoding="utf-8"
    )
    for given in ({"events": events}, {"recoveries": cash}):
        found = ecl_engine.backtest(book, root / "policies/starter/policy.yaml", **given).summary
        assert (found["lgd"]["realised"], found["allowance"]["loss"]) == pytest.approx(
            (1 - 0.55 / 1.1 ** (92 / 365), 900)
        )
    with pytest.raises(ecl_engine.EclError, match="this is a file of events"):
        ecl_engine.calibrate(book, "ycpl", recoveries=events)


def test_a_young_segment_takes_the_books_lgd_and_an_edited_estimate_is_told(tmp_path):
    book, cash = lender()
    young = history(
        *(
            {"loan_id": f"N{n}", "segment": "new", "as_of": date, "dpd": dpd}
            for n in range(12)
            for date, dpd in (("2026-03-31", 0), ("2026-06-30", 91))
        )
    )
    (path := tmp_path / "r.csv").write_text(
        "loan_id,date,amount\n" + "".join("{},{},{}\n".format(*each) for each in cash), encoding="utf-8"
    )
    found = ecl_engine.calibrate(pl.concat([book, young], how="diagonal"), "substage", recoveries=path)
    assert found.summary["grids"]["segment_lgd"]["rows"] == [
        [name, "60.0000%"] for name in ("gold", "home", "otherwise")
    ]
    figures = found.save(tmp_path / "p.yaml")
    figures.write_text(figures.read_text(encoding="utf-8").replace("[gold, 60.0000%]", "[gold, 25%]"), encoding="utf-8")
    said = open_in(ecl_engine.run(history({}), "substage", "2026-06-30", parameters=figures))["estimates_in_doubt"]
    assert "edited since they were estimated: `segment_lgd.lgd`." in said
