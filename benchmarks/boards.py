"""Each virtual board's heap under an A4-wide job, and the simulated Pico's two links.

python -m benchmarks.boards
"""

import contextlib

from microrip.benchmark import photograph_lines
from microrip.devices import EMULATORS, PICO_SIM, open_device
from microrip.link.frames import Frame
from microrip.link.port import Port
from microrip.link.session import Session
from microrip.printing import Options, print_page
from microrip.printing.layouts import DEFAULT_DOTS
from microrip.printing.pages import whole_page
from microrip.printing.roms import DEFAULT_ROM
from microrip.rom import load_rom
from microrip_firmware import wire

FRAMES = 3


def print_link_speed(url: str) -> None:
    """Full frames that are checked and answered, one at a time, by the chip's clock."""
    with contextlib.closing(Port(url, 10)) as port:
        session = Session(port)
        greeting = session.greet()
        size = greeting["max_payload"]
        began = port.now()
        for _ in range(FRAMES):
            port.write(Frame(wire.PROBE, 0, 0, bytes(size)).encode())
            while not list(session.parser.feed(port.read())):
                pass
        print(f"link {greeting['link']}: {FRAMES * size / (port.now() - began) / 1000:.0f} kB/s")


def main() -> None:
    page, rom = whole_page(photograph_lines(DEFAULT_DOTS, 2)), load_rom(DEFAULT_ROM)
    for name in (*EMULATORS, PICO_SIM):
        with open_device(name) as device:
            peak = print_page(device, page, rom, Options()).report["heap_peak_bytes"]
            print(f"{name}: {peak:,} bytes of heap in use, the firmware included")
            if device.pico:
                for url in device.session.port.ports_of_board():
                    print_link_speed(url)


if __name__ == "__main__":
    main()
