"""Exact phrase counts from a corpus. The names in `__all__` are public; all else is private."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ngramdb.errors import DatabaseError, InputError, NgramdbError, QueryError

if TYPE_CHECKING:
    from ngramdb.database import Database

__all__ = ["Database", "DatabaseError", "InputError", "NgramdbError", "QueryError", "open"]
__version__ = "0.3.0"


def open(
    path: str | Path | None = None, *, language: str = "en", threads: int | None = None
) -> "Database":
    """Open a folder; without one, `$NGRAMDB`, and failing that the language's starter counts.

    A large batch uses every core, unless `threads` sets a limit.
    """
    from ngramdb.database import Database
    from ngramdb.store.snapshot import locate

    return Database(locate(path, language), threads)


def __getattr__(name: str) -> Any:
    """Numba loads only when a database is needed, so that `ngramdb --help` is quick."""
    if name != "Database":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ngramdb.database import Database

    return Database
