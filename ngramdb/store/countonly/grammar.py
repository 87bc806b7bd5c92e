"""Questions of grammar, as far as counts alone can answer them: from the table of relations."""

import itertools
from collections import Counter

from ngramdb.counts import UNKNOWN
from ngramdb.query.conditions import Condition, Has
from ngramdb.query.syntax import Related
from ngramdb.store.tags.relations import TOTAL, RelationTable
from ngramdb.store.words.ranking import Tally


def is_in_table(related: Related) -> bool:
    """The table has lemmas and labels, and no classes."""
    ends = [end for end in (related.head, related.dependent) if end]
    return all(isinstance(end, Has) and end.attribute == "lemma" for end in ends)


def _words(end: Condition | None) -> list[str | None]:
    return [*sorted(end.values)] if isinstance(end, Has) else [None]


def count_related(table: RelationTable, related: Related) -> int:
    if not (related.head or related.dependent):
        return UNKNOWN
    counts = table.counts(
        [*itertools.product([related.relation], _words(related.head), _words(related.dependent))]
    )
    return UNKNOWN if UNKNOWN in counts else int(counts.sum())


def tally_related(table: RelationTable, related: Related, item: int | None) -> Tally:
    heads, dependents = _words(related.head), _words(related.dependent)
    from_dependent = related.head is None and related.dependent is not None
    role, tally = table.role(related.relation, from_dependent), Counter[str]()
    own = [word for word in (dependents if from_dependent else heads) if word]
    listed = (
        table.entries(term, range(role, role + 1)) for term in table.terms(own, [role] * len(own))
    )
    for terms, roles, partners, counts in listed if own else table.all_entries():
        kept = (roles == role) & (partners != TOTAL)
        ends = [table.names(each[kept]).strings() for each in (terms, partners)]
        for *pair, count in zip(*ends[:: -1 if from_dependent else 1], counts[kept], strict=True):
            if related.dependent is None or pair[1] in dependents:
                tally[" ".join(pair) if item is None else pair[item]] += count
    return Tally.of(tally)
