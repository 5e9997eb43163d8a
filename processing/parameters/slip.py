"""The locked-faults group: slip at depth along the lines of FAULTS."""

from __future__ import annotations

import numpy as np

from ...engine.core.survey import Survey
from ...engine.covariance.slip import FaultSlip
from ...engine.faults.catalogue import FaultCatalogue
from ...engine.methods.locked_faults import fault_slip
from ...engine.runtime import phrases
from ...engine.runtime.checks import require_positive
from ...engine.runtime.errors import KrigStrainError
from ..reading.fault_map import FaultMap
from ..resources import tr
from ..run import Run
from . import declare

_OF_SLIP = (
    "LOCKING_DEPTH",
    "LOCKING_DEPTH_FIELD",
    "SLIP_RATE_FIELD",
    "DIP_FIELD",
    "DIP_DIRECTION_FIELD",
)
_DEEPEST = 300_000.0
# Under a network this wide in metres, depths that are all below this are kilometres.
_WIDE, _KILOMETRES = 20_000.0, 100.0


def definitions() -> list[declare.Parameter]:
    def field(name: str, label: str, help: str) -> declare.Parameter:
        return declare.field(name, label, help, of="FAULTS")

    return declare.advanced(
        declare.optional(
            declare.choice(
                "FAULT_BEHAVIOUR",
                tr("How the faults behave"),
                tr(
                    "auto fits how much each fault slips at depth and how much it creeps at the "
                    "surface. creeping treats the faults as plain barriers, across which the "
                    "velocity may jump. locked allows slip at depth but no jump at the surface. "
                    "Slip at depth needs the method auto."
                ),
                ["auto", "creeping", "locked"],
            )
        ),
        declare.length(
            "LOCKING_DEPTH",
            tr("Locking depth"),
            tr(
                "The depth in metres above which the faults are locked and below which they slip "
                "steadily. If not set, it is fitted along each fault, starting from 14 km."
            ),
        ),
        field(
            "LOCKING_DEPTH_FIELD",
            tr("Locking depth of each fault"),
            tr(
                "A field with each fault's locking depth in metres. Faults where it is empty use "
                "the common locking depth, or have theirs fitted."
            ),
        ),
        field(
            "SLIP_RATE_FIELD",
            tr("Slip rate in a catalogue"),
            tr(
                "A field with each fault's published slip rate in mm/yr, as a number or as "
                "(best,min,max). It is only a prior for the size of the slip: the fitted rate and "
                "sense of slip still come from the velocities."
            ),
        ),
        field(
            "DIP_FIELD",
            tr("Dip of each fault"),
            tr(
                "A field with each fault's dip in degrees. If not set, a field with a usual name "
                "such as dip is used. Faults without both a dip and a dip direction are taken as "
                "vertical."
            ),
        ),
        field(
            "DIP_DIRECTION_FIELD",
            tr("Direction of the dip"),
            tr(
                "A field with each fault's dip direction, as an azimuth in degrees or a compass "
                "point such as NE. If not set, a field with a usual name such as dip_dir is used."
            ),
        ),
    )


def output_definition() -> declare.Parameter:
    return declare.vector_output(
        "SLIP_RATES",
        tr("Slip rates"),
        tr(
            "The faults cut into pieces, with their strike_slip (right-lateral positive), opening "
            "and creep rates in mm/yr and their locking depth in metres. Each has a standard "
            "error, and the faults' own attributes are kept."
        ),
        declare.LINES,
    )


def read(run: Run, survey: Survey, fault_map: FaultMap | None) -> FaultSlip | None:
    """None where the faults are barriers alone, or a model file decides."""
    behaviour, obstacle = run.choice("FAULT_BEHAVIOUR"), _obstacle(run, survey)
    is_stored = run.is_set("MODEL") and run.choice("METHOD") in ("auto", "collocation", "kriging")
    needs = ["SLIP_RATES"] * run.is_set("SLIP_RATES")
    needs += ["FAULT_BEHAVIOUR=locked"] * (behaviour == "locked" and fault_map is not None)
    if obstacle and needs and not is_stored:
        raise KrigStrainError(f"{needs[0]} needs slip at depth, which is not fitted {obstacle}")
    if obstacle or fault_map is None:
        idle = _OF_SLIP + ("FAULT_BEHAVIOUR",) * (is_stored or fault_map is None)
        run.warn_if_set(obstacle.partition(".")[0], *idle)
        return None
    require_positive("LOCKING_DEPTH", run.number("LOCKING_DEPTH"))
    common = _in_metres(
        run, "LOCKING_DEPTH", np.array([run.number("LOCKING_DEPTH")], float), survey
    )
    depth = None if np.isnan(common[0]) else float(common[0])
    return fault_slip(survey, _catalogue(run, survey, fault_map), depth, behaviour != "locked")


