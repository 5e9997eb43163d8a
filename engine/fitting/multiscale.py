"""The structures among which a model that follows the ground shares out its variance.

They are Matérn structures at a few scales, from the points' spacing to the survey's width. For
velocities, each of the three finest scales has an ellipse at eight strikes beside the round one,
and each ellipse carries one motion along it and one across. The shapes are never fitted.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..core.survey import Survey
from ..covariance.model import Covariance, Model, Structure
from ..covariance.scales import LocalScales
from ..earth import ellipsoid
from ..runtime.dependencies import spatial
from .partitions import partition
from .samples import Geometry, LikelihoodSample, variance_of
from .settings import ModelSettings

_ORIENTED_SCALES = 3
_COARSEST = 3.25  # range, in widths of the survey
_LONGEST_ON_GLOBE = 2.5 * ellipsoid.MEAN_RADIUS
_FIRST_FAULT_STRENGTH = 0.02
# Beside smooth ellipses, one rough structure holds the strain that is finer than the stations can
# show, so that the errors allow for it. Its range is this share of the finest scale's, and its
# sill starts at this many times what a scale of that range would.
_ROUGH_RANGE, _ROUGH_SILL = 0.4, 4.0


@dataclass(frozen=True)
class Recipe:
    family: str
    strikes: int
    finest: float  # range, in spacings
    largest_step: float  # the ratio of two ranges in a row
    growth: float  # at the start, the sills grow as this power of the range
    nugget: float  # at the start, as a share of the values' variance
    elongation: float = 1.0  # of the ellipses
    has_rough: bool = False


# Strain needs a smooth field. Other quantities are rougher, and gain nothing from ellipses.
FOR_STRAIN = Recipe("matern52", 8, 12.0, 5.5, 2.6, 1e-4, 5.5, True)
# For velocities on even ground. Its roughness keeps the errors of strain on the safe side.
EVEN = Recipe("matern32", 4, 7.0, 5.5, 1.8, 1e-4, 3.0)
ROUND = Recipe("matern32", 0, 2.5, 4.0, 1.0, 0.02)


@dataclass(frozen=True)
class Extent:
    """A survey's sizes in metres, as a few twins or stragglers do not sway them."""

    spacing: float
    width: float

    @classmethod
    def of(cls, survey: Survey) -> Extent:
        positions = survey.positions
        width = math.sqrt(12 * positions.var(axis=0).sum()) or 1.0
        tree = spatial.cKDTree(positions, balanced_tree=False)
        sample = positions[np.lexsort(positions.T)][:: max(1, len(positions) // 5000)]
        even = width / len(survey) ** 0.5
        at_a_site = int(np.median(tree.query_ball_point(sample, even / 50, return_length=True)))
        spacing = float(np.median(tree.query(sample, [min(4 * at_a_site, len(survey))])[0])) / 2
        return cls(float(np.clip(spacing, even / 100, width / 12)), width)


def multiscale_model(survey: Survey, settings: ModelSettings, order: int, recipe: Recipe) -> Model:
    """Before any fitting: round overall, and the same everywhere."""
    extent, components = Extent.of(survey), survey.components
    variance = trend_variance(survey, order, settings.mean)
    directions = max(recipe.strikes, 2) if survey.is_velocity else 1
    # By the direction of their motion, counter-clockwise from east; each with its local field.
    moving: list[list[tuple[Structure, int]]] = [[] for _ in range(directions)]
    shapes = _shapes(_ranges(survey, extent, recipe), recipe, extent, variance / components)
    for field, (along, shape) in enumerate(shapes):
        for direction in {along, (along + directions // 2) % directions}:
            moving[direction].append((shape, field))
    moving.insert(components - 1, moving.pop(directions // 2))
    strength = None
    if any(trace.strength is None for trace in survey.faults):
        held = settings.fault_strength
        strength = _FIRST_FAULT_STRENGTH if held is None else held
    signals = [Covariance(tuple(s for s, _ in own), fault_strength=strength) for own in moving]
    nugget = 0.1 * float(np.median(survey.variances)) + recipe.nugget * variance
    factor = 1.0 if settings.sigma_factor is None else settings.sigma_factor
    return Model(
        tuple(replace(own, nugget=nugget, sigma_factor=factor) for own in signals[:components]),
        order,
        settings.transform,
        settings.mean,
        local_variance=True,
        diagonals=tuple(signals[components:]),
        local=LocalScales(survey.frame.geographic, tuple(f for own in moving for _, f in own), ()),
    )


def _shapes(
    ranges: list[float], recipe: Recipe, extent: Extent, variance: float
) -> Iterator[tuple[int, Structure]]:
    """Each with the number of its strike, counter-clockwise from east; 0 for a round one."""

    def sill_at(length: float) -> float:
        return variance * (length / (3 * extent.width)) ** recipe.growth

    for scale, length in enumerate(ranges):
        strikes = recipe.strikes if scale < _ORIENTED_SCALES else 0
        sill = sill_at(length) / (strikes + 1)
        long, short = length * recipe.elongation**0.5, length / recipe.elongation**0.5
        for strike in range(strikes):
            azimuth = (90 - 180 * strike / strikes) % 180
            yield strike, Structure(recipe.family, sill, long, short, azimuth)
        yield 0, Structure(recipe.family, sill, length)
    if recipe.has_rough:
        length = _ROUGH_RANGE * ranges[0]
        yield 0, Structure("matern32", _ROUGH_SILL * sill_at(length), length)


def _ranges(survey: Survey, extent: Extent, recipe: Recipe) -> list[float]:
    finest, coarsest = recipe.finest * extent.spacing, _COARSEST * extent.width
    if survey.frame.geographic:
        coarsest = min(coarsest, max(_LONGEST_ON_GLOBE, 3 * finest))
    ratio = min(math.sqrt(coarsest / finest), recipe.largest_step)
    return [finest * ratio**step for step in range(round(math.log(coarsest / finest, ratio)) + 1)]


def trend_variance(survey: Survey, order: int, mean: float | None) -> float:
    """Of the values about their trend. On the whole globe, the greatest in any window."""
    if survey.is_wide:
        samples = [window.sample for window in partition(survey, order, 0.0, mean)]
    else:
        samples = [LikelihoodSample.of(Geometry(survey), order, 0.0, mean)]
    return variance_of(samples)
