"""A build as other programs read it: an ICC profile, or a .cube."""

from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from microrip.building.builder import Build
from microrip.building.grids import mixing
from microrip.colour.cie import Floats
from microrip.colour.gamut.intents import Rendering
from microrip.colour.icc.writing import profile_bytes
from microrip.colour.lattice import apply_curves, even_mesh
from microrip.cube import cube_text
from microrip.errors import UserError
from microrip.rom import Rom
from microrip_firmware.rom_format import AMOUNT_FULL, LUT_FULL

_CUBE_NODES = 33


def table_amounts(rom: Rom, rgb: Floats) -> Floats:
    """The ink amounts that the ROM's tables hold for rgb[..., 3] from 0 to 1, unrounded."""
    curves, count = rom.curve_sets[0], len(rom.inks)
    densities = apply_curves(curves.calibration.astype(float), rgb.reshape(-1, 3))
    nodes = rom.lut.nodes[..., :count].reshape(-1, count)
    tones = mixing(rom.lut.positions, densities, rom.lut.interpolation) @ nodes / 255
    amounts = apply_curves(curves.ink_curves[:count, : LUT_FULL + 1] / AMOUNT_FULL, tones)
    return amounts.reshape(*rgb.shape[:-1], count)


def icc_bytes(built: Build, description: str = "microrip printer") -> bytes:
    """The printer and its separation. Looks, proofs and the darker white stay in the ROM."""
    separation = built.separation
    if separation is None:
        raise UserError("an ICC profile needs the printer's measurements")
    perceptual = Rendering(separation.gamut, "perceptual", separation.printer.paper)
    level = replace(separation.gamut, clip="level")

    def aim(lab: Floats) -> Floats:
        """Nodes just outside sRGB clip as its surface does, or they would ripple that surface."""
        return level.nearest(perceptual.aim(lab))

    with threadpool_limits(1):
        return profile_bytes(
            separation.printer, separation.limit, separation.tones, aim, description
        )


def cube_bytes(rom: Rom, title: str) -> bytes:
    """Its outputs are an RGB printer's RGB, or the amounts of C, M and Y."""
    if len(rom.inks) != 3:
        raise UserError(f"a .cube has three outputs, and this printer is {rom.inks}")
    amounts = table_amounts(rom, even_mesh(_CUBE_NODES, 3))
    return cube_text(np.clip(1 - amounts if rom.inks == "RGB" else amounts, 0, 1), title).encode()
