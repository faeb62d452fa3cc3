"""The unsharp mask.

`rows` holds lines of darkness, one byte a pixel, with the edge pixels repeated on both sides. The
plan starts with the words named below; at byte RESPONSE + detail it holds NEUTRAL + a gain. Each
ink changes by gain / 128 of itself, so an absent ink stays absent and hues hold.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr32

PIXELS = const(0)
INK_LIMIT = const(1)
ROW_STARTS = const(2)  # three or five of them, from the top
RADIUS = const(7)
RESPONSE = const(288)
PLAN_BYTES = const(544)
NEUTRAL = const(64)
MARGIN = const(4)  # bytes on each side of a row

_LUT_FULL = const(1020)


@micropython.viper
def fill_shares(shares: ptr8, densities: ptr8):
    """What each channel's value adds to darkness, in the proportions of luminance."""
    for value in range(256):
        shares[value] = 77 * densities[value] + 128 >> 8
        shares[256 + value] = 150 * densities[256 + value] + 128 >> 8
        shares[512 + value] = 29 * densities[512 + value] + 128 >> 8


@micropython.viper
def fill_response(plan: ptr8, amount: int, threshold: int, limit: int):
    for detail in range(256):
        gain = (detail - threshold) * amount + 128 >> 8
        gain = 0 if gain < 0 else limit if gain > limit else gain
        plan[RESPONSE + detail] = NEUTRAL + gain
        plan[RESPONSE - detail] = NEUTRAL - gain


@micropython.viper
def darkness(pixels: ptr8, shares: ptr8, row: ptr8, count: int):
    for x in range(count):
        row[x] = shares[pixels[0]] + shares[256 + pixels[1]] + shares[512 + pixels[2]]
        pixels = ptr8(int(pixels) + 3)


@micropython.viper
def repeat_edges(rows: ptr8, first: int, count: int):
    last = first + count - 1
    rows[first - 2] = rows[first - 1] = rows[first]
    rows[last + 2] = rows[last + 1] = rows[last]


@micropython.viper
def choose_rows(plan: ptr32, line: int, last_line: int, row_bytes: int):
    """The rows form a ring. Above and below the page, its first and last lines repeat."""
    radius = plan[RADIUS]
    taps = 2 * radius + 1
    for tap in range(taps):
        source = line + tap - radius
        source = 0 if source < 0 else last_line if source > last_line else source
        plan[ROW_STARTS + tap] = source % taps * row_bytes + MARGIN


@micropython.viper
def sharpen(inks: ptr32, rows: ptr8, plan: ptr32):
    radius = plan[RADIUS]
    response = ptr8(plan)
    start = int(rows) - radius
    centre = ptr8(int(rows) + plan[ROW_STARTS + radius])
    above = ptr8(start + plan[ROW_STARTS + radius - 1])
    level = ptr8(start + plan[ROW_STARTS + radius])
    below = ptr8(start + plan[ROW_STARTS + radius + 1])
    top = ptr8(start + plan[ROW_STARTS])
    bottom = ptr8(start + plan[ROW_STARTS + 2 * radius])
    # Summing neighbours twice gives the weights 1 2 1; four times, 1 4 6 4 1.
    last_column = last_pair = last_three = last_four = 0
    for ahead in range(plan[PIXELS] + 2 * radius):
        column = above[ahead] + (level[ahead] << 1) + below[ahead]
        if radius == 2:
            column = top[ahead] + (column << 2) - (level[ahead] << 1) + bottom[ahead]
        pair = column + last_column
        blur = pair + last_pair
        last_column = column
        last_pair = pair
        if radius == 2:
            four = blur + last_three
            last_three = blur
            blur = four + last_four + 127 >> 8
            last_four = four
        else:
            blur = blur + 7 >> 4
        x = ahead - radius - radius
        if x < 0:
            continue
        gain = response[RESPONSE + centre[x] - blur] - NEUTRAL
        if gain == 0:
            continue

        first = inks[2 * x]
        second = inks[2 * x + 1]
        if gain < 0:
            inks[2 * x] = first - (first * (0 - gain) >> 7 & 0x01FF01FF)
            inks[2 * x + 1] = second - (second * (0 - gain) >> 7 & 0x01FF01FF)
            continue
        first += first * gain >> 7 & 0x01FF01FF
        second += second * gain >> 7 & 0x01FF01FF
        # A lane of 1020 or more carries into bit 10 once 4 is added: make those exactly 1020.
        over = (first + 0x00040004) >> 10 & 0x00010001
        first = first & (over * 0x7FF ^ 0x07FF07FF) | over * _LUT_FULL
        over = (second + 0x00040004) >> 10 & 0x00010001
        second = second & (over * 0x7FF ^ 0x07FF07FF) | over * _LUT_FULL
        total = first + second
        if (total & 0xFFFF) + (total >> 16) <= plan[INK_LIMIT]:
            inks[2 * x] = first
            inks[2 * x + 1] = second
