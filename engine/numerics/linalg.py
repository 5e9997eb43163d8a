"""Large products and factorisations, all through scipy's BLAS and LAPACK.

Inside QGIS, numpy's own products are often several times slower. Some installers ship it without
a fast BLAS, and on Debian it binds to the plain one of GSL, which QGIS has loaded first.
"""

from __future__ import annotations

import functools
import timeit
from dataclasses import dataclass

import numpy as np

from ..runtime.dependencies import lapack
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from .blas import call, multiply_stacks

# Shares of the largest diagonal term, tried in turn until the matrix is safely invertible.
JITTERS = (0.0, 1e-12, 1e-10, 1e-8, 1e-6)
LEAST_RECIPROCAL_CONDITION = 1e-14
# Larger matrices are worked in panels of this width, so that Cancel is seen between them.
PANEL = 1024


def _by_columns(matrix: np.ndarray, kind: np.dtype) -> tuple[bytes, np.ndarray]:
    """The matrix or its transpose, whichever is stored by columns, and BLAS's flag for it."""
    matrix, size = matrix.astype(kind, copy=False), kind.itemsize
    if matrix.strides[0] == size and matrix.strides[1] >= size * len(matrix):
        return b"N", matrix
    return b"T", np.ascontiguousarray(matrix).T


def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """`left @ right` for two matrices, in single precision if `left` is."""
    kind = np.dtype("f4" if left.dtype == np.float32 else "f8")
    (rows, inner), columns = left.shape, right.shape[1]
    if inner != len(right):
        raise ValueError(f"cannot multiply {left.shape} by {right.shape}")
    if min(rows, inner, columns) == 0:
        return np.zeros((rows, columns), kind)
    result = np.empty((rows, columns), kind)
    (first_flag, first), (second_flag, second) = (_by_columns(m.T, kind) for m in (right, left))
    call(
        "sgemm" if kind == "f4" else "dgemm", first_flag, second_flag, columns, rows, inner,
        1.0, first, second, 0.0, result.T,
    )  # fmt: skip
    return result


