"""Which ROM a job uses when none is named."""

from pathlib import Path

from microrip.errors import UserError
from microrip.files import shipped
from microrip.link.jobs import fetch_stored_rom
from microrip.link.session import Session
from microrip.rom import Rom, load_rom, unpack_rom
from microrip.rom.container import checksum_of

DEFAULT_ROM = shipped("default.rom")


def default_rom_path(inks: str | None) -> Path:
    """The shipped ROM for a head with these inks."""
    return shipped("default-k.rom") if inks == "K" else DEFAULT_ROM


def rom_of_board(session: Session) -> Rom:
    """The ROM that the board stores, or else the default one for its head."""
    default = default_rom_path((session.greeting["head"] or {}).get("inks"))
    if session.greeting["rom_crc32"] in (None, checksum_of(default.read_bytes())):
        return load_rom(default)
    data = fetch_stored_rom(session)
    try:
        return unpack_rom(data)
    except UserError as error:
        raise UserError(f"the board's stored ROM: {error}") from error
