"""Which ROM a job uses when none is named."""

from microrip.errors import UserError
from microrip.files import shipped
from microrip.link.jobs import fetch_stored_rom
from microrip.link.session import Session
from microrip.rom import Rom, load_rom, unpack_rom
from microrip.rom.container import checksum_of

DEFAULT_ROM = shipped("default.rom")


def rom_of_board(session: Session) -> Rom:
    """The ROM that the board stores, or else the default one."""
    if session.greeting["rom_crc32"] in (None, checksum_of(DEFAULT_ROM.read_bytes())):
        return load_rom(DEFAULT_ROM)
    data = fetch_stored_rom(session)
    try:
        return unpack_rom(data)
    except UserError as error:
        raise UserError(f"the board's stored ROM: {error}") from error
