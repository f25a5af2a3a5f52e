"""The books as their own history: calibrate, adopt, and a change of estimate at the next close."""

from pathlib import Path

import pytest

import ecl_engine

DATES = ["2025-06-30", "2025-12-31", "2026-06-30"]


@pytest.fixture
def closed(lender):
    """Of 100 loans, 20 default in the first half year. Their ids change, 30% is written off, and 5% comes back."""
    good = [(f"G{n}", 1, 0) for n in range(80)]
    lender.close(DATES[0], *good, *((f"D{n}", 1, 0) for n in range(20)))
    events = "loan_id,date,kind,amount,new_loan_id\n" + "".join(
        f"D{n},2025-08-01,renumbered,,E{n}\n" for n in range(20)
    )
    lender.write("december.csv", events)
    lender.close(DATES[1], *good, *((f"E{n}", 1, 95) for n in range(20)), events="december.csv")
    lost = (f"E{n},2026-03-01,write_off,30000,\nE{n},2026-06-30,recovery,5000,\n" for n in range(20))
    lender.write("june.csv", events + "".join(lost))
    lender.close(DATES[2], *good, events="june.csv")
    lender.sign(*DATES)
    return lender


def test_estimates_from_the_closes_are_adopted_and_reach_only_later_closes(closed, ecl):
    assert ecl("calibrate", "--by", "Analyst")[0] == 0
    path, found = Path("estimates/2026-06-30.yaml"), ecl_engine.calibrate(by="Analyst")
    # 20 of the 180 loans of two cohorts go in a half year, and none in the next.
    pd, lgd = 20 / 180, 1 - 0.75 / 1.12 ** (181 / 365)
    assert found.summary["grids"]["by_stage"]["rows"][0] == ["1", f"{100 * pd:.4f}%"]
    assert found.summary["parameters"]["loss_given_default"]["value"] == f"{100 * lgd:.4f}%"
    assert [found.effect[side][0]["provision"] for side in ("before", "after")] == pytest.approx(
        [80000, 8000000 * pd * lgd], abs=2
    )
    with pytest.raises(ecl_engine.EclError, match="someone else must adopt"):
        ecl_engine.adopt(path, reason="Board, 14 July", by="analyst")
    Path("edited.yaml").write_text(path.read_text(encoding="utf-8").replace("11.1111%", "1%"), encoding="utf-8")
    with pytest.raises(ecl_engine.EclError, match="no longer has what was estimated"):
        ecl_engine.adopt("edited.yaml", reason="Board, 14 July", by="CFO")
    assert ecl("adopt", path, "--reason", "Board, 14 July", "--by", "CFO")[0] == 0
    with pytest.raises(ecl_engine.EclError, match="adopted already"):
        ecl_engine.adopt(path, reason="Again", by="CFO")

    assert ecl_engine.restate(DATES[2], reason="A trial", by="Maker")["closes"][0]["provision"] == 80000
    close = closed.close("2026-09-30", *((f"G{n}", 1, 0) for n in range(80)))
    assert close["provision"] == pytest.approx(8000000 * pd * lgd, abs=2)
    causes = {each["name"]: each["change_of_estimate"] for each in close["movement"]["causes"] if each["amount"]}
    assert causes == pytest.approx({"pd": 8000000 * (pd - 0.02) * 0.5, "lgd": 8000000 * pd * (lgd - 0.5)}, abs=5)
    assert "figures_changed" not in closed.open("2026-09-30")
    changed = next(each for each in close["controls"] if each["id"] == "figures_changed")
    assert (changed["accepted"]["by"], changed["accepted"]["reason"]) == (
        "CFO",
        "Change of estimate, adopted: Board, 14 July",
    )
    assert ecl_engine.restate(DATES[2], reason="Once more", by="Maker")["closes"][0]["provision"] == 80000
    assert "adopted estimates/adopted/" in ecl("status", "--log")[1]

    (kept,) = Path("estimates/adopted").glob("*.yaml")
    kept.write_text(kept.read_text(encoding="utf-8").replace("11.1111%", "1%"), encoding="utf-8")
    closed.close("2026-09-30", *((f"G{n}", 1, 0) for n in range(80)))
    assert "figures_changed" in closed.open("2026-09-30")


def test_older_estimates_are_not_adopted_over_newer_ones(closed, ecl):
    for date in DATES[1:]:
        assert ecl("calibrate", "--as-of", date, "--by", "Analyst")[0] == 0
    older, newer = (f"estimates/{date}.yaml" for date in DATES[1:])
    for path in (older, newer):
        ecl_engine.adopt(path, reason="Board", by="CFO")
    with pytest.raises(ecl_engine.EclError, match=r"up to 31 December 2025, .* go up to 30 June 2026"):
        ecl_engine.adopt(older, reason="Board", by="CFO")
    assert len(list(Path("estimates/adopted").glob("*.yaml"))) == 2


def test_the_books_are_back_tested_on_what_they_booked(closed):
    found = ecl_engine.backtest().summary
    assert (found["overall"]["predicted"], found["overall"]["observed"]) == pytest.approx((0.02, 0.2))
    assert (found["allowance"]["allowance"], found["allowance"]["loss"]) == (100000, 500000)
    with pytest.raises(ecl_engine.EclError, match="cannot be given when the books are the history"):
        ecl_engine.backtest(policy="dcl")
