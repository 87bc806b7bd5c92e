"""What learners write for what, counted in annotated text, and made again in correct text.

A mistake is a template, so that `has gone` written as `went` teaches `has eaten` written as `ate`.
Its chance is counted in several views of its place: the words themselves, the word before, the
word after, and the tags on both sides. The views are then scaled so that the table would make each
mistake as often as the learners did.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from detectors.edits.alignment import is_respaced
from detectors.edits.annotation import Annotated, Edit, Words
from detectors.english.analysis.syntax import opens
from detectors.english.analysis.words import morphology
from detectors.english.editing import operations
from detectors.english.editing.confusions import Confusions
from detectors.english.editing.misspellings import Misspellings
from detectors.english.lexicon.function_words import AUXILIARIES, NEGATIONS, is_functional
from detectors.english.lexicon.nouns import SUBJECT_PRONOUNS
from detectors.training.english import textbook
from detectors.training.english.corrections import Correction, Lesson, fold, misspellings_in
from detectors.training.pseudo_errors import miswrite

LONGEST_MISTAKE = 3
LEAST_SEEN = 2
_PRIOR_PLACES = 5
"""Added to the places of a view, so that a rare one gives no large chance."""
_SECOND_SLIP = 0.15
"""The share of misspellings that have two slips, as in TOEFL-Spell."""


class _Right(NamedTuple):
    """A correct sentence, as the views see it."""

    forms: list[str]
    lemmas: list[str]
    classes: list[str]
    """A function word stands for itself, and any other word for its tag."""
    tags: list[str]

    @classmethod
    def of(cls, tokens: Words, tags: Sequence[str]) -> "_Right":
        """Each list has a mark at its end, which also serves as the mark before its start."""
        forms = [*map(fold, tokens)]
        pairs = list(zip(forms, tags, strict=True))
        lemmas = [morphology.lemma(form, tag) if tag[:2] == "VB" else form for form, tag in pairs]
        for at, following in enumerate(forms[1:]):  # No other verb is written for an auxiliary.
            if lemmas[at] == "do" and following in {"you", *NEGATIONS, *SUBJECT_PRONOUNS}:
                lemmas[at] = "auxiliary"
        classes = [form if is_functional(form) else tag for form, tag in pairs]
        return cls([*forms, "|"], [*lemmas, "|"], [*classes, "|"], [*tags, "|"])

    def views(self, first: int, last: int) -> tuple[str, ...]:
        """The first two hold content words. The others serve for any word of their class."""
        shape = " ".join(self.classes[first:last])
        before, after = self.tags[first - 1], self.tags[last]
        # An extra word has no words of its own, so each of its views needs both neighbours.
        left, right = ("", "") if shape else (before[:2], after[:2])
        return (
            "=" + " ".join(self.forms[first:last]) if shape else "",
            f"~{self.lemmas[first]}" if last - first == 1 and self.tags[first][:2] == "VB" else "",
            f"{before} [{shape}] {after}",
            f"{self.lemmas[first - 1]} <{shape}> {right}",
            f"{left} ({shape}) {self.lemmas[last]}",
        )


def count_confusions(weighted: Sequence[tuple[Lesson, float]]) -> Confusions:
    """Count the mistakes in some sentences, each of which counts as much as its weight."""
    made: Counter[tuple[str, str]] = Counter()
    weights: defaultdict[tuple[str, str], float] = defaultdict(float)
    seen: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    weights_in_view: defaultdict[tuple[str, str], float] = defaultdict(float)
    misspelt = []
    for lesson, weight in weighted:
        right = _Right.of(lesson.right, lesson.tags)
        for mistake, views in _mistakes(lesson, right) if weight else ():
            made[mistake] += 1
            weights[mistake] += weight
            seen[mistake].update(views)
            for view in views:
                weights_in_view[view, mistake[1]] += weight
        misspelt += [pair for _, pair in misspellings_in(lesson)]
    places = _places(weighted, {view for views in seen.values() for view in views})
    chances: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for mistake, counted in seen.items():
        template = mistake[1]
        rates = {
            view: weights_in_view[view, template] / (places[view] + _PRIOR_PLACES)
            for view, count in counted.items()
            if made[mistake] >= LEAST_SEEN and (count >= LEAST_SEEN or "[" in view)
        }
        expected = sum(rate * places[view] for view, rate in rates.items())
        for view, rate in rates.items():
            scale = min(weights[mistake] / expected, 1)
            chances[view][template] = float(f"{rate * scale:.2g}")
    return Confusions(dict(chances), Misspellings.observed(misspelt))


def confuse(
    confusions: Confusions,
    tokens: Words,
    tags: Sequence[str],
    rng: random.Random,
    rate: float,
    emphasis: Mapping[str, float],
    listed: textbook.Table,
) -> Annotated:
    """Make mistakes in a correct sentence.

    `rate` multiplies every chance, and `emphasis` those of one kind: the start of a tag, "" for
    an extra word, or `misspelt`. The mistakes of `listed` are made beside the learners'.
    """
    right = _Right.of(tokens, tags)
    times, made = textbook.times_in(right.forms), []
    for first, last in _spans(len(tokens)):
        more = emphasis.get(tags[first][:2] if last > first else "", 1)
        views = right.views(first, last)
        tables = [*map(confusions.chances.get, views), *map(listed.get, views[:2])]
        tables += [listed.get(f"#{tags[first]}")] if last == first + 1 else []
        tables += [listed.get(" ".join([time, *right.classes[first:last]])) for time in times]
        for chances in tables:
            if chances and rng.random() < rate * more * sum(chances.values()):
                [template] = rng.choices([*chances], [*chances.values()])
                is_slip = template.endswith(operations.MISSPELT)
                if is_slip and rng.random() * more >= emphasis.get(operations.MISSPELT, 1):
                    continue
                written = _written(
                    confusions.misspellings, template, tokens[first:last], tags[first:last], rng
                )
                if written is not None and written != tokens[first:last]:
                    made.append(_recased(Edit(first, last, written), tokens, tags))
    rng.shuffle(made)
    return miswrite(tokens, {edit.start: edit for edit in made}.values())


def _written(
    misspellings: Misspellings,
    template: str,
    tokens: Words,
    tags: Sequence[str],
    rng: random.Random,
) -> Words | None:
    written: list[str] = []
    for item in filter(None, template.split("\t")):
        if item[1:2] != ">":
            written.append("I" if item == "i" else item)
            continue
        token, operation = tokens[int(item[0])], item[2:]
        form = fold(token)
        if operation in operations.CASES:
            written.append(operations.CASES[operation](token))
            continue
        options = operations.results(operation, form, tags[int(item[0])])
        if operation == operations.KEEP:
            options = (form,)
        elif operation == operations.MISSPELT and form.isalpha():
            once = misspellings.misspell(form, rng)
            twice = rng.random() < _SECOND_SLIP
            options = (misspellings.misspell(once, rng) if twice else once,)
        elif operation == "split":
            options = (form.replace("-", " "),) if "-" in form else ()
        elif operation == "add s":
            options = (f"{form}s",)
        if not any(options):
            return None
        written += morphology.match_case(rng.choice(options), token).split()
    return tuple(written)


def _spans(length: int) -> Iterator[tuple[int, int]]:
    for first in range(length):
        for last in range(first, min(first + LONGEST_MISTAKE, length) + 1):
            yield first, last


def _places(weighted: Iterable[tuple[Lesson, float]], wanted: set[str]) -> Mapping[str, float]:
    places: defaultdict[str, float] = defaultdict(float)
    for lesson, weight in weighted:
        right = _Right.of(lesson.right, lesson.tags)
        for first, last in _spans(len(lesson.right)):
            for view in wanted.intersection(right.views(first, last)):
                places[view] += weight
    return places


def _mistakes(lesson: Lesson, right: _Right) -> Iterator[tuple[tuple[str, str], list[str]]]:
    """What each mistake is, as its place and its template, and the views that count it."""
    for start, end, first, last in _with_verb_groups_joined(lesson, right):
        if max(end - start, last - first) > LONGEST_MISTAKE or first == len(lesson.right):
            continue
        items = _template(
            lesson.written[start:end], lesson.right[first:last], right.tags[first:last]
        )
        literal, by_lemma, *general = right.views(first, last)
        used = {first + int(item[0]) for item in items if item[1:2] == ">"}
        content = [item for item in items if item[1:2] != ">" and not is_functional(item)]
        content += [f for at, f in enumerate(right.forms[first:last], first) if at not in used]
        template = "\t".join(items)
        if ">verb:" in template:
            views = [by_lemma or literal]
        elif all(map(is_functional, content)):
            shape = " ".join(right.classes[first:last])
            yield (shape, template), [*filter(None, [literal]), *general]
            continue
        else:
            views = [literal] if literal else general[1:]
        yield (views[0], template), views


def _with_verb_groups_joined(lesson: Lesson, right: _Right) -> list[Correction]:
    """`to swim` for `swimming` is one mistake, though it takes two operations."""
    joined: list[Correction] = []
    for each in lesson.corrections:
        if joined and joined[-1].end == each.start:
            both = Correction(joined[-1].start, each.end, joined[-1].first, each.last)
            forms = [*map(fold, lesson.written[both.start : both.end])]
            forms += right.forms[both.first : both.last]
            verbal = any(tag[:2] in ("VB", "JJ") for tag in right.tags[both.first : both.last])
            if verbal and not {*AUXILIARIES, "to", "more", "most"}.isdisjoint(forms):
                joined[-1] = both
                continue
        joined.append(each)
    return joined


def _template(written: Words, right: Words, tags: Sequence[str]) -> list[str]:
    old, new = [*map(fold, written)], [*map(fold, right)]
    if old == new:
        case = next(
            (n for n, recase in operations.CASES.items() if recase(right[0]) == written[0]), None
        )
        return [f"0>{case or 'case:lower'}"]
    if is_respaced(old, new):
        if new[1:] in (["'s"], ["'"]) and not is_functional(new[0]):
            return ["0>add s" if new[1] == "'s" else "0>keep"]
        return ["0>split"] if new == ["-".join(old)] else old
    return [_item(form, new, tags) for form in old]


def _item(form: str, right: Sequence[str], tags: Sequence[str]) -> str:
    """A written word, as what was done to a right one if that can be said."""
    for offset, (word, tag) in enumerate(zip(right, tags, strict=True)):
        if is_functional(word) and (is_functional(form) or tag[:2] != "VB"):
            continue
        if form == word:
            return f"{offset}>{operations.KEEP}"
        if operations.operation_between(form, word, tag) == operations.MISSPELT:
            return f"{offset}>{operations.MISSPELT}"
        operation = operations.operation_between(word, form, tag)
        if operation.startswith(("as:", "family:")) or (
            operation[:5] == "verb:" and len(right) == 1
        ):
            return f"{offset}>{operation}"
    return form


def _recased(mistake: Edit, tokens: Words, tags: Sequence[str]) -> Edit:
    """Whatever word a learner puts first gets the capital."""
    start, end, written, _ = mistake
    same = [*map(fold, written)] == [*map(fold, tokens[start:end])]
    if same or not tokens[start][0].isupper() or not opens(tokens, start):
        return mistake
    if start == end or not written:
        written, end = (*written, *tokens[end : end + 1]), min(end + 1, len(tokens))
    if len(written) > 1 and not tags[start].startswith("NNP") and tokens[start] != "I":
        written = tuple(each.lower() if each == tokens[start] else each for each in written)
    capital = [each[0].upper() + each[1:] for each in written[:1]]
    return Edit(start, end, (*capital, *written[1:]))
