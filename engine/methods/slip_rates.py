"""What a fitted field says of each fault's slip, and how much of the strain that explains."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Request, Targets
from ..covariance.model import Model
from ..covariance.slip import CREEP, NORMAL, STRIKE, FaultSlip
from ..covariance.slip_kernel import SlipKernel
from ..earth import ellipsoid
from ..faults.mesh import FaultMesh
from ..fitting.slip import least_noise, with_least_noise
from ..numerics import parallel
from ..runtime.dependencies import spatial
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..solvers.dense import DenseField
from ..solvers.patch_layout import within_horizon
from ..solvers.patches import is_large
from ..solvers.system import KrigingSystem, keeps_frame
from .insar import InsarKriging
from .interpolation import Interpolation

COLUMNS = ("strike_slip", "opening", "depth", "creep")
# A large survey is solved a region at a time, from this many stations round each.
_REGION_STATIONS = 600
# Rates are found under this many times the fitted sd, with this many times the first one added.
_WIDENING, _OF_PRIOR = 2.5, 1.0
_OBLIQUITY = 0.4  # any fault may open by this share of its strike slip
_DEPTH_SPREAD = 0.45  # in logarithms


@dataclass(frozen=True)
class SlipRates:
    """The faults in pieces, each with what the stations say of it.

    Args:
        mesh: The pieces. `mesh.line_of(piece)` gives one's vertices, and `mesh.owners` its fault.
        columns: For each piece `strike_slip` (right-lateral positive), `opening` and `creep` in the
            velocities' units, and `depth` in metres, each with an `_sd`. The slip is the whole
            long-term one, of which the creep is a part. NaN for a piece far from all stations.
    """

    mesh: FaultMesh
    columns: dict[str, np.ndarray]


def slip_rates(interpolation: Interpolation[Any], progress: Progress = SILENT) -> SlipRates:
    """The slip, creep and locking depth of each piece of fault, with errors.

    Args:
        interpolation: The result of `fit`, with `ModelSettings.slip`.
        progress: Shows the progress, takes the log's lines, and can cancel.
    """
    model, slip = _with_slip(interpolation)
    survey, mesh = interpolation.merged.survey, slip.mesh.mapped
    mapped = np.flatnonzero(slip.mesh.is_mapped)
    columns = {
        f"{name}{end}": np.full(len(mesh), np.nan) for name in COLUMNS for end in ("", "_sd")
    }
    local = model.local_at(survey.coordinates, survey.frame)
    model = with_least_noise(model, survey, least_noise(survey), local)
    for pieces, field in _regions(interpolation, _widened(model, slip), mesh.middles, progress):
        kernel = field.system.slip
        if not kernel:
            continue
        pieces = np.intersect1d(mapped[pieces], kernel.groups["deep"].pieces)
        batches = [pieces[rows] for rows in parallel.slices(len(pieces), 150)]
        of_batch = partial(_of_pieces, field, kernel, slip)
        for batch, rates in zip(batches, parallel.each(of_batch, batches, progress.without_bar())):
            rows = slip.mesh.mapped_pieces[batch]
            for name, (mean, error) in rates.items():
                columns[name][rows], columns[f"{name}_sd"][rows] = mean, error
    return SlipRates(mesh, columns)


def gradient_on_faults(
    interpolation: Interpolation[Any], coordinates: np.ndarray, progress: Progress = SILENT
) -> Estimate:
    """The part of the field and its gradient that the faults' slip causes, without errors."""
    model = _with_slip(interpolation)[0]
    result, request = Estimate(np.zeros((len(coordinates), 6))), Request(True, False)
    for index, field in _regions(interpolation, model, coordinates, progress):
        system = field.system
        if not system.slip:
            continue
        unknowns = field.data_weights @ system.slip_features.reshape(-1, system.slip.size)
        kernel = system.slip.in_precision(np.float32)
        for rows in parallel.slices(len(index), 200):
            targets = Targets(coordinates[index[rows]])
            motions = kernel.motions(system.survey.frame.project(targets.coordinates), True)
            part = Estimate(kernel.moved_by(motions, unknowns.astype(np.float32)).reshape(-1, 6))
            result.put(index[rows], system.on_the_ground(part, targets, request.gradient))
    return result


def _with_slip(interpolation: Interpolation[Any]) -> tuple[Model, FaultSlip]:
    if not (interpolation.model and interpolation.model.slip):
        raise KrigStrainError(
            "The model has no slip on faults. Fit velocities with `joint` and `slip` in the "
            "ModelSettings, and hold no other number."
        )
    return interpolation.model, interpolation.model.slip


def _widened(model: Model, slip: FaultSlip) -> Model:
    """The variances that make the best map pull each rate towards 0, and are uncertain too.
    A uniform strain stands for the faults beyond the map."""
    sd = slip.table.slip_sd.copy()
    sd[:, :CREEP] = np.hypot(_WIDENING * sd[:, :CREEP], _OF_PRIOR * slip.prior.slip_sd[:, :CREEP])
    sd[:, NORMAL] = np.hypot(sd[:, NORMAL], _OBLIQUITY * sd[:, STRIKE])
    slip = replace(slip, fitted=replace(slip.table, slip_sd=sd))
    return replace(model, slip=slip, trend_order=max(model.trend_order, 1))


