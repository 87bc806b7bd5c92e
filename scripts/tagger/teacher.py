"""The teacher: a small transformer that learns the treebank's labels, and then labels a corpus."""

import random
from collections.abc import Sequence

import numpy as np
import torch
import transformers
from numpy.typing import NDArray

ENCODER = "sentence-transformers/all-MiniLM-L6-v2"
EPOCHS = 3
RATE = 3e-4
LONGEST_SENTENCE = 45

_PIECES_A_STEP = 700
_PIECES_A_READING = 1500

Sentence = Sequence[str]


class Teacher:
    def __init__(self, labels: int) -> None:
        self._pieces = transformers.AutoTokenizer.from_pretrained(ENCODER)
        self._encoder = transformers.AutoModel.from_pretrained(ENCODER)
        self._head = torch.nn.Linear(self._encoder.config.hidden_size, labels)

    def learn(self, sentences: Sequence[Sentence], labels: Sequence[Sequence[int]]) -> None:
        lengths = self._lengths(sentences)
        steps = [batch for _ in range(EPOCHS) for batch in _batches(lengths, _PIECES_A_STEP)]
        weights = [*self._encoder.parameters(), *self._head.parameters()]
        optimiser = torch.optim.AdamW(weights, RATE, fused=True)
        schedule = transformers.get_linear_schedule_with_warmup(optimiser, 60, len(steps))
        self._encoder.train()
        for batch in steps:
            answers = torch.tensor([label for at in batch for label in labels[at]])
            scores = self._scores([sentences[at] for at in batch])
            torch.nn.functional.cross_entropy(scores, answers).backward()
            torch.nn.utils.clip_grad_norm_(weights, 1.0)
            optimiser.step()
            schedule.step()
            optimiser.zero_grad()

    @torch.no_grad()
    def label(self, sentences: Sequence[Sentence]) -> list[NDArray[np.uint8]]:
        self._encoder.eval().bfloat16()
        found: dict[int, NDArray[np.uint8]] = {}
        for batch in _batches(self._lengths(sentences), _PIECES_A_READING):
            best = self._scores([sentences[at] for at in batch]).argmax(1).numpy().astype(np.uint8)
            ends = np.cumsum([len(sentences[at]) for at in batch])
            found.update(zip(batch, np.split(best, ends[:-1]), strict=True))
        return [found[at] for at in range(len(sentences))]

    def _lengths(self, sentences: Sequence[Sentence]) -> list[int]:
        rows = self._pieces([" ".join(sentence) for sentence in sentences])
        return [len(row) for row in rows["input_ids"]]

    def _scores(self, sentences: list[Sentence]) -> torch.Tensor:
        """A word is its first piece and its last. The encoder has no capitals, so the input that
        once told two sentences apart now marks them."""
        words = [[word[:30] for word in sentence] for sentence in sentences]
        rows = self._pieces(words, is_split_into_words=True, padding=True, truncation=True)
        ids, firsts, lasts = torch.tensor(rows["input_ids"]), [], []
        capitals = np.zeros(ids.shape, np.int64)
        for row, sentence in enumerate(words):
            first, last = [0] * len(sentence), [0] * len(sentence)
            for place, word in enumerate(rows.word_ids(row)):
                if word is not None:
                    first[word], last[word] = first[word] or place, place
                    capitals[row, place] = sentence[word][0].isupper()
            firsts += [row * ids.shape[1] + place for place in first]
            lasts += [row * ids.shape[1] + place for place in last]
        with torch.autocast("cpu", torch.bfloat16):
            states = self._encoder(ids, ids != 0, torch.from_numpy(capitals))[0].flatten(0, 1)
            return self._head(states[firsts] + states[lasts]).float()


def _batches(lengths: Sequence[int], pieces: int) -> list[list[int]]:
    """Sentences of like length go together, so that little is padding."""
    batches: list[list[int]] = [[]]
    for at in sorted(range(len(lengths)), key=lambda at: lengths[at] + random.random()):
        if len(batches[-1]) * lengths[at] >= pieces:
            batches.append([])
        batches[-1].append(at)
    random.shuffle(batches)
    return batches
