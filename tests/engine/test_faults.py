"""Seeded properties of the covariance with faults, and fields with known jumps."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.core.field import Request, Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.empirical import Lags, empirical_variogram
from krigstrain.engine.covariance.families import FAMILIES
from krigstrain.engine.covariance.kernel import Kernel
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.covariance.points import FramePoints
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.faults.pieces import fault_pieces
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.jumps import fault_jumps
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.methods.splines.method import Spline
from krigstrain.engine.solvers.neighbours import Search
from shapely.geometry import LineString, MultiLineString
from support import fields

XY = np.random.default_rng(0).uniform(-1000, 1000, (150, 2))
PLAIN = Survey.of(XY, np.random.default_rng(1).normal(size=150))
CRACK = [[(-250.0, -250 * 3**0.5), (250.0, 250 * 3**0.5)]]  # 1,000 m long at azimuth 30°


def model_of(family, strength=1.0, nugget=0.0):
    return Model(
        (Covariance((Structure(family, 1, 900, 600, 70),), nugget, fault_strength=strength),)
    )


def random_lines(random):
    """Bent lines that cross, a T-junction, and a ring."""
    lines = [
        random.uniform(-1100, 1100, 2)
        + np.cumsum(random.normal(0, 250, (random.integers(2, 6), 2)), axis=0)
        for _ in range(4)
    ]
    lines.append(np.array([lines[0][:2].mean(axis=0), random.uniform(-900, 900, 2)]))
    corners = random.uniform(-800, 800, (3, 2))
    return [*lines, corners[[0, 1, 2, 0]]]


def correlation(lines, first, second, strengths=None):
    survey = with_faults(PLAIN, lines, strengths)
    kernel = Kernel(
        Covariance((Structure("gaussian", 1, 1e7),), fault_strength=1), survey.barriers, XY
    )
    return kernel.between(
        *(FramePoints.at(np.array([p], float), survey.barriers) for p in (first, second))
    )[0, 0]


@pytest.mark.parametrize("family", FAMILIES)
def test_the_covariance_is_positive_definite_and_no_variance_is_negative(family):
    for seed in range(6):
        random = np.random.default_rng(seed)
        lines = random_lines(random)
        on_traces = np.vstack([*lines, *[(line[1:] + line[:-1]) / 2 for line in lines]])
        xy = np.vstack([XY[:60], on_traces[::2]])
        survey = with_faults(Survey.of(xy, random.normal(size=len(xy))), lines)
        model = model_of(family, random.choice([0.3, 0.9, 1]))
        places = FramePoints.at(survey.xy, survey.barriers)
        eigenvalues = np.linalg.eigvalsh(
            Kernel(model.components[0], survey.barriers, xy).between(places, places)
        )
        assert eigenvalues[0] > -1e-12 * eigenvalues[-1]
        targets = Targets(np.vstack([on_traces, random.uniform(-3000, 3000, (40, 2))]))
        # The solver refuses a negative variance, so an answer is the proof.
        estimate = interpolate(survey, Kriging(model=model)).field.predict(
            targets, Request(True, True, 30)
        )
        assert np.isfinite(estimate.covariance).all()
        assert (estimate.std_error[-40:] > 0).all()


@pytest.mark.parametrize("family", FAMILIES)
def test_splitting_reversing_and_repeating_lines_change_nothing(family):
    for seed in range(5):
        random = np.random.default_rng([seed, len(family)])
        lines, pieces = random_lines(random), []
        for line in lines:
            cut = random.integers(1, len(line))
            middle = line[cut - 1] + random.uniform(0.2, 0.8) * (line[cut] - line[cut - 1])
            pieces += [np.vstack([line[:cut], middle])[::-1], np.vstack([middle, line[cut:]])]
        variants = (
            lines,
            [line[::-1] for line in lines[::-1]],
            pieces,
            pieces + lines[:3] + pieces[-3:],
        )
        method = Kriging(model=model_of(family, nugget=0.05))
        first, *others = (
            interpolate(with_faults(PLAIN, v), method).field.predict(Targets(XY[:40] + 31))
            for v in variants
        )
        for other in others:
            assert other.mean == pytest.approx(first.mean, abs=1e-6)
            assert other.std_error == pytest.approx(first.std_error, abs=1e-6)


def test_strength_is_the_correlation_lost_across_the_trace():
    line = [[(0, -500), (0, 500)]]
    assert correlation(line, (-0.1, 0), (0.1, 0)) == pytest.approx(0.001, rel=0.01)
    assert correlation(line, (-0.1, 0), (0.1, 0), [0.3]) == pytest.approx(0.7, rel=0.001)
    assert correlation(line, (0.1, 0), (0.1, 20)) > 0.999
    assert correlation(line, (-0.1, 600), (0.1, 600)) > 0.999


@pytest.mark.parametrize(
    "lines",
    [
        [[(0, -500), (0, -2)], [(0, 500), (0, 2)]],
        [[(0, -500), (0, 0.5)], [(3, -3), (3, 500)]],
        [[(0, -500), (0, 2)], [(-600, 2), (600, 2)]],
        [[(0, -500), (0, 0.5)], [(-600, 2), (600, 2)]],
        [[(0, -500), (0, 4)], [(-600, 2), (600, 2)]],
    ],
    ids=["gap", "overlap", "junction", "undershoot", "overshoot"],
)
def test_the_barrier_holds_where_sections_meet(lines):
    assert correlation(lines, (-4, -8), (4, -8)) < 0.01


def test_a_wide_gap_stays_open():
    assert correlation([[(0, -500), (0, -60)], [(0, 500), (0, 60)]], (-1, 0), (1, 0)) > 0.99


def test_a_ring_parts_inside_from_outside():
    ring = [[(-300, -300), (300, -300), (300, 300), (-300, 300), (-300, -300)]]
    assert correlation(ring, (0, 0), (299, -299)) == pytest.approx(1, abs=1e-6)
    assert correlation(ring, (301, -301), (299, -299)) == pytest.approx(0.001)
    assert correlation(ring, (301, -301), (-5000, 0)) == pytest.approx(1, abs=1e-5)


METHODS = [Kriging(model=model_of("matern52", 0.8, 0.01)), Spline(damping=0.01, fault_strength=0.9)]


@pytest.mark.parametrize("method", METHODS)
def test_the_gradient_equals_differences_near_and_far_from_faults(method):
    field = interpolate(with_faults(PLAIN, random_lines(np.random.default_rng(2))), method).field
    targets = (
        np.random.default_rng(3).uniform(-3000, 3000, (60, 2)) / np.arange(1, 61)[:, None] ** 0.3
    )
    gradient = field.predict(Targets(targets), Request(gradient=True)).mean[:, 1:]
    for axis, step in enumerate(0.01 * np.eye(2)):
        change = (
            field.predict(Targets(targets + step)).mean
            - field.predict(Targets(targets - step)).mean
        )
        assert gradient[:, axis] == pytest.approx(change[:, 0] / 0.02, rel=1e-4, abs=1e-7)


def cracked(jump, seed):
    random = np.random.default_rng(seed)
    xy, targets = random.uniform(-1000, 1000, (250, 2)), random.uniform(-900, 900, (1500, 2))

    def truth(places):
        return jump * fields.crack(places, 500, 30) + np.sin(places[:, 0] / 500) * np.cos(
            places[:, 1] / 700
        )

    return Survey.of(xy, truth(xy) + random.normal(0, 0.02, 250)), targets, truth(targets)


@pytest.mark.parametrize("method", [Kriging(), Kriging(search=Search(32)), Spline()])
def test_a_crack_is_mapped_with_at_most_half_the_error(method):
    survey, targets, truth = cracked(1, 0)
    without, with_it = (
        np.std(interpolate(s, method).field.predict(Targets(targets)).mean[:, 0] - truth)
        for s in (survey, with_faults(survey, CRACK))
    )
    print("crack", without, with_it)
    assert with_it < without / 2


@pytest.mark.parametrize("seed", range(3))
def test_without_a_jump_the_strength_is_near_zero_and_the_error_unchanged(seed):
    survey, targets, truth = cracked(0, seed)
    fits = [interpolate(s, Kriging()) for s in (survey, with_faults(survey, CRACK))]
    without, with_it = (
        np.std(fit.field.predict(Targets(targets)).mean[:, 0] - truth) for fit in fits
    )
    assert fits[1].method.fitted.model.components[0].fault_strength < 0.01
    assert with_it == pytest.approx(without, rel=0.03)


def test_the_jump_is_recovered_and_the_tips_have_no_spike():
    survey = with_faults(cracked(1, 0)[0], CRACK)
    fitted = interpolate(survey, Kriging(needs_gradient=True))
    pieces = fault_pieces(survey)
    jumps = fault_jumps(fitted, pieces)
    truth = np.subtract(*(fields.crack(pieces.sides[:, side], 500, 30) for side in (0, 1)))
    middle = np.linalg.norm(pieces.middles, axis=1) < 300
    # The stated error cannot know that this crack's slip is not shaped like our taper.
    assert jumps["jump"][middle] == pytest.approx(truth[middle], rel=0.1)
    assert 0.01 < jumps["jump_sd"][middle].mean() < 0.1 * truth.max()
    towards_tip = np.array(CRACK[0][1]) + np.outer([10, 1, 1e-3, 0], (0.5, 0.75**0.5))
    slopes = np.linalg.norm(
        fitted.field.predict(Targets(towards_tip), Request(True)).mean[:, 1:], axis=1
    )
    assert slopes.max() < 3 * slopes[0]


def test_the_error_of_a_jump_is_right_where_the_model_is():
    survey, model = with_faults(PLAIN.take(np.arange(40)), CRACK), model_of("matern32", 0.7, 0.01)
    pieces = fault_pieces(survey)
    places = FramePoints.at(np.vstack([survey.xy, pieces.sides[10]]), survey.barriers)
    matrix = Kernel(model.components[0], survey.barriers, XY).between(places, places)
    root = np.linalg.cholesky(matrix + np.diag([0.01] * 40 + [1e-12] * 2))
    z = []
    for drawn in np.random.default_rng(0).normal(size=(300, 42)) @ root.T:
        fitted = interpolate(
            replace(survey, values=drawn[:40, None]), Kriging(model=model, filter_nugget=True)
        )
        jumps = fault_jumps(fitted, pieces)
        z.append((jumps["jump"][10] - drawn[40] + drawn[41]) / jumps["jump_sd"][10])
    assert np.std(z) == pytest.approx(1, abs=0.1)


def test_the_variogram_sets_apart_the_pairs_that_shapely_says_cross():
    lines = random_lines(np.random.default_rng(4))[:4]
    survey, faults = (
        with_faults(PLAIN.take(np.arange(60)), lines, gap=0),
        MultiLineString(list(map(LineString, lines))),
    )
    pairs = list(zip(*np.triu_indices(60, 1)))
    crosses = np.array([LineString([XY[i], XY[j]]).intersects(faults) for i, j in pairs])
    halves = np.array([(survey.values[i, 0] - survey.values[j, 0]) ** 2 / 2 for i, j in pairs])
    variogram = empirical_variogram(survey, survey.values[:, 0], Lags(5000, 1), directions=4)
    for bins, chosen in ((variogram.overall, ~crosses), (variogram.across_faults, crosses)):
        assert (bins.pairs[0, 0], bins.semivariance[0, 0]) == pytest.approx(
            (chosen.sum(), halves[chosen].mean())
        )
