"""Write-offs, recoveries, sales and changed ids that come in their own file, and running totals on the tape."""

import pytest

import ecl_engine
from ecl_engine import EclError
from support import FLAT, tape

MARCH, JUNE, SEPTEMBER = "2026-03-31", "2026-06-30", "2026-09-30"
ROUTINE = ("policy_not_approved", "coverage_moved")
STAYS = {"loan_id": "K", "borrower_id": "B9", "principal": 9_000_000}


@pytest.fixture(params=[None, 2], ids=["whole", "in partitions"])
def run(tmp_path, request):
    (tmp_path / "flat.yaml").write_text(FLAT, encoding="utf-8")

    def call(*rows, events=None, mapping=None, **options):
        if events is not None:
            options["events"] = tmp_path / "events.csv"
            options["events"].write_text(f"loan_id,date,kind,amount,new_loan_id\n{events}", encoding="utf-8")
        if mapping:
            options["mapping"] = tmp_path / "mapping.yaml"
            options["mapping"].write_text(f"format: 1\ncolumns:\n  {mapping}", encoding="utf-8")
        dates = dict.fromkeys(row["as_of"] for row in rows)
        frame = tape(*rows, *({**STAYS, "as_of": date} for date in dates))
        return ecl_engine.run(frame, tmp_path / "flat.yaml", partitions=request.param, **options)

    return call


def loan(name, date, principal=100_000, dpd=0, **more):
    return {"loan_id": name, "borrower_id": "B1", "as_of": date, "principal": principal, "dpd": dpd, **more}


def lines(result):
    return {each["name"]: each["amount"] for each in result.summary["movement"]["lines"] if each["amount"]}


def opened(result):
    controls = (each for each in result.summary["controls"] if each["result"] == "open" and each["id"] not in ROUTINE)
    return {each["id"]: each for each in controls}


def test_a_loan_written_off_and_gone_keeps_its_borrower_in_default(run, tmp_path):
    march = run(loan("A", MARCH, dpd=200), loan("S", MARCH, 10_000))
    june = run(loan("S", JUNE, 9000), previous=march, events="A,15-05-2026,Written Off,100000,")
    assert (june.summary["loans"], june.summary["by_stage"]["3"]["provision"]) == (2, 4500)
    assert (lines(june), opened(june)) == ({"remeasurement": 50_000 - 500, "write_offs": -100_000}, {})
    assert ecl_engine.verify(june.save(tmp_path / "june"))["passed"]
    september = run(loan("S", SEPTEMBER, 8000), previous=june, events="A,01-08-2026,recovery,700,")
    assert (september.summary["by_stage"]["3"]["provision"], september.summary["movement"]["recoveries"]) == (4000, 700)
    assert opened(september) == {}


def test_a_sale_is_not_a_repayment(run):
    rows = (
        loan("A", MARCH, dpd=200),
        {**loan("P", MARCH), "borrower_id": "B2"},
        {**loan("P", JUNE, 9000), "borrower_id": "B2"},
    )
    result = run(*rows, events="A,15-05-2026,sale,,\nP,15-05-2026,sale,90000,")
    assert (lines(result), opened(result)) == ({"sold": -50_900, "remeasurement": -10}, {})
    assert result.summary["movement"]["gross"]["sold"] == {"1": -90_000, "2": 0, "3": -100_000}
    assert (result.summary["npa_movement"]["gross"]["recoveries"], result.summary["npa_movement"]["sold"]) == (
        100_000,
    ) * 2


def test_a_renumbered_loan_keeps_its_past(run, tmp_path):
    alone = {"borrower_id": None}
    result = run(
        loan("A", MARCH, dpd=200, **alone), loan("Z", JUNE, 99_000, 20, **alone), events="A,01-06-2026,renumbered,,Z"
    )
    assert (result.summary["npa_loans"], lines(result), opened(result)) == (1, {"remeasurement": -500}, {})
    assert ecl_engine.verify(result.save(tmp_path / "run"))["passed"]


