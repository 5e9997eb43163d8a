"""What `auto` plans to do, as a table."""

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.fitting.plan import FitPlan
from krigstrain.engine.fitting.ranking import BOUNDED, SMOOTH


def survey(count, components=1, **options):
    random = np.random.default_rng(0)
    xy, values = random.uniform(0, 1e5, (count, 2)), random.normal(size=(count, components))
    return engine.Survey.of(xy, values, **options)


AUTOMATIC = (0, 1, 2)


@pytest.mark.parametrize(
    ("count", "components", "held", "families", "orders", "turns_axes", "local"),
    [
        (50, 1, {}, BOUNDED, AUTOMATIC, False, None),
        (300, 1, {}, BOUNDED, AUTOMATIC, False, "multiscale"),
        (3000, 1, {}, BOUNDED, AUTOMATIC, False, "multiscale"),
        (300, 1, {"trend_order": 2}, BOUNDED, (2,), False, "multiscale"),
        (300, 1, {"mean": 0.0}, BOUNDED, (0,), False, "multiscale"),
        (300, 1, {"single_structure": True}, BOUNDED, AUTOMATIC, False, None),
        (3000, 1, {"single_structure": True}, BOUNDED, AUTOMATIC, False, "scaled"),
        (300, 1, {"family": "cubic"}, ("cubic",), AUTOMATIC, False, None),
        (3000, 1, {"family": "cubic"}, ("cubic",), AUTOMATIC, False, "scaled"),
        (300, 1, {"fit": "wls"}, BOUNDED, AUTOMATIC, False, None),
        (3000, 1, {"nugget": 0.1}, BOUNDED, AUTOMATIC, False, None),
        (3000, 1, {"range": 1e4}, BOUNDED, (0,), False, None),
        (5, 2, {"joint": True}, SMOOTH, AUTOMATIC, True, None),
        (30, 2, {"joint": True}, SMOOTH, AUTOMATIC, True, "multiscale"),
        (30, 2, {"averaged": True}, SMOOTH, AUTOMATIC, True, "multiscale"),
        (3000, 2, {"joint": True}, SMOOTH, AUTOMATIC, True, "multiscale"),
        (300, 2, {}, SMOOTH, AUTOMATIC, True, None),
        (3000, 2, {}, SMOOTH, AUTOMATIC, True, "scaled"),
        (300, 2, {"joint": True, "anisotropy": "none"}, SMOOTH, AUTOMATIC, False, None),
        (300, 2, {"joint": True, "nugget": 0.1}, SMOOTH, AUTOMATIC, False, None),
    ],
)
def test_the_plan(count, components, held, families, orders, turns_axes, local):
    plan = FitPlan.of(survey(count, components), engine.ModelSettings(**held), components == 2)
    assert (plan.families, plan.orders) == (families, orders)
    assert (plan.turns_axes, plan.local) == (turns_axes, local)
    assert ("variability" in plan.describe()) == bool(local)


def test_a_drift_settles_the_order():
    plan = FitPlan.of(survey(50, drifts=np.arange(50)), engine.ModelSettings(), False)
    assert plan.orders == (0,)


def test_the_log_opens_with_the_plan_unless_nothing_is_left_to_fit():
    whole = engine.ModelSettings("spherical", nugget=0.1, sill=1, range=2e4)
    for settings in (engine.ModelSettings(), whole):
        notes = []
        engine.fit(survey(30), engine.Kriging(settings), engine.Progress(note=notes.append))
        planned = FitPlan.of(survey(30), settings, False).describe()
        assert (notes[0] == planned) == (settings is not whole)
