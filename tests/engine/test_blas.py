"""BLAS as other installers ship it: other integers, other names, and Windows' way with symbols."""

import ctypes
import sys
import threading
import types

import numpy as np
import pytest
import scipy.linalg
from krigstrain.engine.numerics import blas, blas_threads, linalg

CACHED = (blas.direct_calls_work, blas._routine, blas_threads.thread_controls)


@pytest.fixture(autouse=True)
def found_anew():
    for function in CACHED:
        function.cache_clear()
    yield
    for function in CACHED:
        function.cache_clear()


def check_every_routine(size):
    generator = np.random.default_rng(size)
    rows = generator.normal(size=(size, size + 3))
    matrix = rows @ rows.T + np.eye(size)
    lower, others = np.linalg.cholesky(matrix), generator.normal(size=(5, size))
    for ours, expected in (
        (linalg.product(others, rows), others @ rows),
        (linalg.product(rows.T, others.T), rows.T @ others.T),
        (linalg.gram(rows), rows @ rows.T),
        (linalg.cholesky(matrix), lower),
        (linalg.times_lower_transposed(others.copy(), linalg.cholesky(matrix)), others @ lower.T),
        (linalg.squared_lengths(rows[:, :3].copy(), rows), ((rows[:, :3].T @ rows) ** 2).sum(1)),
        (lower @ linalg.solve_lower(linalg.cholesky(matrix), rows), rows),
        (lower.T @ linalg.solve_lower(linalg.cholesky(matrix), rows, True), rows),
        (linalg.inverse_from_factor(linalg.cholesky(matrix)), np.linalg.inv(matrix)),
    ):
        np.testing.assert_allclose(ours, expected, rtol=1e-9, atol=1e-10)
    single = linalg.product(others.astype("f4"), rows)
    assert single.dtype == "f4" and np.allclose(single, others @ rows, atol=1e-4)
    single = linalg.times_lower_transposed(others.astype("f4"), lower.astype("f4", order="F"))
    assert single.dtype == "f4" and np.allclose(single, others @ lower.T, atol=1e-4)
    assert linalg.cholesky(-matrix) is None


def test_the_direct_route_serves_here():
    assert blas.direct_calls_work()
    check_every_routine(7)


def wide_integers(patch):
    declaration = blas._capsule_name
    patch.setattr(blas, "_capsule_name", lambda c: declaration(c).replace(b"int *", b"int64_t *"))
    patch.setattr(blas, "_routine", lambda _: pytest.fail("called with 32-bit integers"))


def no_addresses(patch):
    patch.delattr(scipy.linalg.cython_lapack, "__pyx_capi__")


def wrong_answers(patch):
    patch.setattr(blas, "_routine", lambda _: lambda *_: None)


@pytest.mark.parametrize("fault", [wide_integers, no_addresses, wrong_answers])
@pytest.mark.parametrize("size", [1, 7, 170])
def test_scipys_wrappers_take_over(fault, size, monkeypatch):
    monkeypatch.setattr(linalg, "PANEL", 80)
    fault(monkeypatch)
    assert not blas.direct_calls_work()
    check_every_routine(size)


class Dll:
    """It has only the symbols that it defines itself, as on Windows."""

    def __init__(self, getter, setter):
        self.threads = 8
        setattr(self, getter, lambda: self.threads)
        setattr(self, setter, lambda threads: setattr(self, "threads", threads))


OPENBLAS = ("openblas_get_num_threads", "openblas_set_num_threads")


@pytest.mark.parametrize(
    ("file", "symbols"),
    [
        ("scipy.libs/libscipy_openblas-f07f5a5d.dll", [f"scipy_{name}" for name in OPENBLAS]),
        ("numpy.libs/libscipy_openblas64_-43e11ff0.dll", [f"scipy_{name}64_" for name in OPENBLAS]),
        ("scipy/.libs/libopenblas.PZA5WNOT.gfortran-win_amd64.dll", OPENBLAS),
        ("Library/bin/openblas.dll", OPENBLAS),
        ("Library/bin/mkl_rt.2.dll", ("MKL_Get_Max_Threads", "MKL_Set_Num_Threads")),
    ],
)
def test_the_thread_control_is_found_on_windows(file, symbols, tmp_path, monkeypatch):
    path, dll = tmp_path / file, Dll(*symbols)
    path.parent.mkdir(parents=True), path.touch()
    modules = [scipy.linalg.cython_blas.__file__, np.linalg._umath_linalg.__file__]
    handles = {path.name: 1, **dict.fromkeys(modules, 2)}

    def library(name, handle=None):
        assert handle == handles[name], "nothing is to be loaded anew"
        return dll if handle == 1 else object()

    kernel = types.SimpleNamespace(GetModuleHandleW=lambda name: handles.get(name))
    with monkeypatch.context() as patch:
        for package in (np, scipy):
            patch.setattr(package, "__file__", str(tmp_path / package.__name__ / "__init__.py"))
        patch.setattr(sys, "platform", "win32")
        patch.setattr(ctypes, "WinDLL", lambda _: kernel, raising=False)
        patch.setattr(ctypes, "CDLL", library)
        with blas_threads.one_blas_thread():
            within = dll.threads
    assert (within, dll.threads) == (1, 8)


@pytest.mark.parametrize(("stack", "threads"), [(512 << 10, 1), (8 << 20, 8)])
def test_only_a_small_stack_costs_blas_its_threads(stack, threads, monkeypatch):
    dll, seen = Dll("get", "put"), []
    monkeypatch.setattr(blas_threads, "thread_controls", lambda: [(dll.get, dll.put)])

    def work():
        with blas_threads.blas_within_stack():
            seen.append(dll.threads)

    usual = threading.stack_size(stack)
    thread = threading.Thread(target=work)
    thread.start(), thread.join()
    threading.stack_size(usual)
    assert (seen, dll.threads) == ([threads], 8)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("seed", range(12))
def test_stacks_are_multiplied_alike_where_numpy_is_slow(seed, kind, monkeypatch):
    monkeypatch.setattr(linalg, "numpy_is_fast", lambda: False)
    random = np.random.default_rng(seed)
    count, rows, inner, columns = random.integers(0 if seed > 8 else 1, 7, 4)

    def stored_anyhow(*shape):
        order = random.permutation(3) if seed % 3 == 0 else [(1, 0, 2), (0, 1, 2)][seed % 2]
        whole = random.normal(size=np.take(shape, order) + 1).astype(kind)[1:, 1:, 1:]
        return whole.transpose(np.argsort(order))

    left, out = stored_anyhow(count, rows, inner), stored_anyhow(count, rows, columns)
    turned = stored_anyhow(count, columns, inner).swapaxes(1, 2)
    for right in (stored_anyhow(count, inner, columns), turned):
        expected = np.einsum("nij,njk->nik", left, right)
        assert np.allclose(linalg.products(left, right, out), expected, atol=1e-5)
        assert np.allclose(linalg.products(left, right), expected, atol=1e-5)
        if seed % 3 and min(rows, inner, columns) > 1 and count:
            assert blas.multiply_stacks(left, right, out)
