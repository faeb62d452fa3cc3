"""A chart's CGATS lists in ArgyllCMS's dialect: patches (.ti1), layout (.ti2), readings (.ti3)."""

import string
from collections.abc import Iterable, Mapping, Sequence
from itertools import product

import numpy as np

from microrip.charts.layout import Chart
from microrip.charts.patches import Amounts, expected_xyz
from microrip.colour.cie import D50, Floats

FORMAT = 1  # of the keywords and fields that say where the patches are
PLACE_FIELDS = ("PAGE", "LEFT", "TOP", "WIDTH", "HEIGHT")
COLOUR_SPACES = {"K": "K", "CMY": "CMY", "CMYK": "CMYK", "RGB": "iRGB"}
_XYZ_FIELDS = ("XYZ_X", "XYZ_Y", "XYZ_Z")
_WHITE = "{:.2f} {:.2f} {:.2f}".format(*100 * D50)

Columns = Mapping[str, Iterable[object]]


def device_fields(inks: str) -> list[str]:
    return [f"{'GRAY' if inks == 'K' else inks}_{ink}" for ink in inks]


def patch_list(chart: Chart) -> str:
    """For `printtarg`, which takes the colours of its spacers from two further tables."""
    real = chart.identifiers > 0
    columns = {"SAMPLE_ID": chart.identifiers[real], **_expected(chart.amounts[real], chart.inks)}
    text = _table("CTI1", {**_keywords(chart), "APPROX_WHITE_POINT": _WHITE}, columns)
    corners = np.array(list(product((0, 1), repeat=3)))[:, ::-1]
    for keyword, mixtures in (
        ("DENSITY_EXTREME_VALUES", corners),
        ("DEVICE_COMBINATION_VALUES", np.vstack([corners, [0.5] * 3])),
    ):
        amounts = _in_inks(mixtures, chart)
        columns = {"INDEX": range(len(amounts)), **_expected(amounts, chart.inks)}
        text += "\n" + _table("CTI1", {keyword: len(amounts)}, columns)
    return text


def layout_list(chart: Chart) -> str:
    """For `chartread` and `microrip measure`."""
    strips = [location.rstrip(string.digits) for location in chart.locations]
    steps = len(strips) // len(set(strips))
    keywords = {
        **_keywords(chart),
        "APPROX_WHITE_POINT": _WHITE,
        "TARGET_INSTRUMENT": "GretagMacbeth i1 Pro",
        "RANDOM_START": 1,
        "STEPS_IN_PASS": steps,
        "PASSES_IN_STRIPS2": ",".join(map(str, np.bincount(chart.pages) // steps)),
        "STRIP_INDEX_PATTERN": "A-Z, A-Z",
        "PATCH_INDEX_PATTERN": "0-9,@-9,@-9;1-999",
        "INDEX_ORDER": "STRIP_THEN_PATCH",
        "MICRORIP_FORMAT": FORMAT,
        "PAGE_DOTS": "{} {}".format(*chart.page_dots),
    }
    columns: Columns = {
        "SAMPLE_ID": chart.identifiers,
        "SAMPLE_LOC": [f'"{location}"' for location in chart.locations],
        **_expected(chart.amounts, chart.inks),
        **dict(zip(PLACE_FIELDS, [chart.pages + 1, *chart.boxes.T], strict=True)),
    }
    return _table("CTI2", keywords, columns)


def readings_list(chart: Chart, lab: Floats) -> str:
    """For `microrip build` and `colprof`. `lab` has a row for each of the chart's."""
    real = chart.identifiers > 0
    keywords = {
        "DESCRIPTOR": "Simulated readings of microrip's virtual press",
        "DEVICE_CLASS": "OUTPUT",
        **_keywords(chart),
        "COLOR_REP": f"{COLOUR_SPACES[chart.inks]}_LAB",
    }
    columns: Columns = {
        "SAMPLE_ID": chart.identifiers[real],
        "SAMPLE_LOC": [f'"{location}"' for location in np.array(chart.locations)[real]],
        **_device(chart.amounts[real], chart.inks),
        **_decimals(("LAB_L", "LAB_A", "LAB_B"), lab[real], 2),
    }
    return _table("CTI3", keywords, columns)


def _keywords(chart: Chart) -> dict[str, object]:
    keywords: dict[str, object] = {"ORIGINATOR": "microrip", "COLOR_REP": COLOUR_SPACES[chart.inks]}
    if chart.ink_limit < 100 * len(chart.inks):
        keywords["TOTAL_INK_LIMIT"] = f"{chart.ink_limit:.1f}"
    return keywords


def _in_inks(cmy: Floats, chart: Chart) -> Amounts:
    if chart.inks == "K":
        return np.rint(255 * cmy.mean(axis=1, keepdims=True)).astype(np.uint8)
    shares = np.pad(cmy, ((0, 0), (0, len(chart.inks) - 3))).astype(float)
    if chart.inks == "CMYK":
        shares[cmy.min(axis=1) == 1] = (0, 0, 0, 1)
    excess = np.maximum(100 * shares.sum(axis=1, keepdims=True) / chart.ink_limit, 1)
    return (255 * shares / excess).astype(np.uint8)


def _expected(amounts: Amounts, inks: str) -> Columns:
    xyz = 100 * expected_xyz(amounts, inks)
    return {**_device(amounts, inks), **_decimals(_XYZ_FIELDS, xyz, 3)}


def _device(amounts: Amounts, inks: str) -> Columns:
    values = 255 - amounts if inks == "RGB" else amounts
    return _decimals(device_fields(inks), values / 2.55, 3)


def _decimals(fields: Sequence[str], values: Floats, places: int) -> Columns:
    return {
        field: [f"{value:z.{places}f}" for value in column]
        for field, column in zip(fields, values.T, strict=True)
    }


def _table(kind: str, keywords: Mapping[str, object], columns: Columns) -> str:
    rows = [" ".join(map(str, row)) for row in zip(*columns.values(), strict=True)]
    lines = [
        f"{kind}\n",
        *(f'{keyword} "{value}"' for keyword, value in keywords.items()),
        f"\nNUMBER_OF_FIELDS {len(columns)}",
        "BEGIN_DATA_FORMAT",
        " ".join(columns),
        "END_DATA_FORMAT",
        f"\nNUMBER_OF_SETS {len(rows)}",
        "BEGIN_DATA",
        *rows,
        "END_DATA\n",
    ]
    return "\n".join(lines)
