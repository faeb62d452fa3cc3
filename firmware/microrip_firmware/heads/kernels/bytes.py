"""Copying and translating bytes."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...kernels.viper_types import ptr8


@micropython.viper
def copy_plane(target: ptr8, target_at: int, source: ptr8, source_at: int, count: int):
    target = ptr8(int(target) + target_at)
    source = ptr8(int(source) + source_at)
    while count:
        count -= 1
        target[count] = source[count]


@micropython.viper
def translate(data: ptr8, count: int, table: ptr8):
    while count:
        count -= 1
        data[count] = table[data[count]]
