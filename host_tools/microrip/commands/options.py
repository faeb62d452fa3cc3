"""Option types and options that several commands share."""

import math
import re
from pathlib import Path
from typing import Any

import click

from microrip.files import read_bytes

_MILLIMETRES = {"mm": 1, "cm": 10, "in": 25.4}
_MAX_HOOKS_BYTES = 64 * 1024

PATH = click.Path(path_type=Path)


class Number(click.FloatRange):
    """A range that also refuses `nan`."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail(f"{value!r} is not a number", param, ctx)
        return number


class Length(click.ParamType):
    name = "length"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        match = re.fullmatch(r"(\d{1,6}(?:\.\d+)?|\.\d+)\s*(mm|cm|in)", value.strip().lower())
        if not match or not float(match[1]):
            self.fail(f"{value!r} is not a length such as 100mm, 10cm or 4in", param, ctx)
        return float(match[1]) * _MILLIMETRES[match[2]]


device_option = click.option(
    "--device",
    "device_name",
    default="emulator",
    metavar="DEVICE",
    help="emulator (default), emulator:esp32, emulator:pico2, pico-sim, a port or a pyserial URL.",
)


def _load_head(ctx: click.Context, param: click.Parameter, name: str | None) -> Any:
    if name is None:
        return None
    from microrip.heads import load_head  # slow to import

    return load_head(name)


head_option = click.option(
    "--head",
    metavar="HEAD",
    callback=_load_head,
    help="A shipped head's name, or a TOML file.",
)

hooks_option = click.option(
    "--hooks",
    type=PATH,
    metavar="FILE.py",
    callback=lambda ctx, param, path: path and read_bytes(path, _MAX_HOOKS_BYTES),
    help="Per-line corrections for the board to run.",
)
