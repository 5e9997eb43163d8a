"""Describes what callers of the engine may rely on, and finds where a later one breaks it."""

import dataclasses
import inspect

import numpy as np
from krigstrain import engine

FIELD_MEMBERS = ("has_errors", "predict", "leave_one_out")
REQUIRED = "required"


def returned_objects(root):
    """One of each type that public calls give, reached by those calls: its module may move."""
    table = engine.read_table(root / "examples" / "data" / "synthetic_velocities.csv")
    places = np.column_stack([table.x, table.y])[:30]
    motion = np.column_stack([table.columns["ve"], table.columns["vn"]])[:30]
    survey = engine.Survey.of(places, motion[:, 0], geographic=True)
    model = engine.Model((engine.Covariance((engine.Structure("matern32", 1, 1e5),), 0.1),))
    kriging = engine.Kriging(model=model)
    fitted = engine.interpolate(survey, kriging)
    spline = engine.interpolate(survey, engine.Spline(damping=1e-3))
    moving = engine.interpolate(survey, engine.Kriging(model=model, search=engine.Search(8)))
    validation = engine.cross_validate(fitted)
    residuals = engine.trend_residuals(survey, 0)[:, 0]
    variogram = engine.empirical_variogram(survey, residuals, engine.Lags.for_survey(survey))
    return {
        "AnovaRow": engine.trend_anova(survey, 1)[0],
        "Bins": variogram.overall,
        "Choices": spline.method.chosen,
        "Field of kriging": fitted.field,
        "Field of neighbourhoods": moving.field,
        "Field of a spline": spline.field,
        "Fit": fitted.method.fitted,
        "Interpolation": fitted,
        "Merged": fitted.merged,
        "Pieces": engine.fault_pieces(engine.with_faults(survey, [places[:2] + 0.01])),
        "PoleFit": engine.fit_pole(engine.Survey.of(places, motion, geographic=True)),
        "Scores": validation.scores[0],
        "Standing": engine.compare([engine.Contender(name, survey, kriging) for name in "ab"])[0],
        "Table": table,
        "Validation": validation,
        "Variogram": variogram,
    }


def public_interface(root):
    """By dotted name: parameters, a constant's items, an error's bases, or None if an attribute."""
    found = {}
    for name in engine.__all__:
        value = getattr(engine, name)
        if inspect.isclass(value) and issubclass(value, Exception):
            found[name] = {"holds": [base.__name__ for base in value.__mro__]}
        elif inspect.isclass(value):
            found.update(_of_class(name, value))
        else:
            found[name] = parameters(value) if callable(value) else {"holds": list(value)}
    for name, value in returned_objects(root).items():
        if name.startswith("Field of"):
            for member in FIELD_MEMBERS:
                bound = getattr(value, member)
                found[f"{name}.{member}"] = parameters(bound) if callable(bound) else None
        else:
            found.update(_of_class(name, type(value)))
    return found


def _of_class(name, kind):
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    found = {name: parameters(kind)}
    for member in sorted({*dir(kind), *fields}):
        if not member.startswith("_") or member == "__len__":
            value = None if member in fields else getattr(kind, member, None)
            found[f"{name}.{member}"] = parameters(value) if callable(value) else None
    return found


def parameters(function):
    """As `name=default`. A leading * marks one that can only be given by name."""
    return [
        f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'/' * (p.kind is p.POSITIONAL_ONLY)}"
        f"={_default(p.default)}"
        for p in inspect.signature(function).parameters.values()
        if p.name != "self" and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def _default(value):
    if value is inspect.Parameter.empty:
        return REQUIRED
    if value is None or isinstance(value, (str, int, float, tuple, slice)):
        return repr(value)
    # An object may gain fields, and its own defaults are checked under its own name.
    return "object"


def breaches(released, current):
    """How a caller that was written for `released` would fail with `current`."""
    return [
        f"{name}: {reason}"
        for name, promised in released.items()
        for reason in (_changes(promised, current[name]) if name in current else ["is gone"])
    ]


def _changes(promised, now):
    if type(promised) is not type(now):
        yield "is another kind of thing"
    elif isinstance(promised, dict):
        if [item for item in now["holds"] if item in promised["holds"]] != promised["holds"]:
            yield f"no longer holds {promised['holds']}"
    elif promised is not None:
        before, after = ([p.split("=", 1) for p in listed] for listed in (promised, now))
        old, new = ([name for name, _ in ps if name[0] != "*"] for ps in (before, after))
        if new[: len(old)] != old:
            yield f"took {old} in order, and now takes {new}"
        old, new = ({name.lstrip("*"): value for name, value in ps} for ps in (before, after))
        for name in sorted({*old, *new}):
            if name not in new:
                yield f"lost {name}"
            elif name not in old:
                if new[name] == REQUIRED:
                    yield f"now requires {name}"
            elif old[name] not in (REQUIRED, new[name]):
                yield f"{name} was {old[name]} by default, and is now {new[name]}"
