from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingOutputString, QgsProject

from ..algorithm import About, Algorithm
from ..figure import composition, export, panels, project
from ..parameters import figure
from ..resources import tr
from ..run import Run
from ..writing.outputs import Outputs


class Figure(Algorithm):
    def about(self) -> About:
        return About(
            tr("Figure for a journal"),
            "publish",
            tr("figure, print, layout, map, pdf, png, svg, legend, colour bar, scale bar, paper"),
            (
                tr("Lays out rasters as the panels of a figure, and saves it as PDF, PNG or SVG."),
                tr(
                    "Each panel has a graticule and a colour bar with units. The figure also gets "
                    "a scale bar, and keys that show the scale of any velocity arrows and strain "
                    "crosses."
                ),
                tr(
                    "In the desktop the figure also appears under Project ▸ Layouts, where you "
                    "can edit it. Your layers and their styles are not changed."
                ),
            ),
        )

    def group(self) -> str:
        return tr("Publish")

    def flags(self) -> Any:
        # A layout is a graphics scene, which only the main thread may build or draw.
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def definitions(self) -> list[Any]:
        return [
            *figure.definitions(),
            QgsProcessingOutputString("LAYOUT_NAME", tr("Name of the print layout")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        home = project.Home.read(run)
        ending = export.read_format(run) if outputs.wants("OUTPUT") else None
        content = panels.read(run, run.progress.part(0, 0.3))
        # Building a layout would mark the project as changed, even if it is not added.
        with QgsProject.blockDirtying(home.project):
            drawing = composition.compose(run, content, home.project, run.progress.part(0.3, 0.5))
            if ending:
                outputs.write_bytes("OUTPUT", export.exported(drawing.layout, ending))
        run.progress.step(0.95)
        run.progress.check()
        if home.keeps_layout:
            outputs.report_values({"LAYOUT_NAME": home.add(run, drawing.layout, drawing.layers)})
