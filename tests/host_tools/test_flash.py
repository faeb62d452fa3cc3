"""`microrip flash`, on a stand-in whose files can be seen. test_pico_sim.py has the real REPL."""

import contextlib
from types import SimpleNamespace

import pytest

from microrip.flashing import installing, repl
from microrip.flashing.contents import ARCHITECTURES, HOOKS, ROM, Contents
from microrip.printing.roms import DEFAULT_ROM, default_rom_path
from microrip.rom import pack_rom
from microrip_emulator.compiling import FIRMWARE, architecture_of
from tests.support.repl import FolderRepl
from tests.support.samples import random_rom

GREETING = {
    "firmware": "1",
    "runtime": "stand-in",
    "link": "usb",
    "head": None,
    "hooks": False,
    "heap_free_bytes": 1,
}
HOOK = "def after_lut(lanes, count, line):\n    pass\n"


def files_in(folder):
    paths = filter(lambda path: path.is_file(), folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture
def board(tmp_path, monkeypatch, microrip):
    board = SimpleNamespace(folder=tmp_path / "board", commands=[], tamper=lambda command: command)
    board.folder.mkdir()

    def tamper(command):
        board.commands.append(command)
        return board.tamper(command)

    def flash(*arguments, status=0, **options):
        board.commands.clear()
        result = microrip("flash", "--device", "PORT", *arguments, **options)
        assert result.exit_code == status, result.output
        return result.output

    board.flash, board.files = flash, lambda: files_in(board.folder)
    restarted = contextlib.nullcontext(SimpleNamespace(greeting=GREETING))
    monkeypatch.setattr(repl, "SerialTransport", lambda *_, **__: FolderRepl(board.folder, tamper))
    monkeypatch.setattr(installing, "interrupt", lambda url: url)
    monkeypatch.setattr(installing, "connect", lambda *_, **__: restarted)
    monkeypatch.setattr(installing, "architecture_of", lambda mpy: "xtensawin")
    (tmp_path / "hooks.py").write_text(HOOK)
    for seed, name in enumerate(["old.rom", "new.rom"]):
        (tmp_path / name).write_bytes(pack_rom(random_rom(seed)))
    return board


@pytest.mark.parametrize(
    ("architecture", "number"), [*zip(ARCHITECTURES, [4, 10, 11], strict=True)]
)
def test_firmware_compiles_for_each_architecture(microrip, tmp_path, architecture, number):
    assert microrip("flash", "-o", "out", "--arch", architecture).exit_code == 0
    files = files_in(tmp_path / "out")
    for source in FIRMWARE.rglob("*.py"):
        name = source.relative_to(FIRMWARE.parent).with_suffix(".mpy").as_posix()
        wanted = source.name != "main.py" and (number == 4 or source.parent.name != "thumb")
        assert (name in files) == wanted
        if wanted and "@micropython." in source.read_text():
            assert files[name][:3] == bytes([ord("M"), 6, number << 2 | 3])
    assert architecture_of(6 | 3 << 8 | number << 10) == architecture
    assert files[ROM] == DEFAULT_ROM.read_bytes()


def test_board_gets_the_same_files_as_a_folder(board, microrip, tmp_path):
    options = ["--rom", "old.rom", "--hooks", "hooks.py", "--link", "stdio"]
    assert "PORT runs microrip" in board.flash(*options)
    microrip("flash", "-o", "out", "--arch", "xtensawin", *options)
    assert board.files() == files_in(tmp_path / "out")
    assert "microrip_firmware/usb.mpy" not in board.files()
    assert "machine.reset()" in board.commands[-1]


def test_second_flash_mends_and_tidies_only_what_is_ours(board):
    board.flash()
    expected = board.files() | {"microrip.rom.txt": b"mine", "boot.py": b"mine"}
    for name in ("microrip.rom.txt", "boot.py", "microrip_firmware/gone.mpy", "microrip.rom.new"):
        (board.folder / name).write_bytes(b"mine")
    (board.folder / "microrip_firmware/wire.mpy").write_bytes(b"damaged")
    board.flash()
    assert board.files() == expected
    assert sum("'wb'" in command for command in board.commands) == 1


def test_rom_head_and_hooks_stay_until_fresh(board, tmp_path):
    board.flash("--rom", "old.rom", "--head", "cmyk-line", "--hooks", "hooks.py")
    before = board.files()
    assert {HOOKS, "microrip_head.json"} < before.keys()
    board.flash("--rom", "new.rom")
    assert len(before[ROM]) == len(board.files()[ROM])  # so that a CRC-32 could not tell
    assert board.files() == before | {ROM: (tmp_path / "new.rom").read_bytes()}
    board.flash("--head", "cmyk-line")
    assert board.files()[ROM] == (tmp_path / "new.rom").read_bytes()
    board.flash("--fresh")
    assert board.files() == Contents().with_default_rom().files("xtensawin")


def test_default_rom_follows_the_head(board):
    board.flash()
    board.flash("--head", "thermal")
    board.flash()
    assert board.files()[ROM] == default_rom_path("K").read_bytes()


def test_another_programs_main_is_replaced_only_with_consent(board):
    theirs = {"main.py": b"print('mine')", "main.py.bak": b"print('older')"}
    for name, data in theirs.items():
        (board.folder / name).write_bytes(data)
    for answer in ("n\n", ""):
        assert "is not microrip's" in board.flash(status=1, input=answer)
        assert board.files() == theirs
    board.flash(input="y\n")
    files = board.files()
    assert (files["main.py.bak"], files["main.py.bak.bak"]) == (b"print('older')", b"print('mine')")
    assert b"microrip_firmware" in files["main.py"]


def test_power_lost_at_any_step_leaves_a_whole_rom(board, tmp_path):
    old, new = ((tmp_path / name).read_bytes() for name in ("old.rom", "new.rom"))
    board.flash("--rom", "old.rom")
    board.flash("--rom", "new.rom")
    steps = len(board.commands)
    first_write = next(at for at, command in enumerate(board.commands) if "'wb'" in command)
    survivors = []
    for last in sorted({*range(first_write, first_write + 3), *range(steps - 4, steps)}):

        def lose_power(command, last=last):
            if len(board.commands) > last:
                raise OSError("unplugged")
            return command

        (board.folder / ROM).write_bytes(old)
        (board.folder / f"{ROM}.new").unlink(missing_ok=True)
        board.tamper = lose_power
        assert "lost touch" in board.flash("--rom", "new.rom", status=1)
        survivors.append(board.files()[ROM])
    assert survivors == [old] * (len(survivors) - 1) + [new]


@pytest.mark.parametrize(
    ("spoiled", "message"),
    [("put(b'AAAA')", "arrived damaged"), ("raise OSError(28)", "its file system is full")],
)
def test_failed_copy_replaces_nothing_and_restarts_the_board(board, spoiled, message):
    board.flash("--rom", "old.rom")
    before = board.files()
    board.tamper = lambda command: spoiled if command.startswith("put(") else command
    assert message in board.flash("--rom", "new.rom", "--hooks", "hooks.py", status=1)
    assert board.files() == before
    assert "machine.reset()" in board.commands[-1]


def test_unsuitable_micropython_is_named(board, monkeypatch):
    monkeypatch.setattr(installing, "architecture_of", architecture_of)
    assert "cannot load the firmware" in board.flash(status=1)
    assert not board.files()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--rom", "hooks.py"], "hooks.py"),
        (["--rom", "absent.rom"], "absent.rom"),
        (["--rom", "old.rom", "--head", "thermal"], "the ROM is for inks CMYK"),
        (["--hooks", "old.rom"], "--hooks: cannot compile it"),
    ],
)
def test_bad_input_leaves_the_board_alone(board, arguments, message):
    assert message in board.flash(*arguments, status=1)
    assert not board.files()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--device", "absent"], "absent: cannot open it"),
        (["--device", "pico-sim"], "flashed anew each time"),
        (["--device", "PORT", "-o", "out"], "not both"),
        (["--arch", "armv6m"], "goes with -o"),
    ],
)
def test_misuse_is_explained(microrip, arguments, message):
    result = microrip("flash", *arguments)
    assert result.exit_code
    assert message in result.output
