"""SQL from the page reads this database, and can do nothing else."""

import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from detectors.apps.web.limits import SQL_ROWS, SqlLimits

ENDLESS = "SELECT sum(hash(range)) FROM range(1e15::BIGINT)"


def ask(client, sql, **options):
    return client.post("/api/sql", json={"sql": sql, **options}).json()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def strict(serving, english):
    limits = SqlLimits(seconds=1, memory_bytes=2**26, result_bytes=10_000)
    with serving(replace(english, sql_limits=limits)) as client:
        yield client


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT * FROM ngrams WHERE w1 = 'green';",
        "FROM ngrams_by_domain JOIN domains USING (domain)",
        "SELECT text FROM documents UNION ALL SELECT w1 FROM cooccurrence",
        "WITH RECURSIVE t(n) AS (SELECT 1 UNION SELECT n + 1 FROM t WHERE n < 3) FROM t",
        "SELECT hits(word) FROM unnest(['tea', 'copy']) AS words(word) -- DROP TABLE",
        "DESCRIBE ngrams",
        "SHOW TABLES",
    ],
)
def test_reading_is_allowed(client, sql):
    assert ask(client, sql)["rows"]


@pytest.mark.parametrize(
    "sql",
    [
        "FROM '{file}'",
        "FROM '{tables}/../../../{sibling}/private.csv'",
        "FROM read_text('{file}')",
        "SELECT (SELECT secret FROM read_csv('{file}'))",
        "FROM glob('{file}')",
        "FROM query('FROM ''{file}''')",
        "DESCRIBE '{file}'",
    ],
)
def test_no_other_file_can_be_read(client, english, tmp_path, sql):
    file = tmp_path / "private.csv"
    file.write_text("secret\nswordfish\n")
    tables = english.database.tables_folder
    error = ask(client, sql.format(file=file, tables=tables, sibling=tmp_path.name))["error"]
    assert "Permission Error" in error or "not available here" in error


@pytest.mark.parametrize(
    "sql",
    [
        "COPY (SELECT 1) TO '{tables}/new.csv'",
        "WITH copied AS (COPY (SELECT 1) TO '{tables}/new.csv') SELECT * FROM copied",
        "SELECT 1; COPY (SELECT 1) TO '{tables}/new.csv'",
        "EXPLAIN ANALYZE COPY (SELECT 1) TO '{tables}/new.csv'",
        "EXPORT DATABASE '{tables}/exported'",
        "ATTACH '{tables}/new.duckdb'",
        "FROM enable_logging(storage = 'file', storage_path = '{tables}/log')",
        "CREATE TABLE notes AS SELECT 1",
        "DROP VIEW ngrams",
        "INSTALL '{tables}/absent.duckdb_extension'",
        "LOAD json",
        "SET memory_limit = '100GB'",
        "RESET lock_configuration",
        "PRAGMA threads = 64",
    ],
)
def test_nothing_can_be_written_loaded_or_set(client, english, sql):
    before = contents(english.database.path)
    error = ask(client, sql.format(tables=english.database.tables_folder))["error"]
    assert any(reason in error for reason in ("Only SELECT", "not available", "one statement"))
    assert contents(english.database.path) == before


def test_the_settings_are_locked(client):
    names = ["enable_external_access", "autoload_known_extensions", "lock_configuration"]
    sql = "SELECT " + ", ".join(f"current_setting('{name}')" for name in names)
    assert ask(client, sql)["rows"] == [[False, False, True]]


def test_rows_are_limited_and_a_csv_is_never_cut_short(client):
    assert "limit" in ask(client, "SELECT 1", limit=SQL_ROWS + 1)["error"]
    answer = ask(client, "FROM range(1e12::BIGINT)")
    assert (len(answer["rows"]), answer["truncated"]) == (SQL_ROWS, True)
    assert "over 5 rows" in ask(client, "FROM range(6)", limit=5, format="csv")["error"]


def test_the_size_of_a_result_is_limited(strict):
    assert "10,000 bytes" in ask(strict, "SELECT repeat('x', 6000) FROM range(2)")["error"]


def test_memory_is_limited(strict):
    assert "64 MiB" in ask(strict, "SELECT len(list(range)) FROM range(1e8::BIGINT)")["error"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps the whole process")
def test_one_huge_value_is_limited_too(strict):
    assert "64 MiB" in ask(strict, "SELECT length(repeat('x', 3e9::BIGINT))")["error"]


def test_time_is_limited_and_others_are_answered_meanwhile(strict):
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(ask, strict, ENDLESS)
        assert strict.get("/api/count?query=tea").json()["occurrences"] == 5
        assert not slow.done()
        assert "stopped after 1 seconds" in slow.result()["error"]


def test_a_statement_that_ignores_interruption_is_killed(strict):
    stubborn = "SELECT len(regexp_extract(repeat('ab', 9000000), '(a|b)*a(a|b){999}', 1))"
    assert "stopped after" in ask(strict, stubborn)["error"]
    assert ask(strict, "SELECT 1")["rows"] == [[1]]


def test_a_condition_has_the_limits_of_a_statement(strict):
    def error(where):
        return strict.get("/api/count", params={"query": "tea", "where": where}).json()["error"]

    assert "takes no query" in error("EXISTS (FROM range(3))")
    assert "stopped after" in error(
        "levenshtein(repeat(domain[1], 300000), repeat('b', 300000)) > 0"
    )
