"""Fit the weights of the default verb rules, on errors generated in held-out corpus text.

python -m benchmarks.verb_weights --db DIR
"""

import argparse
import json
import math
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import ngramdb
from detectors.english import judge
from detectors.english.agreement import Agreement
from detectors.english.analysis.document import Document, analyse
from detectors.english.analysis.usage import verb_forms
from detectors.english.doubts import Cues, Doubt, Repair
from detectors.english.lexicon import times, verbs
from detectors.english.lexicon.confusions import CONFUSIONS, LOOKALIKES
from detectors.english.mistakes import verb_slots
from detectors.english.tense import Tense
from detectors.english.verb_choice import VerbChoice
from detectors.english.verb_form import VerbForm
from detectors.learning import maxent
from detectors.rule import Context, Passage
from detectors.training.held_out import Sample, sample_documents
from detectors.training.pseudo_errors import Annotated, corrupt
from ngramdb.counts import Counts
from ngramdb.text.language import Token, load_language

RATE = 1.5
"""Errors are made this many times too often, to see more of them. The biases are set back."""
VARIANCE = 0.7
"""Of the prior on the weight that a cue has in all of a rule's kinds of repair."""
KIND_VARIANCE = 0.6
"""Of the prior on what one kind adds to that."""
BIAS = 3.0
"""The value of the cue that always holds. Being large, it is hardly held back by the prior."""
ADJUSTMENTS = {
    # Where either repair would do, teachers mend the verb, and keep its tense.
    ("unmarked past", "bias"): -1.5,
    ("singular noun", "bias"): -0.5,
    # A nearer noun draws the verb to its own number, as generated errors are not drawn.
    ("plural noun", "nearest agrees"): -1.5,
    ("singular noun", "nearest agrees"): -1.5,
    ("plural verb, apart", "nearest agrees"): 0.4,
    ("singular verb, apart", "nearest agrees"): 0.4,
    ("plural verb, apart", "of"): 0.8,
    ("singular verb, apart", "of"): 0.8,
    # `I not know` is never right, but is generated too seldom to show it.
    ("missing do", "subject pronoun"): 2.5,
}
"""Set by judgement, and added to the fitted weights."""
LEAST_SEEN = 4
LEAST_WEIGHT = 0.02
# Learners write about themselves and in the present, as the encyclopedia seldom does.
SHARES = {"everyday": 5, "academic": 3, "news": 4, "general": 3, "government": 2, "encyclopedia": 2}

RARE_WORDS = (
    *(times.PAST | times.FUTURE | times.NOW | times.HABIT),
    *("last", "next", "since", "every", "already", "moment", "when", "until", "before", "after"),
    *("forward", "able", "born", "enjoy", "without", "let", "made", "help", "used", "spend"),
)
TOKENS_PER_RARE_SENTENCE = 28_000


class Example(NamedTuple):
    options: list[tuple[str, Cues]]
    right: int | None
    """The repair that undoes the error, if there is one."""


def damaged_documents(
    database: "ngramdb.Database", tokens: int, seed: int
) -> Iterator[tuple[Document, list[Annotated], Counts]]:
    shares = {name: SHARES.get(name, 1) for name in database.domains}
    running = sample_documents(database, tokens, seed, shares=shares)
    for sample in chain(running, rare_sentences(database, tokens, seed)):
        clean = analyse(sample.passage)
        sentences = []
        for sentence, slots in zip(clean.sentences, verb_slots(clean), strict=True):
            rng = random.Random(f"{seed} {sentence.forms}")
            sentences.append(corrupt([word.text for word in sentence.words], slots, rng, RATE))
        yield analyse(_passage(clean, sentences)), sentences, sample.counts


