import numpy as np
import pytest
from krigstrain.engine.core.field import Targets
from krigstrain.engine.core.grid import Grid
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.methods.simulation.realisations import realisations

CELLS = Grid(0, 500, 10, 10, 50, 50).centres()
RANDOM = np.random.default_rng(0)
SAMPLED = RANDOM.choice(2500, 40, replace=False)
DRIFT = np.sin(CELLS[:, :1] / 90)
SURVEY = Survey.of(CELLS[SAMPLED], RANDOM.normal(size=40), drifts=DRIFT[SAMPLED])


def drawn(survey, model, count, **options):
    return np.array(list(realisations(survey, model, Targets(CELLS, DRIFT), count, **options)))


@pytest.mark.parametrize("family", ["spherical", "exponential", "matern32", "gaussian"])
def test_free_realisations_reproduce_the_variogram(family):
    covariance = Covariance((Structure(family, 2, 150, 75, 90),), 0.2)
    maps = drawn(SURVEY, Model((covariance,), mean=5.0), 200, conditional=False).reshape(-1, 50, 50)
    assert maps.mean() == pytest.approx(5, abs=0.06)
    for lag in (1, 3, 8, 20):
        east, north = (
            np.mean((m[:, :, lag:] - m[:, :, :-lag]) ** 2) / 2
            for m in (maps, maps.transpose(0, 2, 1))
        )
        assert [east, north] == pytest.approx(
            covariance.semivariance(10.0 * lag * np.eye(2)), rel=0.04
        )


@pytest.mark.parametrize(
    ("family", "nugget"), [("spherical", 0.1), ("matern52", 0.0), ("linear", 0.0)]
)
def test_conditional_realisations_honour_the_data_and_average_to_kriging(family, nugget):
    survey = with_faults(SURVEY, [[(100, -20), (330, 400)]])
    model = Model((Covariance((Structure(family, 1, 150),), nugget, fault_strength=0.8),), 1)
    maps = drawn(survey, model, 800)
    kriged = interpolate(survey, Kriging(model=model)).field.predict(Targets(CELLS, DRIFT))
    assert np.abs(maps[:, SAMPLED] - survey.values[:, 0]).max() < 2e-3
    free = np.setdiff1d(np.arange(2500), SAMPLED)
    mean, error = kriged.mean[free, 0], kriged.std_error[free, 0]
    assert np.abs((maps.mean(axis=0)[free] - mean) / error).max() < 4.5 / 800**0.5
    ratios = maps.std(axis=0)[free] / error
    assert ratios.mean() == pytest.approx(1, abs=0.015)
    assert ratios == pytest.approx(1, abs=0.12)


def test_a_full_barrier_parts_the_realisations():
    survey = with_faults(SURVEY, [[(250, -500), (250, 1000)]])
    model = Model((Covariance((Structure("matern32", 1, 300),), fault_strength=1),), mean=0.0)
    row = drawn(survey, model, 300, conditional=False).reshape(-1, 50, 50)[:, 25]
    assert abs(np.corrcoef(row[:, 24], row[:, 25])[0, 1]) < 0.15
    assert np.corrcoef(row[:, 25], row[:, 26])[0, 1] > 0.97


def test_a_realisation_depends_on_the_seed_and_not_on_the_count():
    model = Model((Covariance((Structure("exponential", 1, 150),), 0.1),))
    first = drawn(SURVEY, model, 2, seed=4)
    assert drawn(SURVEY, model, 5, seed=4)[:2] == pytest.approx(first)
    assert np.abs(drawn(SURVEY, model, 2, seed=5) - first).max() > 1
