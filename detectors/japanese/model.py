"""A trained corrector of particles: what it proposes, and the file that holds it."""

import itertools
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from detectors.japanese.corrector import crf
from detectors.japanese.corrector.features import Features, FeatureSet, Keys, are_measures
from detectors.japanese.corrector.kernels import Floats
from detectors.japanese.corrector.lattice import in_batches
from detectors.japanese.phrases import Example, PhraseTable
from ngramdb.errors import InputError
from ngramdb.lm import LanguageModel

SHIPPED_MODEL = Path(__file__).parent / "data" / "particles.npz"
SHIPPED_LM = Path(__file__).parent / "data" / "trigrams.arpa.xz"

_KIND = "ngramdb particle model"
_VERSION = 2
"""Format 2 may use the counts and the shipped network. A model of format 1 uses neither."""
_LARGEST_FILE = 1 << 30


class ParticleEdit(NamedTuple):
    """Other words for tokens `start` to `end`, likeliest first, with their probabilities."""

    start: int
    end: int
    corrections: list[tuple[str, float]]
    on_best_path: bool
    """Whether the most probable correction of the whole sentence makes the first of them."""


@dataclass(frozen=True)
class Corrector:
    table: PhraseTable
    features: FeatureSet
    keys: Keys
    weights: Floats

    def pruned(self, least: float) -> "Corrector":
        """Without the smaller weights, but for measures: those may multiply a large value."""
        kept = (np.abs(self.weights) >= least) | are_measures(self.keys)
        return replace(self, keys=self.keys[kept], weights=self.weights[kept])

    def propose(
        self, examples: Sequence[Example], lm: LanguageModel, least: float
    ) -> Iterator[tuple[int, ParticleEdit]]:
        """With its sentence's number, each change that is on the best path or this probable."""
        done = 0
        for batch in in_batches(examples):
            lattice = self.features.lattice(batch, self.table)
            features = Features.extract(lattice, lm, self.features)
            design = features.design(lattice, self.keys)
            chances = crf.probabilities(design, self.weights)
            chosen = np.zeros(len(chances), bool)
            chosen[crf.best_options(design, self.weights)] = True
            wanted = chosen | (chances >= least)
            wanted[lattice.option_bounds[:-1]] = False
            places = np.searchsorted(lattice.option_bounds, np.flatnonzero(wanted), "right") - 1
            for place, _ in itertools.groupby(places):
                number, (start, end, options) = lattice.choices[place]
                first = lattice.option_bounds[place]
                ranked = sorted(
                    (at for at in range(first + 1, first + len(options)) if wanted[at]),
                    key=lambda at: (not chosen[at], -chances[at]),
                )
                corrections = [(options[at - first], float(chances[at])) for at in ranked]
                yield done + number, ParticleEdit(start, end, corrections, bool(chosen[ranked[0]]))
            done += len(batch)


class Model(NamedTuple):
    correctors: Mapping[str, Corrector]
    """By method."""
    lm: str | None
    """The name of the language model that it was trained with. None is the shipped one."""

    def save(self, path: Path) -> None:
        methods, arrays = {}, {}
        for method, corrector in self.correctors.items():
            methods[method] = {"table": corrector.table, "features": corrector.features}
            # Steps between sorted hashes compress; the hashes themselves would not.
            arrays[f"{method}_steps"] = np.diff(corrector.keys >> 16, prepend=0).astype("<u4")
            arrays[f"{method}_labels"] = corrector.keys.astype("<u2")
            arrays[f"{method}_weights"] = corrector.weights.astype("<f2")
        header = {"kind": _KIND, "version": _VERSION, "lm": self.lm, "methods": methods}
        arrays["header"] = np.frombuffer(json.dumps(header).encode(), np.uint8)
        with path.open("wb") as file:
            np.savez_compressed(file, allow_pickle=False, **arrays)

    @classmethod
    def load(cls, path: Path) -> "Model":
        try:
            with zipfile.ZipFile(path) as archive:
                if sum(member.file_size for member in archive.infolist()) > _LARGEST_FILE:
                    raise ValueError("it unpacks to more than 1 GB")
            with np.load(path) as arrays:
                return cls._unpack(arrays)
        except (OSError, ValueError, LookupError, TypeError, zipfile.BadZipFile, zlib.error) as e:
            raise InputError(
                f"{path} is not a usable model of Japanese particles ({e}). "
                "Make one with `ngramdb train --lang ja`, or leave out --model."
            ) from e

    @classmethod
    def _unpack(cls, arrays: Mapping[str, np.ndarray]) -> "Model":
        header = json.loads(arrays["header"].tobytes())
        if header["kind"] != _KIND:
            raise ValueError("it is a model of another kind")
        if header["version"] not in range(1, _VERSION + 1):
            raise ValueError(f"its format is {header['version']}, and this reads up to {_VERSION}")
        correctors = {}
        for method in ("default", "paper"):
            settings = header["methods"][method]
            hashes = np.cumsum(arrays[f"{method}_steps"], dtype=np.int64)
            keys = hashes << 16 | arrays[f"{method}_labels"]
            weights = arrays[f"{method}_weights"].astype(float)
            if keys.shape != weights.shape or not np.isfinite(weights).all():
                raise ValueError("its weights are damaged")
            table = {written: tuple(row) for written, row in dict(settings["table"]).items()}
            correctors[method] = Corrector(table, FeatureSet(*settings["features"]), keys, weights)
        return cls(correctors, header["lm"])
