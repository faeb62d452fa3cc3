"""Takes all of a job's buffers at once, or refuses the job."""

import gc

from micropython import const

from .errors import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Part
    from .rom import Rom

_RESERVE = const(1024)  # for the replies, which allocate
_ROOM_WORDS = const(120)
_MOST_PLUGS = const(2000)


def words(byte_count: int) -> int:
    return (byte_count + 3) // 4


def provide(parts: list[Part], rom: Rom) -> None:
    sizes = [size for part in parts for size in part.needs] + [_RESERVE]
    gc.collect()
    free = gc.mem_free()
    buffers = None if rom.missing_bytes else _allocate(sizes)
    if buffers is None:
        refuse(sum(sizes), max(sizes), free, rom)
        return
    at = 0
    buffers.pop()
    for part in parts:
        count = len(part.needs)
        part.start(*buffers[at : at + count])
        at += count


def settle() -> int:
    """Ready the heap for lines, and return the bytes spent on plugs.

    A call to a larger function borrows its frame from the heap, and searches for room from the
    lowest free block on. That is slower than the kernels, unless the small holes are plugged.
    """
    room = id((None,) * _ROOM_WORDS)
    gc.collect()
    in_use = gc.mem_alloc()
    for _ in range(_MOST_PLUGS):
        if id(object()) >= room:
            break
    return gc.mem_alloc() - in_use


def refuse(buffer_bytes: int, largest: int, free: int, rom: Rom) -> None:
    needed = buffer_bytes + rom.held_bytes + rom.missing_bytes
    free += rom.held_bytes
    detail = f"the job needs {needed} bytes and the board has {free} free"
    if needed <= free:
        detail += f", but not in blocks of up to {max(largest, rom.missing_bytes)}"
    raise Fault("out-of-memory", detail)


def _allocate(sizes: list[int]) -> list[bytearray] | None:
    buffers = [bytearray()] * len(sizes)
    try:
        # Largest first: the small ones can fill what is left between them.
        for index in sorted(range(len(sizes)), key=lambda index: -sizes[index]):
            buffers[index] = bytearray(sizes[index])
    except MemoryError:
        for index in range(len(buffers)):
            buffers[index] = buffers[-1]
        return None
    return buffers
