"""Association measures, after Evert, "Corpora and collocations", for surface co-occurrence."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from ngramdb.errors import QueryError
from ngramdb.query.syntax import Spans
from ngramdb.questions.rows import Rows
from ngramdb.store.index.index import Index, Kind
from ngramdb.store.index.scopes import Scope

Measure = Literal["mi", "t-score", "log-likelihood", "logdice"]
Side = Literal["left", "right", "both"]
Floats = NDArray[np.float64]

WIDEST_WINDOW = 50


@dataclass(frozen=True, slots=True)
class Collocate:
    word: str
    cooccurrences: int
    """Its tokens that lie within the window of any occurrence of the node."""
    occurrences: int
    """Its tokens anywhere."""
    score: float


def find_collocates(
    index: Index,
    node: Spans,
    kind: Kind,
    total: int,
    *,
    measure: Measure,
    window: int,
    side: Side,
    min_count: int,
    limit: int | None,
    scope: Scope,
) -> Rows[Collocate]:
    """`total` is the tokens of the corpus, or of the scope."""
    if measure not in get_args(Measure) or side not in get_args(Side):
        choices = ", ".join(get_args(Measure)), ", ".join(get_args(Side))
        raise QueryError("Choose a measure ({}) and a side ({}).".format(*choices))
    if not 1 <= window <= WIDEST_WINDOW:
        raise QueryError(f"The window is {window}. Give from 1 to {WIDEST_WINDOW} tokens.")
    reach = window * (side != "right"), window * (side != "left")
    near, windows = index.neighbours(node, reach, kind, scope)
    words = sorted(w for w, n in near.items() if n >= min_count and any(map(str.isalnum, w)))
    together = np.array([near[word] for word in words], np.float64)
    apart = index.frequencies(words, kind, scope)
    (nodes,) = index.count(node, ["occurrences"], scope)
    scores = association(measure, together, apart.astype(np.float64), nodes, windows, total)
    best = np.argsort(-scores, kind="stable")[:limit]
    rows = (Collocate(words[i], int(together[i]), int(apart[i]), float(scores[i])) for i in best)
    return Rows(Collocate, rows)


def association(
    measure: Measure, together: Floats, apart: Floats, node: int, window: int, total: int
) -> Floats:
    """Score words that occur `apart` times among `total` tokens, and `together` times among the
    `window` tokens around the `node` occurrences."""
    expected = window * apart / total
    if measure == "mi":
        return np.log2(together / expected)
    if measure == "t-score":
        return (together - expected) / np.sqrt(together)
    if measure == "logdice":
        return 14 + np.log2(2 * together / (node + apart))
    observed = np.array(
        [together, window - together, apart - together, total - window - apart + together]
    )
    chance = np.array(
        [expected, window - expected, apart - expected, total - window - apart + expected]
    )
    ratios = np.divide(observed, chance, out=np.ones_like(observed), where=observed > 0)
    # Signed, so that words which shun the node come last.
    return np.sign(together - expected) * 2 * (observed * np.log(ratios)).sum(axis=0)
