"""Model files and the surveys that they are tried on, for the release and for this checkout alike.

Only public names are used. A change here needs tests/references/release/make.py to be run again.
"""

from __future__ import annotations

import json
from dataclasses import dataclass, field, replace
from typing import Callable

import numpy as np
from krigstrain import engine

SIDE = 10_000.0
TARGETS = 8


def scattered(count, seed):
    """In the unit square. Unlike `default_rng`, `RandomState` keeps its stream in every numpy."""
    return np.random.RandomState(seed).uniform(size=(count, 2))


def noise(*shape):
    return np.random.RandomState(2).normal(size=shape)


def waves(unit):
    x, y = unit.T
    return np.column_stack([np.sin(5 * x + 2 * y) + y, np.cos(4 * y - 3 * x) - x * x])


def drifts_at(unit):
    return np.column_stack([np.cos(7 * unit[:, 0]), unit.prod(axis=1)])


def with_targets(count):
    """The first target is on a datum, where kriging and collocation part."""
    unit = scattered(count, 0)
    return unit, np.vstack([unit[:1], scattered(TARGETS - 1, 1)])


def scalar(count=70, sigmas=False, drifts=False, positive=False, uneven=False):
    unit, wanted = with_targets(count)
    spread = np.where(unit[:, 0] < 0.5, 0.1, 1.2) if uneven else 0.1
    values = waves(unit)[:, 0] + spread * noise(count)
    survey = engine.Survey.of(
        unit * SIDE,
        np.exp(values) if positive else values + 5,
        sigmas=0.05 + 0.2 * unit[:, 1] if sigmas else None,
        drifts=drifts_at(unit) if drifts else None,
    )
    return survey, engine.Targets(wanted * SIDE, drifts_at(wanted) if drifts else None)


def faulted_scalar():
    survey, targets = scalar()
    lines = np.array([[(0.3, -0.2), (0.45, 0.4), (0.4, 0.8)], [(0.6, 0.5), (0.8, 0.6), (1.2, 0.6)]])
    return engine.with_faults(survey, list(lines * SIDE), [None, 0.4]), targets


def polygons(**options):
    survey, targets = scalar(**options)
    nodes = targets.coordinates[:, None] + (scattered(12, 3) - 0.5) * SIDE / 4
    return survey, replace(targets, nodes=nodes, weights=np.arange(1, 13) / 78)


def velocities(count=60, corner=(50, 33), size=(4, 3), faulted=False):
    unit, wanted = with_targets(count)
    sigmas = 0.3 + 0.5 * scattered(count, 4)
    survey = engine.Survey.of(
        corner + unit * size,
        (12, -4) + 3 * waves(unit) + sigmas * noise(count, 2),
        geographic=True,
        sigmas=sigmas,
        correlations=0.6 * unit[:, 0] - 0.3,
    )
    if faulted:
        line = np.array([(-0.2, 0.3), (0.4, 0.45), (0.8, 0.7)])
        survey = engine.with_faults(survey, [corner + line * size])
    return survey, engine.Targets(corner + wanted * size)


def globe(count):
    return velocities(count, (100, -55), (170, 125))


def scalar_globe():
    survey, targets = globe(150)
    return engine.Survey.of(survey.coordinates, survey.values[:, 0], geographic=True), targets


def structure(family, sill, length, **more):
    return {"type": family, "sill": sill, "range": length, **more}


def signal(*structures, **more):
    return {"structures": list(structures), **more}


def document(*components, **more):
    version = 2 if "diagonals" in more else 1
    return {"format": "krigstrain-model", "version": version, "components": components, **more}


def one(family="matern32", *, trend=None, **more):
    ellipse = structure(family, 0.8, 6000, range_minor=3500, azimuth=35)
    component = signal(ellipse, nugget=0.02, sigma_factor=1.7, fault_strength=0.8)
    return document(component, trend=trend or {}, **more)


def pair(length=2e5, order=0, diagonals=False, **more):
    def motion(sill, azimuth, strength, **errors):
        broad = structure("matern32", sill, length, range_minor=length / 2, azimuth=azimuth)
        fine = structure("matern52", sill / 5, length / 4)
        return signal(broad, fine, fault_strength=strength, **errors)

    if diagonals:
        more["diagonals"] = [motion(2, 65, 0.25), motion(0.5, 155, 1)]
    first = motion(4, 110, 0.9, nugget=0.1, sigma_factor=0.5)
    second = motion(1.5, 20, 0.6, nugget=0.2, sigma_factor=1.3)
    return document(first, second, trend={"order": order}, **more)


