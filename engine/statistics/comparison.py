"""Candidate methods, ranked on the same folds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..core.classes import ClassColumn
from ..core.survey import Survey
from ..covariance.families import FAMILIES
from ..covariance.model import Model
from ..fitting.settings import ModelSettings
from ..methods.interpolation import Method, interpolate
from ..methods.inverse_distance import InverseDistance
from ..methods.kriging import Kriging
from ..methods.regression import Regression
from ..methods.splines.method import Spline
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..runtime.reuse import reusable
from ..solvers.neighbours import Search
from ..transforms.registry import TRANSFORMS, transform_named, transformed
from .crossvalidation import Validation, cross_validate
from .folds import ValidationPlan
from .misfit import misfit_rmse

POISSON_SWEEP = (-1.0, -0.5, 0.0, 0.25, 0.5, 0.75, 1.0)
SHAPES = {"none": "isotropic", "geometric": "anisotropic"}


@dataclass(frozen=True)
class Contender:
    """One entry in a comparison.

    Args:
        name: What the ranking calls it.
        survey: Its points, with the drifts and faults that it may use.
        method: An untuned method, such as `Kriging()`.
    """

    name: str
    survey: Survey
    method: Method


@dataclass(frozen=True)
class Standing:
    contender: Contender
    description: str
    validation: Validation
    model: Model | None
    # Of the length of the residual, over the points that every contender could estimate.
    rmse: float = math.nan
    # Its mean square exceeds the leader's by less than two standard errors.
    within_noise: bool = False
    tuned: Method | None = None  # the contender's method, with all that it chose


def contenders_for(
    survey: Survey,
    transform: str = "none",
    fault_strength: float | None = None,
    search: Search = Search(),
) -> list[Contender]:
    """The usual methods for this kind of survey, ready for `compare`.

    Args:
        survey: In the data's units. Its drifts and faults add contenders.
        transform: That of the methods, such as 'log'. Kriging is also tried under each of the other
            transforms that the values allow.
        fault_strength: From 0 to 1, or None to fit it.
        search: For kriging, collocation and inverse distance, in place of their usual one. The
            others use all points.
    """
    settings = ModelSettings(transform=transform, fault_strength=fault_strength)
    spline = Spline(transform=transform, fault_strength=fault_strength)
    listing = _for_velocities if survey.is_velocity else _for_one_field
    contenders = list(listing(replace(survey, faults=()), settings, spline, everything=True))
    if survey.faults:
        faulted = listing(survey, settings, spline, everything=False)
        contenders += [replace(c, name=f"{c.name}, with faults") for c in faulted]
    if not survey.is_velocity:
        contenders += _under_other_transforms(survey, settings)
    return [_searching(contender, search) for contender in contenders]


def _searching(contender: Contender, search: Search) -> Contender:
    if search == Search() or not isinstance(contender.method, (Kriging, InverseDistance)):
        return contender
    return replace(contender, method=replace(contender.method, search=search))


def _under_other_transforms(survey: Survey, settings: ModelSettings) -> Iterator[Contender]:
    """Each is scored by its mean in the data's units, so their errors can be compared."""
    faults = ", with faults" * bool(survey.faults)
    for name in TRANSFORMS:
        if name == settings.transform or not transform_named(name).takes(survey.values):
            continue
        method = Kriging(replace(settings, trend_order=0, transform=name))
        yield Contender(
            f"ordinary kriging, transform {name}{faults}", survey.without_drifts(), method
        )
        if survey.drift_names:
            yield Contender(f"external drift, transform {name}{faults}", survey, method)


def _for_one_field(
    survey: Survey, settings: ModelSettings, spline: Spline, everything: bool
) -> Iterator[Contender]:
    plain, names = survey.without_drifts(), survey.drift_names
    ordinary = replace(settings, trend_order=0)
    yield Contender("ordinary kriging", plain, Kriging(ordinary))
    yield Contender("biharmonic spline", plain, spline)
    yield Contender("spline in tension", plain, replace(spline, kind="tension"))
    if names:
        listed = "all drifts" if len(names) > 1 else names[0]
        yield Contender(f"external drift: {listed}", survey, Kriging(ordinary))
    if not everything:
        return
    for index, name in enumerate(names if len(names) > 1 else ()):
        if isinstance(name, ClassColumn):  # one class alone is no drift
            continue
        one = replace(survey, drifts=survey.drifts[:, [index]], drift_names=(name,))
        yield Contender(f"external drift: {name}", one, Kriging(ordinary))
    if names:
        yield Contender("regression on the drifts", survey, Regression(0, settings.transform))
    for order in (1, 2):
        yield Contender(f"regression, order {order}", plain, Regression(order, settings.transform))
        yield Contender(
            f"universal kriging, order {order}",
            plain,
            Kriging(replace(settings, trend_order=order)),
        )
    for family in FAMILIES:
        for anisotropy, word in SHAPES.items():
            method = Kriging(replace(ordinary, family=family, anisotropy=anisotropy))
            yield Contender(f"ordinary kriging, {family}, {word}", plain, method)
    yield Contender("inverse distance", plain, InverseDistance())


