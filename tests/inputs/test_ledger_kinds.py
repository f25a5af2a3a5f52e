"""Bounces, prepayments, waivers, write-offs and schedules. The loan is 1,20,000, with 11,000 due on each fifth."""

import datetime as dt
import random

import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.policy import library

COLUMNS = ["loan_id", "date", "kind", "amount", "interest", "reference", "reverses"]
LENT = ("2025-12-05", "disbursement", 120000)


def dues(months):
    return [(f"2026-{month:02}-05", "due", 11000, 1000) for month in range(1, months + 1)]


def ledger(*entries, loan="A", borrower="X"):
    rows = [(loan, *entry, *[0, "", ""][len(entry) - 3 :]) for entry in entries]
    return pl.DataFrame(rows, schema=COLUMNS, orient="row").with_columns(borrower_id=pl.lit(borrower))


def position(entries, as_of, *columns):
    loan = ecl_engine.dpd(ledger(LENT, *entries), as_of).iloc[0]
    return [str(loan[name])[:10] if name.endswith(("_on", "_date")) else loan[name] for name in columns]


def provided(entries, as_of, **options):
    summary = ecl_engine.run(ecl_engine.dpd(entries, as_of, **options), "iracp_nbfc").summary
    return summary["provision"], [each["id"] for each in summary["controls"] if each["result"] == "open"]


def test_a_bounce_undoes_its_own_receipt():
    """Without the 33,000, January is unpaid on day 91, and the cash of 8 April clears only January."""
    paid = [*dues(4), ("2026-04-02", "receipt", 33000, 0, "CH1"), ("2026-04-08", "receipt", 11000, 0, "C2")]
    for bounce in (("2026-04-10", "reversal", 33000), ("2026-04-10", "reversal", 33000, 0, "", "CH1")):
        assert position([*paid, bounce], "2026-04-30", "npa_date", "dpd", "principal") == ["2026-04-05", 85, 110000]
        assert position([*paid, bounce], "2026-04-09", "npa_date", "dpd") == ["NaT", 0]


def test_a_reference_chooses_between_receipts_of_one_amount():
    paid = [*dues(1), ("2026-01-05", "receipt", 11000, 0, "CH1"), ("2026-01-20", "receipt", 11000, 0, "C2")]
    assert position([*paid, ("2026-01-25", "reversal", 11000, 0, "", "CH1")], "2026-01-31", "peak_dpd") == [15]
    assert position([*paid, ("2026-01-25", "reversal", 11000)], "2026-01-31", "peak_dpd") == [0]


def test_a_prepayment_is_no_instalment_and_a_large_advance_is_questioned():
    def entries(kind):
        return ledger(LENT, *dues(6), ("2026-01-05", "receipt", 11000), ("2026-01-20", kind, 50000))

    assert ecl_engine.dpd(entries("prepayment"), "2026-05-31")[["dpd", "principal"]].values.tolist() == [[116, 60000]]
    assert ecl_engine.dpd(entries("receipt"), "2026-05-31")[["dpd", "dpd_if_prepaid"]].values.tolist() == [[0, 116]]
    assert provided(entries("receipt"), "2026-05-31")[1] == ["advances_may_be_prepayments"]
    assert provided(entries("prepayment"), "2026-05-31") == (6000, [])


def test_after_a_prepayment_the_last_instalment_asks_only_for_what_is_left():
    entries = [*dues(12), ("2026-01-02", "prepayment", 115000), ("2026-01-05", "receipt", 6000)]
    assert position(entries, "2026-06-30", "dpd", "principal") == [0, 0]


def test_a_waiver_clears_a_due_and_a_charge_is_one():
    short = [*dues(1), ("2026-01-05", "receipt", 10000)]
    assert position(short, "2026-01-31", "dpd") == [27]
    assert position([*short, ("2026-01-05", "waiver", 1000)], "2026-01-31", "dpd", "principal") == [0, 110000]
    charged = [*dues(1), ("2026-01-05", "receipt", 11000), ("2026-01-22", "charge", 500)]
    assert position(charged, "2026-01-31", "dpd", "principal", "accrued_interest") == [10, 110000, 500]
    late = ledger(LENT, *dues(1), ("2026-05-01", "waiver", 11000))
    assert "waiver" in ecl_engine.dpd(late, "2026-05-31").attrs["warnings"][0]


@pytest.mark.parametrize("entry", [("2026-03-20", "due", -33000, -3000), ("2026-03-20", "reschedule", 33000)])
def test_a_rescheduling_cancels_dues_and_repays_nothing(entry):
    found = position([*dues(3), entry], "2026-03-31", "dpd", "principal", "restructured_on", "cleared_on")
    assert found == [0, 120000, "2026-03-20", "NaT"]


def test_a_write_off_in_part_leaves_the_rest_as_late_as_it_was():
    entries = [*dues(4), ("2026-04-10", "write_off", 100000)]
    assert position(entries, "2026-04-30", "dpd", "principal", "written_off") == [116, 20000, 100000]


def test_a_write_off_does_not_upgrade_the_borrower_and_later_receipts_are_recoveries():
    lost = ledger(LENT, *dues(6), ("2026-04-10", "write_off", 124000), ("2026-05-15", "receipt", 7000))
    both = pl.concat([lost, ledger(("2025-06-01", "disbursement", 500000), loan="B")])
    assert [provided(both, "2026-04-30", monthly=each)[0] for each in (False, True)] == [50000, 50000]
    assert provided(both, "2026-06-30", monthly=True)[0] == 50000
    may = ecl_engine.dpd(both, "2026-05-31")
    assert list(may.iloc[0][["principal", "accrued_interest", "dpd", "recovered"]]) == [0, 0, 0, 7000]
    assert "--monthly" in may.attrs["warnings"][-1]


