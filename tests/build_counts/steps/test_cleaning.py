"""`--clean`, on pages whose menus, copies and languages were planted here."""

import itertools
import json
import random

import numpy as np
import pyarrow.parquet as pq
import pytest

import build_counts
import ngramdb
from build_counts.pipeline import Pipeline
from build_counts.sources.fields import Document
from build_counts.steps import documents
from build_counts.steps.cleaning import stages, surveys
from build_counts.steps.cleaning.hashing import lines_of, sketches_of
from ngramdb.errors import InputError
from ngramdb.text import COMMON_WORDS

PLAIN = {"tags": False, "max_order": 1, "cooccurrence_words": 0}
WORDS = COMMON_WORDS["en"].split()
MENU = "Home\nSign in to your account\n"
FOOTER = "\nAll rights are reserved."
GERMAN = "Die alte Mühle steht am Fluss und mahlte das Korn für drei Dörfer."
JAPANESE = "駅の前の店でお茶を飲みました。"


def prose(seed, words=200):
    return " ".join(random.Random(seed).choices(WORDS, k=words)) + "."


def altered(text, changes, seed=0):
    words = text.split()
    for place in random.Random(seed).sample(range(len(words)), changes):
        words[place] = f"new{seed}x{place}"
    return " ".join(words)


def site(name, texts, menu=MENU, footer=FOOTER):
    return [
        {"url": f"https://{name}/{number}", "text": menu + text + footer}
        for number, text in enumerate(texts)
    ]


def texts_of(db):
    with ngramdb.open(db) as opened:
        return sorted(
            text.strip() for (text,) in opened.sql("SELECT text FROM documents").fetchall()
        )


@pytest.fixture
def saved(tmp_path):
    numbers = itertools.count()

    def save(records):
        path = tmp_path / f"{next(numbers)}.jsonl"
        rows = ({"text": each} if isinstance(each, str) else each for each in records)
        path.write_text("".join(json.dumps(row) + "\n" for row in rows))
        return path

    return save


@pytest.fixture
def db(tmp_path):
    return tmp_path / "db"


def clean(sources, db, **options):
    return build_counts.build(sources, db, clean=True, overwrite=True, **PLAIN, **options)


def crawl():
    """Three sites, of which one mirrors another, with foreign pages and copies of equal length."""
    bodies = [prose(seed) for seed in range(14)]
    variants = [altered(prose(99), 1, seed) for seed in range(8)]
    return [
        *site("example.org", [*bodies[:8], GERMAN * 5, ""]),
        *site("mirror.example.net", bodies[:6], "Mirror of the week\n", ""),
        *site("example.com", [*bodies[8:], *variants], "Shop\n", ""),
    ]


def test_each_step_is_reported_and_listed(saved, db, tmp_path, run):
    bodies = [prose(seed) for seed in range(6)]
    pages = site("example.org", [*bodies, ""])
    copy = {"url": "https://example.com/", "id": "twin", "text": altered(bodies[0], 2)[:-9]}
    source, listing = saved([*pages, copy, GERMAN, JAPANESE]), tmp_path / "dropped.jsonl"
    options = "--no-tags", "--max-order=1", "--cooccurrence-words=0"
    result = run("build", source, "--db", db, "--clean", "--dropped", listing, *options)
    assert texts_of(db) == sorted(bodies)
    for line in "language left out: 2,", "repeats: 6,", "other lines: 1,", "copies left out: 1,":
        assert line in result.err
    listed = list(map(json.loads, listing.read_text().splitlines()))
    by_step = {step: [each for each in listed if each["step"] == step] for step in stages._STEPS}
    assert [each["text"] for each in by_step["language"]] == [GERMAN, JAPANESE]
    assert {each["text"] for each in by_step["lines"]} == {MENU + FOOTER.strip()}
    assert [each["url"] for each in by_step["emptied"]] == ["https://example.org/6"]
    (twin,) = by_step["copy"]
    assert (twin["id"], twin["copy_of"]["url"]) == ("twin", "https://example.org/0")


def test_a_japanese_corpus_loses_its_english_and_chinese(saved, db):
    pytest.importorskip("fugashi", reason="needs the ja extra")
    texts = [JAPANESE, "東京都", prose(1), "我们在车站前面的商店里喝了一杯茶然后一起回家了。" * 3]
    clean(saved(texts), db, language="ja")
    assert texts_of(db) == sorted(texts[:2])


def test_a_line_stays_unless_many_pages_of_one_site_have_it(saved, db):
    few = site("example.org", [prose(seed) for seed in range(4)], MENU * 3)
    scattered = [page for n in range(9) for page in site(f"{n}.example.com", [prose(10 + n)])]
    homeless = [MENU + prose(seed) for seed in range(20, 29)]
    report = clean(saved([*few, *scattered, *homeless]), db)
    assert (report.size.documents, report.losses["lines"].documents) == (22, 0)


def test_a_page_that_its_site_has_many_times_keeps_its_text(saved, db):
    body = f"{prose(1)}\n{prose(2)}"
    clean(saved(site("example.org", [f"{body}\nVisit {number}" for number in range(9)])), db)
    (text,) = texts_of(db)
    assert body in text


