"""All that the judge is told of an edit: the counts, the tagger's opinion, and its surroundings."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from detectors.edits.alignment import align
from detectors.english.analysis.document import Sentence, Word
from detectors.english.analysis.syntax import main_verb
from detectors.english.analysis.words import morphology
from detectors.english.draft import Draft
from detectors.english.editing import operations
from detectors.english.lexicon.function_words import ARTICLES, SENTENCE_ENDS, is_functional
from detectors.english.messages import KINDS, rule_of
from detectors.english.proposers import tagged
from detectors.english.proposers.verbs import agreement
from detectors.english.rules import function
from detectors.scoring.counting import FEATURES, FOR, Setting, frame_features, window_features
from detectors.scoring.proposal import Cues, Frame, Phrase, Proposal, flags
from ngramdb.lm import LanguageModel
from ngramdb.text import MARKERS

NEARBY_SENTENCES = 30
"""This many sentences each way show how often the writer errs."""
_TALLIES = ("errors", "misspelt", "errors of inflection", "errors of articles")


class Writer:
    """What the whole text, as it was written, says of its writer."""

    def __init__(self, draft: Draft) -> None:
        self.uses = Counter(word.form for word in draft.words())
        self._first_uses: dict[str, int] = {}
        for word in draft.words():
            self._first_uses.setdefault(word.lemma, word.start)
        done, missing, _ = draft.knowledge.tagger.labels
        self._inflections = np.flatnonzero(np.char.startswith(done, "as:"))
        self._articles = np.flatnonzero(np.isin(missing, [*ARTICLES]))
        rows = np.array([self._tally(sentence, draft) for sentence in draft.sentences])
        sums = np.vstack([np.zeros(rows.shape[1]), rows.cumsum(axis=0)])
        places = np.arange(len(rows))
        first, last = np.maximum(places - NEARBY_SENTENCES, 0), places + NEARBY_SENTENCES + 1
        self._around = (sums[np.minimum(last, len(rows))] - sums[first] - rows).tolist()
        self._own = rows.tolist()

    def cues(self, sentence: int, suspicion: float) -> Cues:
        """How many errors there seem to be around one, apart from itself."""
        (tokens, *tallies), own = self._around[sentence], self._own[sentence]
        cues = {
            f"{name} around": n / max(tokens, 1) for name, n in zip(_TALLIES, tallies, strict=True)
        }
        within = max(own[1] - suspicion**2, 0) / own[0]
        return cues | {"tokens around": tokens, "errors in the sentence": within}

    def has_named(self, noun: Word) -> bool:
        return self._first_uses.get(noun.lemma, noun.start) < noun.start

    def _tally(self, sentence: Sentence, draft: Draft) -> list[float]:
        """Its tokens, then `_TALLIES`. Powers leave out the faint doubts that all text raises."""
        done, missing = (head[:-1] for head in draft.opinions[sentence.index][:2])
        forms = sentence.forms
        known = np.array([draft.knows(word) for word in sentence.words])
        wrong, lacking = (1 - done[:, 0]) * known, (1 - missing[:, 0]) * known
        inflected = done[:, self._inflections].sum(axis=1) * known
        articles = missing[:, self._articles].sum(axis=1)
        articles += wrong * [form in ARTICLES for form in forms]
        errors = wrong @ wrong + lacking @ lacking
        return [len(forms), errors, (~known).sum(), (inflected**3).sum(), (articles**2).sum()]


def settings(proposal: Proposal, forms: Phrase) -> tuple[Setting, Setting]:
    """The written and the proposed words, between their neighbours."""
    start, end, new = proposal.start, proposal.end, tuple(map(str.lower, proposal.replacement))
    return Setting.of(forms, start, end), Setting.of(forms, start, end, new)


def measure(
    proposals: Sequence[Proposal], draft: Draft, writer: Writer, lm: LanguageModel | None = None
) -> None:
    """Add to each proposal's cues."""
    agreement.add_trials(proposals, draft)

    @functools.cache  # Rival edits share their place.
    def faint_edits(sentence: Sentence, start: int, end: int) -> tagged.Edits:
        return tagged.edits_of(sentence, draft, tagged.FAINTEST, slice(start, max(end, start + 1)))

    for proposal in proposals:
        sentence = draft.sentences[proposal.sentence]
        word = sentence.words[min(proposal.start, len(sentence.words) - 1)]
        if "for: tagger" not in proposal.cues:
            edits = faint_edits(sentence, proposal.start, proposal.end + (proposal.size > 2))
            proposal.cues["for: tagger"] = _tagger_chance(proposal, sentence, edits)
        proposal.frames += _head_frames(proposal, word)
        proposal.cues |= _tagger_cues(proposal, draft) | _place_cues(proposal, word, draft, writer)
        proposal.cues |= writer.cues(sentence.index, proposal.cues["for: suspicion"])
        if KINDS[proposal.kind].category in ("DET", "NOUN:NUM"):
            noun = (
                word
                if word.is_noun and (word.dep != "compound" or proposal.end > proposal.start)
                else word.head
            )
            proposal.cues |= agreement.noun_cues(noun, draft.knowledge.usage)
        if towards := _towards_the_past(proposal, word):
            proposal.cues |= draft.timeline.cues_of(main_verb(word), towards)
    _add_counts(proposals, draft, lm)
    _add_leads(proposals)


