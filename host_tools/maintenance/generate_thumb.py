"""Turns each `.s` file in the firmware's `thumb` folder into an `asm_thumb` module.

MicroPython's inline assembler has no macros, register names or literals, and lacks many of the
Cortex-M0+'s instructions, so the kernels are written for the GNU assembler.
"""

import argparse
import io
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from elftools.elf.elffile import ELFFile

THUMB = Path(__file__).parents[2] / "firmware" / "microrip_firmware" / "thumb"
ASSEMBLER = "arm-none-eabi-as"
_HALFWORDS_IN_A_ROW = 10


def assemble(source: Path) -> dict[str, bytes]:
    """The code of each function, by the name of its section: `.text.NAME.ARGUMENTS`."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.o")
        subprocess.run(
            [ASSEMBLER, "--fatal-warnings", "-o", output, THUMB / "calling.inc", source], check=True
        )
        sections = ELFFile(io.BytesIO(output.read_bytes())).iter_sections()
    code = {section.name: section.data() for section in sections}
    if any(name.startswith(".rel") for name in code):
        sys.exit(f"{source}: a kernel may not refer to absolute addresses or other functions")
    return {name: data for name, data in code.items() if name.startswith(".text.")}


def module_text(source: Path) -> str:
    lines = [f'"""Generated from {source.name} by `make thumb`. Read and edit that file."""']
    lines += ["", "import micropython"]
    for section, code in assemble(source).items():
        name, arguments = section.split(".")[2:]
        halfwords = [halfword for (halfword,) in struct.iter_unpack("<H", code)]
        while halfwords[-1] >> 8 != 0xBD:  # the section's padding follows the final `pop`
            halfwords.pop()
        body = [f"0x{halfword:04X}" for halfword in halfwords[1:-1]]
        registers = ", ".join(f"r{number}" for number in range(int(arguments)))
        lines += ["", "", "@micropython.asm_thumb", f"def {name}({registers}):"]
        for at in range(0, len(body), _HALFWORDS_IN_A_ROW):
            lines.append(f"    data(2, {', '.join(body[at : at + _HALFWORDS_IN_A_ROW])})")
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="kernels to generate [all]")
    parser.add_argument("--check", action="store_true", help="fail if a module is out of date")
    arguments = parser.parse_args()
    for source in [THUMB / f"{name}.s" for name in arguments.names] or sorted(THUMB.glob("*.s")):
        module, text = source.with_suffix(".py"), module_text(source)
        if not arguments.check:
            module.write_text(text)
        elif not module.is_file() or module.read_text() != text:
            sys.exit(f"{module} is out of date: run `make thumb`")


if __name__ == "__main__":
    main()
