"""Moving and testing memory, a 32-bit word at a time."""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32

# What `decode_runs` returns
NEEDS_MORE = const(0)
LINE_READY = const(1)
MALFORMED = const(2)

# The words of its state
READ_AT = const(0)
READ_END = const(1)
WRITE_AT = const(2)
LINE_WORDS = const(3)
CHANGED = const(4)
LITERAL = const(5)  # this and the next two hold the protocol's numbers for the kinds of run
FILL = const(6)
KEEP = const(7)


@micropython.viper
def copy(target: ptr32, source: ptr32, count: int):
    while count >= 4:
        target[0] = source[0]
        target[1] = source[1]
        target[2] = source[2]
        target[3] = source[3]
        target = ptr32(int(target) + 16)
        source = ptr32(int(source) + 16)
        count -= 4
    for at in range(count):
        target[at] = source[at]


@micropython.viper
def copy_bytes(target: ptr8, source: ptr8, start: int, count: int):
    for at in range(count):
        target[at] = source[start + at]


@micropython.viper
def clear(target: ptr32, count: int):
    while count:
        count -= 1
        target[count] = 0


@micropython.viper
def all_bytes_are(words: ptr32, count: int, value: int) -> bool:
    halves = ptr16(words)
    if halves[0] != value * 257 or halves[1] != value * 257:
        return False
    first = words[0]
    while count:
        count -= 1
        if words[count] != first:
            return False
    return True


@micropython.viper
def decode_runs(line: ptr32, payload: ptr32, state: ptr32, copy_words: object) -> int:
    """Apply runs to the line until it is complete or the payload is used up."""
    while state[READ_AT] < state[READ_END]:
        read = state[READ_AT]
        write = state[WRITE_AT]
        count = payload[read] & 0xFFFF
        kind = payload[read] >> 16 & 0xFFFF
        read += 1
        end = write + count
        if count == 0 or end > state[LINE_WORDS]:
            return MALFORMED
        if kind == state[LITERAL] and read + count <= state[READ_END]:
            target = ptr32(int(line) + 4 * write)
            copy_words(target, ptr32(int(payload) + 4 * read), count)  # type: ignore[operator]
            read += count
            state[CHANGED] = 1
        elif kind == state[FILL] and read < state[READ_END]:
            word = payload[read]
            for at in range(write, end):
                line[at] = word
            read += 1
            state[CHANGED] = 1
        elif kind != state[KEEP]:
            return MALFORMED
        state[READ_AT] = read
        if end == state[LINE_WORDS]:
            state[WRITE_AT] = 0
            return LINE_READY
        state[WRITE_AT] = end
    return NEEDS_MORE
