"""The choices that hold for a file: the command line's, over those of its project."""

import os
import re
import tomllib
from dataclasses import dataclass, replace
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, get_args

from detectors.catalogue import rule_names
from detectors.languages import NAMES
from detectors.rule import Messages, Method, OwnRule, Sensitivity, hub_name
from ngramdb.errors import InputError
from ngramdb.text import read_text


@dataclass(frozen=True)
class Settings:
    db: Path | None = None
    lang: str | None = None
    only: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    method: Method = "default"
    sensitivity: Sensitivity = "default"
    domain: str | None = None
    against: str | None = None
    leave_one_out: bool = False
    model: Path | None = None
    lm: Path | None = None
    parser: str | None = None
    encoding: str | None = None
    lines: bool = False
    messages: Messages = "en"
    accept: tuple[str, ...] = ()
    accept_file: tuple[Path, ...] = ()
    exclude: tuple[str, ...] = ()
    rules: tuple[OwnRule, ...] = ()
    root: Path | None = None
    """The folder of the settings' file, from which its paths and patterns start."""

    def excludes(self, path: Path) -> bool:
        """Whether a pattern fits the path from the root, or its last part."""
        absolute = _absolute(path)
        if self.root is None or not absolute.is_relative_to(self.root):
            return False
        names = absolute.relative_to(self.root).as_posix(), absolute.name
        return any(fnmatch(name, each.rstrip("/")) for each in self.exclude for name in names)


# `parser` is left out because it names code to run, and a folder of essays is not to be trusted.
_KEYS: dict[str, type | tuple[str, ...]] = {
    "db": Path,
    "lang": tuple(NAMES),
    "only": list,
    "skip": list,
    "method": get_args(Method),
    "sensitivity": get_args(Sensitivity),
    "domain": str,
    "against": str,
    "model": Path,
    "lm": Path,
    "encoding": str,
    "lines": bool,
    "messages": get_args(Messages),
    "accept": list,
    "accept-file": Path,
    "exclude": list,
}
_RULE_HEADER = re.compile(r"\s*\[\[?\s*(?:tool\.ngramdb\.)?rules\s*\]")
_EXPECTED = {list: "a list of strings", bool: "true or false", str: "a string", Path: "a path"}


class Configuration:
    """Finds each file's settings: in the nearest project above it, or else the current one."""

    def __init__(self, **options: Any) -> None:
        self._options = {name: value for name, value in options.items() if value}
        self._projects: dict[Path, Settings | None] = {}

    def for_folder(self, folder: Path) -> Settings:
        project = self._nearest(_absolute(folder)) or self._nearest(Path.cwd()) or Settings()
        settings = replace(project, **self._options)
        skipped = (name for name in project.skip if name not in self._options.get("only", ()))
        return replace(
            settings,
            skip=(*skipped, *self._options.get("skip", ())),
            accept=(*project.accept, *self._options.get("accept", ())),
            accept_file=(*self._options.get("accept_file", ()), *project.accept_file),
        )

    def _nearest(self, folder: Path) -> Settings | None:
        for candidate in (folder, *folder.parents):
            if candidate not in self._projects:
                self._projects[candidate] = _read_project(candidate)
            if found := self._projects[candidate]:
                return found
        return None


def _absolute(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))


def _read_project(folder: Path) -> Settings | None:
    """A folder's own ngramdb.toml outranks its pyproject.toml."""
    own, shared = folder / "ngramdb.toml", folder / "pyproject.toml"
    if os.path.isfile(own):  # noqa: PTH113 (which raises where a folder may not be read)
        table = _read_toml(own)
        return _settings(_our_table(table) or table, own, str(own))
    # Another tool's broken file is no concern of ours.
    if not os.access(shared, os.R_OK) or b"ngramdb" not in shared.read_bytes().replace(b"\0", b""):
        return None
    ours = _our_table(_read_toml(shared))
    return None if ours is None else _settings(ours, shared, f"{shared}, [tool.ngramdb]")


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}. Mend that line.") from error


def _our_table(document: dict[str, Any]) -> dict[str, Any] | None:
    table = tools.get("ngramdb") if isinstance(tools := document.get("tool"), dict) else None
    return table if isinstance(table, dict) else None


def _settings(table: dict[str, Any], path: Path, place: str) -> Settings:
    rules = _rules(table.pop("rules"), path) if "rules" in table else ()
    try:
        values = {key: _setting(key, value, path.parent) for key, value in table.items()}
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
    if "accept-file" in values:
        values["accept_file"] = (values.pop("accept-file"),)
    return Settings(**values, rules=rules, root=path.parent)


def _rules(tables: object, path: Path) -> tuple[OwnRule, ...]:
    from detectors.own.reading import read_rule

    rules: list[OwnRule] = []
    try:
        rules.extend(map(read_rule, tables if isinstance(tables, list) else [tables]))
    except InputError as error:
        numbered = enumerate(read_text(path).splitlines(), 1)
        lines = [f", line {number}" for number, line in numbered if _RULE_HEADER.match(line)]
        line = "".join(lines[len(rules) : len(rules) + 1])
        raise InputError(f"{path}{line}, rule {len(rules) + 1}: {error}") from error
    return tuple(rules)


def _setting(key: str, value: object, root: Path) -> Any:
    if key not in _KEYS:
        raise InputError(f"Unknown setting {key!r}. The settings are: {', '.join(_KEYS)}, rules.")
    kind = _KEYS[key]
    if isinstance(kind, tuple):
        if value not in kind:
            raise InputError(f"{key} is {value!r}. Choose one of: {', '.join(kind)}.")
        return value
    if kind is list:
        items = [value] if isinstance(value, str) else value
        if isinstance(items, list) and all(isinstance(item, str) for item in items):
            return rule_names(items) if key in ("only", "skip") else tuple(items)
    elif kind is Path:
        if key == "lm" and isinstance(value, str) and hub_name(Path(value)) is not None:
            raise InputError(
                f"lm is {value!r}, and a project's settings may not start a download. Give that "
                "name to --lm, or set lm to a folder that holds the model."
            )
        if isinstance(value, str):
            return root / Path(value).expanduser()
    elif isinstance(value, kind):
        return value
    raise InputError(f"{key} is {value!r}. It must be {_EXPECTED[kind]}.")
