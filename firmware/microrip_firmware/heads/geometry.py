"""Where a head's dots lie, and the order in which it takes them."""

import binascii

from .. import wire
from ..errors import require
from .checks import MAX_DELAY, MAX_MAP, MAX_NOZZLES, MAX_RECORD_BITS, check, number, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..shape import Shape


class Geometry:
    """A record is what the head takes at one beat: a line, or a scanning head's firing."""

    def __init__(self, keys: Any) -> None:
        self.dots = number(keys, "dots", 1, wire.MAX_WIDTH)
        self.bits = number(keys, "bits", 1, 8)
        self.inks: str = keys["inks"]
        check(8 % self.bits == 0, "bits")
        check(type(self.inks) is str and 1 <= len(self.inks) <= 4, "inks")
        self.mirror = bool(keys["mirror"])
        self.invert = "data" in keys["active_low"]
        if keys["driver"] == "laser":
            self.output = "laser"
            return
        self.output = "contone" if self.bits == 8 else "dots"
        self.nozzles = number(keys, "nozzles", 0, MAX_NOZZLES)  # for each ink; 0 for a line head
        check(self.nozzles or self.dots * self.bits % 8 == 0, "dots")
        self.lsb_first = bool(keys["lsb_first"])
        self.delays = [  # for each ink: of its even dots, of its odd dots
            (whole(even, 0, MAX_DELAY, "delays"), whole(odd, 0, MAX_DELAY, "delays"))
            for even, odd in keys["delays"]
        ]
        check(len(self.delays) == len(self.inks), "delays")
        self.longest_delay = max(max(pair) for pair in self.delays)
        self._read_map(keys)

    def _read_map(self, keys: Any) -> None:
        """Each group of nozzles goes to the next `group_places` places, as `places` lists."""
        self.places = binascii.unhexlify(keys["places"])  # 16 bits each
        self.group_nozzles = len(self.places) // 2
        self.group_places = number(keys, "group_places", 1, MAX_MAP)
        nozzles = len(self.inks) * (self.nozzles or self.dots)
        check(self.group_nozzles and nozzles % self.group_nozzles == 0, "places")
        for nozzle in range(self.group_nozzles):
            check(self.place_of(nozzle) < self.group_places, "places")
        record_bits = nozzles // self.group_nozzles * self.group_places * self.bits
        check(record_bits % 8 == 0 and 16 <= record_bits <= MAX_RECORD_BITS, "places")
        self.record_bytes = record_bits // 8

    def place_of(self, nozzle: int) -> int:
        group, at = nozzle // self.group_nozzles, nozzle % self.group_nozzles * 2
        return group * self.group_places + (self.places[at] | self.places[at + 1] << 8)

    def planes(self, shape: Shape) -> list[int]:
        """For each of the head's inks, where it starts in a line, or -1 if the job lacks it."""
        inks = _inks(shape)
        return [inks.find(ink) * shape.plane_bytes if ink in inks else -1 for ink in self.inks]

    def check_job(self, shape: Shape) -> None:
        for fits, problem in (
            (shape.output == self.output, f"takes {self.output} output, not {shape.output}"),
            (
                all(ink in self.inks for ink in _inks(shape)),
                f"prints {self.inks}, but the ROM's inks are {shape.inks}",
            ),
            (
                shape.bits == self.bits,
                f"takes {self.bits}-bit dots, but the halftone makes {shape.bits}-bit dots",
            ),
            (shape.width <= self.dots, f"has {self.dots} dots, but the page has {shape.width}"),
        ):
            require(fits, "wrong-head", "the head " + problem)


def _inks(shape: Shape) -> str:
    return "CMY" if shape.inks == "RGB" else shape.inks
