import numpy as np
import pytest
from scipy import stats

from detectors.evaluation import Score, intervals, paired_test


def sample(seed, recall, sentences=300):
    random = np.random.default_rng(seed)
    found = random.binomial(2, recall, sentences)
    return np.array([found, random.poisson(0.4, sentences), 2 - found])


def scores(counts):
    return [Score(*row) for row in counts.T.tolist()]


def f05(tp, fp, fn, axis=-1):
    tp, fp, fn = (counts.sum(axis) for counts in (tp, fp, fn))
    return 5 * tp / (5 * tp + 4 * fp + fn)


def test_intervals_agree_with_scipy():
    counts = sample(1, 0.4)
    truth = stats.bootstrap(counts, f05, paired=True, method="percentile", random_state=0)
    ours = intervals(scores(counts), 3000)["f05"]
    assert ours == pytest.approx(tuple(truth.confidence_interval), abs=0.004)


def test_the_paired_test_agrees_with_a_permutation_test():
    one, other = sample(1, 0.4), sample(2, 0.44)
    both = np.concatenate([one, other], axis=1)
    truth = stats.permutation_test(
        (np.arange(300), np.arange(300, 600)),
        lambda a, b, axis: f05(*both[:, a.astype(int)]) - f05(*both[:, b.astype(int)]),
        permutation_type="samples",
        n_resamples=4000,
        random_state=0,
    )
    ours = paired_test(scores(one), scores(other), 3000)
    assert 0.01 < truth.pvalue < 0.9
    assert ours.f05 == pytest.approx(truth.statistic)
    assert ours.p == pytest.approx(truth.pvalue, abs=0.04)


def test_a_system_does_not_differ_from_itself():
    same = scores(sample(1, 0.4))
    assert paired_test(same, same, 100) == (0, (0, 0), 1)


def test_the_seed_fixes_the_result():
    system = scores(sample(1, 0.4))
    assert intervals(system, 50, 1) == intervals(system, 50, 1) != intervals(system, 50, 2)
