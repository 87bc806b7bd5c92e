"""A Word document as a zip archive of XML parts."""

import contextlib
import copy
import io
import re
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from xml.parsers import expat

from ngramdb.errors import InputError

MAX_UNPACKED_BYTES = 200 << 20
_MOST_COPIED_BYTES = 1 << 30

_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    SyntaxError,
    LookupError,
    RuntimeError,
    EOFError,
    ValueError,
)


def is_docx(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"word/document" in data


@contextlib.contextmanager
def opened(data: bytes, name: str) -> Iterator["Package"]:
    """Damage that shows itself anywhere in the block becomes one plain error."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield Package(archive, name)
    except InputError:
        raise
    except _FAULTS as error:
        raise InputError(
            f"{name} is not a readable Word document: it is damaged, has a password, or is of "
            "another format. Open it in Word and save it again as .docx."
        ) from error


class Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive = archive
        self._name = name
        self.names = archive.namelist()
        self.main = self.parts("document")[0]

    def parts(self, *kinds: str) -> list[str]:
        """The part of each kind, such as `footnotes`, that the document has."""
        patterns = (re.compile(rf"word/{kind}\d*\.xml") for kind in kinds)
        found = (next(filter(each.fullmatch, self.names), None) for each in patterns)
        return [name for name in found if name]

    def read(self, part: str) -> bytes:
        if self._archive.getinfo(part).file_size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{self._name} unpacks to over {MAX_UNPACKED_BYTES >> 20} MB of text. Split it."
            )
        return self._archive.read(part)

    def walk(
        self,
        part: str,
        start: Callable[[str, dict[str, str]], None],
        end: Callable[[], None],
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Stream a part's elements. Names of tags and attributes come without their prefixes."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda name, attributes: start(
            _local(name), {_local(key): value for key, value in attributes.items()}
        )
        parser.EndElementHandler = lambda _: end()
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.Parse(self.read(part), True)

    def with_parts(self, parts: Mapping[str, bytes], label: bytes = b"") -> bytes:
        """A copy with these parts replaced or added, and `label` as the archive's comment."""
        members = self._archive.infolist()
        if sum(member.file_size for member in members) > _MOST_COPIED_BYTES:
            raise InputError(
                f"{self._name} unpacks to over {_MOST_COPIED_BYTES >> 30} GB. Split it."
            )
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            archive.comment = label
            for member in members:
                if member.filename in parts:
                    archive.writestr(copy.copy(member), parts[member.filename])
                    continue
                with self._archive.open(member) as old, archive.open(copy.copy(member), "w") as new:
                    shutil.copyfileobj(old, new)
            for name in sorted(parts.keys() - set(self.names)):
                archive.writestr(name, parts[name], zipfile.ZIP_DEFLATED)
        return data.getvalue()


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("Word writes no DOCTYPE, and its entities could fill the memory.")
