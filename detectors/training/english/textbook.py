"""Mistakes that every teaching grammar lists, and that the annotated text has too few of.

They smooth the learners' confusions, as a little is added to any count that may be 0 by chance.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Collection, Mapping

from detectors.english.lexicon import confusions as listed
from detectors.english.lexicon.times import TIME_CONJUNCTIONS
from detectors.english.lexicon.verbs import STATIVES

_BY_TAG = {
    "RB": {"0>family:ADJ": 0.02},
    "JJ": {"0>family:ADV": 0.003, "0>family:NOUN": 0.003},
    "JJR": {"more\t0>keep": 0.015, "more\t0>as:JJ": 0.015},
    "JJS": {"most\t0>keep": 0.015, "most\t0>as:JJ": 0.015},
    "NN": {"0>family:ADJ": 0.001, "0>family:VERB": 0.001},
    "VB": {"0>family:NOUN": 0.002, "to\t0>keep": 0.003},
    "VBG": {"0>as:VB": 0.015, "to\t0>as:VB": 0.004},
    "VBN": {"0>as:VBD": 0.02},
    "MD": {"0>add s": 0.001},
}
# Slips of tense that another word of the sentence gives away.
_BY_TIME = {
    "past VBD": {"have\t0>as:VBN": 0.012, "has\t0>as:VBN": 0.008, "0>as:VB": 0.03},
    "since have VBN": {"1>as:VB": 0.06, "1>as:VBD": 0.02},
    "since has VBN": {"1>as:VBZ": 0.06, "1>as:VBD": 0.02},
    "since has been": {"is": 0.06},
    "since have been VBG": {"am\t2>keep": 0.04, "are\t2>keep": 0.04, "2>as:VB": 0.03},
    "since has been VBG": {"is\t2>keep": 0.08, "2>as:VBZ": 0.03},
    "future will VB": {"1>as:VBD": 0.03},
    "when VBP": {"will\t0>keep": 0.06},
    "when VBZ": {"will\t0>as:VB": 0.06},
}
_STATE_IN_PROGRESS = {f"{be}\t0>as:VBG": 0.0015 for be in ("am", "is", "are")}
# Like all chances here, these are multiplied by the writer's rate and by an emphasis.
_NUMBER = {"#NNS": {"0>as:NN": 0.16}, "#NN": {"0>as:NNS": 0.06}}
_AGREEMENT = {
    "#VBZ": {"0>as:VBP": 0.1},
    "#VBP": {"0>as:VBZ": 0.1},
    "=was": {"were": 0.08},
    "=were": {"was": 0.1},
}
_TENSE = {
    "#VBD": {"0>as:VBP": 0.06, "0>as:VBZ": 0.015},
    "#VBP": {"0>as:VBD": 0.02},
    "#VBZ": {"0>as:VBD": 0.02},
}
_FORM = {
    "#VB": {"0>as:VBG": 0.02, "0>as:VBD": 0.015, "0>as:VBZ": 0.01},
    "#VBG": {"0>as:VB": 0.08, "to\t0>as:VB": 0.02},
    "#VBN": {"0>as:VB": 0.08, "0>as:VBG": 0.02},
    "#RB": {"0>family:ADJ": 0.15},
}
_WORD_CHANCE = 0.008
_COMMON_WORD_CHANCE = 0.001
_COMMON_WORDS = ("to", "of", "by", "from", "this", "were", "which", "~have")


Table = Mapping[str, Mapping[str, float]]


@functools.cache
def drills() -> tuple[Table, ...]:
    """Tables that make a few kinds of mistake often, in any word alike.

    At learners' rates few words are wrong, and a network learns little from the rest.
    """
    kinds = (_NUMBER, _AGREEMENT, _NUMBER | _AGREEMENT, _NUMBER | _TENSE, _TENSE, _NUMBER | _FORM)
    return tuple(_scaled(4) | each for each in kinds)


@functools.cache
def exercises() -> Table:
    return _scaled(20) | _AGREEMENT


def _scaled(times: int) -> dict[str, Mapping[str, float]]:
    return {view: {k: times * v for k, v in each.items()} for view, each in chances().items()}


@functools.cache
def chances() -> Table:
    """In the form of `Confusions.chances`, with two more views: `#` and a tag, and `_BY_TIME`."""
    pairs = [
        (f"~{verb}", f"0>verb:{old}") for old, verbs in listed.CONFUSIONS.items() for verb in verbs
    ]
    pairs += [(f"={verb}", old) for old, verbs in listed.LOOKALIKES.items() for verb in verbs]
    pairs += [(f"={word}", old) for word, olds in listed.DEGREES.items() for old in olds]
    pairs += [("=" + w.replace("_", ""), w.replace("_", "\t")) for w in listed.SPLIT_WORDS]
    for group in listed.SOUNDALIKES:
        pairs += [(f"={a}", b.replace(" ", "\t")) for a, b in itertools.permutations(group, 2)]
    table: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for view, template in pairs:
        is_common = view.removeprefix("=") in _COMMON_WORDS
        table[view][template] = _COMMON_WORD_CHANCE if is_common else _WORD_CHANCE
    for verb in STATIVES:
        table[f"~{verb}"] |= _STATE_IN_PROGRESS
    return {f"#{tag}": templates for tag, templates in _BY_TAG.items()} | _BY_TIME | table


def times_in(forms: Collection[str]) -> list[str]:
    signs = {
        "past": "yesterday" in forms or "ago" in forms or "last" in forms,
        "since": "since" in forms,
        "future": "tomorrow" in forms or "next" in forms,
        "when": ("will" in forms or "'ll" in forms) and not TIME_CONJUNCTIONS.isdisjoint(forms),
    }
    return [time for time, holds in signs.items() if holds]
