"""What a database cannot answer, each as a sentence that says what to do about it."""

from pathlib import Path
from typing import NamedTuple

from ngramdb.query.syntax import Expression, Related, every_part, uses_grammar
from ngramdb.store.index.scopes import Scope
from ngramdb.store.manifest import Manifest


class Lacks(NamedTuple):
    folder: Path
    manifest: Manifest

    @property
    def has_tags(self) -> bool:
        return bool(self.manifest.tagger) and self.manifest.kind == "index"

    def tags(self) -> str | None:
        if self.has_tags:
            return None
        if self.manifest.kind == "index":
            return f"{self.folder} has no tags or lemmas yet. Give it them with: {self._refresh}"
        known = ", and relations only of lemmas in all domains" if self.manifest.tagger else ""
        return f"These counts have no tags{known}. Give a --db made from text by `ngramdb build`."

    def grammar(self, expression: Expression, scope: Scope) -> str | None:
        """For what an expression asks. Counts alone may have a table of relations."""
        if self.has_tags or not uses_grammar(expression):
            return None
        if self.manifest.tagger and scope is None:
            from ngramdb.store.countonly.grammar import is_in_table

            grammatical = filter(uses_grammar, every_part(expression))
            if all(isinstance(part, Related) and is_in_table(part) for part in grammatical):
                return None
        return self.tags()

    def tables(self) -> str | None:
        if self.manifest.has_tables:
            return None
        return f"{self.folder} was written with --no-tables. Make them with: {self._refresh}"

    def relations(self) -> str | None:
        return self.tables() if self.manifest.tagger else self.tags()

    @property
    def _refresh(self) -> str:
        return f"ngramdb refresh --db {self.folder}"
