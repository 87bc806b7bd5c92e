"""The compiled English tokeniser and sentence splitter.

It reads shapes (see `shapes`) that end in PADDING spaces, so looking ahead needs no bounds check.
Tokens are ordered, never overlap, and cover every visible character but marks of emphasis.
Short words are looked up by their `key` in a `Lexicon`, which gives their kinds as bits.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, load64, popcount, signed
from ngramdb.text.english.shapes import (
    CAPITAL,
    DIGIT,
    ELLIPSIS,
    EMPHASIS,
    INVISIBLE,
    LETTER,
    MARK,
    PARAGRAPH,
)

Shapes = NDArray[np.uint8]
Codes = NDArray[np.uint32]
Offsets = NDArray[np.int64]

PADDING = 24
ABBREVIATION, LEADING, NUMBERING, OPENER, CLITIC, FUSED, URL = (1 << bit for bit in range(7))

SPACE, NEWLINE, RETURN, PERIOD, HYPHEN, APOSTROPHE, QUOTE, BACKTICK = b" \n\r.-'\"`"
COMMA, COLON, SEMICOLON, QUESTION, EXCLAMATION, SLASH, AMPERSAND, AT = b",:;?!/&@"
OPEN, CLOSE, SQUARE_CLOSE, LESS, GREATER, UNDERSCORE, CAPITAL_I = b"()]<>_I"
_SLOTS = 4093
_EACH_BYTE = 0x0101010101010101


class Lexicon(NamedTuple):
    """A hash table from the keys of words of up to eight ASCII characters to their kinds."""

    keys: NDArray[np.int64]
    kinds: NDArray[np.int64]


def make_lexicon(kinds: Mapping[int, frozenset[str]]) -> Lexicon:
    lexicon = Lexicon(np.zeros(_SLOTS, np.int64), np.zeros(_SLOTS, np.int64))
    for kind, words in kinds.items():
        for word in sorted(words):
            key = int.from_bytes(word.encode("ascii"), "big")
            slot = key % _SLOTS
            while lexicon.keys[slot] not in (0, key):
                slot = (slot + 1) % _SLOTS
            lexicon.keys[slot] = key
            lexicon.kinds[slot] |= kind
    return lexicon


@leaf
def kinds_of(lexicon: Lexicon, text: Shapes, start: int, end: int) -> int:
    if end - start > 8:
        return 0
    key = 0
    for i in range(start, end):
        key = key << 8 | signed(text[i] | 32 if 65 <= text[i] <= 90 else text[i])
    slot = key % _SLOTS
    while lexicon.keys[slot] != 0 and lexicon.keys[slot] != key:
        slot = (slot + 1) % _SLOTS
    return lexicon.kinds[slot]


@leaf
def is_lower(shape: int) -> bool:
    return (97 <= shape <= 122) | (shape == LETTER)


@leaf
def is_upper(shape: int) -> bool:
    return (65 <= shape <= 90) | (shape == CAPITAL)


@leaf
def _is_digit(shape: int) -> bool:
    return (48 <= shape <= 57) | (shape == DIGIT)


@leaf
def is_wordlike(shape: int) -> bool:
    return is_lower(shape) | is_upper(shape) | _is_digit(shape) | (shape == UNDERSCORE)


@leaf
def is_space(shape: int) -> bool:
    return (shape <= SPACE) | (shape == PARAGRAPH)


@leaf
def _letters_at(text: Shapes, i: int) -> int:
    """How many of the next eight shapes are ASCII letters, up to the first that is not.

    All eight are tested at once, since a branch for each would be mispredicted in every word.
    """
    eight = load64(text, i)
    lower = eight & 0x7F * _EACH_BYTE | 0x20 * _EACH_BYTE
    from_a, past_z = lower + (128 - 97) * _EACH_BYTE, lower + (128 - 123) * _EACH_BYTE
    others = (eight | ~from_a | past_z) >> 7 & _EACH_BYTE
    return popcount(others - 1 & ~others) >> 3


@leaf
def run_end(text: Shapes, i: int) -> int:
    while is_wordlike(text[i]) or text[i] == MARK or text[i] == INVISIBLE:
        i += 1
    return i


@leaf
def _skip_space(text: Shapes, i: int, stop: int, lines: bool) -> tuple[int, bool]:
    """Where the next token starts, and whether the layout ends a sentence before it."""
    newlines = 0
    while i < stop and (is_space(text[i]) or text[i] == INVISIBLE or text[i] == EMPHASIS):
        if text[i] == NEWLINE or (text[i] == RETURN and text[i + 1] != NEWLINE):
            newlines += 1
        elif text[i] == PARAGRAPH:
            newlines += 2
        i += 1
    return i, i >= stop or newlines >= (1 if lines else 2)


@leaf
def _joins(text: Shapes, start: int, i: int) -> bool:
    """Whether the sign at `i` is inside a word: well-known, o'clock, 1,000, 3.14, and/or."""
    sign, before, after = text[i], text[i - 1], text[i + 1]
    if not is_wordlike(after):
        return False
    if sign == PERIOD:  # "home.Then" has lost a space
        return not (i - start > 1 and is_upper(after) and is_lower(text[i + 2]))
    if sign in (COMMA, COLON):
        return _is_digit(before) and _is_digit(after)
    return sign in (HYPHEN, APOSTROPHE, SLASH, AMPERSAND, AT)


