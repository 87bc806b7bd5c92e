"""The database among a researcher's other tools: data frames, process pools and notebooks."""

import multiprocessing
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from jupyter_client.manager import start_new_kernel

import build_counts
import ngramdb
from ngramdb.runtime import spreading


@pytest.fixture(scope="module")
def db(make_database):
    return make_database(["I don't know. Tea AND (milk) * <b>two</b>, I cannot say."])


def test_plain_strings_have_no_operators(db):
    assert db.tokenize("I don't know") == ["i", "do", "n't", "know"]
    assert db.frequencies(["AND (milk) *", "I DON’T", "tea * milk", '"', ""]).tolist() == [
        1,
        1,
        0,
        0,
        0,
    ]


def test_a_word_of_several_tokens_is_not_a_silent_zero(db):
    phrases = [["don't", "know"], ["I", "cannot"], ["know."], ["<s>", "i"], ["won't"], ["n't"]]
    for _ in range(2):
        assert db.occurrences(phrases).tolist() == [1, 1, 1, 1, 0, 1]
    assert db.count("{don't}").occurrences == 0


@pytest.mark.parametrize(
    "column",
    [
        iter,
        pa.array,
        lambda rows: pa.chunked_array([rows]),
        lambda rows: pd.Series(rows, index=[7, 3]),
    ],
)
def test_a_column_is_a_batch(db, column):
    assert db.frequencies(column(["I", "red"])).tolist() == [2, 0]
    assert db.hits(column(["red", "tea AND i"])).tolist() == [0, 1]
    assert db.occurrences(column([["i", "do"], ["red"]])).tolist() == [1, 0]
    assert db.spellings(column(["and", "red"])) == [{"AND": 1}, {}]


@pytest.mark.parametrize(
    ("method", "batch", "message"),
    [
        ("frequencies", pd.Series(["a", np.nan]), "Item 1 .* nan"),
        ("hits", ["a", "b", "c AND"], "Item 2 .* character 6"),
        ("occurrences", [("a",), None], "Item 1 .* None"),
        ("occurrences", [("a",), ("b",), ("c", 3)], "Item 2 "),
        ("occurrences", np.array(["a b"]), "Item 0 .* `frequencies`"),
        ("frequencies", "a b", "a list or a column"),
        ("frequencies", pd.DataFrame({"text": ["a"]}), "one column"),
    ],
)
def test_a_bad_item_is_named_by_its_position(db, method, batch, message):
    with pytest.raises(ngramdb.QueryError, match=message):
        getattr(db, method)(batch)


@pytest.mark.parametrize("threads", [None, 1, 3])
def test_a_large_batch_keeps_its_order_on_any_number_of_threads(db, monkeypatch, threads):
    pools = []
    monkeypatch.setattr(spreading, "cores", lambda: 4)
    monkeypatch.setattr(
        spreading, "ThreadPoolExecutor", lambda n: pools.append(n) or ThreadPoolExecutor(n)
    )
    with pickle.loads(pickle.dumps(ngramdb.open(db.path, threads=threads))) as limited:
        for _ in range(2):  # The first batch expects to wait for the disk.
            phrases = [("i",), ("don't", "know"), ("nothing",)] * 1000
            assert limited.occurrences(phrases).tolist() == [2, 1, 0] * 1000
        assert limited.hits(["tea AND i", "x", "x OR tea"] * 200).tolist() == [1, 0, 1] * 200
        with pytest.raises(ngramdb.QueryError, match="Item 3000 "):
            limited.occurrences([*phrases, "tea"])
        with pytest.raises(ngramdb.QueryError, match="Item 600 "):
            limited.hits(["tea"] * 600 + ["tea AND"])
    assert not pools if threads == 1 else pools[:2] == [threads or 32, threads or 4]


def test_results_turn_into_data_frames(db):
    assert db.search("i *").to_pandas()["phrase"].tolist() == ["i can", "i do"]
    assert list(db.next("i").to_pandas()["probability"]) == [0.5, 0.5]
    assert db.overlap("Well, I don't know.").to_arrow()["tokens"].to_pylist() == [5]
    assert "start" in db.examples("absent").to_pandas().columns


def test_a_process_pool_reads_what_its_parent_opened(make_database, tmp_path):
    db = make_database(["Green tea."])
    (tmp_path / "more.txt").write_text("More tea.")
    build_counts.add(tmp_path / "more.txt", db.path)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert [found.occurrences for found in pool.map(db.count, ["tea", "more"])] == [1, 0]
        overlap = pool.submit(db.overlap, "green tea", 2).result()
    assert (overlap.covered, overlap.to_dicts()) == (2, db.overlap("green tea", 2).to_dicts())
    with ngramdb.open(db.path) as closed:
        pass
    with pytest.raises(ngramdb.DatabaseError, match="closed"):
        pickle.dumps(closed)


def test_a_notebook_runs_sql_and_shows_tables(db, tmp_path, monkeypatch):
    for name in "IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR":
        monkeypatch.setenv(name, str(tmp_path))
    cells = [
        f"import sys; assert sys.prefix == {sys.prefix!r}; sys.modules['ipywidgets'] = None",
        f"import ngramdb; db = ngramdb.open({str(db.path)!r})",
        "db.sql('SELECT occurrences FROM ngrams WHERE ngram = $1', ['i']).fetchall()",
        "db.examples('two')",
    ]
    messages = []
    manager, client = start_new_kernel(startup_timeout=300)
    try:
        for cell in cells:
            reply = client.execute_interactive(cell, timeout=300, output_hook=messages.append)
            assert reply["content"]["status"] == "ok", reply["content"].get("evalue")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    rows, table = (m["content"]["data"] for m in messages if m["msg_type"] == "execute_result")
    assert rows["text/plain"] == "[(2,)]"
    assert "<td>Tea AND (milk) * &lt;b&gt;two&lt;/b&gt;, I cannot say.</td>" in table["text/html"]
