"""Constants of the link protocol, shared with the host."""

VERSION = 1

# A frame: MAGIC, kind, sequence, attempt, length (16 bits), check (16 bits), payload, CRC-32.
MAGIC = 0xA5
CHECKED_HEADER_BYTES = 6
HEADER_BYTES = 8
CRC_BYTES = 4
MAX_PAYLOAD = 8192  # a line of A4 in RGB fits, so that it can travel while the last is printed
MAX_REPLY = 1280

# From the host
HELLO = 0x01
PROBE = 0x02
JOB = 0x10
DATA = 0x11
START = 0x12
LINES = 0x13
NEXT = 0x14
END = 0x15
FETCH = 0x20
BAUD = 0x21
QUIT = 0x22

# From the board
GREETING = 0x81
ACK = 0x82
NAK = 0x83
BUSY = 0x84
OUTPUT = 0x85
ERROR = 0x86

# A LINES payload is a series of runs: a count of 4-byte words, then one of these, 16 bits each.
RUN_LITERAL = 0  # that many words follow
RUN_FILL = 1  # one word follows, to be repeated
RUN_KEEP = 2  # the words are those of the line before

OUTPUTS = ("dots", "contone", "laser")
MAX_WIDTH = 16384
MAX_LINES = (1 << 30) - 1
MAX_ENLARGE = 4
MAX_SETTINGS_BYTES = 1024
MAX_PRESCAN_PIXELS = 1 << 20
HOST_SILENCE_MS = 5000
