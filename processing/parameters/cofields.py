"""The group of co-kriging: the other quantities, and what may be held in their joint model."""

from __future__ import annotations

from collections.abc import Mapping

from ...engine.core.survey import Survey
from ...engine.covariance.families import FAMILIES
from ...engine.covariance.model import Model
from ...engine.fitting.coregionalised import ANISOTROPIES
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.cokriging import Cokriging
from ...engine.runtime.errors import KrigStrainError
from ..reading.points import Input
from ..resources import tr
from ..run import Run
from . import declare, model, search

_HELD = ("RANGE", "RANGE_MINOR", "AZIMUTH", "TREND_ORDER", "SIGMA_FACTOR")


def definitions() -> list[declare.Parameter]:
    parameters = [
        declare.field(
            "COFIELDS",
            tr("Secondary variables"),
            tr(
                "Up to five fields that are correlated with the mapped variable, in any units. "
                "They are also read at points where the mapped variable is empty."
            ),
            many=True,
        ),
        declare.layer(
            "SECONDARY",
            tr("More points of the secondary variables"),
            tr(
                "An optional second point layer, in any CRS. Its fields that have the same names "
                "as the chosen secondary variables add samples of them. The mapped variable is "
                "never read from this layer."
            ),
            declare.POINTS,
        ),
        declare.field(
            "SECONDARY_FIELDS",
            tr("Secondary variables found only in that layer"),
            tr(
                "Fields of the second layer to use as further secondary variables. The limit of "
                "five applies to all secondary variables together."
            ),
            of="SECONDARY",
            many=True,
        ),
        declare.optional(
            declare.choice(
                "COTRANSFORM",
                tr("Transform of the secondary variables"),
                tr(
                    "same applies the mapped variable's kind of transform to each secondary "
                    "variable whose values allow it. none leaves them untransformed."
                ),
                ("same", "none"),
            )
        ),
    ]
    return declare.shown(parameters, "COFIELDS", "SECONDARY", "SECONDARY_FIELDS")


def model_definitions() -> list[declare.Parameter]:
    family = declare.choice(
        "MODEL_TYPE",
        tr("Covariance model"),
        tr(
            "The type of variogram model for the one to three nested structures that the variables "
            "share. auto chooses each from the exponential, Matérn 3/2 and Matérn 5/2 models."
        ),
        ["auto", *(name for name, family in FAMILIES.items() if family.bounded)],
    )
    anisotropy = declare.choice(
        "ANISOTROPY",
        tr("Anisotropy"),
        tr(
            "auto lets a structure's range depend on direction only if the data clearly support "
            "that. none makes the model isotropic, and geometric always fits anisotropy."
        ),
        ANISOTROPIES,
    )
    shared = declare.reworded(
        declare.keeping(model.definitions(), *_HELD, "MODEL"),
        RANGE=tr(
            "The distance in metres, along the major axis, at which the correlation falls to 0 "
            "(spherical, circular and cubic models) or to 0.05 (the others). If you set it, the "
            "variables share a single structure."
        ),
        TREND_ORDER=tr(
            "The order of the polynomial trend, from 0 to 4: 0 is a constant, 1 a plane and 2 a "
            "quadratic. Each variable gets its own coefficients. If not set, it is 0."
        ),
        SIGMA_FACTOR=tr(
            "The squares of the measurement errors are multiplied by this factor, because reported "
            "errors are often too small or too large. If not set, it is fitted."
        ),
        MODEL=tr(
            "A model saved by an earlier co-kriging run on the same variables. It is used instead "
            "of fitting one, and overrides the model settings above."
        ),
    )
    return [*declare.advanced(family, anisotropy), *shared]


def read(run: Run, data: Input, others: Mapping[str, Survey]) -> Cokriging:
    own = ModelSettings(
        trend_order=run.integer("TREND_ORDER"),
        transform=run.choice("TRANSFORM"),
        sigma_factor=run.number("SIGMA_FACTOR"),
    )
    settings = model.with_shape(run, own)
    return Cokriging(
        settings,
        _read_file(run, data, settings.transform) if run.is_set("MODEL") else None,
        search.read(run),
        others=others,
        transforms_others=run.choice("COTRANSFORM") == "same",
    )


def _read_file(run: Run, data: Input, transform: str) -> Model:
    stored = model.read_file(run, data, transform)
    run.warn_if_set("beside a MODEL file", "MODEL_TYPE", "ANISOTROPY", "COTRANSFORM", *_HELD)
    if stored.mean is not None and data.survey.drift_names:
        raise KrigStrainError("The model file gives the means, so it takes no drifts. Clear MODEL.")
    return stored
