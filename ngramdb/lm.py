"""Language models, queried through KenLM. Probabilities are in log10, as ARPA files hold them."""

import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ngramdb.errors import InputError, require

_HOW_TO_MAKE = "Make one with: ngramdb export model.arpa --db DIR --format arpa"
# KenLM wraps its reason in the C++ file and function that threw it.
_REASON = re.compile(r" threw \w+(?: because `.*?')?\.\s*(.*)\)$", re.DOTALL)
_LONGEST_REASON = 200


class TokenScore(NamedTuple):
    log_probability: float
    order: int
    """The length of the longest n-gram that the model had for this token."""
    unknown: bool


class LanguageModel:
    """A back-off n-gram model. It may be shared between threads."""

    def __init__(self, model: Any) -> None:
        self.kenlm = model

    @property
    def order(self) -> int:
        return int(self.kenlm.order)

    def __contains__(self, word: str) -> bool:
        return _line([word]) in self.kenlm

    def score(self, tokens: Sequence[str], *, start: bool = True, end: bool = True) -> float:
        """The log probability of tokens that start and end a sentence, unless told otherwise."""
        return float(self.kenlm.score(_line(tokens), bos=start, eos=end))

    def token_scores(
        self, tokens: Sequence[str], *, start: bool = True, end: bool = True
    ) -> list[TokenScore]:
        """A score for each token and, with `end`, one more for the end of the sentence."""
        scores = self.kenlm.full_scores(_line(tokens), bos=start, eos=end)
        return [TokenScore(*score) for score in scores]


def load(path: Path | str) -> LanguageModel:
    """Read an ARPA file, compressed or not, or a binary file made by KenLM's `build_binary`."""
    kenlm = require("kenlm", "lm")
    path = Path(path)
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a language model. {_HOW_TO_MAKE}")
    if not path.exists():
        raise InputError(f"There is no language model at {path}. {_HOW_TO_MAKE}")
    try:
        return LanguageModel(_read(kenlm, path))
    except (OSError, UnicodeDecodeError, InputError) as error:
        if isinstance(error, OSError) and error.errno:
            raise
        found = _REASON.search(str(error))
        reason = " ".join(found[1].split())[:_LONGEST_REASON] if found else "unreadable"
        raise InputError(
            f"{path} is not a whole ARPA or KenLM model of order 2 or more ({reason}). "
            f"{_HOW_TO_MAKE}"
        ) from error


def _read(kenlm: Any, path: Path) -> Any:
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        return kenlm.Model(str(path), config)
    except OSError:
        from ngramdb.runtime.compression import decompressed, is_compressed

        with path.open("rb") as file:
            if not is_compressed(file):
                raise
    # KenLM unpacks only the formats whose headers were there when it was compiled.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        plain = Path(folder, "model")
        with path.open("rb") as file, plain.open("wb") as target:
            shutil.copyfileobj(decompressed(file, str(path)), target)
        return kenlm.Model(str(plain), config)


def _line(tokens: Sequence[str]) -> bytes:
    # KenLM stops reading at a zero byte.
    return " ".join(tokens).replace("\0", "\ufffd").encode(errors="replace")
