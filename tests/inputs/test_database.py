import csv
import datetime as dt
import hashlib
import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import traceback
from contextlib import closing
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import quote, quote_plus

import polars as pl
import psycopg
import pyarrow.parquet
import pytest
import sqlalchemy

import ecl_engine
from ecl_engine.tables.formats import database
from support import FLAT, random_history

URL, JUNE, SEPTEMBER = "sqlite:///core.db", "2026-06-30", "2026-09-30"
QUERY = "select loan_id, principal, dpd from loans where day = :as_of order by loan_id"
LOANS = [
    (JUNE, "007", Decimal("100000.00"), 0),
    (JUNE, "008", Decimal("250000.50"), 45),
    (JUNE, "009", Decimal("80000.00"), 120),
    (SEPTEMBER, "007", Decimal("90000.00"), 35),
    (SEPTEMBER, "009", Decimal("80000.00"), 212),
]
# Each half is looked for, since a URL that is cut in the wrong place shows only one.
PASSWORD, HALVES = "Zebra7@Quartz/9%", ("Zebra7", "Quartz")
RUN = ("--policy", "policy.yaml", "--as-of", JUNE, "--out", "out")


def provision(day):
    rates = [
        (amount, Decimal("0.5" if dpd > 90 else "0.1" if dpd > 30 else "0.01"))
        for each, _, amount, dpd in LOANS
        if each == day
    ]
    return float(sum(amount * rate for amount, rate in rates))


def in_sqlite(statement):
    with closing(sqlite3.connect("core.db")) as connection, connection:
        return connection.execute(statement).fetchall()


def as_table(name, frame):
    with closing(sqlite3.connect("core.db")) as connection:
        frame.to_pandas().to_sql(name, connection, index=False)


def sql(text, encoding="utf-8"):
    Path("loans.sql").write_bytes(text.encode(encoding))
    return "loans.sql"


def cells(query, url=URL, encoding="utf-8"):
    folder = Path(tempfile.mkdtemp(dir="."))
    made = database.write_extract(url, Path(sql(query, encoding)), dt.date(2026, 6, 30), folder)
    return pl.read_parquet(made.path).rows()


def refusal(query=QUERY, url=URL, as_of=JUNE):
    with pytest.raises(ecl_engine.EclError) as error:
        ecl_engine.run(url, "policy.yaml", as_of, query=query and sql(query))
    assert leaks("".join(traceback.format_exception(error.value))) == []
    return error.value.diagnostics[0]


def leaks(*texts):
    files = [each.read_bytes().decode("latin-1") + str(each) for each in Path().rglob("*") if each.is_file()]
    return [half for half in HALVES if any(half in text for text in (*texts, *files))]


