"""The server's latency for one client and for eight, against the same checks in this process.

python -m benchmarks.server --db DIR [--texts ../shared/eval/en/conll2013.m2]
"""

import argparse
import contextlib
import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx

import ngramdb
from detectors import Checker
from detectors.apps.web.limits import TEXT_CHARACTERS
from detectors.edits import m2

WORDS = 300
CLIENTS = 8
CHECKS = 20
"""For each row of one client. Its texts and the crowd's are new to the server."""
ENDLESS_SQL = "SELECT sum(hash(range)) FROM range(1e15::BIGINT)"

Task = Callable[[str], object]


def passages(path: Path) -> Iterator[str]:
    """Learners' sentences, untokenised and joined until they hold WORDS words."""
    text = ""
    for sentence in m2.read(path):
        text += re.sub(r" (?=[.,;:!?)]|n't|'[a-z])", "", " ".join(sentence.tokens)) + " "
        if len(text.split()) >= WORDS:
            yield text
            text = ""


@contextlib.contextmanager
def served(db: Path | None) -> Iterator[httpx.Client]:
    command = [sys.executable, "-c", "from ngramdb.cli import main; main()", "serve", "--port", "0"]
    command += ["--db", str(db)] if db else ["--lang", "en"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            [address] = re.findall(r"http://\S+", server.stdout.readline())
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


@contextlib.contextmanager
def kept_busy(work: Callable[[], object]) -> Iterator[None]:
    done = threading.Event()

    def repeat() -> None:
        while not done.is_set():
            work()

    with ThreadPoolExecutor(1) as pool:
        busy = pool.submit(repeat)
        try:
            yield
        finally:
            done.set()
        busy.result()


def measure(name: str, task: Task, texts: Sequence[str], clients: int = 1) -> float:
    """Print a row of the table, and return its median."""

    def attempt(text: str) -> tuple[float, bool]:
        began = time.perf_counter()
        try:
            task(text)
        except httpx.HTTPError:
            return time.perf_counter() - began, True
        return time.perf_counter() - began, False

    began = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        seconds, failures = zip(*pool.map(attempt, texts), strict=True)
    rate = len(texts) / (time.perf_counter() - began)
    median = statistics.median(seconds)
    slow = statistics.quantiles(seconds, n=20, method="inclusive")[-1]
    print(
        f"| {name} | {clients} | {len(texts)} | {1000 * median:,.1f} | {1000 * slow:,.1f} "
        f"| {rate:,.1f} | {sum(failures)} |",
        flush=True,
    )
    return median


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, help="an English database; the starter by default")
    parser.add_argument("--texts", type=Path, default=Path("../shared/eval/en/conll2013.m2"))
    options = parser.parse_args()
    texts = list(passages(options.texts))
    if len(texts) < 4 * CHECKS:
        parser.error(f"{options.texts} has fewer than {4 * CHECKS * WORDS:,} words")
    warm_up, alone, crowded = texts[:3], texts[3 : 3 + CHECKS], texts[3 + 2 * CHECKS :]
    beside = texts[3 + CHECKS : 3 + 2 * CHECKS]
    phrases = [" ".join(re.findall("[a-z]{2,}", text)[i : i + 2]) for text in texts for i in (1, 9)]
    longest = ("".join(crowded) * 10)[:TEXT_CHARACTERS]

    print("| Request | Clients | Requests | Median, ms | 95th percentile, ms | A second | Errors |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with served(options.db) as client:

        def check(text: str) -> None:
            client.post("v2/check", data={"language": "en-US", "text": text}).raise_for_status()

        def count(phrase: str) -> None:
            client.get("api/count", params={"query": phrase}).raise_for_status()

        def explore(phrase: str) -> None:
            client.get("api/search", params={"pattern": f"{phrase} *"}).raise_for_status()
            client.get("api/rates", params={"query": phrase}).raise_for_status()
            sql = f"SELECT occurrences('{phrase}')"
            client.post("api/sql", json={"sql": sql}).raise_for_status()

        for text, phrase in zip(warm_up, phrases, strict=False):
            check(text)
            explore(phrase)
        with ThreadPoolExecutor(CLIENTS) as pool:  # Each of the server's processes has its caches.
            list(pool.map(check, beside))
        over_http = measure(f"Check {WORDS} words", check, alone)
        measure(f"Check {WORDS} words", check, crowded, CLIENTS)
        with kept_busy(lambda: check(longest)):
            measure(f"The same, beside a check of {len(longest):,} characters", check, beside[::2])
        with kept_busy(lambda: client.post("api/sql", json={"sql": ENDLESS_SQL})):
            measure("The same, beside endless SQL", check, beside[1::2])
        measure("Count a phrase", count, phrases)
        measure("Count a phrase", count, phrases, CLIENTS)
        measure("Search, rates and SQL in turn", explore, phrases, CLIENTS)
    checker = Checker(ngramdb.open(options.db))
    for text in warm_up + beside:
        checker.check(text)
    direct = measure(f"Check {WORDS} words in Python, with no server", checker.check, alone)
    print(f"\nA check takes {over_http / direct:.2f} times as long through the server as without.")


if __name__ == "__main__":
    main()
