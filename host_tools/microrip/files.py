"""Reading with clear errors, and writing whole or not at all."""

import os
from collections.abc import Mapping, Sequence
from importlib import resources
from pathlib import Path

from microrip.errors import UserError


def shipped(name: str) -> Path:
    """A file under `tables/`, wherever the package is installed."""
    return Path(str(resources.files("microrip_tables"))) / name


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with open(path, "rb") as file:
            data = (
                b"" if (size := os.fstat(file.fileno()).st_size) > limit else file.read(limit + 1)
            )
    except OSError as error:
        raise UserError(f"{path}: {error.strerror}") from error
    if max(size, len(data)) > limit:
        raise UserError(f"{path}: larger than the limit of {limit:,} bytes")
    return data


def check_outputs(outputs: Sequence[Path], inputs: Sequence[Path | str]) -> None:
    taken = {Path(path).resolve(): "a source" for path in inputs}
    for path in outputs:
        if (place := path.resolve()) in taken:
            raise UserError(f"{path}: cannot write: it is also {taken[place]}")
        taken[place] = "another output"


class StagedFiles:
    """Files that all appear when the `with` block ends well, and otherwise not at all."""

    def __init__(self) -> None:
        self._staged: dict[Path, Path] = {}
        self._new_folders: list[Path] = []

    def __enter__(self) -> "StagedFiles":
        return self

    def add(self, path: Path, data: bytes) -> None:
        if path.is_dir():
            raise UserError(f"{path}: cannot write: it is a folder")
        try:
            for folder in reversed(path.parents):
                if not folder.exists():
                    folder.mkdir()
                    self._new_folders.append(folder)
            draft = path.with_name(f".{path.name}.{os.getpid()}.part")
            with open(draft, "wb") as file:
                self._staged[path] = draft
                file.write(data)
        except OSError as error:
            raise UserError(f"{path}: cannot write: {error.strerror}") from error

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is None:
            for path, draft in self._staged.items():
                os.replace(draft, path)
            return
        for draft in self._staged.values():
            draft.unlink(missing_ok=True)
        for folder in reversed(self._new_folders):
            if not any(folder.iterdir()):
                folder.rmdir()


def write_files(contents: Mapping[Path, bytes]) -> None:
    with StagedFiles() as staged:
        for path, data in contents.items():
            staged.add(path, data)
