"""The settings of the two splines."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingOutputNumber

from ...engine.methods.splines.method import Spline
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    return [
        declare.number(
            "DAMPING",
            tr("Damping of the spline"),
            tr(
                "0 passes through every point; 1 smooths over about one spacing of the points. "
                "Unset: chosen by cross-validation."
            ),
            0,
        ),
        declare.length(
            "REDUCE_SIZE",
            tr("Width of the median blocks"),
            tr(
                "The spline fits the median of each block, which tames clusters and outliers. "
                "Unset: every point is fitted."
            ),
        ),
    ]


def elastic_definitions() -> list[declare.Parameter]:
    return [
        declare.number(
            "POISSON",
            tr("Poisson's ratio of the elastic spline"),
            tr("How strongly east and north are coupled: −1 not at all, 1 incompressible."),
            -1,
            1,
            default=0.5,
        ),
        declare.length(
            "MIN_DISTANCE",
            tr("Minimum distance of the elastic spline"),
            tr("Added to every distance; larger is smoother. Unset: chosen by cross-validation."),
        ),
    ]


def read(run: Run, own: Spline) -> Spline:
    """`own` holds the settings that only some algorithms declare."""
    return replace(
        own,
        trend_order=run.integer("TREND_ORDER"),
        damping=run.number("DAMPING"),
        reduce_size=run.number("REDUCE_SIZE") or None,
        fault_strength=run.number("FAULT_STRENGTH"),
    )


def read_elastic(run: Run, kind: str) -> Spline:
    poisson = run.number("POISSON")
    return Spline(
        kind, poisson=0.5 if poisson is None else poisson, min_distance=run.number("MIN_DISTANCE")
    )


def fitted_definitions() -> list[QgsProcessingOutputNumber]:
    return [QgsProcessingOutputNumber("FITTED_DAMPING", tr("Damping of the spline, as used"))]
