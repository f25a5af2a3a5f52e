"""Writes the rows of a query to a Parquet file of exact text, which is then read as any other file is."""

from __future__ import annotations

import codecs
import datetime as dt
import os
import re
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, unquote_plus

from ecl_engine import progress
from ecl_engine.diagnostics import EclError, Source, fault
from ecl_engine.tables.formats.opening import is_table, reading

if TYPE_CHECKING:
    from sqlalchemy import URL, Engine, Executable

PASSWORD = "ECL_DATABASE_PASSWORD"
PIECE_ROWS = 20_000
_INDIA = dt.timezone(dt.timedelta(hours=5, minutes=30))
_ZONED = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]* ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?)")
_SECRET = re.compile(r"(?i)(?:pass(?:word|wd)|pwd|secret|token)\s*=\s*(\{(?:[^}]|\}\})*\}|[^;&]*)")
_DRIVERS = {"psycopg": '"psycopg[binary]"', "psycopg2": "psycopg2-binary", "MySQLdb": "mysqlclient"}
_SESSION = {
    "sqlite": ["PRAGMA query_only = ON"],
    "postgresql": ["SET TRANSACTION READ ONLY", "SET LOCAL TIME ZONE 'Asia/Kolkata'"],
}
# Where a colon or a semicolon means nothing. Some databases have more ways to quote.
_QUOTED = r"""(?P<comment>--[^\n]*|/\*.*?\*/)|'[^']*'|"[^"]*"|`[^`]*`"""
_ALSO_QUOTED = {
    "postgresql": r"\b[eE]'(?:\\.|''|[^'\\])*'|\$(?P<tag>\w*)\$.*?\$(?P=tag)\$|",
    **dict.fromkeys(("mysql", "mariadb"), r"'(?:\\.|[^'\\])*'|"),
    **dict.fromkeys(("mssql", "sqlite"), r"\[[^\]]*\]|"),
}


@dataclass(frozen=True)
class Extract:
    """It stands wherever a path may. `query` is a copy of the file that was run, and `database` holds no secret."""

    path: str
    query: str
    database: str

    def __fspath__(self) -> str:
        return self.path

    @property
    def name(self) -> str:
        return f"{Path(self.query).name} from {self.database}"


def is_url(text: str) -> bool:
    """Also a mistyped one, whose password an error about a missing file would show."""
    has_login = "@" in text and not is_table(text) and not os.path.isabs(text)
    is_like = has_login or re.match(r"[\w+]{2,}:[/\\]", text) or "://" in text or _SECRET.search(unquote(text))
    return bool(is_like) and not os.path.exists(text)


def secrets_in(url: str) -> set[str]:
    """Whatever may be a password, as it was typed and as it is meant. The URL need not be well formed."""
    rest = re.sub(r"^(--[\w-]+=)?[\w+]+(:?/+|:\\+)", "", url)
    found = {*re.findall(r":(.+?)@", rest), *re.findall(r":(.+)@", rest)}
    found |= {each for form in (rest, unquote_plus(rest)) for each in _SECRET.findall(form)}
    return {form for each in found for form in (each, unquote(each), each[1:-1] if each[:1] == "{" else "")} - {""}


def without(secrets: Iterable[str], text: str) -> str:
    for each in sorted(filter(None, secrets), key=len, reverse=True):
        text = text.replace(each, "***")
    return text


