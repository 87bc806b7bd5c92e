"""Our reading of LemmInflect's tables, against its own."""

import lemminflect

from detectors.english.analysis.words import tables


def test_every_word_has_the_lemmas_and_inflections_that_lemminflect_gives():
    words = {word for word in tables._table("lemma_lu.csv.gz")[0][::5] if word.islower()}
    for name in ("lemma_overrides.csv", "infl_overrides.csv"):
        words.update(filter(str.islower, tables._table(name)[0]))
    for word in (words | {"can", "must", "dare", "xyzzy"}) - {"be"}:
        assert tables.lemmas(word) == lemminflect.getAllLemmas(word), word
        assert tables.inflections(word) == lemminflect.getAllInflections(word), word
