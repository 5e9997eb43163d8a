"""The section of a report that shows a covariance model, and what it was chosen from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.core.survey import Survey
from ...engine.core.trend import trend_residuals
from ...engine.covariance import description
from ...engine.covariance.empirical import Bins, Lags, Variogram, empirical_variogram
from ...engine.covariance.model import Covariance, Structure
from ...engine.fitting.candidates import Candidate
from ...engine.fitting.ranking import standing
from ...engine.fitting.selection import Fit
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.interpolation import Interpolation
from ...engine.methods.kriging import Kriging
from ...engine.runtime import phrases
from ...engine.runtime.progress import Progress
from ...engine.solvers.propagation import completed
from . import plots
from .ellipses import add_local_ellipses
from .page import Report

_MOST_POINTS_PLOTTED = 1_500


def add_method(report: Report, fitted: Interpolation[Any], progress: Progress) -> None:
    report.heading("Model")
    for line in fitted.method.describe():
        report.paragraph(line)
    if isinstance(fitted.method, Kriging):
        _add_covariance(report, fitted.merged.survey, fitted.method, progress)


def _add_covariance(report: Report, survey: Survey, method: Kriging, progress: Progress) -> None:
    fit, model = method.fitted, method.model_in_use
    # The dots are those that a least-squares fit saw.
    is_binned = method.settings.fit != "reml" and method.model is None
    binning = method.settings if is_binned else ModelSettings()
    if len(survey) > 5:
        # Locked faults are no barriers, and the pairs across them need not be set apart.
        survey = replace(survey, faults=()) if model.slip else survey
        drawn = " Each censored value is replaced by one drawn from the model." * survey.has_bounds
        survey = completed(survey, model, progress.only_cancel())
        residuals = trend_residuals(survey, model.trend_order, model.axes_angle)
        variograms = [
            empirical_variogram(
                survey,
                column,
                Lags.for_survey(survey, binning.lag_size, binning.lag_count),
                estimator=binning.estimator,
                most_points=_MOST_POINTS_PLOTTED,
                progress=progress.only_cancel(),
            )
            for column in residuals.T
        ]
        noise = np.einsum("nii->ni", survey.along_axes(model.axes_angle)[1]).mean(axis=0)

        def draw(figure: Any) -> None:
            panels = figure.subplots(1, len(variograms), squeeze=False, gridspec_kw=_SIDE_BY_SIDE)[
                0
            ]
            for index, (axes, name) in enumerate(zip(panels, description.component_names(model))):
                draw_variogram(axes, variograms[index], model.marginals[index], noise[index], name)

        typical = (
            " The model is non-stationary, and the curves show it where its local variance "
            "factors are 1." * bool(model.local)
        )
        report.figure(draw, VARIOGRAM_CAPTION + typical + drawn, 3, is_placed=True)
    if model.local:
        add_local_ellipses(report, survey, model)
    with report.folded(
        "The model's parameters" + ", and the other candidates" * bool(fit.rankings)
    ):
        add_parameters(report, fit)


_SIDE_BY_SIDE = {"left": 0.09, "right": 0.985, "bottom": 0.15, "top": 0.91, "wspace": 0.22}
VARIOGRAM_CAPTION = (
    "The empirical semivariogram of the residuals from the trend (larger dots have more pairs), "
    "and the model. A REML fit gives most weight to short distances, which matter most for the "
    "map, so it may pass far from the dots at long distances."
)


def add_parameters(report: Report, fit: Fit) -> None:
    names = description.signal_names(fit.model)
    rows = [
        [
            name or "–",
            "zonal " * s.zonal + s.shape.title,
            c.nugget,
            s.sill,
            "endless" if s.zonal else s.range,
            s.minor,
            None if s.is_isotropic else s.azimuth,
            _gstat_form(s),
            s.correlation_length,
        ]
        for name, c in zip(names, fit.model.signals)
        for s in c.structures
    ]
    header = [
        "Component",
        "Structure",
        "Nugget",
        "Partial sill",
        "Range (m)",
        "Minor range (m)",
        "Azimuth (°)",
    ]
    header += ["gstat model and scale (m)", "Correlation length (m)"]
    first = int(len(names) == 1)
    report.table(header[first:], [row[first:] for row in rows])
    report.aside(
        "The correlation length is the distance at which the covariance falls to half, as is "
        "usual in geodesy."
    )
    if any(structure.zonal for structure in fit.model.structures):
        report.aside(
            "A zonal structure is constant along its azimuth. Its scale and correlation length "
            "are measured across that."
        )
    for name, ranking in zip(names, fit.rankings):
        if len(ranking) > 1:
            _add_ranking(report, name, ranking)


def _gstat_form(structure: Structure) -> str:
    if structure.shape.gstat is None:
        return "–"
    name, scale = structure.shape.gstat
    return f"{name}: {phrases.number(structure.range * scale)}"


def _add_ranking(report: Report, name: str, ranking: Sequence[Candidate]) -> None:
    heading, scores = "Misfit to the bins", [candidate.misfit for candidate in ranking]
    if ranking[0].held_out_rmse is not None:
        heading, scores = "Leave-one-out RMSE", [c.held_out_rmse for c in ranking]
    is_by_likelihood = scores[0] is None
    if is_by_likelihood:
        heading = "Deviance above the best"
        scores = [round(standing(c) - standing(ranking[0]), 1) for c in ranking]
    report.paragraph(f"Ranking of the candidates{f', {name}' if name else ''}:")
    report.table(
        ["Model", "Anisotropy", "Nugget", "Partial sill", "Range (m)", heading],
        [
            [
                c.main.shape.title if c.sill else "pure nugget",
                _anisotropy(c),
                c.nugget,
                c.sill,
                c.main.range if c.sill else None,
                score,
            ]
            for c, score in zip((candidate.covariance for candidate in ranking), scores)
        ],
        marked=0,
    )
    if is_by_likelihood:
        report.aside(
            "The last column is the difference in deviance (−2 ln likelihood), with penalties "
            "for each fitted parameter, for anisotropy and for very smooth models. Models within "
            "about 2 of each other fit equally well."
        )


def _anisotropy(covariance: Covariance) -> str:
    kinds = [
        f"{'zonal' if s.zonal else f'{s.range / s.minor:.1f} to 1'}, at {s.azimuth:.0f}°"
        for s in covariance.structures
        if not s.is_isotropic
    ]
    return "; ".join(kinds) or "none"


def draw_bins(
    axes: Any, bins: Bins, row: int, values: np.ndarray, unit: float, **style: Any
) -> None:
    sizes = 8 + 40 * np.sqrt(bins.pairs[row] / max(bins.pairs.max(), 1))
    axes.scatter(bins.distance[row] / unit, values[row], sizes, zorder=3, **style)


def axes_of(covariance: Covariance) -> list[tuple[float, str, str]]:
    """The azimuth, line style and label of each curve that shows a model."""
    azimuth = covariance.grain
    if azimuth is None:
        return [(0.0, "-", "model")]
    return [(azimuth, "-", f"model along {azimuth:.0f}°"), (azimuth + 90, "--", "model across")]


def draw_variogram(
    axes: Any, variogram: Variogram, covariance: Covariance, noise: float, title: str = ""
) -> None:
    unit, unit_name = phrases.distance_unit(variogram.lags.reach)
    series = [(variogram.overall, {"color": plots.BLUE, "label": "data"})]
    if variogram.across_faults is not None:
        series.append(
            (
                variogram.across_faults,
                {"color": plots.COLOURS[2], "marker": "x", "label": "pairs across a fault"},
            )
        )
    for bins, style in series:
        draw_bins(axes, bins, 0, bins.semivariance, unit, **style)
    lengths = np.linspace(0, variogram.lags.reach, 200)
    for azimuth, dashes, name in axes_of(covariance):
        values = covariance.semivariance_along(lengths, azimuth) + noise * covariance.sigma_factor
        axes.plot(lengths / unit, values, dashes, color=plots.ORANGE, linewidth=1.3, label=name)
    highest = max(np.nan_to_num(bins.semivariance).max() for bins, _ in series)
    axes.set(xlim=(0, lengths[-1] / unit), ylim=(0, 1.3 * highest or None))
    axes.legend(fontsize=8, frameon=False)
    plots.label(axes, f"distance ({unit_name})", "semivariance", title)
