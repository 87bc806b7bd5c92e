"""The query language: `parse` reads it, and `quote` writes a literal phrase in it."""

import itertools
import re
from collections.abc import Sequence

from ngramdb.query.conditions import Attribute, Condition, Has, Like, holds
from ngramdb.query.corpus import Corpus
from ngramdb.query.lexer import braced
from ngramdb.query.parser import parse, readings
from ngramdb.query.relating import write_relation, write_side
from ngramdb.query.syntax import (
    And,
    Expression,
    Near,
    Or,
    Pattern,
    Phrase,
    Related,
    Slot,
    as_pattern,
    uses_grammar,
)
from ngramdb.text.language import MARKERS, Language, load_language

_SPECIAL = re.compile(r'[()\[\]{}*＊~"\\<]|=>|site:')


def quote(tokens: Sequence[str], language: str | Language = "en") -> str:
    """The plainest query that counts exactly these tokens.

    >>> quote(["<s>", "Does", "n't"]), quote(["5", "*"]), quote(["john", "f."])
    ("<s> does n't", '"5 *"', '{john f.}')
    """
    tokenizer = load_language(language) if isinstance(language, str) else language
    parts = []
    for are_markers, group in itertools.groupby(tokens, MARKERS.__contains__):
        text = tokenizer.fold(" ".join(group))
        if are_markers:
            parts.append(text)
        elif readings(tokenizer, text) != [text.split()]:
            parts.append(braced(text))
        elif _SPECIAL.search(text):
            parts.append('"' + re.sub(r'([\\"])', r"\\\1", text) + '"')
        else:
            parts.append(text)
    return " ".join(parts)
