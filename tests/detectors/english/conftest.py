import re

import pytest

import ngramdb
from detectors import Checker


@pytest.fixture(scope="session")
def verb_checker():
    """The four default verb rules on the starter counts, as they are after an install."""
    with ngramdb.open(ngramdb.__path__[0] + "/starter/en") as starter:
        yield Checker(starter, only=["agreement", "verb-form", "tense", "verb-choice"])


@pytest.fixture(scope="session")
def mend(verb_checker):
    """The text with every finding's first suggestion in place."""

    def mended(text, rule=None):
        checker = verb_checker.using(only=rule) if rule else verb_checker
        for finding in reversed(checker.check(text)):
            text = text[: finding.start] + finding.suggestions[0] + text[finding.end :]
        return text

    return mended


@pytest.fixture(scope="session")
def mends(mend):
    """Check a marked text such as `She [go>goes] home.`, and that its correction is left alone."""

    def check(marked, rule=None):
        wrong, right = (re.sub(r"\[(.*?)>(.*?)\]", side, marked) for side in (r"\1", r"\2"))
        assert mend(wrong, rule) == right
        assert mend(right) == right

    return check
