"""Words as both engines hold them: their ids, their spellings, and their order in an answer."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.store.words.lexicon import write_lexicon
    from ngramdb.store.words.spellings import SPELLINGS_FILE
    from ngramdb.store.words.vocabulary import ABSENT, PADDING, Vocabulary, Words, spell
else:
    __getattr__ = offer(__name__)
