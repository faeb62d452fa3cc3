"""The printer model's mean dE00 on patches that it has not seen.

python -m benchmarks.colour_model [MEASUREMENTS...] [--argyll] [--seeds N...]
"""

import argparse
import tempfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import colour_judges as judges
from microrip.building import Recipe, build
from microrip.building.exports import icc_bytes
from microrip.files import shipped
from microrip.measurements import Measurements, read_measurements

SMALL_CHART = 150


def split(chart: Measurements, size: int | None, seed: int) -> tuple[Measurements, Measurements]:
    """The solids and others up to `size` (None for all), and a fifth of the others held out."""
    distinct = np.sort(np.unique(chart.device, axis=0, return_index=True)[1])
    solid = np.isin(chart.device[distinct], (0, 1)).all(axis=1)
    others = np.random.default_rng(seed).permutation(distinct[~solid])
    held, rest = np.split(others, [len(others) // 5])
    return _rows(chart, np.concatenate([distinct[solid], rest])[:size]), _rows(chart, held)


def _rows(chart: Measurements, rows: np.ndarray) -> Measurements:
    assert chart.lab is not None
    names = tuple(chart.names[row] for row in rows)
    return replace(
        chart, names=names, device=chart.device[rows], lab=chart.lab[rows], densities=None
    )


def mean_errors(known: Measurements, unseen: Measurements, argyll: bool) -> dict[str, float]:
    built = build(Recipe(), measurements=known, draft=True)
    assert built.model and built.model.accuracy and unseen.lab is not None
    amounts = 1 - unseen.device if unseen.inks == "RGB" else unseen.device
    predictions = {"model": built.model.printer.lab(amounts)}
    profiles = {"its ICC profile": icc_bytes(built)}
    if argyll:
        with tempfile.TemporaryDirectory() as folder:
            profiles["ArgyllCMS"] = judges.argyll_profile(known, Path(folder))
    for name, profile in profiles.items():
        spaces = unseen.inks, "Lab"
        predictions[name] = judges.littlecms(unseen.device, spaces, profile, judges.ABSOLUTE)
    errors = {name: judges.delta_e(lab, unseen.lab).mean() for name, lab in predictions.items()}
    return errors | {"as reported by build": built.model.accuracy.errors.mean()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--argyll", action="store_true", help="also run `colprof -qh`")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1], help="splits to average")
    arguments = parser.parse_args()
    for path in arguments.files or [shipped("measurements/FOGRA39L.ti3")]:
        chart = read_measurements([path])
        for size in (SMALL_CHART, None):
            results = defaultdict(list)
            for seed in arguments.seeds:
                known, unseen = split(chart, size, seed)
                for name, error in mean_errors(known, unseen, arguments.argyll).items():
                    results[name].append(error)
            means = ", ".join(f"{name} {np.mean(found):.2f}" for name, found in results.items())
            print(f"{path.name}, from {len(known.names)} patches: {means}", flush=True)


if __name__ == "__main__":
    main()
