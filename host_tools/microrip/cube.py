"""Looks in the `.cube` format, in Adobe's and in Resolve's syntax."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from microrip.errors import UserError
from microrip.text import decode_text, parse_number, printable, quoted

Floats = NDArray[np.float64]

MAX_FILE_BYTES = 128 << 20
MAX_SIZES = {"LUT_1D_SIZE": 65536, "LUT_3D_SIZE": 129}
_VALUE_COUNTS = {
    "LUT_1D_SIZE": 1,
    "LUT_3D_SIZE": 1,
    "LUT_1D_INPUT_RANGE": 2,
    "LUT_3D_INPUT_RANGE": 2,
    "DOMAIN_MIN": 3,
    "DOMAIN_MAX": 3,
}
_VIDEO_IN, _VIDEO_OUT = "LUT_IN_VIDEO_RANGE", "LUT_OUT_VIDEO_RANGE"
_VIDEO_BLACK, _VIDEO_SPAN = 64 / 1023, 876 / 1023


@dataclass(frozen=True)
class Stage:
    """Curves `[n, 3]` or a table `[r, g, b, 3]`, over the inputs from `low` to `high`."""

    nodes: Floats
    low: Floats
    high: Floats

    def apply(self, rgb: Floats) -> Floats:
        last = len(self.nodes) - 1
        place = np.clip((rgb - self.low) / (self.high - self.low), 0, 1) * last
        node = np.minimum(place.astype(np.intp), last - 1)
        fraction = place - node
        if self.nodes.ndim == 2:
            below, above = self.nodes[node, range(3)], self.nodes[node + 1, range(3)]
            return below + fraction * (above - below)
        # Tetrahedral, as the format asks: cross the cell by its axes, largest fraction first.
        rows = np.arange(len(rgb))
        corner = self.nodes[tuple(node.T)]
        result = corner.copy()
        for axis in np.argsort(-fraction, axis=1).T:
            node[rows, axis] += 1
            previous, corner = corner, self.nodes[tuple(node.T)]
            result += fraction[rows, axis, None] * (corner - previous)
        return result


@dataclass(frozen=True)
class Cube:
    stages: tuple[Stage, ...]
    video_input: bool = False
    video_output: bool = False

    def apply(self, rgb: ArrayLike) -> Floats:
        """`[..., 3]` in 0..1 to the same, clipped."""
        colours = np.asarray(rgb, dtype=np.float64).reshape(-1, 3)
        if self.video_input:
            colours = _VIDEO_BLACK + colours * _VIDEO_SPAN
        for stage in self.stages:
            colours = stage.apply(colours)
        if self.video_output:
            colours = (colours - _VIDEO_BLACK) / _VIDEO_SPAN
        return np.clip(colours, 0, 1).reshape(np.shape(rgb))


def parse_cube(name: str, data: bytes) -> Cube:
    if len(data) > MAX_FILE_BYTES:
        raise UserError(f"{name}: larger than the limit of {MAX_FILE_BYTES:,} bytes")
    settings, rows = _parse(name, decode_text(name, data))
    curve_size, table_size = (int(settings.get(key, [0])[0]) for key in MAX_SIZES)
    if not curve_size and not table_size:
        raise UserError(f"{name}: not a .cube file: it has no LUT_3D_SIZE or LUT_1D_SIZE")
    if len(rows) != (wanted := curve_size + table_size**3):
        raise UserError(f"{name}: {len(rows):,} rows of values, but its size needs {wanted:,}")
    parts = {}
    if curve_size:
        parts["LUT_1D_INPUT_RANGE"] = rows[:curve_size]
    if table_size:
        # Red changes fastest in the file.
        table = rows[curve_size:].reshape(table_size, table_size, table_size, 3)
        parts["LUT_3D_INPUT_RANGE"] = table.transpose(2, 1, 0, 3)
    domain = [settings.get("DOMAIN_MIN", [0.0] * 3), settings.get("DOMAIN_MAX", [1.0] * 3)]
    stages: list[Stage] = []
    for key, nodes in parts.items():
        low, high = np.array(settings.get(key, [0.0, 1.0] if stages else domain))
        if np.any(low >= high):
            raise UserError(f"{name}: the input range is empty: its minimum must be the lower")
        stages.append(Stage(nodes, low, high))
    return Cube(tuple(stages), _VIDEO_IN in settings, _VIDEO_OUT in settings)


def _parse(name: str, text: str) -> tuple[dict[str, list[float]], Floats]:
    settings: dict[str, list[float]] = {}
    values: list[float] = []
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].split()
        if not words or (key := words[0].upper()).startswith("TITLE"):
            continue
        where = f"{name}, line {number}"
        if key in (_VIDEO_IN, _VIDEO_OUT):
            settings[key] = []
        elif key in _VALUE_COUNTS:
            given = _numbers(where, words[1:], _VALUE_COUNTS[key])
            if settings.setdefault(key, given) != given:
                raise UserError(f"{where}: {key} is given twice")
            if key in MAX_SIZES and not (given[0].is_integer() and 2 <= given[0] <= MAX_SIZES[key]):
                raise UserError(f"{where}: {key} must be a whole number from 2 to {MAX_SIZES[key]}")
        elif key[0].isalpha() and not values:
            raise UserError(f"{where}: {quoted(words[0])} is not a keyword of .cube files")
        else:
            values += _numbers(where, words, 3)
    return settings, np.array(values).reshape(-1, 3)


def _numbers(where: str, words: list[str], count: int) -> list[float]:
    if len(words) != count:
        raise UserError(f"{where}: expected {count} number(s), found {quoted(' '.join(words))}")
    numbers = []
    for word in words:
        if (number := parse_number(word)) is None:
            raise UserError(f"{where}: {quoted(word)} is not a number")
        numbers.append(number)
    return numbers


def cube_text(table: ArrayLike, title: str) -> str:
    """The file for a table `[r, g, b, 3]` in 0..1."""
    nodes = np.asarray(table, dtype=np.float64)
    title = printable(title).replace('"', "'")
    rows = (f"{r:.6f} {g:.6f} {b:.6f}" for r, g, b in nodes.transpose(2, 1, 0, 3).reshape(-1, 3))
    return "\n".join([f'TITLE "{title}"', f"LUT_3D_SIZE {len(nodes)}", *rows, ""])
