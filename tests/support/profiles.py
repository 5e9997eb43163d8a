"""Simulated fault profiles, and how often the errors of their fits hold the truth."""

import numpy as np
from krigstrain import engine


def arctangent(x, slip, depth, creep=0.0, creep_depth=1.0):
    return (slip * np.arctan(x / depth) + creep * np.arctan(creep_depth / x)) / np.pi


def simulated_errors(count, creep=False, seed=0, turning=True):
    """(count, quantities): errors over their standard deviations; and the stations left out."""
    random, scores, left_out = np.random.default_rng(seed), [], 0
    for case in range(count):
        slip = random.choice([-1, 1]) * random.uniform(10, 35)
        depth, position = random.uniform(5e3, 25e3), random.uniform(-20e3, 20e3)
        truth = {"slip_rate": slip, "locking_depth": depth, "position": position}
        shallow = (random.uniform() * slip, random.uniform() * depth) if creep else ()
        truth.update(zip(("creep_rate", "creep_depth"), shallow))
        x = np.append(random.uniform(-150e3, 150e3, 15), random.normal(0, 25e3, 15))
        sigmas = random.uniform(0.5, 1.2, len(x))
        v = arctangent(x - position, slip, depth, *shallow) + random.normal(7, sigmas)
        if turning and case % 2:
            v += random.normal(0, 10) * 1e-6 * x
        # In turn: true sigmas, none, and sigmas that are half the truth.
        fit = engine.fit_profile(x, v, (sigmas, None, sigmas / 2)[case % 3], creep=creep)
        scores.append([(fit.estimate(n)[0] - t) / fit.estimate(n)[1] for n, t in truth.items()])
        left_out += int((~fit.used).sum())
    return np.array(scores), left_out
