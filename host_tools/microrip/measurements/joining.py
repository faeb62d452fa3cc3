"""Readings matched with their device values, and several tables made into one."""

import re
from dataclasses import replace
from itertools import product

import numpy as np

from microrip.errors import UserError
from microrip.measurements.parts import Part
from microrip.measurements.patches import Floats, Measurements
from microrip.measurements.table import check_patch_count

_NAMED_PATCHES = 5
_MOST_LABELS = 6


def combine(parts: list[Part], warnings: list[str]) -> Measurements:
    source = " and ".join(dict.fromkeys(part.source for part in parts))
    check_patch_count(source, sum(len(part.lines) for part in parts if part.has_readings))
    charts = [part for part in parts if not part.has_readings]
    parts = [part for part in parts if part.has_readings]
    if not parts:
        raise UserError(
            f"{source}: has device values but no readings (Lab, XYZ, spectra or densities); "
            "give the instrument's file too"
        )
    if len(kinds := {part.inks for part in (*charts, *parts)} - {""}) > 1:
        raise UserError(f"{source}: the inks differ: {' and '.join(sorted(kinds))}")
    parts = _with_device_values(charts, parts, warnings)
    if len(conditions := {part.condition for part in parts} - {""}) > 1:
        warnings.append(f"{source}: mixes readings for {' and '.join(sorted(conditions))}")
    lab, densities = _stacked([p.lab for p in parts]), _stacked([p.densities for p in parts])
    if lab is None and (densities is None or any(part.lab is not None for part in parts)):
        raise UserError(f"{source}: the tables hold different kinds of readings")
    return Measurements(
        source,
        parts[0].inks,
        tuple(name for part in parts for name in part.names),
        np.vstack([part.device for part in parts if part.device is not None]),
        lab,
        densities,
        max((part.ink_limit for part in parts if part.ink_limit), default=None),
        tuple(dict.fromkeys(warnings)),
    )


def _stacked(blocks: list[Floats | None]) -> Floats | None:
    present = [block for block in blocks if block is not None]
    alike = len(present) == len(blocks) and len({block.shape[1] for block in present}) == 1
    return np.vstack(present) if alike else None


def _with_device_values(charts: list[Part], parts: list[Part], warnings: list[str]) -> list[Part]:
    unread = {chart: np.ones(len(chart.lines), bool) for chart in charts}
    joined = []
    for part in parts:
        if part.device is None:
            chart, rows = _best_chart(charts, part, unread, warnings)
            unread[chart][rows[rows >= 0]] = False
            part = _join(chart, part, rows, warnings)
        joined.append(part)
    for chart, mask in unread.items():
        if mask.all():
            warnings.append(f"{chart.source}: its device values have no readings, and are not used")
            continue
        # ArgyllCMS numbers the patches that only fill up a strip 0.
        padding = np.array(chart.labels[-1]) == "0" if chart.labels else np.False_
        if (missed := mask & ~padding).any():
            warnings.append(f"{chart.source}: no readings for {_listed(chart, missed)}")
    return joined


def _best_chart(
    charts: list[Part], readings: Part, unread: dict[Part, np.ndarray], warnings: list[str]
) -> tuple[Part, np.ndarray]:
    """The chart, and its row for each reading or -1."""
    if not charts:
        raise UserError(
            f"{readings.source}: has readings but no device values; add columns such as "
            "C, M, Y, K or R, G, B, or also give a file that lists them by the same sample names"
        )
    # Among equal matches, a file's own chart comes first, then one that is still unread.
    charts = sorted(charts, key=lambda c: (c.source != readings.source, not unread[c].all()))
    matches = [
        (chart, _rows(chart, theirs, ours))
        for chart in charts
        for theirs, ours in product(chart.labels[:_MOST_LABELS], readings.labels[:_MOST_LABELS])
    ]
    first = charts[0]
    if not matches and len(first.lines) == len(readings.lines):
        warnings.append(f"{readings.source}: joined to {first.source} by row, for lack of names")
        return first, np.arange(len(first.lines))
    best = max(matches, key=lambda match: np.count_nonzero(match[1] >= 0), default=None)
    if best is None or np.mean(best[1] >= 0) <= 0.5:
        raise UserError(
            f"{readings.source}: its sample names ({', '.join(readings.names[:3])}) do not pick "
            f"out the patches of {first.source} ({', '.join(first.names[:3])})"
        )
    return best


def _rows(chart: Part, chart_names: list[str], names: list[str]) -> np.ndarray:
    """A name that the chart gives to different patches matches none of them."""
    assert chart.device is not None
    places: dict[str, int] = {}
    for row, name in enumerate(map(_plain, chart_names)):
        first = places.setdefault(name, row)
        if first != row and (chart.device[first] != chart.device[row]).any():
            places[name] = -1
    places.pop("", None)
    return np.array([places.get(_plain(name), -1) for name in names])


def _plain(name: str) -> str:
    """Spreadsheets and instruments differ on "A01" and "a1", or "7" and "7.0"."""
    return re.sub(r"\s|(?<![\d.,])0+(?=\d)|[.,]0+$", "", name[:100].casefold())


def _join(chart: Part, readings: Part, rows: np.ndarray, warnings: list[str]) -> Part:
    assert chart.device is not None
    found = rows >= 0
    if not found.all():
        warnings.append(
            f"{readings.source}: left out {_listed(readings, ~found)}, for lack of one patch "
            f"of that name in {chart.source}"
        )
    kept = np.flatnonzero(found)
    return replace(
        readings,
        lines=[readings.lines[row] for row in kept],
        labels=[[texts[row] for row in kept] for texts in readings.labels],
        inks=chart.inks,
        device=chart.device[rows[kept]],
        lab=None if readings.lab is None else readings.lab[kept],
        densities=None if readings.densities is None else readings.densities[kept],
        ink_limit=chart.ink_limit,
    )


def _listed(part: Part, mask: np.ndarray) -> str:
    names = np.array(part.names)[mask]
    more = f" and {len(names) - _NAMED_PATCHES} more" if len(names) > _NAMED_PATCHES else ""
    return ", ".join(names[:_NAMED_PATCHES]) + more
