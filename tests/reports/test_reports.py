import re

import openpyxl
import polars as pl
import pytest

import ecl_engine
from ecl_engine.reports.rendering.excel_cells import number_format
from ecl_engine.synthetic.loan_book import history
from support import recalculated, run, tape

BANK = {"product": "corporate", "eir": "0%", "repayment": "demand", "pd_12m": "10%", "lgd": "50%"}


def rows_of(folder, sheet):
    book = openpyxl.load_workbook(folder / "report.xlsx", data_only=True)
    return [[cell for cell in row if cell is not None] for row in book[sheet].iter_rows(values_only=True)]


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["dcl", "substage", "ycpl", "rbi_2026", "iracp_bank"])
def test_the_sampled_loans_recompute_to_the_engines_figures(policy, tmp_path, root):
    kinds = pl.Series(["emi", "bullet", "equal_principal", "revolving"])
    book = history(loans=700, months=3).with_columns(
        repayment=pl.lit(kinds).gather(pl.col("loan_id").str.tail(1).cast(int) % 4)
    )
    options = {"dcl": {"set": {"haircut": "30%"}}, "rbi_2026": {"parameters": root / "examples/bank/figures.yaml"}}
    result = ecl_engine.run(book, policy, **options.get(policy, {}))
    sheet = recalculated(result.save(tmp_path / "run") / "report.xlsx")
    headers, *rows = sheet.iter_rows(min_row=5, values_only=True)
    found = {row[0]: row[headers.index("Provision, by formula")] for row in rows}
    expected = result.loans.set_index("loan_id")["provision"]
    written = openpyxl.load_workbook(tmp_path / "run/report.xlsx")["Recomputed"]
    figures = [
        cell.value
        for row in written.iter_rows(min_row=6, min_col=headers.index("Provision, by formula") + 4)
        for cell in row
    ]
    assert len(found) >= 50
    assert sum(str(each).startswith("=") for each in figures) >= len(found), "the results are pasted in, not worked out"
    assert found == {loan: expected[loan] for loan in found}
    assert {row[2] for row in rows} == {0}


def test_the_formulas_are_live(tmp_path):
    def double_the_principal(sheet):
        sheet.cell(6, [cell.value for cell in sheet[5]].index("Principal") + 1).value = 200000

    path = run("rbi_2026", {}, **BANK).save(tmp_path / "run") / "report.xlsx"
    sheet = recalculated(path, double_the_principal)
    assert [sheet["D6"].value, sheet["E6"].value] == [5000, 10000]


def test_rbis_table_adds_rows_where_class_and_stage_disagree(tmp_path):
    loans = [
        {"dpd": 95, "borrower_id": "B"},
        {"borrower_id": "B"},
        {"dues_delayed": "Y"},
        {"instrument": "trade_receivable"},
    ]
    rows = rows_of(run("dcl", *loans, eir="0%").save(tmp_path / "run"), "RBI disclosure")
    assert ["Standard", "Stage 3*", 100000, 66230, 33770, 400, 65830] in rows
    assert ["Sub-standard", "Stage 1*", 100000, 1887.56, 98112.44, 10000, -8112.44] in rows
    assert ["Stage 1", 100000, 1887.56, 98112.44, 0, 1887.56] in rows
    assert ["Total", 400000, 136235.12, 263764.88, 20400, 115835.12] in rows


def test_the_close_of_a_small_bank(tmp_path):
    loans = [
        {"dpd": 95},
        {"dpd": 45, "sicr_rebutted": "Y"},
        {"dpd": 200, "government_guaranteed": "Y", "overdue_principal": 7},
        {},
    ]
    folder = run("rbi_2026", *loans, set={"risk_weighted_assets": 400000}, **BANK).save(tmp_path / "run")
    quality, committee, books = (rows_of(folder, name) for name in ("Credit quality", "Audit Committee", "Books"))
    assert ["Net NPA", 50000, 50000] in quality
    assert ["Net NPA ratio", pytest.approx(50000 / 350000), pytest.approx(50000 / 350000)] in quality
    assert ["Over 90 days", 100000, 0, 100000, 200000] in quality
    assert ["1 account", 100000, 7, 0] in committee
    assert ["2 accounts", 200000, 7, 5000] in committee
    assert ["General provisions", 10000] in books
    assert ["General provisions that count as Tier 2", 5000] in books
    sensitivity = {row[0]: row[2] for row in rows_of(folder, "Sensitivity") if len(row) > 2}
    assert (sensitivity["PD up by 10%"], sensitivity["LGD down by 10%"]) == (61000, 54000)


def test_a_large_book_leaves_its_loans_in_the_csv_and_shows_lakh(tmp_path):
    folder = run("dcl", *[{}] * 2001, eir="0%").save(tmp_path / "run", amounts_in="lakh")
    assert "loans.csv" in str(rows_of(folder, "Loans"))
    assert ["Total", 2001, 2001, pytest.approx(37.7700756), pytest.approx(0.0188756)] in rows_of(folder, "Summary")
    assert "2,001.00" in (folder / "report.html").read_text(encoding="utf-8")


def test_a_users_text_stays_text_and_the_pages_fetch_nothing(tmp_path):
    ids = ['=HYPERLINK("x")', "<script>alert(1)</script>", "{0}{{", "{=1+1}", "@x", "https://example.com"]
    loans = tape(
        *({"loan_id": each, "segment": each, "dpd": 45, "sicr_rebutted": "Y"} for each in ids),
        as_of="2027-06-30",
        **BANK,
    )
    folder = ecl_engine.compare(loans, ["iracp_bank", "rbi_2026"]).save(tmp_path / "both")
    for path in folder.rglob("*.html"):
        page = path.read_text(encoding="utf-8")
        assert not re.search(r"<script|<link|<img|src=|href=\"[^#]|url\(", page)
    assert "&lt;script&gt;" in (folder / "comparison.html").read_text(encoding="utf-8")
    for path in folder.rglob("*.xlsx"):
        cells = [
            cell
            for sheet in openpyxl.load_workbook(path)
            for row in sheet.iter_rows()
            for cell in row
            if cell.value in ids
        ]
        assert {(cell.value, cell.data_type, cell.hyperlink) for cell in cells} == {(each, "s", None) for each in ids}
    assert pl.read_parquet(folder / "rbi_2026/loans.parquet")["loan_id"].to_list() == ids


@pytest.mark.parametrize(
    ("amount", "pattern"), [(99999.99, "#,##0.00"), (-123456, r"#\,##\,##0.00"), (1234567890, r"#\,##\,##\,##\,##0.00")]
)
def test_excel_shows_indian_grouping(amount, pattern):
    assert number_format(amount, "money") == f'{pattern}_);({pattern});"-"_)'


def test_net_npa_does_not_deduct_the_impairment_reserve(tmp_path):
    folder = run("dcl", {"dpd": 891}, set={"unsecured_lgd": "10%"}).save(tmp_path / "run")
    assert ["Net NPA", 90000, 90000] in rows_of(folder, "Credit quality")


@pytest.mark.parametrize(
    "loan", [{"dlg_pool": "P", "dlg_cover": 4000}, {"poci": "Y", "ecl_at_purchase": 1000}], ids=["guarantee", "POCI"]
)
def test_a_shock_falls_on_the_loss_before_any_fixed_deduction(tmp_path, loan):
    folder = run("rbi_2026", loan, **BANK).save(tmp_path / "run")
    assert [row[3] for row in rows_of(folder, "Sensitivity") if row and row[0].endswith("up by 10%")] == [500, 500]
