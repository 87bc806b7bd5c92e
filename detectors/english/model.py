"""The English model on disk: a zip file of JSON and an ONNX graph, with nothing to execute.

The shipped model is a folder of the same files.
"""

import functools
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from detectors.english.editing.confusions import Confusions
from detectors.english.network.tagger import SHIPPED, Tagger, shipped_tagger
from detectors.english.paper.taggers import Taggers
from detectors.scoring.judge import Judge
from ngramdb.errors import InputError
from ngramdb.runtime import replacing

if TYPE_CHECKING:
    from detectors.english.format1.detector import Format1

FORMAT = "ngramdb English model"
VERSION = 3
"""In format 2 the tagger does not parse, and there is no judge for a masked model."""
LARGEST_UNPACKED = 1 << 30

_REMEDY = "Give --model a file that `ngramdb train` wrote for English."
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    IsADirectoryError,
    EOFError,
    RecursionError,
    FileNotFoundError,
)


@dataclass(frozen=True)
class Model:
    about: Mapping[str, Any]
    """How it was made: the corpus's fingerprint, the seed and the settings."""
    tagger: Tagger
    confusions: Confusions
    judge: Judge
    masked_judge: Judge = field(default_factory=Judge)
    """What is added to the judge's log-odds where a masked model has weighed an edit. It has no
    trees if none was fitted."""
    format_1: "Format1 | None" = None
    """A model of format 1, which judges the four rules that it was trained for."""


def files_of(model: Model, paper: Taggers) -> dict[str, bytes]:
    tagger = model.tagger
    return {
        "about.json": _packed({**model.about, "format": FORMAT, "version": VERSION}),
        "tagger.onnx": tagger.graph,
        "tagger.json": _packed({"vocabulary": tagger.vocabulary, "labels": tagger.labels}),
        "confusions.json": model.confusions.dumps().encode(),
        "judge.json": _packed(model.judge.trees),
        "masked-judge.json": _packed(model.masked_judge.trees),
        "paper.npz": paper.dumps(),
    }


def save(path: Path, model: Model, paper: Taggers) -> None:
    """Write the file whole or not at all. The same model gives the same bytes."""
    with replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        for name, data in files_of(model, paper).items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 1)


def load(path: Path | None) -> Model:
    """None is the shipped model. A file is read once, until it changes."""
    return _load(path or SHIPPED, (path or SHIPPED).stat().st_mtime_ns)


def load_paper(path: Path | None) -> Taggers:
    """The taggers of Saiga et al., which only `--method paper` needs."""
    with _opened(path or SHIPPED) as folder:
        stored = path if path and _is_format_1(folder) else folder / "paper.npz"
        return Taggers.loads(stored.read_bytes())


@functools.lru_cache(4)
def _load(path: Path, _modified: int) -> Model:
    with _opened(path) as folder:
        if _is_format_1(folder):
            from detectors.english.format1.detector import Format1

            return replace(load(None), format_1=Format1(path))
        masked = folder / "masked-judge.json"
        model = Model(
            json.loads((folder / "about.json").read_bytes()),
            shipped_tagger() if path == SHIPPED else Tagger.stored_in(folder),
            Confusions.loads((folder / "confusions.json").read_bytes()),
            Judge(json.loads((folder / "judge.json").read_bytes())),
            Judge(json.loads(masked.read_bytes()) if masked.exists() else ()),
        )
        # Parts that do not fit one another fail here, and not in the middle of a text.
        model.tagger.verify()
        model.judge.chances([{}])
        model.masked_judge.chances([{}])
        return model


def _is_format_1(folder: Path | zipfile.Path) -> bool:
    return (folder / "about.npy").exists()


@contextmanager
def _opened(path: Path) -> Iterator[Path | zipfile.Path]:
    try:
        with nullcontext() if path.is_dir() else zipfile.ZipFile(path) as archive:
            if archive and sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(f"{path} unpacks to more than 1 GB, the limit. {_REMEDY}")
            folder = zipfile.Path(archive) if archive else path
            if not _is_format_1(folder):
                about = json.loads((folder / "about.json").read_bytes())
                if about["format"] != FORMAT:
                    raise ValueError(about["format"])
                if about["version"] not in (2, VERSION):
                    raise InputError(
                        f"{path} has format version {about['version']}, and this ngramdb reads "
                        f"up to version {VERSION}. Upgrade ngramdb, or train the model again."
                    )
            yield folder
    except (*_DAMAGE, LookupError, TypeError, ValueError) as error:
        raise InputError(f"{path} is not an English model, or is damaged. {_REMEDY}") from error


def _packed(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()
