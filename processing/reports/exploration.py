"""The report of a first look at the data."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from ...engine.core.merging import Merged
from ...engine.core.survey import Survey
from ...engine.runtime import phrases
from ...engine.statistics.exploration import (
    Outliers,
    nearest_distances,
    summary_statistics,
    voronoi_cells,
)
from ...engine.transforms.registry import transform_named
from ..reading.points import Input
from ..run import Run
from ..styles import ramps
from . import plots
from .maps import add_colour_bar, colour_scale
from .page import Report

_MOST_LISTED = 15


def exploration_report(run: Run, data: Input, merged: Merged, outliers: Outliers | None) -> str:
    transform = transform_named(run.choice("TRANSFORM"))
    is_transformed = not transform.is_identity
    name = (
        transform.notation.format(data.fields[0]) if is_transformed else data.titled(data.fields[0])
    )
    survey, measured = merged.original, summary_statistics(data.survey.values[:, 0])
    statistics, gaps = summary_statistics(survey.values[:, 0]), nearest_distances(merged.survey)
    report = Report(run, f"A first look at {data.fields[0]}")
    report.finding(
        f"{phrases.counted(len(survey), 'point')} over {phrases.length(survey.diameter)} run from "
        f"{phrases.number(measured['minimum'])} to {data.quantity(measured['maximum'])}, with a "
        f"median of {phrases.number(measured['median'])}.",
        _shape_finding(statistics, is_transformed),
    )
    report.finding(_spacing_finding(gaps, merged), _outlier_finding(outliers))
    report.heading("Distribution")
    columns = [measured, statistics] if is_transformed else [measured]
    report.table(
        ["Statistic", data.titled(data.fields[0]), name][: len(columns) + 1],
        [[key, *(c[key] for c in columns)] for key in measured],
    )
    report.figure(
        partial(_draw_distribution, survey.values[:, 0], name),
        "Normally distributed values would follow the orange line.",
        3,
    )
    report.heading("Trend")
    report.figure(
        partial(_draw_projections, survey, name),
        "The values projected on an east-west and a north-south plane, with a fitted quadratic. "
        "A slope or a bend suggests a trend; the Trend surface algorithm tests it.",
        3,
    )
    report.heading("Layout")
    report.figure(
        partial(
            _draw_layout,
            merged.survey,
            gaps,
            name,
            survey.xy[outliers.flags] if outliers else np.zeros((0, 2)),
        ),
        "The Voronoi polygon of each point, coloured by its value, with triangles on outliers; "
        "and the distance from each point to its nearest neighbour.",
        4.2,
    )
    _add_coincident(report, data, merged)
    if outliers and outliers.flags.any():
        _add_outliers(report, data, outliers, name)
    return report.html()


def _shape_finding(statistics: dict[str, float], is_transformed: bool) -> str:
    skewness, subject = (
        statistics["skewness"],
        "The transformed values" if is_transformed else "The values",
    )
    if not np.isfinite(skewness):
        return "The values are all the same."
    if abs(skewness) < 1:
        return f"{subject} are fairly symmetric (skewness {skewness:.2f})."
    advice = (
        ": try TRANSFORM = log"
        if skewness > 0 < statistics["minimum"] and not is_transformed
        else ""
    )
    return (
        f"{subject} have a long {'upper' if skewness > 0 else 'lower'} tail (skewness "
        f"{skewness:.2f}){advice}."
    )


def _spacing_finding(gaps: np.ndarray, merged: Merged) -> str:
    if not len(gaps):
        return "There is only one place."
    low, usual, high = np.quantile(gaps, [0.1, 0.5, 0.9])
    text = f"The nearest neighbour is typically {phrases.length(usual)} away."
    if high > 8 * low:
        text += " The points are clustered, so validate by spatial blocks as well."
    shared = int(merged.shares_place.sum())
    return text + (
        f" {shared:,} points share their place with another." if shared else " No points coincide."
    )


def _outlier_finding(outliers: Outliers | None) -> str:
    if outliers is None:
        return ""
    count = int(outliers.flags.sum())
    if not count:
        return "No point stands out from its neighbours."
    return (
        "Unlike their neighbours, and worth checking: "
        f"{phrases.counted(count, 'point')}, listed below."
    )


def _draw_distribution(values: np.ndarray, name: str, figure: Any) -> None:
    histogram, quantiles = figure.subplots(1, 2)
    plots.histogram(histogram, values)
    plots.label(histogram, name, "points", "Histogram")
    plots.normal_quantiles(quantiles, values, values.mean(), values.std())
    plots.label(quantiles, "normal quantile", name, "Normal Q-Q plot")


def _plane(survey: Survey) -> tuple[np.ndarray, float, str]:
    """The origin, unit and unit's name in which a survey is drawn."""
    return (survey.xy.mean(axis=0), *phrases.distance_unit(survey.diameter))


