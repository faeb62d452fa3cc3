"""Counts the Thumb kernels against plain C on one core: `python -m benchmarks.kernel_cycles`."""

import io
import json
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from elftools.elf.elffile import ELFFile

from microrip.benchmark import photograph_lines
from microrip.documents.page import Pixels
from microrip.printing import Options
from microrip.printing.pages import whole_page
from microrip.printing.roms import DEFAULT_ROM
from microrip.reference.pipeline import output_levels
from microrip.rom import Rom, load_rom, pack_rom
from microrip.rom.container import split_sections
from microrip_emulator.checked import CheckedRuntime
from microrip_emulator.checked.thumb import run_as_arm
from microrip_emulator.cortex import RAM, Core
from microrip_firmware.rom_format import HALFTONE, LANES, LUT_FULL

COMPILER = "arm-none-eabi-gcc"
WIDTH, LINES = 2480, 8
STAGES = {
    "interpolate": "colour",
    "darkness": "sharpen",
    "copy": "sharpen",
    "sharpen": "sharpen",
    "apply_curves": "curves",
    "forget": "halftone",
    "diffuse": "halftone",
}


def thumb_job(rom: Rom, pixels: Pixels, enlarge: int = 1) -> tuple[Counter[str], bytes]:
    """Run the firmware's pipeline. Return each kernel's cycles, and the output."""
    runtime = CheckedRuntime()
    cycles = run_as_arm(runtime)

    def firmware(module: str) -> Any:
        return runtime.load(f"microrip_firmware.{module}")

    lines, width = (enlarge * size for size in pixels.shape[:2])
    text = json.dumps({"width": width, "lines": lines, "enlarge": enlarge})
    settings = firmware("settings").Settings(text.encode())
    tables = firmware("rom").Rom(io.BytesIO(pack_rom(rom)), settings)
    pipeline = firmware("pipeline").Pipeline(settings, tables, None)
    output = bytearray()
    pipeline.emit = output.extend
    firmware("memory").provide(pipeline.parts(), tables)
    for line in pixels:
        pipeline.push(bytearray(line), False)
    pipeline.flush()
    firmware("checksum").Checksum().add(output, len(output))
    return cycles, bytes(output)


def compile_c() -> tuple[bytes, dict[str, int]]:
    """The code, and where each function starts in it."""
    sources = sorted(Path(__file__).with_name("plain_c").glob("*.c"))
    flags = ["-O2", "-mcpu=cortex-m0plus", "-mthumb", "-Wall", "-Werror", "-ffreestanding"]
    linking = ["-nostdlib", f"-Wl,-Ttext={RAM:#x},-e,colour", "-lgcc"]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "plain.elf")
        subprocess.run([COMPILER, *flags, *sources, *linking, "-o", program], check=True)
        elf: Any = ELFFile(io.BytesIO(program.read_bytes()))
    symbols = elf.get_section_by_name(".symtab").iter_symbols()
    starts = {symbol.name: (symbol["st_value"] & ~1) - RAM for symbol in symbols}
    return elf.get_section_by_name(".text").data(), starts


def c_job(rom: Rom, pixels: Pixels) -> tuple[Counter[str], bytes]:
    """The same job in C: each stage's cycles, and the output."""
    code, starts = compile_c()
    core, cycles = Core(), Counter[str]()

    def call(stage: str, function: str, *arguments: Any) -> None:
        cycles[stage] += core.call(code, *arguments, entry=starts[function])

    def table(values: Any, dtype: str) -> bytes:
        return np.asarray(values).astype(dtype).tobytes()

    lines, width, _ = pixels.shape
    grid, curves, sharpen = len(rom.lut.nodes), rom.curve_sets[0], rom.sharpen
    address = rom.lut.address[np.arange(3)[:, None], curves.calibration].astype(int)
    address[..., 0] *= np.array([[grid * grid], [grid], [1]])
    nodes = rom.lut.nodes.tobytes() + bytes(LANES * (grid * grid + grid + 1))
    shares = table(curves.calibration * np.array([[77], [150], [29]]) + 128 >> 8, "u1")
    detail = np.arange(-255, 256)
    gain = (abs(detail) - sharpen.threshold) * round(sharpen.amount * 256) + 128 >> 8
    response = table(np.sign(detail) * gain.clip(0, sharpen.limit), "i1")
    screen = next(s.data for s in split_sections(pack_rom(rom)) if s.tag == HALFTONE)

    rows = [bytearray(width + 2) for _ in pixels]
    for line, row in zip(pixels, rows, strict=True):
        call("sharpen", "darkness", line.tobytes(), shares, row, width)
    inks, dots = bytearray(2 * LANES * width), bytearray(LANES * width // 8)
    errors, output = bytearray(LANES * (width + 1)), b""
    for y, line in enumerate(pixels):
        near = rows[max(y - 1, 0)], rows[y], rows[min(y + 1, lines - 1)]
        call("colour", "colour", line.tobytes(), table(address, "<u2"), nodes, inks, width, grid)
        call("sharpen", "sharpen", inks, *near, response, width, rom.ink_limit * LUT_FULL // 100)
        call("curves", "curves", inks, table(curves.ink_curves, "<u2"), width)
        call("halftone", "halftone", inks, errors, dots, screen, width // 8, y)
        output += dots
    return cycles, output


def compare(rom: Rom, pixels: Pixels) -> dict[str, tuple[float, float]]:
    """Cycles a pixel for each stage, Thumb then C. Both must give the reference model's dots."""
    levels = output_levels(whole_page(pixels), rom, Options())
    expected = np.packbits(levels.transpose(0, 2, 1).astype(np.uint8), axis=-1).tobytes()
    (kernels, thumb_dots), (c, c_dots) = thumb_job(rom, pixels), c_job(rom, pixels)
    if not thumb_dots == c_dots == expected:
        raise AssertionError("Thumb, C and the reference model do not agree")
    thumb = Counter[str]()
    for kernel, stage in STAGES.items():
        thumb[stage] += kernels[kernel]
    count = pixels[..., 0].size
    return {stage: (thumb[stage] / count, c[stage] / count) for stage in thumb}


if __name__ == "__main__":
    costs = compare(load_rom(DEFAULT_ROM), photograph_lines(WIDTH, LINES))
    costs["all"] = sum(t for t, _ in costs.values()), sum(c for _, c in costs.values())
    print(f"{'cycles a pixel':16}{'Thumb':>8}{'C':>8}{'ratio':>8}")
    for name, (ours, theirs) in costs.items():
        print(f"{name:16}{ours:8.1f}{theirs:8.1f}{theirs / ours:8.2f}")
