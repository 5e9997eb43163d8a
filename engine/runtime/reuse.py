"""Costly results, kept so that a later run with the very same arguments need not work for them."""

from __future__ import annotations

import contextlib
import copy
import functools
import inspect
import sys
import threading
from collections import OrderedDict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Callable, TypeVar, cast

from .fingerprints import UnknownContentError, fingerprint
from .progress import Progress

Function = TypeVar("Function", bound=Callable[..., Any])


def reusable(function: Function) -> Function:
    """For a function whose result and log follow from the content of its arguments alone.

    It is reused only if its `progress` offers that. The result must not be a solved field, which
    is large and holds locks.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        arguments = dict(signature.bind(*args, **kwargs).arguments)
        progress = arguments.pop("progress", None)
        if progress is None or progress.reuse is None:
            return function(*args, **kwargs)
        return progress.reuse(function, arguments, progress)

    return cast(Function, call)


@dataclass(frozen=True)
class _Kept:
    result: Any
    log: tuple[tuple[str, str], ...]  # 'note' or 'warn', and the text
    size: int  # bytes


class Store:
    """It drops what was used longest ago. Any thread may use it."""

    def __init__(self) -> None:
        self._kept: OrderedDict[bytes, _Kept] = OrderedDict()
        self._lock = threading.Lock()
        self.size = 0

    def get(self, key: bytes) -> _Kept | None:
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
            return self._kept.get(key)

    def put(self, key: bytes, kept: _Kept, capacity: float) -> None:
        with self._lock:
            if key not in self._kept and kept.size <= capacity:
                self._kept[key] = kept
                self.size += kept.size
            while self.size > capacity:
                self.size -= self._kept.popitem(last=False)[1].size

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()
            self.size = 0


class Reuse:
    """One run's use of a store, to give to `Progress`. It keeps and hands out copies, so that no
    run can change what another gets."""

    def __init__(self, store: Store, capacity: float, announce: Callable[[], None]) -> None:
        """`capacity` is in bytes. `announce` is called once, when an earlier run's work is used."""
        self._store, self._capacity, self._announce = store, capacity, announce
        self._own: set[bytes] = set()
        self._has_announced = False

    def __call__(
        self, function: Callable[..., Any], arguments: Mapping[str, Any], progress: Progress
    ) -> Any:
        # Its inner steps are not kept apart: the refits of one validation would fill the store.
        progress = replace(progress, reuse=None)
        try:
            key = fingerprint((function.__module__, function.__qualname__, arguments))
        except UnknownContentError:
            return function(**arguments, progress=progress)
        kept = self._store.get(key)
        if kept is not None:
            if key not in self._own and not self._has_announced:
                self._has_announced = True
                self._announce()
            for kind, text in kept.log:
                getattr(progress, kind)(text)
            progress.step(1)
            return copy.deepcopy(kept.result)
        log: list[tuple[str, str]] = []
        result = function(**arguments, progress=_recording(progress, log))
        progress.check()  # work that was cancelled may have stopped short
        size = _size((result, log), set())
        if size <= self._capacity:
            with contextlib.suppress(TypeError):  # what cannot be copied is not kept
                self._store.put(key, _Kept(copy.deepcopy(result), tuple(log), size), self._capacity)
                self._own.add(key)
        return result


def _recording(progress: Progress, log: list[tuple[str, str]]) -> Progress:
    def say(kind: str, text: str) -> None:
        log.append((kind, text))
        getattr(progress, kind)(text)

    return replace(
        progress, note=functools.partial(say, "note"), warn=functools.partial(say, "warn")
    )


def _size(value: Any, seen: set[int]) -> int:
    """About the bytes that a copy takes."""
    if id(value) in seen:
        return 0
    seen.add(id(value))
    named = value if isinstance(value, dict) else getattr(value, "__dict__", {})
    parts = value if isinstance(value, (tuple, list)) else named.values()
    inside = sum(_size(part, seen) for part in parts)
    return max(sys.getsizeof(value), getattr(value, "nbytes", 0)) + inside
