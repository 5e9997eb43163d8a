"""Made-up fault systems whose slip is known, moved by Okada's (1985) exact dislocations.

The engine's own formula takes no part, so these fields do not flatter it. Lengths are metres.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from krigstrain import engine
from krigstrain.engine.faults.catalogue import nearest_lines

HALF_WIDTH = 200e3
_STEEP = 80  # a steeper fault opens as a dyke does, and a flatter one by slip down its dip
_DOWN_DIP = 3e6  # stands for a plane without a lower edge


def okada(
    x: np.ndarray, y: np.ndarray, bottom: float, dip: float, length: float, width: float
) -> np.ndarray:
    """Surface motion for unit left-lateral slip, reverse slip and opening: (3, x and y, points).

    The plane's lower edge runs from x = 0 to `length` below y = 0, and it rises towards +y.
    Poisson's ratio is a quarter.
    """
    sine, cosine = np.sin(np.radians(dip)), np.cos(np.radians(dip))
    p, q = y * cosine + bottom * sine, y * sine - bottom * cosine

    def corner(xi: np.ndarray, eta: np.ndarray) -> np.ndarray:
        r, chord = np.sqrt(xi**2 + eta**2 + q**2), np.hypot(xi, q)
        aside, deep = eta * cosine + q * sine, eta * sine - q * cosine
        rise = eta * (chord + q * cosine) + chord * (r + chord) * sine
        i5 = np.arctan(rise / (xi * (r + chord) * cosine)) / cosine
        i4 = (np.log(r + deep) - sine * np.log(r + eta)) / (2 * cosine)
        i3 = (aside / (cosine * (r + deep)) - np.log(r + eta)) / 2 + sine / cosine * i4
        i2 = -np.log(r + eta) / 2 - i3
        i1 = -xi / (2 * cosine * (r + deep)) - sine / cosine * i5
        angle, near = np.arctan(xi * eta / (q * r)), q / (r * (r + eta))
        strike = [xi * near + angle + i1 * sine, aside * near + q * cosine / (r + eta) + i2 * sine]
        across = aside * q / (r * (r + xi)) + cosine * angle - i1 * sine * cosine
        apart = deep * q / (r * (r + xi)) + sine * (xi * near - angle) + i1 * sine**2
        others = [q / r - i3 * sine * cosine, across], [i3 * sine**2 - q * near, apart]
        return np.array([strike, *others]) / (-2 * np.pi)

    return (
        corner(x, p) - corner(x, p - width) - corner(x - length, p) + corner(x - length, p - width)
    )


@dataclass(frozen=True)
class Fault:
    """It dips to the right of its trace, and slips below `depth`."""

    trace: np.ndarray  # complex
    strike_slip: np.ndarray  # of each segment, right-lateral positive
    opening: np.ndarray
    depth: float
    dip: float = 89.9

    @property
    def line(self) -> np.ndarray:
        return np.column_stack([self.trace.real, self.trace.imag])

    @property
    def dip_direction(self) -> float:
        return (180 - np.degrees(np.angle(self.trace[-1] - self.trace[0]))) % 360

    def velocity(self, xy: np.ndarray) -> np.ndarray:
        dip, total = np.radians(self.dip), np.zeros(len(xy), complex)
        bottom = self.depth + _DOWN_DIP * np.sin(dip)
        for start, run, slip, opening in zip(
            self.trace, np.diff(self.trace), self.strike_slip, self.opening
        ):
            strike = run / abs(run)
            local = (xy @ [1, 1j] - start) / strike + 1j * bottom / np.tan(dip)
            unit = okada(local.real, local.imag, bottom, self.dip, abs(run), _DOWN_DIP)
            across = unit[2] if self.dip > _STEEP else -unit[1] / np.cos(dip)
            total += [1, 1j] @ (opening * across - slip * unit[0]) * strike
        return np.column_stack([total.real, total.imag])

    def slip_at(self, xy: np.ndarray) -> np.ndarray:
        """Strike slip and opening of the nearest segment."""
        middles = (self.trace[1:] + self.trace[:-1]) / 2
        nearest = np.abs((xy @ [1, 1j])[:, None] - middles).argmin(axis=1)
        return np.column_stack([self.strike_slip, self.opening])[nearest]


@dataclass(frozen=True)
class FaultSystem:
    faults: list[Fault]
    stations: np.ndarray
    velocities: np.ndarray
    sigmas: np.ndarray

    @classmethod
    def drawn(cls, seed: int, stations: int = 250) -> FaultSystem:
        """Two long faults, a splay close to one, a thrust and four minor ones, two of them dead.
        A smooth field adds the strain that no mapped fault explains."""
        random = np.random.default_rng(seed)
        grain, sense = np.exp(1j * random.uniform(0, np.pi)), random.choice([-1, 1])

        def fault(
            middle: complex, turn: float, length: float, rate: float, dip: float = 89.9
        ) -> Fault:
            along = np.linspace(-0.5, 0.5, int(length // 15e3) + 2) * length
            wave = random.uniform(2e3, 7e3) * np.sin(along / 6e4 + random.uniform(0, 6))
            trace = (middle + (along + 1j * wave) * np.exp(1j * turn)) * grain
            shares = (along[1:] + along[:-1]) / length
            slip = (
                rate
                * np.sqrt(1 - shares**4)
                * (1 + 0.2 * np.sin(4 * shares + random.uniform(0, 6)))
            )
            parts = (
                (slip, random.normal(0, 0.15) * slip)
                if dip > _STEEP
                else (0.2 * slip, -np.abs(slip))
            )
            return Fault(trace, *parts, random.uniform(8e3, 20e3), dip)

        main = 1j * random.uniform(-9e4, -3e4)
        faults = [
            fault(main, 0, 9e5, sense * random.uniform(10, 30)),
            fault(
                1j * random.uniform(5e4, 1.2e5),
                random.normal(0, 0.1),
                7e5,
                sense * random.uniform(2, 10),
            ),
            fault(main - 2.5e4j, 0, 3e5, sense * random.uniform(1, 6)),
            fault(
                random.uniform(-1e5, 1e5) + 1.5e5j,
                random.normal(0, 0.4),
                2e5,
                random.uniform(1, 4),
                35,
            ),
        ]
        for rate in (*random.normal(0, 2, 2), 0, 0):
            middle = random.uniform(-1.6e5, 1.6e5, 2) @ [1, 1j]
            faults.append(fault(middle, random.uniform(0, np.pi), random.uniform(5e4, 1.5e5), rate))
        xy = random.uniform(-HALF_WIDTH, HALF_WIDTH, (stations, 2))
        waves, phases = random.normal(0, 1 / 1.2e5, (2, 2, 30)), random.uniform(0, 7, (2, 1, 30))
        smooth = 0.7 * np.sqrt(2 / 30) * np.cos(xy @ waves + phases).sum(axis=2).T
        sigmas = np.tile(0.5 * np.exp(random.normal(0, 0.3, (stations, 1))), 2)
        velocities = sum(f.velocity(xy) for f in faults) + smooth + random.normal(0, sigmas)
        return cls(faults, xy, velocities, sigmas)

    @property
    def catalogue(self) -> engine.FaultCatalogue:
        dips, directions = np.array([(f.dip, f.dip_direction) for f in self.faults]).T
        return engine.FaultCatalogue(
            [f.line for f in self.faults], dips=dips, dip_directions=directions
        )

    def misses(self, rates: engine.SlipRates) -> np.ndarray:
        """For each piece in the network: its fault, then miss and error of both slips and depth."""
        middles, owners = rates.mesh.middles, nearest_lines(rates.mesh, self.catalogue.lines)
        faults = [self.faults[owner] for owner in owners]
        truth = [[*f.slip_at(middle[None])[0], f.depth] for f, middle in zip(faults, middles)]
        columns = [owners]
        for name, true in zip(("strike_slip", "opening", "depth"), np.transpose(truth)):
            columns += [rates.columns[name] - true, rates.columns[f"{name}_sd"]]
        return np.column_stack(columns)[np.abs(middles).max(axis=1) < HALF_WIDTH]
