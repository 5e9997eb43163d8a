"""The model group, and the outputs that tell what was fitted."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFile,
)

from ...engine.covariance.families import FAMILIES
from ...engine.covariance.model import HIGHEST_TREND_ORDER, Model
from ...engine.covariance.modelfile import read_model
from ...engine.fitting.settings import ANISOTROPIES, FITS, ModelSettings
from ...engine.methods.kriging import Kriging
from ...engine.runtime.errors import KrigStrainError
from ...engine.solvers.neighbours import Search
from ...engine.transforms.registry import transform_named
from ..reading.points import Input
from ..resources import tr
from ..run import Run
from . import declare

_FEW_FOR_A_GRADIENT = 32
_EVERYWHERE = Search()


def definitions(*shown: str, has_drifts: bool = False) -> list[declare.Parameter]:
    parameters = [
        declare.choice(
            "MODEL_TYPE",
            tr("Covariance model"),
            tr(
                "auto fits the families and keeps the best. Exponential, spherical and circular "
                "suit rough fields; the Matérn, cubic, Hirvonen and Gaussian, smooth ones; "
                "linear and power, fields that never level off."
            ),
            ["auto", *FAMILIES],
        ),
        declare.number(
            "NUGGET",
            tr("Nugget"),
            tr(
                "The variance between points that are side by side, after any transform. "
                "Unset: fitted."
            ),
            0,
        ),
        declare.number(
            "SILL",
            tr("Partial sill"),
            tr(
                "The variance of the spatially correlated part, without the nugget and after any "
                "transform. For linear and power, the rise of the variogram over the range. "
                "Unset: fitted."
            ),
            0,
        ),
        declare.length(
            "RANGE",
            tr("Range"),
            tr(
                "Where the correlation falls to 0 (spherical, circular, cubic) or to 0.05 (the "
                "others), along the long axis. Given alone, the model is isotropic. Unset: fitted."
            ),
        ),
        declare.length(
            "RANGE_MINOR", tr("Minor range"), tr("The range across the long axis of the ellipse.")
        ),
        declare.number(
            "AZIMUTH",
            tr("Azimuth of the long axis"),
            tr("Degrees clockwise from north, 0 to 180. Unset: fitted."),
            -360,
            360,
        ),
        declare.choice(
            "ANISOTROPY",
            tr("Anisotropy"),
            tr("auto keeps an ellipse only where the data clearly support one."),
            ANISOTROPIES,
        ),
        declare.choice(
            "FIT",
            tr("Fitting method"),
            tr(
                "reml is the most accurate and needs no bins. wls fits the empirical "
                "semivariances, as gstat does; covariance fits the empirical covariances."
            ),
            FITS,
        ),
        trend_order_definition(has_drifts),
        declare.number(
            "EXPONENT",
            tr("Exponent of the power model"),
            tr("Between 0 and 2; higher is smoother. Unset: fitted."),
            0.01,
            1.99,
        ),
        declare.number(
            "SIGMA_FACTOR",
            tr("Factor on the sigmas' variances"),
            tr(
                "Published sigmas are rarely to scale. Unset: fitted, or 1 when the whole model "
                "is given."
            ),
            0,
        ),
        declare.helped(
            QgsProcessingParameterFile(
                "MODEL",
                tr("Model file"),
                optional=True,
                fileFilter="Model files (*.json);;All files (*.*)",
            ),
            tr("A model saved by an earlier run or by the editor. It replaces the settings above."),
        ),
    ]
    return declare.shown(parameters, *shown)


def trend_order_definition(has_drifts: bool = False) -> declare.Parameter:
    help = tr(
        "0 is a constant, 1 a plane, 2 a quadratic, up to 4. Unset: chosen by cross-validation, "
        "but 0 where a sill or a range is given."
    )
    with_drifts = tr("A drift also makes 0 the default.")
    return declare.number(
        "TREND_ORDER",
        tr("Order of the trend"),
        f"{help} {with_drifts}" if has_drifts else help,
        0,
        HIGHEST_TREND_ORDER,
        whole=True,
    )


def mean_definition() -> declare.Parameter:
    return declare.number(
        "MEAN",
        tr("Known mean (simple kriging)"),
        tr(
            "Far from the points the map returns to it. Under a transform, that of "
            "the transformed values."
        ),
    )


def output_definition(ticked: bool = False) -> declare.Parameter:
    return declare.file_output(
        "OUTPUT_MODEL",
        tr("Fitted model"),
        tr("A JSON file of the covariance model, to give as MODEL in another run."),
        "JSON files (*.json)",
        ticked,
    )


def fitted_definitions(suffixes: tuple[str, ...] = ("",)) -> list[Any]:
    labels = {
        "MODEL_TYPE": tr("Fitted model type"),
        "NUGGET": tr("Fitted nugget"),
        "SILL": tr("Fitted partial sill"),
        "RANGE": tr("Fitted range (m)"),
        "RANGE_MINOR": tr("Fitted minor range (m)"),
        "AZIMUTH": tr("Fitted azimuth"),
        "FAULT_STRENGTH": tr("Fitted fault strength"),
    }
    return [
        (QgsProcessingOutputString if name == "MODEL_TYPE" else QgsProcessingOutputNumber)(
            f"FITTED_{name}{suffix}", label + suffix.replace("_", ", ")
        )
        for suffix in suffixes
        for name, label in labels.items()
    ]


def read(
    run: Run,
    data: Input | None,
    own: ModelSettings,
    neighbourhood: Search = _EVERYWHERE,
    filter_nugget: bool = False,
    needs_gradient: bool = False,
) -> Kriging:
    """`own` holds the settings that the algorithm declares outside this group."""
    stored = _read_file(run, data, own.transform) if run.is_set("MODEL") else None
    if stored and own.mean is not None:
        stored = replace(stored, mean=own.mean, trend_order=0)
    settings = replace(
        own,
        family=run.choice("MODEL_TYPE"),
        nugget=run.number("NUGGET"),
        sill=run.number("SILL"),
        range=run.number("RANGE"),
        range_minor=run.number("RANGE_MINOR"),
        azimuth=run.number("AZIMUTH"),
        exponent=run.number("EXPONENT"),
        anisotropy=run.choice("ANISOTROPY"),
        fit=run.choice("FIT"),
        trend_order=run.integer("TREND_ORDER"),
        sigma_factor=run.number("SIGMA_FACTOR"),
        fault_strength=run.number("FAULT_STRENGTH"),
    )
    if settings.family != "power" and not stored:
        run.warn_if_set("unless MODEL_TYPE is 'power'", "EXPONENT")
    if needs_gradient and (neighbourhood.radius or 0 < neighbourhood.count < _FEW_FOR_A_GRADIENT):
        run.warn(
            "A small neighbourhood understates gradients and strain, because the field also steps "
            "wherever the neighbours change. Leave NEIGHBOURS and SEARCH_RADIUS unset."
        )
    return Kriging(settings, stored, neighbourhood, filter_nugget, needs_gradient)


def _read_file(run: Run, data: Input | None, transform: str) -> Model:
    stored = read_model(run.text("MODEL"))
    run.warn_if_set(
        "beside a MODEL file", *(p.name() for p in declare.omitting(definitions(), "MODEL"))
    )
    if not transform_named(transform).is_identity and stored.model.transform != transform:
        raise KrigStrainError(
            f"TRANSFORM is {transform!r}, but the model file describes the "
            f"{transform_named(stored.model.transform).title}. Clear MODEL to fit one with "
            "the transform, or set TRANSFORM to 'none'."
        )
    if data is None:
        return stored.model
    if stored.units and data.units and stored.units != data.units:
        run.warn(f"The model is for values in {stored.units}, but these are in {data.units}.")
    if len(stored.fields) == 1 == len(data.fields) and stored.fields != data.fields:
        run.warn(f"The model was fitted to '{stored.fields[0]}', not to '{data.fields[0]}'.")
    if len(stored.drifts) != len(data.survey.drift_names):
        run.warn(
            f"The model describes the residuals of {len(stored.drifts)} drift(s), but this run "
            f"has {len(data.survey.drift_names)}, so its errors may be off. Clear MODEL to refit."
        )
    return stored.model
