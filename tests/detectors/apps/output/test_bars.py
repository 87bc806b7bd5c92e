import pytest

import ngramdb
from detectors import Evidence
from detectors.apps.output.bars import bars, figure


def test_bars_compare_rates_across_domains(make_database):
    counts = make_database({"small": ["a b"], "large": ["a b c d e f g h"]})
    small, large = bars([Evidence("a", "occurrences", 1, d) for d in ("small", "large")], counts)
    assert (small.share, large.share) == (1, 0.25)
    assert small.note == "in small"


@pytest.mark.parametrize(
    ("query", "unit", "expected"),
    [
        ("temples is kyoto", "occurrences", "< 2"),
        ("one of the most of", "occurrences", "unknown"),
        ("one * the", "occurrences", "unknown"),
        ("one of", "documents", "unknown"),
    ],
)
def test_only_a_pruned_phrase_is_said_to_be_rare(query, unit, expected):
    assert figure(Evidence(query, unit, None), ngramdb.open()) == expected
