"""From bytes to tokens: decoding, prose out of markup, and one tokeniser a language."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.text import decoding
    from ngramdb.text.addresses import URL_FIELD, site_of
    from ngramdb.text.decoding import STANDARD_INPUT, decode, open_text, read_text
    from ngramdb.text.dialects import (
        DELIMITERS,
        delimiter_of,
        folded_heading,
        is_filled,
        likely_header,
        named_header,
        rows_of,
    )
    from ngramdb.text.encodings import attempt, is_binary
    from ngramdb.text.english.inflection import lemminflect_table
    from ngramdb.text.formats import PROSE_FORMATS, PROSE_SUFFIXES, Kind, TextKind
    from ngramdb.text.identifying import COMMON_WORDS, detect_language, is_foreign
    from ngramdb.text.language import (
        JAPANESE_SCRIPT,
        MARKERS,
        SENTENCE_END,
        SENTENCE_START,
        Encoded,
        Language,
        Token,
        load_language,
        sure_boundary,
    )
    from ngramdb.text.webpages import decode_page, main_text
else:
    __getattr__ = offer(__name__)
