import asyncio
import http.client
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import NoneType

import pytest
from starlette.middleware.base import BaseHTTPMiddleware

import ecl_engine
from ecl_engine.web.guard import Guard

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def ask(served, path, headers=(), method="GET"):
    connection = http.client.HTTPConnection("127.0.0.1", served.port, timeout=30)
    connection.request(method, path, headers=dict(headers))
    with connection.getresponse() as response:
        found = response.status, response.headers, b"" if response.status == 101 else response.read()
    connection.close()
    return found


@pytest.fixture(scope="module")
def cookie(served):
    (served.folder / "tape.csv").write_text("loan_id,principal,dpd\nA,1,95\n", encoding="utf-8")
    ecl_engine.run(served.folder / "tape.csv", "iracp_nbfc", "2026-06-30").save(served.folder / "run")
    (served.folder.parent / "secret.txt").write_text("secret", encoding="utf-8")
    status, headers, _ = ask(served, "/?" + served.link.partition("?")[2])
    assert (status, headers["location"]) == (303, "/")
    assert "HttpOnly" in headers["set-cookie"]
    return {"Cookie": headers["set-cookie"].partition(";")[0]}


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("GET", "/"),
        ("GET", "/?token=wrong"),
        ("GET", "/?token=%E2%82%B9"),
        ("GET", "/policy?name=dcl"),
        ("GET", "/files/run/loans.csv"),
        ("POST", "/_nicegui/client/1/upload/1"),
        ("GET", "/_nicegui_ws/socket.io/?EIO=4&transport=polling"),
    ],
)
def test_nothing_answers_without_the_token(served, cookie, method, path):
    assert ask(served, path, method=method)[0] == 401
    assert ask(served, path, {"Cookie": cookie["Cookie"][:-1]}, method)[0] == 401


def test_the_socket_needs_the_token_and_our_own_origin(served, cookie):
    assert ask(served, SOCKET, UPGRADE | cookie | {"Origin": served.at("")})[0] == 101
    assert ask(served, SOCKET, UPGRADE)[0] == 403
    assert ask(served, SOCKET, UPGRADE | cookie | {"Origin": "http://127.0.0.1:1"})[0] == 403


@pytest.mark.parametrize(
    "header",
    [{"Host": "example.invalid"}, {"Origin": "null"}, {"Origin": "http://localhost"}, {"Sec-Fetch-Site": "same-site"}],
)
def test_other_hosts_and_origins_are_refused(served, cookie, header):
    assert ask(served, "/", cookie)[0] == 200
    assert ask(served, "/", cookie | header)[0] == 403


def test_no_download_leaves_the_folder_or_runs_a_script(served, cookie):
    status, headers, body = ask(served, "/files/run/report.html", cookie)
    assert (status, body) == (200, (served.folder / "run/report.html").read_bytes())
    assert "sandbox" in headers.get_all("content-security-policy")
    link = served.folder / "run/link.txt"
    with suppress(OSError):  # Windows lets few accounts make a link.
        link.symlink_to(served.folder.parent / "secret.txt")
    for name in (
        "../secret.txt",
        "run/%2e%2e/%2e%2e/secret.txt",
        *(["run/link.txt"] if link.is_symlink() else []),
        f"{served.folder.parent}/secret.txt",
        "%00",
    ):
        assert ask(served, f"/files/{name}", cookie)[0] == 403


def test_a_port_that_is_taken_is_a_clear_error(served, ecl):
    code, _, said = ecl("serve", "--port", served.port, "--no-browser")
    assert code == 2
    assert f"port {served.port} cannot be used" in said


@pytest.mark.parametrize(("event", "is_a_fault"), [("http.disconnect", False), ("http.request", True)])
def test_only_a_browser_that_has_left_may_go_without_an_answer(event, is_a_fault):
    async def silent(scope, receive, send):
        await receive()

    async def receive():
        return {"type": event}

    app = BaseHTTPMiddleware(silent, lambda request, call_next: call_next(request))
    headers = [(b"host", b"localhost:1"), (b"cookie", b"ecl-workbench-1=token")]
    request = Guard(app, 1, "token")({"type": "http", "path": "/poll", "headers": headers}, receive, None)
    # In a thread, since the browser's driver may have a loop running in this one.
    with ThreadPoolExecutor(1) as pool:
        assert isinstance(pool.submit(asyncio.run, request).exception(), RuntimeError if is_a_fault else NoneType)
