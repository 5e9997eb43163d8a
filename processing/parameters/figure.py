"""What a figure shows, and the page that it is drawn on."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsProcessingParameterMultipleLayers,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...engine.runtime.errors import KrigStrainError
from ..resources import tr
from ..run import Run
from . import declare

LETTERS = "abcdefghijklmnopqrstuvwx"


@dataclass(frozen=True)
class Page:
    """In millimetres. A journal's column is cut to the figure's height; paper is not."""

    width: float
    height: float
    margin: float
    is_paper: bool


PAGES = {
    "double-column": Page(180, 230, 1.5, False),
    "single-column": Page(85, 230, 1, False),
    "a4": Page(210, 297, 15, True),
    "a4-landscape": Page(297, 210, 15, True),
    "letter": Page(215.9, 279.4, 15, True),
    "letter-landscape": Page(279.4, 215.9, 15, True),
}


def _layers(name: str, label: str, help: str, kind: Any, optional: bool = True) -> Any:
    parameter = QgsProcessingParameterMultipleLayers(name, label, kind, optional=optional)
    return declare.helped(parameter, help)


def _choice(name: str, label: str, help: str, *options: str) -> declare.Parameter:
    return declare.optional(declare.choice(name, label, help, options))


def definitions() -> list[declare.Parameter]:
    return [
        _layers(
            "RASTERS",
            tr("Rasters"),
            tr(
                "Each raster becomes a panel, in this order and with its current colours. A figure "
                "can have up to 24 panels."
            ),
            QgsProcessing.SourceType.TypeRaster,
            optional=False,
        ),
        _layers(
            "OVERLAYS",
            tr("Layers to draw over the rasters"),
            tr(
                "Vector layers such as strain crosses, velocity arrows, stations and faults. Each "
                "gets an entry in the legend."
            ),
            declare.ANY_GEOMETRY,
        ),
        _layers(
            "OWN_PANEL",
            tr("Layers for a panel of their own"),
            tr(
                "Vector layers to draw in a separate first panel, without a raster. This suits "
                "velocity arrows and their ellipses."
            ),
            declare.ANY_GEOMETRY,
        ),
        declare.text(
            "TITLE",
            tr("Title"),
            tr(
                "A title for the whole figure. Leave it empty for a journal, which prints a "
                "caption instead."
            ),
        ),
        _choice(
            "PAGE",
            tr("Page"),
            tr(
                "A journal's double column is 180 mm wide and its single column 85 mm, and both "
                "are cut to the figure's height. The other choices are full sheets of paper."
            ),
            *PAGES,
        ),
        declare.text(
            "BANDS",
            tr("Bands"),
            tr(
                "The bands to draw, by name or number, with one panel for each. Separate the bands "
                "of one raster with commas, and the rasters with semicolons. If not set, each "
                "raster shows the band that its style uses."
            ),
        ),
        declare.optional(
            declare.flag(
                "SAME_COLOURS",
                tr("One colour bar for all panels"),
                tr(
                    "Gives all panels the same colour scale, spanning all their values. Use it for "
                    "maps of one variable, such as at several dates."
                ),
            )
        ),
        *declare.advanced(*_details()),
        declare.file_output(
            "OUTPUT",
            tr("Figure"),
            tr(
                "The file's extension chooses PDF, PNG or SVG. In PDF and SVG, lines and text stay "
                "editable."
            ),
            "PDF files (*.pdf);;PNG files (*.png);;SVG files (*.svg)",
            ticked=True,
        ),
    ]


def _details() -> list[declare.Parameter]:
    return [
        declare.text(
            "HEADINGS",
            tr("Headings of the panels"),
            tr(
                "One heading for each panel, separated by semicolons. An empty entry uses the name "
                "of the layer or band."
            ),
        ),
        declare.text(
            "BAR_LABELS",
            tr("Labels of the colour bars"),
            tr(
                "One label for each panel, separated by semicolons. An empty entry shows the units."
            ),
        ),
        declare.text(
            "OVERLAY_PANELS",
            tr("Panels of each overlay"),
            tr(
                "The letters of the panels on which to draw each overlay, with semicolons between "
                "overlays. For example, 'a;bc' puts the first on panel a and the second on b and "
                "c. If not set, overlays go on every raster, but arrows and crosses alternate "
                "between panels."
            ),
        ),
        declare.number(
            "COLUMNS",
            tr("Panels in a row"),
            tr("The number of panels in each row. If not set, it is chosen to suit the page."),
            1,
            len(LETTERS),
            whole=True,
        ),
        declare.helped(
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            tr(
                "The area that every panel shows. If not set, it is the area in which the rasters "
                "have values."
            ),
        ),
        declare.helped(
            QgsProcessingParameterCrs("CRS", tr("Projection"), optional=True),
            tr(
                "The CRS in which the maps are drawn. If not set, the raster's own is kept if it "
                "is projected and distorts lengths little. Otherwise a conformal projection is "
                "chosen."
            ),
        ),
        _choice(
            "GRATICULE",
            tr("Graticule"),
            tr(
                "degrees labels the maps with longitude and latitude, and projected with the "
                "projection's own coordinates. none draws no graticule."
            ),
            *("degrees", "projected", "none"),
        ),
        _choice(
            "OUTLINES",
            tr("Coasts and borders"),
            tr(
                "Draws coastlines and country borders from the world map that comes with QGIS. "
                "auto draws them only on maps over 500 km wide."
            ),
            *("auto", "countries", "none"),
        ),
        declare.number(
            "SYMBOL_SIZE",
            tr("Factor for line widths and markers"),
            tr(
                "Scales the line widths and marker sizes of the overlays; 1 leaves them unchanged. "
                "If not set, they are reduced in small panels, by half at most."
            ),
            0.1,
            10,
        ),
        declare.number(
            "DPI",
            tr("Dots per inch"),
            tr("The resolution of a PNG file, or of the rasters inside a PDF or SVG file."),
            30,
            1200,
            default=300,
            whole=True,
        ),
        _choice(
            "LAYOUT",
            tr("Print layout in the project"),
            tr(
                "Whether to add the figure to the project as an editable print layout, together "
                "with copies of its layers. auto adds it in the QGIS desktop, but not in scripts."
            ),
            *("auto", "add", "none"),
        ),
    ]


def read_layers(run: Run, name: str) -> list[QgsMapLayer]:
    given = run.raw(name)
    if given is None:
        return []
    layers = run.algorithm.parameterAsLayerList(run.parameters, name, run.context)
    # An optional output of an earlier step in a model may be empty.
    wanted = sum(part not in (None, "") for part in given) if isinstance(given, list) else 1
    if len(layers) < wanted or not all(layer.isValid() for layer in layers):
        raise KrigStrainError(f"One of {name} cannot be opened. Check each path.")
    kind, noun = (QgsRasterLayer, "raster") if name == "RASTERS" else (QgsVectorLayer, "vector")
    for layer in layers:
        if not (isinstance(layer, kind) and layer.isSpatial()):
            raise KrigStrainError(
                f"'{layer.name()}' in {name} is not a {noun} layer that can be drawn. Rasters go "
                "in RASTERS, and points, lines and polygons in OVERLAYS."
            )
    return layers


def read_list(run: Run, name: str, count: int, noun: str) -> list[str]:
    """One entry for each of `count` things; blank where none is given."""
    entries = [entry.strip() for entry in run.text(name).rstrip("; ").split(";")]
    if len(entries) > count and any(entries):
        raise KrigStrainError(
            f"{name} has {len(entries)} entries, but there are {count} {noun}(s). Give one for "
            "each, with semicolons between them."
        )
    return (entries + [""] * count)[:count]


def read_overlay_panels(run: Run, overlays: int, panels: int) -> list[list[int]]:
    """For each overlay its panels' places; none where the choice is left open."""
    places = []
    for entry in read_list(run, "OVERLAY_PANELS", overlays, "overlay"):
        letters = re.sub(r"[\s,()]", "", entry.lower())
        if not set(letters) <= set(LETTERS[:panels]):
            raise KrigStrainError(
                f"OVERLAY_PANELS has '{entry}', but the panels are {', '.join(LETTERS[:panels])}. "
                "Give their letters."
            )
        places.append(sorted(map(LETTERS.index, set(letters))))
    return places
