"""English by Penn Treebank conventions, with case folded and quote marks unified.

>>> tokenize("The baker’s oven isn't in the U.S.")
['the', 'baker', "'s", 'oven', 'is', "n't", 'in', 'the', 'u.s.']
"""

from ngramdb.text.english.inflection import inflections
from ngramdb.text.english.treebank import Treebank
from ngramdb.text.english.words import CLITICS, FUNCTION_WORDS

EARLIER = (Treebank(1), Treebank(2))
"""The tokenisers of earlier releases, which their databases keep."""

_NEWEST = Treebank(3)
TOKENIZER, SEPARATOR = _NEWEST.TOKENIZER, _NEWEST.SEPARATOR
encode, fold, readings = _NEWEST.encode, _NEWEST.fold, _NEWEST.readings
outline, sentences, tokenize = _NEWEST.outline, _NEWEST.sentences, _NEWEST.tokenize
lemmas = _NEWEST.lemmas
