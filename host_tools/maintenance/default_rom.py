"""Builds the shipped ROMs: a chart goes through the firmware, and is read off the virtual press.

Dots that are kept apart print other colours than a press screen's, so only a profile made through
the firmware's own default halftone agrees with the preview.
"""

from dataclasses import dataclass
from pathlib import Path

from microrip.building import build, load_recipe
from microrip.charts.layout import PageSetup
from microrip.charts.lists import readings_list
from microrip.charts.making import make_chart
from microrip.charts.measuring import measure_chart, printed_sheets
from microrip.charts.raw_rom import raw_rom
from microrip.files import write_files
from microrip.rom import pack_rom

TABLES = Path(__file__).parents[2] / "tables"


@dataclass(frozen=True)
class ShippedRom:
    name: str
    inks: str
    patches: int
    setup: PageSetup

    @property
    def path(self) -> Path:
        return TABLES / f"{self.name}.rom"

    @property
    def recipe_path(self) -> Path:
        return TABLES / "recipes" / f"{self.name}.toml"

    @property
    def readings_path(self) -> Path:
        return Path(load_recipe(self.recipe_path).printer.measurements[0])

    def measure(self) -> bytes:
        recipe = load_recipe(self.recipe_path)
        chart = make_chart(self.inks, self.setup, self.patches, ink_limit=recipe.printer.ink_limit)
        sheets = printed_sheets(chart, self.setup, raw_rom(self.inks, recipe.halftones))
        return readings_list(chart, measure_chart(chart, sheets)).encode()

    def build(self, readings: bytes) -> bytes:
        files = {str(self.readings_path): readings}
        return pack_rom(build(load_recipe(self.recipe_path), files=files).rom)


SHIPPED_ROMS = (
    ShippedRom("default", "CMYK", 1200, PageSetup(patch=6)),
    ShippedRom("default-k", "K", 33, PageSetup()),
)


def main() -> None:
    files: dict[Path, bytes] = {}
    for shipped in SHIPPED_ROMS:
        readings = shipped.measure()
        files |= {shipped.readings_path: readings, shipped.path: shipped.build(readings)}
    write_files(files)
    for path in files:
        print(f"Wrote {path.resolve().relative_to(TABLES.resolve().parent)}")


if __name__ == "__main__":
    main()
