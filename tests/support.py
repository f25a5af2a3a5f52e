"""Small policies and tapes for tests."""

import datetime as dt
import importlib.util
import os
import random
import shutil
import subprocess
import textwrap

import openpyxl
import polars as pl
import pytest

import ecl_engine
from ecl_engine.months import month_end

HEADING = 'format: 1\nid: trial\ntitle: Trial\nversion: "1"\n'
AS_OF = "2026-06-30"


def write_policy(folder, body, name="trial.yaml", heading=HEADING):
    path = folder / name
    path.write_text(heading + textwrap.dedent(body).lstrip("\n"), encoding="utf-8")
    return path


def tape(*rows, **shared):
    """Rows of text cells. Each gets an id, a balance and a DPD unless it has its own."""
    filled = [{"loan_id": f"L{n}", "principal": 100000, "dpd": 0, **shared, **row} for n, row in enumerate(rows, 1)]
    names = list(dict.fromkeys(name for row in filled for name in row))
    cells = {name: [None if row.get(name) is None else str(row[name]) for row in filled] for name in names}
    return pl.DataFrame(cells, schema=dict.fromkeys(names, pl.String))


def run(policy, *rows, set=None, **shared):
    frame = tape(*rows, **shared)
    return ecl_engine.run(frame, policy, None if "as_of" in frame.columns else AS_OF, set=set)


def values(folder, formula, *rows, extra="", **shared):
    """What `formula` comes to for each row."""
    body = f"values:\n  answer: {formula!r}\nmeasurement: {{ecl: 0}}\noutputs: [answer]\n{textwrap.dedent(extra)}"
    return pl.from_pandas(run(write_policy(folder, body), *rows or [{}], **shared).loans)["answer"].to_list()


def faults(error):
    return [(each.code, each.message) for each in error.value.diagnostics]


def recalculated(path, edit=None, sheet="Recomputed"):
    """Saving through openpyxl drops every stored result, so LibreOffice has to work each one out."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        assert not os.environ.get("CI"), "CI must have LibreOffice"
        pytest.skip("LibreOffice is not installed")
    book = openpyxl.load_workbook(path)
    if edit:
        edit(book[sheet])
    book.save(bare := path.with_name("bare.xlsx"))
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    subprocess.run(
        [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", path.parent / "out", bare],
        check=True,
        capture_output=True,
    )
    return openpyxl.load_workbook(path.parent / "out/bare.xlsx", data_only=True)[sheet]


needs_rete = pytest.mark.skipif(
    importlib.util.find_spec("durable") is None and not os.environ.get("ECL_NEEDS_RETE"),
    reason="durable-rules is not installed",
)


PRODUCTS = ["housing", "gold", "credit_card", "corporate", "farm", "cre_construction", "central_government"]


def random_history(seed, loans=40, dates=4):
    """Loans come, go, change borrower, slip, cure, and are restructured or written off."""
    draw, rows = random.Random(seed), []
    days = [month_end(dt.date(2027, 6, 30), 3 * n) for n in range(dates)]
    for number in range(loans):
        loan = {
            "loan_id": f"L{number}",
            "borrower_id": draw.choice([None, *(f"B{n}" for n in range(loans // 2))]),
            "product": draw.choice(PRODUCTS),
            "repayment": draw.choice(["emi", "emi", "bullet", "equal_principal", "revolving"]),
            "repayment_frequency": draw.choice(["monthly", "monthly", "quarterly", "weekly"]),
            "eir": f"{draw.randint(600, 2400) / 100}%",
            "lgd": f"{draw.randint(5, 95)}%",
            "pd_12m": f"{draw.randint(1, 900) / 100}%",
            "security_value": draw.choice([0, draw.randint(1, 10**6)]),
            "undrawn": draw.choice([0, 0, 5000.25]),
            "emi": [None, 9000, 40000][number % 3],
        }
        first, last = sorted(draw.choices([0, 0, 0, 1, 2], k=1) + draw.choices([dates - 2, *[dates - 1] * 5], k=1))
        for day in days[first : last + 1]:
            principal, luck = draw.randint(1, 10**8) / 100, draw.random()
            loan |= {"borrower_id": f"B{draw.randrange(loans // 2)}"} if luck > 0.93 else {}
            loan |= {"restructured_on": day - dt.timedelta(draw.randint(0, 40))} if 0.5 < luck < 0.53 else {}
            cells = {
                "as_of": day,
                "principal": 0 if luck < 0.05 else principal,
                "written_off": principal if luck < 0.03 else 0,
                "overdue_principal": round(principal * draw.choice([0, 0, 0.1]), 2),
                "dpd": draw.choice([0] * 9 + [1, 30, 31, 60, 61, 90, 91, 200, 800]),
                "remaining_months": draw.randint(0, 70),
            }
            rows.append(loan | cells)
    return tape(*rows)


# 1%, 10% and 50% of the gross amount in Stages 1, 2 and 3.
FLAT = """format: 1
id: flat
title: Flat rates
version: "1"
effective_from: 2025-04-01
prudential: {policy: iracp_nbfc, set: {layer: middle}}
include: [parts/borrower_default]
parameters:
  default_days: {value: 90}
  loss_given_default: {value: 50%, type: rate}
grids:
  by_stage: {columns: [stage, pd], rows: [[1, 2%], [2, 20%], [3, 100%]]}
values:
  default_event: dpd > default_days
staging:
  - {id: default, when: in_default, stage: 3, backstop: true, clause: "4"}
  - {id: overdue, when: dpd > 30, stage: 2, clause: "4"}
measurement:
  pd: by_stage.pd
  lgd: loss_given_default
  ecl: pd * lgd * ead
"""
REGISTER = "loan_id,where,stage,amount,reason,maker,checker,starts_on,expires_on\n"
