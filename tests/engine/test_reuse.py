"""The fingerprints of arguments, and the store of results."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.core.classes import ClassColumn
from krigstrain.engine.runtime.fingerprints import UnknownContentError, fingerprint
from krigstrain.engine.runtime.reuse import Reuse, Store, reusable
from krigstrain.engine.transforms.registry import transformed

RANDOM = np.random.default_rng(0)
SURVEY = engine.Survey.of(RANDOM.uniform(0, 1e3, (20, 2)), RANDOM.lognormal(size=20))


def test_values_that_look_alike_have_different_fingerprints():
    zeros = np.zeros(6)
    fitted = [transformed(SURVEY.take(np.arange(n)), "boxcox").transform for n in (15, 20)]
    values = [
        *(None, False, 0, 0.0, "0", "None", "", (), [], {}, 1.0, np.nextafter(1.0, 2).item()),
        *(("a", "b"), ("a;b",), ("a';'b",), (("a",), "b"), (("a", "b"),), {"a": "b"}, {"b": "a"}),
        *(zeros, zeros.reshape(2, 3), zeros.reshape(3, 2), zeros.astype(np.int64), zeros[:5]),
        *(np.arange(4.0).reshape(2, 2), np.arange(4.0).reshape(2, 2).T),
        *("boxcox", *fitted, ClassColumn("boxcox"), engine.Kriging(), engine.Cokriging()),
    ]
    assert len(set(map(fingerprint, values))) == len(values)


def test_a_copy_and_a_filled_cache_leave_the_fingerprint_alone():
    twin = engine.Survey.of(np.asfortranarray(SURVEY.coordinates), SURVEY.values)
    assert twin.diameter > 0 and fingerprint(twin) == fingerprint(SURVEY)


@pytest.mark.parametrize("value", [len, lambda: 0, {1}, np.array([None]), np.ma.zeros(2), object()])
def test_what_cannot_be_read_has_no_fingerprint(value):
    with pytest.raises(UnknownContentError):
        fingerprint(engine.Kriging(settings=value))


class Counting:
    def __init__(self, capacity=1e6):
        self.store, self.capacity, self.calls, self.log = Store(), capacity, 0, []

        @reusable
        def work(count, then=None, progress=None):
            self.calls += 1
            progress.note("a note")
            progress.warn("a warning")
            if then == "fail":
                raise engine.KrigStrainError("failed")
            return np.zeros(count)

        self._work = work

    def __call__(self, count, then=None, **changes):
        reuse = Reuse(self.store, self.capacity, lambda: self.log.append("reused"))
        progress = engine.Progress(note=self.log.append, warn=self.log.append, reuse=reuse)
        return self._work(count, then, dataclasses.replace(progress, **changes))


def test_a_result_is_reused_with_its_log_and_no_run_can_change_it():
    work = Counting()
    work(3, note=lambda _: None)[0] = 1
    work(3)[1] = 1
    assert not work(3).any() and work.calls == 1
    assert work.log == ["a warning", *["reused", "a note", "a warning"] * 2]


def test_failed_cancelled_and_unreadable_work_is_not_kept():
    work = Counting()
    with pytest.raises(engine.KrigStrainError):
        work(3, "fail")
    with pytest.raises(engine.Cancelled):
        work(3, is_cancelled=lambda: True)
    work(3, len)
    assert work.store.size == 0 and work.calls == 3


def test_the_store_drops_what_was_used_longest_ago():
    work = Counting(capacity=20_000)
    for count in (1000, 1001, 1000, 1002, 1000, 5000):
        work(count)
    assert work.calls == 4 and 16_000 < work.store.size <= 20_000
    work(1000), work(1002)
    assert work.calls == 4
    work(1001), work(5000)
    assert work.calls == 6


def test_threads_share_the_store_within_its_capacity():
    work, counts = Counting(capacity=20_000), RANDOM.integers(500, 510, 400).tolist()
    with ThreadPoolExecutor(8) as pool:
        assert [len(result) for result in pool.map(work, counts)] == counts
    assert 12_000 < work.store.size <= 20_000
