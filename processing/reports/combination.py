"""What the log and the report say of combined velocity solutions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.geodesy.poles import MAS_PER_YEAR
from ...engine.geodesy.solutions.combination import Adjusted, Combination, Tie
from ...engine.runtime import phrases
from ..run import Run
from . import arrows, plots
from .page import Report

_FEW_COMMON = 8
_LARGE_FACTOR = 5.0
_MOST_NAMED, _MOST_PANELS, _MOST_ROWS = 30, 12, 200


def log_combination(run: Run, combined: Combination, sites: Sequence[str]) -> None:
    run.note(_summary(combined))
    for tie in combined.ties:
        run.note(
            f"{tie.name}: misfit {tie.misfit_before:.2f} mm/yr as given and {tie.misfit_after:.2f} "
            f"aligned, or {tie.misfit_with_conflicts:.2f} at all {tie.common:,} common sites, "
            f"conflicts included; sigmas × {tie.factor:.2f}."
        )
        _warn_of_weakness(run, tie)
    if floor := combined.horizontal.alignment.floor:
        run.note(
            f"Even the best stations disagree, so {floor:.2f} mm/yr is added to every sigma, in "
            "quadrature."
        )
    for noun, part in (("velocities", combined.horizontal), ("verticals", combined.upward)):
        if part:
            _warn_of_conflicts(run, noun, part, combined.ties, sites)


def _summary(combined: Combination) -> str:
    shared = int((np.bincount(combined.horizontal.rows.site) > 1).sum())
    return (
        f"{len(combined.ties)} solutions give {len(combined.survey):,} sites in the frame of "
        f"{combined.ties[0].name}; {shared:,} of the sites are in more than one."
    )


def _warn_of_weakness(run: Run, tie: Tie) -> None:
    if tie.common < _FEW_COMMON:
        run.warn(
            f"{tie.name} has only {tie.common} common sites, too few to detect an outlier "
            "reliably or to test its sigmas."
        )
    if tie.frame_error > 2 * tie.sigma:
        run.warn(
            f"Far from its common sites, the frame of {tie.name} is uncertain by up to "
            f"{tie.frame_error:.2g} mm/yr. The sigmas include that, but it is shared by "
            "neighbours, and can pass for strain where solutions meet."
        )
    if tie.factor > _LARGE_FACTOR:
        run.warn(
            f"{tie.name} disagrees with the others by {tie.factor:.0f} times its sigmas. Check "
            "its units and columns, and whether it spans an earthquake."
        )


def _warn_of_conflicts(
    run: Run, noun: str, part: Adjusted, ties: Sequence[Tie], sites: Sequence[str]
) -> None:
    rows = part.rows
    left_out = [
        f"{sites[rows.site[row]]} of {ties[rows.solution[row]].name}"
        for row in np.flatnonzero(~part.kept)
    ]
    if left_out:
        run.warn(
            f"{len(left_out):,} of the {noun} left out, for contradicting the other solutions at "
            f"their sites ({_listed(left_out)})."
        )
    disputed = [sites[site] for site in np.unique(rows.site[part.disputed])]
    if disputed:
        run.warn(
            f"At {phrases.counted(len(disputed), 'site')} the {noun} contradict each other, and "
            f"nothing shows which is right ({_listed(disputed)}). They are averaged, with errors "
            "no smaller than their scatter."
        )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)


def combination_report(run: Run, combined: Combination, sites: Sequence[str]) -> str:
    ties = combined.ties
    report = Report(run, "Combined velocity solutions")
    moved = max(ties, key=lambda tie: tie.misfit_before - tie.misfit_after)
    misfits = [tie.misfit_after for tie in ties]
    report.finding(
        _summary(combined),
        f"Once aligned, each differs from the others by {min(misfits):.2f} to {max(misfits):.2f} "
        "mm/yr, conflicts apart.",
        f"Aligning did most for {moved.name}: from {moved.misfit_before:.2f} to "
        f"{moved.misfit_after:.2f} mm/yr." * (moved.misfit_before > 1.1 * moved.misfit_after),
    )
    report.heading("Solutions")
    report.table(
        ["Solution", "Sites", "Common", "Left out", "Misfit as given", "Misfit aligned",
         "With conflicts", "Factor on sigmas", "Median sigma", "Largest frame error"],
        [
            [t.name, t.sites, t.common, t.left_out, *np.round([t.misfit_before, t.misfit_after,
             t.misfit_with_conflicts, t.factor, t.sigma, t.frame_error], 2)]
            for t in ties
        ],
    )  # fmt: skip
    report.aside(
        "In mm/yr. A misfit is the root mean square, over east and north, of a solution less the "
        "mean of the aligned others, at its common sites that have no conflict. Solutions that "
        "share raw data share errors that no comparison shows, so the factors are lower limits."
    )
    _add_map(report, combined)
    _add_differences(report, combined)
    report.heading("Frames")
    _add_frames(report, combined)
    _add_conflicts(report, combined, sites)
    return report.html()


def _add_map(report: Report, combined: Combination) -> None:
    survey, rows = combined.survey, combined.horizontal.rows
    colours = np.where(np.bincount(rows.site) > 1, plots.BLUE, plots.GREY)
    near = arrows.in_view(survey.coordinates)

    def draw(figure: Any) -> None:
        axes = figure.subplots()
        arrows.draw(
            axes, survey.coordinates[near], survey.values[near], colours[near], "mm/yr", across=30
        )
        plots.label(axes, "longitude", "latitude", "Combined velocities")

    remote = f" Not shown: {phrases.counted(int((~near).sum()), 'remote site')}." * (not near.all())
    report.figure(draw, f"Blue sites are in several solutions, and tie them together.{remote}", 5)


def _add_differences(report: Report, combined: Combination) -> None:
    part, ties = combined.horizontal, combined.ties
    worst = np.sort(np.argsort([-tie.misfit_after for tie in ties])[:_MOST_PANELS])
    differences, places = part.differences()[1], combined.survey.coordinates[part.rows.site]
    common = np.isfinite(differences[:, 0])
    key, lines = arrows.key_for(differences[common]), math.ceil(len(worst) / 2)
    colours = np.where(part.at_conflict, plots.ORANGE, plots.BLUE)

    def draw(figure: Any) -> None:
        for panel, index in enumerate(worst, 1):
            axes, own = figure.add_subplot(lines, 2, panel), common & (part.rows.solution == index)
            arrows.draw(axes, places[own], differences[own], colours[own], "mm/yr", key, 20)
            plots.label(axes, title=ties[index].name[:36])

    report.heading("What alignment leaves")
    report.figure(
        draw,
        "Each solution minus the others, by longitude and latitude; orange marks a conflict. "
        "Similar arrows across a region cannot come from the reference frame, so look for an "
        "earthquake between the surveys."
        + f" These are the {_MOST_PANELS} that fit worst."
        * (len(ties) > _MOST_PANELS),
        2.7 * lines,
    )


def _add_frames(report: Report, combined: Combination) -> None:
    header = ["Solution", "Pole longitude", "Pole latitude", "Rate (°/Myr)", "X (mas/yr)", "Y", "Z"]
    lines: list[list[Any]] = []
    for tie in combined.ties:
        pole = tie.rotation
        place = [pole.longitude, pole.latitude] if pole.rate else [math.nan] * 2
        lines.append([tie.name, *place, pole.rate, *np.round(pole.vector / MAS_PER_YEAR, 4)])
    if upward := combined.upward:
        header += ["Vertical offset (mm/yr)", "Factor on su"]
        for index, line in enumerate(lines):
            numbers = [upward.alignment.frames[index, 0], upward.alignment.factors[index]]
            line += list(np.round(numbers, 2)) if index in upward.rows.solution else [math.nan] * 2
    report.table(header, lines)
    report.aside(
        "The rotation that was removed from each solution. The Euler pole algorithm accepts X, Y "
        "and Z as OMEGA."
    )


def _add_conflicts(report: Report, combined: Combination, sites: Sequence[str]) -> None:
    part = combined.horizontal
    rows, differences = part.rows, part.differences()[1]
    shown = np.flatnonzero(~part.kept | part.disputed)
    if not len(shown):
        return
    shown = shown[np.argsort(-np.linalg.norm(differences[shown], axis=1), kind="stable")]
    report.heading("Conflicts")
    with report.folded(f"The {min(len(shown), _MOST_ROWS)} largest"):
        report.table(
            ["Site", "Solution", "East less the others (mm/yr)", "North", "Outcome"],
            [
                [
                    sites[rows.site[row]],
                    combined.ties[rows.solution[row]].name,
                    *np.round(differences[row], 2),
                    "averaged" if part.kept[row] else "left out",
                ]
                for row in shown[:_MOST_ROWS]
            ],
        )
