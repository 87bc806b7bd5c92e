"""Writing test corpora, and reading back all that a database holds."""

import json

import ngramdb
from tests.brute_force import text_of

TABLES = ("ngrams", "ngrams_by_domain", "cooccurrence", "runs", "documents", "domains")


def write_corpus(folder, corpus, files=3):
    """Write a random corpus as several JSON Lines files a domain, and return their paths."""
    paths = set()
    for number, (domain, sentences) in enumerate(corpus):
        path = folder / domain / f"{number % files}.jsonl"
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a") as file:
            print(json.dumps({"id": number, "text": text_of(sentences)}), file=file)
        paths.add(path)
    return sorted(paths)


def contents(path):
    """The fingerprint, every table, and some counts from the index."""
    with ngramdb.open(path) as db:
        # Documents are numbered in the order of their adding.
        columns = "COLUMNS(lambda name: name != 'document')"
        tables = {
            name: db.sql(f"SELECT {columns} FROM {name} ORDER BY ALL").fetchall() for name in TABLES
        }
        return db.fingerprint, tables, db.search("the *", None), db.count("cat AND NOT red")
