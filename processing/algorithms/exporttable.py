from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterFileDestination

from ...engine.geodesy import text_formats
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..algorithm import About, Algorithm
from ..parameters import carried_verticals, declare, velocities
from ..reading.points import Points
from ..reading.site_names import site_names
from ..reading.symbol_layers import has_fields, holds_strain, read_places, read_principal_strain
from ..reading.units import units_of_input
from ..resources import tr
from ..run import Run
from ..writing.outputs import Outputs

MOST_FEATURES = 1_000_000


class ExportTable(Algorithm):
    def about(self) -> About:
        return About(
            tr("Export table"),
            "prepare",
            tr("export, gmt, pygmt, psvelo, globk, gamit, velocity, strain crosses, text"),
            (
                tr("Writes velocities or strain crosses as a text table for GMT or GAMIT/GLOBK."),
                tr(
                    "The input can be GNSS stations, or the predictions, velocity arrows or strain "
                    "crosses of Strain rate from velocities, in any CRS. The table's coordinates "
                    "are WGS 84 longitude and latitude."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        formats = declare.choice(
            "FORMAT",
            tr("Format"),
            tr(
                "Choose psvelo to plot velocities with gmt velo -Se, psvelo-strain to plot strain "
                "crosses with gmt velo -Sx, or globk for a GLOBK file, which also holds vertical "
                "velocities. auto writes psvelo if the layer has velocities, and psvelo-strain "
                "otherwise."
            ),
            ["psvelo", "psvelo-strain", "globk", "auto"],
        )
        formats.setDefaultValue("auto")
        return [
            declare.layer(
                "INPUT",
                tr("Velocities or strain crosses"),
                tr(
                    "Points or arrows with east and north velocities, a layer of strain crosses, "
                    "or points with principal strains."
                ),
                declare.POINTS,
                declare.LINES,
                optional=False,
            ),
            formats,
            *declare.advanced(*declare.omitting(velocities.definitions(), "INPUT")),
            *carried_verticals.definitions(),
            declare.helped(
                QgsProcessingParameterFileDestination(
                    "OUTPUT", tr("Table"), "Text files (*.txt *.vel *.gmt *.dat);;All files (*)"
                ),
                tr("A text file of space-separated columns, which comment lines at the top name."),
            ),
            QgsProcessingOutputNumber("COUNT", tr("Rows written")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        source, chosen = run.source("INPUT"), run.choice("FORMAT")
        if source.featureCount() > MOST_FEATURES:
            raise KrigStrainError(
                f"INPUT holds {source.featureCount():,} features, and the limit is "
                f"{MOST_FEATURES:,}. Filter it, or draw fewer symbols with SYMBOL_STEP."
            )
        components = [run.text("VE_FIELD"), run.text("VN_FIELD")]
        only_strain = holds_strain(source) and not has_fields(source, components)
        if chosen == "auto":
            chosen = "psvelo-strain" if only_strain else "psvelo"
        if chosen == "psvelo-strain":
            coordinates, principal = read_principal_strain(run)
            text = text_formats.psvelo_strain(coordinates, principal)
        elif only_strain:
            raise KrigStrainError(
                "INPUT holds strain, not velocities. Set FORMAT to psvelo-strain."
            )
        else:
            points, ground = read_places(run, components)
            coordinates = ground.coordinates(points.xy)
            text = _velocity_table(run, points, coordinates, chosen == "globk")
        run.note(f"{phrases.counted(len(coordinates), 'row')} written as {chosen}.")
        outputs.report_values({"COUNT": len(coordinates)})
        if outputs.wants("OUTPUT"):
            outputs.write_text("OUTPUT", text)


def _velocity_table(run: Run, points: Points, coordinates: np.ndarray, for_globk: bool) -> str:
    given = units_of_input(run)
    scale, units = velocities.MILLIMETRES_IN[given], velocities.output_units(given)
    values = np.column_stack([points.columns[run.text(name)] for name in ("VE_FIELD", "VN_FIELD")])
    velocities.warn_of_units(run, values * scale)
    table = np.column_stack([values, _errors(run, points)]) * [scale, scale, scale, scale, 1]
    sites = _sites(run, points, for_globk)
    if not for_globk:
        return text_formats.psvelo(coordinates, table, sites, units)
    if units != "mm/yr":
        raise KrigStrainError("globk holds velocities, not displacements. Set FORMAT to psvelo.")
    fields, missing = carried_verticals.fields(run), np.full(len(table), np.nan)
    if fields.get("su", "su") == "su" and has_fields(points.source, ["vu_sd"]):
        fields["su"] = "vu_sd"
    up, sigma = (
        points.numbers(fields[n]) * scale if n in fields else missing for n in ("vu", "su")
    )
    if lacking := int((~(np.isfinite(up) & (sigma > 0))).sum()):
        run.note(
            f"The vertical velocity or its sigma is missing in {phrases.counted(lacking, 'row')}, "
            f"where the sigma is written as {text_formats.UNMEASURED_SIGMA}."
        )
    return text_formats.globk(coordinates, table, np.column_stack([up, sigma]), sites)


def _errors(run: Run, points: Points) -> np.ndarray:
    """se, sn and corr. None is made up: GMT draws no ellipse for sigmas of 0."""
    fields = velocities.error_fields(run)
    mapped = [f"{run.text(name)}_sd" for name in ("VE_FIELD", "VN_FIELD")]
    if fields[0] in ("", "se") and has_fields(points.source, mapped):
        # Predictions at stations keep the stations' se, sn and corr, which are not their errors.
        fields = [
            *mapped,
            "" if fields[0] else velocities.optional_field(run, "CORR_FIELD", "corr"),
        ]
        run.note(f"The sigmas are taken from {' and '.join(mapped)}.")
    errors = np.column_stack(
        [points.numbers(field) if field else np.zeros(len(points.ids)) for field in fields]
    )
    if not fields[2]:
        run.note(f"The layer has no {'correlations' if fields[0] else 'sigmas'}, so 0 is written.")
    unusable = ~np.column_stack([errors[:, :2] >= 0, np.abs(errors[:, 2]) <= 1])
    if (rows := unusable.any(axis=1)).any():
        run.warn(
            f"A sigma or correlation is empty or impossible in "
            f"{phrases.counted(int(rows.sum()), 'row')}, and is written as 0 "
            f"({points.listed(rows)})."
        )
    return np.where(unusable, 0.0, errors)


def _sites(run: Run, points: Points, for_globk: bool) -> list[str]:
    """GLOBK needs a name in every row, so a row without one is given its number."""
    ids = points.ids.tolist()
    names = site_names(points.source, ids)
    if not names and not for_globk:
        return []
    given = [names.get(i, f"P{number:07d}") for number, i in enumerate(ids, 1)]
    sites = [text_formats.one_word(name) for name in given]
    if changed := sum(before != after for before, after in zip(given, sites)):
        run.note(f"Spaces and signs became underscores in {phrases.counted(changed, 'name')}.")
    longest = text_formats.GLOBK_NAME_LENGTH
    if for_globk and (too_long := sum(len(site) > longest for site in sites)):
        run.warn(
            f"GLOBK's site names have {longest} characters, which {too_long:,} of these exceed. "
            "They are written whole; shorten them if GLOBK must tell them apart."
        )
    return sites
