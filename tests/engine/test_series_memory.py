"""Every group's solved system is held at once, so their sum has a limit."""

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.methods.series import fit_series

RANDOM = np.random.default_rng(0)
SURVEY = engine.Survey.of(RANDOM.uniform(0, 1e5, (2400, 2)), RANDOM.normal(size=2400))
CANCELLING = engine.Progress(is_cancelled=lambda: True)


def fitted(method, groups):
    return fit_series(SURVEY, {str(n): np.arange(2400) for n in range(groups)}, method, CANCELLING)


@pytest.mark.parametrize(
    ("method", "remedy"), [(engine.Kriging(), "NEIGHBOURS"), (engine.Spline(), "REDUCE_SIZE")]
)
def test_many_large_groups_are_refused_before_any_fit(method, remedy):
    with pytest.raises(engine.KrigStrainError, match=f"4.1 GB.*{remedy}"):
        fitted(method, 90)


@pytest.mark.parametrize(
    ("method", "groups"),
    [
        (engine.Kriging(), 80),
        (engine.Kriging(search=engine.Search(32)), 90),
        (engine.Spline(reduce_size=1e4), 90),
    ],
)
def test_fewer_groups_or_the_remedy_let_the_fit_begin(method, groups):
    with pytest.raises(engine.Cancelled):
        fitted(method, groups)
