"""sRGB through the firmware to FOGRA39L's inks, judged by a model that the tables never saw.

python -m benchmarks.colour_tables
"""

import time
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from benchmarks import colour_judges as judges
from benchmarks.colour_judges import Floats
from microrip.building import build, load_recipe
from microrip.building.exports import icc_bytes
from microrip.files import shipped
from microrip.measurements import read_measurements
from microrip.printing import print_pixels
from microrip.rom import Rom

Pixels = NDArray[np.uint8]

RECIPE = shipped("recipes/fogra39.toml")
LIMIT = 3.0
COLOURS = 2048
GREYS = np.repeat(np.arange(255, -1, -1, dtype=np.uint8)[:, None], 3, axis=1)
_REACHED = 0.05  # Lab units


@cache
def judge() -> judges.SplinePress:
    return judges.SplinePress(read_measurements([shipped("measurements/FOGRA39L.ti3")]))


def random_pixels(count: int) -> Pixels:
    return np.random.default_rng(0).integers(0, 256, (count, 3), np.uint8)


def printable(lab: Floats) -> NDArray[np.bool_]:
    """Which colours the judge can match within the ink limit, by Newton's method."""
    mixes = np.random.default_rng(0).beta(0.6, 0.9, (6000, 4))
    mixes = mixes[mixes.sum(axis=1) <= LIMIT]
    inks = mixes[KDTree(judge().relative(mixes)).query(lab)[1]]
    steps = 1e-3 * np.eye(4)
    slopes = np.stack([judge().relative(inks + step) for step in steps], -1)
    slopes = (slopes - judge().relative(inks)[..., None]) / 1e-3
    for _ in range(12):
        miss = lab - judge().relative(inks)
        downhill = np.einsum("pci,pc->pi", slopes, miss)
        free = ~((inks <= 0) & (downhill < 0) | (inks >= 1) & (downhill > 0))
        step = np.linalg.pinv(slopes * free[:, None], 1e-3) @ miss[..., None]
        inks = np.clip(inks + step[..., 0], 0, 1)
        inks[:, :3] -= np.maximum(inks.sum(axis=1, keepdims=True) - LIMIT, 0) / 3
    return np.linalg.norm(lab - judge().relative(inks), axis=1) < _REACHED


def printable_pixels(count: int = COLOURS) -> Pixels:
    """Spread evenly over the part of the sRGB cube that prints."""
    pixels = random_pixels(4 * count)
    return pixels[printable(judges.srgb_lab(pixels))][:count]


def pixels_even_in_ink(count: int = COLOURS) -> Pixels:
    """The colours of random mixes of ink. Most are dark, where tables have the hardest time."""
    mixes = np.random.default_rng(1).random((2 * count, 4))
    rgb = judges.littlecms(
        judge().relative(mixes[mixes.sum(axis=1) <= LIMIT]), ("Lab", "RGB"), None
    )
    return np.rint(255 * rgb[((rgb >= 0) & (rgb <= 1)).all(axis=1)][:count]).astype(np.uint8)


def printed_inks(pixels: Pixels, rom: Rom) -> Floats:
    """8 bits in and out of the firmware."""
    rows = np.resize(pixels, (-(-len(pixels) // 256), 256, 3))
    levels = print_pixels(rows, rom, output="contone", sharpen=0).levels
    return levels.reshape(-1, levels.shape[-1])[: len(pixels)] / 255


def errors(pixels: Pixels, rom: Rom) -> Floats:
    return judges.delta_e(judges.srgb_lab(pixels), judge().relative(printed_inks(pixels, rom)))


def main() -> None:
    relative = {"gamut.intent": "relative"}
    began = time.process_time()
    built = build(load_recipe(RECIPE, relative))
    icc_bytes(built)
    print(f"ROM and ICC profile built in {time.process_time() - began:.1f} s of processor time")
    model, plain = built.model, built.rom
    pixels = printable_pixels()
    for name, sample in (("sRGB", pixels), ("ink", pixels_even_in_ink())):
        found = errors(sample, plain)
        print(
            f"{len(sample)} printable colours, even in {name}: mean {found.mean():.2f}, "
            f"95th percentile {np.percentile(found, 95):.2f}, worst {found.max():.2f} dE00"
        )

    for name, rom in (
        ("relative", plain),
        ("perceptual", build(load_recipe(RECIPE), model=model).rom),
    ):
        greys = judge().relative(printed_inks(GREYS, rom))
        tint = np.hypot(greys[:, 1], greys[:, 2])[greys[:, 0] >= 25].max()
        total = printed_inks(random_pixels(1 << 19), rom).sum(axis=1).max()
        print(
            f"{name}: greys within {tint:.2f} of neutral down to L* 25, largest rise in L* "
            f"{np.diff(greys[:, 0]).max():.2f}, black L* {greys[-1, 0]:.1f}; most ink {total:.1%}"
        )

    xyz = judges.to_xyz(judges.srgb_lab(random_pixels(COLOURS)))
    for density in (0, 0.15, 0.3):
        share = printable(judges.to_lab(xyz * 10**-density)).mean()
        print(f"white at density {density}: {share:.0%} of sRGB is printable")

    methods: dict[str, dict[str, Any]] = {
        "even grid": {"grid.spacing": "even"},
        **{f"{nodes} nodes": {"grid.nodes": nodes} for nodes in (9, 25)},
        **{
            f"{name} interpolation": {"grid.interpolation": name}
            for name in ("prism", "trilinear", "weights", "diagonal")
        },
        **{
            f"virtual RGB, {name}": {
                "separation.method": "virtual-rgb",
                "separation.inversion": name,
            }
            for name in ("newton", "halving", "neighbours")
        },
        "operator's settings": {"separation.method": "operator"},
    }
    for name, keys in methods.items():
        found = errors(pixels, build(load_recipe(RECIPE, relative | keys), model=model).rom)
        print(f"{name}: mean {found.mean():.2f}, 95th percentile {np.percentile(found, 95):.2f}")


if __name__ == "__main__":
    main()
