"""The facts of a build's report, as the page's plots take them."""

import numpy as np

from microrip.building import Build
from microrip.building.operator_table import with_defaults
from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.model.fitting import Model
from microrip.inks import ink_names
from microrip.report import facts, memory
from microrip.rom import Rom
from microrip.studio.tasks import Json

_RAMP_STEPS = 86
_WORST_PATCHES = 4
_MOST_SWATCHES = 2000


def chosen_values(built: Build) -> Json:
    """What the build chose for keys that a recipe may leave open, nested as they are."""
    return {
        "printer": {"inks": built.rom.inks, "ink_limit": round(built.ink_limit)},
        "separation": {"gamma": built.separation and built.separation.gamma},
        "operator": with_defaults(built.recipe.operator, built.rom.inks).model_dump(),
    }


def grey_ramp(built: Build) -> Json:
    ramp = facts.grey_ramp(built, _RAMP_STEPS)
    return {
        "inks": ink_names(built.rom.inks),
        "percent": (100 * ramp.amounts.T).round(1).tolist(),
    }


def gamut_slice(built: Build, lightness: float) -> Json:
    outlines = facts.gamut_slice(built, lightness)
    shown = {"srgb": outlines.srgb.round(1).tolist(), "printer": None}
    if outlines.printer is not None:
        shown["printer"] = outlines.printer.round(1).tolist()
        shown["colours"] = _css_colours(np.insert(outlines.printer, 0, lightness, axis=1))
        [shown["grey"]] = _css_colours(np.array([[lightness, 0, 0]]))
    return shown


def model_errors(model: Model | None) -> Json:
    if model is None:
        return {"source": None, "warnings": []}
    shown: Json = {"source": model.source, "inks": model.printer.inks, "warnings": model.warnings}
    if accuracy := model.accuracy:
        errors, patches, paper = accuracy.errors, accuracy.patches, model.printer.paper
        measured = _css_colours(cie.relative_to(paper, patches.lab))
        predicted = _css_colours(cie.relative_to(paper, accuracy.predicted))
        shown |= {
            "errors": errors.round(3).tolist(),
            "figures": [errors.mean(), np.percentile(errors, 95), errors.max()],
            "swatches": measured[:: -(-len(measured) // _MOST_SWATCHES)],
            "worst": [
                {
                    "name": patches.names[row],
                    "error": errors[row],
                    "colours": [measured[row], predicted[row]],
                }
                for row in np.argsort(-errors)[:_WORST_PATCHES]
            ],
        }
    return shown


def board_memory(rom: Rom) -> list[Json]:
    return [
        {"name": fit.name, "heap": fit.heap_bytes, "needed": fit.needed_bytes}
        for fit in memory.board_fits(rom)
    ]


def _css_colours(lab: Floats) -> list[str]:
    rgb = np.rint(255 * cie.lab_to_srgb(lab).clip(0, 1)).astype(np.uint8)
    return ["#" + bytes(colour).hex() for colour in rgb]
