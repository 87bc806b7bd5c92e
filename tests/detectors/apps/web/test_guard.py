"""Who may ask, how much, and that a slow request holds up no other."""

import contextlib
import http.client
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from detectors import Checker
from detectors.apps.web import limits
from detectors.apps.web.corpora import Corpus

READING_ROUTES = [
    ("GET", "/api/info", None),
    ("GET", "/api/count?query=tea", None),
    ("GET", "/api/examples?query=tea", None),
    ("POST", "/api/sql", {"sql": "SELECT 1"}),
    ("POST", "/api/check", {"text": "Tea."}),
]
CHECK = "/v2/check?language=en&text=Tea."


@pytest.mark.parametrize("host", ["localhost:8081", "127.0.0.1", "[::1]:8081", "Desk.test:80"])
def test_known_hosts_are_answered(client, host):
    assert client.get("/api/info", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize("path", ["/", "/api/info", CHECK])
@pytest.mark.parametrize("host", ["other.test", "localhost.other.test:8081", "192.0.2.1", "[", ""])
def test_other_hosts_are_refused(client, host, path):
    answer = client.get(path, headers={"Host": host})
    assert answer.status_code == 403
    assert "--allow-host" in answer.text


def test_a_server_for_every_address_takes_any_address_but_no_name(serving, english):
    with serving(english, hosts=["0.0.0.0"]) as client:
        assert client.get("/", headers={"Host": "192.0.2.1:8081"}).status_code == 200
        assert client.get("/", headers={"Host": "other.test:8081"}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_other_sites_are_refused(client, headers):
    for method, path, body in [*READING_ROUTES, ("GET", CHECK, None), ("OPTIONS", CHECK, None)]:
        answer = client.request(method, path, json=body, headers=headers)
        assert answer.status_code == 403
        assert "access-control-allow-origin" not in answer.headers


@pytest.mark.parametrize("origin", ["moz-extension://1234", "http://wiki.test"])
def test_plug_ins_and_invited_sites_may_check_and_no_more(client, origin):
    for method in ("OPTIONS", "GET"):
        answer = client.request(method, CHECK, headers={"Origin": origin})
        assert answer.is_success
        assert answer.headers["access-control-allow-origin"] == origin
    for method, path, body in READING_ROUTES:
        answer = client.request(method, path, json=body, headers={"Origin": origin})
        assert answer.status_code == 403


def test_only_the_page_s_own_files_are_served(client):
    assert client.get("/static/main.js").headers["content-type"].startswith("text/javascript")
    assert client.get("/static/%2e%2e/app.py").status_code == 404


@contextlib.contextmanager
def unfinished_post(client, path, header, value):
    connection = http.client.HTTPConnection("127.0.0.1", client.base_url.port, timeout=30)
    with contextlib.closing(connection):
        connection.putrequest("POST", path)
        connection.putheader(header, value)
        connection.endheaders()
        yield connection


@pytest.mark.parametrize("path", ["/api/check", "/v2/check"])
def test_a_large_body_is_refused_before_it_is_sent(client, path):
    with unfinished_post(client, path, "Content-Length", limits.BODY_BYTES + 1) as connection:
        assert connection.getresponse().status == 413


@pytest.mark.parametrize("path", ["/api/check", "/v2/check"])
def test_an_endless_body_is_refused_at_the_limit(client, path):
    size = limits.BODY_BYTES + 1
    with unfinished_post(client, path, "Transfer-Encoding", "chunked") as connection:
        connection.send(b"%x\r\n%s\r\n" % (size, b" " * size))
        assert connection.getresponse().status == 413


def test_long_texts_and_batches_are_refused(client):
    text = "a" * (limits.TEXT_CHARACTERS + 1)
    answers = [
        client.post("/api/check", json={"text": text}),
        client.post("/v2/check", data={"language": "en", "text": text}),
        client.post("/api/count", json={"queries": ["a"] * (limits.QUERIES + 1)}),
        client.post("/api/sql", json={"sql": " " * (limits.SQL_CHARACTERS + 1)}),
    ]
    assert [answer.status_code for answer in answers] == [400] * 4


def test_a_batch_stops_when_its_time_is_up(client, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_SECONDS", 0)
    assert "stopped" in client.post("/api/count", json={"queries": ["tea"]}).json()["error"]


def test_a_client_that_stops_sending_holds_up_no_other(client):
    with unfinished_post(client, "/api/check", "Content-Length", 100):
        assert client.post("/api/check", json={"text": "Tea."}).is_success


def test_a_queue_of_slow_checks_holds_up_no_other_request(serving, english):
    started, released = threading.Event(), threading.Event()

    class SlowOnLongTexts(Checker):
        def check_prose(self, prose):
            if len(prose.text) < 100:
                return super().check_prose(prose)
            started.set()
            released.wait()
            return []

    corpus = Corpus("slow", english.database, SlowOnLongTexts(english.database))
    with serving(corpus) as client, ThreadPoolExecutor(50) as pool:
        body = {"text": "Tea. " * 3000}
        slow = [pool.submit(client.post, "/api/check", json=body) for _ in range(50)]
        try:
            assert started.wait(60)
            assert client.post("/api/check", json={"text": "She go home."}).json()["findings"]
            assert client.get("/api/count?query=tea").json()["occurrences"] == 5
            assert client.get("/").is_success
            assert not any(request.done() for request in slow)
        finally:
            released.set()
        assert all(request.result().is_success for request in slow)
