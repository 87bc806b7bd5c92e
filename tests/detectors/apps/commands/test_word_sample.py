"""The real checker on a document with Word's odder features."""

import pytest

from detectors import Checker
from ngramdb.text.prose import extract


@pytest.fixture(scope="module")
def found(shared):
    prose = extract((shared / "samples/word-features.docx").read_bytes(), "a.docx")
    return {(each.text, each.suggestions[:1]) for each in Checker().check_prose(prose)}


def test_errors_are_found_across_a_deleted_break_and_in_a_footnote(found):
    assert found >= {("play", ("plays",)), ("is", ("are",))}


@pytest.mark.xfail(strict=True, reason='The model wants "The" before "Winter came early".')
def test_nothing_else_is_found(found):
    assert len(found) == 2
