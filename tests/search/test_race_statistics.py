"""A race's statistics agree with SciPy's, and its verdict says no more than they do."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import lga
from lga._core.intervals import median_interval, share_interval
from lga.search._rank_test import holm, rank_test

ONES = lga.Problem(lambda bits: bits.sum(axis=0), bits=12, vectorized=True)


def finished(problem=ONES, target=None, **scores):
    """Make the result of a race from its scores."""
    scores = {label: np.array(each, float) for label, each in scores.items()}
    runs = len(next(iter(scores.values())))
    return lga.Race(
        problem=problem, budget=10, runs=runs, seed=0, level=0.05, target=target, scores=scores,
        evaluations={label: np.full(runs, 10) for label in scores}, marks=np.array([1, 10]),
        curves={label: np.c_[np.ones(runs), each] for label, each in scores.items()},
    )  # fmt: skip


@pytest.mark.parametrize(("runs", "method"), [(3, "exact"), (30, "exact"), (200, "asymptotic")])
def test_the_rank_test_is_scipys(runs, method, rng):
    first, second = rng.normal([[0.3], [0]], size=(2, runs))
    expected = stats.mannwhitneyu(first, second, method=method)
    assert rank_test(first, second) == pytest.approx((expected[0] / runs**2, expected[1]))


@given(st.lists(st.sampled_from([-np.inf, 0, 1, 2.5]), min_size=10, max_size=10))
def test_with_ties_the_p_value_is_that_of_every_relabelling(values):
    ranks = stats.rankdata(values) - 5.5
    sums = np.array([abs(sum(chosen)) for chosen in combinations(ranks, 5)])
    assert rank_test(*np.reshape(values, (2, 5)))[1] == pytest.approx((sums >= sums[0]).mean())


@pytest.mark.parametrize(("first", "second"), [(6, 0), (14, 5), (220, 190)])
def test_with_two_values_it_is_fishers_test(first, second):
    expected = stats.fisher_exact([[first, 400 - first], [second, 400 - second]]).pvalue
    samples = (np.arange(400) < [[first], [second]]).astype(float)
    assert rank_test(*samples)[1] == pytest.approx(expected, rel=0.01)


def test_holms_correction():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


@pytest.mark.parametrize("runs", [6, 11, 30, 2000])
def test_the_intervals_are_scipys(runs, rng):
    values = rng.exponential(size=runs)
    expected = np.median(values), *stats.quantile_test(values).confidence_interval()
    assert median_interval(values) == pytest.approx(expected)
    for successes in 0, 2, runs:
        expected = stats.binomtest(successes, runs).proportion_ci()
        assert share_interval(successes, runs) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("copies", [2, 5])
@pytest.mark.parametrize("problem", [ONES, lga.problems.F1], ids=["tied", "untied"])
def test_copies_of_one_method_are_called_different_no_more_often_than_the_level(copies, problem):
    alarms = 0
    for seed in range(300):
        race = lga.race(problem, ["random search"] * copies, 10, 10, seed, level=0.1, probe=False)
        alarms += any(race.beats(one, other) for one in race.scores for other in race.scores)
    assert 0 < alarms <= stats.binom.ppf(0.999, 300, 0.1)


def test_a_winner_must_beat_everyone():
    low = np.arange(10)
    assert finished(a=low + 20, b=low, c=low).winner == "a"
    race = finished(a=low + 20, b=low + 21, c=low)
    assert race.winner is None
    assert "cannot tell b and a apart; c is beaten" in race.verdict
    # a beats c, and c beats b, 70% of the time. But a beats b only 49% of the time.
    race = finished(a=[2] * 35 + [-1] * 15, b=[0] * 35 + [3] * 15, c=[1] * 50)
    assert "a is unbeaten, but the runs cannot tell it from b" in race.verdict
    assert finished(lga.Problem(bits=1, minimize=True), a=low + 20, b=low).winner == "b"


def test_no_winner_comes_of_rounding_few_runs_or_no_rival():
    assert finished(a=[0.1 + 0.2] * 30, b=[0.3] * 30).winner is None
    assert finished(a=[1e-20] * 30, b=[1e-30] * 30).winner is None
    assert finished(a=[1 + 1e-10] * 30, b=[1] * 30).winner == "a"
    assert "so few runs" in finished(a=[4, 5, 6], b=[1, 2, 3]).verdict
    assert "no rival" in finished(a=[1] * 30).verdict
    assert "no run found" in finished(a=[-np.inf] * 30, b=[-np.inf] * 30).verdict


def test_the_table_parts_close_medians_and_gives_the_shares():
    text = repr(finished(a=[1000.0000003] * 10, b=[1000.0000001] * 8 + [-np.inf] * 2, target=1000))
    first, second = (line.split() for line in text.splitlines()[3:5])
    assert " ".join(first) == "a 1000.0000003 1000.0000003 to 1000.0000003 100% 100% (69% to 100%)"
    assert " ".join(second) == "b 1000.0000001 none to 1000.0000001 80% 80% (44% to 97%)"


def test_labels_are_not_read_as_html_or_mathematics():
    race = finished(**{"<i>$\\a$": range(10), "_b": range(20, 30)})
    assert "<i>" not in race._repr_html_()
    ax = race.plot()
    ax.figure.canvas.draw()
    assert len(ax.get_legend().get_texts()) == 2
    assert [line.get_ydata()[-1] for line in ax.lines] == [4.5, 24.5]
    with pytest.raises(lga.InputError, match="No method is labelled 'c'"):
        race.beats("_b", "c")


def test_labels_with_commas_are_kept_apart():
    low = np.arange(10)
    assert 'beats "b, c" and "d"' in finished(**{"a": low + 40, "b, c": low + 20, "d": low}).verdict
