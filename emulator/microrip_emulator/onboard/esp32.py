"""What makes the virtual board an ESP32. It imports the firmware only once the heap is split."""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from microrip_firmware.stdio import Stdio

_FENCE_BYTES = 512  # too large for the holes that start-up leaves


def split_heap(largest_block: int) -> bytearray:
    """Leave a free block of that size behind a fence, which the caller must keep."""
    gc.collect()
    filler = bytearray(max(gc.mem_free() - largest_block - _FENCE_BYTES, 0))
    fence = bytearray(_FENCE_BYTES)
    filler[:] = b""
    return fence


def open_uart() -> "Stdio":
    from microrip_firmware.uart import Uart

    class FileUart(Uart):
        """The emulator reads the rate from a file."""

        def _set_hardware(self, rate: int) -> None:
            with open("baud.txt", "w") as file:
                file.write(str(rate))

    return FileUart()