def _draw_projections(survey: Survey, name: str, figure: Any) -> None:
    origin, unit, unit_name = _plane(survey)
    values = survey.values[:, 0]
    places = survey.coordinates if survey.is_wide else (survey.xy - origin) / unit
    labels = (
        ("longitude", "latitude")
        if survey.is_wide
        else [f"{unit_name} {way} of the centre" for way in ("east", "north")]
    )
    for axes, along, label in zip(figure.subplots(1, 2, sharey=True), places.T, labels):
        plots.dots(axes, along, values)
        if len(np.unique(along)) > 3:
            axes.plot(
                *np.polynomial.Polynomial.fit(along, values, 2).linspace(), color=plots.ORANGE
            )
        plots.label(axes, label, name)


def _draw_layout(
    places: Survey, gaps: np.ndarray, name: str, outliers: np.ndarray, figure: Any
) -> None:
    from matplotlib.collections import PolyCollection

    cells, spacing = figure.subplots(1, 2, gridspec_kw={"width_ratios": [2, 1]})
    origin, unit, unit_name = _plane(places)
    shown = plots.thinned(len(places))
    xy, marked = ((points - origin) / unit for points in (places.xy[shown], outliers))
    if places.is_wide:
        xy, marked, unit_name = (
            places.coordinates[shown],
            places.frame.unproject(outliers),
            "degrees",
        )
    rings, rectangle = voronoi_cells(xy)
    values = places.values[shown, 0]
    coloured = PolyCollection(
        rings,
        array=values,
        edgecolors="white",
        linewidths=0.2,
        **colour_scale(ramps.sequential(values)),
    )
    cells.add_collection(coloured)
    cells.plot(*xy.T, "o", color="black", markersize=1.2, markeredgewidth=0)
    cells.plot(*marked.T, "^", color="white", markeredgecolor="black", markersize=6)
    cells.set(xlim=rectangle[[0, 2], 0], ylim=rectangle[[0, 2], 1], aspect=1)
    plots.label(cells, unit_name, unit_name, name)
    add_colour_bar(figure, cells, coloured)
    unit, unit_name = phrases.distance_unit(float(gaps.max(initial=0)))
    plots.histogram(spacing, gaps / unit)
    plots.label(spacing, f"nearest neighbour ({unit_name})", "points", "Spacing")


def _place(data: Input, row: int) -> list[str]:
    return [str(data.points.ids[row]), *(f"{value:.9g}" for value in data.points.xy[row])]


def _add_coincident(report: Report, data: Input, merged: Merged) -> None:
    rows = np.flatnonzero(merged.shares_place)
    if not len(rows):
        return
    rows = rows[np.argsort(merged.groups[rows], kind="stable")]
    values = data.survey.values[:, 0]
    groups = np.split(rows, np.flatnonzero(np.diff(merged.groups[rows])) + 1)
    groups.sort(key=lambda group: -np.ptp(values[group]))
    report.heading("Coincident points")
    report.paragraph(
        f"{phrases.counted(len(groups), 'place')} with more than one point; the interpolators "
        "average each. Those that disagree most:"
    )
    report.table(
        ["First feature", "x", "y", "Points", "Least", "Greatest"],
        [
            [*_place(data, g[0]), len(g), values[g].min(), values[g].max()]
            for g in groups[:_MOST_LISTED]
        ],
    )


def _add_outliers(report: Report, data: Input, outliers: Outliers, name: str) -> None:
    validation, rows = outliers.validation, np.flatnonzero(outliers.flags)
    z = validation.z_score[:, 0]
    report.heading("Spatial outliers")
    report.paragraph(
        "Each point is kriged from the others. Where the values vary much more in one area, "
        "correct values there can stand out too, so check before deleting any. The largest "
        "outliers are:"
    )
    report.table(
        ["Feature", "x", "y", name, "Estimate", "z-score"],
        [
            [*_place(data, row), validation.observed[row, 0], validation.estimate[row, 0], z[row]]
            for row in rows[np.argsort(-np.abs(z[rows]))][:_MOST_LISTED]
        ],
    )
