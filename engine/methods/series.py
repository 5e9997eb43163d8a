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
from ..fitting.shared import fit_shared_model
from ..runtime import phrases
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import Progress
from ..transforms.back import Estimator
from ..transforms.registry import transformed
from .interpolation import Interpolation, Method, interpolate, with_transform_of
from .kriging import Kriging

# Fewer places than this determine a covariance too poorly on their own.
LEAST_FOR_OWN_MODEL = 50


@dataclass(frozen=True)
class Series:
    fits: dict[str, Interpolation[Any]]  # by group; one that could not be fitted is left out
    shared: Model | None  # the model of the small groups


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
    small = {name for name, own in merged.items() if len(own.survey) < LEAST_FOR_OWN_MODEL}
    shared, of_small = None, method
    is_open = isinstance(method, Kriging) and not (method.model or method.settings.is_whole)
    if small and len(groups) > 1 and is_open and isinstance(method, Kriging):
        shared = _shared_model(
            whole.take(np.concatenate(list(groups.values()))),
            list(merged.values()),
            method,
            progress.part(0, 0.5),
        )
        of_small = replace(method, model=shared)
        progress.note(
            f"{len(small)} of {phrases.counted(len(groups), 'group')} have under "
            f"{LEAST_FOR_OWN_MODEL} places, and share one covariance that is fitted to all "
            "groups together. Each keeps its own mean or trend."
        )
        for line in describe_model(shared):
            progress.note(line)
    fits, failures = {}, []
    for index, (name, rows) in enumerate(groups.items()):
        part = _named(progress.part(0.5, 1).share(index, len(groups)), name)
        part = replace(part, note=lambda _: None) if shared and name in small else part
        try:
            own = of_small if name in small else method
            fits[name] = interpolate(survey.take(rows), own, part, estimator)
        except Cancelled:
            raise
        except KrigStrainError as error:
            failures.append(f"{name}: {error}")
            progress.warn(f"The map of {name} is left empty. {error}")
    if not fits:
        raise KrigStrainError(f"No group could be mapped. {failures[0]}")
    return Series(fits, shared)


def _shared_model(
    points: Survey, groups: list[Merged], method: Kriging, progress: Progress
) -> Model:
    """`points` are those of all the groups in turn. Repeats within a group give the nugget."""
    settings, starts = method.settings, np.cumsum([0, *(len(group.survey) for group in groups)])
    places = np.concatenate([group.groups + start for group, start in zip(groups, starts)])
    variance = repeat_variance(points, places) if settings.leaves_noise_open else 0.0
    settings = replace(settings, sigma_factor=1.0) if variance else settings
    surveys = [merge_coincident(with_repeat_noise(g.original, variance)).survey for g in groups]
    model = fit_shared_model(surveys, settings, method.needs_gradient, progress)
    return replace(model, repeat_variance=variance)


def _named(progress: Progress, name: str) -> Progress:
    return replace(
        progress,
        note=lambda text: progress.note(f"{name}: {text}"),
        warn=lambda text: progress.warn(f"{name}: {text}"),
    )
