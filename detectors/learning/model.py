"""The English model on disk: a NumPy archive of numbers and JSON, with nothing to execute."""

import functools
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.learning.cloze import Network, Weights
from detectors.learning.judge import Judge
from detectors.learning.taggers import Tagger, Taggers
from ngramdb.errors import InputError

FORMAT = "ngramdb English model"
VERSION = 1
SHIPPED = Path(__file__).with_name("english.npz")
LARGEST_UNPACKED = 1 << 30
_TAGGER_STEP = 0.02
_EMBEDDING_LEVELS = 63
_REMEDY = "Give --model a file that `ngramdb train` wrote for English."

Arrays = Mapping[str, NDArray[Any]]


class Model(NamedTuple):
    about: Mapping[str, Any]
    """How it was made: the corpus's fingerprint, the seed and the settings."""
    network: Network
    judge: Judge


def save(path: Path, model: Model, taggers: Taggers) -> None:
    """Write the file whole or not at all."""
    arrays: dict[str, Any] = _rounded(model.network.weights) | {
        "about": _pack({**model.about, "format": FORMAT, "version": VERSION}),
        "words": _pack([model.network.vocabulary, model.network.fillers]),
        "judge": _pack(model.judge.weights),
    }
    for name, tagger in taggers._asdict().items():
        arrays[f"{name}_names"] = _pack([tagger.features, tagger.classifiers])
        arrays[f"{name}_weights"] = np.round(tagger.weights / _TAGGER_STEP).astype(np.int16)
    unfinished = path.with_name(path.name + ".part")
    try:
        with unfinished.open("wb") as stream:
            np.savez_compressed(stream, **arrays)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def as_stored(network: Network) -> Network:
    """The network as it will be after saving and loading. Doing so again changes nothing."""
    return Network(network.vocabulary, network.fillers, _restored(_rounded(network.weights)))


def _rounded(weights: Weights) -> dict[str, NDArray[Any]]:
    largest = np.abs(weights.embeddings).max(axis=1, keepdims=True)
    steps = (largest / _EMBEDDING_LEVELS).astype(np.float16)
    return {name: layer.astype(np.float16) for name, layer in weights._asdict().items()} | {
        "embeddings": np.round(weights.embeddings / steps).astype(np.int8),
        "embedding_steps": steps,
    }


def _restored(arrays: Arrays) -> Weights:
    weights = Weights(*(arrays[name].astype(np.float32) for name in Weights._fields))
    return weights._replace(embeddings=weights.embeddings * arrays["embedding_steps"])


def load(path: Path | None) -> Model:
    """None is the shipped model. A file is read once, until it changes."""
    return _load(path or SHIPPED, (path or SHIPPED).stat().st_mtime_ns)


def load_taggers(path: Path | None) -> Taggers:
    return _load_taggers(path or SHIPPED, (path or SHIPPED).stat().st_mtime_ns)


@functools.lru_cache(4)
def _load(path: Path, _modified: int) -> Model:
    with _opened(path) as arrays:
        vocabulary, fillers = _unpack(arrays["words"])
        network = Network(vocabulary, fillers, _restored(arrays))
        # Layers that do not fit one another fail here, and not in the middle of a text.
        reading = network.read([vocabulary[-1:]])
        reading.fill([(0, 0, 1)]).reshape(len(fillers))
        reading.plural_odds([(0, 0, 1)], vocabulary[-1:])
        weights = {
            operation: {name: float(weight) for name, weight in dict(named).items()}
            for operation, named in dict(_unpack(arrays["judge"])).items()
        }
        return Model(_unpack(arrays["about"]), network, Judge(weights))


@functools.lru_cache(4)
def _load_taggers(path: Path, _modified: int) -> Taggers:
    taggers = []
    with _opened(path) as arrays:
        for name in Taggers._fields:
            features, classifiers = _unpack(arrays[f"{name}_names"])
            weights = arrays[f"{name}_weights"].reshape(len(features), sum(map(len, classifiers)))
            taggers.append(Tagger(features, classifiers, weights * _TAGGER_STEP))
    return Taggers(*taggers)


@contextmanager
def _opened(path: Path) -> Iterator[Arrays]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(f"{path} unpacks to more than 1 GB, the limit. {_REMEDY}")
        with np.load(path, allow_pickle=False) as arrays:
            about = _unpack(arrays["about"])
            if about["format"] != FORMAT:
                raise ValueError(about["format"])
            if about["version"] != VERSION:
                raise InputError(
                    f"{path} has format version {about['version']}, and this ngramdb reads "
                    f"version {VERSION}. Upgrade ngramdb, or train the model again."
                )
            yield arrays
    except (
        zipfile.BadZipFile,
        zlib.error,
        IsADirectoryError,
        EOFError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise InputError(f"{path} is not an English model, or is damaged. {_REMEDY}") from error


def _pack(value: Any) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(value, separators=(",", ":")).encode(), dtype=np.uint8)


def _unpack(array: NDArray[Any]) -> Any:
    return json.loads(array.tobytes())
