"""The report of indicator kriging."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.core.field import Targets
from ...engine.fitting.indicators import LEAST_FOR_OWN_MODEL
from ...engine.methods.indicator import IndicatorFit, exceedances
from ...engine.runtime import phrases
from ...engine.statistics.class_validation import ClassValidation, reliability
from ..area import Cells, MapArea
from ..reading.classes import Legend
from ..reading.points import Input
from ..run import Run
from ..styles import ramps
from ..styles.classes import colours_of
from . import plots
from .maps import Overview, Panel, add_maps, draw_map, stretch_of
from .page import Report

_OVERVIEW_CELLS, _MOST_PANELS, _BINS = 12_000, 8, 5
_FLATTERING = 0.03  # by which the held-out points are surer than the cells


def indicator_report(
    run: Run,
    data: Input,
    legend: Legend,
    fitted: IndicatorFit,
    validation: ClassValidation,
    area: MapArea,
) -> str:
    def evaluate(cells: Cells) -> dict[str, np.ndarray]:
        probabilities = fitted.probabilities(Targets(cells.coordinates), run.progress.only_cancel())
        return dict(zip(legend.names, probabilities.T))

    overview = Overview.of(area, data.survey, evaluate, _OVERVIEW_CELLS)
    probabilities = np.stack([overview.bands[name] for name in legend.names], axis=-1)
    mapped = probabilities[np.isfinite(probabilities[..., 0])]
    report = Report(run, f"{run.algorithm.displayName()}: {data.fields[0]}")
    if len(mapped):
        sure = mapped.max(axis=1).mean()
        report.finding(
            f"By its own probabilities, the map shows the right class on {sure:.0%} of its cells.",
            "The class is easier to predict at the points than in most cells, so the scores that "
            "follow are optimistic." * bool(validation.scores.confidence > sure + _FLATTERING),
        )
        _add_maps(report, overview, legend, fitted, probabilities)
    report.finding(
        _finding(validation),
        f"The map is based on {phrases.counted(len(data.survey), 'point')} in {len(legend.names)} "
        "classes.",
    )
    _add_classes(report, legend, fitted, mapped)
    if validation.scores.n:
        _add_validation(report, legend, validation)
    _add_models(report, legend, fitted)
    return report.html()


def _finding(validation: ClassValidation) -> str:
    scores = validation.scores
    if not scores.n:
        return "The map was not validated."
    return (
        f"The likeliest class is right at {scores.accuracy:.0%} of the points that were held out, "
        f"and was given a probability of {scores.confidence:.0%} on average. The nearest sample's "
        f"class is right at {scores.nearest_accuracy:.0%}. The Brier score is {scores.brier:.3f}, "
        f"against {scores.nearest_brier:.3f} for the nearest sample; lower is better."
    )


def _add_maps(
    report: Report,
    overview: Overview,
    legend: Legend,
    fitted: IndicatorFit,
    probabilities: np.ndarray,
) -> None:
    box, colours = overview.area.grid.box, colours_of(legend)
    classes = np.where(np.isnan(probabilities[..., 0]), np.nan, probabilities.argmax(axis=-1))

    def draw(figure: Any) -> None:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        axes = figure.add_subplot()
        scale = {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(colours) - 0.5}
        draw_map(axes, overview, classes, "Likeliest class", scale)
        if len(overview.points) < 1000:
            own = np.array(colours)[fitted.classes]
            axes.scatter(
                *overview.points.T, s=14, c=own, edgecolors="black", linewidths=0.5, zorder=3
            )
        # The space keeps a name that starts with an underscore in the legend.
        names = [f" {plots.literal(name[:30])}" for name in legend.names]
        axes.legend(
            [Patch(color=colour) for colour in colours],
            names,
            loc="upper left",
            bbox_to_anchor=(1, 1),
            ncol=1 + (len(names) > 15),
            fontsize=8,
            frameon=False,
        )

    report.heading("Maps")
    height = float(np.clip(7 * box.height * stretch_of(overview.area) / box.width + 0.6, 3.4, 5.5))
    report.figure(draw, "The likeliest class. Dots are the data.", height)
    commonest = np.argsort(-np.bincount(fitted.classes, minlength=len(colours)), kind="stable")
    panels = [
        Panel(name, f"Probability: {name}", lambda _: ramps.between(0, 1, ramps.MAGMA_REVERSED))
        for name in (legend.names[index] for index in np.sort(commonest[:_MOST_PANELS]))
    ]
    which = "each class" if len(panels) == len(colours) else f"the {len(panels)} commonest classes"
    add_maps(report, overview, panels, f"The probability of {which}.")


def _add_classes(report: Report, legend: Legend, fitted: IndicatorFit, mapped: np.ndarray) -> None:
    count = len(legend.names)
    points = np.bincount(fitted.classes, minlength=count)
    cells = len(mapped) or np.nan
    shares = (
        points / points.sum(),
        mapped.sum(axis=0) / cells,
        np.bincount(mapped.argmax(axis=1), minlength=count) / cells,
    )
    report.heading("Classes")
    report.table(
        [
            "Class",
            "Code",
            "Points",
            "Of the points (%)",
            "Area to expect (%)",
            "Area as mapped (%)",
        ],
        zip(legend.names, map(str, legend.codes), points, *(np.round(100 * s, 1) for s in shares)),
    )
    report.aside(
        "The expected area of a class comes from its mean probability over the map. Use it for "
        "totals, because the map of the likeliest class overstates common classes and "
        "understates rare ones."
    )


def _add_validation(report: Report, legend: Legend, validation: ClassValidation) -> None:
    scores, confusion, scored = validation.scores, validation.confusion, validation.is_scored
    stated, outcomes = validation.probabilities[scored], validation.outcomes[scored]
    shares = validation.outcomes.mean(axis=0)
    report.heading("Validation")
    report.paragraph(
        f"By {validation.plan.describe()}, on {phrases.counted(scores.n, 'point')}. "
        + (
            "The models were refitted for each fold."
            if validation.plan.refit
            else "The models were fitted once, to all points."
        )
    )
    rivals = [
        ("indicator kriging", scores.accuracy, scores.brier),
        ("the nearest sample's class", scores.nearest_accuracy, scores.nearest_brier),
        (
            "the classes' overall shares",
            outcomes[:, shares.argmax()].mean(),
            ((shares - outcomes) ** 2).sum(axis=1).mean(),
        ),
    ]
    report.table(
        ["Method, on the same folds", "Right (%)", "Brier score"],
        [[name, round(100 * right, 1), round(brier, 3)] for name, right, brier in rivals],
        marked=0,
    )
    report.aside(
        "The Brier score is the squared error of the probabilities, summed over the classes and "
        "averaged over the points. It is 0 for predictions that are certain and right, and 2 for "
        "ones that are certain and wrong."
    )
    with np.errstate(invalid="ignore"):
        found, borne_out = (np.round(100 * confusion.diagonal() / confusion.sum(a)) for a in (1, 0))
    rows = [[name, *row, share] for name, row, share in zip(legend.names, confusion, found)]
    report.table(
        ["True class", *legend.names, "Found (%)"], [*rows, ["Right (%)", *borne_out, None]]
    )
    report.aside(
        "The confusion table counts the held-out points by their true class, in rows, and their "
        "likeliest class, in columns."
    )
    if legend.thresholds:
        above, were_above = exceedances(stated), exceedances(outcomes)
        errors = ((above - were_above) ** 2).mean(axis=0)
        report.table(
            ["Event", "Points", "Brier score", "That of its overall share"],
            zip(legend.exceedance_names, were_above.sum(axis=0), errors, were_above.var(axis=0)),
        )

    def draw(figure: Any) -> None:
        axes, bins = figure.add_subplot(), reliability(stated, outcomes, _BINS)
        axes.plot([0, 1], [0, 1], color=plots.GREY, linewidth=1)
        axes.plot(bins[:, 0], bins[:, 1], "o-", color=plots.BLUE, clip_on=False)
        for x, y, count in bins:
            axes.annotate(
                f"{count:,.0f}",
                (x, y),
                (6, -10 if y > 0.1 else 6),
                textcoords="offset points",
                fontsize=8,
            )
        axes.set(xlim=(0, 1), ylim=(0, 1), aspect=1)
        plots.label(axes, "Stated probability", "Share that came true")

    report.figure(
        draw,
        "Well-calibrated probabilities lie on the diagonal. Each dot shows how many "
        "probabilities it summarises; there is one for each class at each held-out point.",
        3.6,
        4.2,
    )


def _add_models(report: Report, legend: Legend, fitted: IndicatorFit) -> None:
    has_faults = bool(fitted.survey.faults)
    rows = []
    for name, model, is_shared in zip(legend.indicator_names, fitted.models, fitted.is_shared):
        covariance = model.components[0]
        main = covariance.main
        ellipse = (None, None) if main.is_isotropic else (main.minor, round(main.azimuth) % 180)
        rows.append(
            [
                name,
                f"{main.family}{', shared' * is_shared}",
                round(covariance.nugget, 5),
                covariance.sill,
            ]
            + [main.range, *ellipse]
            + [covariance.fault_strength] * has_faults
        )
    report.heading("Models")
    report.table(
        ["Indicator", "Model", "Nugget", "Partial sill", "Range (m)", "Minor range (m)", "Azimuth"]
        + ["Fault strength"] * has_faults,
        rows,
    )
    if any(fitted.is_shared):
        report.aside(
            f"An indicator with under {LEAST_FOR_OWN_MODEL} points on one side takes a shared "
            "model, which is fitted to all indicators together."
        )