def _obstacle(run: Run, survey: Survey) -> str:
    """The circumstance that rules slip at depth out, and its remedy."""
    if not run.is_set("FAULTS"):
        return "without FAULTS. Give that layer."
    if not (survey.faults and survey.diameter):
        return "when no fault lies among the stations. Check the CRS of FAULTS."
    if run.choice("METHOD") != "auto":
        return f"by the method '{run.choice('METHOD')}'. Set METHOD to auto."
    if run.choice("FAULT_BEHAVIOUR") == "creeping":
        return "when FAULT_BEHAVIOUR is creeping. Set it to auto, or ask for FAULT_JUMPS."
    held = ("MODEL", "FAULT_STRENGTH", "NUGGET", "SILL", "RANGE", "RANGE_MINOR", "AZIMUTH")
    zonal = ("ZONAL_SILL", "ZONAL_RANGE", "ZONAL_AZIMUTH")
    for name in filter(run.is_set, (*held, *zonal, "FAULT_STRENGTH_FIELD")):
        return f"when {name} is given. Clear it."
    if run.is_set("TURN_AXES") and not run.flag("TURN_AXES"):
        return "when TURN_AXES is off. Turn it on."
    for name, usual in (("MODEL_TYPE", "auto"), ("ANISOTROPY", "auto"), ("FIT", "reml")):
        if run.choice(name) != usual:
            return f"when {name} is {run.choice(name)}. Set it to {usual}."
    return ""


def _catalogue(run: Run, survey: Survey, fault_map: FaultMap) -> FaultCatalogue:
    depths = fault_map.estimates(run, run.text("LOCKING_DEPTH_FIELD"))[0]
    # Some catalogues count depths downwards from 0, and sign their rates by the sense.
    depths = _in_metres(run, "LOCKING_DEPTH_FIELD", np.abs(depths), survey)
    rates = np.hypot(*fault_map.estimates(run, run.text("SLIP_RATE_FIELD")))
    rates = _plausible(
        run, run.text("SLIP_RATE_FIELD"), rates, 0, 10 * np.ptp(survey.values, axis=0).max() + 200
    )
    dip, direction = (
        run.text(name) or fault_map.usual_field(name)
        for name in ("DIP_FIELD", "DIP_DIRECTION_FIELD")
    )
    dips = _plausible(run, dip, fault_map.estimates(run, dip)[0], 1, 90)
    azimuths = fault_map.azimuths(run, direction)
    return FaultCatalogue(fault_map.lines, depths, rates, dips, azimuths)


def _plausible(run: Run, field: str, values: np.ndarray, least: float, most: float) -> np.ndarray:
    """Catalogues write −999 or 0 for what is not known."""
    wrong = (values < least) | (values > most)
    if wrong.any():
        run.warn(
            f"'{field}' is outside {least:g} to {most:.0f} on "
            f"{phrases.counted(int(wrong.sum()), 'fault line')}, and is taken as unknown there."
        )
    return np.where(wrong, np.nan, values)


def _in_metres(run: Run, name: str, depths: np.ndarray, survey: Survey) -> np.ndarray:
    deepest = float(np.nan_to_num(depths).max(initial=0))
    if deepest > _DEEPEST:
        raise KrigStrainError(
            f"{name} reaches {deepest:g} m, far below any locked fault. Give it in metres."
        )
    if not (0 < deepest < _KILOMETRES and survey.diameter > _WIDE):
        return depths
    run.warn(f"{name} is at most {deepest:g}, too little for metres, so it is read as kilometres.")
    return 1000 * depths
