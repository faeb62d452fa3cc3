"""The tables of each halftone method, declared with construct."""

import construct as c

from microrip.rom.layouts import table
from microrip_firmware.rom_format import AMOUNT_FULL, LANES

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

# The smooth method has a rule for each 64 of yellow, and of cyan, magenta and black together.
RULE_STRIDE = 64
YELLOW_RULES = AMOUNT_FULL // RULE_STRIDE
DARK_RULES = 3 * AMOUNT_FULL // RULE_STRIDE + 1
TILE_SIDE = 64
TILE_MIDDLE = 128  # the tile's value for no noise
GAIN_UNIT = 16  # a rule's gain is in sixteenths of an amount for each step of noise
CLAIM_UNIT = 16  # of black's favour and reluctance
SHARE_UNIT = 128

_RULE = c.Struct("gain" / c.Byte, "favour" / c.Byte, "lift" / c.Int16ul)

SMOOTH_TABLES = c.Struct(
    "share" / c.Byte,  # of a dot's error, for the dot below and again for the one below and behind
    "reluctance" / c.Byte,  # taken from black's claim to be one of two inks on a dot
    c.Padding(2),
    "yellow_rules" / _RULE[YELLOW_RULES],
    "dark_rules" / _RULE[DARK_RULES],
    "tile" / table("u1", TILE_SIDE, TILE_SIDE),
)
