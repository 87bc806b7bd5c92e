"""Why a query that found nothing may not mean what its writer meant."""

import itertools
import re

from ngramdb.query.syntax import Phrase, Query, sought, uses_grammar

_STOPS = frozenset(".?!。")
_QUOTED = re.compile(r'"(?:\\.|[^"\\])*"|\{.*?\}')
_OTHER_SYNTAXES = {
    r"\w\|\w|\w \| \w": "`|` is counted as a token. Write alternatives as [colour color].",
    r"\w&&\w|\w && \w|\w \|\| \w": "Signs are counted as tokens. The operators are AND and OR.",
    r"\w\?\w|\.[*+]|\\[wbsd]|^\^\w|\w\$$": (
        "A query is not a regular expression. `*` is any token or, inside a word, any letters, "
        "and [to]? is an optional word."
    ),
    r"_(?:CONJ|INF|[NVJRAP][A-Z0-9]{1,3})(?![^\W_])": (
        "This is no tag of this corpus, so it is counted as text. Write a class as _NOUN_ or "
        "rain_NOUN, and a Penn tag as rain_NN. `search '*' --by tag` lists the corpus's tags."
    ),
    r"(?<![\w-])(?:NOUN|VERB|ADJ|ADV|PRON|DET|ADP|NUM|PREP|PROPN|AUX)(?![\w-])": (
        "A class goes between underscores, as in `_ADJ_ rain`, or after a word, as in book_VERB."
    ),
    r"[^\W\d]\+(?!\S)": "`+` is counted as a token. Write any form of a word as ~walk.",
    r"(?<!\S)[#+](?!\S)": (
        "This sign is counted as a token. Write any word as `*`, and any of a class as _NOUN_."
    ),
}
_LEMMAS = (
    "~make_VERB and both sides of a relation take a lemma, such as `make` and not `made`. "
    "`ngramdb tag` shows a sentence's lemmas."
)
_CROSSES = (
    "A phrase cannot cross the end of a sentence, and this one seems to. Count each sentence "
    "apart, join them with AND, or use `overlap`."
)


def hint_for(query: str, understood: Query) -> str | None:
    expression, shown = understood[:2]
    if uses_grammar(expression) and any(token.startswith(("~", "=")) for token in shown):
        return _LEMMAS
    unquoted = "" if uses_grammar(expression) else _QUOTED.sub(" ", query)
    for sign, hint in _OTHER_SYNTAXES.items():
        if re.search(sign, unquoted):
            return hint
    for tokens in (part.tokens for part in sought(expression) if isinstance(part, Phrase)):
        after_stop = itertools.dropwhile(lambda token: token not in _STOPS, tokens)
        if any(token[0].isalnum() for token in after_stop) or "</s>" in tokens[:-1]:
            return _CROSSES
    return None
