"""From laser codes to the bits of a video signal."""

import micropython

from ... import rom_format as fmt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...kernels.viper_types import ptr8


@micropython.viper
def draw_pulses(video: ptr8, codes: ptr8, width: int, steps: int, dots: int, mirror: bool) -> int:
    """Set `steps` bits a dot in a cleared line. Return the longest unbroken run of them."""
    width_mask = int(fmt.PULSE_WIDTH_MASK)
    centre = int(fmt.PULSE_CENTRE)
    to_right = int(fmt.PULSE_RIGHT)
    longest = 0
    run = 0
    last_end = 0
    for x in range(width):
        code = codes[x]
        length = code & width_mask
        if length == 0:
            continue
        if length > steps:
            length = steps
        start = x * steps
        if code & to_right:
            start += steps - length
        elif code & centre:
            start += steps - length >> 1
        run = run + length if start == last_end else length
        if run > longest:
            longest = run
        last_end = start + length
        if mirror:
            start = dots * steps - last_end
        at = start >> 3
        mask = 255 >> (start & 7)
        length += start & 7
        while length > 8:
            video[at] |= mask
            at += 1
            mask = 255
            length -= 8
        video[at] |= mask & 0xFF00 >> length
    return longest
