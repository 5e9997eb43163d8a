"""The changes that the editor makes to a covariance. Each one leaves it valid."""

from __future__ import annotations

from dataclasses import replace

from ...engine.covariance.model import Covariance, Structure


def with_structure(covariance: Covariance, index: int, structure: Structure) -> Covariance:
    structures = list(covariance.structures)
    structures[index] = structure
    return replace(covariance, structures=tuple(structures))


def with_range(structure: Structure, length: float) -> Structure:
    """The ellipse keeps its shape."""
    minor = None if structure.is_isotropic else length * structure.minor / structure.range
    return replace(structure, range=length, range_minor=minor)


def with_minor(structure: Structure, length: float) -> Structure:
    """At the range or beyond it, the ellipse becomes a circle."""
    return replace(structure, range_minor=length if length < structure.range else None)


def split(covariance: Covariance, index: int) -> Covariance:
    """Adds a shorter structure with a quarter of this one's sill, so that the total stays."""
    old = covariance.structures[index]
    added = replace(with_range(old, old.range / 3), sill=old.sill / 4)
    kept = with_structure(covariance, index, replace(old, sill=old.sill - added.sill))
    return replace(kept, structures=(*kept.structures, added))


def without(covariance: Covariance, index: int) -> Covariance:
    """The largest of the others inherits its sill."""
    structures = list(covariance.structures)
    removed = structures.pop(index)
    rest = replace(covariance, structures=tuple(structures))
    heir = replace(rest.main, sill=rest.main.sill + removed.sill)
    return with_structure(rest, structures.index(rest.main), heir)