def _for_velocities(
    survey: Survey, settings: ModelSettings, spline: Spline, everything: bool
) -> Iterator[Contender]:
    yield Contender(
        "collocation", survey, Kriging(settings, filter_nugget=True, needs_gradient=True)
    )
    richer = replace(settings, joint=True)
    yield Contender("auto", survey, Kriging(richer, filter_nugget=True, needs_gradient=True))
    yield Contender("kriging", survey, Kriging(settings, needs_gradient=True))
    yield Contender("biharmonic spline", survey, spline)
    yield Contender("spline in tension", survey, replace(spline, kind="tension"))
    for poisson in POISSON_SWEEP if everything else (0.5,):
        elastic = replace(spline, kind="elastic", poisson=poisson)
        yield Contender(f"elastic spline, Poisson's ratio {poisson:g}", survey, elastic)


@reusable
def compare(
    contenders: list[Contender],
    plan: ValidationPlan = ValidationPlan(),
    progress: Progress = SILENT,
) -> list[Standing]:
    """Ranks methods by their errors on the same folds.

    Args:
        contenders: Their surveys must have the same points.
        plan: How points are held out.
        progress: Shows the progress, takes the log's lines, and can cancel.

    Returns:
        A standing for each contender that could be validated, best first. Its `rmse` is in the
        data's units.
    """
    if len(contenders) < 2:
        raise KrigStrainError("A comparison needs two or more contenders. Add another.")
    if plan.scheme == "none":
        raise KrigStrainError(
            "Methods cannot be compared without validation. Set VALIDATION to 'loo'."
        )
    transformed(contenders[0].survey, contenders[0].method.transform)  # refuses what all would
    standings, failures = [], []
    for index, contender in enumerate(contenders):
        try:
            standings.append(
                _scored(contender, plan, progress.share(index, len(contenders)).without_log())
            )
        except Cancelled:
            raise
        except KrigStrainError as error:
            failures.append(f"'{contender.name}' is left out. {error}")
    if len(standings) < 2:
        raise KrigStrainError(f"Too few methods can be validated on these points. {failures[0]}")
    for failure in failures:
        progress.warn(failure)
    squares = np.array([(standing.validation.residual**2).sum(axis=1) for standing in standings])
    unscored = np.any(np.atleast_2d(standings[0].validation.unscored), axis=1)
    shared = np.isfinite(squares).all(axis=0) & ~unscored
    squares = squares[:, shared]
    # Points of one spatial fold err together, so the fold is the unit of evidence.
    units = (
        standings[0].validation.folds[shared]
        if plan.scheme == "blocks"
        else np.arange(shared.sum())
    )
    # Rounded, so that rounding error does not reorder contenders that are the same.
    order = np.argsort([float(f"{row.mean():.9g}") for row in squares], kind="stable")
    # One wild error can hide a poor method's loss in noise; it is still behind those before it.
    close = np.logical_and.accumulate(
        [_is_within_noise(squares[i] - squares[order[0]], units, squares[i].sum()) for i in order]
    )
    return [
        replace(standings[i], rmse=math.sqrt(squares[i].mean()), within_noise=bool(is_close))
        for i, is_close in zip(order, close)
    ]


def _scored(contender: Contender, plan: ValidationPlan, progress: Progress) -> Standing:
    fitted = interpolate(contender.survey, contender.method, progress.part(0, 0.6))
    validation = cross_validate(fitted, plan, progress.part(0.6, 0.9))
    if validation.scores[0].n < max(0.9 * (validation.folds > 0).sum(), 1):
        raise KrigStrainError("It cannot estimate the held-out points from those that are left.")
    misfit = misfit_rmse(fitted, validation, progress.part(0.9, 1))
    validation = replace(validation, misfit_rmse=misfit)
    description = " ".join(fitted.method.describe())
    return Standing(contender, description, validation, fitted.model, tuned=fitted.method)


def _is_within_noise(excess: np.ndarray, units: np.ndarray, total: float) -> bool:
    sums = np.bincount(np.unique(units, return_inverse=True)[1], excess)
    return len(sums) < 2 or sums.sum() <= 2 * sums.std(ddof=1) * math.sqrt(len(sums)) + 1e-6 * total
