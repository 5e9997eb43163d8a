"""The BLAS and LAPACK routines that we call in place, by one of two routes.

The direct route takes the addresses that scipy publishes for Cython, because its Python wrappers
hold the interpreter lock and would make our threads take turns. It is checked once, and the
wrappers serve if it fails.
"""

from __future__ import annotations

import ctypes
import functools
import itertools
from typing import Any

import numpy as np

from ..runtime.dependencies import lapack, require

_capsule_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(
    ("PyCapsule_GetName", ctypes.pythonapi)
)
_capsule_address = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)

# Each routine's arguments as we pass them: a character, a C int, or a real number or matrix.
_SIGNATURES = {
    "sgemm": "cciiirririrri",
    "dgemm": "cciiirririrri",
    "dsyrk": "cciirrirri",
    "strmm": "cccciirriri",
    "dtrmm": "cccciirriri",
    "dtrsm": "cccciirriri",
    "dpotrf": "cirii",
    "dtrtri": "ccirii",
    "dlauum": "cirii",
    "dlaset": "ciirrri",
}
_WITH_STATUS = ("dpotrf", "dtrtri", "dlauum")
_SINGLE, _DOUBLE = (np.dtype("f4"), ctypes.c_float, 4), (np.dtype("f8"), ctypes.c_double, 8)
_IN_LAPACK = (*_WITH_STATUS, "dlaset")


def call(name: str, *arguments: Any) -> int:
    """Overwrite the last matrix, and give LAPACK's status or 0.

    The arguments are Fortran's. A matrix is stored by columns, has just the shape that the
    routine works on, and stands for its address and its leading dimension.
    """
    return (_directly if direct_calls_work() else _through_wrappers)(name, *arguments)


