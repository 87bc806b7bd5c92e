"""The process that runs the page's SQL. It reads one JSON request a line, and answers likewise.

The first line names the database and the limits. Each later one holds `sql`, `rows` and `spare`,
or else a `condition` on the documents.
"""

import contextlib
import json
import math
import signal
import sys
import threading
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

import ngramdb
from detectors.apps.web.limits import SPARE_BYTES, SQL_ROWS, SqlLimits
from detectors.apps.web.sql import policy
from detectors.apps.web.sql.errors import in_plain_words
from ngramdb.errors import NgramdbError, QueryError
from ngramdb.sql import explained, meeting

_RUNTIME_BYTES = 2**30
"""What Python and the allocators may add to DuckDB's allowance, counting unused reserves."""
_LARGEST_EXACT_IN_JAVASCRIPT = 2**53
_WARM_UP = "SELECT hits('a'), occurrences('a') FROM ngrams WHERE n = 1 LIMIT 1"
"""Compiles or loads the kernels before any statement's clock is running."""


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The server decides when this process ends.
    setup = json.loads(sys.stdin.readline())
    limits = SqlLimits(**setup["limits"])
    with ngramdb.open(setup["path"]) as database:
        connection = database.connect()
        policy.confine(connection, database.path, limits.memory_bytes)
        connection.execute(_WARM_UP).fetchall()
        _cap_growth(limits.memory_bytes + _RUNTIME_BYTES)
        print("{}", flush=True)
        for line in sys.stdin:
            if "condition" in (request := json.loads(line)):
                answer = _members(database, limits, **request)
            else:
                answer = _answer(connection, limits, **request)
            print(json.dumps(answer), flush=True)
            # Frees the result. If DuckDB has broken down, this ends the process for a fresh one.
            connection.execute("SELECT 1")


def _cap_growth(growth: int) -> None:
    """DuckDB's own limit leaves out single huge values, such as `repeat('x', 4e9)`."""
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(OSError, ValueError):  # No /proc, or a tighter limit in force.
            data_pages = int(Path("/proc/self/statm").read_text().split()[5])
            size = data_pages * resource.getpagesize() + growth
            resource.setrlimit(resource.RLIMIT_DATA, (size, size))


def _answer(
    connection: duckdb.DuckDBPyConnection, limits: SqlLimits, sql: str, rows: int, spare: bool
) -> dict[str, Any]:
    alarm = threading.Timer(limits.seconds, connection.interrupt)
    alarm.start()
    try:
        with explained():
            try:
                policy.require_reading(connection, sql)
                return _fetch(connection.execute(sql), rows, spare, limits.result_bytes)
            except (duckdb.OutOfMemoryException, MemoryError):
                return {"error": limits.out_of_memory}
    except RecursionError:
        return {"error": "The statement is nested too deeply. Simplify it."}
    except NgramdbError as error:
        is_late = alarm.finished.is_set()
        return {"error": limits.out_of_time if is_late else in_plain_words(str(error))}
    finally:
        alarm.cancel()


def _members(database: ngramdb.Database, limits: SqlLimits, condition: str) -> dict[str, Any]:
    """The server kills this process if that takes too long."""
    try:
        members, fields = meeting(database._querier.slices.documents, condition)
    except NgramdbError as error:
        return {"error": str(error)}
    except MemoryError:
        return {"error": limits.out_of_memory}
    return {
        "members": np.packbits(members).tobytes().hex(),
        "documents": len(members),
        "fields": fields,
        "fingerprint": database.fingerprint,
    }


def _fetch(
    result: duckdb.DuckDBPyConnection, most_rows: int, spare: bool, most_bytes: int
) -> dict[str, Any]:
    columns = [{"name": name, "type": str(kind)} for name, kind, *_ in result.description]
    rows: list[Any] = []
    size = 0
    while (row := result.fetchone()) is not None and (
        len(rows) < most_rows or (spare and size < SPARE_BYTES and len(rows) < SQL_ROWS)
    ):
        rows.append(_plain(row))
        size += len(json.dumps(rows[-1]))
        if size > most_bytes:
            raise QueryError(
                f"The result is larger than {most_bytes:,} bytes. "
                "Select fewer rows or columns, or use `ngramdb sql`."
            )
    return {"columns": columns, "rows": rows, "truncated": row is not None}


def _plain(value: Any) -> Any:
    """The value as JSON can carry it exactly, or else as text."""
    match value:
        case None | str():
            return value
        case int() if abs(value) <= _LARGEST_EXACT_IN_JAVASCRIPT:
            return value
        case float() | Decimal() if math.isfinite(value):
            return float(value)
        case list() | tuple():
            return [_plain(item) for item in value]
        case dict():
            return {str(key): _plain(item) for key, item in value.items()}
    return str(value)


if __name__ == "__main__":
    main()
