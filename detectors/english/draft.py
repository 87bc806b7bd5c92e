"""All that a proposer may read: the text as it stands, and what is known of English."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from detectors.english.analysis.collocations import Collocations
from detectors.english.analysis.document import Document, Sentence, Word
from detectors.english.analysis.time.counts import TimeCounts
from detectors.english.analysis.time.timeline import Timeline
from detectors.english.analysis.variants import american
from detectors.english.analysis.words.dictionary import Dictionary
from detectors.english.analysis.words.usage import Usage
from detectors.english.editing.confusions import Confusions
from detectors.english.lexicon.function_words import SENTENCE_ENDS
from detectors.english.network.tagger import Opinion, Tagger
from detectors.rule import Accepted
from detectors.scoring.proposal import Proposal
from ngramdb.counts import Counts


class Knowledge:
    """What holds for every text, with each word measured once. Threads may share it."""

    def __init__(
        self, counts: Counts, general: Counts, tagger: Tagger, confusions: Confusions
    ) -> None:
        self.counts, self.general = counts, general
        self.tagger, self.confusions = tagger, confusions
        self.verb_tags = [at for at, tag in enumerate(tagger.labels.tags) if tag.startswith("VB")]
        self.usage = Usage(counts)
        self.dictionary = Dictionary(counts, general)
        self.collocations = Collocations(self.usage)
        self.time_counts = TimeCounts(counts)


@dataclass(eq=False)
class Draft:
    """A document with some repairs made, of which some sentences are to be judged."""

    document: Document
    sentences: Sequence[Sentence]
    wanted: Sequence[int]
    knowledge: Knowledge
    corpora: tuple[Counts, Counts]
    """The user's counts and the general ones. In training, the text's own are taken out."""
    accepted: Accepted = frozenset()
    settled: set[Word] = field(default_factory=set)
    """Words whose verdicts are kept from an earlier reading."""

    @property
    def counts(self) -> Counts:
        return self.corpora[0]

    def words(self) -> Iterator[Word]:
        for index in self.wanted:
            yield from self.sentences[index].words

    def open_words(self) -> Iterator[Word]:
        return (word for word in self.words() if word not in self.settled)

    def is_open(self, proposal: Proposal) -> bool:
        words = self.sentences[proposal.sentence].words
        return not all(at < len(words) and words[at] in self.settled for at in proposal.tokens)

    @functools.cached_property
    def opinions(self) -> Mapping[int, Opinion]:
        """A later reading skips the settled sentences, and the others are each other's context."""
        sentences = [self.sentences[index] for index in self.wanted]
        if self.document.parser is self.knowledge.tagger:
            return {each.index: each.opinion for each in sentences if each.opinion}
        texts = [sentence.texts for sentence in sentences]
        return dict(zip(self.wanted, self.knowledge.tagger.opinions(texts), strict=True))

    @functools.cached_property
    def doubts(self) -> Mapping[int, tuple[list[float], list[float]]]:
        """By sentence, the tagger's chances that each word is wrong, and that one is missing."""
        return {
            index: ((1 - done[:, 0]).tolist(), (1 - missing[:, 0]).tolist())
            for index, (done, missing, *_) in self.opinions.items()
        }

    @functools.cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.document.passage.text, self.sentences)

    @functools.cached_property
    def unlisted(self) -> Mapping[str, float]:
        """The rate in the corpora of each form that is made of letters and is in no word list."""
        dictionary = self.knowledge.dictionary
        forms = [
            form
            for form in {word.form for word in self.words()}
            if form.replace("-", "").replace("'", "").isalpha()
            and not dictionary.lists(form)
            and not dictionary.lists(american(form))
            and (form,) not in self.accepted
        ]
        rates = (dictionary.rates(each, *self.corpora) for each in (forms, [*map(american, forms)]))
        return dict(zip(forms, map(max, *rates), strict=True))

    def knows(self, word: Word) -> bool:
        """Whether a word is spelt as a word list or a corpus has it, or may be a name."""
        rate = self.unlisted.get(word.form, 2)
        return rate > 1 or "-" in word.form or (word.index > 0 and word.text[0].isupper())

    def is_label(self, sentence: Sentence) -> bool:
        """Whether it is a heading, a caption or a cell that does not claim to be a sentence."""
        return sentence.index in self._labelled and sentence.forms[-1] not in SENTENCE_ENDS

    def suspicion(self, word: Word) -> float:
        """The tagger's chance that anything is wrong with a word."""
        return self.doubts[word.sentence.index][0][word.index]

    def penn_tag(self, word: Word) -> str:
        """The tag that the tagger expects here once the sentence is right."""
        return self.knowledge.tagger.labels.tags[self._tags[word.sentence.index][0][word.index]]

    def verbal(self, word: Word) -> float:
        """The tagger's chance that a word is a verb, once the sentence is right."""
        return self._tags[word.sentence.index][1][word.index]

    @functools.cached_property
    def _tags(self) -> Mapping[int, tuple[list[int], list[float]]]:
        verbs = self.knowledge.verb_tags
        return {
            index: (tags.argmax(axis=1).tolist(), tags[:, verbs].sum(axis=1).tolist())
            for index, (_, _, tags, _) in self.opinions.items()
        }

    @functools.cached_property
    def _labelled(self) -> set[int]:
        spans = iter(sorted(self.document.passage.labels))
        span, labelled = next(spans, None), set()
        for sentence in self.sentences:
            while span and span[1] <= sentence.words[0].start:
                span = next(spans, None)
            if span and span[0] <= sentence.words[0].start:
                labelled.add(sentence.index)
        return labelled
