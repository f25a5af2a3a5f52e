"""Each untidy file must give what the clean one gives, or say what is wrong."""

import csv
import datetime as dt
import gzip
import io
import zipfile

import pytest
import xlsxwriter

import ecl_engine
from ecl_engine import EclError
from ecl_engine.tables.cells.dates import date_in_name
from support import AS_OF, faults

CLEAN = "loan_id,principal,dpd,eir\n007,1234567.89,95,0.125\nB2,500,0,0.09\n"
EXPECTED = [["007", 1234567.89, 95], ["B2", 500, 0]]


@pytest.fixture
def read(tmp_path):
    def run(content, name="tape.csv", as_of=AS_OF, **options):
        if content is not None:
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        if "mapping" in options:
            (tmp_path / "mapping.yaml").write_text("format: 1\n" + options["mapping"], encoding="utf-8")
            options["mapping"] = tmp_path / "mapping.yaml"
        return ecl_engine.run(tmp_path / name, "dcl", as_of, **options)

    return run


def figures(result):
    return result.loans[["loan_id", "gross_carrying_amount", "dpd"]].values.tolist()


def packed(**files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"{name}.csv", content)
    return buffer.getvalue()


def workbook(*sheets, **options):
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True, **options}) as book:
        for write in sheets:
            write(book, book.add_worksheet())
    return buffer.getvalue()


def loans_sheet(book, sheet):
    sheet.write("B2", "Loan book")
    sheet.write_row("B4", ["Loan No", "POS", "DPD", "ROI"])
    sheet.write("B5", 7, book.add_format({"num_format": "000"}))
    sheet.write_row("C5", [1234567.89, 95, 0.125])
    sheet.write_row("B6", ["B2", 500, 0, 0.09])
    sheet.write_row("B8", ["Total", 1235067.89])


