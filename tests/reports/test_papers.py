"""The pack, the notes and the Board's paper, read back from their files."""

import datetime as dt
import random
import re
import shutil
from decimal import Decimal
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from pypdf import PdfReader

import ecl_engine
from ecl_engine.reports.footing import rolled_npas, shared
from ecl_engine.reports.for_directors import plain
from ecl_engine.reports.preparer_log import too_long_for_excel
from ecl_engine.synthetic.loan_book import history
from reading import pages, tables_in, text_of
from support import FLAT, REGISTER, random_history, recalculated, tape

CODE = re.compile(r"`|--[a-z]|\b[a-z0-9]+_[a-z0-9_]+\b|\w@\d|\.yaml")
DATES = ["2026-03-31", "2026-12-31", "2027-03-31"]
NAMES = ["राम कुमार", "முருகன்", "#let *x* <b> & $5"]


def figure(text):
    return Decimal(0) if text == "-" else Decimal(re.sub(r"[(),]", "", text)) * (-1 if "(" in text else 1)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Three loans, provided at 1%, 10% and 50%. Two closes are signed, and the last is a draft."""
    root = tmp_path_factory.mktemp("books")
    files = {
        "policy.yaml": FLAT,
        "books.yaml": "format: 1\nlender: Acme Finance Limited\npolicy: policy.yaml\namounts_in: lakh\nadjustments: "
        "a.csv\nbeside: [dcl]\n",
        "a.csv": REGISTER + ",dpd > 30,,50000,Floods,Rao,Iyer,2027-01-01,2027-05-31\n",
    }
    for name, text in files.items():
        (root / name).write_text(text, encoding="utf-8")
    ecl_engine.seal(root / "policy.yaml", "The Board, minute 4", dt.date(2026, 1, 5))
    states = [[(100, 0), (50, 0), (20, 95)], [(90, 0), (50, 40), (20, 370)], [(80, 0), (50, 130), (0, 0)]]
    for date, loans in zip(DATES, states, strict=True):
        rows = [
            {
                "principal": lakh * 10**5,
                "dpd": dpd,
                "written_off": 0 if lakh else 20 * 10**5,
                "borrower_name": name,
                "borrower_id": f"C{n}",
            }
            for n, ((lakh, dpd), name) in enumerate(zip(loans, NAMES, strict=True))
        ]
        close = ecl_engine.close(tape(*rows, eir="12%"), date, books=root, by="Rao")
        if date != DATES[-1]:
            for control in (each["id"] for each in close["controls"] if each["result"] == "open"):
                ecl_engine.accept(date, control, reason="It is a small book", books=root, by="Iyer")
            ecl_engine.sign(date, "Iyer", books=root)
    return root


def test_page_one_has_the_figures_beside_last_quarter_and_last_year(books):
    first, *rest = every = pages(books / f"closes/{DATES[-1]}/pack.pdf")
    for line in (
        "Provision 26.30 15.90 11.50",
        "Charge for the quarter, or (release) 30.40",
        "Gross NPA 50.00 20.00 20.00",
        "Net NPA 24.50 10.00 10.00",
        "Provision coverage of NPAs 51.00% 50.00% 50.00%",
        "raised by loans that slipped (Rs 20.00 lakh)",
        "confirm 1 overlay, with an effect of Rs 0.50 lakh",
    ):
        assert line in first
    assert all(
        "Acme Finance Limited" in page and "Draft: not signed" in page and f"Page {n} of {len(every)}" in page
        for n, page in enumerate(every, 1)
    )
    order = [
        "Trends",
        "Largest movers",
        "Exceptions",
        "Overrides and overlays",
        "Method and figures",
        "Controls",
        "The Board's approval",
        "commentary",
        "Sign-off",
    ]
    for text in (
        " ".join(rest),
        " ".join(
            re.findall("<h2>(.*)</h2>", (books / f"closes/{DATES[-1]}/report.html").read_text(encoding="utf-8"))
        ).replace("&#39;", "'"),
    ):
        assert sorted(order, key=text.index) == order


def test_the_signed_pack_has_who_accepted_what_and_the_commentary(books, tmp_path, ecl):
    root = Path(shutil.copytree(books, tmp_path / "copy"))
    (root / "commentary").mkdir()
    (note := root / "commentary/31-03-2027.txt").write_text("One *large* loan #slipped.", encoding="utf-16")
    for control in ecl_engine.status(root)["closes"][-1]["controls"]:
        if control["result"] == "open":
            ecl_engine.accept(DATES[-1], control["id"], reason="Agreed with the auditor", books=root, by="Mehta")
    ecl_engine.sign(DATES[-1], "Iyer", books=root)
    assert ecl("report", DATES[-1], "--books", root, "--out", "pack.pdf")[0] == 0
    text = text_of(tmp_path / "pack.pdf")
    assert [each in text for each in ("Draft", "after the close was signed")] == [False, False]
    assert all(
        each in text
        for each in (
            "Mehta",
            "Agreed with the auditor",
            "Checked and signed by Iyer",
            "One *large* loan #slipped.",
            "minute 4",
        )
    )
    note.write_text("All is well.", encoding="utf-8")
    assert "changed after the close was signed" in text_of(ecl_engine.report(root, tmp_path / "later.pdf"))
    with pytest.raises(ecl_engine.EclError, match="belongs to a run"):
        ecl_engine.report(root, root / f"closes/{DATES[-1]}/pack.pdf", force=True)
    ecl_engine.restate(DATES[-1], reason="A trial", books=root, by="Rao")
    old = next(root.glob("superseded/*"))
    text = text_of(ecl_engine.report(old, tmp_path / "old.pdf"))
    assert all(
        each in text for each in ("Replaced by a later", "Checked and signed by Iyer", "Agreed with the auditor")
    )
    assert "Gross NPA to gross advances 38.46% 12.50% 11.76%" in text  # 50 of 130, 20 of 160 and 20 of 170.
    replaced, draft = (
        text_of(ecl_engine.report(each / "beside", tmp_path / "board.pdf", force=True))
        for each in (old, root / "closes" / DATES[-1])
    )
    assert ("Replaced by a later" in replaced, "Accepted control" in replaced, "Draft" in draft) == (True, True, True)


@pytest.mark.parametrize(
    ("message", "said"),
    [
        (
            'The overlay of Rs 5.00 on `state == "a_b" and ltv_now >= 80%` has expired. This lowers the provision.',
            'The overlay of Rs 5.00 on loans where state is "a_b" and LTV now is at least 80% has expired. '
            "This lowers the provision.",
        ),
        (
            "`ledger_holds` was principal_and_interest, and is now gross_carrying_amount.",
            "“ledger holds” was principal and interest, and is now gross carrying amount.",
        ),
    ],
)
def test_a_finding_keeps_its_meaning_without_its_code(message, said):
    assert plain(message, {}) == said


def test_an_override_does_not_reword_the_accounting_policy(tmp_path):
    (register := tmp_path / "a.csv").write_text(REGISTER + "L1,,2,,A strike,Rao,Iyer,2026-01-01,2027-05-31\n")
    said = []
    for name, more in (("plain", {}), ("overridden", {"adjustments": register})):
        ecl_engine.run(tape({"eir": "12%"}), "dcl", as_of="2026-06-30", **more).save(tmp_path / name)
        text = text_of(ecl_engine.report(tmp_path / name, tmp_path / f"{name}.docx"))
        said.append(text.partition("Staging")[2].partition("Write-offs and judgement")[0])
    assert said[0] == said[1]
    assert "A loan is in Stage 2 if it is more than 30 days past due." in said[0]


def test_rounded_npas_have_one_figure_for_write_offs():
    gross = {
        "opening": 1e6,
        "additions": 449,
        "upgrades": 0,
        "recoveries": 449,
        "write_offs": 500_449,
        "closing": 499_551,
    }
    net = {"opening": 4e5, "additions": 0, "reductions": 200_000, "closing": 2e5}
    held = {"opening": 6e5, "made": 200_000, "write_offs": 500_449, "written_back": 0, "closing": 299_551}
    found = rolled_npas({"gross": gross, "net": net, "provisions": held}, "lakh")
    assert (found["gross"]["write_offs"], found["provisions"]["write_offs"]) == (500_000, 500_000)
    for table in found.values():
        assert sum(each * (1 if name in ("opening", "additions", "made") else -1) for name, each in table.items()) == 0


def test_users_text_stays_text_and_has_its_own_letters(books):
    pack = books / f"closes/{DATES[-1]}/pack.pdf"
    assert NAMES[2] in text_of(pack)
    fonts = {
        font.get_object()["/BaseFont"]
        for page in PdfReader(pack).pages
        for font in page["/Resources"]["/Font"].values()
    }
    assert all(script in str(fonts) for script in ("Devanagari", "Tamil"))


def test_the_notes_of_a_company_have_the_year_before(books):
    notes = tables_in(books / f"closes/{DATES[-1]}/notes.docx")
    assert notes["Loans by stage"][2] == [
        "Gross carrying amount",
        "80.00",
        "-",
        "50.00",
        "130.00",
        "150.00",
        "-",
        "20.00",
        "170.00",
    ]
    assert notes["Provisions and write-offs charged to profit and loss"][-1][:2] == ["Impairment charge", "34.80"]
    movement = {row[0]: row[-1] for row in notes["Movement of the loss allowance"]}
    assert [movement[each] for each in ("Balance at 31 March 2026", "Written off", "Balance at 31 March 2027")] == [
        "11.50",
        "(20.00)",
        "26.30",
    ]
    assert sum("under Ind AS 109, at" in title for title in notes) == 2
    assert "A loan is in Stage 2 if it is more than 30 days past due." in text_of(
        books / f"closes/{DATES[-1]}/notes.docx"
    )


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Two year ends of a book with every kind of asset, under a bank's policy and a company's."""
    kinds = pl.Series(["loan"] * 6 + ["debt_security", "trade_receivable", "financial_guarantee", "loan"])
    number = pl.col("loan_id").str.tail(2).cast(int)
    book = (
        history(900, 25)
        .filter(pl.col("as_of").dt.month() == 6)
        .with_columns(instrument=pl.lit(kinds).gather(number % 10), undrawn=(number % 10 > 7) * 123456.0)
    )
    folder = tmp_path_factory.mktemp("runs")
    for policy in ("rbi_2026", "ycpl"):
        earlier = ecl_engine.run(book, policy, "2026-06-30").save(folder / f"{policy} before")
        ecl_engine.run(book.filter(pl.col("as_of").dt.year() == 2027), policy, previous=earlier).save(folder / policy)
    return folder


