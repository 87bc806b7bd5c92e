"""Frequent words that stand for their class, so that a few phrase counts measure a whole frame."""

from detectors.english.lexicon import words

BE = ("is", "are", "was", "were", "be", "been", "am", "'m", "'re")
BEFORE_VERBS = ("can", "will", "would", "should", "must", "n't", "we", "they", "i")
BEFORE_NOUNS = ("the", "a", "an", "of", "their", "his", "its", "my", "no")
SINGULAR_VERBS = ("is", "was", "has", "does")
PLURAL_VERBS = ("are", "were", "have", "do")
# What may stand between a verb and the head of its object.
GAPS = ("a", "an", "the", "his", "their", "my", "your", "some", "no", "more")
# What follows a verb says how it is used.
FRAMES = words(
    "the a an his their my your some no it them me him us you that to of in on at for with from "
    "by into about as up out down off over away back not what how more people money time . ,"
)
