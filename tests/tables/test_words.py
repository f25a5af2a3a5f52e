"""A column is known by the words of its header, if its cells agree."""

import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.tables.cells.labels import days_in_band


@pytest.fixture
def read(tmp_path):
    def run(text, policy="iracp_nbfc", as_of="2026-03-31", mapping=None, **options):
        (tmp_path / "tape.csv").write_text(text, encoding="utf-8")
        if mapping:
            (tmp_path / "mapping.yaml").write_text(mapping, encoding="utf-8")
            options["mapping"] = tmp_path / "mapping.yaml"
        return ecl_engine.run(tmp_path / "tape.csv", policy, as_of, **options)

    return run


def opened(result):
    return {each["id"]: each for each in result.summary["controls"] if each["result"] == "open"}


def refusal(read, *arguments, **options):
    with pytest.raises(EclError) as error:
        read(*arguments, **options)
    return error.value


def draft_in(error):
    return "format: 1\n" + error.diagnostics[-1].help.partition("format: 1\n")[2]


@pytest.mark.parametrize(
    "headers",
    [
        "Facility Ref,Outstanding Amount (INR),No. of Days Overdue,Collateral Amt",
        "LOANACCTNO,PRINOSAMT,CURRDPD,SECURITYVAL",
        "contractId,currentPrincipalBalance,daysInArrears,collateralMarketValue",
        "Loan A/c #,Balance as on 31-03-2026,Days Past Due (DPD),Realisable Value",
    ],
)
def test_headers_in_any_style(read, headers):
    # Doubtful for under a year: 20% of the secured 3,00,000, and all of the other 5,00,000.
    result = read(f"{headers}\nA,800000,482,300000\nB,100000,0,0\n")
    assert (result.summary["provision"], opened(result)) == (560_000 + 400, {})


def test_a_unit_before_a_date_in_a_header(read):
    result = read("Loan No,POS (Rs lakh) as on 28-02-2026,DPD\nA,2.5,0\n")
    assert (result.summary["exposure"], list(opened(result))) == (250_000, ["tape_date"])


@pytest.mark.parametrize(
    "header",
    [
        *("Principal Paid", "Original Principal", "Loan Amount", "Opening Balance", "Interest Outstanding"),
        *("Balance Tenure", "Overdue Balance", "Sanctioned Balance", "Previous Outstanding", "Savings Balance"),
    ],
)
def test_what_is_not_the_balance_is_neither_taken_nor_suggested(read, header):
    error = refusal(read, f"Loan No,{header},DPD\nA,100,0\nB,200,0\n")
    assert f"principal={header}" not in str(error)
    assert "principal:   # fill in" in draft_in(error)


def test_a_balance_in_another_currency_is_only_suggested(read):
    assert 'principal: "Balance USD"   # check' in draft_in(refusal(read, "Loan No,Balance USD,DPD\nA,100,0\n"))


@pytest.mark.parametrize(
    "text",
    [
        "Loan Amount,POS,DPD\n100,50,0\n200,60,0\n",
        "Loan Ref,POS,DPD\n" + "same,50,0\n" * 5,
        "Loan Ref,POS,DPD\n10.25,50,0\n11.75,60,0\n",
    ],
)
def test_no_id_is_suggested_that_the_words_or_cells_belie(read, text):
    assert "loan_id:   # fill in" in draft_in(refusal(read, text))


def test_cells_decide_between_two_spellings(read):
    rows = "".join(f"SB{n // 4},L{n},1000,0\n" for n in range(12))
    assert list(read(f"Account No,Loan No,POS,DPD\n{rows}").loans["loan_id"][:2]) == ["L0", "L1"]


def test_a_code_for_the_whole_file_is_no_borrower(read):
    rows = "".join(f"L{n},NB01,1000,{100 if n == 0 else 0}\n" for n in range(60))
    assert read(f"Loan No,Member Code,POS,DPD\n{rows}").summary["npa_loans"] == 1
    assert "lender's own code" in opened(read(f"Loan No,Member ID,POS,DPD\n{rows}"))["cells_in_doubt"]["message"]


