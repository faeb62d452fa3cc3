"""A chart back from the layout list (.ti2) that `microrip chart` wrote."""

import numpy as np

from microrip.charts.layout import Chart
from microrip.charts.lists import COLOUR_SPACES, FORMAT, PLACE_FIELDS, device_fields
from microrip.errors import UserError
from microrip.text import decode_text, quoted


def parse_chart(name: str, data: bytes) -> Chart:
    lines = [line.strip() for line in decode_text(name, data).replace('"', "").splitlines()]
    keywords = dict(line.split(None, 1) for line in lines if len(line.split()) > 1)
    version = keywords.get("MICRORIP_FORMAT")
    if version is None:
        raise UserError(f"{name}: not a .ti2 file from `microrip chart`")
    if version != str(FORMAT):
        raise UserError(f"{name}: chart format {quoted(version)} needs a newer microrip")
    try:
        return _chart(keywords, lines)
    except (KeyError, IndexError, ValueError, OverflowError) as error:
        raise UserError(f"{name}: the chart's list is damaged") from error


def _chart(keywords: dict[str, str], lines: list[str]) -> Chart:
    inks = {space: inks for inks, space in COLOUR_SPACES.items()}[keywords["COLOR_REP"]]
    fields = lines[lines.index("BEGIN_DATA_FORMAT") + 1].split()
    rows = [line.split() for line in lines[lines.index("BEGIN_DATA") + 1 : lines.index("END_DATA")]]
    columns = dict(zip(fields, zip(*filter(None, rows), strict=True), strict=True))
    percent = np.array([columns[field] for field in device_fields(inks)], float).T
    page, *box = np.array([columns[field] for field in PLACE_FIELDS], np.int64)
    boxes = np.stack(box, -1)
    width, height = map(int, keywords["PAGE_DOTS"].split())
    identifiers = np.array(columns["SAMPLE_ID"], np.int64)
    sound = (
        ((percent >= 0) & (percent <= 100)).all()
        and (identifiers > 0).any()
        and page.min() >= 1
        and page.max() == len(set(page))
        and (boxes >= (0, 0, 1, 1)).all()
        and (boxes[:, 2:] <= (width, height) - boxes[:, :2]).all()
    )
    if not sound:
        raise ValueError("values out of range")
    values = np.rint(percent * 2.55).astype(np.uint8)
    return Chart(
        inks,
        float(keywords.get("TOTAL_INK_LIMIT", 100 * len(inks))),
        identifiers,
        255 - values if inks == "RGB" else values,
        columns["SAMPLE_LOC"],
        page - 1,
        boxes,
        (width, height),
    )
