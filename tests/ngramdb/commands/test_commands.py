import io
import subprocess
import sys

import pytest


@pytest.fixture(scope="module")
def path(make_database):
    chat = ["green tea and black tea", "=cmd \x1b[31m red"]
    return make_database({"chat": chat, "news": ["Tea is dear. We drink tea."]}).path


def test_count_prints_a_record_for_each_query_in_order(run, path, tmp_path):
    (tmp_path / "queries").write_text("tea AND dear\r\n\r\nzorba\r\n", "utf-16")
    outcome = run("count", "Tea", "--file", tmp_path / "queries", "--db", path, "--format", "json")
    keys = "query", "tokens", "occurrences", "sentences", "documents"
    assert [tuple(map(record.get, keys)) for record in outcome.records] == [
        ("Tea", ["tea"], 4, 3, 2),
        ("tea AND dear", ["tea", "dear"], None, 1, 1),
        ("zorba", ["zorba"], 0, 0, 0),
    ]
    (info,) = run("info", "--db", path, "--format", "json").records
    assert outcome.records[0]["fingerprint"] == info["fingerprint"]
    assert (info["sentences"], info["documents"], list(info["domains"])) == (4, 3, ["chat", "news"])


def test_a_bad_query_in_a_file_names_its_line(run, path, tmp_path):
    (tmp_path / "queries").write_text("tea\n(tea\n")
    outcome = run("count", "--file", tmp_path / "queries", "--db", path)
    assert (outcome.status, outcome.out) == (2, "")
    assert "queries, line 2" in outcome.err


def test_domains_side_by_side(run, path, monkeypatch):
    monkeypatch.setenv("NGRAMDB", str(path))
    header, row = run("count", "drink", "--by-domain").out.splitlines()
    assert (header.split()[-2:], row.split()) == (["chat", "news"], ["drink", "0.00", "125,000.00"])


def test_search_shows_shares(run, path):
    outcome = run("search", "* tea", "--db", path, "--domain", "chat", "--format", "json")
    found = [(r["phrase"], r["occurrences"], r["share"]) for r in outcome.records]
    assert found == [("black tea", 1, 0.5), ("green tea", 1, 0.5)]
    assert "█" in run("search", "* tea", "--db", path).out


def test_examples_line_up_on_the_match(run, path):
    lines = run("examples", "tea", "--db", path, "--domain", "news").out.splitlines()
    assert lines[0].index("Tea") == lines[1].index("tea")
    assert lines[0].endswith("news/texts.jsonl #2")


def test_collocates(run, path):
    outcome = run(
        "collocates", "tea", "--db", path, "--min-count", 1, "--side", "left", "--window", 1
    )
    assert {line.split()[0] for line in outcome.out.splitlines()[1:]} == {"black", "drink", "green"}


@pytest.mark.parametrize("command", [("examples", "red"), ("sql", "SELECT text FROM documents")])
def test_terminal_codes_in_the_corpus_are_spelt_out(run, path, command):
    assert r"\x1b[31m" in run(*command, "--db", path).out


def test_csv_guards_against_formulas(run, path):
    statement = "SELECT left(text, 4) AS t, -1 AS n FROM documents WHERE id = '1'"
    assert run("sql", statement, "--db", path, "--format", "csv").out == "t,n\n'=cmd,-1\n"
    assert run("sql", statement, "--db", path, "--format", "raw-csv").out == "t,n\n=cmd,-1\n"


def test_sql_reads_a_script_from_a_pipe(run, path, monkeypatch):
    script = b"CREATE TABLE t AS SELECT hits('tea') AS n; FROM t"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(script)))
    assert run("sql", "--db", path, "--format", "json").records == [{"n": 2}]


def test_sql_as_json_is_strictly_json(run, path):
    outcome = run("sql", "SELECT 'nan'::DOUBLE AS a, 1.5 AS b", "--db", path, "--format", "json")
    assert outcome.out == '{"a": null, "b": 1.5}\n'


def test_the_sql_prompt_outlives_an_error(run, path, monkeypatch):
    typed = io.StringIO("SELECT nope;\nSELECT ';'\n AS sign;\n")
    typed.isatty = lambda: True
    monkeypatch.setattr(sys, "stdin", typed)
    outcome = run("sql", "--db", path, "--format", "csv")
    assert (outcome.status, "nope" in outcome.err) == (0, True)
    assert "sign\n;\n" in outcome.out


@pytest.mark.parametrize("command", ["count", "search", "examples", "sql"])
def test_a_missing_database_is_an_error(run, tmp_path, command):
    outcome = run(command, "tea", "--db", tmp_path)
    assert (outcome.status, outcome.out) == (2, "")
    assert "No database" in outcome.err


def test_counting_imports_nothing_heavy(path):
    script = (
        "import sys; from ngramdb import cli; cli.run(['count', '~tea', '--db', sys.argv[1]]);"
        "print({'spacy', 'duckdb', 'pyarrow', 'detectors', 'build_counts'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path]).endswith(b"set()\n")