@pytest.mark.parametrize("unit", ["lakh", "crore"])
def test_rounded_figures_foot_and_agree_between_tables(large, tmp_path, unit):
    notes = tables_in(ecl_engine.report(large / "ycpl", tmp_path / "notes.docx", amounts_in=unit))

    def row(title, label):
        return [
            figure(cell)
            for cell in next(each for each in notes[title] if each[0] == label)[1:]
            if cell and not cell[0].isalpha()
        ]

    gross = row("Loans by stage", "Gross carrying amount")
    half = len(gross) // 2
    assert (
        [sum(gross[: half - 1]), sum(gross[half:-1])]
        == [gross[half - 1], gross[-1]]
        == row("Loans by product", "Gross carrying amount")
    )
    for title, top in (("Loans by product", 1), ("Loans by security", 1), ("Loans by days past due", 2)):
        *parts, whole, held, net = ([figure(cell) for cell in each[1:]] for each in notes[title][top:])
        assert (list(map(sum, zip(*parts, strict=True))), list(map(sum, zip(whole, held, strict=True)))) == (whole, net)
    assert row("Loans by days past due", "Gross carrying amount") == gross
    for title, column in (("Movement of the gross carrying amount", 0), ("Movement of the loss allowance", 1)):
        balance = [0] * half
        for number, (label, *cells) in enumerate(notes[title][1:]):
            cells = list(map(figure, cells))
            assert sum(cells[:-1]) == cells[-1]
            assert cells[-1] == 0 or not label.startswith("Transfers")
            assert cells == balance or not (number and label.startswith("Balance"))
            balance = cells if label.startswith("Balance") else list(map(sum, zip(balance, cells, strict=True)))
        against = "Provisions under RBI's norms and under Ind AS 109, at 30 June 2027"
        assert balance[-1] == row(against, "Total")[column]
    exact = (
        Decimal(str(pl.read_parquet(large / "ycpl/loans.parquet")["provision"].sum()))
        / {"lakh": 10**5, "crore": 10**7}[unit]
    )
    assert abs(balance[-1] - exact) <= Decimal("0.005")
    npas = [figure(each[1]) for each in notes["Movement of NPAs"] if each[0] == "Closing balance"]
    assert npas == [
        row("Gross and net NPA", label)[0] * sign
        for label, sign in (("Gross NPA", 1), ("Net NPA", 1), ("Less provisions on NPAs", -1))
    ]
    assert npas[0] == figure(notes["Exposure and NPAs by product"][-1][2])


