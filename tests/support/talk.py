"""Talking to a board below the level of `print_page`."""

import json
import struct

from microrip.link.jobs import run_job
from microrip.link.session import parse_json
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip.reference.pipeline import output_levels
from microrip.rom import pack_rom
from microrip_firmware import wire
from tests.support.samples import photograph, plain_rom


def start_job(session, settings, rom=None):
    """`settings` may be bytes, which are sent as they are."""
    text = settings if isinstance(settings, bytes) else json.dumps(settings).encode()
    session.stream(wire.JOB, struct.pack("<I", len(text)))
    upload = text + (pack_rom(plain_rom()) if rom is None else rom)
    for at in range(0, len(upload), 1024):
        session.stream(wire.DATA, upload[at : at + 1024])
    return parse_json(session.request(wire.START).payload)


def print_with_rom_bytes(session, rom, pixels, **settings):
    height, width, channels = pixels.shape
    settings = {"width": width, "lines": height, "channels": channels, **settings}
    if settings.get("prescan"):
        settings["lines"] -= settings["prescan"]
    return run_job(session, settings, rom, pixels)


def assert_prints(device):
    page = whole_page(photograph(12))
    printed = print_page(device, page, plain_rom(), Options()).levels
    assert (printed == output_levels(page, plain_rom(), Options())).all()