def _tagger_chance(proposal: Proposal, sentence: Sentence, edits: tagged.Edits) -> float:
    if proposal.edit[1:] in edits or proposal.size < 3:
        return edits.get(proposal.edit[1:], 0.0)
    old, at = sentence.forms[proposal.start : proposal.end], proposal.start
    parts = align(old, proposal.replacement, likeness=operations.likeness)
    chances = [
        edits.get((at + start, at + end, new), 0.0) for start, end, new in parts if new != ("not",)
    ]
    return math.prod(chances) ** (1 / max(len(chances), 1))


def _tagger_cues(proposal: Proposal, draft: Draft) -> Cues:
    (wrong, missing), start, end = draft.doubts[proposal.sentence], proposal.start, proposal.end
    suspicion = max(wrong[start:end], default=missing[start])
    return {
        "for: suspicion": suspicion,
        "for: tagger's share": proposal.cues["for: tagger"] / (suspicion + 0.01),
        "tagger on the left": max(wrong[max(start - 2, 0) : start], default=0),
        "tagger on the right": max(wrong[end : end + 2], default=0),
        "tagger at the gaps": max(missing[start], missing[end]) if end > start else 0,
    }


def _place_cues(proposal: Proposal, word: Word, draft: Draft, writer: Writer) -> Cues:
    sentence, size = word.sentence, proposal.end - proposal.start
    old, new = sentence.forms[proposal.start : proposal.end], proposal.replacement
    noun = word if word.is_noun else word.head
    beside = {"after": word.form_at(-1), "before": word.form_at(size)}
    marks = (at for at in reversed(range(proposal.start)) if sentence.forms[at] in ',;:"')
    meant = draft.knowledge.confusions.meant.get(" ".join(old), {})
    return {
        **flags(
            f"kind {proposal.kind}",
            f"rule {KINDS[proposal.kind].rule}",
            *(f"old {form}" for form in old if is_functional(form)),
            *(f"new {form}" for form in new if is_functional(form)),
            *(f"{side} {form}" for side, form in beside.items() if is_functional(form)),
            f"tag {word.tag}",
            f"right tag {draft.penn_tag(word)}",
            f"dep {word.dep}",
            f"previous {word.tag_at(-1)}",
            f"next {word.tag_at(size)}",
            noun.is_noun and f"noun {noun.tag}",
            noun.is_noun and writer.has_named(noun) and "named before",
            word.text[0].isupper() and "capital",
            word.index > 0 and sentence.texts[word.index - 1][0].isupper() and "after a capital",
            sentence.forms[-1] not in SENTENCE_ENDS and "no stop",
            not all(map(draft.knows, sentence.words[max(word.index - 1, 0) : proposal.end + 1]))
            and "unknown word",
        ),
        "for: learners' rate": meant.get(" ".join(new), 0),
        "verbal": word.verbal,
        "verbal by the tagger": draft.verbal(word),
        "old tokens": size,
        "new tokens": len(new),
        "words before": proposal.start,
        "words after": len(sentence.words) - proposal.end,
        "capitals": _share_of_capitals(sentence.texts),
        "words since a mark": proposal.start - next(marks, 0),
        "uses in the text": writer.uses[word.form] if not is_functional(word.form) else 0,
        "new in the text": any(writer.uses[form] for form in new if not is_functional(form)),
    }


