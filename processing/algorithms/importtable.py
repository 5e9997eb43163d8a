from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingOutputNumber,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
)

from ...engine.runtime.errors import KrigStrainError
from ...engine.tables import TableOptions, read_table
from ...engine.tables.model import quoted
from ..algorithm import About, Algorithm
from ..parameters import declare
from ..parameters.velocities import MILLIMETRES_IN
from ..reading.ground import wgs84
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs


class ImportTable(Algorithm):
    def about(self) -> About:
        return About(
            tr("Import table"),
            "prepare",
            tr(
                "import, csv, xlsx, gnss, gps, velocity, globk, gamit, psvelo, pbo, "
                "midas, gslib, sinex, ssc, bernese, visr"
            ),
            (
                tr("Turns a table of measurements or a GNSS velocity file into a layer of points."),
                tr(
                    "It reads CSV, TSV, xlsx, xls, ods, GAMIT/GLOBK, GMT psvelo, PBO/GAGE, NGL "
                    "MIDAS, VISR, SINEX, SSC, Bernese, GSLIB and tables copied from papers. The "
                    "columns, units and encoding are detected automatically, so check in the log "
                    "that each column was understood correctly."
                ),
                tr(
                    "A velocity file gives the fields site, ve and vn (east and north velocity), "
                    "se and sn (their standard errors) and corr (the correlation of those errors), "
                    "and vu and su if it has vertical velocities. They are in mm/yr, and the other "
                    "algorithms find them by these names. Earth-centred X, Y, Z positions and "
                    "velocities are converted."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            declare.helped(
                QgsProcessingParameterFile("INPUT", tr("Table or velocity file")),
                tr(
                    "A text table, a GNSS velocity file, or an xlsx, xls or ods workbook. It may "
                    "be compressed as gz, bz2, xz or zip."
                ),
            ),
            declare.helped(
                QgsProcessingParameterCrs("CRS", tr("CRS of the coordinates"), optional=True),
                tr(
                    "Set this unless the coordinates are WGS 84 longitude and latitude, or a "
                    "column gives their CRS as an EPSG code or WKT."
                ),
            ),
            *declare.advanced(
                declare.text(
                    "X_COLUMN",
                    tr("Longitude or x column"),
                    tr(
                        "The column's name, or its number counting from 1. If not set, it is "
                        "detected."
                    ),
                ),
                declare.text(
                    "Y_COLUMN",
                    tr("Latitude or y column"),
                    tr(
                        "The column's name, or its number counting from 1. If not set, it is "
                        "detected."
                    ),
                ),
                declare.text(
                    "COLUMNS",
                    tr("Names of all the columns"),
                    tr(
                        "Use this if the file has no header or its columns are misread. List a "
                        "name for every column in order, such as lon,lat,ve,vn,se,sn,-,site. A "
                        "dash drops that column."
                    ),
                ),
                declare.choice(
                    "UNITS",
                    tr("Units of the velocities"),
                    tr(
                        "The units used in the file. auto detects them from the header, the file "
                        "format or the size of the values."
                    ),
                    ["auto", *MILLIMETRES_IN],
                ),
                declare.text(
                    "ENCODING",
                    tr("Encoding"),
                    tr(
                        "The text encoding of the file, such as utf-8 or cp1256. If not set, it is "
                        "detected."
                    ),
                ),
                declare.choice(
                    "DECIMAL",
                    tr("Decimal mark"),
                    tr(
                        "Whether the file uses a decimal point or a decimal comma. Set it if auto "
                        "misreads numbers such as 1,234."
                    ),
                    ["auto", "point", "comma"],
                ),
                declare.text(
                    "SHEET",
                    tr("Sheet of a workbook"),
                    tr(
                        "The column's name, or its number counting from 1. If not set, it is "
                        "detected."
                    ),
                ),
                declare.text(
                    "MEMBER",
                    tr("File in a ZIP archive"),
                    tr("The name of the file to read, if the archive holds several tables."),
                ),
                declare.helped(
                    QgsProcessingParameterFile(
                        "COORDINATES", tr("Coordinates for Bernese velocities"), optional=True
                    ),
                    tr(
                        "The CRD file with the stations' coordinates. If not set, the CRD file "
                        "with the same name and folder as the VEL file is used."
                    ),
                ),
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Points"),
                tr("One point for each row that has coordinates."),
                declare.POINTS,
                True,
            ),
            QgsProcessingOutputNumber("COUNT", tr("Points imported")),
            QgsProcessingOutputNumber("SKIPPED", tr("Rows skipped")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        crs = run.crs("CRS")
        options = TableOptions(
            x_column=run.text("X_COLUMN"),
            y_column=run.text("Y_COLUMN"),
            columns=run.text("COLUMNS"),
            units=run.choice("UNITS").replace("auto", ""),
            encoding=run.text("ENCODING"),
            decimal=run.choice("DECIMAL").replace("auto", ""),
            sheet=run.text("SHEET"),
            geographic=None if crs is None else crs.isGeographic(),
            member=run.text("MEMBER"),
            geocentric=crs is not None and "+proj=geocent" in crs.toProj(),
            coordinates=run.text("COORDINATES"),
        )
        table = read_table(run.text("INPUT"), options, run.progress.part(0, 0.6).step)
        for note in table.notes:
            run.note(note)
        for warning in table.warnings:
            run.warn(warning)
        if table.from_geocentric and crs is not None and not crs.isGeographic():
            if not options.geocentric:
                run.warn("CRS was not used: this format has Earth-centred coordinates.")
            crs = None
        crs = _crs_of_points(run, crs, table.crs)
        outputs.report_values({"COUNT": len(table.x), "SKIPPED": table.skipped})
        if outputs.wants("OUTPUT"):
            points = map(geometries.point, np.column_stack([table.x, table.y]))
            features = Features.of("Point", crs, points, table.columns)
            outputs.write_features("OUTPUT", features, styles.stations())


def _crs_of_points(
    run: Run, given: QgsCoordinateReferenceSystem | None, named: str
) -> QgsCoordinateReferenceSystem:
    """The parameter outranks what the file names."""
    if not named:
        return given or wgs84()
    own = QgsCoordinateReferenceSystem(f"WKT:{named}" if "[" in named else named)
    if given is None and not own.isValid():
        raise KrigStrainError(f"QGIS does not know the file's system, {quoted(named)}. Set CRS.")
    if given is not None and given != own:
        run.warn(
            f"CRS is {given.authid() or given.description()}, although the file says "
            f"{own.authid() or quoted(named)}. Clear CRS to follow the file."
        )
    return given or own
