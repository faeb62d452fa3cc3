"""microrip's files on a board. A failure at any moment leaves each one whole."""

import base64
import hashlib
from collections.abc import Callable, Iterable
from pathlib import PurePosixPath

from mpremote.transport import TransportExecError
from mpremote.transport_serial import SerialTransport

from microrip.errors import UserError
from microrip.flashing.contents import HEAD_PREFIX, HOOKS, MAIN, PACKAGE, ROM

Progress = Callable[[int, int], object]  # bytes copied, and bytes to copy
Listing = dict[str, str]  # the digest of each file

_DRAFT = ".new"
_CHUNK_BYTES = 3072
_DIGEST_BYTES = 8

# Not a CRC-32: a ROM ends with its own, which gives every ROM the same one.
_HELPERS = f"""
import binascii, gc, hashlib, os
os.chdir('/')
gc.threshold(-1)
gc.collect()
def digest(name):
    value = hashlib.sha256()
    with open(name, 'rb') as file:
        while data := file.read(1024):
            value.update(data)
    return value.digest()[:{_DIGEST_BYTES}].hex()
def walk(folder, starts):
    for entry in list(os.ilistdir(folder)):
        if any(entry[0].startswith(start) for start in starts):
            if entry[1] == 0x4000:
                yield from walk(folder + entry[0] + '/', [''])
            else:
                yield folder + entry[0]
def put(text):
    file.write(binascii.a2b_base64(text))
"""


def digest(data: bytes) -> str:
    return hashlib.sha256(data).digest()[:_DIGEST_BYTES].hex()


def _is_ours(name: str) -> bool:
    name = name.removesuffix(_DRAFT)
    return name in (MAIN, ROM, HOOKS) or name.startswith((f"{PACKAGE}/", HEAD_PREFIX))


class BoardFiles:
    def __init__(self, repl: SerialTransport) -> None:
        self._repl = repl
        repl.exec(_HELPERS)

    def listing(self) -> Listing:
        names = self._repl.eval(f"list(walk('', {[MAIN, ROM, HOOKS, PACKAGE, HEAD_PREFIX]}))")
        return {name: self._repl.eval(f"digest({name!r})") for name in names if _is_ours(name)}

    def start_of(self, name: str, count: int) -> bytes:
        self._repl.exec(f"with open({name!r}, 'rb') as file: start = file.read({count})")
        return self._repl.eval("start")

    def remove(self, names: Iterable[str]) -> None:
        for name in sorted(names):
            self._repl.exec(f"os.remove({name!r})")

    def update(
        self,
        files: dict[str, bytes],
        present: Listing,
        progress: Progress,
        back_up_main: bool = False,
    ) -> None:
        """Make `present` into `files`. Nothing is replaced until all has arrived and is checked."""
        changed = {name: data for name, data in files.items() if present.get(name) != digest(data)}
        unwanted = present.keys() - files.keys()
        leftovers = {name for name in unwanted if name.endswith(_DRAFT)}
        self.remove(leftovers)
        self._make_folders(changed)
        # A new module can go straight to its place, because nothing imports it yet.
        drafted = [name for name in changed if name in present or "/" not in name]
        try:
            self._write({n + _DRAFT if n in drafted else n: changed[n] for n in changed}, progress)
        except (UserError, TransportExecError):
            self._repl.exec_raw("file.close()")  # which may fail as well
            self.remove(filter(self._repl.fs_exists, [name + _DRAFT for name in drafted]))
            raise
        if back_up_main:
            self._back_up(MAIN)
        for name in drafted:  # littlefs replaces a file in one step
            self._repl.exec(f"os.rename({name + _DRAFT!r}, {name!r})")
        self.remove(unwanted - leftovers)

    def _write(self, files: dict[str, bytes], progress: Progress) -> None:
        done, total = 0, sum(map(len, files.values()))
        for path, data in files.items():
            self._repl.exec(f"file = open({path!r}, 'wb')")
            for at in range(0, len(data), _CHUNK_BYTES):
                chunk = data[at : at + _CHUNK_BYTES]
                self._repl.exec(f"put({base64.b64encode(chunk)!r})")
                done += len(chunk)
                progress(done, total)
            if self._repl.eval(f"file.close() or digest({path!r})") != digest(data):
                name = path.removesuffix(_DRAFT)
                raise UserError(f"{self._repl.device_name}: {name} arrived damaged; flash again")

    def _back_up(self, name: str) -> None:
        backup = f"{name}.bak"
        while self._repl.fs_exists(backup):
            backup += ".bak"
        self._repl.exec(f"os.rename({name!r}, {backup!r})")

    def _make_folders(self, names: Iterable[str]) -> None:
        folders = {str(folder) for name in names for folder in PurePosixPath(name).parents[:-1]}
        for folder in sorted(folders):
            if not self._repl.fs_exists(folder):
                self._repl.fs_mkdir(folder)
