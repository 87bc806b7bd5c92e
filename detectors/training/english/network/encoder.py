"""A new tagger from a pretrained BERT encoder, such as all-MiniLM-L6-v2."""

import json
from pathlib import Path

import torch
from safetensors import SafetensorError
from safetensors.numpy import load_file

from detectors.english.network.graph import renamed
from detectors.english.network.reading import CASES, PieceReader
from detectors.training.english.network.labels import Labels
from detectors.training.english.network.network import HEAD_WIDTH, Network
from ngramdb.errors import InputError
from ngramdb.text.english import CLITICS

_FIRST_LABEL_BIAS = 9.0
"""Nearly every word is kept, so the heads start by saying so."""


def from_encoder(folder: Path, labels: Labels) -> tuple[Network, list[str]]:
    """The network with fresh heads, and its vocabulary."""
    try:
        network = Network.holding(_weights(folder, labels))
        vocabulary = (folder / "vocab.txt").read_text("utf-8").splitlines()
    except (OSError, KeyError, ValueError, RuntimeError, SafetensorError) as error:
        raise InputError(
            f"{folder} holds no encoder that can be read. Give --encoder a folder with the "
            f"config.json, model.safetensors and vocab.txt of an uncased BERT whose heads are "
            f"{HEAD_WIDTH} wide, such as all-MiniLM-L6-v2."
        ) from error
    # A clitic would be two or three pieces. It takes an unused one, which starts as their mean.
    reader = PieceReader(vocabulary)
    unused = (at for at, piece in enumerate(vocabulary) if piece.startswith("[unused"))
    with torch.no_grad():
        for clitic, at in zip(sorted(CLITICS), unused, strict=False):
            like = reader.row([["not" if clitic == "n't" else clitic]]).pieces[1:-1]
            network.pieces.weight[at] = network.pieces.weight[like].mean(0)
            vocabulary[at] = clitic
    return network, vocabulary


def _weights(folder: Path, labels: Labels) -> dict[str, torch.Tensor]:
    config = json.loads((folder / "config.json").read_text("utf-8"))
    width = config["hidden_size"]
    if width != HEAD_WIDTH * config["num_attention_heads"]:
        raise ValueError("the heads have another width")
    stored = load_file(folder / "model.safetensors")
    named = renamed(stored, config["num_hidden_layers"])
    weights = {name: torch.tensor(array) for name, array in named.items()}
    sentence_type = torch.tensor(stored["embeddings.token_type_embeddings.weight"][0])
    weights["cases.weight"] = sentence_type + 0.01 * torch.randn(CASES, width)
    weights["heads.weight"] = 0.02 * torch.randn(sum(map(len, labels)), width)
    weights["heads.bias"] = torch.zeros(sum(map(len, labels)))
    weights["heads.bias"][[0, len(labels.operations)]] = _FIRST_LABEL_BIAS
    return weights
