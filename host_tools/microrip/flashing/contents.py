"""The files that make a board a printer."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from microrip.errors import UserError
from microrip.inks import ink_names
from microrip.rom import unpack_rom
from microrip_emulator.compiling import FIRMWARE, compile_file, compile_package

if TYPE_CHECKING:
    from microrip.heads import Head

LINKS = ("usb", "stdio")
ARCHITECTURES = ("armv6m", "xtensawin", "rv32imc")

MAIN = "main.py"
ROM = "microrip.rom"
HOOKS = "microrip_hooks.mpy"
HEAD_PREFIX = "microrip_head"
PACKAGE = FIRMWARE.name
MAIN_MARK = b'"""Starts microrip.'

# littlefs keeps shorter files inside their folder's index, which slows every import down.
_SMALLEST_BYTES = 513
_USB_MODULES = (f"{PACKAGE}/usb.mpy", f"{PACKAGE}/usb_serial.mpy")


@dataclass(frozen=True)
class Contents:
    rom: bytes | None = None
    head: "Head | None" = None
    hooks: bytes | None = None
    link: str = "usb"

    def check(self) -> None:
        if self.rom and self.head:
            inks = unpack_rom(self.rom).inks
            if not set(ink_names(inks)) <= set(self.head.inks):
                raise UserError(
                    f"the ROM is for inks {inks}, but head {self.head.name} has {self.head.inks}"
                )

    def files(self, architecture: str) -> dict[str, bytes]:
        modules = compile_package(FIRMWARE, architecture)
        files = {name: code.ljust(_SMALLEST_BYTES, b"\0") for name, code in modules.items()}
        files |= self.head_files() or {}
        if self.link != "usb":
            for name in _USB_MODULES:
                del files[name]
        if self.rom is not None:
            files[ROM] = self.rom
        if self.hooks is not None:
            files[HOOKS] = _compile_hooks(self.hooks, architecture)
        return files | {MAIN: (FIRMWARE / MAIN).read_bytes().ljust(_SMALLEST_BYTES, b"\n")}

    def head_files(self) -> dict[str, bytes] | None:
        if self.head is None:
            return None
        from microrip.heads import board_files  # slow to import

        return board_files(self.head)

    def with_default_rom(self) -> "Contents":
        from microrip.printing.roms import default_rom_path  # which imports this module

        path = default_rom_path(self.head.inks if self.head else None)
        return replace(self, rom=self.rom or path.read_bytes())

    def leaves_alone(self, name: str) -> bool:
        """Whether the file belongs to a part that is not given."""
        if name.startswith(HEAD_PREFIX):
            return self.head is None
        return (name == ROM and self.rom is None) or (name == HOOKS and self.hooks is None)


def _compile_hooks(source: bytes, architecture: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hooks.py")
        path.write_bytes(source)
        return compile_file(path, architecture, shown_as="--hooks")
