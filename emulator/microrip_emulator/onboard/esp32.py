"""What makes the virtual board an ESP32. It imports the firmware only once the heap is split."""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from microrip_firmware.stdio import Stdio

_FENCE_BYTES = 256


def split_heap(largest_block: int) -> object:
    """Leave a free block of at most that size behind a fence, which the caller must keep."""
    gc.collect()
    if gc.mem_free() <= largest_block:
        return None
    chain: Any = [None, bytearray(_FENCE_BYTES)]
    # The allocator takes the lowest gap that fits, so the last of these is the highest.
    while gc.mem_free() > largest_block:
        chain = [chain, bytearray(_FENCE_BYTES)]
    link = chain
    while link:  # cut every link, or a stale pointer to one would keep all those before it
        link[0], link = None, link[0]
    gc.collect()
    return chain


def open_uart() -> "Stdio":
    from microrip_firmware.uart import Uart

    class FileUart(Uart):
        """The emulator reads the rate from a file."""

        def _set_hardware(self, rate: int) -> None:
            with open("baud.txt", "w") as file:
                file.write(str(rate))

    return FileUart()