@pytest.mark.parametrize(
    ("events", "says"),
    [
        ("X,01-06-2026,write_off,50,", "no tape has X"),
        ("A,01-06-2026,write_off,70,", "different amounts"),
        ("A,01-06-2026,renumbered,,Z", "That is not so for A"),
        ("A,01-06-2026,recovery,5,\nA,01-06-2026,recovery,5,", "repeats a row"),
    ],
)
def test_an_event_that_does_not_fit_opens_a_control(run, events, says):
    result = run(loan("A", MARCH), loan("A", JUNE, 99_000, written_off=50), events=events)
    assert says in opened(result)["events_in_doubt"]["message"]


def test_a_file_of_the_whole_year_counts_each_event_once_and_names_a_late_one(run):
    year = "A,01-05-2026,write_off,10000,\nA,01-08-2026,write_off,5000,\nA,01-12-2026,write_off,1,"
    june = run(loan("A", MARCH, dpd=200), loan("A", JUNE, 90_000, 291, written_off=10_000), events=year)
    later = loan("A", SEPTEMBER, 85_000, 383, written_off=0)
    september = run(later, previous=june, events=year)
    assert (lines(june)["write_offs"], lines(september)["write_offs"], opened(september)) == (-10_000, -5000, {})
    late = opened(run(later, previous=june, events=f"{year}\nA,20-06-2026,write_off,300,"))["events_in_doubt"]
    assert (late["amount"], "earlier close" in late["message"]) == (300, True)
    assert opened(run(later, previous=june, events=year.replace("10000", "9000")))["events_in_doubt"]["amount"] == 1000


@pytest.mark.parametrize(
    ("left", "events", "control", "amount"),
    [
        (None, "A,01-06-2026,sale,30000,", "event_short_of_balance", 70_000),
        (None, "A,01-06-2026,write_off,10000,", "event_short_of_balance", 90_000),
        (50_000, "A,01-06-2026,write_off,0.5,", "event_short_of_balance", 49_999.5),
        (99_000, "A,01-06-2026,write_off,15000,", "event_beyond_balance", 14_000),
        (None, "A,01-06-2026,write_off,60000,\nA,02-06-2026,sale,100000,", "event_beyond_balance", 60_000),
        (None, "A,01-06-2026,write_off,100000,\nA,02-06-2026,recovery,900000,", "recovery_beyond_write_off", 800_000),
        (99_000, "K,01-06-2026,recovery,900,", "recovery_beyond_write_off", 900),
    ],
)
def test_an_amount_that_the_balances_belie_opens_a_control(run, left, events, control, amount):
    june = loan("A", JUNE, left, 291) if left else loan("N", JUNE, borrower_id="B5")
    assert opened(run(loan("A", MARCH, dpd=200), june, events=events))[control]["amount"] == amount


def test_a_sale_with_no_amount_is_the_rest_of_the_fall_in_the_balance(run):
    rows = loan("A", MARCH, dpd=200, accrued_interest=15_000), loan("P", MARCH), loan("P", JUNE, 60_000)
    result = run(*rows, events="A,01-06-2026,write_off,45000,\nA,01-06-2026,sale,,\nP,01-06-2026,sale,,")
    assert result.summary["movement"]["gross"]["sold"]["3"] == -70_000 - 40_000


@pytest.mark.parametrize("row", ["A,01-06-2026,write_off,,", "A,01-06-2026,renumbered,,", "A,01-06-2026,waived,5,"])
def test_a_bad_event_is_refused_by_its_row(run, row):
    with pytest.raises(EclError, match=r"events\.csv, row 2") as refusal:
        run(loan("A", JUNE), events=row)
    assert "--mapping" not in str(refusal.value)


def test_a_running_total_of_write_offs_is_noticed_and_can_be_declared(run):
    rows = [
        loan("A", date, principal, dpd, written_off=so_far)
        for date, principal, dpd, so_far in (
            (MARCH, 95_000, 200, 5000),
            (JUNE, 85_000, 291, 15_000),
            (SEPTEMBER, 84_000, 383, 15_000),
        )
    ]
    assert "written_off_more_than_owed" in opened(run(*rows, opening=MARCH))
    declared = "written_off: {header: written_off, cumulative: true}"
    result = run(*rows, opening=MARCH, mapping=declared)
    assert (lines(result)["write_offs"], opened(result)) == (-10_000, {})
    june = run(rows[1], previous=run(rows[0], mapping=declared), mapping=declared)
    assert (lines(june)["write_offs"], "write_offs" in lines(run(rows[2], previous=june, mapping=declared))) == (
        -10_000,
        False,
    )
