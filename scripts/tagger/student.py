"""The tagger's network in PyTorch, and its rounding to the integers that ship."""

import json
import random
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from ngramdb.grammar.english.features import KIND_BITS, SHAPE, START, WORD, features_of
from ngramdb.grammar.english.tagger import number_features
from ngramdb.grammar.english.window import HIDDEN, NO_FEATURE, REACH, WINDOW
from ngramdb.text.language import MARKERS, load_language
from scripts.tagger.lessons import Label, Lessons

WIDTH = 64
RATE = 4e-3
COURSE = ((1, 3), (1, 3), (1, 3), (1, 4), (0.3, 4))
"""For each pass, the share of the teacher's sentences, and how often the treebank is read."""
LEAST_SEEN = 4
WELL_KNOWN = 80
"""A word that was seen this often may have only the labels that it was seen with."""

_LEAST_SHARE = 0.002
_OPEN_SHARE = 0.001
_NAME_SHARE = 0.9
_LOOKALIKES = (("VB", "VBP"), ("VBD", "VBN"))
_SENTENCES_A_STEP = 160
_FORGETTING = 1.0
"""A word seen n times is read as an unknown one with a chance of this over this plus n."""
_UNCASED = 0.03
"""The share of sentences that are read in lower case, as some people write."""


class WindowNetwork(nn.Module):
    def __init__(self, features: int, labels: int) -> None:
        super().__init__()
        self.vectors = nn.EmbeddingBag(features + 1, WIDTH, mode="sum", padding_idx=features)
        nn.init.normal_(self.vectors.weight[:features], std=0.05)
        self.hidden = nn.Linear(WINDOW * WIDTH, HIDDEN)
        self.output = nn.Linear(HIDDEN, labels)

    def forward(self, features: Tensor, words: Tensor) -> Tensor:
        """`words` are the places to label."""
        vectors = functional.dropout(self.vectors(features), 0.1, self.training)
        windows = functional.embedding(words[:, None] + torch.arange(-REACH, REACH + 1), vectors)
        with torch.autocast("cpu", torch.bfloat16):
            return self.output(self.hidden(windows.flatten(1)).relu()).float()


