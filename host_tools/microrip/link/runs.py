"""Lines of pixels as the runs that LINES requests carry."""

import struct
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from microrip_firmware import wire

_BLOCK_WORDS = 8  # a shorter run would cost the board more than it saves
_LINES_AT_ONCE = 64
_MOST_LINES_IN_A_FRAME = 16  # keeps the progress bar and cancelling prompt
_RUN = struct.Struct("<HH")
_FILL_ZEROS, _FILL_ONES = 3, 4  # kinds of block, beside the protocol's RUN_LITERAL and RUN_KEEP


def line_runs(pixels: NDArray[np.uint8], white: int) -> Iterator[list[tuple[int, int, bytes]]]:
    """For each line, its runs as (kind, words, data)."""
    line_bytes = pixels[0].size
    words = -(-line_bytes // 4)
    blocks = -(-words // _BLOCK_WORDS)
    rows = np.full((_LINES_AT_ONCE + 1, blocks * _BLOCK_WORDS * 4), white, np.uint8)
    for top in range(0, len(pixels), _LINES_AT_ONCE):
        band = pixels[top : top + _LINES_AT_ONCE]
        rows[0] = rows[-1]
        rows[1 : len(band) + 1, :line_bytes] = band.reshape(len(band), -1)
        kinds = _classify(rows[: len(band) + 1].view(np.uint32), first=top == 0)
        for row, row_kinds in zip(rows[1:], kinds, strict=False):
            starts = [0, *(np.flatnonzero(row_kinds[1:] != row_kinds[:-1]) + 1).tolist()]
            runs = []
            for block, next_block in zip(starts, [*starts[1:], blocks], strict=True):
                start, end = block * _BLOCK_WORDS, min(next_block * _BLOCK_WORDS, words)
                kind = int(row_kinds[block])
                if kind == wire.RUN_LITERAL:
                    runs.append((kind, end - start, row[4 * start : 4 * end].tobytes()))
                elif kind == wire.RUN_KEEP:
                    runs.append((kind, end - start, b""))
                else:
                    runs.append((wire.RUN_FILL, end - start, row[4 * start :][:4].tobytes()))
            yield runs


def _classify(rows: NDArray[np.uint32], first: bool) -> NDArray[np.uint8]:
    """A kind for each block of every row but the top one."""

    def throughout(matches: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return matches.view(np.uint64) == 0x0101010101010101  # a block's eight flags at once

    kept = throughout(rows[1:] == rows[:-1])
    kept[0] &= not first
    kinds = np.full(kept.shape, wire.RUN_LITERAL, np.uint8)
    kinds[throughout(rows[1:] == 0)] = _FILL_ZEROS
    kinds[throughout(rows[1:] == 0xFFFFFFFF)] = _FILL_ONES
    kinds[kept] = wire.RUN_KEEP
    return kinds


def line_payloads(
    pixels: NDArray[np.uint8], white: int, payload_size: Callable[[], int]
) -> Iterator[tuple[bytes, int]]:
    """Payloads, each with the number of lines that it completes."""
    payload, lines, size = bytearray(), 0, payload_size()
    for runs in line_runs(pixels, white):
        for kind, words, data in runs:
            while words:
                if size - len(payload) < _RUN.size + 4 or lines == _MOST_LINES_IN_A_FRAME:
                    yield bytes(payload), lines
                    payload, lines, size = bytearray(), 0, payload_size()
                room = (size - len(payload) - _RUN.size) // 4
                count = min(words, room) if kind == wire.RUN_LITERAL else words
                payload += _RUN.pack(count, kind) + data[: 4 * count]
                words, data = words - count, data[4 * count :]
        lines += 1
    yield bytes(payload), lines
