"""Default kriging of real field data, scored on points that it has not seen."""

from __future__ import annotations

import io
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from krigstrain import engine
from krigstrain.engine.statistics.map_error import map_rmse
from krigstrain.engine.statistics.outliers import gross_outliers
from krigstrain.engine.statistics.scores import Scores

SPLITS = Path(os.environ.get("KRIGSTRAIN_DATA", "."), "field-data", "splits")


def from_gstat(name: str) -> np.ndarray:
    script = f'library(gstat); data(sic2004); write.csv({name}[c("x", "y", "joker")], row.names=F)'
    printed = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
    return np.loadtxt(io.StringIO(printed.stdout), delimiter=",", skiprows=1)


def splits(wanted: list[str]) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Each with its training and test rows of x, y and value."""
    if not wanted or "joker" in wanted:
        yield "joker", from_gstat("sic.val"), from_gstat("sic.test")
    for name in ("gartner", "baja", "july_rain"):
        paths = [SPLITS / f"{name}_{part}.csv" for part in ("train", "test")]
        if (not wanted or name in wanted) and paths[0].exists():
            train, test = (np.loadtxt(path, delimiter=",", skiprows=1) for path in paths)
            yield name, train, test


def main() -> None:
    print("| Data | Outliers | RMSE | CRPS | Coverage | `MAP_RMSE` | `CV_RMSE` |")
    print("|---" * 7 + "|")
    for name, train, test in splits(sys.argv[1:]):
        survey = engine.Survey.of(train[:, :2], train[:, 2])
        outliers = gross_outliers(survey)
        fit = engine.fit(survey.take(~outliers), engine.Kriging())
        estimate = fit.field.predict(engine.Targets(test[:, :2]))
        scores = Scores.of(test[:, 2], estimate.mean[:, 0], estimate.std_error[:, 0])
        validation = engine.cross_validate(fit)
        print(
            f"| {name} | {outliers.sum()} | {scores.rmse:.4g} | {scores.crps:.3g} | "
            f"{100 * scores.coverage:.0f} % | {map_rmse(fit, validation)[0]:.3g} | "
            f"{validation.scores[0].rmse:.3g} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
