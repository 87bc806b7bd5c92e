"""The finite clauses of a document in order: their tenses, and what places them in time."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from detectors.english.analysis.document import Sentence, Word
from detectors.english.analysis.syntax import (
    AUXILIARY,
    FINITE_TAGS,
    SUBJECT,
    subject_of,
    verb_group,
)
from detectors.english.analysis.time.expressions import TimeExpression, When, time_expressions
from detectors.english.analysis.words import morphology
from detectors.english.lexicon import times
from detectors.scoring.proposal import Cues, flags

NEAR = (-2, -1, 1)
"""The sentences that are close enough to share a time frame."""
WIDE = 8
"""This many sentences each way show whether a text is a story or an argument."""

_MODAL_TIMES = {"can": "present", "may": "present", "will": "future", "shall": "future"}
_PASTNESS = {"past": 1, "present": -1, "future": -1}
_PULLS = {
    **dict.fromkeys((When.PAST, When.DATE, When.SEQUENCE), 1),
    **dict.fromkeys((When.NOW, When.THIS_MOMENT, When.HABIT, When.FUTURE), -1),
}


@dataclass(eq=False, slots=True)
class Clause:
    group: list[Word]
    """The auxiliaries, then the main verb."""
    time: str | None
    """past, present or future. None for `should`, or for `put`, which shows no tense."""
    quoted: bool
    expressions: list[TimeExpression] = field(default_factory=list)
    """Its own time expressions, and those of a clause that it is joined to."""

    @property
    def finite(self) -> Word:
        return self.group[0]

    @property
    def verb(self) -> Word:
        return self.group[-1]

    @property
    def pastness(self) -> int:
        """1 for a clause about the past, -1 for one about now or later, 0 if it tells nothing."""
        return 0 if self.quoted else _PASTNESS.get(self.time or "", 0)

    @property
    def time_conjunction(self) -> str | None:
        """The `when` or `until` that opens it."""
        openers = self.verb.dependents("mark", "advmod") if self.verb.dep == "advcl" else []
        return next((word.form for word in openers if word.form in times.TIME_CONJUNCTIONS), None)

    def expression(self, *whens: When) -> TimeExpression | None:
        return next((each for each in self.expressions if each.when in whens), None)


class Timeline:
    def __init__(self, text: str, sentences: Sequence[Sentence]) -> None:
        self.clauses: dict[Word, Clause] = {}
        """By main verb."""
        self._by_sentence: list[list[Clause]] = []
        self._expressions: list[list[TimeExpression]] = []
        quotes = _Quotes(text)
        for sentence in sentences:
            quoted = quotes.quoted_words(sentence)
            clauses = [each for word in sentence.words if (each := _clause(word, word in quoted))]
            self._by_sentence.append(clauses)
            self.clauses |= {clause.verb: clause for clause in clauses}
            self._expressions.append(time_expressions(sentence))
            self._attach(self._expressions[-1], clauses)
        self._tallies = [_tally(clauses) for clauses in self._by_sentence]

    def surroundings(self, clause: Clause) -> Cues:
        """How far the clauses around one tend to the past (to 1) or the present (to -1)."""
        at = clause.verb.sentence.index
        others = [other for other in self._by_sentence[at] if other is not clause]
        wide = [place for place in range(at - WIDE, at + WIDE + 1) if place != at]
        cues = {
            "sentence": _balance(*_tally(others)),
            "before": self._pastness_of([at - 1]),
            "near": self._pastness_of([at + offset for offset in NEAR]),
            "wide": self._pastness_of(wide),
        }
        for relation, other in self.relatives(clause):
            cues[relation] = other.pastness
        return cues

    def relatives(self, clause: Clause) -> list[tuple[str, Clause]]:
        """The clauses that this one is joined to, depends on or governs."""
        found = []
        for other in self._by_sentence[clause.verb.sentence.index]:
            if other is clause:
                continue
            if self._parent(clause) is other:
                found.append((f"head by {_link(clause)}", other))
            elif self._parent(other) is clause:
                found.append((f"dependent by {_link(other)}", other))
        return found

    def cues_of(self, verb: Word, towards: int) -> Cues:
        """What speaks for moving a word towards the past (1) or the present (-1).

        It need not have been parsed as a finite verb.
        """
        clause = self.clauses.get(verb) or Clause([verb], None, quoted=False)
        at = verb.sentence.index
        elsewhere = [each for each in self._expressions[at] if each not in clause.expressions]
        earlier = self._expressions[at - 1] if at else []
        places = {"own": clause.expressions, "nearby": elsewhere, "earlier": earlier}
        cues = flags(*(f"time {each.when.value}" for each in clause.expressions))
        for place, expressions in places.items():
            pull = sum(_PULLS.get(each.when, 0) for each in expressions)
            cues[f"for: {place} time"] = towards * pull
        for name, pastness in self.surroundings(clause).items():
            cues[f"for: tense {name}"] = towards * pastness
        return cues | {"towards the past": towards}

    def hints_at_the_past(self, at: int) -> bool:
        """Whether any clause or time expression in or near a sentence is about the past."""
        places = range(max(at + min(NEAR), 0), min(at + max(NEAR) + 1, len(self._tallies)))
        return any(self._tallies[place][0] for place in places) or any(
            _PULLS.get(each.when) == 1 for place in places for each in self._expressions[place]
        )

    def _pastness_of(self, places: list[int]) -> float:
        tallies = [self._tallies[place] for place in places if 0 <= place < len(self._tallies)]
        return _balance(sum(past for past, _ in tallies), sum(present for _, present in tallies))

    def _parent(self, clause: Clause) -> Clause | None:
        return next(
            (self.clauses[up] for up in clause.verb.ancestors() if up in self.clauses), None
        )

    def _attach(self, expressions: list[TimeExpression], clauses: list[Clause]) -> None:
        own = defaultdict(list)
        for expression in expressions:
            top = min(expression.words, key=lambda word: sum(1 for _ in word.ancestors()))
            chain = list(top.ancestors())
            if top in self.clauses:
                own[top].append(expression)
            elif top.dep == "mark":
                chain = chain[1:]
            # In `the trip last year is over`, the time belongs to the trip.
            for word in chain:
                if word in self.clauses:
                    own[word].append(expression)
                if word in self.clauses or word.dep in ("acl", "amod", *SUBJECT):
                    break
        for clause in clauses:
            clause.expressions = own[clause.verb]
            parent = self._parent(clause)
            if parent and not clause.expressions and _link(clause) == "shared subject":
                clause.expressions = parent.expressions


class _Quotes:
    """Follows quotation marks from sentence to sentence. A paragraph's end closes them."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._open = False
        self._read = 0

    def quoted_words(self, sentence: Sentence) -> set[Word]:
        if "\n" in self._text[self._read : sentence.words[0].start]:
            self._open = False
        self._read = sentence.words[-1].end
        quoted = set()
        for word in sentence.words:
            if word.form == '"':
                self._open = word.text == "“" or (word.text != "”" and not self._open)
            elif word.tag in ("``", "''"):
                self._open = word.tag == "``"
            elif self._open:
                quoted.add(word)
        return quoted