def rare_sentences(database: "ngramdb.Database", tokens: int, seed: int) -> Iterator[Sample]:
    """Short sentences with the words that some kinds of repair need, and running text lacks."""
    bases = {*chain(*CONFUSIONS.values(), *LOOKALIKES.values()), *CONFUSIONS}
    bases |= verbs.INTRANSITIVES | verbs.OBJECT_CONTROL | verbs.PREVENTING | verbs.STATIVES
    quotas = {form: 1 for base in bases for form in verb_forms(base)}
    quotas |= dict.fromkeys(RARE_WORDS, 6)
    wanted = {word: share * tokens // TOKENS_PER_RARE_SENTENCE for word, share in quotas.items()}
    domain = max(database.domains, key=lambda name: SHARES.get(name, 1))
    for sample in sample_documents(
        database, 4 * tokens, seed + 1, excerpt=2000, shares={domain: 1}
    ):
        kept = []
        for sentence in sample.passage.sentences:
            if word := next((token.form for token in sentence if wanted.get(token.form)), None):
                wanted[word] -= 1
                kept.append(sentence)
        if kept:
            yield sample._replace(passage=Passage(sample.passage.text, kept))


def _passage(clean: Document, sentences: Sequence[Annotated]) -> Passage:
    fold = load_language("en").fold
    text, tokenized, read = "", [], 0
    for original, sentence in zip(clean.sentences, sentences, strict=True):
        text += "\n" * ("\n" in clean.passage.text[read : original.words[0].start])
        read = original.words[-1].end
        tokens = []
        for word in sentence.tokens:
            tokens.append(Token(len(text), len(text) + len(word), fold(word), False))
            text += f"{word} "
        tokenized.append(tokens)
    return Passage(text, tokenized)


def example(doubt: Doubt, sentences: Sequence[Annotated]) -> Example:
    rights = (at for at, repair in enumerate(doubt.repairs) if _undoes_an_error(repair, sentences))
    return Example(
        [(each.kind, doubt.cues | each.cues) for each in doubt.repairs], next(rights, None)
    )


def _undoes_an_error(repair: Repair, sentences: Sequence[Annotated]) -> bool:
    sentence = repair.changed[0].sentence
    repaired, forms = repair.forms(sentence.words[0], sentence.words[-1]), sentence.forms
    fold = load_language("en").fold
    return any(
        repaired == (*forms[: edit.start], *map(fold, edit.correction), *forms[edit.end :])
        for edit in sentences[sentence.index].edits
    )


def fit(examples: Sequence[Example]) -> dict[str, dict[str, float]]:
    """A log-linear model over each doubt's repairs, in which changing nothing scores 0."""
    rows, seen = maxent.Examples(), Counter[tuple[str, str]]()
    for kind, cues in (option for each in examples for option in each.options):
        # Half go without sentence counts, as a count-only database does.
        hidden = ("with its time", "time counted") if len(rows) % 2 else ()
        cues = {cue: value for cue, value in cues.items() if value and cue not in hidden}
        cues["bias"] = BIAS
        rows.add(cues | {f"{kind}: {cue}": value for cue, value in cues.items()})
        seen.update((kind, cue) for cue in cues)
    features, names = rows.matrix(LEAST_SEEN)
    fitted = maxent.fit_choices(
        features,
        groups=[group for group, each in enumerate(examples) for _ in each.options],
        chosen=[at == each.right for each in examples for at in range(len(each.options))],
        variances=np.array([KIND_VARIANCE if ": " in name else VARIANCE for name in names]),
    )
    weight = defaultdict(float, zip(names, fitted.tolist(), strict=True))
    table: dict[str, dict[str, float]] = defaultdict(dict)
    for kind, cue in product(sorted({kind for kind, _ in seen}), sorted({cue for _, cue in seen})):
        value = weight[cue] + weight[f"{kind}: {cue}"]
        if cue == "bias":
            value = BIAS * value - math.log(RATE)
        value += ADJUSTMENTS.get((kind, cue), 0)
        if cue == "bias" or (abs(value) >= LEAST_WEIGHT and seen[kind, cue]):
            table[kind][cue] = round(value, 2)
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--tokens", type=int, default=700_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--output", type=Path, default=Path(judge.__file__).parent)
    options = parser.parse_args()
    examples: dict[str, list[Example]] = defaultdict(list)
    with ngramdb.open(options.db) as database:
        rules = [rule(Context(database)) for rule in (Agreement, VerbForm, Tense, VerbChoice)]
        for document, sentences, counts in damaged_documents(
            database, options.tokens, options.seed
        ):
            for rule in rules:
                doubts = rule.doubts(document, counts)
                examples[rule.rule] += [example(doubt, sentences) for doubt in doubts]
        fitted = {
            "format": judge.WEIGHTS_FORMAT,
            "corpus": database.fingerprint,
            "rules": {name: fit(found) for name, found in examples.items()},
        }
    for name, found in examples.items():
        errors = sum(each.right is not None for each in found)
        print(f"{name}: {len(found):,} doubts, {errors:,} of them errors", file=sys.stderr)
    (options.output / judge.WEIGHTS_FILE).write_text(json.dumps(fitted, indent=0) + "\n", "utf-8")


if __name__ == "__main__":
    main()
