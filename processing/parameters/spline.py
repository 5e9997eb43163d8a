"""The settings of the splines."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingOutputNumber

from ...engine.methods.splines.method import Spline
from ...engine.methods.splines.tuning import USUAL_POISSON
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    return [
        declare.number(
            "DAMPING",
            tr("Damping of the spline"),
            tr(
                "The amount of smoothing. At 0 the spline passes through every point, and at 1 it "
                "smooths over about the distance between neighbouring points. If not set, it is "
                "chosen by cross-validation."
            ),
            0,
        ),
        declare.length(
            "REDUCE_SIZE",
            tr("Width of the median blocks"),
            tr(
                "Set a width in metres to fit the spline to the median of each square block of "
                "points, which reduces the effect of clusters and outliers. If not set, every "
                "point is used."
            ),
        ),
    ]


def elastic_definitions() -> list[declare.Parameter]:
    return [
        declare.number(
            "POISSON",
            tr("Poisson's ratio of the elastic spline"),
            tr(
                "Sets how strongly the elastic spline couples the east and north velocities. At −1 "
                "they are independent, 0.5 is a typical elastic sheet, and 1 is an incompressible "
                "one."
            ),
            -1,
            1,
            default=USUAL_POISSON,
        ),
        declare.optional(
            declare.flag(
                "FIT_POISSON",
                tr("Fit Poisson's ratio"),
                tr(
                    "Chooses the elastic spline's Poisson's ratio by cross-validation, instead of "
                    "using the value above."
                ),
            )
        ),
        declare.length(
            "MIN_DISTANCE",
            tr("Minimum distance of the elastic spline"),
            tr(
                "A distance in metres that the elastic spline adds to every distance, to stay "
                "finite at the stations. A larger one gives a smoother map. If not set, it is "
                "chosen by cross-validation."
            ),
        ),
    ]


def tension_definitions() -> list[declare.Parameter]:
    return [
        declare.number(
            "TENSION",
            tr("Tension of the spline"),
            tr(
                "From 0 to just under 1, as in GMT's greenspline. 0 gives minimum curvature, and "
                "higher values pull the surface taut, which reduces overshoot. If not set and the "
                "method is tension, it is chosen by cross-validation."
            ),
            0,
            1,
        ),
        declare.length(
            "TENSION_SCALE",
            tr("Length scale of the tension"),
            tr(
                "The length in metres to which the tension refers; a shorter one makes the same "
                "tension act more strongly. To reproduce a GMT result, give the cell size used "
                "there. If not set, it is the spacing of the points."
            ),
        ),
    ]


def kind_definitions() -> list[declare.Parameter]:
    """What only one kind of spline reads."""
    return [*elastic_definitions(), *tension_definitions()]


def idle_names(method: str) -> list[str]:
    """Those of `kind_definitions` that this method does not read."""
    of_kind = {"elastic": elastic_definitions(), "tension": tension_definitions()}
    return [p.name() for kind, own in of_kind.items() if kind != method for p in own]


def read(run: Run, own: Spline) -> Spline:
    """`own` holds the settings that only some algorithms declare."""
    return replace(
        own,
        trend_order=run.integer("TREND_ORDER"),
        damping=run.number("DAMPING"),
        reduce_size=run.number("REDUCE_SIZE") or None,
        fault_strength=run.number("FAULT_STRENGTH"),
    )


def read_kind(run: Run, kind: str) -> Spline:
    if kind == "tension":
        return read_tension(run)
    poisson = run.number("POISSON")
    if kind == "elastic" and run.flag("FIT_POISSON"):
        run.warn_if_set("with FIT_POISSON", "POISSON")
        poisson = None
    return Spline(kind, poisson=poisson, min_distance=run.number("MIN_DISTANCE"))


def read_tension(run: Run) -> Spline:
    return Spline(
        "tension", tension=run.number("TENSION"), tension_scale=run.number("TENSION_SCALE") or None
    )


def fitted_definitions() -> list[QgsProcessingOutputNumber]:
    return [
        QgsProcessingOutputNumber("FITTED_DAMPING", tr("Damping of the spline, as used")),
        QgsProcessingOutputNumber("FITTED_TENSION", tr("Tension of the spline, as used")),
        QgsProcessingOutputNumber("FITTED_POISSON", tr("Poisson's ratio of the spline, as used")),
    ]
