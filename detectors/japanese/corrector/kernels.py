"""Dynamic programmes over a lattice of any number of sentences.

The lattice is a chain of layers, one for each choice. A state is the last two words put out.
An edge takes one option from a state before its layer to a state after it, and carries a link:
the trigram that the option completes. Edges are stored layer by layer, states are numbered in
the same order from 0, and every sentence ends in a single state, from which the next begins.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel

START, END, NO_WORD = 0, 1, -1
WORD_BITS = 21
"""A trigram is packed into one integer, so a lattice holds at most 2**21 distinct words."""
NO_TRIGRAM = -1
SOURCE, TARGET, OPTION, LINK = range(4)

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


@kernel
def connect(
    option_bounds: Integers, words: Integers
) -> tuple[NDArray[np.int32], Integers, Integers]:
    """The edges (their LINK still unset), their trigrams, and the bounds of each layer's edges.

    A choice that leaves one way on from one state changes no probability, and gets no layer.
    """
    edges = []
    bounds = [0]
    states = [(START << WORD_BITS) | START]
    first_state = 0
    for choice in range(len(option_bounds) - 1):
        first, last = option_bounds[choice], option_bounds[choice + 1]
        matters = len(states) > 1 or last - first > 1
        reached = states[:0]
        for source, state in enumerate(states):
            for option in range(first, last):
                word = words[option]
                trigram, onward = NO_TRIGRAM, state
                if word != NO_WORD:
                    trigram = (state << WORD_BITS) | word
                    onward = trigram & ((1 << 2 * WORD_BITS) - 1) if word != END else START
                if onward not in reached:
                    reached.append(onward)
                if matters:
                    target = first_state + len(states) + reached.index(onward)
                    edges.append((first_state + source, target, option, trigram))
        if matters:
            first_state += len(states)
            bounds.append(len(edges))
        states = reached
    table = np.zeros((len(edges), 4), np.int32)
    trigrams = np.empty(len(edges), np.int64)
    for index, edge in enumerate(edges):
        table[index, SOURCE], table[index, TARGET], table[index, OPTION], trigrams[index] = edge
    return table, trigrams, np.array(bounds)


@kernel
def expect(
    edges: NDArray[np.int32], bounds: Integers, option_odds: Floats, link_odds: Floats
) -> tuple[float, Floats, Floats]:
    """The log of the sum over all paths, and how often each option and link is expected.

    Odds are exponentiated scores. Each layer is scaled to sum to 1, so no length overflows.
    """
    states = edges[-1, TARGET] + 1 if len(edges) else 1
    forward, backward = np.zeros(states), np.zeros(states)
    scales = np.ones(len(bounds))
    forward[0] = backward[-1] = 1.0
    for layer in range(len(bounds) - 1):
        total = 0.0
        for source, target, option, link in edges[bounds[layer] : bounds[layer + 1]]:
            mass = forward[source] / scales[layer] * option_odds[option] * link_odds[link]
            forward[target] += mass
            total += mass
        scales[layer + 1] = total
    options, links = np.zeros(len(option_odds)), np.zeros(len(link_odds))
    for layer in range(len(bounds) - 2, -1, -1):
        before, after = 1 / scales[layer], 1 / scales[layer + 1]
        for edge in range(bounds[layer], bounds[layer + 1]):
            source, option, link = edges[edge, SOURCE], edges[edge, OPTION], edges[edge, LINK]
            mass = option_odds[option] * link_odds[link] * backward[edges[edge, TARGET]] * after
            backward[source] += mass
            probability = forward[source] * before * mass
            options[option] += probability
            links[link] += probability
    return np.log(scales).sum(), options, links


@kernel
def viterbi(edges: NDArray[np.int32], option_scores: Floats, link_scores: Floats) -> Integers:
    """The edges of the best path, in order."""
    state = edges[-1, TARGET] if len(edges) else 0
    best = np.full(state + 1, -np.inf)
    arrival = np.zeros(state + 1, np.int64)
    best[0] = 0.0
    for edge in range(len(edges)):
        source, target = edges[edge, SOURCE], edges[edge, TARGET]
        score = best[source] + option_scores[edges[edge, OPTION]] + link_scores[edges[edge, LINK]]
        if score > best[target]:
            best[target], arrival[target] = score, edge
    path = []
    while state:
        path.append(arrival[state])
        state = edges[arrival[state], SOURCE]
    return np.array(path[::-1], np.int64)


@kernel
def find_features(
    keys: Integers, firsts: Integers, lasts: Integers, rows: Integers, labels: Integers
) -> tuple[NDArray[np.int32], Integers]:
    """For each label, its features as positions in `keys`; and the bounds of each label's.

    Label i is tried with the contexts in row `rows[i]`. The keys of a context lie from its entry
    in `firsts` to that in `lasts`, and have their label in the low 16 bits.
    """
    found = np.empty(len(labels) * firsts.shape[1], np.int32)
    bounds = np.zeros(len(labels) + 1, np.int64)
    count = 0
    for index, row in enumerate(rows):
        for context in range(firsts.shape[1] if row >= 0 else 0):
            for position in range(firsts[row, context], lasts[row, context]):
                if keys[position] & 0xFFFF == labels[index]:
                    found[count] = position
                    count += 1
                    break
        bounds[index + 1] = count
    return found[:count].copy(), bounds
