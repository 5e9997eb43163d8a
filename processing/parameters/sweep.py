"""The sweep group: the covariance models that a comparison tabulates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProcessingParameterEnum

from ...engine.covariance.families import FAMILIES
from ...engine.covariance.model import HIGHEST_TREND_ORDER
from ...engine.fitting.settings import FITS, ModelSettings
from ...engine.runtime.errors import KrigStrainError
from ...engine.statistics.comparison import SHAPES
from ...engine.statistics.sweep import Sweep
from ..resources import tr
from ..run import Run
from . import components, declare, model

_LISTS = ("MODEL_TYPES", "ANISOTROPIES", "TREND_ORDERS", "FITS")
_LAGS = ("LAG_SIZE", "LAG_COUNT", "ESTIMATOR")


class _Choices(QgsProcessingParameterEnum):
    """Dialogs give the options' places, and scripts may give their words. With static strings,
    QGIS 3.22 shows a list of blank options."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return True  # `_chosen` checks it, and can name the options


def definitions() -> list[declare.Parameter]:
    parameters = [
        _choices(
            "MODEL_TYPES",
            tr("Sweep: covariance models"),
            tr(
                "The variogram models to compare. Choosing from any of the four Sweep lists "
                "replaces the usual methods with one kriging model for each combination. If not "
                "set, each row uses its best-fitting model."
            ),
            list(FAMILIES),
        ),
        _choices(
            "ANISOTROPIES",
            tr("Sweep: anisotropy"),
            tr(
                "The kinds of anisotropy to compare: none is isotropic, and geometric fits a major "
                "and a minor range. If not set, each row is anisotropic only if the data clearly "
                "support that."
            ),
            list(SHAPES),
        ),
        _choices(
            "TREND_ORDERS",
            tr("Sweep: orders of the trend"),
            tr(
                "The trend orders to compare: 0 is ordinary kriging, and the others are universal "
                "kriging. For velocities, 0 is a rigid rotation and 1 adds a uniform strain. If "
                "not set, each row chooses its order as Kriging does."
            ),
            [str(order) for order in range(HIGHEST_TREND_ORDER + 1)],
        ),
        _choices(
            "FITS",
            tr("Sweep: fitting methods"),
            tr(
                "The fitting methods to compare: reml is restricted maximum likelihood, wls fits "
                "the empirical semivariogram, and covariance fits the empirical covariances. If "
                "not set, reml is used."
            ),
            FITS,
        ),
        declare.optional(
            declare.flag(
                "FILTER_NUGGET",
                tr("Sweep: collocation in place of kriging"),
                tr(
                    "Treats the nugget as measurement noise in every row of the sweep. The "
                    "cross-validation scores do not change, but the maps no longer pass through "
                    "the data, so the misfit does."
                ),
            )
        ),
    ]
    return declare.advanced(*parameters, *model.lag_definitions(), components.turn_definition())


def _choices(name: str, label: str, help: str, options: Sequence[str]) -> declare.Parameter:
    parameter = _Choices(name, label, list(options), allowMultiple=True, optional=True)
    return declare.helped(parameter, help)


def read(run: Run) -> Sweep | None:
    """None if the usual methods are to be compared."""
    families, anisotropies, orders, fits = lists = [_chosen(run, name) for name in _LISTS]
    if not {"wls", "covariance"} & set(fits):
        run.warn_if_set("unless FITS holds wls or covariance", *_LAGS)
    if any(lists):
        return Sweep(families, anisotropies, tuple(map(int, orders)), fits)
    if not _turns_axes(run):
        run.warn(f"TURN_AXES has no effect without one of {', '.join(_LISTS)}.")
    if run.flag("FILTER_NUGGET"):
        run.warn(f"FILTER_NUGGET has no effect without one of {', '.join(_LISTS)}.")
    return None


def read_settings(run: Run) -> ModelSettings:
    """What all the models share."""
    return ModelSettings(
        transform=run.choice("TRANSFORM"),
        fault_strength=run.number("FAULT_STRENGTH"),
        lag_size=run.number("LAG_SIZE"),
        lag_count=run.integer("LAG_COUNT"),
        estimator=run.choice("ESTIMATOR"),
        turn_axes=_turns_axes(run),
    )


def _turns_axes(run: Run) -> bool:
    return run.flag("TURN_AXES") or not run.is_set("TURN_AXES")


def _chosen(run: Run, name: str) -> tuple[str, ...]:
    options = run.definition(name).options()
    by_key = {**{str(place): word for place, word in enumerate(options)}, **{w: w for w in options}}
    keys = [key.strip() for part in run.names(name) for key in part.split(",") if key.strip()]
    for key in keys:
        if key not in by_key:
            raise KrigStrainError(f"{name} holds {key!r}; use any of {', '.join(options)}.")
    return tuple(by_key[key] for key in keys)