def test_parts_are_rounded_to_their_total():
    draw = random.Random(1)
    for _ in range(300):
        parts = [draw.choice([0, draw.randint(-(10**8), 10**9) / 100]) for _ in range(draw.randint(1, 9))]
        found = shared(parts, "lakh")
        assert sum(found) == pytest.approx(round(sum(parts), -3))
        assert all(abs(new - old) < 1000 and (old or not new) for new, old in zip(found, parts, strict=True))


def test_a_bank_has_annex_4_in_crore_and_not_the_table_of_the_nbfcs(large, tmp_path):
    notes = tables_in(path := ecl_engine.report(large / "rbi_2026", tmp_path / "notes.docx"))
    numbers = {match for title in notes for match in re.findall(r"Tables? (\w+)", title)}
    assert numbers >= {"1A", "1B", "1C", "2", "3A", "3B", "3C", "3D", "3E", "4", "6", "9", "10"}
    assert ("Rs crore" in text_of(path), "IRACP" in text_of(path)) == (True, False)
    by_kind = [figure(rows[-1][-1]) for title, rows in notes.items() if re.match("Table 3[B-E]", title)]
    summary = notes["Table 2: summary of loan assets"]
    loans = -figure(summary[3][summary[1].index("Total")])
    assert loans + sum(by_kind) == figure(next(rows for title, rows in notes.items() if "3A" in title)[-1][-1])


