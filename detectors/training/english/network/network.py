"""The network in PyTorch, for training: a BERT encoder under heads for edits and for syntax."""

from collections.abc import Mapping

import torch
from torch import Tensor, nn
from torch.nn import functional

from detectors.english.network import parsing
from detectors.english.network.reading import CASES, MOST_PIECES

HEAD_WIDTH = 32
EPSILON = 1e-12
PARSER = ("blend.", "syntax.")
"""How the names of the parser's own weights start."""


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
        self.pieces = nn.Embedding(pieces, width, sparse=True)
        self.places = nn.Embedding(MOST_PIECES, width)
        self.cases = nn.Embedding(CASES, width)
        self.norm = nn.LayerNorm(width, EPSILON)
        self.layers = nn.ModuleList(Layer(width) for _ in range(layers))
        self.heads = nn.Linear(width, labels)
        self.blend = nn.Linear(2 * width, width)
        self.syntax = nn.Linear(width, parsing.WIDTH)
        self.middle = 2 * layers // 3
        """The parser also reads what goes into this layer, as the last ones serve the edits."""

    @classmethod
    def holding(cls, weights: Mapping[str, Tensor]) -> "Network":
        """Weights that have no parser are given an untaught one."""
        pieces, width = weights["pieces.weight"].shape
        layers = sum(name.endswith("attend.weight") for name in weights)
        network = cls(pieces, width, layers, len(weights["heads.bias"]))
        fresh = network.state_dict().items()
        parser = {name: each for name, each in fresh if name.startswith(PARSER)}
        network.load_state_dict({**parser, **weights})
        return network

    def forward(
        self, pieces: Tensor, cases: Tensor, firsts: Tensor, lasts: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Each word's scores for edits and syntax. Piece 0 pads. Places run through all rows."""
        states = self.pieces(pieces) + self.cases(cases) + self.places.weight[: pieces.shape[1]]
        states = self.norm(states)
        precision = torch.bfloat16 if torch.is_autocast_enabled("cpu") else torch.float32
        padding = ((pieces == 0) * -1e4).to(precision)[:, None, None, :]
        levels = [states]
        for layer in self.layers:
            levels.append(layer(levels[-1], padding))
        flat = (levels[at].flatten(0, 1) for at in (self.middle, -1))
        middle, last = (each[firsts] + each[lasts] for each in flat)
        blended = functional.gelu(self.blend(torch.cat([middle, last], -1)))
        return self.heads(last), self.syntax(blended)
