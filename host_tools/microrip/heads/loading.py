"""Finds and reads a head's description."""

from pathlib import Path

from microrip.errors import UserError
from microrip.files import read_bytes, shipped
from microrip.heads.description import NAME_LETTERS, Head
from microrip.toml_keys import check_keys, parse_toml
from microrip_firmware.heads import FORMAT

_MAX_BYTES = 1 << 20


def shipped_heads() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("heads").glob("*.toml"))}


def load_head(name_or_path: str | Path) -> Head:
    """A shipped head's name, or else a file."""
    known = shipped_heads()
    path = known.get(str(name_or_path), Path(name_or_path))
    if not path.suffix and len(path.parts) < 2 and not path.is_file():
        raise UserError(f"{name_or_path}: no such file, and not a shipped head: {', '.join(known)}")
    return parse_head(str(path), read_bytes(path, _MAX_BYTES))


def parse_head(source: str, data: bytes) -> Head:
    keys = {"name": Path(source).stem[:NAME_LETTERS] or "head", **parse_toml(source, data)}
    return check_keys(Head, keys, source, FORMAT)
