"""Small changes to a model that is otherwise settled."""

from __future__ import annotations

from dataclasses import replace

from ..core.survey import Survey
from ..covariance.model import Model
from ..numerics import parallel
from ..runtime.progress import Progress
from ..solvers.patches import is_large
from .local import Free, fit_local_scales
from .parameters import FreeParameters, Parameter, Scales
from .reml import maximise, rescaled
from .samples import Geometry, component_samples, sample_geometries, scales_of


def with_one_covariance(survey: Survey, model: Model, progress: Progress) -> Model:
    """A stored model with local scales that suit this survey, where its variance is local."""
    if model.local:
        if model.local.cover_most_of(survey.coordinates, survey.frame.geographic):
            return model
        progress.warn(
            "The model's local scales belong to other ground, or to another CRS, so they are "
            "fitted anew to these points."
        )
    elif not (model.local_variance and is_large(survey)):
        return model
    return fit_local_scales(survey, model, Free(nugget=True), progress)


def without_foreign_slip(survey: Survey, model: Model, progress: Progress) -> Model:
    """A stored model's faults are of no use far from them, or in other coordinates."""
    if model.slip is None or model.slip.mesh.lies_near(survey):
        return model
    progress.warn(
        "The model's faults lie on other ground, or in another CRS, so their slip is left out. "
        "Leave MODEL empty to fit slip to these stations."
    )
    return replace(model, slip=None)


def fitted_to_patch(survey: Survey, model: Model, progress: Progress) -> Model:
    """The model with its sills, ranges and nuggets fitted to one patch. Its shapes stay.

    This is what `local_variance` without local scales means for a map in patches.
    """
    if len(survey) < 30:
        return model
    components = []
    samples = component_samples([Geometry(survey)], model.trend_order, model.axes_angle, model.mean)
    for covariance, sample in zip(model.components, samples):
        structures = [i for i, structure in enumerate(covariance.structures) if structure.sill > 0]
        names = ("sill", "range") if covariance.is_bounded and len(structures) == 1 else ("sill",)
        free = [Parameter(name, index) for index in structures for name in names]
        # The range may not fall below the gaps that the patch has to bridge.
        scales = Scales(covariance.sill + covariance.nugget, survey.diameter / 2, survey.diameter)
        freedom = FreeParameters((*free, Parameter("nugget")), scales)
        covariance = rescaled(
            sample, freedom.moved(covariance, freedom.vector(covariance)), freedom
        )[1]
        components.append(maximise(sample, covariance, freedom, progress, 1.0, 8).covariance)
    return replace(model, components=tuple(components))


def with_fault_strength(
    survey: Survey, model: Model, strength: float | None, progress: Progress
) -> Model:
    """A stored model with `strength`, or with one fitted if neither it nor the model has one."""
    if not any(trace.strength is None for trace in survey.faults):
        return model
    if strength is not None:
        strengths = [strength] * len(model.signals)
    elif all(signal.fault_strength is not None for signal in model.signals):
        return model
    else:
        strengths = _fitted_strengths(survey, model, progress)
        mean = sum(strengths) / len(strengths)
        strengths = [mean] * len(strengths) if model.local else strengths
        strengths += [mean] * len(model.diagonals)
    pairs = zip(model.signals, strengths)
    return model.with_signals([replace(signal, fault_strength=s) for signal, s in pairs])


def _fitted_strengths(survey: Survey, model: Model, progress: Progress) -> list[float]:
    strengths = []
    samples = component_samples(
        sample_geometries(survey), model.trend_order, model.axes_angle, model.mean
    )
    with parallel.one_blas_thread():
        for covariance, sample in zip(model.marginals, samples):
            freedom = FreeParameters((Parameter("fault_strength"),), scales_of(sample))
            start = replace(covariance, fault_strength=0.2)
            best = maximise(sample, start, freedom, progress, 1e-4).covariance
            strengths.append(best.fault_strength or 0.0)
    return strengths
