"""What each kind of section holds, declared with construct."""

import math
from collections.abc import Callable
from typing import Any

import construct as c
import numpy as np

from microrip_firmware import rom_format

# With yellow second, one mask yields cyan and magenta and one shift yields yellow and black.
NODE_BYTE_ORDER = [0, 2, 1, 3]


def table(dtype: str, *shape: int | Callable[[Any], int]) -> c.Construct:
    """A numpy array, stored row by row."""

    def sizes(context: Any) -> list[int]:
        return [size(context) if callable(size) else size for size in shape]

    return c.ExprAdapter(
        c.Bytes(lambda context: math.prod(sizes(context)) * np.dtype(dtype).itemsize),
        decoder=lambda data, context: np.frombuffer(data, dtype).reshape(sizes(context)),
        encoder=lambda array, _: np.asarray(array).astype(dtype).tobytes(),
    )


def _one_of(names: tuple[str, ...]) -> c.Construct:
    return c.Mapping(c.Byte, {name: index for index, name in enumerate(names)})


LAYOUTS = {
    rom_format.INFO: c.Struct(
        "inks" / _one_of(rom_format.INK_SETS),
        "interpolation" / _one_of(rom_format.INTERPOLATIONS),
        "ink_limit" / c.Int16ul,
        "grid" / c.Byte[3],
    ),
    rom_format.LUT: c.Struct("nodes" / c.GreedyBytes),
    rom_format.ADDRESS: c.Struct("address" / table("u1", 3, 256, 2)),
    rom_format.WEIGHTS: c.Struct("weights" / table("u1", 8, 8, 8, 8)),
    rom_format.CURVES: c.Struct(
        "ink_curves" / table("<u2", rom_format.LANES, rom_format.CURVE_ENTRIES),
        "calibration" / table("u1", 3, 256),
    ),
    rom_format.SHARPEN: c.Struct(
        "amount" / c.ExprAdapter(c.Int16ul, lambda v, _: v / 256, lambda v, _: round(v * 256)),
        "radius" / c.Byte,
        "threshold" / c.Byte,
        "limit" / c.Byte,
    ),
    rom_format.MASKING: c.Struct(
        "alpha" / table("<i2", 256), "vivid_spread" / c.Byte, "vivid_share" / c.Byte
    ),
    rom_format.HALFTONE: c.Struct(
        "method" / c.Byte, "bits" / c.Byte, c.Padding(2), "tables" / c.GreedyBytes
    ),
    rom_format.LASER: c.Struct(
        "pulses" / table("u1", 257, 3),
        "steps" / c.Byte,
        "exposure" / table("<u2", lambda context: context.steps + 1),
    ),
}
