"""Strain rates against a known truth: our default beside the last release and Verde.

Give fields by name, or by group: `public`, `made` or `unseen`. The first two are the default.
"""

from __future__ import annotations

import argparse
import os
import shutil
import sys
from pathlib import Path

import known_fields
import numpy as np
from entries import TITLES, add_contestants_option, answer
from measuring import print_header, print_row
from scoring import cell, crps, geometric_mean, rms

FOLDER = Path(os.environ["KRIGSTRAIN_DATA"]) / "known-strain"
SCRIPTS = {
    "ours": "krigstrain_strain.py",
    "release": "krigstrain_strain.py",
    "verde": "verde_strain.py",
}
FILES = ("stations.csv", "truth.csv")
COLUMNS = ("MAE", "CRPS", "Quiet error", "Quiet z", "Other z")
# The first scores are better when lower, and are compared as ratios. A z is best at 1.
RATIOS = 3


def size(strain: np.ndarray) -> np.ndarray:
    return np.sqrt(strain**2 @ (1, 1, 2))


def scores(result: np.ndarray | None, truth: np.ndarray) -> np.ndarray:
    """As COLUMNS. The quiet nodes are the half with the least true strain."""
    if result is None:
        return np.full(len(COLUMNS), np.nan)
    miss, sd = result[:, :3] - truth, result[:, 3:]
    quiet = size(truth) <= np.median(size(truth))
    overall = np.abs(miss).mean(), crps(miss, sd).mean()
    return np.array(
        [*overall, rms(size(miss[quiet])), *(rms((miss / sd)[h]) for h in (quiet, ~quiet))]
    )


def contest(name: str, contestants: list[str]) -> dict[str, np.ndarray]:
    if name in known_fields.FIELDS:
        known_fields.FIELDS[name].write(*FILES)
    else:
        for file in FILES:
            shutil.copyfile(FOLDER / name / file, file)
    truth = np.loadtxt("truth.csv", delimiter=",", skiprows=1)[:, 4:]
    return {
        who: scores(answer(who, SCRIPTS[who], FILES, "strain.txt"), truth) for who in contestants
    }


def print_scores(name: str, results: dict[str, np.ndarray]) -> None:
    absent = np.full(len(COLUMNS), np.nan)
    for who, own in results.items():
        cells = [cell(value, ".2f") for value in own]
        if who != "release":
            for index, ratio in enumerate((own / results.get("release", absent))[:RATIOS]):
                cells[index] += f" (×{ratio:.3f})" if np.isfinite(ratio) else ""
        print_row(name, TITLES[who], *cells, cell(own[0] / results.get("verde", absent)[0], ".3f"))


def chosen_groups(words: list[str]) -> dict[str, list[str]]:
    groups = {
        "public": sorted(path.parent.name for path in FOLDER.glob("*/truth.csv")),
        "made": [name for name, field in known_fields.FIELDS.items() if not field.unseen],
        "unseen": [name for name, field in known_fields.FIELDS.items() if field.unseen],
    }
    if not groups["public"]:
        print("The public fields are absent: set KRIGSTRAIN_DATA.", file=sys.stderr)
    known = [*groups, *groups["public"], *known_fields.FIELDS]
    if not set(words) <= set(known):
        sys.exit(f"Choose among: {' '.join(known)}")
    if "unseen" not in words and set(words) & set(groups["unseen"]):
        sys.exit("That field is kept for a final check. Add `unseen` to run it.")
    return {
        group: [name for name in names if name in words] or (names if group in words else [])
        for group, names in groups.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser("benchmarks/run strain", description=__doc__)
    parser.add_argument("fields", nargs="*", default=["public", "made"])
    add_contestants_option(parser, list(SCRIPTS))
    arguments = parser.parse_intermixed_args()
    groups = chosen_groups(arguments.fields)
    print("Nanostrain/yr; in brackets, as a share of the release's.\n")
    print_header("Field", "Contestant", *COLUMNS, "MAE over Verde's")
    for group, names in groups.items():
        results = []
        for name in names:
            result = contest(name, arguments.contestants)
            print_scores(name, result)
            # Its errors are all near 0, and their ratios would swamp the mean.
            if name != "rigid":
                results.append(result)
        if len(results) > 1:
            means = {who: geometric_mean([r[who] for r in results]) for who in results[0]}
            print_scores(f"**Geometric mean of {len(results)} {group}**", means)


if __name__ == "__main__":
    main()
