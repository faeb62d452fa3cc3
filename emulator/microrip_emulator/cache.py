"""Files kept from one run to the next. They only save time, so failing to keep one is no error."""

import contextlib
import os
from pathlib import Path

import platformdirs


def cache_path(name: str) -> Path:
    return platformdirs.user_cache_path("microrip") / name


def keep(path: Path, data: bytes) -> None:
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(data)
        draft.replace(path)
