"""Gathers the finest structures' variance where a first map of strain shows it.

The local scales are pooled over several spacings, so they spread a narrow belt's variance over the
quiet ground beside it. One more layer, as fine as the stations, compares the first map's strain
with what the model expects there. It is one step of iterative reweighting, as for a prior with
long tails: belts come out narrower with larger errors, and quiet ground calmer with smaller ones.
The same layer adds to the noise of a new station where the ground deforms fast.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.field import Targets
from ..core.survey import Survey
from ..covariance.coregionalisation import placed
from ..covariance.model import Model
from ..covariance.scales import (
    BACKGROUND_WEIGHT,
    LARGEST_LOG,
    NOISE,
    NUGGET,
    LocalScales,
    ScaleLayer,
)
from ..covariance.summary import gradient_metrics
from ..earth import ellipsoid
from ..numerics import parallel
from ..numerics.sparse_pairs import close_pairs
from ..runtime.dependencies import spatial
from ..runtime.progress import Progress
from ..solvers.dense import DenseField
from ..solvers.system import KrigingSystem
from .layers import NOISIEST, usual_sigma_variance
from .multiscale import Extent
from .partitions import MOST_POINTS
from .samples import MOST_IN_ONE_SAMPLE

# In spacings: the step between nodes, how far each one's value reaches, and how far it feels the
# stations that support it.
_STEP, _REACH, _FELT = 1.5, 4.0, 9.0
# With up to the first weight of stations round it a node says nothing, and from the second on all.
_SUPPORT = (1.0, 3.0)
# The factor on a variance is ((floor + q) / (floor + usual)) ** gain, where q is the square of the
# strain over that expected.
_FLOOR, _USUAL, _GAIN = 0.15, 0.7, 0.9
# No trace or depth is exact, so the faults' own strain adds to q, up to a limit.
_MOST_OF_SLIP = 15.0
# A new station misses the map by this share of what the map's own strain moves over one spacing.
_UNRESOLVED = 0.35
_FINEST = 3.0  # the longest range that it scales, over the shortest
# A large survey is solved for this many stations at a time, with the nearest others round them.
_WINDOW_POINTS, _NEAREST = 140, 8
# Fewer stations than this leave the smooth layers' contrast in doubt, so it is cut in proportion.
_ENOUGH_STATIONS = 120


def sharpened(survey: Survey, model: Model, progress: Progress) -> Model:
    """`model` was fitted to `survey`. Only that of velocities with local strikes changes, and only
    if the local scales were fitted to every station."""
    if not (model.local and model.diagonals) or len(survey) > MOST_POINTS:
        return model
    scales = _with_contrast(model.local, min(1.0, len(survey) / _ENOUGH_STATIONS))
    model, spacing = replace(model, local=scales), Extent.of(survey).spacing
    order = np.lexsort(survey.positions.T)
    is_whole = len(survey) <= MOST_IN_ONE_SAMPLE and not survey.is_wide
    groups = parallel.compact_groups(
        survey.positions[order], len(survey) if is_whole else _WINDOW_POINTS
    )
    stations = spatial.cKDTree(survey.positions)
    first = model if is_whole else model.tabulated_at(survey.coordinates, survey.frame)
    sigmas = usual_sigma_variance(survey, model)

    def of_group(group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        own = order[group]
        nodes, support = _supported_nodes(survey, stations, own, spacing)
        if not len(nodes):
            return nodes, np.zeros((0, 2))
        nearest = np.arange(min(_NEAREST, len(survey))) + 1
        positions = survey.frame.positions(nodes)
        points = np.unique(stations.query(positions, nearest)[1])
        centre = survey.frame.coordinates_of(positions.mean(axis=0))
        part = survey if is_whole else survey.local_part(points, centre, not survey.is_wide)
        relative, beside_noise = _squares(part, first, nodes, sigmas, progress.only_cancel())
        of_structures = _GAIN * np.log((_FLOOR + relative) / (_FLOOR + _USUAL))
        of_noise = np.log1p((_UNRESOLVED * spacing) ** 2 * beside_noise).clip(max=np.log(NOISIEST))
        return nodes, support[:, None] * np.column_stack([of_structures, of_noise])

    if survey.is_wide:
        groups = [part for group in groups for part in _within_frames(survey, order, group)]
    with parallel.one_blas_thread():
        nodes, logs = map(np.concatenate, zip(*parallel.each(of_group, groups, progress)))
    if not len(nodes):
        return model
    ranges = np.sqrt([structure.range * structure.minor for structure in model.structures])
    fields = np.unique(np.array(scales.structure_fields)[ranges < _FINEST * ranges.min()])
    table = np.repeat(logs.round(3), (len(fields), 1), axis=1)
    noise = scales.field_count + NOISE
    layer = ScaleLayer(_REACH * spacing, nodes, (*fields.tolist(), noise), table)
    return replace(model, local=_added_for_new_stations(scales, layer, survey))


def _added_for_new_stations(scales: LocalScales, layer: ScaleLayer, survey: Survey) -> LocalScales:
    """The fitted stations' own weights take back the layer's noise: the map has bent to them."""

    def kept(old: ScaleLayer) -> ScaleLayer:
        if old.fields != layer.fields[-1:]:
            return old
        added = replace(scales, layers=(layer,)).at(old.nodes, survey.frame).logs[:, [NOISE]]
        logs = old.logs - (1 + BACKGROUND_WEIGHT) * added
        return replace(old, logs=logs.clip(-LARGEST_LOG, LARGEST_LOG).round(4))

    if not any(old.fields == layer.fields[-1:] for old in scales.layers):
        layer = replace(layer, fields=layer.fields[:-1], logs=layer.logs[:, :-1])
        return replace(scales, layers=(*scales.layers, layer))
    return replace(scales, layers=(*map(kept, scales.layers), layer))


def _with_contrast(scales: LocalScales, share: float) -> LocalScales:
    def cut(layer: ScaleLayer) -> ScaleLayer:
        factors = np.where(np.array(layer.fields) < scales.field_count + NUGGET, share, 1.0)
        return replace(layer, logs=(layer.logs * factors).round(4))

    return scales if share == 1 else replace(scales, layers=tuple(map(cut, scales.layers)))


def _within_frames(survey: Survey, order: np.ndarray, group: np.ndarray) -> list[np.ndarray]:
    """A group of points on the globe, halved until each part suits a frame of its own."""
    if np.ptp(survey.positions[order[group]], axis=0).max() < ellipsoid.MEAN_RADIUS / 2:
        return [group]
    halves = parallel.compact_groups(survey.positions[order[group]], (len(group) + 1) // 2)
    return [part for half in halves for part in _within_frames(survey, order, group[half])]


def _supported_nodes(
    survey: Survey, stations: spatial.cKDTree, own: np.ndarray, spacing: float
) -> tuple[np.ndarray, np.ndarray]:
    """The nodes of a lattice whose nearest station is one of `own`, and their support, 0 to 1."""
    frame = survey.frame.recentred(survey.coordinates[own]) if survey.is_wide else survey.frame
    step, around = _STEP * spacing, np.arange(-4, 5)
    # Anchored to the stations, so that moving the whole survey changes nothing.
    origin = np.zeros(2) if survey.is_wide else survey.xy.mean(axis=0)
    cells = np.round((frame.project(survey.coordinates[own]) - origin) / step) @ [1, 1j]
    cells = np.unique(np.add.outer(cells, np.add.outer(around, 1j * around)))
    nodes = frame.unproject(origin + step * np.column_stack([cells.real, cells.imag]))
    nodes = nodes[np.isin(stations.query(survey.frame.positions(nodes))[1], own)]
    places = spatial.cKDTree(survey.frame.positions(nodes))
    node, _, lengths = close_pairs(places, stations, _FELT * spacing)
    weights = np.bincount(node, (1 - (lengths / (_FELT * spacing)) ** 2) ** 4, len(nodes))
    support = np.interp(weights, _SUPPORT, (0, 1))
    return nodes[support > 0], support[support > 0]


def _squares(
    part: Survey, model: Model, nodes: np.ndarray, sigmas: float, progress: Progress
) -> np.ndarray:
    """The square of the structures' strain: as q, over that of the gradient expected of them, and
    over a new station's noise. `sigmas` is the usual variance of a station's own error."""
    system = KrigingSystem.of_part(part, model, True)
    weights, slip = DenseField(system).data_weights, system.single_slip
    unknowns = weights @ system.slip_features.reshape(len(weights), -1)
    squares = np.empty((2, len(nodes)))
    for rows in parallel.slices(len(nodes), 512):
        progress.check()
        places = system.single_places(Targets(nodes[rows]))
        gradient = np.zeros((2, 2, len(places)))
        for row, column, block in placed(system.signal.with_gradient(places, system.places)):
            gradient[row] += block[1:] @ weights.reshape(2, -1)[column]
        logs = places.local.logs if places.local else np.zeros((len(places), 0))
        expected = np.einsum("nii->n", gradient_metrics(model, logs))
        noise = sigmas * np.exp(logs[:, NOISE])
        noise += model.nuggets_at(places.local, len(places)).mean(axis=1)
        squares[:, rows] = squared_strain(gradient) / [expected, np.maximum(noise, 1e-200)]
        if slip:
            of_slip = squared_strain(slip.deep_gradient(places.xy, unknowns))
            squares[0, rows] += np.minimum(of_slip / expected, _MOST_OF_SLIP)
    return squares


def squared_strain(gradient: np.ndarray) -> np.ndarray:
    """`gradient` is (components, axes, places)."""
    return ((gradient + gradient.swapaxes(0, 1)) ** 2).sum(axis=(0, 1)) / 4
