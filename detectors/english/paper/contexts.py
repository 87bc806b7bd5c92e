"""The features of Saiga et al.: words, tags and lemmas around a gap or a word."""

from collections.abc import Sequence

from detectors.english.analysis.document import Sentence
from ngramdb.text import SENTENCE_END, SENTENCE_START

_REACH = 2
# Windows as offsets from the word after the gap (figure 2), or from the word itself (figure 4).
_AROUND_GAP = ((-2, -2), (-1, -1), (0, 0), (1, 1), (-1, 0), (-2, 0), (-1, 1))
_AROUND_WORD = (
    *((offset, offset) for offset in range(-_REACH, _REACH + 1)),
    *((-1, 1), (-1, 0), (0, 1), (-2, 0), (0, 2)),
)


class Contexts:
    """The features at each place in one sentence."""

    def __init__(self, sentence: Sentence) -> None:
        self._layers = {
            "w": _padded(sentence.forms),
            "t": _padded([word.tag for word in sentence.words]),
            "l": _padded([word.lemma for word in sentence.words]),
        }

    def of_gap(self, index: int) -> list[str]:
        """The 23 features of the gap before a word."""
        return self._features(index + _REACH, _AROUND_GAP)

    def of_word(self, index: int) -> list[str]:
        """The 32 features of a word."""
        return self._features(index + _REACH, _AROUND_WORD)

    def _features(self, place: int, windows: Sequence[tuple[int, int]]) -> list[str]:
        features = [
            f"{name}{number} {' '.join(layer[place + first : place + last + 1])}"
            for name, layer in self._layers.items()
            for number, (first, last) in enumerate(windows)
        ]
        form = self._layers["w"][place]
        return [*features, f"first {form[0]}", f"last {form[-1]}"]


def _padded(items: Sequence[str]) -> list[str]:
    return [*[SENTENCE_START] * _REACH, *items, *[SENTENCE_END] * _REACH]
