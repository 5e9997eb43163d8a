"""Whether the other quantities of a co-kriging help, and how the model ties them together."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations, combinations_with_replacement
from typing import Any

import numpy as np

from ...engine.core.trend import trend_residuals
from ...engine.covariance.cokriging import cofields_of, sill_matrices, unit_covariances
from ...engine.covariance.cross_variograms import CrossVariogram, cross_variogram
from ...engine.covariance.empirical import Lags
from ...engine.covariance.model import Model
from ...engine.methods.cokriging import Cokriging
from ...engine.methods.interpolation import Interpolation
from ...engine.runtime import phrases
from ...engine.runtime.progress import Progress
from ...engine.statistics.cokriging_gain import CokrigingGain
from ...engine.statistics.crossvalidation import Validation
from ...engine.transforms.registry import transform_named
from ..reading.points import Input
from . import plots
from .model import axes_of, draw_bins
from .page import Report

_VERDICTS = {"helps": "help", "harms": "do harm", "unclear": "make no clear difference"}


def gain_findings(data: Input, gain: CokrigingGain | None) -> list[str]:
    if gain is None:
        return ["Whether the other quantities help was not validated."]

    def rmse(validation: Validation) -> str:
        return data.quantity(validation.scores[0].rmse)

    findings = [
        f"Over the map, the other quantities {_VERDICTS[gain.verdict(gain.joint)]}: the RMSE of "
        f"held-out places is {rmse(gain.joint)} with them, and {rmse(gain.alone)} by kriging alone."
    ]
    if gain.collocated is not None:
        findings.append(
            f"At places where they were measured and '{data.fields[0]}' was not, they "
            f"{_VERDICTS[gain.verdict(gain.collocated)]}: the RMSE is {rmse(gain.collocated)}."
        )
    if not gain.is_tied:
        findings.append(
            f"Their correlation with '{data.fields[0]}' is no stronger than chance would give."
        )
    return findings


def add_cokriging(
    report: Report,
    data: Input,
    fitted: Interpolation[Cokriging],
    gain: CokrigingGain | None,
    progress: Progress,
) -> None:
    model = fitted.method.fitted.model
    report.finding(*gain_findings(data, gain))
    report.heading("The other quantities")
    if gain is not None:
        _add_gain(report, data, gain)
    names = [transform_named(model.transform).notation.format(data.fields[0])]
    names += [
        transform_named(own.transform).notation.format(own.name)
        for own in cofields_of(model).quantities
    ]
    _add_variograms(report, fitted, names, progress)
    with report.folded("The sills and correlations of all quantities"):
        _add_numbers(report, model, names)


def _add_gain(report: Report, data: Input, gain: CokrigingGain) -> None:
    rivals = {
        "co-kriging, where nothing was measured": gain.joint,
        "co-kriging, where the others were measured": gain.collocated,
        "kriging alone": gain.alone,
    }
    header = ["Method, on the same folds", data.titled("RMSE"), "Change (%)"]
    report.table(
        [*header, "Mean absolute error", "RMSSE", "R²"],
        [
            [name, s.rmse, round(100 * gain.change(own), 1), s.mae, s.rmsse, s.r2]
            for name, own in rivals.items()
            if own is not None
            for s in own.scores
        ],
        marked=0,
    )
    report.aside(
        "The first row holds out every value at a location, so it shows the error to expect in "
        "the map's cells. A change counts as clear if it is over 2 % and over twice its standard "
        "error. Quantities that were measured at the same places as the mapped one, and nowhere "
        "else, seldom improve a map."
    )


def _add_variograms(
    report: Report, fitted: Interpolation[Cokriging], names: list[str], progress: Progress
) -> None:
    model, primary = fitted.method.fitted.model, fitted.merged.survey
    if len(primary) <= 5:
        return
    surveys = [
        replace(own, values=trend_residuals(own, model.trend_order))
        for own in (primary, *fitted.method.others.values())
    ]
    lags, count = Lags.for_survey(primary), len(surveys)
    variograms = {
        (i, j): cross_variogram(surveys[i], surveys[j], lags, progress)
        for i, j in combinations_with_replacement(range(count), 2)
    }
    # Sigmas lift the primary's own variogram, and no other.
    noise = float(fitted.method.measurement_variances(primary)[~primary.is_uninformative].mean())

    def draw(figure: Any) -> None:
        layout = figure.add_gridspec(*((1, 3) if count == 2 else (count, count)))
        for index, ((i, j), variogram) in enumerate(variograms.items()):
            axes = figure.add_subplot(layout[index] if count == 2 else layout[j, i])
            unit_name = _draw_pair(axes, variogram, model, (i, j), lags, noise * (j == 0))
            title = names[i] if i == j else f"{names[i][:20]} × {names[j][:20]}"
            kind = "covariance" if variogram.is_covariance else "semivariance"
            is_outer = count == 2 or j == count - 1
            plots.label(
                axes, f"distance ({unit_name})" * is_outer, "cross-" * (i != j) + kind, title
            )
            if not index:
                axes.legend(fontsize=8, frameon=False)

    apart = any(variogram.is_covariance for variogram in variograms.values())
    report.figure(
        draw,
        "The variogram of each quantity and the cross-variogram of each pair, of the trend's "
        "residuals, with the model. Larger dots have more pairs. A cross-variogram that stays near "
        "0 means that the two are unrelated."
        + " Two that share too few places show their cross-covariance, which fades to 0."
        * apart,
        3.0 if count == 2 else min(2.2 * count, 10.0),
    )


def _draw_pair(
    axes: Any,
    variogram: CrossVariogram,
    model: Model,
    pair: tuple[int, int],
    lags: Lags,
    noise: float,
) -> str:
    """Returns the name of the unit of distance."""
    unit, unit_name = phrases.distance_unit(lags.reach)
    draw_bins(axes, variogram.bins, 0, variogram.values, unit, color=plots.BLUE, label="data")
    lengths = np.linspace(0, lags.reach, 200)
    nugget, *sills = sill_matrices(model)[:, pair[0], pair[1]]
    shapes = unit_covariances(model)
    ellipse = next((c for c in (*model.components, *shapes) if not c.main.is_isotropic), shapes[0])
    for azimuth, dashes, name in axes_of(ellipse):
        rise = np.dot(sills, [shape.semivariance_along(lengths, azimuth) for shape in shapes])
        curve = sum(sills) - rise if variogram.is_covariance else nugget + noise + rise
        axes.plot(lengths / unit, curve, dashes, color=plots.ORANGE, linewidth=1.3, label=name)
    axes.axhline(0, color=plots.GREY, linewidth=0.6)
    axes.set_xlim(0, lags.reach / unit)
    return unit_name


def _add_numbers(report: Report, model: Model, names: list[str]) -> None:
    shapes = unit_covariances(model)
    titles = [f"{s.main.shape.title}, {phrases.length(s.main.range)}" for s in shapes]
    sills, terms = sill_matrices(model), cofields_of(model).terms
    rows = [[f"Sill of {name}", *sills[:, i, i]] for i, name in enumerate(names)]
    rows += [
        [
            f"Correlation of {names[i]} and {names[j]}",
            *(round(t.correlations[i][j], 3) for t in terms),
        ]
        for i, j in combinations(range(len(names)), 2)
    ]
    if any(shape.fault_strength is not None for shape in shapes):
        rows.append(["Fault strength", None, *(shape.fault_strength for shape in shapes)])
    report.table(["", "Nugget", *titles], rows)
