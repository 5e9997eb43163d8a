"""The committed values of other programs."""

import json
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).resolve().parents[1] / "references"
ROOT = FOLDER.parents[1]
GSTAT = json.loads((FOLDER / "gstat.json").read_text())
VERDE = {k: np.array(v) for k, v in json.loads((FOLDER / "verde.json").read_text()).items()}
MEUSE = np.genfromtxt(FOLDER / "meuse.csv", delimiter=",", names=True)
MEUSE_XY = np.column_stack([MEUSE["x"], MEUSE["y"]])


def numbers(values):
    """JSON's nulls as NaN."""
    return np.array(values, dtype=float)
