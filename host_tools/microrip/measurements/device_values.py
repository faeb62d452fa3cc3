"""A table's ink amounts or RGB values, on the scale of 0 to 1."""

import numpy as np

from microrip.errors import UserError
from microrip.measurements.columns import Columns
from microrip.measurements.patches import Floats
from microrip.measurements.table import Table
from microrip.text import parse_number

_OVERSHOOT = 0.005  # of the scale: rounding, which is clipped


def device_values(table: Table, columns: Columns) -> tuple[str, Floats] | None:
    """The inks and their values, if the table has any."""
    if columns.other_inks:
        raise UserError(
            f"{table.source}: unsupported inks: it has {columns.other_inks}, and microrip "
            "drives printers whose columns are CMYK, CMY, RGB or K"
        )
    black, white = columns.one(table, "K"), columns.one(table, "W")
    cmy, rgb = columns.group(table, "CMY"), columns.group(table, "RGB")
    if cmy:
        if black is None and table.fields[cmy[0]].upper().startswith("CMYK"):
            raise UserError(f"{table.source}: the CMYK values lack a column for K")
        inks, used = ("CMY", cmy) if black is None else ("CMYK", [*cmy, black])
        if rgb:
            table.warnings.append(f"{table.source}: used the {inks} columns, not the RGB ones")
    elif rgb:
        inks, used = "RGB", rgb
    elif black is not None:
        inks, used = "K", [black]
    elif white is not None:
        return "K", 1 - _fractions(table, [white], "RGB")
    else:
        return None
    return inks, _fractions(table, used, inks)


def _fractions(table: Table, used: list[int], inks: str) -> Floats:
    values = table.numbers(used)
    tops = {1: 1.0, 100: 100 * (1 + _OVERSHOOT)}
    if inks == "RGB" or values.max() == 255:
        tops[255] = 255
    # ArgyllCMS always writes percent.
    scale = 100 if table.kind.startswith("CTI") else table.scale(used, values, tops)
    rounded = np.abs(values / scale - 0.5) <= 0.5 + _OVERSHOOT
    values = np.where(rounded, np.clip(values, 0, scale), values)
    return table.within(used, values, 0, scale) / scale


def stated_ink_limit(table: Table, inks: str) -> float | None:
    """In percent. An RGB printer's driver limits its own ink, whatever the file says."""
    limit = parse_number((table.keyword("TOTAL_INK_LIMIT") or "").partition(" ")[0])
    return limit if limit and inks != "RGB" and 0 < limit <= 100 * len(inks) else None