def sha256(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


@pytest.fixture(autouse=True)
def lender(tmp_path, monkeypatch):
    """Books and a SQLite database in the current folder. No test may leave an extract behind."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv(database.PASSWORD, raising=False)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    Path("policy.yaml").write_text(FLAT, encoding="utf-8")
    Path("books.yaml").write_text("format: 1\nlender: Acme\npolicy: policy.yaml\n", encoding="utf-8")
    in_sqlite("create table loans (day, loan_id, principal, dpd)")
    in_sqlite("insert into loans values " + ", ".join("('{}', '{}', {}, {})".format(*each) for each in LOANS))
    sql(QUERY)
    yield
    assert [each for each in tmp_path.rglob(".ecl-scratch-*") if any(each.glob("*.sql"))] == []


@pytest.fixture
def offline(monkeypatch):
    monkeypatch.setattr(sqlalchemy.Engine, "connect", lambda _: pytest.fail("it tried to connect"))


@pytest.mark.parametrize("more", [(), ("--partitions", 2)])
def test_a_run_records_the_database_and_the_query(ecl, more):
    code, out, _ = ecl("run", URL, "--query", "loans.sql", *RUN, "--json", *more)
    assert (code, json.loads(out)["provision"]) == (0, provision(JUNE))
    assert pl.read_parquet("out/loans.parquet")["loan_id"].sort().to_list() == ["007", "008", "009"]
    tape, query, *_ = json.loads(Path("out/manifest.json").read_bytes())["inputs"]
    assert (tape["role"], tape["database"]) == ("tape", "core.db (sqlite)")
    assert query == {"role": "query", "name": "loans.sql", "sha256": sha256("loans.sql")}
    assert "extract from core.db (sqlite)" in Path("out/report.html").read_text(encoding="utf-8")


def test_a_comparison_takes_a_query(ecl):
    Path("half.yaml").write_text(FLAT.replace("id: flat", "id: half").replace("50%", "20%"), encoding="utf-8")
    _, out, _ = ecl("compare", URL, "--query", "loans.sql", *RUN, "--policy", "half.yaml", "--json")
    assert [each["provision"] for each in json.loads(out)["runs"]] == pytest.approx(
        [provision(JUNE), provision(JUNE) * 0.4]
    )


def test_a_ledger_takes_a_query(ecl):
    in_sqlite("create table entries (loan_id, date, kind, amount)")
    in_sqlite("insert into entries values ('A', '2026-01-01', 'disbursement', 900), ('A', '2026-04-05', 'due', 100)")
    query = sql("select * from entries where date <= :as_of")
    assert ecl("dpd", URL, "--query", query, "--as-of", JUNE, "--out", "tape.csv")[0] == 0
    days = (dt.date(2026, 6, 30) - dt.date(2026, 4, 5)).days + 1
    assert pl.read_csv("tape.csv").select("principal", "dpd").rows() == [(900, days)]


def test_a_history_gives_the_same_estimates_as_its_file(ecl):
    history = random_history(1, loans=150, dates=7)
    history.write_csv("history.csv")
    as_table("history", history)
    found = {}
    for name, source in {"file": ["history.csv"], "query": [URL, "--query", sql("select * from history")]}.items():
        for command, out in (("calibrate", f"{name}.yaml"), ("backtest", f"{name} test.html")):
            code, printed, errors = ecl(command, *source, "--policy", "ycpl", "--out", out, "--json")
            assert (code, errors) == (0, "")
            found[command, name] = json.loads(printed)
    assert found["backtest", "query"] == found["backtest", "file"]
    assert found["calibrate", "query"]["grids"] == found["calibrate", "file"]["grids"] != {}
    assert list(found["calibrate", "query"]["calibrated"]["inputs"]) == ["extract from core.db (sqlite)", "loans.sql"]


def test_a_close_keeps_the_extract_and_the_query_and_then_needs_no_database(ecl):
    Path("mapping.yaml").write_text("format: 1\ncolumns: {principal: figure}\n", encoding="utf-8")
    with Path("books.yaml").open("a", encoding="utf-8") as books:
        books.write("mapping: mapping.yaml\n")
    query = QUERY.replace("principal", "principal as figure")
    for day in (JUNE, SEPTEMBER):
        _, out, _ = ecl("close", URL, "--query", sql(query), "--as-of", day, "--json")
        assert json.loads(out)["provision"] == provision(day)
    Path("core.db").unlink()
    Path("loans.sql").unlink()

    restated = ecl_engine.restate(JUNE, reason="Again")["closes"]
    assert [each["provision"] for each in restated] == [provision(JUNE), provision(SEPTEMBER)]
    assert ecl_engine.verify()["differences"] == []
    kept = Path("closes", JUNE, "inputs/tape")
    assert (kept / "loans.sql").read_text(encoding="utf-8") == query
    assert pl.read_parquet(kept / "extract.parquet")["figure"].to_list() == ["100000", "250000.5", "80000"]
    tape, query, *_ = json.loads(Path("closes", JUNE, "manifest.json").read_bytes())["inputs"]
    assert (tape["database"], tape["sha256"]) == ("core.db (sqlite)", sha256(kept / "extract.parquet"))
    assert query["sha256"] == sha256(kept / "loans.sql")


def test_a_close_is_restated_from_the_database_or_from_a_file(ecl):
    ecl_engine.close(URL, JUNE, query="loans.sql")
    in_sqlite("update loans set principal = principal + 1000 where loan_id = '009'")
    _, out, _ = ecl("restate", JUNE, URL, "--query", "loans.sql", "--reason", "Corrected", "--json")
    assert json.loads(out)["closes"][0]["provision"] == provision(JUNE) + 500
    Path("june.csv").write_text("loan_id,principal,dpd\n007,1000,0\n", encoding="utf-8")
    assert ecl_engine.restate(JUNE, "june.csv", reason="By hand")["closes"][0]["provision"] == 10
    assert os.listdir(f"closes/{JUNE}/inputs/tape") == ["june.csv"]


def test_a_close_takes_its_date_from_the_rows_and_never_from_the_name_of_the_query():
    Path("Mar-26.sql").write_text(QUERY.replace(":as_of", f"'{JUNE}'"), encoding="utf-8")
    with pytest.raises(ecl_engine.EclError, match=r"^Mar-26.sql from core.db .*date is not known"):
        ecl_engine.close(URL, query="Mar-26.sql")
    found = ecl_engine.close(URL, query=sql(f"select *, day as as_of from loans where day = '{JUNE}'"))
    assert (found["as_of"], found["provision"]) == (JUNE, provision(JUNE))


def test_rows_are_written_in_pieces(monkeypatch):
    monkeypatch.setattr(database, "PIECE_ROWS", 2)
    assert cells("select loan_id from loans") == [(each[1],) for each in LOANS]
    assert pyarrow.parquet.read_metadata(next(Path().glob("*/extract.parquet"))).num_row_groups == 3


def test_a_column_of_mixed_types_is_exact_text():
    values = "(1), (0.1), ('007'), (null), (1e16), (1e-7), (9007199254740993), (x'4142'), ('2026-06-30 23:00')"
    expected = ["1", "0.1", "007", None, "1" + "0" * 16, "0.0000001", "9007199254740993", "AB", "2026-06-30 23:00"]
    assert cells(f"select * from (values {values})") == [(each,) for each in expected]


@pytest.mark.parametrize("moment", ["2026-06-29T18:30:00Z", "2026-06-29 18:30:00 UTC", "2026-06-29 14:30:00.000-04"])
def test_a_time_with_a_zone_is_of_its_day_in_india(moment):
    assert cells(f"select '{moment}'") == [("2026-06-30 00:00:00+05:30",)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_query_is_read_as_an_editor_saves_it(encoding):
    lines = [
        "-- It’s the lender's; see :note",
        ";with d as (select :AS_OF as day) /* :old; */",
        r"""select day, ' :x; 10:30 \:y 5% é''s :z' as ":w", 1 as [it's :v] from d; -- done""",
    ]
    assert cells("\r\n".join(lines), encoding=encoding) == [(JUNE, r" :x; 10:30 \:y 5% é's :z", "1")]


def test_the_date_is_bound_and_not_pasted():
    sent = []

    def listen(connection, cursor, statement, parameters, *_):
        sent.append((statement.strip(), parameters))

    sqlalchemy.event.listen(sqlalchemy.Engine, "before_cursor_execute", listen)
    try:
        cells("select :as_of")
    finally:
        sqlalchemy.event.remove(sqlalchemy.Engine, "before_cursor_execute", listen)
    assert sent[-1] == ("select ?", (JUNE,))


@pytest.mark.parametrize(
    ("query", "place", "message"),
    [
        ("select *\nfrom loans where day = :day", "loans.sql:2:24", "`:day` is not a parameter"),
        ("-- nothing", "loans.sql", "holds no query"),
        ("drop table loans", "loans.sql:1:1", "this cannot be run"),
        ("select 1; delete from loans", "loans.sql:1:11", "this cannot be run"),
        ("with x as (select 1) delete from loans", None, "the query failed: attempt to write a readonly database"),
        ("select * from lons", None, "the query failed: no such table: lons"),
        ("select * from loans where dpd < 0", None, "the query gives no rows"),
        ("select dpd, * from loans", None, "the query gives two columns `dpd`"),
        ("select loan_id, dpd from loans", None, "there is no column `principal`"),
        (
            "select 'A' as loan_id, 'x' as principal, 0 as dpd",
            'loans.sql from core.db (sqlite), row 1, column "principal"',
            "`x` is not an amount",
        ),
    ],
)
def test_a_wrong_query_is_refused_and_changes_nothing(query, place, message):
    before, found = sha256("core.db"), refusal(query)
    assert (str(found.place), found.message) == (place or "loans.sql from core.db (sqlite)", message)
    assert sha256("core.db") == before


def test_a_query_that_uses_the_date_needs_one():
    assert refusal(as_of=None).message == "the query uses `:as_of`, and no date is given"


@pytest.mark.parametrize("partitions", [None, 2])
def test_rows_that_are_set_aside_name_the_query(partitions):
    in_sqlite(f"insert into loans values ('{JUNE}', '010', 'x', 0)")
    result = ecl_engine.run(URL, "policy.yaml", JUNE, query="loans.sql", skip_bad_rows=True, partitions=partitions)
    (row,) = csv.DictReader((result.save("out") / "set_aside.csv").read_text(encoding="utf-8").splitlines())
    assert (row["loan_id"], row["source_file"], row["source_row"]) == ("010", "loans.sql from core.db (sqlite)", "4")


@pytest.mark.parametrize(
    ("url", "code"), [("sqlite:///absent.db", "unreadable"), ("sqlite:///file:absent.db?uri=true", "cannot-connect")]
)
def test_a_missing_sqlite_file_is_not_made(url, code):
    assert refusal(url=url).code == code
    assert not Path("absent.db").exists()


def test_a_url_and_a_query_go_together(ecl):
    assert refusal(query=None).help == "give `--query FILE.sql`"
    for tape in ("core.db", pl.DataFrame({"loan_id": ["A"]})):
        assert refusal(url=tape).message == "a query needs a database URL, and cannot be run on a file"
    assert "needs a database URL" in ecl("restate", JUNE, "--query", "loans.sql", "--reason", "Again")[2]
    assert ecl("run", URL, "--query", "absent.sql", *RUN)[2].startswith("absent.sql: error[unreadable]")


def test_a_file_with_an_at_sign_is_still_a_file():
    assert refusal(query=None, url="loans@june.csv").code == "unreadable"
    Path("loans@june").write_text("loan_id,principal,dpd\nA,1000,0\n", encoding="utf-8")
    assert ecl_engine.run("loans@june", "policy.yaml", JUNE).summary["provision"] == 10


def test_what_is_not_installed_is_named(monkeypatch, offline):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert refusal(url="postgresql://ecl@localhost/core").help == 'run `pip install "psycopg[binary]"`'
    monkeypatch.setitem(sys.modules, "sqlalchemy", None)
    assert 'pip install ".[sql]"' in refusal().help


def test_sqlalchemy_is_not_imported_for_a_file(root):
    script = "import sys, ecl_engine.cli, ecl_engine.api.close, ecl_engine.api.run; print('sqlalchemy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=root / "engine", capture_output=True, text=True)
    assert done.stdout.strip() == "False"


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://ecl:Zebra7@Quartz@localhost/core",
        "postgresql://ecl:Zebra7@Quartz/9@localhost/core",
        "postgresql://ecl:Zebra7@Quartz?9@localhost/core",
        "postgresql://ecl:Zebra7/core",
        "postgresql://ecl/Zebra7@localhost/core",
        "postgresql:/ecl:Zebra7@localhost/core",
        "postgresql//ecl:Zebra7@localhost/core",
        "postgress://ecl:Zebra7@localhost/core",
        "postgresql://localhost/core&password=Zebra7",
        "postgresql://localhost/core;pasword=Zebra7",
        "jdbc:postgresql://localhost/core?password=Zebra7",
        "sqlite://ecl:Zebra7@/core.db",
        "ecl/Zebra7@localhost",
        "Server=localhost;PWD=Zebra7",
        "nosuch:///?odbc_connect=" + quote_plus("Server=localhost;" * 20 + "PWD={Zebra7;Quartz}"),
    ],
)
def test_a_mistyped_url_is_never_shown(ecl, offline, url):
    assert (refusal(url=url).code, refusal(query=None, url=url).code) == ("bad-url", "bad-option")
    for command in (("run", url, *RUN, "--force"), ("close", url), ("dpd", url, "--as-of", JUNE, "--out", "t.csv")):
        code, out, errors = ecl(*command, "--json")
        assert (code, "--query" in errors, leaks(out, errors)) == (2, True, [])


