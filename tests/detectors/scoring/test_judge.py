import lightgbm
import numpy as np
import pytest

from detectors.scoring.judge import Judge
from detectors.training.fitting import Cases


@pytest.fixture(scope="module")
def fitted():
    """Cases in which support helps, apart from a dip that only noise could explain."""
    rng, cases = np.random.default_rng(0), Cases()
    support, flagged = rng.normal(size=3000).round(2), rng.random(3000) < 0.3
    log_odds = 2 * support - 3 * (abs(support - 1) < 0.3) + flagged
    cues = [
        {"for: support": x} | ({"flag": 1.0} if f else {})
        for x, f in zip(support, flagged, strict=True)
    ]
    cases.add(cues, (rng.random(3000) < 1 / (1 + np.exp(-log_odds))).tolist())
    boosters = []
    train = lightgbm.train
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lightgbm, "train", lambda *a: boosters.append(train(*a)) or boosters[0])
        return cases.fit(num_iterations=40), boosters[0], cases, cues


def test_our_trees_give_what_lightgbm_gives(fitted):
    judge, booster, cases, cues = fitted
    expected = booster.predict(cases.examples.matrix()[0].toarray(), raw_score=True)
    np.testing.assert_allclose(judge.log_odds(cues), expected, atol=0.002)


def test_more_support_never_lowers_the_chance(fitted):
    chances = fitted[0].chances([{"for: support": x} for x in np.linspace(-3, 3, 200)])
    assert (np.diff(chances) >= 0).all()
    assert chances[0] < 0.3 < 0.7 < chances[-1]


def test_rescaling_is_linear_in_the_log_odds(fitted):
    judge, cases = fitted[0], [{"for: support": 1.0}, {"flag": 1.0, "unheard of": 2.0}]
    expected = 0.5 * judge.log_odds(cases) + [1, 3]
    np.testing.assert_allclose(
        judge.rescaled(0.5, 1, {"flag": 2}).log_odds(cases), expected, atol=0.001
    )


def test_no_trees_and_no_cases():
    assert Judge().chances([{}]).tolist() == [0.5]
    assert Judge([["cue", 0, -1.0, 1.0]]).chances([]).tolist() == []
