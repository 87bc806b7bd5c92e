"""Files of accepted words: a word or a phrase on each line, and `#` before a comment."""

import codecs
import re
from pathlib import Path

import typer

from detectors.apps.files.settings import Settings
from ngramdb.errors import InputError
from ngramdb.text import decode

MAX_BYTES = 5 << 20


def personal_file() -> Path:
    return Path(typer.get_app_dir("ngramdb"), "words.txt")


def accepted_words(settings: Settings, *, personal: bool = True) -> tuple[str, ...]:
    """Those of the settings, of the files that they name, and of the user's own file."""
    own = [personal_file()] if personal and personal_file().exists() else []
    return (*settings.accept, *(word for f in (*settings.accept_file, *own) for word in _read(f)))


def _read(path: Path) -> list[str]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"{path}: {error.strerror}. Create this list of accepted words, or mend its path."
        ) from error
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} is over {MAX_BYTES >> 20} MB. List fewer words to accept.")
    lines = (re.sub(r"(^|\s)#.*", "", line) for line in decode(data, str(path)).text.splitlines())
    return [line.strip() for line in lines if line.strip()]


def file_to_add_to(settings: Settings) -> Path:
    """The project's file, or else the user's own. A project cannot make us write outside it."""
    for path in settings.accept_file:
        if settings.root is None or path.resolve().is_relative_to(settings.root.resolve()):
            return path
    return personal_file()


def add_word(path: Path, words: str) -> None:
    """Append a line, in the encoding and with the line ends that the file has."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        text, encoding, _ = decode(path.read_bytes() if path.exists() else b"", str(path))
        newline = "\r\n" if "\r\n" in text else "\n"
        start = newline if text and not text.endswith(("\n", "\r")) else ""
        data = codecs.encode(start + " ".join(words.split()) + newline, encoding)
        with path.open("ab") as file:
            file.write(data)
    except (OSError, UnicodeError) as error:
        raise InputError(
            f"Nothing could be added to {path} ({error}). Make it a writable UTF-8 file."
        ) from error