@pytest.mark.parametrize(
    "line",
    ["run loans.sql {} " + " ".join(RUN), "run core.db --policy={} --out out", "restate {} --reason R", "verify {}"],
)
def test_a_url_in_the_wrong_place_is_shown_without_its_password(ecl, offline, line):
    code, out, errors = ecl(*line.format("postgresql://ecl:Zebra7@localhost/core").split(), "--json")
    assert (code, "***" in errors, leaks(out, errors)) == (2, True, [])


@pytest.mark.parametrize("own", ["", ";PWD={Zebra7;Server=Quartz}"])
def test_an_odbc_driver_gets_the_password_and_cannot_show_it(monkeypatch, own):
    given = []

    def connect(words):
        given.append(words)
        raise ValueError(f"no login with {words}")

    driver = SimpleNamespace(connect=connect, paramstyle="qmark", version="5.1.0", Error=KeyError, SQL_VARCHAR=12)
    driver.Cursor = SimpleNamespace(nextset=None)
    monkeypatch.setitem(sys.modules, "pyodbc", driver)
    monkeypatch.setenv(database.PASSWORD, "Zebra7}Quartz")
    found = refusal(url="mssql+pyodbc:///?odbc_connect=" + quote_plus(f"Server=localhost;Database=core{own}"))
    assert given == ["Server=localhost;Database=core" + (own or ";PWD={Zebra7}}Quartz}")]
    assert (found.code, found.place.file) == ("cannot-connect", "core on localhost (mssql)")


