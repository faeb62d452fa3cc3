"""The virtual board's `main.py`. The working folder is its file system."""

import json

with open("board.json") as file:
    config = json.load(file)

if config["largest_block"]:
    from onboard.esp32 import split_heap

    fence = split_heap(config["largest_block"])

from microrip_firmware.board import Board
from microrip_firmware.stdio import Stdio

if config["head"]:
    from onboard.virtual_head import open_head

    head = open_head()
else:
    from onboard.capture import CaptureHead

    head = CaptureHead()

if config["uart"]:
    from onboard.esp32 import open_uart

    transport = open_uart()
else:
    transport = Stdio(config["window"])

Board(transport, head, "stored.rom", config["hooks"]).serve()
