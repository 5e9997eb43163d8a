"""The report of a fault profile."""

from __future__ import annotations

import math
from typing import Any

from ...engine.geodesy.dislocation import MEAN_DEPTH
from ...engine.runtime import phrases
from ..profiling import Profile
from ..run import Run
from .page import Report
from .profile_plots import draw_components, draw_map, draw_trade_off


def describe_profile(profile: Profile) -> str:
    fit, units = profile.fit, profile.data.units
    stations = phrases.counted(int(fit.used.sum()), "station")
    if fit.doubt:
        return f"The {stations} resolve no fault, so do not quote the fitted numbers."

    def rate(name: str) -> str:
        value, error = fit.estimate(name)
        return f"{_with_error(abs(value), error)} {units}"

    def length(name: str) -> str:
        value, error = fit.estimate(name)
        return f"{_with_error(value / 1000, error / 1000)} km"

    sense = "right" if fit.estimate("slip_rate")[0] > 0 else "left"
    text = (
        f"From {stations}, the fault slips {rate('slip_rate')}, {sense}-lateral, below a locking "
        f"depth of {length('locking_depth')}. It lies {length('position')} along the line."
    )
    if fit.creep:
        text += f" It creeps {rate('creep_rate')} down to {length('creep_depth')}."
    return text


def profile_report(run: Run, profile: Profile) -> str:
    report = Report(run, "Fault profile")
    report.finding(describe_profile(profile))
    report.heading("Velocities")

    def components(figure: Any) -> None:
        rows = figure.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (2, 1)})
        draw_components(rows[0], rows[1], profile)

    bars = "one sigma" if profile.swath.sigmas.any() else "the scatter about the fitted curve"
    fault = "" if profile.fit.doubt else " The dashed line is the fault, in its 95 % interval."
    report.figure(components, f"Error bars are {bars}. A rising curve is right-lateral.{fault}", 6)
    _estimates(report, profile)
    _trade_offs(report, profile)
    report.heading("The swath from above")
    report.figure(
        lambda figure: draw_map(figure.subplots(), profile),
        "Observed less fitted parallel velocity. Colours that change along the fault mean that the "
        "line is oblique to it, or that the swath is too wide for one profile.",
    )
    _model(report, profile)
    return report.html()


def _with_error(value: float, error: float) -> str:
    """To the error's second digit."""
    decimals = min(max(1 - math.floor(math.log10(error)), 0), 4) if error > 0 else 4
    return f"{value:,.{decimals}f} ± {error:,.{decimals}f}"


def _estimates(report: Report, profile: Profile) -> None:
    fit, units = profile.fit, profile.data.units
    creep = [
        ("creep_rate", f"Creep rate ({units})", 1),
        ("creep_depth", "Depth of the creep (km)", 1000),
    ]
    quantities = [
        ("slip_rate", f"Slip rate ({units}, right-lateral positive)", 1),
        ("locking_depth", "Locking depth (km)", 1000),
        ("position", "Position (km from the line's start)", 1000),
        *(creep if fit.creep else []),
        ("spin", f"Rotation of the frame ({units.replace('mm', 'nrad')}, counter-clockwise)", 1),
        ("scatter", f"Scatter beyond the sigmas ({units})", 1),
    ]
    rows: list[list[Any]] = [
        [label, *(round(n / unit, 2) + 0.0 for n in (*fit.estimate(name), *fit.interval(name)))]
        for name, label, unit in quantities
    ]
    if math.isfinite(profile.opening[1]):
        label = f"Opening ({units}; shortening is negative)"
        rows.append([label, *(round(n, 2) + 0.0 for n in profile.opening), None, None])
    report.heading("Estimates")
    report.table(["Quantity", "Mean", "Error", "95 % from", "to"], rows)


def _trade_offs(report: Report, profile: Profile) -> None:
    pairs = [("locking_depth", "slip_rate"), ("position", "slip_rate")]
    pairs.append(
        ("creep_depth", "creep_rate") if profile.fit.creep else ("position", "locking_depth")
    )

    def draw(figure: Any) -> None:
        for axes, pair in zip(figure.subplots(1, 3), pairs):
            draw_trade_off(axes, profile, *pair)

    report.heading("Trade-offs")
    report.figure(
        draw,
        "Each dot is one sample from the posterior distribution, and the cross is their mean "
        "with one standard error. A deeper, faster fault looks much like a shallower, slower "
        "one; the errors include that trade-off.",
        3.2,
    )


def _model(report: Report, profile: Profile) -> None:
    creep = " + (C/π)·atan(d/(x − x₀))" if profile.fit.creep else ""
    report.heading("The model")
    report.formula(f"v = a − ω·x + (S/π)·atan((x − x₀)/D){creep}")
    report.aside(
        "One long, vertical strike-slip fault in an elastic half-space (Savage and Burford 1973). "
        "Before the data, the position x₀ is anywhere on the line, and the depth D is exponential "
        f"with a mean of {phrases.length(MEAN_DEPTH)}. "
        + "The creep rate C is between 0 and S, and its depth d between 0 and D. "
        * bool(creep)
        + "The errors take the stations as independent, and do not cover a dipping fault, other "
        "faults nearby, or the aftermath of an earthquake."
    )
