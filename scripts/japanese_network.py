"""Train the network of `detectors.japanese.network` on correct text. It needs PyTorch."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from detectors.japanese.network import FILLERS, UNKNOWN_ROW, traits
from ngramdb.runtime.terminal import warn
from ngramdb.text import japanese
from ngramdb.text.language import SENTENCE_START

TRAITS = 20_000
EMBEDDING, STATE, HIDDEN = 96, 192, 192
BATCH_TOKENS = 2500
LONGEST_SENTENCE = 80
LEARNING_RATE = 4e-3
WARM_UP_STEPS = 100
HIDDEN_WORDS = 0.05
"""The share of words that lose their identity, so that an unknown word can be read too."""
_NO_FILLER = -1

Sentence = NDArray[np.int64]
"""Word ids, with the markers."""


class TorchNetwork(nn.Module):
    def __init__(self, rows: int) -> None:
        super().__init__()
        self.embedding = nn.EmbeddingBag(rows, EMBEDDING, mode="sum")
        nn.init.normal_(self.embedding.weight, std=0.1)
        self.onward, self.backward = nn.LSTM(EMBEDDING, STATE), nn.LSTM(EMBEDDING, STATE)
        self.hidden, self.output = nn.Linear(2 * STATE, HIDDEN), nn.Linear(HIDDEN, len(FILLERS))

    def forward(self, rows: torch.Tensor, fillers: torch.Tensor) -> torch.Tensor:
        """The loss on sentences of one length: each particle is asked for, and each gap."""
        words = self.embedding(rows.flatten(0, 1)).unflatten(0, rows.shape[:2]).bfloat16()
        with torch.autocast("cpu", torch.bfloat16):
            left, right = self.onward(words)[0], self.backward(words.flip(0))[0].flip(0)
            is_particle = fillers[1:-1] != _NO_FILLER
            gaps = torch.cat([left[:-1], right[1:]], 2).flatten(0, 1)
            particles = torch.cat([left[:-2][is_particle], right[2:][is_particle]], 1)
            scores = self.output(self.hidden(torch.cat([particles, gaps])).relu())
        wanted = torch.cat([fillers[1:-1][is_particle], torch.zeros(len(gaps), dtype=torch.long)])
        return nn.functional.cross_entropy(scores.float(), wanted, reduction="sum") / BATCH_TOKENS


def train(texts: Mapping[str, Sequence[tuple[str, bool]]], output: Path, seed: int = 0) -> None:
    """`texts` holds each domain's documents, and whether their newlines end sentences."""
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    rng = random.Random(seed)
    words, domains = _encode(texts)
    sentences = list(_balanced(domains, rng))
    names, word_rows = _trait_rows(words, np.bincount(np.concatenate(sentences)))
    word_fillers = np.array([FILLERS.index(w) if w in FILLERS else _NO_FILLER for w in words])
    batches = _batches(sentences, rng)
    reader = TorchNetwork(len(names))
    optimiser = torch.optim.AdamW(
        reader.parameters(), LEARNING_RATE, betas=(0.9, 0.99), weight_decay=0.03, fused=True
    )
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min((step + 1) / WARM_UP_STEPS, 1 - step / len(batches))
    )
    recent = []
    for step, batch in enumerate(batches, 1):
        ids = np.stack(batch, axis=1)
        rows = torch.from_numpy(word_rows[ids])
        rows[..., 0][torch.rand(ids.shape) < HIDDEN_WORDS] = UNKNOWN_ROW
        loss = reader(rows, torch.from_numpy(word_fillers[ids]))
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        recent.append(loss.item())
        if step % 500 == 0:
            warn(f"Step {step:,} of {len(batches):,}: loss {np.mean(recent[-500:]):.4f}")
    _save(reader, names, output)


def _encode(
    texts: Mapping[str, Sequence[tuple[str, bool]]],
) -> tuple[list[str], list[list[Sentence]]]:
    """The words by id, and each domain's distinct sentences."""
    ids: dict[str, int] = {}
    domains = []
    for documents in texts.values():
        encoded = japanese.encode(*zip(*documents, strict=True))
        tokens = np.array([ids.setdefault(word, len(ids)) for word in encoded.words])[encoded.ids]
        sentences = np.split(tokens, np.flatnonzero(tokens == ids[SENTENCE_START])[1:])
        distinct = {each.tobytes(): each for each in sentences if len(each) <= LONGEST_SENTENCE}
        domains.append(list(distinct.values()))
    return list(ids), domains


def _balanced(domains: Sequence[Sequence[Sentence]], rng: random.Random) -> Iterator[Sentence]:
    """Smaller domains are repeated, to shares by the square root of their size."""
    sizes = [sum(map(len, sentences)) for sentences in domains]
    for sentences, size in zip(domains, sizes, strict=True):
        repeats = (max(sizes) / size) ** 0.5
        for sentence in sentences:
            yield from [sentence] * int(repeats + rng.random())


def _trait_rows(
    words: Sequence[str], occurrences: NDArray[np.int64]
) -> tuple[list[str], NDArray[np.int64]]:
    """The commonest traits, and for each word the rows of its three."""
    described = [traits(word) for word in words]
    seen: Counter[str] = Counter()
    for own, count in zip(described, occurrences.tolist(), strict=False):
        seen.update(dict.fromkeys(own, count))
    names = ["unknown", *(name for name, _ in seen.most_common(TRAITS))]
    rows = {name: row for row, name in enumerate(names)}
    return names, np.array([[rows.get(trait, UNKNOWN_ROW) for trait in own] for own in described])


def _batches(sentences: list[Sentence], rng: random.Random) -> list[list[Sentence]]:
    """Each holds sentences of one length, so nothing is padded."""
    rng.shuffle(sentences)
    by_length: dict[int, list[Sentence]] = {}
    for sentence in sentences:
        by_length.setdefault(len(sentence), []).append(sentence)
    batches = [
        alike[start : start + BATCH_TOKENS // length]
        for length, alike in by_length.items()
        for start in range(0, len(alike), BATCH_TOKENS // length)
    ]
    rng.shuffle(batches)
    return batches


def _save(reader: TorchNetwork, names: Sequence[str], output: Path) -> None:
    """In 8 bits with a scale for each row. Embeddings need only 6, and then compress better."""
    arrays = {"traits": np.frombuffer("\n".join(names).encode(), np.uint8)}
    for name, tensor in reader.state_dict().items():
        weights = tensor.numpy()
        levels = 31 if name == "embedding.weight" else 127
        scale = (np.abs(weights).max(axis=-1, keepdims=True) / levels).astype(np.float16)
        arrays[name], arrays[f"{name} scale"] = (
            np.round(weights / scale).clip(-127, 127).astype(np.int8),
            scale,
        )
    np.savez_compressed(output, allow_pickle=False, **arrays)
