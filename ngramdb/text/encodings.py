"""Telling an encoding from the bytes.

Statistical detectors need more text than a short essay has. We read only English and Japanese,
so each likely encoding is tried instead, and one is accepted only if its reading looks like
writing in such a language and no other's does.
"""

import codecs
import re

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # Before UTF-16, whose mark it starts with.
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
WESTERN = "cp1252"
JAPANESE = ("cp932", "euc_jp")

# Real prose is far on the safe side of each share, and a misreading far on the other.
_MOST_ODD_SHARE = 0.1
_LEAST_KANA_SHARE = 0.1
_LEAST_FAMILIAR_SHARE = 0.4
_LONGEST_KANJI_PHRASE = 40
_LEAST_BYTES_TO_GUESS = 200

_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x1a]")
_JIS_ESCAPE = re.compile(rb"\x1b\$[@B]")
_FAMILIAR = re.compile(r"[\t\n\r -~、。ぁ-ー]")
_NON_ASCII = re.compile(r"[^\x00-\x7f]+")
_KANA = re.compile(r"[ぁ-ヶ]")
_KANJI = re.compile(r"[一-鿿]")
_KANJI_IN_A_WORD = re.compile(r"[a-z][一-鿿]|[一-鿿][a-z]")
_LAST_COMMON_KANJI = "腕".encode("cp932")  # The end of JIS level 1.
_ODD_IN_JAPANESE = re.compile(r"[\x80-\x9f\ue000-\uf8ff\uff61-\uff9f]")
_ODD_IN_WESTERN = re.compile(
    r"""[^\x00-\x7f\xa0‘’“”«»–—…•·]{3,}     # Another script, read a byte at a time,
      | [ƒˆ‰‡˜¤¦¨¯¸¬ÿ] | ‹(?![A-Za-z ]{3}) # gives rare signs
      | [‘’“”•–—][¡¢¥§©ª®±²³µ¶¹º»¿›‚„†{}~^|`@\\]
      | [ŠŽŒ](?![A-Za-z]{2})               # and accents with no word around them.
      | (?<![A-Za-z]{2}) (?:[^\x00-\x7f\xa0][À-ÿŠŽŒŸšžœ] | [À-ÿŠŽŒŸšžœ][^\x00-\x7f\xa0’])
        (?![A-Za-z]{2})
      | [a-z0-9.,!?][À-ÖØ-ÞŒŠŽŸ]           # Macintosh quotes: donÕt,
      | (?<!\w)[ÐÑÒÓÔÕ](?!\w)              # and dashes.
      | [A-Za-z0-9][‚„‹Š¡¥¿]               # DOS accents: caf‚
      | [a-z][“”†£¢§©±³¹¶¼¾×÷][a-z]
    """,
    re.VERBOSE,
)
_UTF8_CHARACTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|[\xe2\xe3][\x80-\xbf]{2}|\xf0\x9f")


def attempt(sample: bytes, encoding: str, *, final: bool = False) -> str | None:
    """Decode, or give None. Unless it is `final`, a sample may stop inside a character."""
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample, final)
    except UnicodeError:
        return None


def wide_encoding(sample: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32 that has no byte-order mark."""
    if not _CONTROL_BYTE.search(sample) and attempt(sample, "utf-8") is not None:
        return None
    shares = {
        encoding: _familiar_share(text)
        for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
        if (text := attempt(sample, encoding)) and "\0" not in text
    }
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= _LEAST_FAMILIAR_SHARE else None


def _familiar_share(text: str) -> float:
    """ASCII read two bytes at a time gives kanji, so they count only beside a full stop."""
    kanji = len(_KANJI.findall(text)) if "。" in text else 0
    return (len(_FAMILIAR.findall(text)) + kanji) / len(text)


def is_jis(sample: bytes) -> bool:
    """ISO-2022-JP, the encoding of Japanese e-mail, is ASCII apart from its escapes."""
    return b"\x1b" in sample and sample.isascii() and bool(_JIS_ESCAPE.search(sample))


def is_damaged_utf8(sample: bytes) -> bool:
    """Whether most of what is not ASCII is well-formed UTF-8, which chance does not produce."""
    text = "".join(_NON_ASCII.findall(sample.decode("utf-8", "replace")))
    return 2 * text.count("\ufffd") <= len(text) and bool(_UTF8_CHARACTER.search(sample))


def legacy_encodings(sample: bytes, language: str | None, *, final: bool) -> list[str]:
    """The code pages in which a sample reads as English or Japanese."""
    readings = {
        encoding: text for encoding in JAPANESE if (text := attempt(sample, encoding, final=final))
    }
    found = [encoding for encoding, text in readings.items() if _is_japanese(text)]
    if reads_as_western(sample):
        found.append(WESTERN)
    if found:
        return found
    # A few kanji alone. In EUC-JP they might as well be Chinese or Korean.
    likely = JAPANESE if language == "ja" else JAPANESE[:1]
    return [name for name in likely if name in readings and _is_kanji_phrase(readings[name])]


def reads_as_western(sample: bytes, allowance: int = 0) -> bool:
    """Whether code page 1252 gives hardly any oddities, beyond so many that are allowed."""
    text = attempt(sample, WESTERN)
    if text is None or _UTF8_CHARACTER.search(sample):
        return False
    odd = len(_ODD_IN_WESTERN.findall(text)) - allowance
    return odd <= _MOST_ODD_SHARE * len(_NON_ASCII.findall(text))


def is_binary(sample: bytes) -> bool:
    return len(_CONTROL_BYTE.findall(sample)) > _MOST_ODD_SHARE * len(sample) + 2


def _is_japanese(text: str) -> bool:
    """Kanji come with kana. English typed in Japan has neither, only wide punctuation."""
    kana, kanji = len(_KANA.findall(text)), len(_KANJI.findall(text))
    odd = len(_ODD_IN_JAPANESE.findall(text))
    return odd <= kana and kana >= _LEAST_KANA_SHARE * (kana + kanji)


def _is_kanji_phrase(text: str) -> bool:
    """Whether a text has a few kanji, all common, and none stuck to a Latin word."""
    kanji = _KANJI.findall(text)
    return (
        len(kanji) <= _LONGEST_KANJI_PHRASE
        and all(each.encode("cp932", "replace") <= _LAST_COMMON_KANJI for each in kanji)
        and not _ODD_IN_JAPANESE.search(text)
        and not _KANJI_IN_A_WORD.search(text)
    )


def best_guess(sample: bytes) -> str | None:
    """A statistical guess among all encodings: with enough text, good enough to suggest."""
    if sum(byte > 0x7F for byte in sample) < _LEAST_BYTES_TO_GUESS:
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    return best.encoding if best else None
