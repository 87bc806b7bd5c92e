import csv
import io
import re
import signal
import subprocess
import sys

import httpx
import psutil
import pytest

from detectors.apps.output.records import finding_record
from detectors.apps.web.app import listen


def test_info_describes_each_corpus(client, english):
    first, second = client.get("/api/info").json()["corpora"]
    assert (first["language"], second["language"]) == ("en", "ja")
    assert first["fingerprint"] == english.database.fingerprint
    assert {name: size["documents"] for name, size in first["domains"].items()} == {
        "letters": 3,
        "news": 2,
    }


def test_a_count_is_what_the_command_line_prints(client, english, run):
    [printed] = run("count", "Green tea", "--db", english.database.path, "--format", "json").records
    answer = client.get("/api/count", params={"query": "Green tea"}).json()
    fields = ["query", "tokens", "occurrences", "sentences", "documents"]
    assert [answer[name] for name in fields] == ["Green tea", ["green", "tea"], 3, 3, 2]
    assert [answer[name] for name in fields] == [printed[name] for name in fields]


def test_a_batch_is_counted_in_order(client):
    body = {"queries": ["* tea", "zebra", "tea AND green"], "domain": "letters"}
    counts = client.post("/api/count", json=body).json()["counts"]
    assert [(count["occurrences"], count["sentences"]) for count in counts] == [
        (4, 4),
        (0, 0),
        (None, 2),
    ]


def test_each_match_carries_a_query_that_counts_it(client):
    matches = client.get("/api/search", params={"pattern": "* *", "limit": 1000}).json()["matches"]
    counts = client.post("/api/count", json={"queries": [match["query"] for match in matches]})
    assert len(matches) > 30
    assert [c["occurrences"] for c in counts.json()["counts"]] == [
        m["occurrences"] for m in matches
    ]


def test_rates_are_per_million_tokens_of_each_domain(client, english):
    letters, news = client.get("/api/rates", params={"query": "green tea"}).json()["rates"]
    assert (letters["count"], news["count"]) == (2, 1)
    assert news["per_million"] == pytest.approx(1e6 / english.database.domains["news"].tokens)


def test_examples_point_at_the_match(client):
    found = client.get("/api/examples", params={"query": "花を", "language": "ja"}).json()
    [example] = found["examples"]
    assert example["text"] == "𠮷田さんは赤い花を買った。"
    assert example["text"][example["start"] : example["end"]] == "花を"


def test_findings_are_those_of_the_checker(client, english):
    text = "🍣🍣 She go home."
    findings = client.post("/api/check", json={"text": text}).json()["findings"]
    assert findings == [finding_record(finding) for finding in english.checker.check(text)]
    assert [(finding["start"], finding["text"]) for finding in findings] == [(7, "go")]


def test_markdown_code_is_not_checked(client):
    body = {"text": "```\nShe go home.\n```\n\nShe *go* home.", "format": "markdown"}
    [finding] = client.post("/api/check", json=body).json()["findings"]
    assert (finding["line"], finding["column"]) == (5, 6)


def test_sql_gives_exact_values_and_says_when_it_is_cut_short(client):
    sql = "SELECT occurrences('tea'), (2 ** 60)::BIGINT, 'nan'::DOUBLE, [1.5], NULL FROM range(3)"
    answer = client.post("/api/sql", json={"sql": sql, "limit": 2}).json()
    assert answer["rows"] == [[5, str(2**60), "nan", [1.5], None]] * 2
    assert answer["truncated"]


def test_csv_keeps_text_as_text(client):
    sql = """SELECT '=1+1' AS formula, 'a,"b"' AS quoted, -1 AS number, '花' AS word"""
    answer = client.post("/api/sql", json={"sql": sql, "format": "csv"})
    assert list(csv.reader(io.StringIO(answer.text))) == [
        ["formula", "quoted", "number", "word"],
        ["'=1+1", 'a,"b"', "-1", "花"],
    ]


@pytest.mark.parametrize(
    ("route", "body", "reason"),
    [
        ("count", b'{"queries": ["tea", "(tea"]}', "queries.1"),
        ("count", b'{"queries": ["tea"], "domain": "poems"}', "poems"),
        ("count", b'{"queries": ["tea"], "language": "de"}', "English (en) and Japanese (ja)"),
        ("count", b'{"query": "tea"}', "queries: Field required"),
        ("check", b'{"text": "Hello.", "only": ["agrement"]}', "Did you mean 'agreement'"),
        ("check", b'{"text": "\\ud83c"}', "text:"),
        ("check", b'{"text": ', "JSON object"),
        ("check", b"[" * 100_000, "body"),
        ("sql", b'{"sql": "SELECT colour FROM ngrams"}', "colour"),
        ("sql", b'{"sql": "SELEC 1"}', "syntax error"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_requests_are_explained(client, route, body, reason):
    headers = {"Content-Type": "application/json"}
    answer = client.post(f"/api/{route}", content=body, headers=headers)
    assert answer.status_code == 400
    assert reason in answer.json()["error"]


@pytest.mark.parametrize("has_database", [False, True])
def test_the_command_serves_both_languages_until_interrupted(english, has_database):
    program = "from ngramdb.cli import main; main()"
    command = [sys.executable, "-c", program, "serve", "--port", "0", "--jobs", "2"]
    command += ["--db", str(english.database.path)] * has_database
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as p:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", p.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
                served = client.get("api/info").json()["corpora"]
                checked = client.post("api/check", json={"text": "説明画面が表示します。"}).json()
        finally:
            p.send_signal(signal.SIGINT)
        assert "Traceback" not in p.communicate()[1]
    assert p.returncode == 0
    assert [corpus["language"] for corpus in served] == ["en", "ja"]
    assert (served[0]["fingerprint"] == english.database.fingerprint) == has_database
    assert [finding["suggestions"][0] for finding in checked["findings"]] == ["を"]


def test_checks_run_in_other_processes_which_may_die_and_end_with_the_server():
    program = "from ngramdb.cli import main; main()"
    command = [sys.executable, "-c", program, "serve", "--port", "0", "--lang", "en", "--jobs", "2"]
    for victim in ("worker", "server"):
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = re.search(r"http://\S+", server.stdout.readline())[0]
                workers = psutil.Process(server.pid).children()
                assert len(workers) == 3
                if victim == "worker":
                    workers[0].kill()
                with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
                    found = client.post("api/check", json={"text": "She go home."}).json()
                    refused = client.post("api/check", json={"text": "Hi.", "only": ["x"]})
            finally:
                server.kill()
        assert found["findings"][0]["suggestions"][0] == "goes"
        assert refused.status_code == 400
        _, alive = psutil.wait_procs(workers, timeout=1)
        assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in alive)


def test_a_taken_port_is_explained(run):
    with listen("127.0.0.1", 0) as taken:
        outcome = run("serve", "--port", taken.getsockname()[1])
    assert outcome.status == 2
    assert "--port" in outcome.err


def test_a_missing_database_is_an_error(run, tmp_path):
    outcome = run("serve", "--port", 0, "--db", tmp_path / "absent")
    assert outcome.status == 2
    assert "absent" in outcome.err
