"""A chart back from the layout list (.ti2) that `microrip chart` wrote."""

import re

import numpy as np

from microrip.charts.layout import Chart
from microrip.charts.lists import COLOUR_SPACES, FORMAT, PLACE_FIELDS, device_fields
from microrip.colour.cie import Floats
from microrip.errors import UserError
from microrip.measurements.cgats import cgats_tables, is_cgats
from microrip.measurements.table import Table
from microrip.text import decode_text, parse_number, quoted

_MOST = 10**7  # of any count or place


def parse_chart(name: str, data: bytes) -> Chart:
    lines = decode_text(name, data).split("\n")
    table = cgats_tables(name, lines)[0] if is_cgats(lines) else Table(name, [])
    version = table.keyword("MICRORIP_FORMAT")
    if version is None:
        raise UserError(f"{name}: not a .ti2 file from `microrip chart`")
    if version != str(FORMAT):
        raise UserError(f"{name}: chart format {quoted(version)} needs a newer microrip")
    inks = {space: inks for inks, space in COLOUR_SPACES.items()}.get(_keyword(table, "COLOR_REP"))
    size = re.fullmatch(r"([0-9]{1,7}) ([0-9]{1,7})", _keyword(table, "PAGE_DOTS"))
    if not inks or not size:
        raise UserError(f"{name}: its {'PAGE_DOTS' if inks else 'COLOR_REP'} is damaged")
    page_dots = int(size[1]), int(size[2])

    identifiers, pages, *box = _numbers(table, ["SAMPLE_ID", *PLACE_FIELDS], _MOST).astype(int).T
    boxes = np.stack(box, -1)
    if not identifiers.any() or set(pages) != set(range(1, len(set(pages)) + 1)):
        raise UserError(f"{name}: patches or whole pages are missing")
    if (boxes[:, 2:] < 1).any() or (boxes[:, :2] + boxes[:, 2:] > page_dots).any():
        raise UserError(f"{name}: a patch does not lie on its page")
    values = np.rint(_numbers(table, device_fields(inks), 100) * 2.55).astype(np.uint8)
    return Chart(
        inks,
        parse_number(_keyword(table, "TOTAL_INK_LIMIT")) or 100 * len(inks),
        identifiers,
        255 - values if inks == "RGB" else values,
        tuple(table.texts(_column(table, "SAMPLE_LOC"))),
        pages - 1,
        boxes,
        page_dots,
    )


def _keyword(table: Table, key: str) -> str:
    return table.keyword(key) or ""


def _column(table: Table, field: str) -> int:
    if field not in table.fields:
        raise UserError(f"{table.source}: it has no {field} column")
    return table.fields.index(field)


def _numbers(table: Table, fields: list[str], most: float) -> Floats:
    columns = [_column(table, field) for field in fields]
    return table.within(columns, table.numbers(columns), 0, most)