@pytest.mark.parametrize(
    ("header", "dates"),
    [
        ("Date", ("28-02-2026", "31-03-2026")),
        ("Month", ("2026-02", "2026-03")),
        ("Obs", None),
        ("Period", ("Feb-26", "Mar-26")),
    ],
)
def test_the_date_of_a_history(read, header, dates):
    first, last = dates or ("28-02-2026", "31-03-2026")
    text = f"Acct Ref,{header},POS,DPD\nA,{first},100,95\nB,{first},100,0\nA,{last},100,20\nB,{last},100,0\n"
    if dates is None:
        assert "as_of=HEADER" in str(refusal(read, text, as_of=None))
    else:
        summary = read(text, as_of=None).summary
        assert (summary["previous_date"], summary["as_of"], summary["npa_loans"]) == ("2026-02-28", "2026-03-31", 1)


def test_dates_that_are_each_loans_own_make_no_history(read):
    assert read("Loan No,Date,POS,DPD\nA,01-01-2025,100,0\nB,05-06-2025,100,0\n").summary["loans"] == 2


def test_the_day_of_an_extract_gives_way_to_the_date_that_is_given(read):
    result = read("Loan No,Date,POS,DPD\nA,03-04-2026,100,0\nB,03-04-2026,100,0\n")
    assert (result.summary["as_of"], list(opened(result))) == ("2026-03-31", ["tape_date"])


def test_the_date_in_a_title_is_offered(read):
    error = refusal(read, "Loans as on 31-Dec-2025\nLoan No,POS,DPD\nA,100,0\n", as_of=None)
    assert "give `--as-of 2025-12-31`" in str(error)


def test_a_heading_in_the_column_of_branches_is_no_loan(read):
    assert read("Branch,Loan No,POS,DPD\nPune,,,\nPune,A,100,0\nTotal,1,100,\n").summary["loans"] == 1


@pytest.mark.parametrize(
    ("header", "cells", "amount"),
    [
        ("Primary Security Amt", ("5000", "7000"), 12_000),
        ("Total Property Value", ("0", "7000"), 7000),
        ("Interest Overdue", ("15.50", ""), 15.5),
        ("Amount in Arrears", ("0", '"1,200"'), 1200),
        ("Fraud Marker", ("N", "Y"), 200),
        ("Recovery Status", ("Written off", "Active"), 100),
        ("Outstanding Amount", ("60", "70"), 130),
    ],
)
def test_an_unused_column_that_matters_opens_a_control_with_its_total(read, header, cells, amount):
    text = f"Loan No,Principal,DPD,{header}\nA,100,0,{cells[0]}\nB,200,0,{cells[1]}\n"
    control = opened(read(text))["column_not_used"]
    assert (control["amount"], header in control["message"]) == (amount, True)
    assert not opened(read(text, mapping=f"format: 1\nignore: [{header}]"))


def test_unused_columns_that_tell_nothing_are_left_in_peace(read):
    headers = "Loan No,POS,DPD,Interest Overdue,Marital Status,DPD Bucket,Fraud Marker,Collateral Type,Loan Amount"
    assert not opened(read(f"{headers}\nA,100,5,0,Single,1-30,N,Gold,500\n"))


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *[("Current", 0), ("0-30", 1), ("31 to 60 days", 31), ("30-59 DPD", 31), ("C. 61-90", 61), ("SMA-1", 31)],
        *[("90+", 91), ("91+", 91), (">90", 91), ("180 & above", 181), ("90 DPD", 91), ("Late (31-120 days)", 31)],
        *[("0 DPD", 0), ("0+", 1), ("60-31", None), ("soon", None), ("-5", None), ("Jan-30", None)],
    ],
)
def test_bands_of_days(cell, days):
    assert days_in_band(cell) == days


@pytest.mark.parametrize("header", ["DPD", "DPD Bucket"])
def test_bands_run_with_a_control(read, header):
    result = read(f"Loan No,POS,{header}\nA,1000,Current\nB,2000,31-60\nC,4000,90+\n")
    control = opened(result)["figures_estimated"]
    assert (result.summary["provision"], control["loans"], control["amount"]) == (4 + 8 + 400, 2, 6000)


def test_the_numbers_of_buckets_are_not_days(read):
    assert "no column `dpd`" in str(refusal(read, "Loan No,POS,DPD Bucket\nA,1000,0\nB,1000,4\n"))