@pytest.fixture(scope="module")
def postgres():
    """The address of a server of our own, which asks for a password."""
    initdb = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None) or shutil.which("initdb")
    if initdb is None:
        assert not os.environ.get("CI"), "CI must have PostgreSQL"
        pytest.skip("PostgreSQL is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    # It refuses to run as root, and no other user may enter pytest's temporary folder.
    user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(dir="/tmp" if user else None) as home:

        def call(program, *arguments):
            command = [Path(initdb).resolve().with_name(program), "--pgdata=data", *arguments]
            subprocess.run(command, cwd=home, user=user, check=True, timeout=120)

        Path(home, "password").write_text(PASSWORD, encoding="utf-8")
        for each in (home, Path(home, "password")) if user else ():
            shutil.chown(each, user)
        call("initdb", "--username=ecl", "--pwfile=password", "--auth=scram-sha-256", "-EUTF8", "--no-locale", "-N")
        with Path(home, "data/postgresql.conf").open("a", encoding="utf-8") as settings:
            settings.write(f"listen_addresses='127.0.0.1'\nport={port}\nunix_socket_directories=''\ntimezone='UTC'\n")
        call("pg_ctl", "--log=log", "--wait", "start")
        try:
            with psycopg.connect(host="127.0.0.1", port=port, user="ecl", password=PASSWORD, dbname="postgres") as db:
                db.execute("create table loans (day date, loan_id text, principal numeric(18, 2), dpd int)")
                db.execute("create function purge() returns int language sql as 'delete from loans returning 1'")
                db.cursor().executemany("insert into loans values (%s, %s, %s, %s)", LOANS)
            yield f"127.0.0.1:{port}"
        finally:
            call("pg_ctl", "--mode=immediate", "--wait", "stop")


@pytest.fixture
def server(postgres, monkeypatch):
    monkeypatch.setenv(database.PASSWORD, PASSWORD)
    return f"postgresql://ecl@{postgres}/postgres"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("login", "options"),
    [("", ""), (f":{quote(PASSWORD, safe='')}", ""), ("", f"?password={PASSWORD.replace('%', '%25')}")],
)
def test_a_close_from_postgresql_keeps_no_password(ecl, postgres, monkeypatch, login, options):
    monkeypatch.setenv(database.PASSWORD, "another" if login or options else PASSWORD)
    url = f"postgresql://ecl{login}@{postgres}/postgres{options}"
    _, out, errors = ecl("close", url, "--query", "loans.sql", "--as-of", JUNE, "--json")
    assert (json.loads(out)["provision"], leaks(out, errors)) == (provision(JUNE), [])
    tape, *_ = json.loads(Path("closes", JUNE, "manifest.json").read_bytes())["inputs"]
    assert tape["database"] == f"postgres on {postgres} (postgresql)"
    assert ecl_engine.verify()["differences"] == []