VARIANTS = {
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes and spaces": CLEAN.replace(",", " | ").upper(),
    "stated separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal commas": "loan_id;principal;dpd;eir\n007;1.234.567,89;95;12,5\nB2;500;0;9\n",
    "titles and blank rows": "Acme, Ltd\n\nAs on 30 June,,,\n" + CLEAN.replace("\nB2", "\n,,,\n\nB2") + "\n\n",
    "total": CLEAN + 'Grand Total,"12,35,067.89",,\n*** End of report ***\n',
    "unlabelled total": CLEAN + ",1235067.89,,\n",
    "short total": CLEAN + "G.Total(Pune),1235067.89,95,0.2\n",
    "total with a count": "No,loan_id,principal,dpd,eir\n1,007,1234567.89,95,0.125\n2,B2,500,0,0.09\n"
    "Total,2,1235067.89,95,0.1\n",
    "subtotals by branch": "Branch,LAN,POS,DPD,ROI\nX,007,1234567.89,95,12.5\nX Total,,1234567.89,,\n"
    "Y,B2,500,0,9\nY Total,,500,,\nGrand Total,,1235067.89,,\n",
    "headings and signatures": CLEAN.replace("\nB2", "\nBranch: Pune,,,\nB2") + "Prepared by,,Checked by,\n",
    "merged unit": "Loan No,Amount (Rs in lakh),,DPD,ROI\n,POS,Accrued Interest,,\n007,12.3,0.0456789,95,12.5\n"
    "B2,0.005,0,0,9\n",
    "unit in a footnote": "LAN,POS,DPD,ROI\n007,12.3456789,95,12.5\nB2,0.005,0,9\nNote: all amounts are Rs in lakh\n",
    "bare unit in a title": "(Lakhs)\nLAN,POS,DPD,ROI\n007,12.3456789,95,12.5\nB2,0.005,0,9\n",
    "title that names no unit": "Branch in CR Park\n" + CLEAN,
    "placeholders": "LAN,Cust ID,POS,DPD,ROI,Security Value,NPA Date\n007,N.A,1234567.89,95,12.5,NA,0\n"
    "B2,N.A,500,0,9,NA,-\n",
    "repeated header": CLEAN.replace("\nB2", "\nloan_id,principal,dpd,eir\nB2"),
    "two-line header": "Loan,Principal,Days Past,\nNo,Outstanding,Due,ROI\n" + CLEAN.partition("\n")[2],
    "line of units": "LAN,POS,DPD,ROI\n,(Rs lakh),(days),(%)\n007,12.3456789,95,12.5\nB2,0.005,0,9\n",
    "unit in a title": "(Rs. in crore)\nLAN,POS,DPD,ROI\n007,0.123456789,95,12.5\nB2,0.00005,0,9\n",
    "unit in a header": "LAN,POS_IN_CR,DPD,ROI\n007,0.123456789,95,12.5\nB2,0.00005,0,9\n",
    "negative balances": "FORACID,CLR_BAL_AMT,DPD,ROI\n007,-1234567.89,95,12.5\nB2,-500,0,9\n",
    "dressed amounts": 'loan_id,principal,dpd,eir\n="007","₹ 12,34,567.89 Dr",95 days,12.5%\n\'B2,Rs. 500/-,-,9%\n',
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "zip": packed(tape=CLEAN),
    "gzip": gzip.compress(CLEAN.encode()),
    "stray cell": workbook(lambda b, s: (loans_sheet(b, s), s.write("XFD1048576", 1))),
    "stray cell on another sheet": workbook(loans_sheet, lambda _, sheet: sheet.write("XFD1", "x")),
    "workbook with a cover": workbook(lambda _, sheet: sheet.write("A1", "Cover"), loans_sheet),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_an_untidy_file_reads_as_the_clean_one(read, name):
    result = read(VARIANTS[name])
    assert figures(result) == EXPECTED
    # A contract rate is compounded monthly, so it discounts a little more than an EIR of the same figure.
    assert list(result.loans["ecl"]) == [817654.31, 8.63 if "interest_rate" in result.summary["columns"] else 8.66]


REFUSED = {
    "wrong total": (CLEAN + "Total,999,,\n", "control-total"),
    "last row without an id": (CLEAN + ",700,0,0.1\n", "blank"),
    "commas without quotes": (CLEAN + "C,1,000,0,0.1\n", "misshapen-row"),
    "open quote": ('loan_id,principal,dpd,eir,name\nA,5,0,0.1,"x\nB,5,0,0.1,y\n', "misshapen-row"),
    "two decimal marks": (CLEAN + 'C,"1.355,90",0,0.1\n', "not-a-number"),
    "total that is near in crore": (
        "LAN,POS (Rs crore),DPD,ROI\nA,1.55,0,9\nB,2.05,0,9\nTotal,4.00,,\n",
        "control-total",
    ),
    "point or thousands": ("LAN;POS;DPD;ROI\nA;150.000;0;12\n", "decimal-mark"),
    "crore or credit": ("LAN,POS,DPD,ROI\nA,1.5 Cr,0,12\n", "not-a-number"),
    "web page": ("<html><table></table></html>", "unreadable"),
    "rounded id": (CLEAN + "1.23E+15,5,0,0.1\n", "id-damaged"),
    "two candidates": ("loan_id,POS,Outstanding,dpd,eir\nA,1,2,0,0.1\n", "two-columns"),
    "month first": ("loan_id,principal,dpd,eir,npa_date\nA,5,0,0.1,03/31/2026\n", "not-a-date"),
    "lent in the future": ("loan_id,principal,dpd,eir,disbursed_on\nA,5,0,0.1,31-Mar-27\n", "refused"),
    "empty": ("", "no-loans"),
    "no rows": ("loan_id,principal,dpd\n", "no-loans"),
    "binary": (b"\x89PNG\0\0\0\x01" * 3 + b"x" * 400, "unreadable"),
    "two sheets": (workbook(loans_sheet, loans_sheet), "two-sheets"),
    "lost reference": ("loan_id,principal,overdue_since,eir\nA,5,#REF!,0.1\n", "error-cell"),
    "error for a borrower": ("loan_id,borrower_id,principal,dpd,eir\nA,#VALUE!,5,0,0.1\n", "error-cell"),
    "column too narrow": ("loan_id,principal,dpd,eir,npa_date\nA,5,0,0.1,########\n", "error-cell"),
    "too wide": ("a," * 6000 + "\n", "too-large"),
    "bomb": (packed(tape="0" * 60_000_000), "too-large"),
    "nested archive": (packed(tape=packed(tape=CLEAN)), "unreadable"),
    "cut short": (packed(tape=CLEAN)[:60], "unreadable"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_that_cannot_be_trusted_is_refused(read, name):
    content, code = REFUSED[name]
    with pytest.raises(EclError) as error:
        read(content)
    assert [each for each, _ in faults(error) if each != "mapping"] == [code]


@pytest.mark.parametrize(
    "cell",
    ["09-01-2026", "9/1/26", "9.1.2026", "09-Jan-26", "January 9th, 2026", "2026-01-09T18:30:00", "20260109", "46031"],
)
def test_dates_are_day_first(read, cell):
    result = read(f'loan_id,principal,overdue_since,eir\nA,5,"{cell}",0.1\n', as_of="2026-04-30")
    assert list(result.loans["dpd"]) == [112]


def test_month_first_dates_and_1904_serials(read):
    assert figures(read("loan_id,principal,overdue_since,eir\nA,5,06/01/2026,0.1\n", dates="month-first"))[0][2] == 30

    def sheet(book, page):
        page.write_row("A1", ["loan_id", "principal", "eir", "overdue_since"])
        page.write_row("A2", ["A", 5, 0.1, (dt.date(2026, 6, 1) - dt.date(1904, 1, 1)).days])
        page.write_row("A3", ["B", 5, 0.1])
        page.write_datetime("D3", dt.date(2026, 6, 1), book.add_format({"num_format": "dd-mm-yy"}))

    assert list(read(workbook(sheet, date_1904=True)).loans["dpd"]) == [30, 30]


@pytest.mark.parametrize("cell", ["(200)", "200 Cr", "-200", "200-"])
def test_a_credit_balance_in_any_spelling_counts_as_zero(read, cell):
    assert read(f"loan_id,principal,dpd,eir\nA,{cell},0,0.1\nB,1000,0,0.1\n").summary["iracp_provision"] == 4


def test_a_folder_of_monthly_files_is_a_history(read, tmp_path):
    (tmp_path / "months").mkdir()
    (tmp_path / "months/Book May-26.csv").write_text("LAN,POS,DPD,ROI\nA,100,95,12\n", encoding="utf-8")
    (tmp_path / "months/book_2026-06-30.csv").write_text("Loan No;dpd;principal;ROI\nA;5;100;12\n", encoding="utf-8")
    (tmp_path / "months/~$lock.xlsx").write_bytes(b"x")
    summary = read(None, "months", as_of=None).summary
    assert (summary["previous_date"], summary["as_of"], summary["npa_loans"]) == ("2026-05-31", AS_OF, 1)


def test_the_run_records_what_it_took_and_warns_of_a_near_miss(read):
    summary = read("LAN,POS,dpd,ROI,promoter_stake_reducd,Branch\nA,5,0,12,Y,9\n").summary
    assert summary["columns"] == {
        "loan_id": 'from "LAN"',
        "branch": 'from "Branch"',
        "principal": 'from "POS"',
        "interest_rate": 'from "ROI", in per cent',
    }
    assert any("promoter_stake_reducd" in each and "`promoter_stake_reduced`" in each for each in summary["warnings"])


def test_a_mapping_renames_translates_scales_and_derives(read):
    mapping = """columns:
  loan_id: Ref
  principal: {header: Bal, unit: lakh, sign: negative}
  product: {header: Kind, values: {HL: housing, blank: gold}}
  emis: {header: Missed, type: whole_number}
  dpd: {formula: 30 * emis + 5}
  eir: {value: 10%}
"""
    result = read("Ref,Bal,Kind,Missed\nA,-1.5,hl,3\nB,-2,,0\n", mapping=mapping)
    assert figures(result) == [["A", 150000, 95], ["B", 200000, 5]]
    assert list(result.loans["product"]) == ["housing", "gold"]


def test_the_draft_mapping_works_once_it_is_filled_in(read):
    content = "Ref,Future Principal,dpd,eir\nA,5,0,0.1\n"
    with pytest.raises(EclError) as error:
        read(content)
    draft = error.value.diagnostics[-1].help.partition("format: 1\n")[2]
    assert "principal:   # fill in" in draft
    with pytest.raises(EclError):
        read(content, mapping=draft)
    assert figures(
        read(
            content,
            mapping=draft.replace("principal: ", "principal: Future Principal"),
        )
    ) == [["A", 5, 0]]


BAD = CLEAN + "C,12x,0,0.1\nD,300,,0.1\nE,40,-5,0.1\nF,1,0,0.1\nF,2,0,0.1\n"


def test_every_bad_cell_is_reported_in_one_pass(read):
    with pytest.raises(EclError) as error:
        read(BAD)
    assert sorted(each.place.cell for each in error.value.diagnostics) == [
        f'row {row}, column "{name}"'
        for row, name in [(4, "principal"), (5, "dpd"), (6, "dpd"), (7, "loan_id"), (8, "loan_id")]
    ]


def test_bad_rows_can_be_set_aside(read, tmp_path):
    result = read(BAD, skip_bad_rows=True)
    assert figures(result) == EXPECTED
    heading = "5 rows set aside, with a principal of Rs 343.00, not counting 1 whose amount cannot be read"
    assert result.summary["cautions"][0].startswith(heading)
    folder = result.save(tmp_path / "run")
    assert heading in (folder / "report.html").read_text(encoding="utf-8").partition("</header>")[0]
    with (folder / "set_aside.csv").open(encoding="utf-8") as file:
        assert [(row["source_row"], row["principal"]) for row in csv.DictReader(file)][:2] == [
            ("4", "12x"),
            ("5", "300"),
        ]


@pytest.mark.parametrize(
    ("last", "doubt"),
    [
        ("A,2026-03-31,100,32", "dpd_too_fast"),
        ("A,2026-04-30,100,0", "date_missing"),
        ("A,2026-03-31,50,0", "book_changed"),
        ("a,2026-03-31,100,0", "ids_changed"),
        ("A,2026-03-31,51,31", None),
    ],
)
def test_checks_of_sense_across_dates(read, last, doubt):
    content = f"loan_id,as_of,principal,dpd\nA,2026-01-31,100,0\nA,2026-02-28,100,0\n{last}\n"
    raised = {each["id"] for each in read(content, as_of=None, set={"eir": "10%"}).summary["alerts"]}
    assert raised & {"dpd_too_fast", "date_missing", "book_changed", "ids_changed"} == ({doubt} if doubt else set())


@pytest.mark.parametrize(
    "content",
    [
        "Loan No,Balance,Arrears,,DPD,ROI\n,,Principal,Interest,,\n",
        ",,Arrears,,,\nLoan No,Balance,Principal,Interest,DPD,ROI\n",
    ],
)
def test_principal_under_arrears_is_not_the_balance(read, content):
    result = read(content + "A,100000,500,10,5,12\n", set={"eir": "12%"})
    assert figures(result) == [["A", 100000, 5]]


def test_a_second_table_with_other_headers_is_refused_even_when_skipping(read):
    with pytest.raises(EclError, match="second-header"):
        read(CLEAN + "loan_id,dpd,principal,eir\nC,5,700,0.1\n", skip_bad_rows=True)


def test_a_title_with_another_date_draws_a_warning(read):
    assert (
        "The title of the table gives another date than 2026-06-30."
        in read("Book as on 31-05-2026\n" + CLEAN).summary["warnings"]
    )


@pytest.mark.parametrize(
    "name",
    ["03 Mar-26", "v2 Mar 26", "tape_20260331", "2026-03", "31.03.2026", "March 31, 2026", "POS_202603", "03-2026"],
)
def test_the_date_in_a_files_name(name):
    assert date_in_name(name) == dt.date(2026, 3, 31)


@pytest.mark.parametrize("name", ["book 31 Mar", "market 26", "15-03-2026", "final"])
def test_a_name_with_no_sure_date(name):
    assert date_in_name(name) is None


def test_the_date_of_a_standard_loans_classification_is_no_npa_date(read):
    result = read("LAN,POS,DPD,ROI,Date of Asset Classification\nA,100000,5,10,01-04-2023\n")
    assert result.summary["gross_npa"] == 0
    assert "column_not_used" in [each["id"] for each in result.summary["controls"] if each["result"] == "open"]
