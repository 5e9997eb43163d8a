"""Small changes to a model that is otherwise settled."""

from __future__ import annotations

from dataclasses import replace

from .. import parallel
from ..covariance.model import Covariance, Model
from ..progress import Progress
from ..survey import Survey
from .blocks import Block, Geometry, component_blocks, sample_geometries, scales_of
from .parameters import Freedom, Parameter, Scales
from .reml import BlockLikelihood, maximise, rescaled

# Samples of one uniform field differ in variance by less than this, nearly always.
_UNEVEN = 1.8


def variance_is_uneven(blocks: list[Block], covariance: Covariance) -> bool:
    ratios = [
        BlockLikelihood(block, covariance).misfit / (len(block.values) - block.columns.shape[1])
        for block in blocks
        if len(block.values) >= 100
    ]
    return len(ratios) > 1 and max(ratios) > _UNEVEN * min(ratios)


def with_local_variance(survey: Survey, model: Model, progress: Progress) -> Model:
    """The model with its sills, ranges and nuggets fitted to one patch. Its shapes stay."""
    if len(survey) < 30:
        return model
    components = []
    blocks = component_blocks([Geometry(survey)], model.trend_order, model.turn, model.mean)
    for covariance, block in zip(model.components, blocks):
        structures = [i for i, structure in enumerate(covariance.structures) if structure.sill > 0]
        names = ("sill", "range") if covariance.is_bounded and len(structures) == 1 else ("sill",)
        free = [Parameter(name, index) for index in structures for name in names]
        # The range may not fall below the gaps that the patch has to bridge.
        scales = Scales(covariance.sill + covariance.nugget, survey.diameter / 2, survey.diameter)
        freedom = Freedom((*free, Parameter("nugget")), scales)
        covariance = rescaled(
            block, freedom.moved(covariance, freedom.vector(covariance)), freedom
        )[1]
        components.append(maximise(block, covariance, freedom, progress, 1.0, 8).covariance)
    return replace(model, components=tuple(components))


def with_fault_strength(
    survey: Survey, model: Model, strength: float | None, progress: Progress
) -> Model:
    """A stored model with `strength`, or with one fitted if neither it nor the model has one."""
    if not any(trace.strength is None for trace in survey.faults):
        return model
    if strength is not None:
        components = [replace(c, fault_strength=strength) for c in model.components]
        return replace(model, components=tuple(components))
    if all(component.fault_strength is not None for component in model.components):
        return model
    components = []
    blocks = component_blocks(sample_geometries(survey), model.trend_order, model.turn, model.mean)
    with parallel.one_blas_thread():
        for covariance, block in zip(model.components, blocks):
            freedom = Freedom((Parameter("fault_strength"),), scales_of(block))
            start = replace(covariance, fault_strength=0.2)
            components.append(maximise(block, start, freedom, progress, 1e-4).covariance)
    return replace(model, components=tuple(components))
