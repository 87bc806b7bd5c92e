"""Reading text that is already split into tokens."""

import re

from detectors.rule import Passage
from ngramdb.text import MARKERS, Language, Token
from ngramdb.text.prose import PARAGRAPH

_LINE = re.compile(r"\S[^\r\n]*")
_WORD = re.compile(r"\S+")


def tokenized_sentences(text: str) -> list[list[re.Match[str]]]:
    """The tokens of each line that has any."""
    return [list(_WORD.finditer(text, *line.span())) for line in _LINE.finditer(text)]


def tokenized_passages(text: str, language: Language) -> list[tuple[int, Passage]]:
    """Each document, after its offset in the text. Blank lines stand between documents."""
    return [(found.start(), _passage(found[0], language)) for found in PARAGRAPH.finditer(text)]


def _passage(text: str, language: Language) -> Passage:
    # The tokens are the user's, but only our tokeniser can tell which are function words.
    functional = {
        token.start
        for sentence in language.sentences(text, lines=True)
        for token in sentence
        if token.functional
    }
    sentences = [
        [Token(*word.span(), _form(word[0], language), word.start() in functional) for word in line]
        for line in tokenized_sentences(text)
    ]
    return Passage(text, sentences, tokenized=True)


def _form(word: str, language: Language) -> str:
    form = "".join(language.fold(word).split()) or word
    return form.strip("<>") if form in MARKERS else form
