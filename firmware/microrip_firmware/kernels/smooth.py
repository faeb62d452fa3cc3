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
    dark_rules = int(section) + _DARK_RULES
    share = section[_SHARE]
    take_back = 0 - 2 * share
    leftward = errors[2] & 1
    step = 1 - 2 * leftward
    x = (8 * plane - 1) * leftward
    ptr32(errors)[1 + x + leftward] = _NO_ERROR  # the column beyond the page's edge
    amounts = ptr16(int(amounts) + 8 * x)
    errors = ptr8(int(errors) + 4 + 4 * x)
    to_kept_slot = 4 * leftward
    to_next_slot = 4 * step - to_kept_slot
    cyan = magenta = yellow = black = _SOLID - 64 * share

    # Sums end in a variable, not begin with one, which spares viper a trip to the stack.
    for _ in range(plane):
        at = x >> 3
        dots = 0  # a byte for each ink
        end = 8 * step + x
        while x ^ end:
            bit = 128 >> (x & 7)
            noise = tile[x & 63] - 128

            if amounts[0] & _TINT:
                cyan = (errors[0] + errors[4]) * share + amounts[0] + cyan
            else:
                cyan = _SOLID
                dots = (amounts[0] >> 12) * bit | dots
            if amounts[1] & _TINT:
                magenta = (errors[2] + errors[6]) * share + amounts[1] + magenta
            else:
                magenta = _SOLID
                dots = (amounts[1] >> 4) * bit | dots
            if amounts[3] & _TINT:
                black = (errors[3] + errors[7]) * share + amounts[3] + black
            else:
                black = _SOLID
                dots = (amounts[3] << 12) * bit | dots

            # A rule is a byte of gain, a byte of black's favour and two of lift.
            rule = ptr8((amounts[0] + amounts[1] + amounts[3] >> 6 << 2) + dark_rules)
            nudge = rule[0] * noise >> 4
            left = cyan + magenta + black
            count = (ptr16(rule)[1] + left + nudge >> 12) - 3
            if count > 0:
                claim = 0
                if black > _SOLID:
                    claim = (rule[1] << 4) + black + nudge
                    if count >> 1:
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
                    dots |= bit
                if count - cyan_magenta + magenta_black > 1 and magenta > _SOLID:
                    magenta -= _SOLID
                    left -= _HEAVY_WEIGHT
                    dots = bit << 8 | dots
                if claim and count - cyan_black - magenta_black > 2:
                    black -= _SOLID
                    left -= _HEAVY_WEIGHT
                    dots = bit << 24 | dots

            if amounts[2] & _TINT:
                yellow = (errors[1] + errors[5]) * share + amounts[2] + yellow
                if yellow > _SOLID:
                    rule = ptr8((amounts[2] >> 6 << 2) + _YELLOW_RULES + int(section))
                    nudge = rule[0] * noise >> 4
                    if (ptr16(rule)[1] - nudge + yellow << 1) + left >= 7 * _SOLID:
                        yellow -= _SOLID
                        dots = bit << 16 | dots
            else:
                yellow = _SOLID
                dots = (amounts[2] << 4) * bit | dots

            # Two dots of the next line will each take a share. The next dot takes all the rest.
            errors = ptr8(int(errors) + to_kept_slot)
            errors[0] = cyan >> 7
            errors[1] = yellow >> 7
            errors[2] = magenta >> 7
            errors[3] = black >> 7
            cyan = errors[0] * take_back + cyan
            yellow = errors[1] * take_back + yellow
            magenta = errors[2] * take_back + magenta
            black = errors[3] * take_back + black
            errors = ptr8(int(errors) + to_next_slot)
            amounts = ptr16((step << 3) + int(amounts))
            x += step

        line[at] = dots & 255
        line[at + plane] = dots >> 8 & 255
        line[at + 2 * plane] = dots >> 16 & 255
        line[at + 3 * plane] = dots >> 24 & 255
