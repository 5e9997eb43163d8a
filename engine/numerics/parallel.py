"""Threads for independent pieces of work. Processes would start more copies of QGIS."""

from __future__ import annotations

import functools
import os
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Callable, TypeVar

import numpy as np

from ..runtime.progress import Progress
from .blas_threads import one_blas_thread

Piece = TypeVar("Piece")
Result = TypeVar("Result")

# Beyond this the interpreter lock, not the arithmetic, sets the pace.
MOST_THREADS = 8

_thread = threading.local()


def thread_count() -> int:
    asked = os.environ.get("KRIGSTRAIN_THREADS", "")
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, MOST_THREADS)


def slices(count: int, size: int) -> list[slice]:
    size = max(1, size)
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def each(
    work: Callable[[Piece], Result], pieces: Sequence[Piece], progress: Progress, lead: int = 4
) -> Iterator[Result]:
    """Yield `work(piece)` in order. Work that calls `each` again stays in its own thread.

    Each thread may run `lead` pieces ahead of the one that is awaited.
    """
    _keep_freed_memory()
    threads = min(thread_count(), len(pieces))
    if threads <= 1 or getattr(_thread, "is_worker", False):
        for index, piece in enumerate(pieces):
            progress.step(index / len(pieces))
            yield work(piece)
        return
    with one_blas_thread(), ThreadPoolExecutor(threads, initializer=_mark_worker) as pool:
        ahead = lead * threads
        pending: deque[Future[Result]] = deque(pool.submit(work, p) for p in pieces[:ahead])
        try:
            for index in range(len(pieces)):
                progress.step(index / len(pieces))
                result = pending.popleft().result()
                if index + ahead < len(pieces):
                    pending.append(pool.submit(work, pieces[index + ahead]))
                yield result
        finally:
            for future in pending:
                future.cancel()


@functools.cache
def _keep_freed_memory() -> None:
    """glibc hands large blocks back to the system at once, so each new array costs its page
    faults again. Having freed one block, it keeps those up to that size for reuse."""
    np.empty(30_000_000, dtype=np.uint8)


def _mark_worker() -> None:
    _thread.is_worker = True


def compact_groups(positions: np.ndarray, size: int) -> list[np.ndarray]:
    """Indices of at most `size` points each that lie close together."""
    groups, pending = [], [(np.arange(len(positions)), np.ascontiguousarray(positions.T))]
    while pending:
        index, axes = pending.pop()
        if len(index) <= size:
            groups.append(index)
            continue
        half = size * (-(-len(index) // size) // 2)
        order = np.argpartition(axes[np.argmax(np.ptp(axes, axis=1))], half)
        pending += [(index[part], axes[:, part]) for part in (order[half:], order[:half])]
    return groups