def _regions(
    interpolation: Interpolation[Any], model: Model, coordinates: np.ndarray, progress: Progress
) -> Iterator[tuple[np.ndarray, DenseField]]:
    """Groups of places, each with the exact solution from the stations round it."""
    survey, method = interpolation.merged.survey, interpolation.method
    if isinstance(method, InsarKriging):
        field = interpolation.transformed_field
        if not (isinstance(field, DenseField) and model is interpolation.model):
            field = method.solve_under(model, survey, progress)
        yield np.arange(len(coordinates)), field
        return
    if not (is_large(survey) or survey.is_wide):
        yield np.arange(len(coordinates)), DenseField(KrigingSystem.of_part(survey, model, True))
        return
    stations, positions = spatial.cKDTree(survey.positions), survey.frame.positions(coordinates)
    count, pending, done = min(_REGION_STATIONS, len(survey)), [np.arange(len(coordinates))], 0
    while pending:
        progress.step(done / len(coordinates))
        own = pending.pop()
        middle = positions[own].mean(axis=0)
        gaps, points = stations.query(middle, np.arange(count) + 1)
        if np.linalg.norm(positions[own] - middle, axis=1).max() > gaps[-1] / 2:
            pending += [
                own[half] for half in parallel.compact_groups(positions[own], -(-len(own) // 2))
            ]
            continue
        done += len(own)
        if survey.frame.geographic:
            points = points[within_horizon(survey.positions[points], middle)]
            middle = ellipsoid.coordinates_of(middle)
        if len(points):
            part = survey.local_part(points, middle, keeps_frame(survey, model))
            yield own, DenseField(KrigingSystem.of_part(part, model, True))


def _of_pieces(
    field: DenseField, kernel: SlipKernel, slip: FaultSlip, pieces: np.ndarray
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """The whole slip is the step at the surface plus the slip at depth."""
    system, count = field.system, len(pieces)
    may_creep = (slip.table.slip_sd[pieces, CREEP] > 0) | system.signal.feels_faults
    whole, creep = (Estimate(np.zeros((count, 2)), np.zeros((count, 2, 2))) for _ in range(2))
    if not may_creep.all():
        whole.put(~may_creep, _at_depth(field, kernel, pieces[~may_creep]))
    if may_creep.any():
        for total, part in zip((whole, creep), _with_step(field, kernel, slip, pieces[may_creep])):
            total.put(may_creep, part)
    depth, spread = slip.table.depth[pieces], slip.table.depth_spread[pieces]
    left_over = 1 - field.explained(system.slip_features, kernel.depth_change(pieces))
    # The prior that steadies the map is narrower than locking depths are.
    information = (1 / left_over.clip(1e-9, 1) - 1) / np.maximum(spread, 1e-9) ** 2
    depth_sd = depth * (spread > 0) / np.sqrt(information + _DEPTH_SPREAD**-2)
    return {
        "strike_slip": (whole.mean[:, 0], whole.std_error[:, 0]),
        "opening": (whole.mean[:, 1], whole.std_error[:, 1]),
        "depth": (depth, depth_sd),
        "creep": (creep.mean[:, 0], creep.std_error[:, 0]),
    }


def _at_depth(field: DenseField, kernel: SlipKernel, pieces: np.ndarray) -> Estimate:
    """The slip along and across pieces without a step, and its two variances alone. It costs a
    fraction of `_with_step`."""
    features, axes = field.system.slip_features, kernel.directions[pieces].transpose(0, 2, 1)
    sums = (axes @ kernel.deep_slip(pieces)).reshape(-1, kernel.size)
    mean = sums @ (field.data_weights @ features.reshape(-1, kernel.size))
    variance = (sums**2).sum(axis=1) - field.explained(features, sums)
    return Estimate(mean.reshape(-1, 2), variance.reshape(-1, 2, 1) * np.eye(2))


def _with_step(
    field: DenseField, kernel: SlipKernel, slip: FaultSlip, pieces: np.ndarray
) -> tuple[Estimate, Estimate]:
    """The whole slip along and across, and the step alone."""
    system, mesh = field.system, slip.mesh
    frame = system.survey.frame
    sides = np.concatenate([mesh.sides_of(piece, frame) for piece in pieces])
    sides = frame.unproject(sides).reshape(-1, 2, 2)
    step = system.prepare(
        Targets(mesh.middles[pieces], None, sides, np.array([1.0, -1.0])), VALUES_AND_ERRORS
    )
    whole = replace(step, slip=kernel.deep_slip(pieces)[:, :, None] + step.slip)
    axes = kernel.directions[pieces].transpose(0, 2, 1)
    return field.along_axes(whole).transformed(axes), field.along_axes(step).transformed(axes)