def multiply_stacks(left: np.ndarray, right: np.ndarray, out: np.ndarray) -> bool:
    """`out[i] = left[i] @ right[i]`, all of one precision. False if it cannot be done in place.

    The rows of `left` and `out` are contiguous, and the rows or the columns of `right`.
    """
    size, is_turned = out.itemsize, right.strides[2] != right.itemsize
    arrays = right.swapaxes(1, 2) if is_turned else right, left, out
    kind, real, _ = _SINGLE if size == 4 else _DOUBLE
    if not direct_calls_work() or not all(
        own.dtype == kind and own.strides[2] == size and own.strides[1] >= size * own.shape[2] > 0
        for own in arrays
    ):
        return False
    (count, rows, inner), columns = left.shape, right.shape[2]
    if right.shape[:2] != (count, inner) or out.shape != (count, rows, columns):
        raise ValueError(f"cannot multiply {left.shape} by {right.shape} into {out.shape}")
    a, b, c = (ctypes.c_void_p() for _ in arrays)
    lda, ldb, ldc = (_pointer(own.strides[1] // size, ctypes.c_int) for own in arrays)
    sizes = (_pointer(number, ctypes.c_int) for number in (columns, rows, inner))
    one, zero = _pointer(1.0, real), _pointer(0.0, real)
    arguments = (b"T" if is_turned else b"N", b"N", *sizes, one, a, lda, b, ldb, zero, c, ldc)
    routine = _brief_routine("sgemm" if size == 4 else "dgemm")
    places = (itertools.count(own.ctypes.data, own.strides[0]) for own in arrays)
    for _, a.value, b.value, c.value in zip(range(count), *places):
        routine(*arguments)
    return True


@functools.cache
def direct_calls_work() -> bool:
    require("scipy.linalg")
    try:
        # The declarations come first: a call with integers of the wrong width could crash.
        return all(map(_is_declared_as_we_call_it, _SIGNATURES)) and _gives_known_answers()
    except (AttributeError, KeyError, OSError, ValueError):
        return False


def _capsule(name: str) -> Any:
    library = "lapack" if name in _IN_LAPACK else "blas"
    return getattr(require("scipy.linalg"), f"cython_{library}").__pyx_capi__[name]


def _is_declared_as_we_call_it(name: str) -> bool:
    """A capsule's name is its C declaration, such as `void (char *, int *, …)`."""
    kinds = _capsule_name(_capsule(name)).decode().partition("(")[2].rstrip(")").split(", ")
    letters = {"char *": "c", "int *": "i"}
    return "".join(letters.get(kind, "r") for kind in kinds) == _SIGNATURES[name]


def _gives_known_answers() -> bool:
    lower, square = np.array([[2.0, 0.0], [1.0, 4.0]], order="F"), np.zeros((2, 2), order="F")
    _directly("dgemm", b"N", b"T", 2, 2, 2, 1.0, lower, lower, 0.0, square)
    if square.tolist() != [[4, 2], [2, 17]]:
        return False
    return not _directly("dpotrf", b"L", 2, square) and np.allclose(np.tril(square), lower)


@functools.cache
def _routine(name: str) -> Any:
    capsule = _capsule(name)
    address = _capsule_address(capsule, _capsule_name(capsule))
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * len(_SIGNATURES[name]))(address)


@functools.cache
def _brief_routine(name: str) -> Any:
    """For calls of microseconds: it takes its arguments as they are."""
    capsule = _capsule(name)
    routine = ctypes.CFUNCTYPE(None)(_capsule_address(capsule, _capsule_name(capsule)))
    routine.argtypes = None  # type: ignore[assignment]
    return routine


@functools.lru_cache(maxsize=4096, typed=True)
def _pointer(number: float, kind: type) -> Any:
    """To a number that the routines only read."""
    return ctypes.byref(kind(number))


def _directly(name: str, *arguments: Any) -> int:
    passed: list[Any] = []
    kind, real, size = _SINGLE if name[0] == "s" else _DOUBLE
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            (rows, columns), (down, across) = argument.shape, argument.strides
            if argument.dtype != kind or (rows > 1 and down != size):
                raise TypeError(f"{name} needs {kind} matrices stored by columns")
            leading = max(across // size if columns > 1 else rows, rows, 1)
            passed += [argument.ctypes.data, _pointer(leading, ctypes.c_int)]
        elif isinstance(argument, bytes):
            passed.append(argument)
        else:
            passed.append(_pointer(argument, real if isinstance(argument, float) else ctypes.c_int))
    status = ctypes.c_int(0)
    if name in _WITH_STATUS:
        passed.append(ctypes.byref(status))
    _routine(name)(*passed)
    return status.value


def _through_wrappers(name: str, *arguments: Any) -> int:
    """They take the sizes from the matrices, and give a copy."""
    flags = "".join(a.decode() for a in arguments if isinstance(a, bytes))
    numbers = [a for a in arguments if isinstance(a, float)]
    *inputs, output = (a for a in arguments if isinstance(a, np.ndarray))
    blas, status = require("scipy.linalg.blas"), 0
    if output.size == 0:
        return 0
    if name in ("sgemm", "dgemm"):
        turned = {"trans_a": flags[0] == "T", "trans_b": flags[1] == "T"}
        result = getattr(blas, name)(numbers[0], *inputs, numbers[1], output, **turned)
    elif name == "dsyrk" and inputs[0].size == 0:
        result = numbers[1] * output
    elif name == "dsyrk":
        form = {"lower": flags[0] == "L", "trans": flags[1] == "T"}
        result = blas.dsyrk(numbers[0], *inputs, numbers[1], output, **form)
    elif name in ("strmm", "dtrmm", "dtrsm"):
        side_lower_turned_unit = [flag == letter for flag, letter in zip(flags, "RLTU")]
        result = getattr(blas, name)(numbers[0], *inputs, output, *side_lower_turned_unit)
    elif name == "dlaset":
        result = np.array(output if flags == "U" else output.T)
        result[np.triu(np.ones(result.shape, dtype=bool))] = numbers[0]
        np.fill_diagonal(result, numbers[1])
        result = result if flags == "U" else result.T
    else:
        more = {"dpotrf": {"clean": False}, "dtrtri": {"unitdiag": flags[-1] == "U"}, "dlauum": {}}
        result, status = getattr(lapack, name)(output, lower=flags[0] == "L", **more[name])
    output[...] = result
    return int(status)