def test_a_balance_that_follows_from_other_columns(read):
    text = "ID,Disbursed Amount,Total Principal Paid,Written Off Amount,DPD\nA,1000,300,100,0\nB,500,0,0,0\n"
    result = read(text)
    assert (result.summary["exposure"], list(opened(result))) == (1100, ["figures_estimated"])
    assert "row 3" in str(refusal(read, text.replace("B,500", "B,")))


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Tenure,MOB", "36,12"),
        ("Loan Tenure (Months),Disbursal Date", "36,15-03-2025"),
        ("Tenor (Years),Origination Date", "3,15-03-2025"),
        ("Monthly EMI,Note", "4707,x"),  # 1,00,000 at 1% a month over 24 months is 4,707.35.
    ],
)
def test_a_remaining_term_that_follows_from_other_columns(read, headers, cells):
    derived = read(f"Loan No,POS,DPD,ROI,{headers}\nA,100000,45,12,{cells}\n", "substage")
    stated = read("Loan No,POS,DPD,ROI,Balance Tenure\nA,100000,45,12,24\n", "substage")
    assert derived.summary["ecl"] == pytest.approx(stated.summary["ecl"], rel=1e-4)
    assert "figures_estimated" in opened(derived)


def test_everyday_names_of_products(read):
    names = ["Home Loan", "TWO-WHEELER", "JLG", "Kisan Credit Card", "Gold Loan", "Personal Loan", "Loan against FD"]
    loans = read("Loan No,POS,DPD,Loan Type\n" + "".join(f"L{n},1,0,{each}\n" for n, each in enumerate(names))).loans
    expected = ["housing", "secured_retail", "microfinance", "farm", "gold", "unsecured_retail", "against_deposit"]
    assert (list(loans["product"]), list(loans["product_name"])) == (expected, names)


def test_a_name_of_two_categories_is_asked_about_only_where_it_matters(read):
    text = "Loan No,POS,DPD,Loan Type\nA,100000,0,Business Loan\n"
    assert read(text).summary["provision"] == 400
    # In the upper layer, small enterprises take 0.25% and the others 0.40%.
    error = refusal(read, text, set={"layer": "upper"})
    assert "could be `small_micro`, `medium_enterprise` or `corporate`" in str(error)
    assert read(text, mapping=draft_in(error), set={"layer": "upper"}).summary["provision"] == 250


@pytest.mark.parametrize("name", ["Non Gold", "Housing Project Finance", "SCH-07"])
def test_no_category_is_guessed(read, name):
    assert refusal(read, f"Loan No,POS,DPD,Loan Type\nA,1,0,{name}\n").diagnostics[0].code == "unknown-choice"


def test_names_under_a_header_that_was_only_guessed_open_a_control(read):
    result = read("Loan No,POS,DPD,Product Name\nA,1000,0,Sapphire\n")
    assert (list(result.loans["product"]), list(opened(result))) == (["other"], ["cells_in_doubt"])


def test_the_credit_bureaus_layout(read):
    result = read(
        "Consumer Name,Income Tax ID Number,Current/New Member Code,Curr/New Account No,Account Type,"
        "Ownership Indicator,Date Reported,Current  Balance,No of Days Past Due,Asset Classification\n"
        "P,AAAPA1111A,NB1,A1,02,1,31032026,1000,100,02\nP,AAAPA1111A,NB1,A2,5,1,31032026,500,0,01\n"
        "Q,BBBPB2222B,NB1,A3,07,1,31032026,250,0,01\n",
        as_of=None,
    )
    assert list(result.loans["product"]) == ["housing", "unsecured_retail", "gold"]
    assert (result.summary["provision"], opened(result)["lender_class_differs"]["items"]) == (151, ["A2"])


def test_all_that_is_wrong_comes_at_once_and_the_draft_runs(read):
    rows = "".join(f"L{n},1000,{n},{('Alpha', 'Beta')[n % 2]},12,06/28/2026\n" for n in range(40))
    text = f"Loan No,Book Balance Today,DPD,Scheme,Interest Rate Charged,Maturity Date\n{rows}"
    error = refusal(read, text, "substage", unit={"principal": "thousand"})
    codes = sorted(each.code for each in error.diagnostics)
    assert codes == ["mapping", "missing-column", "missing-column", "not-a-date", "unknown-choice", "unknown-choice"]
    assert "`Alpha` is not a known `product` (and so for 19 more rows" in str(error)
    assert read(text, "substage", mapping=draft_in(error)).summary["exposure"] == 40 * 1000 * 1000


