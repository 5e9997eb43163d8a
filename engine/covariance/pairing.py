"""A model of velocities from two models of one field each."""

from __future__ import annotations

from dataclasses import replace

from ..runtime.errors import KrigStrainError
from ..runtime.phrases import number
from ..transforms.registry import transform_named
from .model import Model


def velocity_model(east: Model, north: Model) -> Model:
    """The model whose independent components are these two. Whatever it could not keep is refused.

    Args:
        east: A stationary model of one field, without a transform, in the velocities' units.
        north: The same for the north component, with the same trend.
    """
    for name, model in (("east", east), ("north", north)):
        obstacle = _obstacle(model)
        if obstacle:
            raise KrigStrainError(f"The {name} model {obstacle}")
    if east.mean != north.mean:
        raise KrigStrainError(
            "The two models differ in their known mean, but the components share one trend. Fit "
            "both again without MEAN."
        )
    if east.trend_order != north.trend_order:
        raise KrigStrainError(
            f"The east model has a trend of order {east.trend_order} and the north model one of "
            f"order {north.trend_order}, but the components share one trend. Fit both again with "
            "the same TREND_ORDER."
        )
    if east.repeat_variance != north.repeat_variance:
        raise KrigStrainError(
            f"The two models differ in the variance of repeats ({number(east.repeat_variance)} and "
            f"{number(north.repeat_variance)}), of which a model holds only one. Fit both again "
            "with SIGMA_FACTOR set to 1, which leaves that variance out."
        )
    return replace(east, components=east.components + north.components)


def _obstacle(model: Model) -> str:
    if len(model.components) != 1:
        return "has two components already. Use it alone, or give a model of one field."
    transform = transform_named(model.transform)
    if not transform.is_identity:
        return (
            f"describes the {transform.title}, but velocities take no transform. Fit it again "
            "with TRANSFORM set to 'none'."
        )
    if model.local or model.local_variance:
        return (
            "is non-stationary, and one component cannot have local scales of its own. Fit it "
            "again with variogram, and give NUGGET too if there are thousands of points."
        )
    if model.axes_azimuth:
        return 'has turned axes, which mean nothing for one field. Remove its "axes_azimuth".'
    trend, repeats = model.trend_order, model.repeat_variance
    if model != Model(model.components, trend, mean=model.mean, repeat_variance=repeats):
        return "holds more than one field's covariance and trend. Fit it again with variogram."
    return ""
