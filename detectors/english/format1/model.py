"""A model of format 1 on disk: a NumPy archive of numbers and JSON."""

import json
from pathlib import Path

import numpy as np

from detectors.english.format1.cloze import ClozeNetwork, Weights
from detectors.english.format1.judge import Judge


def load(path: Path) -> tuple[ClozeNetwork, Judge]:
    """Raises ValueError, LookupError or TypeError if the file is damaged."""
    with np.load(path, allow_pickle=False) as arrays:
        about, words, judge = (json.loads(arrays[n].tobytes()) for n in ("about", "words", "judge"))
        if (about["format"], about["version"]) != ("ngramdb English model", 1):
            raise ValueError(about)
        layers = Weights(*(arrays[name].astype(np.float32) for name in Weights._fields))
        embeddings = layers.embeddings * arrays["embedding_steps"]
    vocabulary, fillers = words
    network = ClozeNetwork(vocabulary, fillers, layers._replace(embeddings=embeddings))
    # Layers that do not fit one another fail here, and not in the middle of a text.
    reading = network.read([vocabulary[-1:]])
    reading.fill([(0, 0, 1)]).reshape(len(fillers))
    reading.plural_odds([(0, 0, 1)], vocabulary[-1:])
    weights = {
        operation: {name: float(weight) for name, weight in dict(named).items()}
        for operation, named in dict(judge).items()
    }
    return network, Judge(weights)
