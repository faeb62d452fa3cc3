"""ROMs and images for tests."""

import functools
from dataclasses import replace

import numpy as np
from PIL import Image

from microrip.device_tables import laser_table, masking_table
from microrip.files import shipped
from microrip.halftones import DEFAULT_HALFTONES, make_halftone
from microrip.printing.roms import DEFAULT_ROM
from microrip.rom import CurveSet, Lut, Rom, load_rom

PHOTOGRAPH = shipped("images/astronaut.png")


def photograph(width=512, height=None):
    with Image.open(PHOTOGRAPH) as image:
        return np.array(image.convert("RGB").resize((width, height or width)))


@functools.cache
def default_rom():
    return load_rom(DEFAULT_ROM)


def even_grid(nodes):
    return np.rint(np.linspace(0, 255, nodes)).astype(int)


@functools.cache
def _plain_rom():
    positions = [even_grid(9)] * 3
    cmy = np.stack(np.meshgrid(*positions, indexing="ij"), -1)
    black = cmy.min(-1, keepdims=True)
    return Rom(
        "CMYK",
        Lut.on_grid(positions, np.concatenate([cmy - black, black], -1)),
        (CurveSet.plain(),),
        tuple(make_halftone(name) for name in DEFAULT_HALFTONES),
        masking=masking_table(),
        laser=laser_table(),
    )


def plain_rom(**changes):
    """Needs no measurements: black replaces all the grey."""
    return replace(_plain_rom(), **changes)


def random_rom(seed, grid=(5, 6, 7), interpolation="tetrahedral", **changes):
    """Uneven grid, arbitrary nodes and curves: no symmetry can hide a mistake."""
    dice = np.random.default_rng(seed)
    positions = [
        [0, *np.sort(dice.choice(np.arange(1, 255), size - 2, replace=False)), 255] for size in grid
    ]
    nodes = np.clip(dice.integers(-40, 296, (*grid, 4)), 0, 255)
    curves = tuple(
        CurveSet(
            name,
            dice.integers(0, 256, (3, 256)).astype(np.uint8),
            np.clip(dice.integers(-300, 4400, (4, 1024)), 0, 4096).astype(np.uint16),
        )
        for name in ("first", "second")
    )
    lut = Lut.on_grid(positions, nodes, interpolation)
    return plain_rom(**{"lut": lut, "curve_sets": curves, **changes})
