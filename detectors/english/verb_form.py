"""Verb form: what follows a modal, an auxiliary, a preposition or another verb."""

from collections.abc import Iterator

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.syntax import LEAST_VERBAL, parse_cues, verb_of, word_before
from detectors.english.doubts import Cues, Doubt, Repair, band, flags, measure
from detectors.english.forms import auxiliaries, complements, fragments
from detectors.english.forms.site import Site
from detectors.english.judge import Judge
from detectors.english.lexicon import probes
from ngramdb.counts import Counts

MOSTLY_NOUN = -1.5
"""Under this log ratio of verbal to nominal uses, the corpus does not vouch for a verb."""

_SOURCES = (auxiliaries.repairs, complements.repairs, fragments.repairs)


class VerbForm(Judge):
    rule = "verb-form"
    learner_rate = 0.002

    def propose(self, document: Document, counts: Counts) -> Iterator[Doubt]:
        for word in document.words():
            base = verb_of(word)
            if base is None:
                yield Doubt(list(fragments.overregular(word, self.usage)), {})
            if word.tag.startswith("JJ"):
                yield Doubt(list(fragments.missing_copula(word)), parse_cues(word))
            if base is None or not word.form.isalpha() or word.tag == "MD":
                continue
            tags = morphology.verb_tags(word.form, base)
            site = Site(word, base, tags, word_before(word), self.usage)
            if not self._may_be_verb(site):
                continue
            repairs: list[Repair] = [each for source in _SOURCES for each in source(site)]
            if repairs:
                yield Doubt(repairs, self._cues(word, site))

    def _may_be_verb(self, site: Site) -> bool:
        """A wrong form misleads the tagger, so the corpus and the neighbours have their say."""
        word, before = site.word, site.before
        if word.verbal >= LEAST_VERBAL or word.form_at(1) in probes.OBJECT_OPENERS:
            return True
        after_auxiliary = before is not None and (before.lemma == "be" or before.tag == "MD")
        return after_auxiliary or self.usage.verb(site.base).verbal > MOSTLY_NOUN

    def _cues(self, word: Word, site: Site) -> Cues:
        use = self.usage.verb(site.base)
        follower = word.form_at(1)
        open_classes = morphology.lemmas(word.form)
        return {
            **parse_cues(word),
            **flags(
                f"length {band(len(word.sentence.words), 8, 15, 30)}",
                f"written {'/'.join(sorted(site.tags))}",
                follower in ("by", "to", "of", "that") and f"before {follower}",
                "NOUN" in open_classes and "may be a noun",
                "ADJ" in open_classes and "may be an adjective",
                site.before is not None and site.before.head is word and "governs the word before",
                word.child("nsubj") is not None and "has a subject",
                word.child("ccomp", "xcomp", "acomp") is not None and "has a complement",
                site.base in ("be", "have", "do") and f"verb {site.base}",
            ),
            "verb use": measure(use.verbal),
            "passive use": measure(use.passive + 2.5),
            "progressive use": measure(use.progressive + 4),
            "transitive use": measure(use.transitive + 2),
        }
