"""Significance, resolution and the body of a survey."""

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Survey
from krigstrain.engine.core.body import Body
from krigstrain.engine.core.field import Estimate
from krigstrain.engine.core.spacing import Resolution
from krigstrain.engine.geodesy.significance import equivalent_sigmas
from scipy import stats


def survey_at(xy, geographic=False):
    return Survey.of(xy, np.zeros(len(xy)), geographic=geographic)


def lattice(side, step):
    return np.indices((side, side)).reshape(2, -1).T * float(step)


def test_sigmas_are_as_rare_as_the_chi_square():
    squares = np.array([0, 1e-6, 0.5, 8.02, 100, 1000])
    expected = stats.norm.isf(stats.chi2.sf(squares, 3) / 2)
    assert equivalent_sigmas(squares) == pytest.approx(expected, abs=1e-7)
    assert equivalent_sigmas(np.array([1e8]))[0] == pytest.approx(1e4, rel=1e-5)


def test_error_alone_passes_two_once_in_twenty():
    random = np.random.default_rng(0)
    root = random.normal(size=(6, 6)) * 1e-6
    errors = random.normal(size=(40_000, 6)) @ root.T
    estimate = Estimate(errors, np.broadcast_to(root @ root.T, (len(errors), 6, 6)))
    passed = engine.strain_bands(estimate, ["significance"])["significance"] > 2
    assert passed.mean() == pytest.approx(0.0455, abs=0.004)


def test_the_resolution_of_a_lattice_is_twice_its_spacing():
    places = np.random.default_rng(0).uniform(5e3, 14e3, (200, 2))
    assert Resolution(survey_at(lattice(20, 1000))).at(places) == pytest.approx(2000, rel=0.01)


def test_the_resolution_has_no_facets():
    """A kink's second difference halves with the step; a smooth curve's is quartered."""
    resolution = Resolution(survey_at(np.random.default_rng(0).uniform(0, 1000, (60, 2))))
    coarse, fine = (
        np.abs(np.diff(resolution.at(np.linspace((0, 100), (1000, 800), n)), 2)).max()
        for n in (1001, 2001)
    )
    assert coarse / fine == pytest.approx(4, rel=0.05)


def test_remote_points_are_not_of_the_body_but_a_second_network_is():
    random = np.random.default_rng(0)
    main, second = random.uniform(0, 100, (200, 2)), random.uniform(300, 350, (50, 2))
    body = Body.of(survey_at(np.vstack([main, second, [(900, -50), (905, -50), (-4000, 0)]])))
    assert body.members.tolist() == [True] * 250 + [False] * 3
    assert body.contains(np.vstack([main, second, random.uniform(10, 90, (500, 2))])).all()
    assert not body.contains(np.array([(200.0, 200), (900, -50), (50, -40)])).any()


def test_the_ground_between_tracks_is_of_the_body():
    tracks = np.array([(x, y) for x in range(0, 1001, 125) for y in range(1001)], dtype=float)
    body = Body.of(survey_at(tracks))
    assert body.members.all() and body.contains(lattice(50, 20)).all()


@pytest.mark.parametrize("centre", [(180, -20), (0, 86)])
def test_the_body_knows_no_antimeridian_or_pole(centre):
    places = np.random.default_rng(0).uniform(-3, 3, (100, 2)) + centre
    places[:, 0] = (places[:, 0] + 180) % 360 - 180
    body = Body.of(survey_at(places, True))
    assert body.members.all()
    assert body.contains(np.array([centre, (90, 0)], dtype=float)).tolist() == [True, False]


@pytest.mark.parametrize("xy", [[(5, 5)], [(5, 5)] * 9, [(0, 0), (9, 9)], lattice(12, 1)[:12]])
def test_a_degenerate_body_holds_its_points(xy):
    survey = survey_at(np.array(xy, dtype=float))
    assert Body.of(survey).contains(survey.coordinates).all()
    assert np.isfinite(Resolution(survey).at(survey.coordinates)).all()
