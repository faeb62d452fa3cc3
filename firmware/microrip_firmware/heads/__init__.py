"""Print heads: a description on the board says how lines are laid out and leave the pins."""

import json

from ..errors import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..interfaces import Head, Output
    from ..shape import Shape
    from .driver import Driver
    from .geometry import Geometry

FILE = "microrip_head.json"
FORMAT = 1


def open_head(open_driver: "Callable[[Any], Driver] | None" = None) -> "Head | None":
    """Switch the head's outputs off. Never raises: a faulty head refuses its jobs instead."""
    try:
        with open(FILE, "rb") as file:
            text = file.read()
    except OSError:
        return None
    try:
        keys = json.loads(text)
        if keys["format"] != FORMAT:
            raise Fault("bad-head", "it needs newer firmware")
        driver = (open_driver or _open_driver)(keys)
        from .geometry import Geometry

        return DescribedHead(keys, Geometry(keys), driver)
    except Exception as error:
        return FaultyHead(error.args[1] if isinstance(error, Fault) else repr(error))


def _open_driver(keys: "Any") -> "Driver":
    from .pins import Pins

    pins = Pins(keys)
    if pins.chip == "rp2":
        from .pio import PioDriver

        return PioDriver(keys, pins)
    from .spi import SpiDriver

    return SpiDriver(keys, pins)


class DescribedHead:
    def __init__(self, keys: "Any", geometry: "Geometry", driver: "Driver") -> None:
        self.description = {key: keys[key] for key in ("name", "dpi", "dots", "inks", "bits")}
        self.description["output"] = geometry.output
        self._geometry = geometry
        self._driver = driver
        self._layout: Any
        if geometry.output == "laser":
            from .video import Video

            self._layout = Video
        elif geometry.nozzles:
            from .swaths import Swaths

            self._layout = Swaths
        else:
            from .rows import Rows

            self._layout = Rows

    def open(self, shape: "Shape") -> "Output":
        self._geometry.check_job(shape)
        return self._layout(self._geometry, shape, self._driver)


class FaultyHead:
    def __init__(self, problem: str) -> None:
        self._problem = f"the board cannot use its head: {problem}"[:200]
        self.description = {"name": "faulty", "problem": self._problem}

    def open(self, shape: "Shape") -> "Output":
        raise Fault("bad-head", self._problem)
