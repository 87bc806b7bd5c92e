"""How a database is made. The names in `__all__` are public; all else is private."""

import pkgutil
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from build_counts.api import add, build, refresh, remove

__all__ = ["add", "build", "refresh", "remove"]


def __getattr__(name: str) -> Any:
    """Arrow and DuckDB load only when a build needs them, so that `ngramdb --help` is quick."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return pkgutil.resolve_name(f"build_counts.api:{name}")
