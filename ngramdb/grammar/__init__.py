"""What part each word plays: tags, lemmas and relations."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.grammar.language import Grammar, links_in, load_grammar
    from ngramdb.grammar.readings import CLASSES, MARKER, TAGGERS, Reading, Tagged
    from ngramdb.grammar.tagging import overlapping, tag_tokens
else:
    __getattr__ = offer(__name__)