def write_extract(url: str, query: Path, as_of: dt.date | None, folder: Path) -> Extract:
    import pyarrow as pa
    from pyarrow.parquet import ParquetWriter

    address = _address(url)
    with reading(query):
        raw = query.read_bytes()
    statement = _statement(Source(str(query), _decoded(raw)), address.get_backend_name(), as_of)
    # The extract does not take the query's name, in which the books would look for a date.
    made = Extract(str(folder / "extract.parquet"), str(folder / query.name), _name(address))
    Path(made.query).write_bytes(raw)
    secrets = {*secrets_in(url), *secrets_in(address.render_as_string(hide_password=False))}
    with closing(_pieces(_engine(address), statement, made, secrets)) as pieces:
        names, count = list(next(pieces)), 0
        if twice := [name for name in names if names.count(name) > 1]:
            raise fault("two-columns", f"the query gives two columns `{twice[0]}`", made.name, "rename one with `AS`")
        schema = pa.schema([(name, pa.string()) for name in names])
        with ParquetWriter(made.path, schema) as writer:
            for rows in progress.over(pieces, "Reading the database"):
                writer.write_table(
                    pa.table([list(map(_text, cells)) for cells in zip(*rows, strict=True)], schema=schema)
                )
                count += len(rows)
    if not count:
        raise fault("no-loans", "the query gives no rows", made.name, "check its conditions, and the date")
    return made


def _address(url: str) -> URL:
    """With its password. A URL that could be misread is refused, since part of a password might pass for a host."""
    try:
        from sqlalchemy import make_url
        from sqlalchemy.exc import ArgumentError
    except ImportError:
        hint = 'run `pip install ".[sql]"` in the folder of ecl-engine'
        raise fault("not-installed", "reading a database needs SQLAlchemy", "--query", hint) from None
    address = None
    with suppress(ArgumentError, ValueError):
        address = make_url(re.sub(r"\?\w+=.*", lambda options: options[0].replace("@", "%40"), url.strip()))
    if address is None or _SECRET.search(f"{address.host} {address.database}"):
        raise _bad_url()
    if address.get_backend_name() == "sqlite":
        if address.username or address.host:
            raise _bad_url()
        if "uri" in address.query and (address.database or "").startswith("file:"):
            return address.update_query_dict({"mode": "ro"})
        if not os.path.isfile(address.database or ""):  # SQLite would make it.
            hint = "a path follows three slashes, as in `sqlite:///loans.db`, so one that starts with a slash has four"
            raise fault("unreadable", "there is no such SQLite file", address.database or "sqlite://", hint)
        return address
    if re.search(r"://[^?]*:[^?]*@.*@", url) or re.search("[@=]", f"{address.host} {address.database}"):
        raise _bad_url()
    has_own = address.password or re.search(r"(?i)\b(password|passwd|pwd)\s*=", unquote_plus(url))
    if has_own or not (password := os.environ.get(PASSWORD)):
        return address
    if odbc := address.query.get("odbc_connect"):  # It takes the place of the rest of the URL.
        braced = "{" + password.replace("}", "}}") + "}"
        return address.update_query_dict({"odbc_connect": f"{str(odbc).rstrip('; ')};PWD={braced}"})
    return address.set(password=password)


def _bad_url() -> EclError:
    hint = (
        "write it like `postgresql://user@host:5432/database` or `sqlite:///loans.db`. "
        f"Put the password in {PASSWORD}, or write any `@` in it as `%40`"
    )
    return fault("bad-url", "the database URL cannot be read. It is not shown, as it may hold a password", help=hint)


def _name(address: URL) -> str:
    """Built only from the parts that say where the database is."""
    odbc = re.findall(r"(\w+)\s*=([^;]*)", _SECRET.sub("", str(address.query.get("odbc_connect", ""))))
    said = {key.lower(): str(value) for key, value in (*address.query.items(), *odbc)}
    database = address.database or said.get("database") or said.get("service_name") or said.get("dsn")
    host = address.host or said.get("server")
    host = f"{host}:{address.port}" if host and address.port else host
    place = " on ".join(filter(None, (database and Path(database).name, host)))
    return f"{place or 'the database'} ({address.get_backend_name()})"


def _engine(address: URL) -> Engine:
    from sqlalchemy import NullPool, create_engine

    try:
        return create_engine(address, poolclass=NullPool)
    except ImportError as error:
        module = (error.name or address.get_driver_name()).partition(".")[0]
        message = f"the driver `{module}` is not installed, or cannot be loaded"
        raise fault(
            "not-installed", message, _name(address), f"run `pip install {_DRIVERS.get(module, module)}`"
        ) from None
    except Exception:  # An unknown kind of database, or a bad option. The words may quote the URL.
        raise _bad_url() from None


