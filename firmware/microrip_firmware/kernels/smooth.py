"""The default halftone: the dark inks' summed error says how many print, the most owed first.

`errors` starts with a word of state: the planes' length in bytes, and the line's row of the noise
tile. A slot for each dot, and one more, follows: a byte for each ink, its error in 128s plus 32.
A dot reads slots x and x + 1. It writes the one that the next dot does not need, so column x is in
slot x after a rightward line and in slot x + 1 after a leftward one.

What an ink is owed is kept with _SOLID added, so that it is never negative.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32

_SOLID = const(4096)
_TINT = const(4095)  # these bits are zero in bare paper and in solid ink, which take no error
_CYAN_WEIGHT = const(2048)  # how much a dot of each dark ink puts yellow off
_HEAVY_WEIGHT = const(6144)
_NO_ERROR = const(0x20202020)

# Offsets in the section
_SHARE = const(4)
_RELUCTANCE = const(5)
_YELLOW_RULES = const(8)
_DARK_RULES = const(264)
_TILE = const(1036)


@micropython.viper
def forget(errors: ptr32, slots: int):
    while slots:
        errors[slots] = _NO_ERROR
        slots -= 1


@micropython.viper
def diffuse(amounts: ptr16, errors: ptr8, line: ptr8, section: ptr8):
    plane = ptr16(errors)[0]
    tile = ptr8(int(section) + _TILE + (errors[2] << 6))
    share = section[_SHARE]
    leftward = errors[2] & 1
    step = 1 - 2 * leftward
    x = (8 * plane - 1) * leftward
    ptr32(errors)[1 + x + leftward] = _NO_ERROR  # the column beyond the page's edge
    amounts = ptr16(int(amounts) + 8 * x)
    errors = ptr8(int(errors) + 4 + 4 * x)
    for at in range(4 * plane):
        line[at] = 0

    cyan = magenta = yellow = black = _SOLID - 64 * share
    end = x + 8 * plane * step
    while x != end:
        at = x >> 3
        bit = 128 >> (x & 7)
        noise = tile[x & 63] - 128

        if amounts[0] & _TINT:
            cyan += (errors[0] + errors[4]) * share + amounts[0]
        else:
            cyan = _SOLID
            line[at] |= (amounts[0] >> 12) * bit
        if amounts[1] & _TINT:
            magenta += (errors[2] + errors[6]) * share + amounts[1]
        else:
            magenta = _SOLID
            line[at + plane] |= (amounts[1] >> 12) * bit
        if amounts[3] & _TINT:
            black += (errors[3] + errors[7]) * share + amounts[3]
        else:
            black = _SOLID
            line[at + 3 * plane] |= (amounts[3] >> 12) * bit

        # A rule is a byte of gain, a byte of black's favour and two of lift.
        rule = ptr8(int(section) + _DARK_RULES + (amounts[0] + amounts[1] + amounts[3] >> 6 << 2))
        nudge = rule[0] * noise >> 4
        left = cyan + magenta + black
        count = (left + ptr16(rule)[1] + nudge >> 12) - 3
        if count > 0:
            claim = 0
            if black > _SOLID:
                claim = black + nudge + (rule[1] << 4)
                if count > 1:
                    claim -= section[_RELUCTANCE] << 4
                if claim <= _SOLID:
                    claim = _SOLID + 1  # still ahead of an ink that is owed nothing
            # Each of these is -1 if the first ink ranks below the second, else 0.
            cyan_magenta = cyan - magenta >> 16
            cyan_black = cyan - claim >> 16
            magenta_black = magenta - claim >> 16
            if count + cyan_magenta + cyan_black > 0 and cyan > _SOLID:
                cyan -= _SOLID
                left -= _CYAN_WEIGHT
                line[at] |= bit
            if count - cyan_magenta + magenta_black > 1 and magenta > _SOLID:
                magenta -= _SOLID
                left -= _HEAVY_WEIGHT
                line[at + plane] |= bit
            if count - cyan_black - magenta_black > 2 and black > _SOLID:
                black -= _SOLID
                left -= _HEAVY_WEIGHT
                line[at + 3 * plane] |= bit

        if amounts[2] & _TINT:
            yellow += (errors[1] + errors[5]) * share + amounts[2]
            if yellow > _SOLID:
                rule = ptr8(int(section) + _YELLOW_RULES + (amounts[2] >> 6 << 2))
                if (yellow + ptr16(rule)[1] - (rule[0] * noise >> 4) << 1) + left >= 7 * _SOLID:
                    yellow -= _SOLID
                    line[at + 2 * plane] |= bit
        else:
            yellow = _SOLID
            line[at + 2 * plane] |= (amounts[2] >> 12) * bit

        # Two dots of the next line will each take a share. The next dot takes all the rest.
        slot = ptr8(int(errors) + (leftward << 2))
        slot[0] = cyan >> 7
        slot[1] = yellow >> 7
        slot[2] = magenta >> 7
        slot[3] = black >> 7
        cyan -= slot[0] * share << 1
        yellow -= slot[1] * share << 1
        magenta -= slot[2] * share << 1
        black -= slot[3] * share << 1

        x += step
        amounts = ptr16(int(amounts) + (step << 3))
        errors = ptr8(int(errors) + (step << 2))
