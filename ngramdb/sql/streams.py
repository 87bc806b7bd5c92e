"""Rows that are decoded on demand, as a table that DuckDB can scan."""

from collections.abc import Callable, Iterator
from typing import Any

import pyarrow as pa


class Stream:
    """An Arrow stream that starts again for each query."""

    def __init__(self, schema: pa.Schema, batches: Callable[[], Iterator[pa.RecordBatch]]) -> None:
        self._schema, self._read = schema, batches

    def __arrow_c_schema__(self) -> Any:
        return self._schema.__arrow_c_schema__()

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any:
        reader = pa.RecordBatchReader.from_batches(self._schema, self._read())
        return reader.__arrow_c_stream__(requested_schema)
