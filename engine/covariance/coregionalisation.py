"""From latent fields to the components that they load on: a linear model of coregionalisation."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import repeat
from typing import Callable

import numpy as np

from ..core.barriers import Barriers
from ..core.survey import Survey
from .kernel import Kernel
from .model import Model
from .points import FramePoints
from .scaled import ScaledKernel, ScaledTerm

# For each pair of components (i, j) that covary, their covariance. (j, i) is left out if the same.
Blocks = dict[tuple[int, int], np.ndarray]


class Coregionalisation:
    """The covariance of a model's signal, between points of one frame.

    A latent field with kernel k and loadings a adds aᵢ·aⱼ·k to components i and j. The structures
    of a model with local scales or diagonals are evaluated as one stack, and others one by one.
    """

    def __init__(self, model: Model, barriers: Barriers | None, xy: np.ndarray) -> None:
        """`xy` are points that it will serve."""
        self.loadings, self.pairs, self._products, stacks = _arranged(_Same(model))
        # By latent field.
        self.kernels = {
            index: Kernel(signal, barriers, xy)
            for index, signal in enumerate(model.signals)
            if not (stacks and signal.is_bounded)
        }
        self.scaled = [stack.cut_by(barriers) for stack in stacks]

    @property
    def feels_faults(self) -> bool:
        kernels = self.kernels.values()
        return any(k.feels_faults for k in kernels) or any(k.cut.is_felt for k in self.scaled)

    def between(self, first: FramePoints, second: FramePoints) -> Blocks:
        return self._each(lambda kernel: kernel.between(first, second))

    def with_gradient(self, first: FramePoints, second: FramePoints) -> Blocks:
        """With the derivatives by `first`'s x and y: each is (3, first, second)."""
        return self._each(lambda kernel: kernel.with_gradient(first, second))

    def at_each(self, points: FramePoints, gradient: bool) -> Blocks:
        """Among the value, ∂/∂x and ∂/∂y at each point: (points, 3, 3), or (points, 1, 1)."""
        return self._each(lambda kernel: kernel.at_each(points, gradient))

    def within(self, points: FramePoints, group_size: int) -> Blocks:
        """Among the points of each group: (groups, size, size)."""
        return self._each(lambda kernel: kernel.within(points, group_size))

    def blocks(self, of_kernels: Iterable[np.ndarray], of_scaled: Iterable[np.ndarray]) -> Blocks:
        """From the same result of each kernel, which it may overwrite."""
        blocks: Blocks = {}

        def add(pair: tuple[int, int], share: np.ndarray) -> None:
            blocks[pair] = np.add(blocks[pair], share, out=share) if pair in blocks else share

        for index, part in zip(self.kernels, of_kernels):
            for pair, product in zip(self.pairs, self._products[index]):
                if product:
                    add(pair, part if product == 1 else product * part)
        for parts in of_scaled:
            for pair, part in zip(self.pairs, parts):
                add(pair, part)
        return blocks

    def _each(self, ask: Callable[[Kernel | ScaledKernel], np.ndarray]) -> Blocks:
        return self.blocks(map(ask, self.kernels.values()), map(ask, self.scaled))


def may_be_cut(survey: Survey, model: Model) -> bool:
    """Whether any fault has a strength above 0, of its own or from the model."""
    return any(s.fault_strength for s in model.signals) or any(t.strength for t in survey.faults)


def _products_of(loadings: np.ndarray) -> tuple[list[tuple[int, int]], np.ndarray]:
    """The pairs of components that covary, and what each latent field adds to each pair."""
    products = loadings[:, :, None] * loadings[:, None]
    rows, columns = np.nonzero(np.triu(np.abs(products).max(axis=0)))
    return list(zip(rows.tolist(), columns.tolist())), products[:, rows, columns]


class _Same:
    """A key for one very model. Comparing all its structures would cost as much as a window."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def __hash__(self) -> int:
        return id(self.model)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.model is self.model


@functools.lru_cache(maxsize=4)
def _arranged(
    key: _Same,
) -> tuple[np.ndarray, list[tuple[int, int]], np.ndarray, list[ScaledKernel]]:
    """The loadings, the pairs with their products, and a stack for each fault strength. Every
    window and patch of a survey asks for the same."""
    model, loadings = key.model, key.model.loadings
    pairs, products = _products_of(loadings)
    if not (model.local or model.diagonals):
        return loadings, pairs, products, []
    terms: dict[float | None, list[ScaledTerm]] = defaultdict(list)
    numbered = enumerate(model.local.structure_fields if model.local else repeat(0))
    for signal, own_products in zip(model.signals, products):
        own = list(zip(signal.structures, numbered))
        if signal.is_bounded:
            terms[signal.fault_strength] += [
                ScaledTerm(replace(s, sill=1.0), field, s.sill * own_products, (number,))
                for s, (number, field) in own
            ]
    stacks = [ScaledKernel(own, strength) for strength, own in terms.items()]
    return loadings, pairs, products, stacks


def placed(blocks: Blocks) -> list[tuple[int, int, np.ndarray]]:
    """Each block at every row and column of components where it stands."""
    mirrored = [(j, i, part) for (i, j), part in blocks.items() if (j, i) not in blocks]
    return [(row, column, part) for (row, column), part in blocks.items()] + mirrored


def put_blocks(matrix: np.ndarray, rows: slice, blocks: Blocks) -> None:
    """Puts the blocks of some points into `matrix`, (components, points, components, points)."""
    for row, column, part in placed(blocks):
        matrix[row, rows, column] = part
