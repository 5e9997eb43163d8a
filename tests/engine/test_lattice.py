"""Dense grids under fitted models are interpolated from a lattice, within 1 % of their errors."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.core.map_cells import MapCells, recognised, with_places
from krigstrain.engine.solvers import dense, patches
from krigstrain.engine.solvers.foreseen import Foreseen

CELLS = engine.Grid(-2e4, 1.2e5, 1000, 1000, 140, 140).centres()
GRADIENT = engine.Request(gradient=True)


def volcano(seed, fault=None, filter_nugget=True):
    random = np.random.default_rng(seed)
    xy = np.vstack([random.uniform(0, 1e5, (56, 2)), CELLS[5000:14000:2300]])
    offsets = xy - 3e4
    values = offsets / 1e3 / (1 + (offsets**2).sum(axis=1, keepdims=True) / 2e8) ** 1.5
    values += random.normal(0, 0.2, xy.shape) + 5 * (xy[:, :1] > 7.03e4) * (fault is not None)
    survey = engine.Survey.of(xy, values, sigmas=np.full(xy.shape, 0.2))
    survey = survey if fault is None else engine.with_faults(survey, [fault], [0.5])
    fitted = engine.fit(
        survey, engine.Kriging(engine.ModelSettings(joint=True), needs_gradient=True)
    )
    assert fitted.model.local
    return replace(fitted.method, filter_nugget=filter_nugget).solve(survey)


@pytest.mark.parametrize(
    "case", [{}, {"filter_nugget": False}, {"fault": np.array([[7.03e4, -5e4], [7.03e4, 2e5]])}]
)
def test_a_dense_grid_is_within_a_hundredth_of_its_errors(case, monkeypatch):
    field, counts, exact = volcano(len(case), **case), [], dense.DenseField._exact
    monkeypatch.setattr(
        dense.DenseField,
        "_exact",
        lambda *given, **more: counts.append(len(given[1])) or exact(*given, **more),
    )
    quick = field.predict(engine.Targets(CELLS), GRADIENT)
    assert sum(counts) < 0.8 * len(CELLS)
    monkeypatch.setattr(dense, "_LEAST_FOR_MAP", np.inf)
    whole = field.predict(engine.Targets(CELLS), GRADIENT)
    assert (np.abs(quick.mean - whole.mean) < 0.01 * whole.std_error + 1e-12).all()
    assert np.allclose(quick.std_error, whole.std_error, rtol=0.01, atol=1e-9)


def solved_and_missed(field, targets, request, monkeypatch):
    """How many places are solved for each target, and the largest miss in standard errors."""
    counts, exact = [], dense.DenseField._exact
    monkeypatch.setattr(
        dense.DenseField, "_exact", lambda *given: counts.append(len(given[1])) or exact(*given)
    )
    quick, solved = field.predict(targets, request), sum(counts)
    monkeypatch.setattr(dense.DenseField, "_may_approximate", lambda *_: False)
    some = np.random.default_rng(0).permutation(len(targets))[:6000]
    whole = field.predict(engine.Targets(targets.coordinates[some]), request)
    quick = quick.take(some)
    misses = np.abs([quick.mean - whole.mean, quick.std_error - whole.std_error])
    return solved / len(targets), float((misses / (whole.std_error + 1e-9)).max())


@pytest.mark.parametrize("seed", range(6))
def test_any_raster_is_within_a_hundredth_of_its_errors(seed, monkeypatch):
    """Turned, bent and oblong cells, with a mask, a hole in the globe and places off the raster."""
    random = np.random.default_rng(seed)
    row, column = np.indices(random.integers(90, 170, 2))
    width = 800 / random.choice([1, 3])
    plane = (column * width + 800j * row) * np.exp(1j * random.uniform(0, 1)) + 0.5 * row**2
    raster = np.stack([plane.real + 2e4, plane.imag - 2e4], axis=2)
    raster[row + column < 25] = np.nan
    is_shown = (np.hypot(row - 60, column - 50) > 20) & (row + column >= 25)
    cells = MapCells.of(raster, np.flatnonzero(is_shown))
    cells = with_places(cells, random.uniform(0, 1e5, (40, 2)))
    solved, missed = solved_and_missed(volcano(seed), cells, GRADIENT, monkeypatch)
    assert solved < 0.8 and missed < 0.01


@pytest.mark.parametrize("shape", [(1, 900), (900, 1), (5, 300), (300, 7), (13, 41)])
def test_a_thin_raster(shape, monkeypatch):
    cells = engine.Grid(2e4, 4e4, 150, 150, shape[1], shape[0]).centres()
    cells = MapCells.of(cells.reshape(*shape, 2), np.arange(len(cells)))
    assert solved_and_missed(volcano(0), cells, GRADIENT, monkeypatch)[1] < 0.01


def test_patches_share_the_allowance(monkeypatch):
    monkeypatch.setattr(patches, "MOST_BEFORE_PATCHES", 100)
    monkeypatch.setattr("krigstrain.engine.methods.kriging.PATCH_POINTS", 40)
    field = volcano(0)
    assert isinstance(field, patches.PatchField)
    solved, missed = solved_and_missed(field, engine.Targets(CELLS), GRADIENT, monkeypatch)
    assert solved < 1.8 and missed < 0.01


@pytest.mark.parametrize("nugget", [0.0, 0.03])
@pytest.mark.parametrize("family", ["spherical", "exponential", "matern32", "circular"])
def test_a_large_map_of_a_fitted_model_keeps_its_points_and_ridges(family, nugget, monkeypatch):
    random = np.random.default_rng(int(not nugget))
    cells = engine.Targets(engine.Grid(0, 1e5, 250, 250, 400, 400).centres())
    xy = np.vstack([random.uniform(0, 1e5, (30, 2)), cells.coordinates[10_003::15_017]])
    values = np.sin(xy[:, 0] / 2e4) + random.normal(0, 0.2, len(xy))
    survey = engine.Survey.of(xy, values)
    fitted = engine.fit(survey, engine.Kriging(engine.ModelSettings(family, nugget=nugget)))
    assert fitted.field.predict(cells).mean[10_003::15_017, 0] == pytest.approx(values[30:])
    given = engine.fit(survey, engine.Kriging(model=fitted.model)).field
    with monkeypatch.context() as own:
        solved, missed = solved_and_missed(given, cells, engine.Request(), own)
    assert solved == 1 and missed < 1e-6
    solved, missed = solved_and_missed(fitted.field, cells, engine.Request(), monkeypatch)
    assert (solved < 0.5 or family == "circular") and missed < 0.01


def test_only_a_whole_even_grid_is_recognised():
    assert recognised(engine.Targets(CELLS)).raster.shape == (140, 140, 2)
    uneven, moved = CELLS**3, CELLS + (np.arange(len(CELLS)) == 777)[:, None]
    for xy in (CELLS[1:], CELLS[:140], CELLS[::140], uneven, moved, np.zeros((9, 2))):
        assert not isinstance(recognised(engine.Targets(xy)), MapCells)


def test_foreseen_places_are_answered_with_the_first_question_round_them():
    field, passes = volcano(0), []
    expected = field.predict(engine.Targets(CELLS[::97]), GRADIENT)

    class Counted:
        has_errors = True

        def predict(self, *question):
            passes.append(question)
            return field.predict(*question)

    foreseen = Foreseen(Counted(), CELLS[::97], GRADIENT, 6)
    corners = engine.Targets(np.array([[-1e5, -1e5], [2e5, 2e5]]))
    assert np.allclose(
        foreseen.predict(corners, GRADIENT).mean, field.predict(corners, GRADIENT).mean
    )
    values = foreseen.predict(engine.Targets(CELLS[::97][::-1]))
    assert np.allclose(values.mean, expected.mean[::-1, ::3])
    assert np.allclose(values.std_error, expected.std_error[::-1, ::3])
    assert len(passes) == 1
    foreseen.predict(engine.Targets(CELLS[::97]), replace(GRADIENT, window=2e4))
    assert len(passes) == 2


@pytest.mark.parametrize("quieter", [1, 1e-3, 1e-6])
def test_single_precision_gives_way_where_it_would_show(quieter, monkeypatch):
    system = volcano(3).system
    quiet = tuple(
        replace(own, nugget=own.nugget * quieter, sigma_factor=own.sigma_factor * quieter)
        for own in system.model.components
    )
    field = dense.DenseField(
        dense.KrigingSystem(system.survey, replace(system.model, components=quiet), True),
        is_patch=True,
    )
    beside = np.concatenate([system.survey.coordinates + step for step in (5.0, 200.0, 3e3)])
    quick = field.predict(engine.Targets(beside), GRADIENT)
    monkeypatch.setattr(dense, "_LEAST_IN_PATCH", np.inf)
    whole = field.predict(engine.Targets(beside), GRADIENT)
    assert (np.abs(quick.mean - whole.mean) < 0.01 * whole.std_error).all()
    assert np.allclose(quick.std_error, whole.std_error, rtol=0.01, atol=0)
    is_rounded = (np.abs(quick.mean - whole.mean) > 1e-7 * whole.std_error).any(axis=1)
    assert is_rounded.any() if quieter == 1 else quieter > 1e-6 or not is_rounded.all()


@pytest.mark.parametrize("seed", range(3))
def test_a_broad_structure_does_not_take_the_digits_of_single_precision(seed, monkeypatch):
    system = volcano(seed).system
    widest = max(s.range for s in system.model.structures if s.is_isotropic)
    signals = [
        replace(
            own,
            structures=tuple(
                replace(s, sill=3e4, range=30 * widest) if s.range == widest else s
                for s in own.structures
            ),
        )
        for own in system.model.signals
    ]
    system = dense.KrigingSystem(system.survey, system.model.with_signals(signals), True)
    targets, in_double = engine.Targets(CELLS[::61]), []
    prepare = system.prepare
    monkeypatch.setattr(
        system, "prepare", lambda some, *rest: in_double.append(len(some)) or prepare(some, *rest)
    )
    quick = dense.DenseField(system, is_patch=True).predict(targets, GRADIENT)
    assert sum(in_double) < 0.05 * len(targets)
    monkeypatch.setattr(dense.Level, "suits", lambda system: False)
    dense.DenseField(system, is_patch=True).predict(targets, GRADIENT)
    assert sum(in_double) > 0.3 * len(targets)
    whole = dense.DenseField(system).predict(targets, GRADIENT)
    assert (np.abs(quick.mean - whole.mean) < 0.01 * whole.std_error).all()
    assert np.allclose(quick.std_error, whole.std_error, rtol=0.01, atol=0)
