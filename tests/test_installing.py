"""The package away from its checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
SOURCES = ("firmware", "emulator", "host_tools", "tables")


def test_wheel_holds_all_that_print_needs(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for folder in SOURCES:
        shutil.copytree(CHECKOUT / folder, source / folder)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(CHECKOUT / name, source)
    build = "import setuptools.build_meta as backend; backend.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)

    for package in (*CHECKOUT.glob("*/microrip*/"), CHECKOUT / "tables"):
        installed = site / ("microrip_tables" if package.name == "tables" else package.name)
        for file in package.rglob("*.*") if (package / "__init__.py").exists() else ():
            assert file.suffix == ".pyc" or (installed / file.relative_to(package)).exists(), file

    program = "from microrip.commands import main; print(main.__file__); main.main()"
    photograph = site / "microrip_tables" / "images" / "astronaut.png"
    output = subprocess.check_output(
        [sys.executable, "-c", program, "print", photograph],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(site)},
        text=True,
    )
    assert output.startswith(str(site))
    assert (tmp_path / "out" / "preview.png").is_file()
