"""A real scheduler and two worker processes, all on loopback."""

import os
import random
import signal
import threading

import pytest

import build_counts
from build_counts.steps import documents
from tests.brute_force import random_corpus
from tests.databases import contents, write_corpus

distributed = pytest.importorskip("distributed", reason="needs the cluster extra")


def test_a_cluster_that_loses_a_worker_builds_the_same_database(tmp_path, monkeypatch):
    write_corpus(tmp_path / "corpus", random_corpus(random.Random(7), documents=60))
    build_counts.build(tmp_path / "corpus", tmp_path / "local")
    monkeypatch.setattr(documents, "_GROUP_FILES", 1)
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        pids, killed, done = client.run(os.getpid), [], threading.Event()

        def kill_a_worker_while_it_indexes():
            while not killed and not done.wait(0.002):
                for address, worker in list(cluster.scheduler.workers.items()):
                    if worker.processing and any(tmp_path.glob("db/*/index_segment-*")):
                        os.kill(pids[address], signal.SIGKILL)
                        killed.append(address)
                        break

        killer = threading.Thread(target=kill_a_worker_while_it_indexes)
        killer.start()
        try:
            address = cluster.scheduler_address
            build_counts.build(
                tmp_path / "corpus", tmp_path / "db", scheduler=address, segment_tokens=200
            )
        finally:
            done.set()
            killer.join()
    assert killed
    assert contents(tmp_path / "db") == contents(tmp_path / "local")
