"""The virtual board's `main.py`. The working folder is its file system."""

import json

from microrip_firmware.board import Board
from microrip_firmware.stdio import Stdio

with open("board.json") as file:
    config = json.load(file)

if config["head"]:
    from onboard.virtual_head import open_head
else:
    from onboard.capture import CaptureHead as open_head

Board(Stdio(config["window"]), open_head(), "stored.rom", config["hooks"]).serve()
