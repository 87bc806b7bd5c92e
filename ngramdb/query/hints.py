"""Why a query that found nothing may not mean what its writer meant."""

import itertools
import re
from collections.abc import Sequence

_STOPS = frozenset(".?!。")
_QUOTED = re.compile(r'"(?:\\.|[^"\\])*"|\{.*?\}')
_OTHER_SYNTAXES = {
    r"\w\|\w|\w \| \w": "`|` is counted as a token. Write alternatives as [colour color].",
    r"\w&&\w|\w && \w|\w \|\| \w": "Signs are counted as tokens. The operators are AND and OR.",
    r"\w\?\w|\.[*+]|\\[wbsd]|^\^\w|\w\$$": (
        "A query is not a regular expression. `*` is any token or, inside a word, any letters, "
        "and [to]? is an optional word."
    ),
    r"_(?:NOUN|VERB|ADJ|ADV|PRON|DET|ADP|NUM|CONJ|PRT|INF|[NVJR][A-Z0-9]{1,2})(?![^\W_])": (
        "The corpus has no parts of speech. `*` is any token, and ~make any form of a word."
    ),
}
_CROSSES = (
    "A phrase cannot cross the end of a sentence, and this one seems to. Count each sentence "
    "apart, join them with AND, or use `overlap`."
)


def hint_for(query: str, phrases: Sequence[Sequence[str]]) -> str | None:
    """`phrases` are the tokens of the query's plain phrases."""
    unquoted = _QUOTED.sub(" ", query)
    for sign, hint in _OTHER_SYNTAXES.items():
        if re.search(sign, unquoted):
            return hint
    for tokens in phrases:
        after_stop = itertools.dropwhile(lambda token: token not in _STOPS, tokens)
        if any(token[0].isalnum() for token in after_stop) or "</s>" in tokens[:-1]:
            return _CROSSES
    return None