@leaf
def _is_dotted(text: Shapes, start: int, end: int) -> bool:
    """Whether it ends like "u.s", "ph.d" or "non-u.s", and not like "v1.2" or "bbc.co.uk"."""
    if end - start < 3 or text[end - 2] != PERIOD or _is_digit(text[end - 1]):
        return False
    letters = 0
    for i in range(end - 3, start - 1, -1):
        if text[i] in (PERIOD, HYPHEN, SLASH):
            break
        letters += 3 if _is_digit(text[i]) else 1
    return letters <= 2


@leaf
def _opens_sentence(lexicon: Lexicon, text: Shapes, i: int) -> bool:
    if text[i] in (QUOTE, OPEN):
        i += 1
    end = run_end(text, i)
    return kinds_of(lexicon, text, i, end) & OPENER != 0 and text[end] != PERIOD


@leaf
def _keeps_period(
    lexicon: Lexicon, text: Shapes, start: int, end: int, stop: int, lines: bool, caseless: bool
) -> bool:
    """Whether the period at `end` belongs to an abbreviation or an initial."""
    kinds = kinds_of(lexicon, text, start, end)
    if kinds & ABBREVIATION or _is_dotted(text, start, end):
        return True
    following, broken = _skip_space(text, end + 1, stop, lines)
    if broken:
        return False
    if _is_digit(text[following]):
        return kinds & NUMBERING != 0
    if end - start > 1 or not (is_upper(text[start]) or (caseless and is_lower(text[start]))):
        return False
    if text[start] | 32 == CAPITAL_I | 32:  # "So do I. Tom does too", but "I. M. Pei"
        return is_wordlike(text[following]) and text[following + 1] == PERIOD
    return is_wordlike(text[following]) and not _opens_sentence(lexicon, text, following)


@leaf
def _url_end(lexicon: Lexicon, text: Shapes, start: int, scheme_end: int) -> int:
    """Where the URL that begins at `start` ends, or `start` if there is none."""
    if text[scheme_end] not in (COLON, PERIOD):
        return start
    end = scheme_end + (3 if text[scheme_end] == COLON else 1)
    if not (kinds_of(lexicon, text, start, end) & URL and is_wordlike(text[end])):
        return start
    unclosed = 0
    while not (is_space(text[end]) or text[end] in (QUOTE, LESS, GREATER)):
        unclosed += int(text[end] == OPEN) - int(text[end] == CLOSE)
        if unclosed < 0:
            break
        end += 1
    while not (is_wordlike(text[end - 1]) or text[end - 1] in (SLASH, CLOSE)):
        end -= 1
    return end


@leaf
def _word_end(
    lexicon: Lexicon, text: Shapes, start: int, stop: int, lines: bool, caseless: bool
) -> int:
    end = start + _letters_at(text, start)
    end = run_end(text, end + _letters_at(text, end))
    may_be_fused = text[start + 2] | 32 == text[start + 3] | 32  # Each splits a double letter.
    if may_be_fused and 5 <= end - start <= 6 and kinds_of(lexicon, text, start, end) & FUSED:
        return start + 3
    if text[end] == SPACE:
        return end
    url_end = _url_end(lexicon, text, start, end)
    if url_end > start:
        return url_end
    while text[end] != SPACE:
        if text[end] == APOSTROPHE:
            after = run_end(text, end + 1)
            whole = not (text[after] == HYPHEN and is_wordlike(text[after + 1]))  # "bull's-eye"
            if whole and kinds_of(lexicon, text, end, after) & CLITIC:
                return end
            if whole and kinds_of(lexicon, text, end - 1, after) & CLITIC:
                return end - 1 if end - 1 > start else after
        if _joins(text, start, end):
            end = run_end(text, end + 1)
        elif text[end] == PERIOD and _keeps_period(
            lexicon, text, start, end, stop, lines, caseless
        ):
            end += 1
            if text[end] != HYPHEN:  # "U.S.-based" goes on
                break
        else:
            break
    return end


