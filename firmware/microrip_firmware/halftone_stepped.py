"""The halftones that quantise each ink to a step and look the dots up in two 2D tables."""

from .halftone import check
from .halftone_format import MAX_STEPS, MAX_UNITS, PAIR_PRINTS
from .kernels import stepped
from .kernels.words import clear
from .rom_format import AMOUNT_FULL, LANES


def _validate(section: bytearray) -> None:
    check(len(section) > stepped.YELLOW, "the wrong size")
    bits, steps, units = section[1], section[stepped.STEPS], section[stepped.UNITS]
    check(1 <= bits <= 2, "neither 1 nor 2 bits a dot")
    check(1 <= steps <= MAX_STEPS and 1 <= units <= MAX_UNITS, "too many steps or units, or none")
    choices = stepped.YELLOW + steps
    first_unit = choices + steps * steps
    unit_bytes = 3 + (3 * steps - 1) * steps
    check(len(section) == first_unit + units * unit_bytes, "the wrong size")

    view = memoryview(section)
    spare = 3 ^ ((1 << bits) - 1)  # the bits of a level that this depth has no room for
    check(sum(view[stepped.WEIGHTS : stepped.DROPS]) <= 16, "weights that amplify error")
    for at in range(stepped.DROPS, stepped.QUANTISER, 2):
        check(section[at] | section[at + 1] << 8 <= AMOUNT_FULL, "a drop larger than solid")
    check(max(view[stepped.QUANTISER : stepped.YELLOW]) < steps, "a step out of range")
    check(max(view[stepped.YELLOW : choices]) < 1 << bits, "a level out of range")
    check(max(view[choices:first_unit]) < units, "a unit out of range")
    for unit in range(first_unit, len(section), unit_bytes):
        check(sorted(view[unit : unit + 3]) == [0, 1, 3], "a unit with the wrong inks")
        pair = unit + unit_bytes - steps * steps
        for entry in view[unit + 3 : pair]:
            check(entry < 2 * PAIR_PRINTS and not entry & spare, "a level out of range")
        for entry in view[pair : unit + unit_bytes]:
            check(entry < 16 and not entry & (spare | spare << 2), "a level out of range")


class SteppedHalftone:
    def __init__(self, section: bytearray, width: int) -> None:
        _validate(section)
        self.bits = section[1]
        self.needs = ((width + 2) * LANES,)
        self._section = section
        self._width = width
        self._work = bytearray(stepped.WORK_BYTES)
        self._direction = 1
        self._has_error = False

    def start(self, errors: bytearray) -> None:
        self._errors = errors

    def render(self, amounts: bytearray, line: bytearray) -> None:
        stepped.diffuse(
            amounts, line, self._errors, self._section, self._work, self._width, self._direction
        )
        self._direction = -self._direction
        self._has_error = True

    def blank(self) -> None:
        if self._has_error:
            clear(self._errors, self._width + 2)
            self._has_error = False
        self._direction = -self._direction
