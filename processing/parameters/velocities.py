"""The velocities group: east and north components at stations, with their errors."""

from __future__ import annotations

import numpy as np

from ...engine.core.survey import Survey
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..reading.cleaning import usable_sigmas, warn_of_placeholders, warn_of_useless_sigmas
from ..reading.ground import Ground
from ..reading.points import Input, Points
from ..reading.units import units_of_input
from ..resources import tr
from ..run import Run
from . import declare

MILLIMETRES_IN = {"mm/yr": 1.0, "cm/yr": 10.0, "m/yr": 1000.0, "mm": 1.0, "m": 1000.0}
_OPTIONAL = {"SE_FIELD": "se", "SN_FIELD": "sn", "CORR_FIELD": "corr"}


def definitions() -> list[declare.Parameter]:
    parameters = [
        declare.layer(
            "INPUT",
            tr("Stations"),
            tr(
                "A point layer with east and north velocities, in any CRS. To make one from a GNSS "
                "velocity file, run Import table."
            ),
            declare.POINTS,
            optional=False,
        ),
        # Optional, or qgis_process would ask for them in spite of their defaults.
        declare.field(
            "VE_FIELD",
            tr("East velocity"),
            tr("The field with the velocity towards true east."),
            "ve",
        ),
        declare.field(
            "VN_FIELD",
            tr("North velocity"),
            tr("The field with the velocity towards true north."),
            "vn",
        ),
        declare.field(
            "SE_FIELD",
            tr("East sigma"),
            tr(
                "The field with the standard error (1σ) of the east velocity. The default, se, is "
                "ignored if the layer has no such field."
            ),
            "se",
        ),
        declare.field(
            "SN_FIELD",
            tr("North sigma"),
            tr(
                "The field with the standard error (1σ) of the north velocity. The default, sn, is "
                "ignored if the layer has no such field."
            ),
            "sn",
        ),
        declare.field(
            "CORR_FIELD",
            tr("East-north correlation"),
            tr(
                "The field with the correlation between the east and north errors, from −1 to 1. "
                "The default, corr, is ignored if the layer has no such field."
            ),
            "corr",
        ),
        units_definition(),
    ]
    return declare.shown(
        parameters, "INPUT", "VE_FIELD", "VN_FIELD", "SE_FIELD", "SN_FIELD", "UNITS"
    )


def units_definition() -> declare.Parameter:
    return declare.choice(
        "UNITS",
        tr("Units of the input"),
        tr(
            "The units of the input values. Velocities are converted to mm/yr. Choose mm or m for "
            "displacements, which are converted to mm."
        ),
        list(MILLIMETRES_IN),
    )


def output_units(input_units: str) -> str:
    return "mm/yr" if input_units.endswith("/yr") else "mm"


def optional_field(run: Run, parameter: str, default: str) -> str:
    """Empty if it was cleared, or is left at a default that the layer lacks."""
    name = "" if run.parameters.get(parameter) == "" else run.text(parameter)
    return "" if name == default and run.source("INPUT").fields().lookupField(name) < 0 else name


def error_fields(run: Run) -> list[str]:
    """The east sigma, north sigma and correlation; empty for each that is not used."""
    names = [optional_field(run, parameter, default) for parameter, default in _OPTIONAL.items()]
    if bool(names[0]) != bool(names[1]):
        raise KrigStrainError("Only one of SE_FIELD and SN_FIELD is given. Give both, or neither.")
    return names if names[0] else ["", "", ""]


def read(run: Run, keep_repeats: bool = False) -> Input:
    components = [run.text("VE_FIELD"), run.text("VN_FIELD")]
    fields = run.source("INPUT").fields()
    if fields.lookupField(components[0]) == fields.lookupField(components[1]) >= 0:
        raise KrigStrainError(f"VE_FIELD and VN_FIELD are both '{components[0]}'. Change one.")
    errors = error_fields(run)
    points = Points.read(run, "INPUT", components + [name for name in errors if name])
    points = points.having(run, components)
    points = points if keep_repeats else points.without_repeats(run)
    units = units_of_input(run)
    scale = MILLIMETRES_IN[units]
    warn_of_units(run, np.column_stack([points.columns[name] for name in components]) * scale)
    data = stations(run, points, [*components, *errors], scale, output_units(units))
    if not data.survey.noise.any():
        run.note("The stations have no sigmas, so all are taken as equally good.")
    warn_of_useless_sigmas(run, data)
    return data


def stations(run: Run, points: Points, fields: list[str], scale: float, units: str) -> Input:
    """`fields` are east, north, their sigmas and their correlation; empty for those not used."""
    *components, east_sigma, north_sigma, correlation = fields
    values = np.column_stack([points.columns[name] for name in components]) * scale
    for name in components:
        warn_of_placeholders(run, name, points.columns[name])
    sigmas = [usable_sigmas(run, points, name) for name in (east_sigma, north_sigma) if name]
    usable = [sigma for sigma in sigmas if sigma is not None]
    ground = Ground.of(run, points, for_velocities=True)
    survey = Survey.of(
        ground.coordinates(points.xy),
        values,
        geographic=ground.geographic,
        sigmas=np.column_stack(usable) * scale if len(usable) == 2 else None,
        correlations=_correlations(run, points, correlation) if correlation else None,
    )
    return Input(points, ground, survey, tuple(components), units)


def screening_definition() -> declare.Parameter:
    help = tr(
        "By default, a station that moves faster than any plate (300 mm/yr) or differs grossly "
        "from all its neighbours is left out and named in the log. Tick this if such motion is "
        "real. Displacements are never screened."
    )
    return declare.advanced(declare.flag("KEEP_OUTLIERS", tr("Keep outlying stations"), help))[0]


def warn_of_units(run: Run, millimetres: np.ndarray) -> None:
    usual, units = float(np.quantile(np.abs(millimetres), 0.95)), run.choice("UNITS")
    if 0 < usual < 0.15 and units in ("mm/yr", "mm"):
        run.warn(
            f"Nearly all values are below {usual:.2g} {units}, which looks like metres. If so, "
            f"set UNITS to {units[1:]}: the results are otherwise 1,000 times too small."
        )
    elif usual > 500 and units in ("cm/yr", "m/yr"):
        run.warn(
            f"Read as {units}, the velocities reach {phrases.number(usual)} mm/yr, far above any "
            "plate's. Unless this is ice or a landslide, set UNITS to mm/yr."
        )


def _correlations(run: Run, points: Points, name: str) -> np.ndarray:
    values = points.columns[name]
    unusable = ~(np.abs(values) < 1)
    if unusable.any():
        run.warn(
            f"'{name}' is empty or not between −1 and 1 at "
            f"{phrases.counted(int(unusable.sum()), 'station')}; 0 is used there "
            f"({points.listed(unusable)})."
        )
    return np.where(unusable, 0.0, values)
