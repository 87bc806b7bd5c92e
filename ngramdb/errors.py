"""The failures that a user can mend. Each message names the cause and the remedy."""

import importlib
from types import ModuleType


class NgramdbError(Exception):
    """Any expected failure. The command line prints it and exits with status 2."""


class InputError(NgramdbError):
    """A file, record or option that cannot be used as it is."""


class QueryError(NgramdbError):
    """A query that cannot be parsed, or that is past a limit."""


class DatabaseError(NgramdbError):
    """A database that is missing, damaged, locked, or unable to answer this kind of question."""


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise NgramdbError(
            f"This needs the package {module!r}, which is not installed. "
            f'Install it from the ngramdb folder with: pip install ".[{extra}]"'
        ) from error
