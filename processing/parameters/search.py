"""The search group: which points each estimate uses."""

from __future__ import annotations

from ...engine.solvers.neighbours import Search
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    return declare.advanced(
        declare.number(
            "NEIGHBOURS",
            tr("Neighbours"),
            tr(
                "The number of nearest points to use for each prediction; 0 uses all points. If "
                "not set, all are used, and thousands of points are solved in overlapping patches "
                "that are blended without seams. A small number can leave steps in the map."
            ),
            0,
            whole=True,
        ),
        declare.number(
            "MIN_NEIGHBOURS",
            tr("Minimum number of neighbours"),
            tr(
                "Cells with fewer points than this in their search neighbourhood are left as "
                "NoData."
            ),
            0,
            whole=True,
        ),
        declare.length(
            "SEARCH_RADIUS",
            tr("Search radius"),
            tr(
                "Only points within this many metres are used for a prediction. With an "
                "anisotropic model the search area is an ellipse, and this is its major semi-axis."
            ),
        ),
        declare.number(
            "SECTORS",
            tr("Sectors (1, 4 or 8)"),
            tr(
                "Divides the search neighbourhood into sectors and shares the neighbours among "
                "them, so that they do not all come from one cluster. The number of neighbours is "
                "the total over all sectors."
            ),
            1,
            8,
            default=1,
            whole=True,
        ),
        declare.number(
            "SECTOR_OFFSET",
            tr("Rotation of the sectors (degrees)"),
            tr(
                "Rotates the sectors clockwise. At 0, the first sector starts at north, or at the "
                "major axis of a search ellipse. Four sectors rotated by 45 match ArcGIS's \"4 "
                'sectors with 45° offset".'
            ),
            -360,
            360,
            default=0,
        ),
    )


def read(run: Run) -> Search:
    search = Search(
        run.integer("NEIGHBOURS"),
        run.integer("MIN_NEIGHBOURS") or 1,
        run.number("SEARCH_RADIUS"),
        run.integer("SECTORS") or 1,
        run.number("SECTOR_OFFSET") or 0.0,
    )
    if not search.has_sectors:
        run.warn_if_set("unless NEIGHBOURS are shared among 4 or 8 SECTORS", "SECTOR_OFFSET")
    elif search.sector_offset % (360 / search.sectors) == 0:
        run.warn_if_set("when it turns each sector onto another", "SECTOR_OFFSET")
    return search
