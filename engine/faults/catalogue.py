"""What a fault map says of its lines, and which line each piece of fault came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..runtime.dependencies import spatial
from ..runtime.errors import KrigStrainError
from .mesh import FaultMesh


@dataclass(frozen=True)
class FaultCatalogue:
    """A fault map. Each array has a number for each line, NaN where it is not known.

    Args:
        lines: Each line's vertices, in the survey's coordinates.
        depths: Locking depths in metres, which are then held.
        rates: The size of the slip that is expected, in the velocities' units. It is only a prior.
        dips: Degrees below the horizontal, up to 90.
        dip_directions: Azimuths in degrees. A dip without one is not used.
    """

    lines: Sequence[np.ndarray]
    depths: np.ndarray | None = None
    rates: np.ndarray | None = None
    dips: np.ndarray | None = None
    dip_directions: np.ndarray | None = None

    def __post_init__(self) -> None:
        for name, most in (
            ("depths", np.inf),
            ("rates", np.inf),
            ("dips", 90),
            ("dip_directions", 360),
        ):
            values = self.column(name)
            if values.shape != (len(self.lines),) or ((values < 0) | (values > most)).any():
                raise KrigStrainError(
                    f"The catalogue's {name} must be one number for each line, from 0 to {most}."
                )

    def column(self, name: str) -> np.ndarray:
        values = getattr(self, name)
        return np.full(len(self.lines), np.nan) if values is None else np.asarray(values, float)


def follows_lines(mesh: FaultMesh, lines: Sequence[np.ndarray]) -> bool:
    """Whether the mesh was made from these lines, as far as their places tell."""
    return bool(np.mean(_nearest(mesh, lines)[1] < 0.4 * mesh.lengths) > 0.9)


def nearest_lines(mesh: FaultMesh, lines: Sequence[np.ndarray]) -> np.ndarray:
    """For each piece, the line that passes nearest its middle. Of equals, it takes the first."""
    return _nearest(mesh, lines)[0]


def _nearest(mesh: FaultMesh, lines: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    vertices = mesh.cartesian(np.concatenate(lines, dtype=float))
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    is_start = owners[:-1] == owners[1:]
    starts, steps = vertices[:-1][is_start], np.diff(vertices, axis=0)[is_start]
    squares = np.maximum((steps**2).sum(axis=1), 1e-300)
    tree, result = spatial.cKDTree(starts + steps / 2), np.empty(len(mesh), dtype=int)
    distances, owners = np.empty(len(mesh)), owners[1:][is_start]
    radii = tree.query(mesh.positions)[0] + squares.max() ** 0.5 / 2
    for piece, (place, radius) in enumerate(zip(mesh.positions, radii)):
        near = np.sort(tree.query_ball_point(place, radius * (1 + 1e-9)))
        offsets = place - starts[near]
        shares = ((offsets * steps[near]).sum(axis=1) / squares[near]).clip(0, 1)
        gaps = np.linalg.norm(offsets - shares[:, None] * steps[near], axis=1)
        result[piece], distances[piece] = owners[near[np.argmin(gaps.round(3))]], gaps.min()
    return result, distances
