"""A word's typical partners in each relation, after Kilgarriff et al., "The Sketch Engine".

The score is Rychlý's logDice: 14 + log2(2 f(a, b) / (f(a, *) + f(*, b))), all in one relation.
"""

import bisect
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ngramdb.errors import DatabaseError, QueryError
from ngramdb.grammar.language import load_grammar
from ngramdb.grammar.readings import CLASSES
from ngramdb.grammar.relations import End
from ngramdb.query.conditions import both, has
from ngramdb.query.relating import write_relation, write_side
from ngramdb.questions.profiles import Company, Profile, fresh_profile, stored_profile
from ngramdb.questions.rows import Rows
from ngramdb.store.index.index import Index
from ngramdb.store.index.scopes import Scope
from ngramdb.store.querying import Querier
from ngramdb.text.language import Language

SIZES = (200_000, 20_000_000)
"""From these many tokens, a pair must be seen twice, and three times, to be worth showing."""
LEAST_SHARE = 0.02
"""A role with less than this share of the word's largest is mostly the tagger's slips."""
_RARE_PER_MILLION = 10

_WORD = re.compile(rf"~?(?P<lemma>\S+?)(?:_(?P<word_class>{'|'.join(CLASSES)}))?")


class Partner(NamedTuple):
    lemma: str
    """The word that is sketched."""
    relation: str
    end: Literal["head", "dependent"]
    """Where the partner stands in the relation."""
    word: str
    occurrences: int
    share: float
    """Of the lemma's occurrences at its own end of the relation."""
    score: float
    query: str
    title: str
    """A heading for the partners that have this relation and end."""
    is_label: bool


class Sketch(Rows[Partner]):
    """The rows of one relation and end stand together."""

    def __init__(self, lemmas: Sequence[str]) -> None:
        super().__init__(Partner)
        self.lemmas = list(lemmas)


class _Sketched(NamedTuple):
    lemma: str
    written: str
    """As a query writes it."""
    profile: Profile


class Sketcher:
    def __init__(self, querier: Querier, language: Language, scope: Scope) -> None:
        engine, manifest = querier.engine(), querier.slices.manifest
        self._index = engine if isinstance(engine, Index) else None
        if querier.relations is None or (scope is not None and not self._index):
            raise DatabaseError(querier.lacks.relations() or querier.lacks.tags())
        self._table, self._grammar = querier.relations, load_grammar(manifest.language)
        self._language, self._scope = language, scope
        self._all_tokens, self._tokens = manifest.size.tokens, querier.slices.size(scope).tokens

    def sketch(self, words: Sequence[str], limit: int | None, least: int | None) -> Sketch:
        """With two words, each relation has the best partners of both, the first's own first."""
        if not least:
            least = 1 + bisect.bisect(SIZES, self._tokens)
            least = max(least, self._table.cutoff) if least > 1 else 1
        sketched = [self._sketched(word, least) for word in words]
        rows = Sketch([each.lemma for each in sketched])
        for role in self._roles(sketched):
            companies = [(each, each.profile[role]) for each in sketched if role in each.profile]
            scores = [self._scores(role, company, least) for _, company in companies]
            best = {word: None for own in scores for word in itertools.islice(own, limit)}
            if len(scores) == 2:
                best = dict.fromkeys(sorted(best, key=lambda word: _leaning(word, *scores)))
            title = self._end(role).title.format(" / ".join(each.lemma for each in sketched))
            for word in best:
                for (each, company), own in zip(companies, scores, strict=True):
                    if word in own:
                        rows.append(self._partner(each, role, word, company, own[word], title))
        return rows

    def _sketched(self, word: str, least: int) -> _Sketched:
        if not (typed := _WORD.fullmatch(word.strip())) or not self._language.fold(typed["lemma"]):
            raise QueryError("A sketch is of one word, such as `decision` or `book_VERB`.")
        lemma, word_class = (
            self._grammar.headword(self._language.fold(typed["lemma"])),
            typed["word_class"],
        )
        lemma = lemma if word_class else self._meant(lemma)
        if self._index and (word_class or self._scope or least < self._table.cutoff):
            condition = both(has("class", word_class) if word_class else None, has("lemma", lemma))
            profile = fresh_profile(self._index, self._table, condition, self._scope, least)
            return _Sketched(
                lemma, write_side(lemma) + (f"_{word_class}" if word_class else ""), profile
            )
        # The table has no classes, so there a class can only choose among the relations.
        profile = stored_profile(self._table, lemma)
        roles = (role for role in profile if word_class in (None, *self._end(role).classes))
        return _Sketched(lemma, write_side(lemma), {role: profile[role] for role in roles})

    def _meant(self, word: str) -> str:
        """The word, unless it is hardly ever a lemma, and is a form of one that is frequent."""
        if (own := self._table.size_of(word)) * 1e6 >= _RARE_PER_MILLION * self._all_tokens:
            return word
        other = max(sorted(self._language.inflections(word)), key=self._table.size_of)
        return other if own < LEAST_SHARE * self._table.size_of(other) else word

    def _end(self, role: int) -> End:
        return self._grammar.RELATIONS[role >> 1].ends[role & 1]

    def _roles(self, sketched: Sequence[_Sketched]) -> list[int]:
        """The largest first, and those of labels last."""
        shares: dict[int, float] = {}
        for _, _, profile in sketched:
            largest = max((company.total for company in profile.values()), default=0)
            for role, company in profile.items():
                shares[role] = shares.get(role, 0) + company.total / largest
        kept = (role for role, share in shares.items() if share >= LEAST_SHARE * len(sketched))
        return sorted(
            kept, key=lambda role: (bool(self._end(role ^ 1).labels), -shares[role], role)
        )

    def _scores(self, role: int, company: Company, least: int) -> Mapping[str, tuple[float, int]]:
        """Each partner's score and count, best first."""
        scores = 14 + np.log2(2 * company.counts / (company.total + company.totals))
        kept = company.counts >= least
        if not self._end(role ^ 1).labels:
            kept &= np.array(self._grammar.are_telling(company.words), np.bool_)
        rows = zip((-scores).tolist(), company.words, company.counts.tolist(), strict=True)
        return {word: (-score, n) for score, word, n in sorted(itertools.compress(rows, kept))}

    def _partner(
        self,
        each: _Sketched,
        role: int,
        word: str,
        company: Company,
        found: tuple[float, int],
        title: str,
    ) -> Partner:
        (score, count), relation = found, self._grammar.RELATIONS[role >> 1].name
        is_label = bool(self._end(role ^ 1).labels)
        ends = [each.written, write_side(word, is_label=is_label)]
        query = write_relation(relation, *(reversed(ends) if role & 1 else ends))
        end: Literal["head", "dependent"] = "head" if role & 1 else "dependent"
        share = count / company.total
        return Partner(each.lemma, relation, end, word, count, share, score, query, title, is_label)


def _leaning(word: str, *scores: Mapping[str, tuple[float, int]]) -> float:
    """Lowest for the first word's own partners, and highest for the second's."""
    first, second = (own.get(word, (0, 0))[0] for own in scores)
    return second - first
