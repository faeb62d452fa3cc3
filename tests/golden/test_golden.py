"""Whole jobs against their recorded output. The ROM is never rebuilt: old ROMs must still work."""

import json
import tomllib
from pathlib import Path

import pytest

from microrip.rom import load_rom, pack_rom
from tests.support.samples import PHOTOGRAPH

HERE = Path(__file__).parent
JOBS = tomllib.loads((HERE / "jobs.toml").read_text())
EXPECTED = HERE / "expected.json"
ROM = HERE / "format-1.rom"


@pytest.mark.parametrize("name", JOBS)
def test_golden_job(microrip, request, name):
    assert microrip("print", PHOTOGRAPH, "--rom", ROM, *JOBS[name]).exit_code == 0
    report = json.loads(Path("out/report.json").read_text())
    found = "{width} x {lines}, CRC-32 {crc32:08x}".format(**report)
    expected = json.loads(EXPECTED.read_text())
    if request.config.getoption("--refresh"):
        expected = {job: found if job == name else expected.get(job) for job in JOBS}
        EXPECTED.write_text(json.dumps(expected, indent=2) + "\n")
    assert found == expected[name]


def test_format_1_rom_opens_whole():
    assert pack_rom(load_rom(ROM)) == ROM.read_bytes()
