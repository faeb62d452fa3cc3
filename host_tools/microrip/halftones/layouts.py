"""The tables of each halftone method, declared with construct."""

import construct as c

from microrip.rom.layouts import table
from microrip_firmware.rom_format import LANES

CYAN, MAGENTA, YELLOW, BLACK = range(LANES)

# The quantiser has an entry for each 16 of amount plus error, from half of solid below zero.
QUANTISER_ENTRIES = 512
QUANTISER_LOW = -2048
QUANTISER_STRIDE = 16

STEPPED_TABLES = c.Struct(
    "steps" / c.Byte,
    "unit_count" / c.Rebuild(c.Byte, c.len_(c.this.units)),
    "early_out" / c.Flag,
    c.Padding(1),
    "weights" / table("u1", 4),  # sixteenths: ahead, below and behind, below, below and ahead
    "drops" / table("<u2", LANES, 4),  # [lane, level] -> the amount it prints
    "quantiser" / table("u1", QUANTISER_ENTRIES),
    "yellow" / table("u1", c.this.steps),  # [step] -> level
    "choices" / table("u1", c.this.steps, c.this.steps),  # [cyan step, magenta step] -> unit
    "units"
    / c.Array(
        c.this.unit_count,
        c.Struct(
            "lanes" / c.Byte[3],  # the leading ink, then the pair
            "first" / table("u1", 2 * c.this._.steps - 1, c.this._.steps),
            "pair" / table("u1", c.this._.steps, c.this._.steps),
        ),
    ),
)