def test_a_page_with_tags_of_its_own_keeps_its_lines():
    page = Document("", "", "", b"Home", True, [("url", "https://example.org")])
    assert surveys._site(page) and not surveys._site(page._replace(tags=b"[]"))


def test_near_copies_go_and_relatives_stay(saved, db):
    originals = [prose(seed) for seed in range(60)]
    copies = [altered(text, 3, seed) for seed, text in enumerate(originals)]
    relatives = [f"{text[:300]} {prose(100 + n, 130)}" for n, text in enumerate(originals)]
    report = clean(saved([*originals, *copies, *relatives]), db)
    assert report.duplicate_documents == 60
    assert set(relatives) <= set(texts_of(db))


def test_neither_order_nor_the_sharing_of_work_matters(saved, db, monkeypatch):
    pages = crawl()
    expected = clean(saved(pages), db)
    assert expected.size.documents == 15
    monkeypatch.setattr(documents, "PART_BYTES", 8_000)
    monkeypatch.setattr(stages, "_DOCUMENTS_A_SHARE", 12)
    for seed in range(2):
        random.Random(seed).shuffle(pages)
        report = clean([saved(pages[:7]), saved(pages[7:])], db)
        assert (report.fingerprint, report.losses) == (expected.fingerprint, expected.losses)


def test_add_goes_on_cleaning_from_parts_that_hold_no_dropped_text(saved, db):
    bodies = [prose(seed) for seed in range(7)]
    clean(saved([*site("example.org", bodies[:6]), GERMAN]), db)
    stored = repr([pq.read_table(path).to_pylist() for path in db.glob("documents/*")])
    assert "Sign in" not in stored and "Fluss" not in stored
    longer_copy = f"{bodies[0]} And more."
    report = build_counts.add(saved([*site("example.org", [bodies[6], longer_copy]), JAPANESE]), db)
    assert texts_of(db) == sorted(bodies)
    assert [loss.documents for loss in report.losses.values()] == [1, 2, 0, 1]


def test_a_removed_page_may_come_back_and_still_loses_its_menu(saved, db):
    bodies = [prose(seed) for seed in range(5)]
    pages = site("example.org", bodies)
    clean(saved(pages), db)
    build_counts.remove(db, where="url NOT LIKE '%/0'")
    build_counts.add(saved(pages[1:2]), db)
    assert texts_of(db) == sorted(bodies[:2])


def test_stored_pages_help_to_make_a_line_repeated(saved, db):
    bodies = [prose(seed) for seed in range(5)]
    clean(saved(site("example.org", bodies[:4])), db)
    build_counts.add(saved(site("example.org", bodies[4:])), db)
    assert ngramdb.open(db).count("sign in").documents == 4


def test_a_stopped_build_does_not_clean_again(saved, db, monkeypatch):
    source = saved(crawl())
    expected = clean(source, db.with_name("whole")).fingerprint
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Pipeline, "_tokenise", lambda *arguments: 1 / 0)
        clean(source, db)
    monkeypatch.setattr(surveys, "read_part", None)
    assert clean(source, db).fingerprint == expected


def test_a_cluster_cleans_alike(saved, db):
    distributed = pytest.importorskip("distributed", reason="needs the cluster extra")
    source = saved(crawl())
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        report = clean(source, db, scheduler=cluster.scheduler_address)
    assert report.fingerprint == clean(source, db).fingerprint


def test_exact_copies_are_listed_too(saved, db, tmp_path):
    listing = tmp_path / "dropped.jsonl"
    build_counts.build(
        saved(["Tea.", "Tea!", "Tea."]), db, deduplicate=True, dropped=listing, **PLAIN
    )
    listed = json.loads(listing.read_text())
    assert (listed["id"], listed["copy_of"]["id"]) == ("3", "1")


def test_refusals(saved, db, tmp_path):
    source = saved([GERMAN])
    with pytest.raises(InputError, match="left no document"):
        clean(source, db)
    with pytest.raises(InputError, match="no source"):
        clean(source, db, dropped=source)
    with pytest.raises(InputError, match="Give one"):
        build_counts.build(source, db, dropped=tmp_path / "list", overwrite=True)


def test_sketches_agree_as_often_as_texts_share_their_grams():
    def grams(text):
        words = text.rstrip(".").split()
        return {tuple(words[at : at + 5]) for at in range(len(words) - 4)}

    errors = []
    for seed in range(200):
        pair = prose(seed), altered(prose(seed), seed % 50, seed)
        ours, theirs = sketches_of([text.encode() for text in pair], "").characters
        share = len(grams(pair[0]) & grams(pair[1])) / len(grams(pair[0]) | grams(pair[1]))
        errors.append(np.mean(ours == theirs) - share - (1 - share) / 64)
    assert abs(np.mean(errors)) < 0.01 and np.std(errors) < 0.05


def test_the_hashes_that_databases_store_never_change():
    lines = lines_of(
        [b"Sign in\n\n  Sign in "], np.array([surveys._site_number("a.org")], np.uint64)
    )
    assert (lines.starts.tolist(), lines.ends.tolist()) == ([0, 9], [8, 19])
    assert lines.hashes.tolist() == [8735876413571785929] * 2