def test_no_code_reaches_a_director(books, large, tmp_path):
    close = books / f"closes/{DATES[-1]}"
    files = [close / name for name in ("pack.pdf", "notes.docx", "report.html", "comparison.pdf", "comparison.html")]
    files += [
        ecl_engine.report(large / policy, tmp_path / f"{policy}{kind}")
        for policy in ("rbi_2026", "ycpl")
        for kind in (".pdf", ".docx")
    ]
    assert {path.name: CODE.findall(text_of(path)) for path in files} == {path.name: [] for path in files}
    assert "`" in (large / "rbi_2026/preparer.txt").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    "policy", ["dcl", "substage", "rbi_draft", "iracp_nbfc", "iracp_hfc", "iracp_bank", "iracp_ucb"]
)
def test_no_code_reaches_a_director_from_a_book_that_opens_many_controls(policy, tmp_path):
    book = random_history(3).with_columns(product=pl.lit("gold"))
    earlier = ecl_engine.run(book, policy, "2027-12-31", set={"revolving_life": "2 years"}).save(tmp_path / "before")
    last = book.filter(as_of="2028-03-31").drop("undrawn")
    run = ecl_engine.run(last, policy, previous=earlier, set={"ledger_total": 5}).save(tmp_path / "run")
    files = [run / "report.html", *(ecl_engine.report(run, tmp_path / f"papers{kind}") for kind in (".pdf", ".docx"))]
    assert [found for path in files for found in CODE.findall(text_of(path))] == []


def test_the_boards_paper_names_policies_by_title_and_has_cet1_only_for_a_bank(tmp_path):
    loans = tape(
        {"product": "gold"}, {"product": "housing", "dpd": 45}, eir="0%", repayment="demand", pd_12m="10%", lgd="50%"
    )
    for baseline in ("iracp_bank", "iracp_nbfc"):
        folder = ecl_engine.compare(loans, [baseline, "rbi_2026"], "2027-06-30").save(tmp_path / baseline)
        text = text_of(ecl_engine.report(folder, tmp_path / f"{baseline}.pdf", lender="Acme"))
        assert "Under RBI's ECL directions for commercial banks, 2026, it would be Rs 10,000.00" in text
        assert ("CET1" in text, CODE.findall(text), "Gold 1,00,000.00 400.00 5,000.00 4,600.00" in text) == (
            baseline == "iracp_bank",
            [],
            True,
        )


def test_the_workbooks_totals_are_live_and_its_loans_are_not_printed(books, tmp_path):
    path = Path(shutil.copy(books / f"closes/{DATES[-1]}/report.xlsx", tmp_path))
    book, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)["Summary"]
    first = next(row for row in stored.iter_rows() if row[0].value == "Stage 1")[2]

    def add_a_lakh(sheet):
        sheet[first.coordinate] = first.value + 1

    assert (
        recalculated(path, add_a_lakh, "Summary").cell(first.row + 3, 3).value
        == stored.cell(first.row + 3, 3).value + 1
        == 131
    )
    labels = ("Total", "Subtotal", "Closing", "At 31 March 2027")
    totals = [
        row for sheet in book.worksheets for row in sheet.values if str(row[0]).startswith(labels) and any(row[2:])
    ]
    assert len(totals) > 10
    assert [row for row in totals if not any(str(cell).startswith("=SUM(") for cell in row)] == []
    headings = next(book["Loans"].values)
    assert ("Days past due" in headings, CODE.findall(" ".join(filter(None, headings)))) == (True, [])
    assert re.fullmatch(r"'Loans'!\$(\w+)\$1:\$\1\$2", book["Loans"].print_area)


def test_a_memo_is_printed_and_a_long_csv_is_told(books, tmp_path):
    memo = text_of(ecl_engine.report(books, tmp_path / "memo.pdf", loan="L2"))
    assert all(
        each in memo
        for each in ("Loan L2", "The borrower is", "Stage 3, because", "Provision Rs 25,50,000.00", "Draft")
    )
    assert (too_long_for_excel(1_048_575), "10,48,575 rows" in too_long_for_excel(1_048_576)[0]) == ([], True)


def test_a_run_folder_of_the_first_release_has_its_papers(root, tmp_path):
    run = root / "tests/stored/format_1/runs/june"
    assert "Provision 11,000.00 51,000.00" in pages(ecl_engine.report(run, tmp_path / "pack.pdf"))[0]
    assert tables_in(ecl_engine.report(run, tmp_path / "notes.docx"))["Loans by product"][-2][1] == "(11,000.00)"
