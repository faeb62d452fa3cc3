"""From the planes of a line to the order of a head's nozzles."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...kernels.viper_types import ptr8


@micropython.viper
def merge(
    target: ptr8,
    at: int,
    step: int,
    source: ptr8,
    even: int,
    odd: int,
    masks: int,
    count: int,
    table: ptr8,
):
    """Take even dots from one place and odd dots from another. `masks` is for two bytes in turn."""
    for index in range(count):
        mask = masks >> ((index & 1) << 3) & 255
        target[at] = table[source[even + index] & mask | source[odd + index] & (mask ^ 255)]
        at += step


@micropython.viper
def scatter(
    target: ptr8,
    source: ptr8,
    nozzles: int,
    bits: int,
    places: ptr8,
    group_nozzles: int,
    group_places: int,
):
    """Move each dot to its nozzle's place in a cleared record."""
    mask = (1 << bits) - 1
    bit = 0
    group = 0
    while bit < nozzles * bits:
        for nozzle in range(group_nozzles):
            level = source[bit >> 3] >> 8 - bits - (bit & 7) & mask
            if level:
                to = (group + (places[2 * nozzle] | places[2 * nozzle + 1] << 8)) * bits
                target[to >> 3] |= level << 8 - bits - (to & 7)
            bit += bits
        group += group_places
