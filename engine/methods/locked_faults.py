"""From a survey's faults, and what a catalogue says of them, to the prior of their slip."""

from __future__ import annotations

import numpy as np

from ..core.survey import Survey
from ..covariance.slip import FaultSlip, PieceTable
from ..faults.catalogue import FaultCatalogue, nearest_lines
from ..faults.mesh import FaultMesh
from ..fitting.multiscale import trend_variance
from ..runtime.checks import require_positive
from ..runtime.errors import KrigStrainError

# Metres. Earthquakes in the continents reach about this deep.
USUAL_DEPTH = 14_000.0
_DEPTH_SPREAD = 0.25  # the sd of its logarithm
# Of that variance, the share that all faults have in common. With any, one fast and shallow fault
# would draw all the others up with it.
_SHARED_DEPTH = 0.0
_OFFSET_SD = 0.08  # as a share of the depth
# A fault as long as the network is expected to slip by this share of the velocities' spread, and
# a shorter one by less, as the root of its length.
_LONGEST_SLIP, _SHORTEST = 0.25, 0.02
# Beside strike slip: the opening that is expected of a steep fault, and the creep.
_OPENING, _CREEP = 0.5, 0.1
_STEEP, _FLATTEST = 65.0, 8.0


def fault_slip(
    survey: Survey,
    catalogue: FaultCatalogue | None = None,
    depth: float | None = None,
    may_creep: bool = True,
) -> FaultSlip:
    """Lets a survey's faults slip below a locking depth. Give it to `ModelSettings` as `slip`.

    Args:
        survey: Of velocities, from `with_faults`.
        catalogue: Depths, rates and dips, where any are known.
        depth: Metres. It is held on the faults for which the catalogue has none. None fits it.
        may_creep: Whether a fault may also slip up to the surface.
    """
    require_positive("LOCKING_DEPTH", depth)
    if not (survey.is_velocity and survey.faults and survey.diameter):
        raise KrigStrainError("Slip at depth needs velocities at several places, and faults.")
    usual = min(USUAL_DEPTH, survey.diameter / 8)
    mesh = FaultMesh.of(survey, 1.2 * usual)
    lines = nearest_lines(mesh, catalogue.lines) if catalogue else None

    def known(name: str) -> np.ndarray:
        return catalogue.column(name)[lines] if catalogue else np.full(len(mesh), np.nan)

    spread = trend_variance(survey, 0, None) ** 0.5
    lengths = (mesh.fault_lengths[mesh.owners] / survey.diameter).clip(_SHORTEST, 1)
    rates, held = known("rates"), known("depths")
    sizes = np.where(np.isnan(rates), _LONGEST_SLIP * spread * lengths**0.5, rates)
    sizes = sizes.clip(_SHORTEST * _LONGEST_SLIP * spread)
    dips = _dips_to_the_left(mesh, known("dips"), known("dip_directions"))
    openings = np.where(np.abs(np.subtract(dips, 90)) > 90 - _STEEP, 1.0, _OPENING)
    held = np.where(np.isnan(held), depth or np.nan, held)
    # A depth of 0 would put a spike of strain at every joint. Creep stands for that.
    depths = np.where(np.isnan(held), usual, held.clip(usual / 20))
    prior = PieceTable(
        np.column_stack([sizes, sizes * openings, sizes * _CREEP * may_creep]),
        depths,
        np.where(np.isnan(held), _DEPTH_SPREAD, 0.0),
        np.zeros(len(mesh)),
        _OFFSET_SD * depths,
        np.zeros((len(mesh), 2)),
    )
    return FaultSlip(mesh, dips, prior, shared_depth=_SHARED_DEPTH)


def _dips_to_the_left(
    mesh: FaultMesh, dips: np.ndarray, directions: np.ndarray
) -> tuple[float, ...]:
    # A direction along the strike tells neither side.
    leftwards = np.sin(np.radians(mesh.azimuths - directions))
    dips = np.where(np.abs(leftwards) > 0.2, np.nan_to_num(dips, nan=90).clip(_FLATTEST), 90)
    return tuple(np.where(leftwards < 0, 180 - dips, dips).tolist())