@functools.lru_cache(1)  # A sentence's edits come together.
def _share_of_capitals(texts: Phrase) -> float:
    return sum(text[0].isupper() for text in texts) / len(texts)


def _towards_the_past(proposal: Proposal, word: Word) -> int:
    """1 if the edit leaves a past verb, -1 if it leaves a present one, and 0 if it is no verb's."""
    if KINDS[proposal.kind].category not in ("VERB:TENSE", "VERB:SVA"):
        return 0
    form = (*proposal.replacement, word.form_at(proposal.end - word.index))[0]
    base = morphology.verb_base(form)
    return (
        1
        if form in ("could", "would") or (base and "VBD" in morphology.verb_tags(form, base))
        else -1
    )


def _head_frames(proposal: Proposal, word: Word) -> Iterator[Frame]:
    """Phrases that reach past modifiers, to the words that an edit depends on."""
    if frames := rule_of(proposal).frames:
        old = word.sentence.forms[proposal.start : proposal.end]
        yield from function(frames)(word, old, proposal.replacement, proposal.end)


def article_frames(word: Word, old: Phrase, new: Phrase, end: int) -> Iterator[Frame]:
    noun = word if word.is_noun and word.dep != "compound" else word.head
    if noun.is_noun and noun.index >= end:
        before, after = word.form_at(-1), noun.form_at(1)
        yield Frame("head", (before, *old, noun.form), (before, *new, noun.form))
        yield Frame("wider", (*old, noun.form, after), (*new, noun.form, after))
        yield Frame("any", ("of", *old, noun.form), ("of", *new, noun.form))


def preposition_frames(word: Word, old: Phrase, new: Phrase, end: int) -> Iterator[Frame]:
    governor = word.head.form if old and word.head.index < word.index else word.form_at(-1)
    yield Frame("wider", (governor, *old, "the"), (governor, *new, "the"))
    if held := word.child("pobj") if old else word if word.is_noun else word.head:
        yield Frame("head", (governor, *old, held.form), (governor, *new, held.form))
        yield Frame("any", (*old, "the", held.form), (*new, "the", held.form))


def number_frames(word: Word, old: Phrase, new: Phrase, end: int) -> Iterator[Frame]:
    yield Frame("any", ("of", *old), ("of", *new))
    if word.children and (first := word.children[0]).index < word.index:
        yield Frame("head", (first.form, *old), (first.form, *new))


def _add_counts(proposals: Sequence[Proposal], draft: Draft, lm: LanguageModel | None) -> None:
    counts = draft.counts
    pairs = [settings(each, draft.sentences[each.sentence].forms) for each in proposals]
    frames = iter(frame_features(counts, [frame for each in proposals for frame in each.frames]))
    corpus = {
        "longest phrase": min(counts.longest_phrase or 5, 5),
        "corpus": math.log1p(counts.size.tokens),
    }
    for proposal, pair, row in zip(
        proposals, pairs, window_features(counts, pairs).tolist(), strict=True
    ):
        proposal.cues |= zip(FEATURES, row, strict=True)
        proposal.cues |= {
            f"{FOR}frame {frame.name}": next(frames) for frame in proposal.frames
        } | corpus
        if lm:  # The user's language model has half of the say.
            old, new = (_log_chance(setting, lm) for setting in pair)
            proposal.cues["for: fluency"] = (row[0] + new - old) / 2


def _log_chance(setting: Setting, lm: LanguageModel) -> float:
    words = setting.window(len(setting.left), len(setting.right))
    inner = [word for word in words if word not in MARKERS]
    return math.log(10) * lm.score(inner, start=words[0] in MARKERS, end=words[-1] in MARKERS)


def _add_leads(proposals: Sequence[Proposal]) -> None:
    """How far each edit is ahead of the best other at its place."""
    places: defaultdict[tuple[int, int, int], list[Mapping[str, float]]] = defaultdict(list)
    for proposal in proposals:
        cues = proposal.cues
        cues["for: fit"] = cues["for: fluency"] + cues.get(
            "for: prior", -8 * ("by spelling" in cues)
        )
        places[proposal.edit[:3]].append(cues)
    for proposal in proposals:
        others = [cues for cues in places[proposal.edit[:3]] if cues is not proposal.cues]
        for name, alone in (("for: fit", 20), ("for: tagger", 1)):
            best = max((cues[name] for cues in others), default=proposal.cues[name] - alone)
            proposal.cues[f"{name} lead"] = proposal.cues[name] - best
