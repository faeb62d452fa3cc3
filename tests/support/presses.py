"""Printers to build for: FOGRA39L, and others derived from a spline through it."""

from functools import cache

import numpy as np

from benchmarks.colour_tables import judge
from microrip.building import build, load_model, make_recipe
from microrip.building.recipe_file import with_overrides
from microrip.colour.lattice import even_mesh
from microrip.files import shipped
from microrip.measurements import Measurements, read_measurements

FOGRA = shipped("measurements/FOGRA39L.ti3")


def recipe(curves=(), **keys):
    """`grid__nodes=9` sets grid.nodes."""
    dotted = {key.replace("__", "."): value for key, value in keys.items()}
    return make_recipe(with_overrides({"curves": list(curves)}, dotted))


@cache
def fogra_chart():
    return read_measurements([FOGRA])


@cache
def fogra_model():
    return load_model(recipe(), measurements=fogra_chart())


@cache
def fogra_build(intent):
    return build(recipe(gamut__intent=intent), model=fogra_model())


def draft(files=None, **keys):
    return build(recipe(**keys), model=fogra_model(), files=files, draft=True)


def true_lab(inks, device):
    """Absolute Lab. The RGB printer's driver has a gamma, and replaces grey with black."""
    if inks == "RGB":
        colours = (1 - device) ** 1.4
        black = colours.min(axis=1, keepdims=True) ** 2
        return judge().absolute(np.hstack([colours - 0.6 * black, black]))
    amounts = np.zeros((len(device), 4))
    amounts[:, ["CMYK".index(ink) for ink in inks]] = device
    return judge().absolute(amounts)


def chart_of(inks, device, lab=None, **fields):
    names = tuple(f"P{number}" for number in range(len(device)))
    lab = true_lab(inks, device) if lab is None else lab
    return Measurements("chart.ti3", inks, names, device, lab, **fields)


def lattice(levels, channels):
    return even_mesh(levels, channels).reshape(-1, channels)


def scattered(count, channels, seed=0):
    """The solids, then random mixes."""
    solids = lattice(2, channels)
    return np.vstack([solids, np.random.default_rng(seed).random((count - len(solids), channels))])


def ramps(steps=11):
    return np.vstack([np.outer(np.linspace(0, 1, steps), ink) for ink in np.eye(4)])
