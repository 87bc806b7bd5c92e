"""The formats that prose is read from. A new one is a module in `prose/` and an entry here.

Commands list the formats in their options, so this loads none of their readers.
"""

import functools
import pkgutil
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple


class ProseFormat(NamedTuple):
    title: str
    module: str
    """In `prose/`. Its `read` takes a `Reader` or, if the format is binary, bytes and a name."""
    suffixes: tuple[str, ...]
    sign: str | None = None
    """A pattern that tells the format where a file's name does not."""
    editor_names: tuple[str, ...] = ()
    """What editors call it when they speak to a language server."""
    syntax: str = ""
    """The characters that it may take for markup, and that a fix so cannot bring in."""
    is_fixable: bool = True
    is_binary: bool = False

    @property
    def read(self) -> Callable[..., Any]:
        return _reader(self.module)


PROSE_FORMATS = {
    "text": ProseFormat("plain text", "plain", (".txt", ".text")),
    "html": ProseFormat(
        "HTML",
        "html",
        (".html", ".htm", ".xhtml"),
        sign=r"(?i)\A\s*<(?:!doctype\s+html|html[\s>])",
        editor_names=("html", "xhtml"),
        syntax="<>&",
        is_fixable=False,
    ),
    "markdown": ProseFormat(
        "Markdown",
        "markdown",
        (".md", ".markdown"),
        sign=r"(?m)^(?:```|#{1,6} \S)|\w\]\(",
        editor_names=("markdown", "gfm", "rmd", "quarto", "pandoc"),
        syntax="\\`*_[]<>|~$#&",
    ),
    "latex": ProseFormat(
        "LaTeX",
        "latex",
        (".tex", ".ltx"),
        sign=r"(?m)^\\(?:documentclass\b|begin\{\w|(?:sub)*section\*?\{)",
        editor_names=("latex", "tex", "plaintex"),
        syntax='\\{}$&#^_~%"',
    ),
    "rst": ProseFormat(
        "reStructuredText",
        "rst",
        (".rst", ".rest"),
        sign=r"(?m)^\.\. (?:[\w-]+::|_[\w -]+:)",
        editor_names=("restructuredtext", "rst"),
        syntax="\\`*_|",
    ),
    "docx": ProseFormat("Word", "docx", (".docx",), is_binary=True),
}
"""Where a text has the signs of several, the first is taken."""

PROSE_SUFFIXES = {suffix: kind for kind, each in PROSE_FORMATS.items() for suffix in each.suffixes}

if TYPE_CHECKING:
    Kind = str
    TextKind = str
else:  # Typer and FastAPI take the choices from these.
    Kind = Literal[*PROSE_FORMATS]
    TextKind = Literal[*(kind for kind, each in PROSE_FORMATS.items() if not each.is_binary)]


@functools.cache
def _reader(module: str) -> Callable[..., Any]:
    return pkgutil.resolve_name(f"ngramdb.text.prose.{module}:read")
