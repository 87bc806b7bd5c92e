"""The network in PyTorch, for training: a BERT encoder under three linear heads."""

from collections.abc import Mapping

import torch
from torch import Tensor, nn
from torch.nn import functional

from detectors.english.network.reading import CASES, MOST_PIECES

HEAD_WIDTH = 32
EPSILON = 1e-12


class Layer(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.attend = nn.Linear(width, 3 * width)
        self.gather = nn.Linear(width, width)
        self.first_norm = nn.LayerNorm(width, EPSILON)
        self.widen = nn.Linear(width, 4 * width)
        self.narrow = nn.Linear(4 * width, width)
        self.second_norm = nn.LayerNorm(width, EPSILON)

    def forward(self, states: Tensor, padding: Tensor) -> Tensor:
        rows, length, width = states.shape
        heads = self.attend(states).view(rows, length, 3, -1, HEAD_WIDTH)
        query, key, value = heads.permute(2, 0, 3, 1, 4).contiguous()
        # On a CPU, two plain products train faster than PyTorch's fused attention.
        weights = (query @ key.transpose(2, 3) * HEAD_WIDTH**-0.5 + padding).softmax(-1)
        seen = (weights @ value).transpose(1, 2).reshape(rows, length, width)
        states = self.first_norm(states + self.gather(seen))
        return self.second_norm(states + self.narrow(functional.gelu(self.widen(states))))


class Network(nn.Module):
    def __init__(self, pieces: int, width: int, layers: int, labels: int) -> None:
        super().__init__()
        self.pieces = nn.Embedding(pieces, width)
        self.places = nn.Embedding(MOST_PIECES, width)
        self.cases = nn.Embedding(CASES, width)
        self.norm = nn.LayerNorm(width, EPSILON)
        self.layers = nn.ModuleList(Layer(width) for _ in range(layers))
        self.heads = nn.Linear(width, labels)

    @classmethod
    def holding(cls, weights: Mapping[str, Tensor]) -> "Network":
        pieces, width = weights["pieces.weight"].shape
        layers = sum(name.endswith("attend.weight") for name in weights)
        network = cls(pieces, width, layers, len(weights["heads.bias"]))
        network.load_state_dict(weights)
        return network

    def forward(self, pieces: Tensor, cases: Tensor, firsts: Tensor, lasts: Tensor) -> Tensor:
        """Every label's score for each word. Piece 0 pads, and places run through all rows."""
        states = self.pieces(pieces) + self.cases(cases) + self.places.weight[: pieces.shape[1]]
        states = self.norm(states)
        precision = torch.bfloat16 if torch.is_autocast_enabled("cpu") else torch.float32
        padding = ((pieces == 0) * -1e4).to(precision)[:, None, None, :]
        for layer in self.layers:
            states = layer(states, padding)
        states = states.flatten(0, 1)
        return self.heads(states[firsts] + states[lasts])
