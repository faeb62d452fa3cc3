"""A whole page."""

from dataclasses import replace

import numpy as np

from microrip.documents import Page
from microrip.printing.pages import Options, prescan_lines
from microrip.reference import colour
from microrip.reference.colour import Integers
from microrip.reference.halftone import halftone
from microrip.reference.laser import laser_codes
from microrip.reference.sharpen import sharpen
from microrip.rom import CurveSet, Rom
from microrip_firmware.rom_format import AMOUNT_FULL, LANES


def ink_amounts(page: Page, rom: Rom, options: Options) -> Integers:
    """[line, dot, lane], 0 to AMOUNT_FULL."""
    if options.raw:
        curves = CurveSet.plain()
        inks = 4 * np.pad(page.pixels.astype(int), ((0, 0), (0, 0), (0, LANES - len(rom.inks))))
    else:
        curves = next(c for c in rom.curve_sets if options.curves in (None, c.name))
        densities = colour.calibrate(page.pixels, curves)
        if options.masking and rom.masking:
            prescan = colour.calibrate(prescan_lines(page.pixels), curves)
            densities = colour.mask(densities, colour.masking_alpha(prescan, rom.masking))
        inks = colour.interpolate(densities, rom.lut)
        amount = rom.sharpen.amount if options.sharpen is None else options.sharpen
        if amount:
            inks = sharpen(inks, densities, replace(rom.sharpen, amount=amount), rom.ink_limit)
    amounts = colour.apply_curves(inks, curves)
    return amounts.repeat(page.enlarge, 0).repeat(page.enlarge, 1)[: page.lines, : page.dots]


def output_levels(page: Page, rom: Rom, options: Options) -> Integers:
    """[line, dot, ink], as the firmware's output unpacks."""
    amounts = ink_amounts(page, rom, options)
    levels: Integers
    if options.output == "dots":
        table = next(h for h in rom.halftones if options.halftone in (None, h.name))
        levels = halftone(amounts, table)
    elif options.output == "laser" and rom.laser:
        levels = laser_codes(amounts, rom.laser)
    else:
        levels = (255 * amounts + AMOUNT_FULL // 2) // AMOUNT_FULL
    return levels[..., : len(rom.inks)]
