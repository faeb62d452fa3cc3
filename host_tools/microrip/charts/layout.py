"""Where patches go: in strips down the page, as hand-held strip readers want them."""

from dataclasses import dataclass
from math import ceil

import numpy as np
from numpy.typing import NDArray

from microrip.charts.patches import Amounts
from microrip.errors import UserError

# Millimetres, from the top of a page. A strip reader starts and ends on bare paper.
TITLE = 5.0
LABELS = 5.0
LEADER = 10.0
SPACER = 1.0
MARGIN = 5.0  # at each side, for the patch numbers

LEAST_PATCH_DOTS = 16  # across: fewer do not make an even tint

_LENGTH_PER_WIDTH = 1.25
_MAX_STRIPS = 26 * 27  # A to ZZ
_MAX_DOTS = 400_000_000


@dataclass(frozen=True)
class PageSetup:
    """The printable area and a patch's width, in millimetres. The default suits A4 and Letter."""

    width: float = 194
    height: float = 263
    patch: float = 8
    dpi: float = 300

    def dots(self, millimetres: float) -> int:
        return round(millimetres * self.dpi / 25.4)


@dataclass(frozen=True, eq=False)
class Chart:
    """One row for each patch. Paper patches with the identifier 0 fill up the last strip."""

    inks: str
    ink_limit: float  # percent
    identifiers: NDArray[np.int64]
    amounts: Amounts
    locations: tuple[str, ...]  # such as "B7": strip B, seventh patch
    pages: NDArray[np.int64]  # counted from 0
    boxes: NDArray[np.int64]  # [patch] -> left, top, width, height in dots
    page_dots: tuple[int, int]  # width, height

    @property
    def page_count(self) -> int:
        return int(self.pages.max()) + 1


def lay_out(amounts: Amounts, inks: str, ink_limit: float, setup: PageSetup) -> Chart:
    """Patches are shuffled, so that a printer's drift does not pass for a trend in colour."""
    width, length = setup.dots(setup.patch), setup.dots(setup.patch * _LENGTH_PER_WIDTH)
    if width < LEAST_PATCH_DOTS:
        raise UserError(f"a patch would be {width} dots wide; it needs {LEAST_PATCH_DOTS}")
    spacer, margin = max(1, setup.dots(SPACER)), setup.dots(MARGIN)
    top, bottom = setup.dots(TITLE + LABELS + LEADER) + spacer, setup.dots(LEADER)
    strips_per_page = (setup.dots(setup.width) - 2 * margin) // width
    most_steps = (setup.dots(setup.height) - top - bottom) // (length + spacer)
    if min(strips_per_page, most_steps) < 1:
        raise UserError(f"no {setup.patch:g} mm patch fits {setup.width:g} x {setup.height:g} mm")
    strips = ceil(len(amounts) / most_steps)
    steps = ceil(len(amounts) / strips)
    page_dots = (
        2 * margin + min(strips, strips_per_page) * width,
        top + steps * (length + spacer) + bottom,
    )
    area = ceil(strips / strips_per_page) * page_dots[0] * page_dots[1]
    if strips > _MAX_STRIPS or area > _MAX_DOTS:
        raise UserError("the chart would be too large: use fewer or smaller patches")

    count = len(amounts)
    padding = strips * steps - count
    # Unlike numpy's newer generators, RandomState gives the same numbers in every version.
    slots = np.append(np.random.RandomState(0).permutation(count), count + np.arange(padding))
    strip, step = np.divmod(slots, steps)
    page, column = np.divmod(strip, strips_per_page)
    boxes = np.broadcast_arrays(
        margin + column * width, top + step * (length + spacer), width, length
    )
    return Chart(
        inks,
        ink_limit,
        np.pad(np.arange(count) + 1, (0, padding)),
        np.pad(amounts, ((0, padding), (0, 0))),
        tuple(f"{_strip_name(a)}{b + 1}" for a, b in zip(strip, step, strict=True)),
        page,
        np.stack(boxes, -1),
        page_dots,
    )


def _strip_name(index: int) -> str:
    first, last = divmod(index, 26)
    return (chr(ord("A") + first - 1) if first else "") + chr(ord("A") + last)