def products(left: np.ndarray, right: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
    """`left @ right` for two stacks of small matrices, of some thousand numbers each."""
    if out is None:
        out = np.empty((*left.shape[:2], right.shape[2]), left.dtype)
    if numpy_is_fast() or not multiply_stacks(left, right, out):
        np.matmul(left, right, out=out)
    return out


@functools.cache
def numpy_is_fast() -> bool:
    """Which BLAS it has bound to cannot be asked, but the two kinds differ by far over noise."""
    square = np.ones((60, 60), np.float32)
    own, ours = (
        min(timeit.repeat(functools.partial(way, square, square), repeat=5, number=1))
        for way in (np.matmul, product)
    )
    return own < 1.5 * ours


def gram(rows: np.ndarray) -> np.ndarray:
    """`rows @ rows.T` in double precision, at half the cost of a full product."""
    rows, half = np.ascontiguousarray(rows, dtype=float), np.zeros((len(rows),) * 2, order="F")
    call("dsyrk", b"L", b"T", *rows.shape, 1.0, rows.T, 0.0, half)
    return _mirrored(half)


def inner_products(rows: np.ndarray) -> np.ndarray:
    """Among the vectors of each set: from (vectors, sets, length) to (sets, vectors, vectors)."""
    sets = rows.swapaxes(0, 1)
    result = np.empty((len(sets), len(rows), len(rows)), rows.dtype)
    # Given a matrix and its own transpose, numpy picks a routine that is slow at these sizes.
    if len(rows) > 1:
        products(sets[:, 1:], sets.swapaxes(1, 2), result[:, 1:])
    result[:, 0, 1:] = result[:, 1:, 0]
    result[:, 0, 0] = np.einsum("mk,mk->m", rows[0], rows[0])
    return result


def _mirrored(lower: np.ndarray) -> np.ndarray:
    whole = lower.T + lower
    whole.flat[:: len(lower) + 1] *= 0.5
    return whole if whole.flags.c_contiguous else whole.T


def times_lower_transposed(rows: np.ndarray, lower: np.ndarray) -> np.ndarray:
    """Overwrite `rows` with `rows @ lower.T`, at half the cost of a full product."""
    if rows.size:
        name = "strmm" if rows.dtype == np.float32 else "dtrmm"
        call(name, b"L", b"L", b"N", b"N", len(lower), len(rows), 1.0, lower, rows.T)
    return rows


def squared_lengths(factors: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Of each row of `factors.T @ rows`, without forming them. `factors` is stored by rows."""
    rank = len(rows)
    half = np.zeros((rank, rank), order="F")
    call("dsyrk", b"L", b"T", rank, rows.shape[1], 1.0, rows.T, 0.0, half)
    half.flat[:: rank + 1] *= 0.5
    pulled = factors.copy()
    call("dtrmm", b"R", b"L", b"N", b"N", *pulled.T.shape, 2.0, half, pulled.T)
    return np.einsum("km,km->m", factors, pulled)


def solve_lower(lower: np.ndarray, columns: np.ndarray, transposed: bool = False) -> np.ndarray:
    """`lower⁻¹ @ columns`, or the same with the transpose of `lower`."""
    flag = b"T" if transposed else b"N"
    result = np.array(columns, dtype=float, order="F")
    if result.size:
        call("dtrsm", b"L", b"L", flag, b"N", *result.shape, 1.0, lower, result)
    return result


def cholesky(matrix: np.ndarray, progress: Progress = SILENT) -> np.ndarray | None:
    """The lower factor, stored by columns; None if the matrix is not positive definite."""
    size = len(matrix)
    lower = np.array(matrix.T, dtype=float, order="F")
    for start in range(0, size, PANEL):
        progress.step(1 - (1 - start / size) ** 3)
        end = min(start + PANEL, size)
        corner, below = lower[start:end, start:end], lower[end:, start:end]
        if call("dpotrf", b"L", end - start, corner):
            return None
        if end < size:
            call("dtrsm", b"R", b"L", b"T", b"N", *below.shape, 1.0, corner, below)
            call("dsyrk", b"L", b"N", *below.shape, -1.0, below, 1.0, lower[end:, end:])
    if size > 1:
        call("dlaset", b"U", size - 1, size - 1, 0.0, 0.0, lower[:-1, 1:])
    return lower if np.isfinite(lower.diagonal()).all() else None


def invert_lower(lower: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
    """Overwrite a Cholesky factor with its inverse."""
    size = len(lower)
    for start in reversed(range(0, size, PANEL)):
        end = min(start + PANEL, size)
        progress.step((1 - end / size) ** 3)
        corner, below = lower[start:end, start:end], lower[end:, start:end]
        if end < size:
            done = lower[end:, end:]
            call("dtrmm", b"L", b"L", b"N", b"N", *below.shape, 1.0, done, below)
            call("dtrsm", b"R", b"L", b"N", b"N", *below.shape, -1.0, corner, below)
        _invert_by_halves(corner)
    return lower


def _invert_by_halves(lower: np.ndarray) -> None:
    """It takes little over half the time of OpenBLAS's own routine."""
    size = len(lower)
    if size <= 64:
        call("dtrtri", b"L", b"N", size, lower)
        return
    half = size // 16 * 8
    first, below, second = lower[:half, :half], lower[half:, :half], lower[half:, half:]
    _invert_by_halves(first)
    _invert_by_halves(second)
    call("dtrmm", b"L", b"L", b"N", b"N", *below.shape, -1.0, second, below)
    call("dtrmm", b"R", b"L", b"N", b"N", *below.shape, 1.0, first, below)


def inverse_from_factor(lower: np.ndarray) -> np.ndarray:
    """The full inverse of `lower @ lower.T`. The factor is overwritten."""
    call("dlauum", b"L", len(lower), invert_lower(lower))
    return _mirrored(lower)


@dataclass(frozen=True)
class Factor:
    lower: np.ndarray
    jitter: float  # the variance that had to be added to the diagonal


def stable_factor(matrix: np.ndarray, progress: Progress = SILENT) -> Factor:
    """Factorise a covariance matrix with the least jitter that makes the result trustworthy."""
    diagonal = matrix.diagonal().copy()
    # The least term is the model's own variance; one huge sigma must not set the jitter.
    scale = float(diagonal.min())
    norm = scale * len(matrix)
    try:
        for share in JITTERS:
            matrix.flat[:: len(matrix) + 1] = diagonal + share * scale
            lower = cholesky(matrix, progress)
            if lower is not None and (
                share == JITTERS[-1]
                or lapack.dpocon(lower, norm, uplo="L")[0] >= LEAST_RECIPROCAL_CONDITION
            ):
                return Factor(lower, share * scale)
    finally:
        matrix.flat[:: len(matrix) + 1] = diagonal
    raise singular_covariance()


def singular_covariance() -> KrigStrainError:
    return KrigStrainError(
        "The covariance matrix cannot be factorised: the model gives the points no variance of "
        "their own. Give a SILL or a NUGGET above 0, or leave them unset to have them fitted."
    )


def independent_columns(columns: np.ndarray, tolerance: float = 1e-9) -> np.ndarray:
    """Flags the columns that are no combination of those before them."""
    basis = np.zeros((len(columns), 0))
    keep = np.zeros(columns.shape[1], dtype=bool)
    for index, column in enumerate(columns.T):
        rest = column - basis @ (column @ basis)
        rest -= basis @ (rest @ basis)
        length = np.linalg.norm(rest)
        # Columns are scaled to about 1, so one that is tiny throughout is rounding error.
        if length > tolerance * max(float(np.linalg.norm(column)), 1.0):
            keep[index] = True
            basis = np.column_stack([basis, rest / length])
    return keep


def least_squares(columns: np.ndarray, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Coefficients of independent `columns` that minimise Σ weight · residual²."""
    root = np.sqrt(weights / weights.max())
    orthogonal, triangle = np.linalg.qr(columns * root[:, None])
    return np.linalg.solve(triangle, (values * root) @ orthogonal)


class LUSolver:
    """For symmetric matrices that need not be positive definite. It overwrites the matrix."""

    def __init__(self, matrix: np.ndarray) -> None:
        self._factors, self._pivots, self._failure = lapack.dgetrf(matrix.T, overwrite_a=True)

    def solve(self, columns: np.ndarray) -> np.ndarray:
        """NaN for a singular matrix."""
        if self._failure:
            return np.full(columns.shape, np.nan)
        return lapack.dgetrs(self._factors, self._pivots, columns)[0]

    def inverse(self, progress: Progress = SILENT) -> np.ndarray:
        size = len(self._factors)
        result = np.eye(size)
        for start in range(0, size, PANEL // 2):
            progress.step(start / size)
            rows = result[start : start + PANEL // 2]
            rows[:] = self.solve(rows.T).T
        return result
