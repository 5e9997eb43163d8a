"""How long work reports its progress, tells what it did, and learns that it should stop."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Callable

from .errors import Cancelled


def _ignore(_: object) -> None:
    return None


@dataclass(frozen=True)
class Progress:
    """A share of one run's progress bar, with that run's log.

    Args:
        show: Is given the share of the run that is done, from 0 to 1.
        is_cancelled: Is asked often, from any thread. True raises `Cancelled`.
        note: Is given each line of the log.
        warn: Is given each warning.
        start: Where on the bar this share starts, from 0 to 1.
        end: Where it ends.
        reuse: Lets fits and validations be taken from earlier runs. None always works afresh.
    """

    show: Callable[[float], None] = _ignore
    is_cancelled: Callable[[], bool] = bool
    note: Callable[[str], None] = _ignore
    warn: Callable[[str], None] = _ignore
    start: float = 0.0
    end: float = 1.0
    reuse: Callable[..., Any] | None = None

    def check(self) -> None:
        """Raise `Cancelled` if asked to stop. Safe in any thread."""
        if self.is_cancelled():
            raise Cancelled("Cancelled. No output was written.")

    def step(self, done: float) -> None:
        self.check()
        self.show(self.start + done * (self.end - self.start))

    def part(self, start: float, end: float) -> Progress:
        span = self.end - self.start
        return replace(self, start=self.start + start * span, end=self.start + end * span)

    def share(self, index: int, count: int) -> Progress:
        return self.part(index / count, (index + 1) / count)

    def without_log(self) -> Progress:
        return replace(self, note=_ignore, warn=_ignore)

    def without_bar(self) -> Progress:
        return replace(self, show=_ignore)

    def only_cancel(self) -> Progress:
        return Progress(is_cancelled=self.is_cancelled)


SILENT = Progress()
