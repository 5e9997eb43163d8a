"""Runs one contestant in a process of its own, for its time and its peak memory."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

CONTESTANTS = Path(__file__).resolve().parent / "contestants"


@dataclass(frozen=True)
class Measured:
    seconds: float  # as the contestant reports them, or else from start to exit
    megabytes: float
    failure: str = ""
    processor_seconds: float = 0.0
    lines: tuple[tuple[float, str], ...] = ()  # what it printed, each with its time from the start

    def __str__(self) -> str:
        return self.failure or f"{self.seconds:.3g} s, {self.megabytes:,.0f} MB"


def measure(command: list[str], limit: float = 3600) -> Measured:
    """A contestant may print `SECONDS 1.23` to leave out its start-up and its files."""
    environment = dict(os.environ)
    if command[0] == peers_python():
        # Settings meant for the system's OpenBLAS would slow the newer one in the peers' wheels.
        environment = {k: v for k, v in environment.items() if not k.startswith("OPENBLAS_")}
    started = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment
    )
    timer = threading.Timer(limit, process.kill)
    timer.start()
    with process.stdout as log:
        lines = tuple((time.perf_counter() - started, x.decode(errors="replace")) for x in log)
    _, status, usage = os.wait4(process.pid, 0)
    elapsed = time.perf_counter() - started
    timer.cancel()
    printed = "".join(line for _, line in lines)
    Path("log.txt").write_text(printed)
    reported = re.search(r"SECONDS ([\d.e+-]+)", printed)
    failure = f"over {limit:g} s" if elapsed >= limit else "failed" if status else ""
    if failure == "failed":
        print(f"{command} failed:\n{printed[-2000:]}", file=sys.stderr)
    seconds, working = float(reported[1]) if reported else elapsed, usage.ru_utime + usage.ru_stime
    return Measured(seconds, usage.ru_maxrss / 1024, failure, working, lines)


def peers_python() -> str:
    return f"{os.environ['KRIGSTRAIN_PEERS']}/bin/python"


def algorithm(name: str, **parameters: object) -> list[str]:
    values = [f"{key}={value}" for key, value in parameters.items()]
    return [os.environ["QGIS_PROCESS"], "run", f"krigstrain:{name}", "--", *values]


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")
