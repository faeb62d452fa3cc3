"""The pictures that the page prints, and their prints by the firmware."""

import io
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from microrip.building import Progress
from microrip.devices import open_device
from microrip.documents import Layout, pages_from_bytes
from microrip.documents.page import Pixels
from microrip.files import shipped
from microrip.inks import ink_names
from microrip.printing import Options, print_page
from microrip.printing.layouts import DEFAULT_DPI, ready_to_send, usual_output
from microrip.printing.pages import whole_page
from microrip.rom import Rom
from microrip.studio.tasks import Json
from microrip_emulator.press.inks import Inks
from microrip_emulator.press.light import srgb_from_bands
from microrip_emulator.press.sheet import Sheet

LONGEST_SIDE = 640  # pixels
ENLARGE = 3  # dots a side for each pixel; they are averaged as light for the screen
_LAYOUT = Layout(dpi=DEFAULT_DPI, max_dots=LONGEST_SIDE, enlarge=1)


@dataclass(frozen=True, eq=False)
class Picture:
    name: str
    pixels: Pixels
    warnings: tuple[str, ...] = ()


def open_picture(name: str, data: bytes) -> Picture:
    """The first page of anything that `microrip print` takes."""
    page = next(pages_from_bytes(name, data, _LAYOUT))
    image = Image.fromarray(page.pixels if page.pixels.shape[2] == 3 else page.pixels[..., 0])
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.LANCZOS)
    return Picture(name, np.asarray(image.convert("RGB")), page.warnings)


def sample_pictures() -> list[Picture]:
    portrait = open_picture("Portrait", shipped("images/astronaut.png").read_bytes())
    return [portrait, Picture("Ramps", _ramps())]


def _ramps(width: int = 600) -> Pixels:
    """Every hue from white to black, above a grey ramp and its steps."""
    across, down = np.linspace(0, 1, width), np.linspace(1, -1, 300)[:, None, None]
    hues = np.clip(np.abs((6 * across[:, None] + (0, 4, 2)) % 6 - 3) - 1, 0, 1)
    sweep = hues * (1 - np.abs(down)) + np.maximum(down, 0)
    greys = np.repeat([1 - across, 1 - np.minimum(across * 11 // 1, 10) / 10], 50, axis=0)
    return np.rint(255 * np.vstack([sweep, np.dstack([greys] * 3)])).astype(np.uint8)


def png(pixels: Pixels) -> bytes:
    buffer = io.BytesIO()
    Image.fromarray(pixels).save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


def sheet_png(sheet: Sheet, shrink: int) -> bytes:
    return png(srgb_from_bands(sheet.reflectance(shrink=shrink)))


@dataclass(frozen=True, eq=False)
class Print:
    sheet: Sheet
    report: Json

    @property
    def inks(self) -> str:
        return ink_names(self.report["inks"])

    def png(self, hidden_inks: str) -> bytes:
        shown = np.array([ink not in hidden_inks for ink in self.inks], np.uint8)
        return sheet_png(replace(self.sheet, levels=self.sheet.levels * shown), ENLARGE)

    def patch(self, left: int, top: int, width: int, height: int) -> list[list[list[int]]]:
        """[line, dot, ink]"""
        return self.sheet.levels[top : top + height, left : left + width].tolist()

    def description(self) -> Json:
        inks = self.inks
        solids = srgb_from_bands(self.sheet.inks.solid_films[1 << np.arange(len(inks))] ** 2)
        top = (1 << self.sheet.bits) - 1
        coverage = 100 / top * self.sheet.levels.mean(axis=0, dtype=np.float32).mean(axis=0)
        return {
            **{key: self.report[key] for key in ("runtime", "output", "bits", "width", "lines")},
            "enlarge": ENLARGE,
            "inks": [
                {"name": ink, "colour": "#" + bytes(solid).hex(), "coverage": float(percent)}
                for ink, solid, percent in zip(inks, solids, coverage, strict=True)
            ],
        }


def print_picture(picture: Picture, rom: Rom, progress: Progress) -> Print:
    page = ready_to_send(whole_page(picture.pixels, ENLARGE), rom, _LAYOUT)
    progress("Printing", 1)
    with open_device("emulator:pico2") as device:  # it holds the largest grid
        output = usual_output(device.session.greeting, rom)
        printout = print_page(device, page, rom, Options(output=output))
    inks = Inks.of(rom.inks, rom.notes.get("press"))
    return Print(Sheet(printout.levels, output, printout.report["bits"], inks), printout.report)
