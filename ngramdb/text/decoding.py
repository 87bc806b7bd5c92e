"""Reading text as people save it. What cannot be read for certain is refused, never guessed at."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple, TextIO

from ngramdb.errors import InputError
from ngramdb.text import encodings

STANDARD_INPUT = "standard input"

_BLOCK = 1 << 18
_SAMPLE = 1 << 15
_MOST_STRAY_BYTES = 8
_KEEP_FAULTS = "ngramdb.keep_faults"
_ZERO_AS_FAULT = "\udc00".encode(errors="surrogatepass")
_NON_ASCII = re.compile(rb"[\x80-\xff]")
_SAVE_AS_TEXT = "Save it as plain text or .docx."
_SIGNATURES = {
    (b"%PDF-",): "a PDF. Copy its text into a text file, or convert it with pdftotext.",
    (b"{\\rtf",): f"a Rich Text file. {_SAVE_AS_TEXT}",
    (b"\xd0\xcf\x11\xe0",): f"an old or password-protected Office file. {_SAVE_AS_TEXT}",
    (b"PK\x03\x04",): f"a zip archive or an office document. Unpack it, or: {_SAVE_AS_TEXT}",
    (b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "compressed. Unpack it first.",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "an image. Give a text file.",
}


class Decoded(NamedTuple):
    """A file's text, and how to write it back."""

    text: str
    encoding: str
    bom: bytes


def open_text(
    stream: IO[bytes] | io.BufferedIOBase,
    name: str,
    encoding: str | None = None,
    language: str | None = None,
    *,
    keep_faults: bool = False,
) -> TextIO:
    """Read a stream of any size, without its byte-order mark and with its newlines as they are.

    A byte-order mark outranks `encoding`. The stream need not seek, and closes with the result.
    With `keep_faults`, a stray or zero byte is no error but the lone surrogate U+DC00 + byte, so
    that the caller can reject just the record that holds it.
    """
    transcoder = _Transcoder(stream, name, encoding, language, keep_faults=keep_faults)
    buffer = io.BufferedReader(transcoder, _BLOCK)
    return io.TextIOWrapper(buffer, encoding="utf-8", errors="surrogatepass", newline="")


def decode(
    data: bytes, name: str, encoding: str | None = None, language: str | None = None
) -> Decoded:
    transcoder = _Transcoder(io.BytesIO(data), name, encoding, language)
    text = b"".join(transcoder.blocks).decode()
    return Decoded(text, transcoder.encoding or "utf-8", transcoder.bom)


def read_text(path: Path | str, encoding: str | None = None, language: str | None = None) -> str:
    """Read a whole file, or standard input for `-`."""
    if str(path) == "-":
        return decode(sys.stdin.buffer.read(), STANDARD_INPUT, encoding, language).text
    return decode(Path(path).read_bytes(), str(path), encoding, language).text


def _codec_name(encoding: str) -> str:
    try:
        "".encode(encoding)
    except (LookupError, ValueError) as error:
        raise InputError(
            f"Unknown encoding {encoding!r}. Give a name such as utf-8, cp1252 or shift_jis."
        ) from error
    name = codecs.lookup(encoding).name
    # What Windows saves under these names is its own superset of each.
    return {"shift_jis": "cp932", "utf-8-sig": "utf-8"}.get(name, name)


