"""What is wrong in a text. The names in `__all__` are public; all else is private."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from detectors.checker import Checker
    from detectors.finding import Evidence, Finding

__all__ = ["Checker", "Evidence", "Finding"]

_MODULES = {"Checker": "checker", "Evidence": "finding", "Finding": "finding"}


def __getattr__(name: str) -> Any:
    """Import on first use, so that listing the commands does not load NumPy."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import importlib

    return getattr(importlib.import_module(f"detectors.{_MODULES[name]}"), name)
