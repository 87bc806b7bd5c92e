"""Telling what kind of error an edit mends, for edits whose proposer does not say."""

from collections.abc import Callable

from detectors.edits.alignment import is_respaced
from detectors.english.analysis.document import Sentence, Word
from detectors.english.analysis.syntax import word_before
from detectors.english.analysis.words import morphology
from detectors.english.editing import operations
from detectors.english.lexicon import function_words as closed
from detectors.english.lexicon.function_words import is_functional, is_word
from detectors.english.lexicon.verbs import MODALS
from detectors.scoring.proposal import Phrase, Proposal

_PARTS = {"NN": "noun", "JJ": "adjective", "RB": "adverb"}
_PRESENT = {"VBZ", "VBP"}

TagOf = Callable[[Word], str]
"""The Penn tag that a word should have once its sentence is right."""


def kind_of(proposal: Proposal, sentence: Sentence, tag_of: TagOf) -> str | None:
    """A key of the catalogue, or None for an edit that no rule covers."""
    old, new = sentence.forms[proposal.start : proposal.end], proposal.replacement
    word = sentence.words[min(proposal.start, len(sentence.words) - 1)]
    if is_respaced(old, new) or {*old, *new} <= {"'s", "'"}:
        if any("'" in form for form in (*old, *new)):
            return "apostrophe"
        return (
            "hyphen" if "-" in "".join(old + new) else "one word" if len(new) == 1 else "two words"
        )
    if not all(map(is_word, (*old, *new))):
        return _punctuation(old, new, word)
    if len(old) == len(new) == 1:
        return _replacement(word, new[0], tag_of(word), proposal)
    return _addition_or_loss(old, new, word, tag_of)


def _punctuation(old: Phrase, new: Phrase, word: Word) -> str | None:
    if word.index + len(old) + 1 >= len(word.sentence.words) or word.index == 0:
        return None
    if new in ((".",), (";",)) and old in ((), (",",)):
        return "run-on"
    return {((), (",",)): "missing comma", ((",",), ()): "extra comma"}.get((old, new))


def _addition_or_loss(old: Phrase, new: Phrase, word: Word, tag_of: TagOf) -> str | None:
    changed = {*old} ^ {*new}
    fault = "missing" if not old else "extra" if not new else ""
    if changed & closed.NEGATIONS and not ({*old} & closed.NEGATIONS and {*new} & closed.NEGATIONS):
        return None  # That would turn the meaning round.
    if len(old) == 1 and not new and old[0] in (word.form_at(-1), word.form_at(1)):
        return "repeated word"
    if changed <= closed.ARTICLES and fault:
        return f"{fault} article"
    if changed & {"more", "most"}:
        return "comparison" if len(old + new) > 1 or word.tag_at(1)[:2] in ("JJ", "RB") else None
    after = word.sentence.words[min(word.index + len(old), len(word.sentence.words) - 1)]
    if "to" in changed and (not fault or tag_of(after) == "VB"):
        return f"{fault} to" if fault else "complement"
    if changed <= closed.PREPOSITIONS | closed.ARTICLES and fault:
        return f"{fault} preposition"
    if changed & closed.AUXILIARIES:
        if fault == "missing" and changed <= closed.BE and not tag_of(after).startswith("VB"):
            return "missing verb"
        if changed & (closed.HAVE | {"will", "would"}):
            return "tense"
        return f"{fault} auxiliary" if fault else "verb group"
    return f"{fault} word" if fault and all(map(is_functional, changed)) else None


def _replacement(word: Word, new: str, tag: str, proposal: Proposal) -> str | None:
    old, both = word.form, {word.form, new}
    if both <= closed.ARTICLES:
        return None if "the" not in both else "wrong article"
    if new in MODALS:
        return "modal ending" if old == f"{new}s" else "tense" if old in MODALS else "verb group"
    if both <= closed.PREPOSITIONS:
        return "wrong preposition"
    operation = operations.operation_between(old, new, tag)
    if operation in ("as:NN", "as:NNS") and not is_functional(old):
        return "singular" if operation == "as:NN" else "plural"
    base = morphology.verb_base(new)
    if base and base in morphology.lemmas(old).get("VERB", ()):
        return "needs adj" if tag == "JJ" else _inflection(word, new, base, tag, proposal)
    if operation.startswith("as:JJ"):
        return "comparison"
    if operation.startswith("family:"):
        return f"needs {operation[7:].lower()}"
    if both <= closed.AUXILIARIES:
        return "verb group"
    if tag.startswith("VB") and base and morphology.verb_base(old):
        return "verb"
    if operations.is_near(old, new) and not any(both <= words for words in closed.CLASSES):
        return "like-sounding word"
    if both & closed.DETERMINERS and both <= closed.DETERMINERS | {"that", "other"}:
        return "determiner"
    return "pronoun" if new in closed.PRONOUNS else _PARTS.get(tag[:2], "word")


def _inflection(word: Word, new: str, base: str, tag: str, proposal: Proposal) -> str:
    was, becomes = (morphology.verb_tags(form, base) for form in (word.form, new))
    before = word_before(word)
    governed = before is not None and (
        before.form in closed.AUXILIARIES or before.tag in ("TO", "IN")
    )
    if before and governed and tag in ("VB", "VBG", "VBN"):
        proposal.names["before"] = before.lemma if before.tag == "MD" else before.text
        return (
            "plain form" if "VB" in becomes else "-ing form" if "VBG" in becomes else "participle"
        )
    if tag in ("VB", "VBG", "VBN") or not (
        was & {*_PRESENT, "VBD"} and becomes & {*_PRESENT, "VBD"}
    ):
        return "verb form"
    if (was & _PRESENT and becomes & _PRESENT) or {word.form, new} == {"was", "were"}:
        return "agreement"
    return "tense of the past" if "VBD" in becomes else "tense of the present"