def _clause(verb: Word, quoted: bool) -> Clause | None:
    if not verb.is_verb or verb.dep in AUXILIARY:
        return None
    group = verb_group(verb)
    finite = group[0]
    if finite.tag == "MD":
        return Clause(group, _MODAL_TIMES.get(finite.lemma), quoted)
    if finite.tag not in FINITE_TAGS and not (finite.tag in ("VB", "VBN") and _stands_alone(verb)):
        return None
    tags = morphology.verb_tags(finite.form, finite.lemma)
    past, present = "VBD" in tags, finite.form[0] == "'" or bool(tags & {"VBZ", "VBP"})
    if past and present:
        return Clause(group, None, quoted)
    return Clause(group, "past" if past else "present", quoted) if past or present else None


def _stands_alone(verb: Word) -> bool:
    """Whether a verb that is tagged as an infinitive or a participle has a finite verb's place."""
    if verb.dep == "conj" and not verb.child(*SUBJECT):
        return verb.head.tag in FINITE_TAGS and len(verb_group(verb.head)) == 1
    return verb.dep in ("ROOT", "conj", "advcl", "relcl") and subject_of(verb) is not None


def _link(clause: Clause) -> str:
    verb = clause.verb
    if verb.dep == "conj":
        return "and" if verb.child("expl", *SUBJECT) else "shared subject"
    if verb.dep == "advcl":
        return "when" if clause.time_conjunction else "because"
    return verb.dep if verb.dep in ("ccomp", "relcl") else "other"


def _tally(clauses: list[Clause]) -> tuple[int, int]:
    pastness = [clause.pastness for clause in clauses]
    return pastness.count(1), pastness.count(-1)


def _balance(past: int, present: int) -> float:
    return (past - present) / (past + present + 1)