def _as_surrogates(error: UnicodeError) -> tuple[str, int]:
    """As `surrogateescape`, which gives up on the bytes under 0x80 that UTF-16 can leave over."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return "".join(chr(0xDC00 + byte) for byte in error.object[error.start : error.end]), error.end


codecs.register_error(_KEEP_FAULTS, _as_surrogates)


class _Transcoder(io.RawIOBase):
    """Any text as valid UTF-8. The encoding stays open until a byte that is not ASCII comes."""

    def __init__(
        self,
        stream: IO[bytes] | io.BufferedIOBase,
        name: str,
        encoding: str | None,
        language: str | None,
        *,
        keep_faults: bool = False,
    ) -> None:
        self._keep_faults = keep_faults
        self._stream = stream
        self._language = language
        self._line = 1
        self._unread = memoryview(b"")
        self.name = name
        self.bom = b""
        self.encoding = _codec_name(encoding) if encoding else None
        self._detected = encoding is None
        self.blocks = self._transcode()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._unread = self._unread or memoryview(next(self.blocks, b""))
        size = min(len(buffer), len(self._unread))
        buffer[:size] = self._unread[:size]
        self._unread = self._unread[size:]
        return size

    def close(self) -> None:
        self._stream.close()
        super().close()

    def _read(self) -> bytes:
        block = b""
        while len(block) < _BLOCK and (more := self._stream.read(_BLOCK - len(block))):
            block += more
        return block

    def _transcode(self) -> Iterator[bytes]:
        block = self._read_start()
        while block and not self.encoding:
            if encodings.is_jis(block):
                self.encoding = "iso2022_jp_ext"
            elif block.isascii():
                yield self._passed(block)
                block = self._read()
            else:
                block += self._read()
                self.encoding = self._detect(block)
        errors = _KEEP_FAULTS if self._keep_faults else "strict"
        decoder = codecs.getincrementaldecoder(self.encoding or "utf-8")(errors)
        while block:
            if converted := self._convert(decoder, block):
                yield self._passed(converted)
            block = self._read()
        if converted := self._convert(decoder, b""):
            yield converted

    def _read_start(self) -> bytes:
        block = self._read()
        for signatures, kind in _SIGNATURES.items():
            if block.startswith(signatures):
                raise InputError(f"{self.name} is {kind}")
        for bom, encoding in encodings.BYTE_ORDER_MARKS.items():
            if block.startswith(bom):
                self.bom, self.encoding = bom, encoding
                return block.removeprefix(bom)
        wide = encodings.wide_encoding(block[:_SAMPLE])
        if not (wide or self.encoding) and encodings.is_binary(block[:_SAMPLE]):
            raise InputError(f"{self.name} is a binary file. Give a text file, or its --encoding.")
        if self.encoding in (None, "utf-16", "utf-32"):
            self.encoding = wide or self.encoding
        elif wide and not self.encoding.startswith(("utf-16", "utf-32")):
            raise InputError(
                f"{self.name} is in {wide}, not {self.encoding}. Leave out --encoding."
            )
        return block

    def _detect(self, block: bytes) -> str:
        if encodings.attempt(block, "utf-8", final=len(block) < _BLOCK) is not None:
            return "utf-8"
        self._refuse_binary(block)
        first = next(_NON_ASCII.finditer(block)).start()
        sample = block[max(0, first - 80) : first + _SAMPLE]
        if encodings.attempt(sample, "utf-8") is not None and _NON_ASCII.search(sample[:-3]):
            return "utf-8"  # Damaged further on, which decoding will report with its line.
        found = encodings.legacy_encodings(sample, self._language, final=len(sample) < _SAMPLE)
        if len(found) == 1:
            return found[0]
        if encodings.is_damaged_utf8(sample):
            return "utf-8"
        if self._keep_faults and not found and len(_NON_ASCII.findall(sample)) <= _MOST_STRAY_BYTES:
            return "utf-8"
        guess = " or ".join(found) or encodings.best_guess(sample)
        raise InputError(
            f"{self._place(block[:first])}: the text is not UTF-8, and its encoding is unclear"
            f"{f' (it may be {guess})' if guess else ''}. "
            "Name it with --encoding, or save the file as UTF-8."
        )

    def _convert(self, decoder: codecs.IncrementalDecoder, block: bytes) -> bytes:
        """Decode a block, or finish if it is empty. Valid UTF-8 is passed on as it came."""
        try:
            text = decoder.decode(block, not block)
            if self._keep_faults:
                converted = text.encode(errors="surrogatepass")
            else:
                converted = block if self.encoding == "utf-8" else text.encode()
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(self.encoding or "utf-8", "replace")
            raise InputError(
                f"{self._place(before.encode())}: the byte 0x{error.object[error.start]:02X} is "
                f"not valid {self.encoding}. Mend that line, or name the encoding with --encoding."
            ) from error
        except UnicodeError as error:
            raise InputError(
                f"{self.name} cannot be read as {self.encoding}: {error}. Give another --encoding."
            ) from error
        # Nearly any bytes are valid in a one-byte code page, so the guess is tested throughout.
        guessed = self._detected and self.encoding == encodings.WESTERN
        first = _NON_ASCII.search(block) if guessed else None
        if first and not encodings.reads_as_western(block, allowance=2):
            raise InputError(
                f"{self._place(block[: first.start()])}: from here on, not all reads as cp1252, so "
                "encodings may be mixed. Save the file as UTF-8, or name one with --encoding."
            )
        return converted

    def _passed(self, block: bytes) -> bytes:
        self._refuse_binary(block)
        self._line += block.count(b"\n")
        return block.replace(b"\0", _ZERO_AS_FAULT) if self._keep_faults else block

    def _refuse_binary(self, block: bytes) -> None:
        if self._detected and not self._keep_faults and (position := block.find(b"\0")) >= 0:
            raise InputError(
                f"{self._place(block[:position])}: a zero byte, so this is a binary file and not "
                "text. If it is text after all, name its encoding with --encoding."
            )

    def _place(self, before: bytes) -> str:
        line = self._line + before.count(b"\n")
        return f"{self.name}, line {line}"
