"""From latent fields to the components that they load on: a linear model of coregionalisation."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..core.barriers import Barriers
from .kernel import Kernel
from .model import Model

# For each pair of components (i, j) with i ≤ j that covary, their covariance.
Blocks = dict[tuple[int, int], np.ndarray]


class Coregionalisation:
    """A latent field with kernel k and loadings a adds aᵢ·aⱼ·k to components i and j."""

    def __init__(self, model: Model, barriers: Barriers | None, xy: np.ndarray) -> None:
        """`xy` are points that it will serve."""
        self.kernels = [Kernel(signal, barriers, xy) for signal in model.signals]
        self.loadings = model.loadings
        self._products = [
            {
                (row, column): first * second
                for row, first in enumerate(loadings)
                for column, second in enumerate(loadings)
                if row <= column and abs(first * second) > 1e-12
            }
            for loadings in self.loadings.tolist()
        ]

    def blocks(self, of_kernels: Iterable[np.ndarray]) -> Blocks:
        """From the same result of each kernel, which it may overwrite."""
        blocks: Blocks = {}
        for products, part in zip(self._products, of_kernels):
            for pair, product in products.items():
                share = part if len(products) == 1 == product else product * part
                blocks[pair] = np.add(blocks[pair], share, out=share) if pair in blocks else share
        return blocks


def placed(blocks: Blocks) -> list[tuple[int, int, np.ndarray]]:
    """Each block at every row and column of components where it stands."""
    mirrored = [(column, row, part) for (row, column), part in blocks.items() if row != column]
    return [(row, column, part) for (row, column), part in blocks.items()] + mirrored


def put_blocks(matrix: np.ndarray, rows: slice, blocks: Blocks) -> None:
    """Puts the blocks of some points into `matrix`, (components, points, components, points)."""
    for row, column, part in placed(blocks):
        matrix[row, rows, column] = part