@leaf
def _sign_end(lexicon: Lexicon, text: Shapes, start: int) -> int:
    sign, end = text[start], start + 1
    if sign == PERIOD and _is_digit(text[end]) and (start == 0 or is_space(text[start - 1])):
        return run_end(text, end)
    if sign in (PERIOD, HYPHEN):
        while text[end] == sign:
            end += 1
    elif sign in (APOSTROPHE, BACKTICK) and text[end] == sign:
        return end + 1
    elif sign == APOSTROPHE and kinds_of(lexicon, text, start, run_end(text, end)) & CLITIC:
        return run_end(text, end)
    while text[end] == MARK:
        end += 1
    return end


@leaf
def is_stop(shape: int) -> bool:
    return shape in (PERIOD, QUESTION, EXCLAMATION, ELLIPSIS)


@leaf
def _ends_sentence(lexicon: Lexicon, text: Shapes, start: int, stop_end: int, at: int) -> bool:
    """Whether a sentence begins at `at`, given the last token before it that ends in a stop."""
    following = text[at]
    if not is_stop(text[start]):  # an abbreviation
        leads = kinds_of(lexicon, text, start, stop_end - 1) & LEADING
        capital = is_upper(following) or (following == QUOTE and is_upper(text[at + 1]))
        return not leads and capital and _opens_sentence(lexicon, text, at)
    if following in (COMMA, SEMICOLON, COLON):
        return False
    if stop_end - start > 1 or text[start] == ELLIPSIS or not is_space(text[at - 1]):
        return is_upper(following)
    # '"Why?" she asked' goes on. After a bare stop, a writer has just forgotten the capital.
    return not is_lower(following) or is_space(text[stop_end])


@kernel
def look_up(table: Shapes, codes: Codes) -> Shapes:
    shapes = np.empty(len(codes), np.uint8)
    for i in range(len(codes)):
        shapes[i] = table[codes[i]]
    return shapes


@kernel
def cut_out(codes: Codes, starts: Offsets, ends: Offsets) -> Codes:
    """Some tokens' characters, with a zero after each token."""
    out, size = np.zeros((ends - starts + 1).sum(), np.uint32), 0
    for token in range(len(starts)):
        for i in range(starts[token], ends[token]):
            out[size] = codes[i]
            size += 1
        size += 1
    return out


@kernel
def scan(
    lexicon: Lexicon, text: Shapes, bounds: Offsets, lines: NDArray[np.bool_], caseless: bool
) -> tuple[Offsets, Offsets, NDArray[np.bool_]]:
    """Each token's start and end, and whether it ends a sentence.

    Document `d` lies between `bounds[d]` and `bounds[d + 1]`, and ends in a space. `caseless`
    is for queries, where "j. k. rowling" has initials too.
    """
    starts = np.empty(len(text), np.int64)
    ends = np.empty(len(text), np.int64)
    final = np.empty(len(text), np.bool_)
    count = 0
    for document in range(len(lines)):
        stop, by_line = bounds[document + 1], lines[document]
        start, _ = _skip_space(text, bounds[document], stop, by_line)
        first, pending = count, -1  # the sentence's first token, and a stop that may end it
        while start < stop:
            if is_wordlike(text[start]):
                end = _word_end(lexicon, text, start, stop, by_line, caseless)
            else:
                end = _sign_end(lexicon, text, start)
            starts[count], ends[count] = start, end
            if is_stop(text[end - 1]):
                numbered = count == first + 1 and _is_digit(text[starts[first]])  # "1. Mix well"
                pending = -1 if numbered and start - starts[first] <= 2 else count
            start, ended = _skip_space(text, end, stop, by_line)
            if pending >= 0 and not ended:
                touching = start == end + (text[end] == EMPHASIS)
                closing = text[start] in (QUOTE, APOSTROPHE) and touching
                if not (closing or text[start] in (CLOSE, SQUARE_CLOSE) or is_stop(text[start])):
                    ended = _ends_sentence(lexicon, text, starts[pending], ends[pending], start)
                    pending = -1
            final[count] = ended
            count += 1
            if ended:
                first, pending = count, -1
    return starts[:count], ends[:count], final[:count]
