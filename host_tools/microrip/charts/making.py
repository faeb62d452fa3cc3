"""From a user's choices to a chart and its files."""

from collections.abc import Sequence

import numpy as np

from microrip.charts import patches
from microrip.charts.drawing import chart_tiff
from microrip.charts.layout import Chart, PageSetup, lay_out
from microrip.charts.lists import layout_list, patch_list

DEFAULT_PATCHES = {"CMYK": 300, "CMY": 200, "RGB": 200, "K": 33}
DEFAULT_INK_LIMIT = 300
IMAGE_FILE, LAYOUT_FILE = "chart.tif", "chart.ti2"


def make_chart(
    inks: str,
    setup: PageSetup,
    count: int | None = None,
    lattice: Sequence[int] | None = None,
    ramps: int | None = None,
    ink_limit: float | None = None,
) -> Chart:
    """The kinds of patches that are asked for, in one chart; by default, space-filling ones.

    A lattice is only of use whole, so it has no ink limit unless one is given.
    """
    limit = min(ink_limit or (400 if lattice else DEFAULT_INK_LIMIT), 100 * len(inks))
    parts = []
    if count or not (lattice or ramps):
        parts.append(patches.space_filling(inks, count or DEFAULT_PATCHES[inks], limit))
    if lattice:
        parts.append(patches.lattice(inks, lattice, limit))
    if ramps:
        parts.append(patches.ramps(inks, ramps))
    return lay_out(np.concatenate(parts), inks, limit, setup)


def chart_files(chart: Chart, setup: PageSetup) -> dict[str, bytes]:
    return {
        IMAGE_FILE: chart_tiff(chart, setup),
        "chart.ti1": patch_list(chart).encode(),
        LAYOUT_FILE: layout_list(chart).encode(),
    }
