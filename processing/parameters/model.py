"""The model group, and the outputs that tell what was fitted."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFile,
)

from ...engine.covariance.empirical import ESTIMATORS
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
_OF_LAGS = ("LAG_SIZE", "LAG_COUNT", "ESTIMATOR")


def definitions(*shown: str, has_drifts: bool = False) -> list[declare.Parameter]:
    parameters = [
        declare.choice(
            "MODEL_TYPE",
            tr("Covariance model"),
            tr(
                "The type of variogram model. auto fits those that level off and keeps the best. "
                "Exponential, spherical and circular suit rough surfaces. Matérn, cubic, Hirvonen "
                "and Gaussian suit smooth ones. Linear and power suit variograms that keep rising "
                "with distance."
            ),
            ["auto", *FAMILIES],
        ),
        declare.number(
            "NUGGET",
            tr("Nugget"),
            tr(
                "The semivariance at zero distance, from measurement error and very short-range "
                "variation. It is in squared units of the values, after any transform. If not set, "
                "it is fitted."
            ),
            0,
        ),
        declare.number(
            "SILL",
            tr("Partial sill"),
            tr(
                "The sill minus the nugget, in squared units of the values after any transform. "
                "For the linear and power models, it is the rise of the variogram over the range. "
                "If not set, it is fitted."
            ),
            0,
        ),
        declare.length(
            "RANGE",
            tr("Range"),
            tr(
                "The distance in metres, along the major axis, at which the correlation falls to 0 "
                "(spherical, circular and cubic models) or to 0.05 (the others). This is the "
                "practical range, not gstat's range parameter. Setting only this makes the model "
                "isotropic. If not set, it is fitted."
            ),
        ),
        declare.length(
            "RANGE_MINOR",
            tr("Minor range"),
            tr("For an anisotropic model, the range in metres at right angles to the major axis."),
        ),
        declare.number(
            "AZIMUTH",
            tr("Azimuth of the major axis"),
            tr(
                "For an anisotropic model, the direction of the longest range, in degrees "
                "clockwise from north (0 to 180). If not set, it is fitted."
            ),
            -360,
            360,
        ),
        declare.choice(
            "ANISOTROPY",
            tr("Anisotropy"),
            tr(
                "auto lets the range depend on direction only if the data clearly support that. "
                "none makes the model isotropic, and geometric always fits a major and a minor "
                "range. zonal adds a structure that varies in one direction only, as across "
                "parallel beds."
            ),
            ANISOTROPIES,
        ),
        *_zonal_definitions(),
        declare.choice(
            "FIT",
            tr("Fitting method"),
            tr(
                "reml (restricted maximum likelihood) fits the model to the points themselves, and "
                "is usually the most accurate. wls fits it to the empirical semivariogram by "
                "weighted least squares, as gstat does. covariance fits it to the empirical "
                "covariances."
            ),
            FITS,
        ),
        *lag_definitions(),
        trend_order_definition(has_drifts),
        declare.number(
            "EXPONENT",
            tr("Exponent of the power model"),
            tr(
                "Used only by the power model. It lies between 0 and 2, and a higher exponent "
                "gives a smoother surface. If not set, it is fitted."
            ),
            0.01,
            1.99,
        ),
        declare.number(
            "SIGMA_FACTOR",
            tr("Factor on the measurement error variances"),
            tr(
                "The squares of the measurement errors are multiplied by this factor, because "
                "reported errors are often too small or too large. If not set, it is fitted, or is "
                "1 if you give the whole model."
            ),
            0,
        ),
        file_definition(
            "MODEL",
            tr("Model file"),
            tr(
                "A variogram model saved by an earlier run or by the variogram editor. It is used "
                "instead of fitting one, and overrides the model settings above."
            ),
        ),
    ]
    return declare.shown(parameters, *shown)


def file_definition(name: str, label: str, help: str) -> declare.Parameter:
    kinds = "Model files (*.json);;All files (*.*)"
    parameter = QgsProcessingParameterFile(name, label, optional=True, fileFilter=kinds)
    return declare.helped(parameter, help)


def _zonal_definitions() -> list[declare.Parameter]:
    return [
        declare.number(
            "ZONAL_SILL",
            tr("Zonal sill"),
            tr(
                "The partial sill of a zonal structure, which varies in one direction only and so "
                "adds parallel bands to the map. Setting any of the three zonal parameters adds "
                "this structure, and the others are then fitted."
            ),
            0,
        ),
        declare.length(
            "ZONAL_RANGE",
            tr("Zonal range"),
            tr("The range of the zonal structure, in metres, measured across its bands."),
        ),
        declare.number(
            "ZONAL_AZIMUTH",
            tr("Azimuth of the zonal bands"),
            tr(
                "The direction along which the zonal structure is constant, in degrees clockwise "
                "from north. If not set, it is the azimuth of the major axis if you gave one, and "
                "is otherwise fitted."
            ),
            -360,
            360,
        ),
    ]


def lag_definitions() -> list[declare.Parameter]:
    estimator = declare.choice(
        "ESTIMATOR",
        tr("Estimator of the semivariances"),
        tr(
            "How the empirical semivariogram is computed. matheron is the classical estimator, and "
            "cressie (Cressie-Hawkins) is less affected by outliers."
        ),
        ESTIMATORS,
    )
    return [
        declare.length(
            "LAG_SIZE",
            tr("Lag size"),
            tr(
                "The width in metres of each distance bin of the empirical variogram. It affects "
                "the fitted model only with the fitting methods wls and covariance. If not set, "
                "the bins together span a third of the diagonal of the data's extent, or half for "
                "under 50 points."
            ),
        ),
        declare.number(
            "LAG_COUNT",
            tr("Number of lags"),
            tr(
                "The number of distance bins of the empirical variogram. If not set, it is 15, or "
                "6 for under 50 points. If you set only the lag size, there are enough bins to "
                "span the default distance."
            ),
            1,
            whole=True,
        ),
        declare.optional(estimator),
    ]


def trend_order_definition(has_drifts: bool = False) -> declare.Parameter:
    help = tr(
        "The order of the polynomial trend, from 0 to 4: 0 is a constant mean (ordinary kriging), "
        "1 a plane and 2 a quadratic. If not set, it is chosen by cross-validation, or is 0 if you "
        "set a sill or a range."
    )
    with_drifts = tr("With a drift, the default is also 0.")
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
            "Set this for simple kriging. Far from the points, the map returns to this value. If "
            "you use a transform, give the mean of the transformed values."
        ),
    )


def output_definition(ticked: bool = False) -> declare.Parameter:
    return declare.file_output(
        "OUTPUT_MODEL",
        tr("Fitted model"),
        tr(
            "The fitted variogram model as a JSON file. Give it as the model file of another run "
            "to skip the fit."
        ),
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
        "ZONAL_SILL": tr("Fitted zonal sill"),
        "ZONAL_RANGE": tr("Fitted zonal range (m)"),
        "ZONAL_AZIMUTH": tr("Fitted azimuth of the zonal bands"),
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
    stored: Model | None = None,
    shows_lags: bool = False,
) -> Kriging:
    """`own` holds the settings that the algorithm declares outside this group. `stored` stands for
    MODEL, if the algorithm has read that itself. With `shows_lags`, the lags serve any fit."""
    if run.is_set("MODEL"):
        stored = stored or read_file(run, data, own.transform)
        idle = declare.omitting(definitions(), "MODEL", *(_OF_LAGS * shows_lags))
        run.warn_if_set("beside a MODEL file", *(parameter.name() for parameter in idle))
    if stored and stored.cofields:
        run.note(
            "The model file comes from co-kriging, and only its mapped quantity's part is used. "
            "For the help of the other quantities, use krigstrain:cokriging."
        )
        stored = replace(stored, cofields=None)
    if stored and own.mean is not None:
        stored = replace(stored, mean=own.mean, trend_order=0)
    settings = replace(
        with_shape(run, own),
        nugget=run.number("NUGGET"),
        sill=run.number("SILL"),
        exponent=run.number("EXPONENT"),
        fit=run.choice("FIT"),
        trend_order=run.integer("TREND_ORDER"),
        sigma_factor=run.number("SIGMA_FACTOR"),
        lag_size=run.number("LAG_SIZE"),
        lag_count=run.integer("LAG_COUNT"),
        estimator=run.choice("ESTIMATOR"),
        zonal_sill=run.number("ZONAL_SILL"),
        zonal_range=run.number("ZONAL_RANGE"),
        zonal_azimuth=run.number("ZONAL_AZIMUTH"),
    )
    if settings.fit != "wls" and not (stored or shows_lags):
        unused = _OF_LAGS if settings.fit == "reml" else ("ESTIMATOR",)
        run.warn_if_set(f"when FIT is '{settings.fit}'", *unused)
    if settings.zonal_sill == 0 and not stored:
        run.warn_if_set("when ZONAL_SILL is 0", "ZONAL_RANGE", "ZONAL_AZIMUTH")
    if settings.family != "power" and not stored:
        run.warn_if_set("unless MODEL_TYPE is 'power'", "EXPONENT")
    if needs_gradient and (neighbourhood.radius or 0 < neighbourhood.count < _FEW_FOR_A_GRADIENT):
        run.warn(
            "A small neighbourhood understates gradients and strain, because the field also steps "
            "wherever the neighbours change. Leave NEIGHBOURS and SEARCH_RADIUS unset."
        )
    return Kriging(settings, stored, neighbourhood, filter_nugget, needs_gradient)


def with_shape(run: Run, own: ModelSettings) -> ModelSettings:
    """With what every kind of kriging can hold: the family, the ellipse and the fault strength."""
    return replace(
        own,
        family=run.choice("MODEL_TYPE"),
        range=run.number("RANGE"),
        range_minor=run.number("RANGE_MINOR"),
        azimuth=run.number("AZIMUTH"),
        anisotropy=run.choice("ANISOTROPY"),
        fault_strength=run.number("FAULT_STRENGTH"),
    )


def read_file(run: Run, data: Input | None, transform: str) -> Model:
    stored = read_model(run.text("MODEL"))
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
