"""Checks whose clients have gone."""

import contextlib
import functools
import sys
import threading
import time

import httpx
import pytest

from detectors.apps.web.corpora import Corpora
from detectors.apps.web.routes import writing
from detectors.apps.web.workers import Workers
from ngramdb.errors import InputError


def test_waiting_checks_never_start(client, monkeypatch):
    started, released = [], threading.Event()

    def hold(corpora, body):
        started.append(body.text[0])
        released.wait(60)
        return {}

    monkeypatch.setattr(writing, "_findings", hold)
    for letter in "abcde":
        with pytest.raises(httpx.ReadTimeout):
            client.post("/api/check", json={"text": letter * 20_000}, timeout=0.3)
    client.get("/api/info")
    released.set()
    client.post("/api/check", json={"text": "z" * 20_000})
    assert started == ["a", "z"]


def _spin(corpora, seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass
    return "finished"


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_running_check_stops_and_its_process_lives_on():
    with contextlib.closing(Workers(Corpora([]))) as workers:
        workers.start(1, functools.partial(Corpora, []))
        wishes = iter([True, True])
        with pytest.raises(InputError, match="has gone"):
            workers.call(_spin, 60, lambda: next(wishes, False))
        assert [workers.call(_spin, 0.2, lambda: True) for _ in range(3)] == ["finished"] * 3
