"""Back-tests whose figures can be counted by hand."""

import datetime as dt

import numpy as np
import pytest
from scipy import stats

import ecl_engine
from ecl_engine.calibration.statistics import area_under_curve, correlated_defaults
from ecl_engine.months import month_end
from simulated_losses import TRUTH, Book, simulated
from support import FLAT, tape


def history(*groups):
    """Each group is a count, its cells, and its days past due at five quarter ends. A negative one is a write-off."""
    rows = []
    for group, (count, cells, path) in enumerate(groups):
        for n, (quarter, dpd) in ((n, step) for n in range(count) for step in enumerate(path)):
            state = {"dpd": dpd} if dpd >= 0 else {"principal": 0, "written_off": -dpd}
            rows.append(
                {"loan_id": f"G{group}-{n}", "as_of": month_end(dt.date(2025, 6, 30), 3 * quarter), **cells, **state}
            )
    return tape(*rows, principal=100, written_off=0, eir="0%")


@pytest.fixture(scope="module")
def tested(tmp_path_factory):
    folder = tmp_path_factory.mktemp("backtest")
    (folder / "flat.yaml").write_text(FLAT, encoding="utf-8")
    book = history(
        (490, {"pd_12m": "1%"}, [0, 0, 0, 0, 0]),
        (10, {"pd_12m": "9%"}, [0, 45, 95, -20]),
        (20, {"pd_12m": "9%"}, [45, 0, 0, 0, 0]),
        (20, {"pd_12m": "30%"}, [45, 45, 95, -20]),
        (10, {"pd_12m": "30%"}, [45, 0, 0, 0, 95]),
    )
    found = ecl_engine.backtest(book, folder / "flat.yaml")
    return found.summary, found.save(folder / "report.html").read_text(encoding="utf-8")


def test_each_figure_has_a_verdict_and_the_worst_is_first(tested):
    summary, page = tested
    tests = (summary["overall"], summary["stage_2"]["overall"])
    assert [(each["observed"], each["verdict"]) for each in tests] == [(0.02, "consistent"), (0.6, "PD too low")]
    assert (summary["lgd"]["realised"], summary["lgd"]["verdict"]) == (pytest.approx(0.2), "LGD too high")
    assert page.index("Stage 2 lifetime PD: too low.") < page.index("LGD: too high.")


def test_last_years_allowance_is_set_against_the_loss_that_followed(tested):
    # Stage 2 held 10 on each of 50 loans. Twenty lost 20, ten are now provided at 50, and twenty at 1.
    assert [(each["allowance"], each["loss"]) for each in tested[0]["allowance"]["by_stage"]] == [
        (500, 200),
        (500, 920),
    ]


def test_notice_roll_rates_and_the_tapes_own_pds(tested):
    summary = tested[0]
    assert list(summary["notice"].values()) == [10, 10, 20, 0, 0]
    # The band was met 80 times: 30 came back, 20 stayed, and 30 defaulted.
    assert list(summary["roll_rates"]["31 to 60 days"].values()) == pytest.approx([3 / 8, 0, 2 / 8, 0, 3 / 8, 0, 0])
    # Ten of the 40 defaults tie with 20 of the 510 others. Every other pair is in order.
    assert summary["own_pds"]["area"] == pytest.approx(1 - 10 * 20 / 2 / (40 * 510))


def test_correlated_defaults_follow_vasiceks_distribution_and_average_out_over_years():
    worst = stats.norm.cdf((stats.norm.ppf(0.02) + 0.1**0.5 * stats.norm.ppf(0.95)) / 0.9**0.5)
    assert np.quantile(correlated_defaults([(10**7, 0.02)], 0.1), 0.95) / 10**7 == pytest.approx(worst, rel=0.02)
    one, four = (correlated_defaults([(10**7, 0.02)] * years, 0.1) / years for years in (1, 4))
    assert four.std() == pytest.approx(one.std() / 2, rel=0.03)


def test_the_interval_of_the_area_covers_the_true_area_nineteen_times_in_twenty():
    random, defaulted = np.random.default_rng(4), np.arange(600) < 100
    found = [area_under_curve(random.normal(size=600) + defaulted, defaulted) for _ in range(600)]
    assert np.mean([low <= stats.norm.cdf(0.5**0.5) <= high for _, low, high in found]) == pytest.approx(
        0.95, abs=0.025
    )


def test_figures_that_are_right_pass_out_of_time(root, tmp_path):
    book, recoveries = simulated(Book(36, step=3, loans=3000))
    recoveries.write_csv(cash := tmp_path / "r.csv")
    book, policy = book.drop(TRUTH), "rbi_draft"
    figures = ecl_engine.calibrate(book, policy, "2028-03-31", recoveries=cash).save(tmp_path / "p.yaml")
    found = ecl_engine.backtest(book, policy, parameters=figures, recoveries=cash).summary
    assert {each["verdict"] for each in (found["overall"], found["stage_2"]["overall"], found["lgd"])} == {"consistent"}
    assert found["stage_2"]["overall"]["observed"] == pytest.approx(found["stage_2"]["overall"]["predicted"], rel=0.08)
    assert found["controls"] == []


def test_errors_that_cancel_between_products_have_verdicts_of_their_own(tmp_path):
    # The policy expects 2% and 50% of each. Gold has 60 defaults in 1,000 that lose 20%, and housing 60 in 5,000
    # that lose 80%.
    (tmp_path / "flat.yaml").write_text(FLAT, encoding="utf-8")
    gold, housing = {"product": "gold"}, {"product": "housing"}
    book = history(
        (940, gold, [0] * 5), (60, gold, [0, 45, 95, -20]), (4940, housing, [0] * 5), (60, housing, [0, 45, 95, -80])
    )
    found = ecl_engine.backtest(book, tmp_path / "flat.yaml")
    assert {found.summary["overall"]["verdict"], found.summary["lgd"]["verdict"]} == {"consistent"}
    page = found.save(tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Stage 1 PD for gold: too low. LGD for housing: too low. LGD for gold: too high." in page


@pytest.mark.parametrize(("pds", "result"), [((0.5, 0.9, 0.1), "open"), ((0.005, 0.009, 0.5), "passed")])
def test_pds_in_per_cent_that_are_all_under_one_are_doubted(pds, result):
    book = tape(*({"pd_12m": each} for each in pds), principal=100, dpd=0, lgd=0.5, eir=0.1, remaining_months=12)
    controls = ecl_engine.run(book, "rbi_2026", as_of="2027-06-30").summary["controls"]
    assert [each["result"] for each in controls if each["id"] == "pds_too_high"] == [result]
