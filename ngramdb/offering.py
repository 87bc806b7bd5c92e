"""How a folder offers names to the other two packages, without loading them before their use."""

import ast
import functools
import pkgutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any


def offer(package: str) -> Callable[[str], Any]:
    """The `__getattr__` of a package whose `__init__.py` imports names under `TYPE_CHECKING`.

    Those imports are the one list of what it offers. Each runs when its name is first asked for.
    """

    @functools.cache
    def homes() -> dict[str, str | None]:
        source = Path(str(sys.modules[package].__file__)).read_bytes()
        imports = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom)]
        return {alias.name: node.module for node in imports for alias in node.names}

    def load(name: str) -> Any:
        # Python asks for a submodule here too, and imports it itself once this has failed.
        if (home := homes().get(name)) in (None, package):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = vars(sys.modules[package])[name] = pkgutil.resolve_name(f"{home}:{name}")
        return value

    return load