def test_a_frame_is_recognised_like_a_file():
    frame = pl.DataFrame({"acct_ref": [11, 12], "outstanding_amt": [1000.0, 3000.0], "days_late": [0, 95]})
    for each in (frame, frame.to_pandas()):
        assert ecl_engine.run(each, "iracp_nbfc", "2026-03-31").summary["provision"] == 304


def test_a_band_never_makes_an_npa_older_than_its_date(read):
    assert read("Loan No,POS,DPD Bucket,NPA Date\nA,1000,366-730,15-06-2025\n").summary["provision"] == 100


def test_instalments_overdue_go_by_their_frequency(read):
    text = "Loan No,POS,Repay Freq,No of EMIs Overdue\nA,1,Weekly,5\nB,1,Quarterly,2\nC,1,Monthly,0\nD,1,Monthly,4\n"
    assert list(read(text).loans["dpd"]) == [29, 92, 0, 91]


@pytest.mark.parametrize(
    ("text", "control", "says"),
    [
        ("Loan No,POS (Rs lakh),DPD,Accrued Int\nA,10,0,1", "cells_in_doubt", "no unit is given"),
        ("Loan No,POS,DPD,Security Value\nA,1000000,0,8", "security_too_small", "lakh"),
        ("Loan No,POS,DPD,NPA Date\nA,5,20,01-01-1970\nB,5,0,31-12-9999", "cells_in_doubt", "in 2 cells"),
        ("Loan No,Cust ID,POS,DPD\nA,c101,5,0\nB,C101,5,0", "cells_in_doubt", "capitals or leading zeros"),
        ("Loan No,Cust ID,POS,DPD\nA,00102,5,0\nB,102,5,0", "cells_in_doubt", "capitals or leading zeros"),
        ("Loan No,POS,DPD\nL1,10,0\nL2,5,0\nSalem,15,0\nL3,2,0", "cells_in_doubt", '"Salem"'),
        ("Loan No,POS,DPD,Maturity Date\nA,6,0,01-12-2025", "matured_not_overdue", "matured"),
        ("Loan No,POS,DPD,Recovery Status\nA,6,0,Written Off", "column_not_used", '"Written Off"'),
        ("Loan No,POS,DPD,W/off Amt\nA,6,0,4", "column_not_used", "write-offs"),
        ("Loan No,POS,Dr/Cr,DPD\nA,5,Cr,0\nB,5,Dr,0", "column_not_used", "marks 1 loan"),
    ],
)
def test_what_could_mean_something_else_opens_a_control(read, text, control, says):
    result = read(text)
    assert says in opened(result)[control]["message"]
    assert result.summary["gross_npa"] == 0


@pytest.mark.parametrize(
    ("header", "cell", "says"),
    [("Structure", "Bullet", "no `repayment`"), ("Frequency", "Weekly", "number of instalments")],
)
def test_the_way_of_repayment_is_not_passed_over(read, header, cell, says):
    result = read(f"Loan No,POS,DPD,ROI,Balance Tenure,{header}\nA,100,45,12,52,{cell}\n", "substage")
    assert says in " ".join(each["message"] for each in opened(result).values())


def test_a_monthly_rate_is_not_suggested_and_is_questioned(read):
    text = "Loan No,POS,DPD,ROI (% p.m.)\nA,100,0,2\n"
    assert "eir=HEADER" in str(refusal(read, text, "dcl"))
    assert "cells_in_doubt" in opened(read(text, "dcl", map={"interest_rate": "ROI (% p.m.)"}))


@pytest.mark.parametrize(
    ("headers", "first"),
    [("POS as on 28-02-2026,POS as on 31-03-2026", "POS as on 31-03-2026"), ("Principal,Outstanding", "Outstanding")],
)
def test_the_likelier_of_two_headers_is_suggested(read, headers, first):
    assert f'principal: "{first}"' in draft_in(refusal(read, f"Loan No,{headers},DPD\nA,100,90,0\n"))
