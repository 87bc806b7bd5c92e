"""Making an edit in the writer's own text, with their capitals, spaces and apostrophes."""

import itertools
from collections.abc import Callable, Iterable, Sequence

from detectors.english.analysis.document import Sentence, Word, Written
from detectors.english.analysis.syntax import opens
from detectors.english.analysis.words.morphology import match_case
from detectors.english.lexicon.function_words import SENTENCE_ENDS, is_word
from detectors.rule import PLACEHOLDER, Passage
from ngramdb.text.english import CLITICS, fold

Edit = tuple[int, int, tuple[str, ...]]
IsName = Callable[[Word], bool]

_HABIT = 5000
"""The characters on each side that show which apostrophe the writer uses."""


def combined(edits: Iterable[Edit]) -> list[Edit]:
    """Edits in order, with those that touch made one."""
    found: list[Edit] = []
    for start, end, new in edits:
        if found and found[-1][1] == start:
            start, _, earlier = found.pop()
            new = earlier + new
        found.append((start, end, new))
    return found


def repaired(sentence: Sentence, edits: Iterable[Edit], is_name: IsName) -> list[Written]:
    """The tokens of a sentence once some edits are made."""
    tokens = [Written(word.start, word.end, word.text, word.form) for word in sentence.words]
    for edit in reversed(combined(edits)):
        start, end, texts = recased(sentence, edit, is_name)
        word = sentence.words[min(start, len(sentence.words) - 1)]
        tokens[start:end] = [Written(word.start, word.end, text, fold(text)) for text in texts]
    return tokens


def recased(sentence: Sentence, edit: Edit, is_name: IsName) -> Edit:
    """The edit in the right capitals. It takes in the next word if that one's must change."""
    start, end, new = edit
    old, after = sentence.words[start:end], sentence.words[end : end + 1]
    if [word.form for word in old] == [*map(fold, new)]:
        return edit
    shouting = len(sentence.words) > 2 and " ".join(sentence.texts).isupper()
    first = (
        start < len(sentence.words)
        and opens(sentence.forms, start)
        and sentence.texts[start][0].isupper()
    )
    # A word that stays, or is only respelt, keeps the capitals that are its own.
    kept = {word.form: word for word in old}
    texts = []
    for at, form in enumerate(new):
        model = kept.get(form) or (old[at - len(new)] if len(new) - at <= len(old) else None)
        if model and model.form != "i" and (not first or model.index > start or is_name(model)):
            form = model.text if model.form == form else match_case(form, model.text)
        texts.append(form.upper() if shouting or form == "i" else form)
    following = after[0].text if after else ""
    if first and not old and following[1:] == following[1:].lower() and not is_name(after[0]):
        following = following if shouting else following.lower()
    if (first and not new) or (new and new[-1] in SENTENCE_ENDS):
        following = _capitalised(following) if following.islower() else following
    if first and texts:
        texts[0] = _capitalised(texts[0])
    if after and following != after[0].text:
        return start, end + 1, (*texts, following)
    return start, end, tuple(texts)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def widened(
    sentence: Sentence, edit: Edit, passage: Passage, taken: Sequence[Edit]
) -> tuple[int, int] | None:
    """The tokens to mark: an insertion or a deletion takes in a neighbour that is not `taken`."""
    start, end, new = edit
    words = sentence.words
    if end > start and new:
        leans = _leans_back(sentence.forms[start]) != _leans_back(fold(new[0]))
        start -= start > 0 and leans and not passage.tokenized
        # `cannot` is two tokens, and is respaced when one of them changes.
        end += end < len(words) and _are_fused(words[end - 1], words[end])
        return start - (start > 0 and _are_fused(words[start - 1], words[start])), end
    changed = fold(new[0]) if new else sentence.forms[start]
    sides = [(start, end + 1), (start - 1, end)]
    if _leans_back(changed) or (end < len(words) and not is_word(sentence.forms[end])):
        sides.reverse()
    if _leans_back(changed) and start and not passage.tokenized:
        del sides[1:]  # The space after it must stay.
    for first, last in sides:
        if first < 0 or last > len(words) or PLACEHOLDER in sentence.forms[first:last]:
            continue
        if not any(other is not edit and first < other[1] and other[0] < last for other in taken):
            return first, last
    return None


def rewritten(sentence: Sentence, edit: Edit, first: int, last: int, passage: Passage) -> str:
    """The text of tokens `first` to `last`, with an edit made among them."""
    start, end, new = edit
    words, text = sentence.words, passage.text
    pieces: list[tuple[str, Word | None]] = [(word.text, word) for word in words[first:start]]
    is_curly = "’" in text[max(words[0].start - _HABIT, 0) : words[-1].end + _HABIT]
    pieces += [(each.replace("'", "’") if is_curly else each, None) for each in new]
    pieces += [(word.text, word) for word in words[end:last]]
    written = text[words[first].start : words[last - 1].end]
    line_break = next((gap for gap in _gaps(words[first:last], text) if "\n" in gap), None)
    parts = [pieces[0][0]]
    for (_, before), (piece, word) in itertools.pairwise(pieces):
        if before and word and word.index == before.index + 1:
            gap = text[before.end : word.start]
        elif _leans_back(fold(piece)) and not passage.tokenized:
            gap = ""
        else:
            gap, line_break = line_break or " ", None
        parts += [gap, piece]
    # Nothing may be left to run into a neighbour that the old words stood apart from by a mark.
    glued = (
        last < len(words) and words[last].start == words[last - 1].end and not is_word(written[-1])
    )
    return "".join(parts) + " " * (glued and is_word(words[last].form) and is_word(parts[-1]))


def _gaps(words: Sequence[Word], text: str) -> list[str]:
    return [text[one.end : other.start] for one, other in itertools.pairwise(words)]


def _leans_back(form: str) -> bool:
    return form in CLITICS or form in (",", ".", ";", ":", "!", "?", "'", ")")


def _are_fused(one: Word, other: Word) -> bool:
    return one.end == other.start and (one.form + other.form).isalpha()
