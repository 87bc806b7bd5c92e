"""Writing a back-off model in the ARPA format."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from build_counts.releases.formats.lines import join_lines
from build_counts.releases.kneser_ney import Floats, Model

UNKNOWN_WORD = "<unk>"
_NEVER = 1e-99
_ROWS = 1 << 18


def arpa_chunks(model: Model, words: pa.Array, decimals: int) -> Iterator[tuple[bytes, int]]:
    """The file, a piece at a time, with the number of n-grams in each piece."""
    sizes = [np.count_nonzero(order.kept) for order in model.orders]
    header = "".join(f"ngram {n}={size + (n == 1)}\n" for n, size in enumerate(sizes, 1))
    yield f"\\data\\\n{header}".encode(), 0
    for n, order in enumerate(model.orders, 1):
        yield f"\n\\{n}-grams:\n".encode(), 0
        if n == 1:
            yield f"{np.log10(model.unknown):.{decimals}f}\t{UNKNOWN_WORD}\n".encode(), 0
        extended = _extended(model, n)
        for start in range(0, len(order.kept), _ROWS):
            places = start + np.flatnonzero(order.kept[start : start + _ROWS])
            logs = np.minimum(_logs(order.probabilities[places], decimals), 0)
            spelt = [words.take(column) for column in model.ids(n, places)]
            fields = [pa.array(logs), pc.binary_join_element_wise(*spelt, " ")]
            if order.backoffs is not None:
                weights = _logs(order.backoffs[places], decimals)
                fields.append(pa.array(weights, mask=~extended[places]))
            yield join_lines(fields), len(places)
    yield b"\n\\end\\\n", 0


def _extended(model: Model, order: int) -> NDArray[np.bool_]:
    """Which n-grams are the context of one that is kept. The rest have a back-off weight of 1."""
    extended = np.zeros(len(model.orders[order - 1].kept), np.bool_)
    if order < len(model.orders):
        above = model.orders[order]
        extended[above.level.prefixes[above.kept]] = True
    return extended


def _logs(values: Floats, decimals: int) -> Floats:
    return np.log10(np.maximum(values, _NEVER, dtype=np.float64)).round(decimals).astype(np.float32)
