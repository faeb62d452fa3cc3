"""The virtual board's `main.py`. The working folder is its file system."""

import json

from onboard.capture import CaptureHead

from microrip_firmware.board import Board
from microrip_firmware.stdio import Stdio

with open("board.json") as file:
    config = json.load(file)

Board(Stdio(config["window"]), CaptureHead(), "stored.rom", config["hooks"]).serve()
