"""What reading a query needs to know of the database that it is for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ngramdb.query.conditions import Has, has

if TYPE_CHECKING:
    from ngramdb.grammar.language import Grammar


class Corpus(NamedTuple):
    language: str = "en"
    tokenize: Callable[[str], list[str]] | None = None
    """If it knows better than the language's own way."""
    words_like: Callable[[str], frozenset[str]] = lambda shape: frozenset()
    """Its words that fit a shape such as `un*able`."""
    has_text: Callable[[str], bool] = lambda text: False
    stored_tags: Callable[[], frozenset[str]] | None = None
    """None if its tokens have no tags."""

    @property
    def grammar(self) -> "Grammar":
        from ngramdb.grammar.language import load_grammar

        return load_grammar(self.language)

    def word_class(self, name: str) -> Has | None:
        """A universal class or, failing that, a fine tag. 名詞 takes in 名詞-一般 and its like."""
        from ngramdb.grammar.readings import CLASSES

        if name in CLASSES:
            return has("class", name)
        known = self.grammar.TAGS | (self.stored_tags() if self.stored_tags else frozenset())
        under = () if name.isascii() else (tag for tag in known if tag.startswith(f"{name}-"))
        tags = (known & {name}).union(under)
        return Has("tag", tags) if tags and name == name.upper() else None
