"""How much one request may ask of the server."""

from dataclasses import dataclass

BODY_BYTES = 2_000_000
"""Room for the longest text in a form, where a Japanese character takes nine bytes."""
FILE_BYTES = 20_000_000
"""A Word document's pictures are sent with it."""
SAVED_BYTES = FILE_BYTES * 4 // 3 + BODY_BYTES
"""A file in Base64, with its edited text."""
TEXT_CHARACTERS = 100_000
QUERIES = 10_000
BATCH_SECONDS = 60
MATCHES = 1_000
SQL_CHARACTERS = 20_000
SQL_ROWS = 100_000
SPARE_BYTES = 2_000_000

_NARROW_IT = "Narrow it, or run it with `ngramdb sql`."


@dataclass(frozen=True)
class SqlLimits:
    seconds: float = 10
    memory_bytes: int = 2**30
    result_bytes: int = 2**25

    @property
    def out_of_time(self) -> str:
        return f"The statement was stopped after {self.seconds:g} seconds. {_NARROW_IT}"

    @property
    def out_of_memory(self) -> str:
        return f"The statement needs over {self.memory_bytes >> 20:,} MiB of memory. {_NARROW_IT}"
