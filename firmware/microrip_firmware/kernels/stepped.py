"""Error diffusion of four inks whose every decision is read from tables.

`errors` keeps the last error made in each column, in 64s: a signed byte for each ink, and a dot of
zeros at each end. A dot gathers its share of its neighbours' errors, then replaces its column's.
What does not fit the byte goes whole to the next dot.
"""

import micropython
from micropython import const

from ..halftone_format import PAIR_PRINTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16

# Byte offsets in the section. The tables from YELLOW on have sizes that depend on STEPS.
STEPS = const(4)
UNITS = const(5)
EARLY_OUT = const(6)
WEIGHTS = const(8)
DROPS = const(12)
QUANTISER = const(44)
YELLOW = const(556)

# Four 16-bit lanes of each, for the dot in hand.
_VALUE = const(0)
_STEP = const(4)
_LEVEL = const(8)
_REPLACED = const(12)  # the error that the previous dot overwrote
_REMAINDER = const(16)  # plus 32
WORK_BYTES = const(40)

_BIAS = const(0x8000)  # keeps a stored value positive
_SOLID = const(4096)
_QUANTISER_LOW = const(2048)  # the quantiser starts this far below zero
_ERROR_LIMIT = const(8128)


@micropython.viper
def diffuse(
    amounts: ptr16, line: ptr8, errors: ptr8, tables: ptr8, work: ptr16, width: int, direction: int
):
    bits = tables[1]
    steps = tables[STEPS]
    choices = YELLOW + steps
    unit_bytes = 3 + (3 * steps - 1) * steps
    drops = ptr16(int(tables) + DROPS)
    pair_prints = int(PAIR_PRINTS)
    plane_bytes = (width * bits + 7) >> 3
    for at in range(4 * plane_bytes):
        line[at] = 0
    for lane in range(4):
        work[_REPLACED + lane] = 0
        work[_REMAINDER + lane] = 32
    diffuses = tables[WEIGHTS]  # a plain threshold passes on nothing, not even a remainder

    ahead = 4 * direction
    x = 0 if direction > 0 else width - 1
    for _ in range(width):
        # Add the diffused error and quantise. Bare paper and solid ink take no error.
        for lane in range(4):
            at = 4 * x + 4 + lane
            value = amounts[at - 4]
            if value & (_SOLID - 1):
                # The line above ran the other way, so its "behind" is this line's "ahead".
                gathered = tables[WEIGHTS] * ((errors[at - ahead] ^ 128) - 128)
                gathered += tables[WEIGHTS + 1] * ((work[_REPLACED + lane] ^ 128) - 128)
                gathered += tables[WEIGHTS + 2] * ((errors[at] ^ 128) - 128)
                gathered += tables[WEIGHTS + 3] * ((errors[at + ahead] ^ 128) - 128)
                value += gathered << 2
                if diffuses:
                    value += work[_REMAINDER + lane] - 32
            work[_VALUE + lane] = value + _BIAS
            work[_REPLACED + lane] = errors[at]
            entry = (value + _QUANTISER_LOW) >> 4
            if entry < 0:
                entry = 0
            elif entry > 511:
                entry = 511
            work[_STEP + lane] = tables[QUANTISER + entry]

        # Choose a unit, which names a leading ink and a pair, and read its two tables.
        unit = tables[choices + work[_STEP] * steps + work[_STEP + 1]]
        unit = choices + steps * steps + unit * unit_bytes
        one = work[_STEP + tables[unit + 1]]
        other = work[_STEP + tables[unit + 2]]
        first = tables[unit + 3 + (one + other) * steps + work[_STEP + tables[unit]]]
        pair = 0
        if first & pair_prints or not tables[EARLY_OUT]:
            pair = tables[unit + unit_bytes - (steps - one) * steps + other] * (first >> 2)
        work[_LEVEL + tables[unit]] = first & 3
        work[_LEVEL + tables[unit + 1]] = pair & 3
        work[_LEVEL + tables[unit + 2]] = pair >> 2
        work[_LEVEL + 2] = tables[YELLOW + work[_STEP + 2]]

        # Put out the dots and keep what they leave owed.
        place = (x * bits) >> 3
        shift = 8 - bits - ((x * bits) & 7)
        for lane in range(4):
            level = work[_LEVEL + lane]
            line[place] |= level << shift
            place += plane_bytes
            error = 0
            if amounts[4 * x + lane] & (_SOLID - 1):
                error = work[_VALUE + lane] - _BIAS - drops[4 * lane + level]
                if error > _ERROR_LIMIT:
                    error = _ERROR_LIMIT
                elif error < -_ERROR_LIMIT:
                    error = -_ERROR_LIMIT
            errors[4 * x + 4 + lane] = error + 32 >> 6 & 0xFF
            work[_REMAINDER + lane] = error + 32 & 63
        x += direction