@pytest.mark.parametrize(
    ("entry", "says"),
    [
        (("2026-02-06", "reschedule", 22001), "cancels more"),
        (("2026-02-06", "receipt", -5), "is negative"),
        (("2026-02-06", "reversal", 5, 0, "", "CH9"), "reverses no earlier receipt"),
    ],
)
def test_a_wrong_entry_is_refused(entry, says):
    with pytest.raises(EclError, match=says):
        ecl_engine.dpd(ledger(LENT, *dues(3), entry), "2026-03-31")


def test_a_schedule_has_the_due_and_its_payment_on_one_row(tmp_path):
    def read(*rows):
        lines = ["Loan No,Due Date,EMI Amount,Paid Date,Paid Amount", "A,05-01-2026,11000,03-01-2026,11000", *rows]
        (tmp_path / "schedule.csv").write_text("\n".join(lines), encoding="utf-8")
        return list(ecl_engine.dpd(tmp_path / "schedule.csv", "2026-03-31").iloc[0][["dpd", "peak_dpd", "principal"]])

    part = "A,05-02-2026,11000,20-03-2026,6000"
    assert read(part, "A,05-03-2026,11000,,") == [55, 55, 16000]
    assert read(part, "A,05-02-2026,,21-03-2026,5000", "A,05-03-2026,11000,,") == [27, 44, 11000]
    for row, says in (("A,05-01-2026,11000,,", "repeats an instalment"), ("A,05-02-2026,5,,5", "no date of payment")):
        with pytest.raises(EclError, match=says):
            read(row)


@pytest.mark.parametrize("is_chained", [False, True])
def test_one_date_gives_the_default_and_the_cooling_that_a_walk_through_each_day_gives(is_chained):
    draw, start, end = random.Random(11), dt.date(2026, 4, 1), dt.date(2027, 6, 30)
    rows, expected = [], {}
    for borrower in map(str, range(150)):
        unpaid = {f"{borrower}-{n}": [] for n in range(draw.randint(1, 3))}
        rows += [(loan, borrower, start, "disbursement", 10**6) for loan in unpaid]
        pays, npa_date, cured_on = {loan: draw.choice([0.008, 0.03, 0.3]) for loan in unpaid}, None, None
        for day in (start + dt.timedelta(n) for n in range((end - start).days + 1)):
            for n, (loan, late) in enumerate(unpaid.items()):
                if day.day == 5 + 7 * n:
                    late.append(day)
                    rows.append((loan, borrower, day, "due", 100))
                if late and draw.random() < pays[loan]:
                    count = draw.choice([1, len(late), len(late)])
                    rows.append((loan, borrower, day, "receipt", 100 * count))
                    del late[:count]
            if npa_date and not any(unpaid.values()):
                npa_date, cured_on = None, day
            if not npa_date and any(late and (day - late[0]).days >= 90 for late in unpaid.values()):
                npa_date = day
        is_cooling = not npa_date and bool(cured_on) and cured_on > dt.date(2026, 12, 31)
        expected |= dict.fromkeys(unpaid, (npa_date, is_cooling))
    entries = pl.DataFrame(rows, schema=["loan_id", "borrower_id", "date", "kind", "amount"], orient="row")

    def run(policy, date, previous=None):
        return ecl_engine.run(
            ecl_engine.dpd(entries, date).assign(eir=0.1, remaining_months=12), policy, previous=previous
        )

    norms, own = (
        run(each, end, run(each, "2027-05-31") if is_chained else None).loans
        for each in ("iracp_nbfc", library.STARTER)
    )
    dates = pl.from_pandas(norms["npa_date"]).cast(pl.Date)
    found = zip(dates, (own["stage"] == 2) & own["reasons"].str.contains("cooling"), strict=True)
    assert dict(zip(norms["loan_id"], found, strict=True)) == expected
    assert min(sum(bool(each[n]) for each in expected.values()) for n in (0, 1)) > 20


@pytest.mark.parametrize(
    ("header", "cells", "says"),
    [
        ("Remarks", "05-01-2026,1000", ["paid in full"]),
        ("Paid Amount", "#N/A,0", ["#N/A is taken as a blank in 1 cell of `paid_on`"]),
    ],
)
def test_what_is_guessed_about_a_payment_is_said_first(tmp_path, header, cells, says):
    text = f"Loan No,Due Date,EMI Amount,Paid Date,{header}\nA,05-01-2026,11000,{cells}\n"
    (tmp_path / "schedule.csv").write_text(text, encoding="utf-8")
    first = ecl_engine.dpd(tmp_path / "schedule.csv", "2026-04-30").attrs["warnings"][0]
    assert [words for words in says if words not in first] == []


def test_a_schedule_whose_amounts_paid_are_not_recognised_is_refused(tmp_path):
    path = tmp_path / "schedule.csv"
    path.write_text("Loan No,Due Date,EMI,Paid Date,Collected\nA,05-01-2026,5000,05-01-2026,1000\n", encoding="utf-8")
    with pytest.raises(ecl_engine.EclError, match="paid_amount=Collected"):
        ecl_engine.dpd(path, "2026-01-31")
    assert list(ecl_engine.dpd(path, "2026-01-31", map={"paid_amount": "Collected"})["dpd"]) == [27]
