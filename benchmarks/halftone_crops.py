"""Draws magnified crops of each halftone: `python -m benchmarks.halftone_crops PICTURE.png`."""

import argparse
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.halftone_measures import Inks, light_from
from benchmarks.halftone_methods import halftoners
from microrip.colour.cie import lab_to_srgb, relative_to, xyz_to_lab
from microrip.files import shipped
from microrip.printing import print_pixels
from microrip.printing.roms import DEFAULT_ROM
from microrip.rom import load_rom

HEIGHT, GAP, ZOOM = 44, 4, 4  # dots, dots, pixels a dot
EYE = (184, 80, 184 + 64, 80 + HEIGHT)  # in the photograph
CAPTION = 26  # pixels
LEFT_OUT = ("joint-early-out", "Pillow Floyd-Steinberg")  # they look like others


def _tint(*inks: int) -> Inks:
    return np.full((HEIGHT, 40, 4), inks, np.uint8)


def _ramp() -> Inks:
    return np.rint(np.linspace(0, 128, 72)[:, None] * np.tile([0, 0, 0, 1], (HEIGHT, 1, 1)))


def _photograph() -> Inks:
    with Image.open(shipped("images/astronaut.png")) as image:
        pixels = np.asarray(image.convert("RGB").crop(EYE))
    return print_pixels(pixels, load_rom(DEFAULT_ROM), output="contone").levels


def _text() -> Inks:
    """Five-point type at 300 dpi, over a tint."""
    mask = Image.new("1", (48, HEIGHT))
    ImageDraw.Draw(mask).text((2, 8), "Ag8", 1, ImageFont.load_default(21))
    return np.where(np.asarray(mask)[..., None], [0, 0, 0, 255], [20, 0, 50, 0])


def samples() -> dict[str, Inks]:
    return {
        "2 % black": _tint(0, 0, 0, 5),
        "20 % C + M": _tint(51, 51, 0, 0),
        "grey": _tint(77, 60, 60, 10),
        "0 to 50 % black": _ramp(),
        "photograph": _photograph(),
        "5 pt text": _text(),
    }


def draw() -> Image.Image:
    crops = samples()
    page = np.hstack([np.pad(crop, ((0, 0), (0, GAP), (0, 0))) for crop in crops.values()])
    methods = {name: method for name, method in halftoners().items() if name not in LEFT_OUT}
    pitch = CAPTION + ZOOM * HEIGHT
    picture = Image.new("RGB", (ZOOM * page.shape[1], CAPTION + pitch * len(methods)), "white")
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(17)
    left = 0
    for title, crop in crops.items():
        pen.text((left, 2), title, "dimgrey", font)
        left += ZOOM * (crop.shape[1] + GAP)
    paper = xyz_to_lab(light_from(np.zeros(4)))
    for row, (name, halftoner) in enumerate(methods.items()):
        lab = xyz_to_lab(light_from(halftoner(page.astype(np.uint8))))
        rgb = np.rint(255 * lab_to_srgb(relative_to(paper, lab)).clip(0, 1))
        strip = Image.fromarray(rgb.astype(np.uint8).repeat(ZOOM, 0).repeat(ZOOM, 1))
        pen.text((0, CAPTION + row * pitch + 4), name, "black", font)
        picture.paste(strip, (0, 2 * CAPTION + row * pitch))
    return picture


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", type=Path)
    destination = parser.parse_args().picture
    draw().save(destination, optimize=True)