@pytest.mark.slow
@pytest.mark.parametrize("login", ["ecl", "ecl:Zebra7", "ecl;Zebra7:x", "eclZebra7:x"])
def test_postgresql_refuses_a_wrong_password_which_is_not_shown(postgres, login):
    found = refusal(url=f"postgresql://{login}@{postgres}/postgres")
    assert (found.code, "password" in found.message) == ("cannot-connect", True)


@pytest.mark.slow
def test_postgresql_types_are_exact_text(server):
    expected = {
        "12345678901234567890.10": "12345678901234567890.10",
        "0.00000001": "0.00000001",
        "0.1::real": "0.1",
        "true": "true",
        "null::date": None,
        ":as_of::date - 1": "2026-06-29",
        "'2026-06-30 23:30'::timestamp": "2026-06-30 23:30:00",
        "'2026-06-29 18:30+00'::timestamptz": "2026-06-30 00:00:00+05:30",
        "'2026-06-29 18:30+00'::timestamptz::date": JUNE,
        "$q$it's :a; 5%$q$": "it's :a; 5%",
        r"E'it\'s :b'": "it's :b",
        "(array[:as_of])[1:1]::text": "{2026-06-30}",
    }
    columns = ", ".join(f"{each} as c{number}" for number, each in enumerate(expected))
    assert cells(f"select {columns};", server) == [tuple(expected.values())]
    assert cells("select '5%'", server) == [("5%",)]


@pytest.mark.slow
def test_postgresql_is_read_through_a_cursor_on_the_server(server):
    rows = cells(
        "select n, (select count(*) from pg_cursors where name <> '') from generate_series(1, 45000) n", server
    )
    assert rows == [(str(n), "1") for n in range(1, 45001)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("select purge()", "read-only transaction"),
        ("select * from lons", 'relation "lons" does not exist'),
        ("select 1 / (30000 - n) from generate_series(1, 45000) n", "division by zero"),
        ("select dpd, * from loans", "two columns `dpd`"),
    ],
)
def test_a_query_that_fails_in_postgresql_changes_nothing(server, query, words):
    assert words in refusal(query, server).message
    assert cells("select count(*) from loans", server) == [(str(len(LOANS)),)]
