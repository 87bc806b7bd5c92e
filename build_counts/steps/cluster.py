"""A Dask cluster as the place where tasks run. Only paths and small receipts cross the network."""

import contextlib
from collections.abc import Iterator
from concurrent.futures import Executor
from pathlib import Path

import ngramdb
from ngramdb.errors import NgramdbError, require
from ngramdb.runtime import warn

_CONNECT_SECONDS = 10


def _inspect_worker(work: Path) -> tuple[str, bool]:
    return ngramdb.__version__, work.is_dir()


@contextlib.contextmanager
def connect(address: str | None, work: Path) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise NgramdbError(
            f"No Dask scheduler answers at {address} ({error}). "
            "Start one with `dask scheduler`, and give the address that it prints."
        ) from error
    with client:
        if not client.nthreads():
            warn(f"Waiting for a worker. Start one with: dask worker {address} --nthreads 1")
            client.wait_for_workers(1)
        for worker, seen in client.run(_inspect_worker, work.resolve(), on_error="return").items():
            if seen != (ngramdb.__version__, True):
                raise NgramdbError(
                    f"The worker at {worker} needs ngramdb {ngramdb.__version__}, and must see "
                    f"{work.resolve()}. Install it there, and put --db on a shared file system."
                )
        try:
            yield client.get_executor(pure=False)
        except distributed.KilledWorker as error:
            raise NgramdbError(
                "A task ended every worker that ran it, probably for want of memory. "
                "Give a --memory below the workers' limit."
            ) from error
