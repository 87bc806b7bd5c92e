"""A folder of feedback: a sheet for each text, and an index for the teacher."""

import itertools
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath

from detectors.apps.files.checking import CheckedFile
from detectors.apps.output.class_index import class_index
from detectors.apps.output.report import GENERATOR, html_report, title_of
from ngramdb.errors import InputError
from ngramdb.runtime import replacing, warn

INDEX = "index.html"

_LONGEST_NAME = 50
"""In characters, of up to four bytes each. File systems allow 255 bytes."""
_RESERVED_BY_WINDOWS = re.compile(r"con|prn|aux|nul|(?:com|lpt)\d", re.IGNORECASE)


def prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Give --output a folder.") from error
    _refuse_to_overwrite([folder / INDEX])


def write_sheets(folder: Path, checked: Sequence[CheckedFile], failures: Sequence[str]) -> None:
    sheets = dict(zip(_file_names(checked), checked, strict=True))
    _refuse_to_overwrite(folder / name for name in sheets)
    for name, file in sheets.items():
        _write(folder / name, html_report([file]))
    _write(folder / INDEX, class_index(sheets, failures))
    older = [p.name for p in sorted(folder.glob("*.html")) if p.name not in (*sheets, INDEX)]
    if older := [name for name in older if _is_report(folder / name)]:
        warn(f"{folder} also holds sheets from an earlier run: {', '.join(older)}.")


def is_sheet_in(folder: Path, path: Path) -> bool:
    """The sheets may lie among the essays, and a second run must not check them too."""
    return path.parent.resolve() == folder.resolve() and _is_report(path)


def _is_report(path: Path) -> bool:
    """Whether ngramdb wrote this page."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return GENERATOR.encode() in file.read(1024)


def _file_names(checked: Sequence[CheckedFile]) -> Iterable[str]:
    """Names that any system can hold, and that differ even where case is ignored."""
    taken = {INDEX}
    for file in checked:
        title = title_of(file) if file.source.answer else PurePath(title_of(file)).stem
        encoding = sys.getfilesystemencoding()
        title = unicodedata.normalize("NFKC", title).encode(encoding, "replace").decode(encoding)
        letters = (
            character if unicodedata.category(character)[0] in "LMN" else " " for character in title
        )
        stem = "-".join("".join(letters).split())[:_LONGEST_NAME] or "sheet"
        stem += "-sheet" * bool(_RESERVED_BY_WINDOWS.fullmatch(stem))
        names = (f"{stem}{f'-{n}' * (n > 1)}.html" for n in itertools.count(1))
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        yield name


def _refuse_to_overwrite(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.exists() and not _is_report(path):
            raise InputError(
                f"{path} is not a sheet of ours, and would be overwritten. "
                "Move it, or give --output another folder."
            )


def _write(path: Path, page: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(page.encode(errors="replace"))
