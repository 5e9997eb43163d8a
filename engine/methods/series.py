"""A field for each group of a survey's points, such as each date's."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.merging import Merged, merge_coincident
from ..core.repeats import repeat_variance, with_repeat_noise
from ..core.survey import Survey
from ..covariance.description import describe_model
from ..covariance.model import Model
from ..fitting.shared import fit_shared_model, variance_factors
from ..runtime import phrases
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import Progress
from ..runtime.reuse import reusable
from ..solvers.patches import is_large
from ..transforms.back import Estimator
from ..transforms.registry import transformed
from .interpolation import Interpolation, Method, interpolate, with_transform_of
from .kriging import Kriging
from .splines import method as splines

# Fewer places than this determine a covariance too poorly on their own.
LEAST_FOR_OWN_MODEL = 50
_REFITS = 3
MOST_BYTES = 4e9  # of all groups' solved systems, which are held at once
# About what one group's patches take: for each point, and at most.
_PATCH_BYTES, _MOST_PATCH_BYTES = 8_000, 300e6


@dataclass(frozen=True)
class Series:
    fits: dict[str, Interpolation[Any]]  # by group; one that could not be fitted is left out
    shared: Model | None  # the model of the small groups
    factors: dict[str, float]  # on its variance, for each group that uses it


def fit_series(
    survey: Survey,
    groups: Mapping[str, np.ndarray],
    method: Method,
    progress: Progress,
    estimator: Estimator = Estimator(),
) -> Series:
    """`groups` holds the index of each one's points. All share any fitted transform."""
    whole = transformed(survey, method.transform)
    method = with_transform_of(whole, method)
    merged = {name: merge_coincident(whole.take(rows)) for name, rows in groups.items()}
    _require_memory(method, [own.survey for own in merged.values()])
    small = {name for name, own in merged.items() if len(own.survey) < LEAST_FOR_OWN_MODEL}
    shared: Model | None = None
    factors: dict[str, float] = {}
    methods = dict.fromkeys(groups, method)
    is_open = isinstance(method, Kriging) and not (method.model or method.settings.is_whole)
    if small and len(groups) > 1 and is_open and isinstance(method, Kriging):
        shared, of_all = _shared_model(
            whole.take(np.concatenate(list(groups.values()))),
            list(merged.values()),
            method,
            progress.part(0, 0.5),
        )
        factors = {name: factor for name, factor in zip(groups, of_all) if name in small}
        for name, factor in factors.items():
            scaled = shared.with_signals([signal.scaled(factor) for signal in shared.signals])
            methods[name] = replace(method, model=scaled)
        progress.note(
            f"{len(small)} of {phrases.counted(len(groups), 'group')} have under "
            f"{LEAST_FOR_OWN_MODEL} places, and share one covariance that is fitted to all "
            "groups together. Each keeps its own mean or trend."
        )
        for line in describe_model(shared):
            progress.note(line)
        if set(factors.values()) != {1.0}:
            progress.note(
                "The groups differ in how much they vary, so each has its own factor on that "
                f"variance, from {min(factors.values()):.3g} to {max(factors.values()):.3g}."
            )
    fits, failures = {}, []
    for index, (name, rows) in enumerate(groups.items()):
        part = _named(progress.part(0.5, 1).share(index, len(groups)), name)
        part = replace(part, note=lambda _: None) if shared and name in small else part
        try:
            fits[name] = interpolate(survey.take(rows), methods[name], part, estimator)
        except Cancelled:
            raise
        except KrigStrainError as error:
            failures.append(f"{name}: {error}")
            progress.warn(f"The map of {name} is left empty. {error}")
    if not fits:
        raise KrigStrainError(f"No group could be mapped. {failures[0]}")
    return Series(fits, shared, factors)


def _require_memory(method: Method, surveys: list[Survey]) -> None:
    size = sum(_bytes_held(method, survey) for survey in surveys)
    if size > MOST_BYTES:
        remedy = "Set NEIGHBOURS to 32" if isinstance(method, Kriging) else "Give a REDUCE_SIZE"
        raise KrigStrainError(
            f"The {len(surveys):,} groups, of up to {max(map(len, surveys)):,} places, would take "
            f"about {size / 1e9:,.1f} GB of memory, and the limit is {MOST_BYTES / 1e9:g} GB. "
            f"{remedy}, or map fewer groups at a time."
        )


def _bytes_held(method: Method, survey: Survey) -> float:
    count = len(survey)
    if isinstance(method, Kriging) and not method.search.is_local_among(count):
        has_patches = is_large(survey) and (survey.is_wide or method.search.neighbours is None)
    elif isinstance(method, splines.Spline) and not method.reduce_size:
        has_patches = survey.is_wide or count > splines.MOST_BEFORE_PATCHES
    else:
        return 0
    return min(_PATCH_BYTES * count, _MOST_PATCH_BYTES) if has_patches else 8 * count**2


@reusable
def _shared_model(
    points: Survey, groups: list[Merged], method: Kriging, progress: Progress
) -> tuple[Model, list[float]]:
    """With each group's factor on its variance. `points` are those of all the groups in turn,
    and repeats within a group give the nugget."""
    settings, starts = method.settings, np.cumsum([0, *(len(group.survey) for group in groups)])
    places = np.concatenate([group.groups + start for group, start in zip(groups, starts)])
    variance = repeat_variance(points, places) if settings.leaves_noise_open else 0.0
    settings = replace(settings, sigma_factor=1.0) if variance else settings
    surveys = [merge_coincident(with_repeat_noise(g.original, variance)).survey for g in groups]
    model = fit_shared_model(surveys, settings, method.needs_gradient, progress)
    factors = np.ones(len(surveys))
    if settings.sill is None and not (settings.nugget or settings.zonal_sill):
        small = [i for i, survey in enumerate(surveys) if len(survey) < LEAST_FOR_OWN_MODEL]
        of_small, quiet = [surveys[i] for i in small], progress.only_cancel()
        factors[small] = variance_factors(of_small, model, quiet)
        is_uneven = np.ptp(factors) > 0 and model.mean is None and not points.has_bounds
        for _ in range(_REFITS * is_uneven):
            # The group that varies most has had the most say in the model's shape.
            alike = [
                replace(survey, values=survey.values / factor**0.5, noise=survey.noise / factor)
                for survey, factor in zip(surveys, factors)
            ]
            model = fit_shared_model(alike, settings, method.needs_gradient, quiet)
            factors[small] = variance_factors(of_small, model, quiet)
    return replace(model, repeat_variance=variance), factors.tolist()


def _named(progress: Progress, name: str) -> Progress:
    return replace(
        progress,
        note=lambda text: progress.note(f"{name}: {text}"),
        warn=lambda text: progress.warn(f"{name}: {text}"),
    )