@dataclass(frozen=True)
class Case:
    model: dict
    inputs: Callable = scalar
    method: dict = field(default_factory=dict)
    request: engine.Request = engine.Request(gradient=True)

    def estimate(self, folder):
        path = folder / "model.json"
        path.write_text(json.dumps(self.model))
        survey, targets = self.inputs()
        method = engine.Kriging(model=engine.read_model(path).model, **self.method)
        return engine.interpolate(survey, method).field.predict(targets, self.request)


def searching(**search):
    return {"search": engine.Search(**search)}


FILTERED = {"filter_nugget": True}
STRAIN = {"filter_nugget": True, "needs_gradient": True}
VALUES = engine.Request()
OVER_CELLS = engine.Request(gradient=True, cell_size=400)
NESTED = signal(
    structure("spherical", 0.6, 7000, range_minor=3000, azimuth=120),
    structure("exponential", 0.2, 900),
    nugget=0.01,
)
POWER = signal(structure("power", 0.5, 4000, range_minor=2500, exponent=1.3), nugget=0.01)
TURNED = {"axes_azimuth": 20}

CASES = {
    **{
        family: Case(one(family), method=FILTERED)
        for family in ("gaussian", "cubic", "matern32", "matern52", "hirvonen")
    },
    **{
        family: Case(one(family), request=VALUES)
        for family in ("spherical", "exponential", "circular", "linear")
    },
    "nested": Case(document(NESTED), request=VALUES),
    "power": Case(document(POWER, trend={"order": 1}), request=VALUES),
    "rough gradient": Case(document(NESTED), method=FILTERED, request=OVER_CELLS),
    "sigmas": Case(one(), lambda: scalar(sigmas=True)),
    "known mean": Case(one(trend={"mean": 4.5})),
    "quadratic trend": Case(one(trend={"order": 2})),
    "drifts": Case(one(trend={"order": 1}), lambda: scalar(drifts=True), request=VALUES),
    "faults": Case(one(), faulted_scalar),
    "log kriging": Case(one(transform="log"), lambda: scalar(positive=True)),
    "log collocation": Case(
        one(transform="log"), lambda: scalar(positive=True, sigmas=True), FILTERED
    ),
    "log known mean": Case(
        one(transform="log", trend={"mean": 0.4}), lambda: scalar(positive=True)
    ),
    "neighbours": Case(one(), method=searching(neighbours=16)),
    "sectors": Case(one(), method=searching(neighbours=16, sectors=4)),
    "radius": Case(one(), method=searching(radius=2500, min_neighbours=7)),
    "neighbours, faults": Case(one(), faulted_scalar, searching(neighbours=16)),
    "neighbours, drifts": Case(
        one(), lambda: scalar(drifts=True), searching(neighbours=16), VALUES
    ),
    "polygons": Case(one("spherical"), polygons, request=VALUES),
    "polygons, log": Case(one(transform="log"), lambda: polygons(positive=True), request=VALUES),
    "patches": Case(one(), lambda: scalar(2600), FILTERED),
    "patches, local variance": Case(one(local_variance=True), lambda: scalar(2600, uneven=True)),
    "globe": Case(document(signal(structure("matern32", 4, 5e6), nugget=0.3)), scalar_globe),
    "velocities": Case(pair(), velocities, STRAIN),
    "velocities, one component": Case(document(pair()["components"][0]), velocities, STRAIN),
    "velocities, turned": Case(pair(order=1, **TURNED), velocities, STRAIN),
    "velocities, faults": Case(pair(**TURNED), lambda: velocities(faulted=True), STRAIN),
    "velocities, globe": Case(pair(4e6), lambda: globe(150), STRAIN),
    "diagonals": Case(pair(diagonals=True), velocities, STRAIN),
    "diagonals, turned": Case(pair(order=1, diagonals=True, **TURNED), velocities, STRAIN),
    "diagonals, faults": Case(
        pair(diagonals=True, **TURNED), lambda: velocities(faulted=True), STRAIN
    ),
    "diagonals, neighbours": Case(
        pair(diagonals=True, **TURNED), velocities, {**STRAIN, **searching(neighbours=20)}
    ),
    "diagonals, patches": Case(pair(diagonals=True, **TURNED), lambda: velocities(1300), STRAIN),
    "diagonals, globe in patches": Case(
        pair(4e6, diagonals=True, **TURNED), lambda: globe(600), STRAIN
    ),
}