class Student:
    def __init__(self, labels: Sequence[Label], gold: Lessons, silver: Lessons) -> None:
        self._labels, self._ids = labels, {word: at for at, word in enumerate(("", *MARKERS))}
        self._gold, self._silver = self._numbered(gold), self._numbered(silver)
        spellings = list(self._ids)
        forms = load_language("en").fold("\n".join(spellings)).split("\n")
        features = features_of(forms, spellings)
        # The treebank is surer than the teacher, so each of its words counts twice.
        ids, answers = np.hstack([*self._gold, *self._gold, *self._silver])
        self._seen = np.zeros((len(spellings), len(labels)), np.int64)
        np.add.at(self._seen, (ids, answers), 1)
        distinct, inverse = np.unique(features, return_inverse=True)
        counts = np.bincount(inverse.ravel(), self._seen.sum(1).repeat(features.shape[1]))
        is_kind = distinct & (1 << KIND_BITS) - 1
        is_kept = counts >= np.where(is_kind == WORD, LEAST_SEEN, 8 * LEAST_SEEN)
        is_kept &= distinct != SHAPE  # Plain lower case is the default, and needs no row.
        self._features, self._counts = distinct[is_kept], counts[is_kept]
        self._rows = number_features(features, self._features)
        self._rows[0] = NO_FEATURE
        self._network = WindowNetwork(len(self._features), len(labels))

    def _numbered(self, lessons: Lessons) -> list[NDArray[np.int32]]:
        """Each sentence's ids over its labels, with blanks that keep windows apart."""
        blanks, edge = [""] * (REACH - 1), [0] * REACH
        return [
            np.array(
                [
                    [self._ids.setdefault(word, len(self._ids)) for word in words],
                    [*edge, *labels, *edge],
                ],
                np.int32,
            )
            for sentence, labels in zip(*lessons, strict=True)
            for cased in [map(str.lower, sentence) if random.random() < _UNCASED else sentence]
            for words in [(*blanks, MARKERS[0], *cased, MARKERS[1], *blanks)]
        ]

    def learn(self) -> None:
        sentences = []
        for share, times in COURSE:
            read = random.sample(self._silver, int(share * len(self._silver))) + times * self._gold
            sentences += random.sample(read, len(read))
        starts = range(0, len(sentences), _SENTENCES_A_STEP)
        optimiser = torch.optim.AdamW(self._network.parameters(), weight_decay=0.03, fused=True)
        for start in starts:
            time = (start + 1) / len(sentences)
            optimiser.param_groups[0]["lr"] = RATE * min(50 * time, 1 - time)
            ids, answers = np.hstack(sentences[start : start + _SENTENCES_A_STEP])
            rows, words = self._rows[ids], np.flatnonzero(answers)
            chances = _FORGETTING / (_FORGETTING + self._counts[rows[:, WORD]])
            rows[np.random.random(len(rows)) < chances, WORD] = NO_FEATURE
            rows[rows == NO_FEATURE] = len(self._features)
            scores = self._network(torch.from_numpy(rows), torch.from_numpy(words))
            functional.cross_entropy(scores, torch.from_numpy(answers[words]).long()).backward()
            optimiser.step()
            optimiser.zero_grad()

    def stored(self) -> dict[str, NDArray[Any]]:
        weights = {name: each.numpy() for name, each in self._network.state_dict().items()}
        vectors = self._with_affixes(weights["vectors.weight"])
        projection = weights["hidden.weight"].reshape(HIDDEN, WINDOW, WIDTH).T.reshape(WIDTH, -1)
        # The hidden layer's scale lets nearly every entry of the commonest rows fit in a byte.
        common = vectors[np.argsort(-self._counts)[:3000]] @ projection
        hidden_scale = 127 / np.quantile(np.abs(common), 0.99995)
        projection_scale = 127 / np.abs(projection).max()
        wanted = hidden_scale / projection_scale / (127 / np.abs(vectors).max())
        shift = int(np.floor(-np.log2(wanted)))
        vector_scale = hidden_scale / projection_scale * 2**shift
        output_scale = 1000 / np.abs(weights["output.weight"]).max()
        return {
            "labels": np.frombuffer(json.dumps(self._labels).encode(), np.uint8),
            "features": self._features,
            "vectors": _rounded(vectors * vector_scale, np.int8),
            "projection": _rounded(projection * projection_scale, np.int8),
            "shift": np.array(shift),
            "hidden_bias": _rounded(weights["hidden.bias"] * hidden_scale, np.int16),
            "output": _rounded(weights["output.weight"] * output_scale, np.int16),
            "output_bias": _rounded(weights["output.bias"] * hidden_scale * output_scale, np.int32),
            **self._choices(),
        }

    def _with_affixes(self, vectors: NDArray[np.float32]) -> NDArray[np.float32]:
        """The last vector is all zeros, and is the one that NO_FEATURE picks."""
        rows, whole = self._rows[self._rows[:, WORD] != NO_FEATURE], vectors[:-1].copy()
        whole[rows[:, WORD]] += vectors[rows[:, START:]].sum(axis=1)
        return whole

    def _choices(self) -> dict[str, NDArray[np.int64]]:
        seen = np.zeros((len(self._features) + 1, len(self._labels)), np.int64)
        np.add.at(seen, self._rows[:, WORD], self._seen)
        seen, unknown = seen[:-1], seen[-1] * (np.arange(len(self._labels)) > 0)
        totals, is_open = seen.sum(axis=1, keepdims=True), unknown > _OPEN_SHARE * unknown.sum()
        allowed = (seen > _LEAST_SHARE * totals) | (is_open & (totals < WELL_KNOWN) & (totals > 0))
        number = {label[:2]: at for at, label in enumerate(self._labels) if not label[2]}
        for tags in _LOOKALIKES:
            pair = [number["VERB", tag] for tag in tags]
            allowed[:, pair] = allowed[:, pair].any(axis=1, keepdims=True)
        is_name = np.array([label[:2] == ("PROPN", "NNP") for label in self._labels])
        bits = np.append(0, 1 << np.arange(len(self._labels) - 1))
        as_name = seen[:, [tag.startswith("NNP") for _, tag, _ in self._labels]].sum(axis=1)
        return {
            "choices": allowed @ bits,
            "other_choices": np.array([is_open, is_name]) @ bits,
            "names": self._features[as_name > _NAME_SHARE * totals[:, 0]],
        }


def _rounded(values: NDArray[Any], kind: type) -> NDArray[Any]:
    return np.rint(values).astype(kind)
