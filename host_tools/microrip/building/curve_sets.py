"""The curves before and after the LUT: the default set, and those that a recipe adds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from microrip.building.recipe import CurveKeys, Recipe
from microrip.building.recipe_file import RecipeError
from microrip.building.sources import Sources
from microrip.colour.cie import Floats
from microrip.colour.lattice import RAMP, apply_curves, straight_curves
from microrip.colour.model.printer import Printer
from microrip.colour.scanner import scanner_calibration
from microrip.colour.separation.linearisation import lot_corrections
from microrip.rom import CurveSet
from microrip_firmware.rom_format import AMOUNT_FULL, CURVE_ENTRIES, LANES

_DEFAULT = "default"


@dataclass(frozen=True, eq=False)
class Curves:
    name: str
    calibration: NDArray[np.uint8]
    amounts: Floats  # [ink, tone]
    warnings: tuple[str, ...]

    def packed(self) -> CurveSet:
        spare_entries = CURVE_ENTRIES - self.amounts.shape[1]
        lanes = np.pad(self.amounts, ((0, 0), (0, spare_entries)), "edge")
        lanes = np.pad(lanes, ((0, LANES - len(lanes)), (0, 0)))
        return CurveSet(self.name, self.calibration, np.rint(lanes * AMOUNT_FULL).astype(np.uint16))


def make_curves(
    recipe: Recipe, inks: str, printer: Printer | None, sources: Sources
) -> list[Curves]:
    """The set named "default" comes first, whether or not the recipe changes it."""
    sets = {_DEFAULT: CurveKeys(name=_DEFAULT)} | {keys.name: keys for keys in recipe.curves}
    made = []
    for keys in sets.values():
        warnings: tuple[str, ...] = ()
        tones = np.outer(RAMP + keys.darkness * RAMP * (1 - RAMP), np.ones(len(inks)))
        amounts = apply_curves(printer.curves if printer else straight_curves(len(inks)), tones)
        if keys.ramps:
            if printer is None:
                key = f"curves.{recipe.curves.index(keys)}.ramps"
                raise RecipeError({key: "needs the printer's measurements or profile to match"})
            ramps = sources.measurements(keys.ramps)
            amounts = apply_curves(lot_corrections(printer, ramps), amounts)
            warnings += ramps.warnings
        calibration = CurveSet.plain().calibration
        if keys.scanner:
            chart = sources.measurements(keys.scanner)
            calibration = scanner_calibration(chart)
            warnings += chart.warnings
        made.append(Curves(keys.name, calibration, np.ascontiguousarray(amounts.T), warnings))
    return made
