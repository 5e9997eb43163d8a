"""A rotation that is known beforehand: a named plate, a Cartesian vector, or a pole."""

from __future__ import annotations

import math
import re

import numpy as np

from ...engine.geodesy.plates import PLATES, Plate
from ...engine.geodesy.poles import MAS_PER_YEAR, EulerPole
from ...engine.runtime.errors import KrigStrainError
from ..resources import tr
from ..run import Run
from . import declare

POLE = ("POLE_LON", "POLE_LAT", "POLE_RATE")
# In mas/yr. No plate comes near it, so more is a slip of units.
_FASTEST = 1000.0


def definitions() -> list[declare.Parameter]:
    given = tr(
        "To remove a known pole instead of fitting one, give its longitude and latitude in "
        "degrees, and its rate."
    )
    plate = declare.choice(
        "PLATE",
        tr("Plate to hold fixed"),
        tr(
            "Removes this plate's published rotation instead of fitting one. The velocities must "
            "be in the same ITRF. The plates are Amur, Antarctica, Arabia, Australia, Caribbean, "
            "Eurasia, India, Nazca, North America, Nubia, Pacific, South America and Somalia, from "
            "Altamimi et al. (2017, 2023)."
        ),
        ["none", *PLATES],
    )
    bias = declare.flag(
        "ORIGIN_RATE_BIAS",
        tr("Remove ITRF2020's origin rate bias too"),
        tr(
            "ITRF2020's plate model includes a small translation common to all plates, of up to "
            "0.9 mm/yr and mostly northwards. Tick this to remove it with the plate's rotation, as "
            "the model's authors advise."
        ),
    )
    return [
        declare.optional(plate),
        *declare.advanced(
            declare.optional(bias),
            declare.text(
                "OMEGA",
                tr("Given rotation vector (mas/yr)"),
                tr(
                    "A known rotation to remove instead of fitting one. Give its Earth-centred X, "
                    "Y and Z components in milliarcseconds per year, such as -0.085, -0.519, "
                    "0.753."
                ),
            ),
            declare.number("POLE_LON", tr("Longitude of a given pole"), given, -360, 360),
            declare.number("POLE_LAT", tr("Latitude of a given pole"), given, -90, 90),
            declare.number(
                "POLE_RATE", tr("Rate of a given pole (°/Myr, counter-clockwise)"), given
            ),
        ),
    ]


def read(run: Run, units: str) -> EulerPole | None:
    plate = run.choice("PLATE")
    numbers = [number for number in map(run.number, POLE) if number is not None]
    ways = {"PLATE": plate != "none", "OMEGA": run.is_set("OMEGA"), "a pole": bool(numbers)}
    if sum(ways.values()) > 1:
        given = " and ".join(way for way, is_given in ways.items() if is_given)
        raise KrigStrainError(f"The rotation is given twice, as {given}. Give just one.")
    if ways["PLATE"]:
        if units != "mm/yr":
            raise KrigStrainError(
                "PLATE is a motion per year, and UNITS says that these are displacements. Correct "
                "UNITS, or set PLATE to none."
            )
        return Plate(plate).pole
    if ways["OMEGA"]:
        return EulerPole.of_vector(_omega(run.text("OMEGA")) * MAS_PER_YEAR)
    if 0 < len(numbers) < 3:
        raise KrigStrainError(
            "A given pole needs POLE_LON, POLE_LAT and POLE_RATE. Give all, or none."
        )
    return EulerPole(*numbers) if numbers else None


def _omega(text: str) -> np.ndarray:
    """Papers print a true minus sign, and scripts may pass a list."""
    parts = re.split(r"[\s,;]+", re.sub("[−–]", "-", text).strip("()[] \t\n"))
    try:
        numbers = [float(part) for part in parts]
    except ValueError:
        numbers = []
    if len(numbers) != 3 or not math.hypot(*numbers) <= _FASTEST:
        raise KrigStrainError(
            f"OMEGA is {text!r}. Give three numbers in mas/yr, with decimal points and below "
            f"{_FASTEST:,.0f}, such as -0.085, -0.519, 0.753."
        )
    return np.array(numbers)
