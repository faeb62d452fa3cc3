"""Chart, print, measure, build; then printable colours printed and measured on the virtual press.

python -m benchmarks.closed_loop
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.building import build, make_recipe
from microrip.charts.layout import PageSetup
from microrip.charts.lists import readings_list
from microrip.charts.making import make_chart
from microrip.charts.measuring import measure_chart, printed_sheets
from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.files import shipped
from microrip.measurements import parse_measurements, read_measurements
from microrip.printing import print_pixels
from microrip.printing.roms import DEFAULT_ROM
from microrip.rom import Rom, load_rom
from microrip_emulator.press.dots import STRAY
from microrip_emulator.press.inks import VIRTUAL_SOLIDS, Inks
from microrip_emulator.press.instrument import Colorimeter
from microrip_emulator.press.sheet import Sheet

Pixels = NDArray[np.uint8]

INK_LIMIT = 300
GREYS = np.arange(255, -1, -5, dtype=np.uint8)[:, None].repeat(3, 1)
_PATCH_DOTS, _COLUMNS = 60, 40
_CUBE_SIDE = 24  # sRGB codes: one colour is kept in each cube of this size


@dataclass(frozen=True)
class Press:
    """The firmware with a ROM, in front of the virtual press."""

    rom: Rom
    stray: float = STRAY

    def lab(self, pixels: Pixels, **options: Any) -> Floats:
        """Each of [patch, channel] printed, and read relative to the paper without noise."""
        grid = np.pad(pixels, ((0, -len(pixels) % _COLUMNS), (0, 0)))
        page = grid.reshape(-1, _COLUMNS, pixels.shape[1]).repeat(_PATCH_DOTS, 0)
        printout = print_pixels(page.repeat(_PATCH_DOTS, 1), self.rom, **options)
        inks = Inks.of(self.rom.inks)
        sheet = Sheet(printout.levels, "dots", printout.report["bits"], inks, stray=self.stray)
        boxes = [(patch % _COLUMNS, patch // _COLUMNS, 1, 1) for patch in range(len(pixels))]
        readings = [Colorimeter().read(sheet, box) for box in _PATCH_DOTS * np.array(boxes)]
        return cie.relative_to(VIRTUAL_SOLIDS[0], readings)

    def printable_pixels(self, mixtures: int = 4000) -> Pixels:
        """Colours that random mixtures of ink were seen to make, thinned to be even in sRGB.

        No model takes part in choosing them.
        """
        shares = np.random.default_rng(1).random((mixtures, 4)) ** (1.5, 1.5, 1.5, 5)
        amounts = np.rint(255 * shares[shares.sum(axis=1) <= INK_LIMIT / 100]).astype(np.uint8)
        rgb = np.rint(255 * cie.lab_to_srgb(self.lab(amounts, raw=True)))
        pixels = rgb[((rgb >= 0) & (rgb <= 255)).all(axis=1)].astype(np.uint8)
        return pixels[np.unique(pixels // _CUBE_SIDE, axis=0, return_index=True)[1]]

    def profiled(self, patches: int, noise: float = 0) -> "Press":
        """What `microrip chart`, `print --raw`, `measure` and `build --intent relative` give."""
        chart = make_chart("CMYK", PageSetup(), patches, ink_limit=INK_LIMIT)
        sheets = printed_sheets(chart, PageSetup(), self.rom)
        lab = measure_chart(chart, (replace(sheet, stray=self.stray) for sheet in sheets), noise)
        readings = parse_measurements([("chart.ti3", readings_list(chart, lab).encode())])
        recipe = make_recipe({"gamut": {"intent": "relative"}})
        return replace(self, rom=build(recipe, measurements=readings).rom)

    def errors(self, pixels: Pixels) -> Floats:
        return cie.delta_e(cie.srgb_to_lab(pixels / 255), self.lab(pixels))

    def distances_from_fogra39(self, most_inks: int = 4) -> dict[str, Floats]:
        """dE00 between the two presses at the same ink amounts, each relative to its paper."""
        fogra = read_measurements([shipped("measurements/FOGRA39L.ti3")])
        assert fogra.lab is not None
        solid = np.isin(fogra.device, (0, 1)).all(axis=1)
        inks = np.count_nonzero(fogra.device, axis=1)
        used = solid | (inks <= most_inks)
        printed = self.lab(np.rint(255 * fogra.device[used]).astype(np.uint8), raw=True)
        distances = cie.delta_e(printed, cie.relative_to(fogra.lab[0], fogra.lab[used]))
        kinds = {"solids": solid, "tints": ~solid & (inks == 1), "mixtures": ~solid & (inks > 1)}
        return {kind: distances[chosen[used]] for kind, chosen in kinds.items()}


def show(label: str, values: Floats) -> None:
    figures = values.mean(), np.percentile(values, 95), values.max()
    print(f"  {label:36}", *(f"{figure:6.2f}" for figure in figures), flush=True)


def main() -> None:
    press = Press(load_rom(DEFAULT_ROM))
    pixels = press.printable_pixels()
    print(f"Mean, 95th percentile and worst dE00 of {len(pixels)} printable colours")
    for patches, noise in ((150, 0), (300, 0), (300, 1), (600, 0)):
        show(f"{patches} patches, noise {noise}", press.profiled(patches, noise).errors(pixels))
    exact = replace(press, stray=0)
    show("300 patches, perfect register", exact.profiled(300).errors(exact.printable_pixels()))
    print("Chroma of the default ROM's greys")
    for halftone in press.rom.halftones:
        show(halftone.name, cie.chroma(press.lab(GREYS, halftone=halftone.name)))
    print("dE00 between the virtual press and FOGRA39L")
    for kind, distances in press.distances_from_fogra39().items():
        show(kind, distances)


if __name__ == "__main__":
    main()
