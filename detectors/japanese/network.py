"""A small network that reads a whole sentence and says which particle belongs in a place, if any.

One LSTM reads from the start up to the place, and another from the end back to it. Neither sees
what was written there. Trigrams and counts know only phrases that the corpus has, whereas the
network also judges a new noun by its likeness to others, and は and が by the whole sentence.
"""

import functools
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, log_softmax

from detectors.japanese.phrases import NOTHING
from ngramdb.text import MARKERS, SENTENCE_END, SENTENCE_START
from ngramdb.text.japanese import mecab

SHIPPED_NETWORK = Path(__file__).parent / "data" / "network.npz"
FILLERS = (
    NOTHING,
    *"の に は を が と で も へ や から まで より か な って など だけ しか とか".split(),  # noqa: SIM905
    *"という として について にとって によって に対して ので のに けど ね よ".split(),  # noqa: SIM905
)
"""What the network chooses among."""
UNKNOWN_ROW = 0

Floats = NDArray[np.float32]
Place = tuple[int, int, int]
"""A sentence's number, and the start and end of one token or of a gap."""


@functools.lru_cache(maxsize=1 << 16)
def traits(form: str) -> tuple[str, str, str]:
    """A word's dictionary form, its part of speech with its inflection, and its last character.

    They are those of the word alone. In a sentence MeCab would be swayed by a wrong particle.
    """
    parts = [] if form in MARKERS else mecab.morphemes(form)
    if len(parts) != 1:
        parts = (mecab.entries(form) if parts else []) or parts[-1:]
    if not parts:
        return f"word {form}", f"tag {form}", f"last {form}"
    word = parts[0]
    lemma = word.lemma if word.form == form and len(form) > 1 and word.pos == "動詞" else form
    return f"word {lemma}", f"tag {word.pos} {word.detail} {word.conjugation}", f"last {form[-1]}"


class ParticleNetwork:
    """The weights are named as PyTorch names them. `scripts/japanese_network.py` trains them."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        names = arrays["traits"].tobytes().decode().split("\n")
        self._rows = {name: row for row, name in enumerate(names)}
        self._weights: dict[str, Floats] = {
            name: arrays[name] * arrays[f"{name} scale"].astype(np.float32)
            for name in arrays
            if f"{name} scale" in arrays
        }

    def rank(self, form: str) -> int:
        """A word's place in the order of frequency."""
        return self._rows.get(traits(form)[0], len(self._rows))

    def log_probabilities(
        self, sentences: Sequence[Sequence[str]], places: Sequence[Place]
    ) -> Floats:
        """A row for each place, with a column for each of FILLERS."""
        weights = self._weights
        marked = [(SENTENCE_START, *forms, SENTENCE_END) for forms in sentences]
        firsts = np.cumsum([0, *map(len, marked)])
        rows = [
            [self._rows.get(trait, UNKNOWN_ROW) for trait in traits(form)]
            for forms in marked
            for form in forms
        ]
        words = weights["embedding.weight"][np.array(rows, int).reshape(-1, 3)].sum(axis=1)
        onward, backward = (self._read(words, firsts, name) for name in ("onward", "backward"))
        number, start, end = np.array(places, int).reshape(-1, 3).T
        # With the marker in front, token i is at i + 1.
        sides = np.hstack([onward[firsts[number] + start], backward[firsts[number] + end + 1]])
        hidden = np.maximum(sides @ weights["hidden.weight"].T + weights["hidden.bias"], 0)
        return log_softmax(hidden @ weights["output.weight"].T + weights["output.bias"], axis=1)

    def _read(self, words: Floats, firsts: NDArray[np.int64], direction: str) -> Floats:
        """The state of one LSTM after each word. All sentences take each step together."""
        from_word, from_state, word_bias, state_bias = (
            self._weights[f"{direction}.{name}_l0"]
            for name in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        )
        states = np.empty((len(words), from_state.shape[1]), np.float32)
        state = cell = np.zeros((len(firsts) - 1, from_state.shape[1]), np.float32)
        for positions in _steps(firsts, direction == "backward"):
            gates = words[positions] @ from_word.T + state[: len(positions)] @ from_state.T
            admit, retain, news, emit = np.split(gates + word_bias + state_bias, 4, axis=1)
            cell = expit(retain) * cell[: len(positions)] + expit(admit) * np.tanh(news)
            states[positions] = state = expit(emit) * np.tanh(cell)
        return states


def _steps(firsts: NDArray[np.int64], backward: bool) -> Iterator[NDArray[np.int64]]:
    """The position that each unfinished sentence has reached, the longest sentence first."""
    order = np.argsort(-np.diff(firsts), kind="stable")
    starts, lengths = firsts[order], np.diff(firsts)[order]
    for step in range(lengths.max(initial=0)):
        yield (starts + (lengths - 1 - step if backward else step))[lengths > step]


@functools.cache
def shipped_network() -> ParticleNetwork:
    with np.load(SHIPPED_NETWORK) as arrays:
        return ParticleNetwork(arrays)
