"""A digest of everything that a value holds, which changes if any of it does."""

from __future__ import annotations

import dataclasses
import hashlib
from collections.abc import Iterator
from typing import Any, Generic

import numpy as np

# The metadata of a dataclass's field that follows wholly from the others.
DERIVED = {"derived": True}
_ENGINE = __name__.rsplit(".", 2)[0] + "."
_ATOMS = (type(None), bool, int, float, str)


class UnknownContentError(TypeError):
    """The value holds something whose content cannot be read, such as a function."""


def fingerprint(value: Any) -> bytes:
    """Of numbers, text, arrays, tuples, lists, dictionaries and the engine's own objects."""
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(piece.encode(errors="surrogatepass") if isinstance(piece, str) else piece)
    return digest.digest()


def _pieces(value: Any) -> Iterator[Any]:
    """Each value starts with its type and size, so that no two can run together alike."""
    kind = type(value)
    if kind in _ATOMS:
        yield f"{value!r};"
    elif (kind is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
        yield f"array {value.dtype.descr} {value.shape};"
        yield value.tobytes()
    else:
        parts = _parts(value)
        yield f"{kind.__module__}.{kind.__qualname__} {len(parts)};"
        for part in parts:
            yield from _pieces(part)


def _parts(value: Any) -> list[Any]:
    kind = type(value)
    if kind in (tuple, list):
        return list(value)
    if kind is dict:
        return list(value.items())
    foreign = {base for base in kind.__mro__ if not base.__module__.startswith(_ENGINE)}
    # A class that is not ours may hold content that no attribute shows.
    if kind in foreign or foreign - {object, Generic, str} or not hasattr(value, "__dict__"):
        raise UnknownContentError(kind.__qualname__)
    if "__dataclass_fields__" in vars(kind):  # its other attributes are caches
        return [getattr(value, f.name) for f in dataclasses.fields(value) if f.metadata != DERIVED]
    return [*([str(value)] if isinstance(value, str) else []), *vars(value).items()]
