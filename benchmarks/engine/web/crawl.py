"""A crawl made from a corpus, and the truth about its copies."""

import gzip
import json
import random
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import decompressed

PAGE_CHARACTERS = 5_000
PAGES_A_SITE = 100
MENU_LINES = 20
COPIES_SHARE = 0.9
DATE = "2024-05-18T01:58:10Z"


def pages_of(corpus: Path) -> Iterator[str]:
    for path in sorted(corpus.rglob("*.jsonl*")):
        with path.open("rb") as file:
            for record in decompressed(file, str(path)):
                text, start = json.loads(record)["text"], 0
                while start < len(text):
                    end = text.find("\n", start + PAGE_CHARACTERS) + 1 or len(text)
                    if page := text[start:end].strip():
                        yield page
                    start = end


def grams_of(text: str) -> NDArray[np.int64]:
    words = re.findall(r"\w+", text.lower())
    grams = zip(*(words[start:] for start in range(5)), strict=False)
    return np.fromiter(set(map(hash, grams)) or [hash(text)], np.int64)


def near_copy(text: str, chance: random.Random) -> str:
    """Changes one word after another, for as long as each text keeps the share that is asked."""
    pieces, own = re.split(r"(\w+)", text), grams_of(text)
    places = chance.sample(range(1, len(pieces), 2), len(pieces) // 2)
    safe = int(len(own) * (1 - COPIES_SHARE)) // 6
    for number, place in enumerate(places):
        pieces[place] = f"changed{chance.randrange(1000)}"
        if number >= safe:
            theirs = grams_of(changed := "".join(pieces))
            if len(np.intersect1d(own, theirs)) < COPIES_SHARE * max(len(own), len(theirs)):
                break
            text = changed
    return text


def write_crawl(bodies: list[str], stem: Path) -> None:
    with (
        gzip.open(f"{stem}.jsonl.gz", "wt", 1) as records,
        Path(f"{stem}.wet.gz").open("wb") as wet,
    ):
        for number, body in enumerate(bodies):
            site = number // PAGES_A_SITE
            url = f"https://site{site}.example.org/{number}"
            text = "".join(f"Section {line} of site {site}\n" for line in range(MENU_LINES)) + body
            print(json.dumps({"id": number, "url": url, "date": DATE, "text": text}), file=records)
            block = text.encode()
            head = (
                f"WARC/1.0\r\nWARC-Type: conversion\r\nWARC-Target-URI: {url}\r\n"
                f"WARC-Date: {DATE}\r\nWARC-Record-ID: <{number}>\r\n"
                f"Content-Type: text/plain\r\nContent-Length: {len(block)}\r\n\r\n"
            )
            wet.write(gzip.compress(head.encode() + block + b"\r\n\r\n", 1))


def distinct_pages(bodies: list[str]) -> set[int]:
    """Those that share less than half of their 5-grams with any one other page, by brute force."""
    grams = list(map(grams_of, bodies))
    owners = np.repeat(np.arange(len(grams), dtype=np.int32), list(map(len, grams)))
    order = np.argsort(every := np.concatenate(grams))
    every, owners = every[order], owners[order]
    is_repeated = np.append(same := every[1:] == every[:-1], False) | np.append(False, same)
    repeated = np.bincount(owners[is_repeated], minlength=len(grams))
    distinct = set()
    for number, own in enumerate(grams):
        if 2 * repeated[number] >= len(own):
            spans = zip(every.searchsorted(own), every.searchsorted(own, "right"), strict=True)
            shared = np.bincount(np.concatenate([owners[start:end] for start, end in spans]))
            shared[number] = 0
            if 2 * shared.max() >= len(own):
                continue
        distinct.add(number)
    return distinct