def _decoded(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = raw.decode("utf-16", "replace")
    else:
        try:
            text = raw.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = raw.decode("cp1252", "replace")
    return re.sub(r"\r\n?", "\n", text)


def _statement(query: Source, backend: str, as_of: dt.date | None) -> Executable:
    """One SELECT, since some databases commit other statements unasked. Every colon but a parameter's is escaped."""
    from sqlalchemy import Date, bindparam, text

    pattern = rf"{_ALSO_QUOTED.get(backend, '')}{_QUOTED}|(?<![:\w]):(?P<name>[^\W\d]\w*)|\w+|."
    parts, first, has_ended, is_dated = [], "", False, False
    for token in re.finditer(pattern, query.content, re.DOTALL):
        word = token[0]
        if word == ";":
            has_ended = bool(first)
            continue
        if not (token["comment"] or word.isspace() or word == "("):
            first = first or word.lower()
            if has_ended or first not in ("select", "with"):
                hint = "the file must hold one statement, which starts with SELECT or WITH"
                raise fault("bad-query", "this cannot be run", query.place(token.start(), len(word)), hint)
        if token["name"]:
            place, is_dated = query.place(token.start(), len(word)), True
            if word.lower() != ":as_of":
                raise fault("bad-query", f"`{word}` is not a parameter", place, "the only one is `:as_of`")
            if as_of is None:
                raise fault("bad-query", "the query uses `:as_of`, and no date is given", place, "give `--as-of`")
        parts.append(":as_of " if token["name"] else word.replace(":", "\\:"))
    if not first:
        raise fault("bad-query", "holds no query", query.name)
    statement = text("".join(parts))
    return statement.bindparams(bindparam("as_of", as_of, Date())) if is_dated else statement


def _pieces(engine: Engine, statement: Executable, extract: Extract, secrets: set[str]) -> Generator[Sequence[Any]]:
    """The names of the columns, and then the rows, a piece at a time. The connection rolls back as it closes."""
    is_connected = False
    try:
        with engine.connect() as connection:
            is_connected = True
            for setting in _SESSION.get(engine.name, ()):
                connection.exec_driver_sql(setting)
            with connection.execute(statement, execution_options={"yield_per": PIECE_ROWS}) as result:
                yield list(result.keys())
                yield from result.partitions(PIECE_ROWS)
    except Exception as error:  # Each driver has errors of its own.
        words = without(secrets, str(getattr(error, "orig", error))).strip().partition("\n")[0]
        if is_connected:
            raise fault("bad-query", f"the query failed: {words}", extract.name) from None
        if user := engine.url.username:  # If the colon was mistyped, the password is part of it.
            words = re.sub(rf"(?<!\w){re.escape(user)}(?!\w)", "***", words)
        hint = f"check the URL, that the server is running, and the password in {PASSWORD}"
        raise fault("cannot-connect", f"cannot connect: {words}", extract.database, hint) from None


def _text(cell: object) -> str | None:
    if cell is None:
        return None
    if isinstance(cell, str):
        if _ZONED.fullmatch(cell):  # SQLite keeps its timestamps as text.
            with suppress(ValueError):
                return _text(dt.datetime.fromisoformat(re.sub(r" (?=[Z+-])", "", cell.replace("UTC", "Z"))))
        return cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return format(Decimal(repr(cell)), "f").removesuffix(".0")
    if isinstance(cell, Decimal):
        return format(cell, "f")
    if isinstance(cell, dt.datetime) and cell.tzinfo:
        with suppress(OverflowError):  # The last day of 9999 often stands for never.
            return str(cell.astimezone(_INDIA))
    if isinstance(cell, bytes | bytearray | memoryview):
        return bytes(cell).decode(errors="backslashreplace")
    return str(cell)
