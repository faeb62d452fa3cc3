"""Takes all of a job's buffers at once, or refuses the job."""

import gc

from micropython import const

from .errors import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Part
    from .rom import Rom

_RESERVE = const(1024)  # for the replies, which allocate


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
