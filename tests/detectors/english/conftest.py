import re
from pathlib import Path

import pytest

import ngramdb
from detectors import Checker


@pytest.fixture(scope="session")
def checker():
    """The default rules on the starter counts, as they are after an install."""
    with ngramdb.open(ngramdb.__path__[0] + "/starter/en") as starter:
        yield Checker(starter)


@pytest.fixture(scope="session")
def mend(checker):
    """The text with every finding's first suggestion in place."""

    def mended(text, rule=None):
        for finding in reversed(checker.using(only=rule or ()).check(text)):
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


@pytest.fixture(scope="session")
def page():
    """A letter, a story and an essay, written for these tests with learners' errors in them."""
    return Path(__file__).with_name("page.txt").read_text("utf-8")


def pytest_collection_modifyitems(items):
    """The tests that the shipped model fails are listed, so that they stay in sight."""
    lines = Path(__file__).with_name("known-misses.txt").read_text("utf-8").splitlines()
    for item in items:
        if item.nodeid.removeprefix("tests/detectors/english/") in lines:
            item.add_marker(
                pytest.mark.xfail(reason="a known miss of the shipped model", strict=True)
            )
