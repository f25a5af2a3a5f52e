"""From a simulated history to the provision, against the loss that the simulation is known to have."""

import numpy as np
import polars as pl
import pytest

import ecl_engine
import simulated_losses
from simulated_losses import LAST, TRUTH, Book, errors, simulated, true_loss
from support import recalculated


@pytest.mark.parametrize(
    ("book", "policy"),
    [
        (Book(12, step=3), "rbi_2026"),
        (Book(120, "bullet", prepayment=0.2, step=3), "policies/starter/policy.yaml"),
        pytest.param(Book(6, "bullet"), "rbi_draft", marks=pytest.mark.slow),
        pytest.param(Book(36, prepayment=0.2, step=3, has_economy=True), "rbi_2026", marks=pytest.mark.slow),
    ],
)
def test_the_ecl_is_within_three_per_cent_of_the_true_loss(root, tmp_path, book, policy):
    found = errors(book, root / policy if "/" in policy else policy, tmp_path)
    assert found == pytest.approx({1: 0, 2: 0, 3: 0}, abs=0.03)


def test_the_truth_is_what_the_simulated_loans_go_on_to_lose():
    """Cash is counted loan by loan, for the cohorts of the first two years."""
    book = Book(12, step=3)
    history, cash = simulated(book)
    month = pl.col("as_of").dt.year() * 12 + pl.col("as_of").dt.month()
    history = history.with_columns(month=month)
    bad = (
        history.filter(pl.col("since") >= 0)
        .group_by("loan_id")
        .agg(pl.first("at_default"), at=(month - pl.col("since")).first())
    )
    cash = cash.rename({"date": "as_of"}).join(bad, on="loan_id")
    worth = cash.group_by("loan_id").agg(
        worth=(pl.col("amount") / (1 + simulated_losses.RATE) ** (month - pl.col("at"))).sum()
    )
    cohorts = history.filter(pl.col("month") < history["month"].min() + 24, pl.col("since") < 0)
    wait = pl.col("at") - pl.col("month")
    lost = (
        cohorts.drop("at_default")
        .join(bad.join(worth, on="loan_id"), on="loan_id")
        .filter((pl.col("unpaid") > 1) | (wait <= 12))
    )
    loss = (pl.col("at_default") - pl.col("worth")) / (1 + simulated_losses.RATE) ** wait
    counted = dict(lost.group_by(stage=1 + (pl.col("unpaid") > 1)).agg(loss.sum()).rows())
    assert counted | {3: 0} == pytest.approx(true_loss(book, cohorts), rel=0.04)


def bullets(term, step=1, prepays=0.0, size=6000, months=24):
    """Loans that each default at 1% a month. As many are made in each month."""
    random, frames = np.random.default_rng(3), []
    made = np.repeat(np.arange(-term, months + 1), size * 6 // term)
    defaults, prepaid = made + random.geometric(0.01, len(made)), made + random.geometric(prepays or 1e-9, len(made))
    ends = np.minimum(made + term, prepaid)
    for month in range(0, months + 1, step):
        is_bad = (defaults <= ends) & (defaults <= month) & (defaults > month - step)
        columns = {"loan_id": np.arange(len(made)), "dpd": 95 * is_bad, "remaining_months": made + term - month}
        is_live = (made <= month) & (month < np.minimum(ends, defaults))
        frames.append(
            pl.DataFrame(columns).filter(is_live | is_bad).with_columns(as_of=simulated_losses.date_of(months - month))
        )
    return pl.concat(frames).with_columns(
        principal=100000, repayment=pl.lit("bullet"), eir=pl.lit("0%"), lgd=pl.lit("50%")
    )


def bank(folder, more=""):
    path = folder / "bank.yaml"
    method = "{pd: {grid: own_pd, by: [segment], MORE columns: {yearly: {stages: [1], over: each year}}}}".replace(
        "MORE", more
    )
    path.write_text(
        f'format: 1\nid: bank\ntitle: Bank\nversion: "1"\nextends: rbi_2026@1\ncalibration: {method}\n',
        encoding="utf-8",
    )
    return path


@pytest.mark.parametrize(("term", "step", "more"), [(12, 1, ""), (6, 3, ""), (12, 3, "method: transitions,")])
def test_the_term_is_not_taken_off_twice(tmp_path, term, step, more):
    found = ecl_engine.calibrate(bullets(term, step), bank(tmp_path, more)).summary
    assert float(found["grids"]["own_pd"]["rows"][0][1][0][:-1]) == pytest.approx(100 * (1 - 0.99**12), rel=0.03)


@pytest.mark.parametrize("settings", [{}, {"prepayment": "21.5%", "pd_basis": "cumulative"}])
def test_prepayment_is_allowed_for_once_and_a_curve_is_written_as_the_policy_reads_it(tmp_path, settings):
    history = bullets(36, 3, prepays=0.02, size=18000)
    figures = ecl_engine.calibrate(history, bank(tmp_path), set=settings).save(tmp_path / "p.yaml")
    loan = history.filter(as_of=LAST, remaining_months=30, dpd=0).head(1)
    ecl = ecl_engine.run(loan, bank(tmp_path), parameters=figures, set=settings).loans["ecl"][0]
    assert ecl == pytest.approx(50000 * sum(0.01 * (0.99 * 0.98) ** month for month in range(12)), rel=0.03)
    other = {"prepayment": "0%" if settings else "10%"}
    with pytest.raises(ecl_engine.EclError, match="repaid early"):
        ecl_engine.run(loan, bank(tmp_path), parameters=figures, set=settings | other)
    with pytest.raises(ecl_engine.EclError, match="reads them as `unconditional`"):
        ecl_engine.run(loan, bank(tmp_path), parameters=figures, set=settings | {"pd_basis": "unconditional"})


def test_a_run_on_an_experience_factor_is_reperformed_and_recomputed(tmp_path):
    history, _ = simulated(Book(12, step=3, loans=2000))
    found = ecl_engine.calibrate(history.drop(TRUTH), "rbi_2026")
    assert max(float(row[-1][:-1]) for row in found.summary["grids"]["loss_experience"]["rows"]) > 150
    last = history.filter(pl.col("as_of") == LAST, pl.col("principal") > 0).drop(TRUTH)
    run = ecl_engine.run(last, "rbi_2026", parameters=found.save(tmp_path / "p.yaml"))
    assert sum(each["provision"] for each in found.effect["after"]) == pytest.approx(run.summary["provision"], abs=0.01)
    run.save(tmp_path / "run")
    assert ecl_engine.verify(tmp_path / "run")["differences"] == []
    rows = list(recalculated(tmp_path / "run/report.xlsx").iter_rows(values_only=True))
    head = next(n for n, row in enumerate(rows) if "Difference" in row and "Loan" in row)
    differences = [row[rows[head].index("Difference")] for row in rows[head + 1 :] if row[0]]
    assert len(differences) > 20
    assert max(map(abs, differences)) < 0.011
