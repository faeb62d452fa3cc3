"""A recipe's printer, gamut and separation, put together."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from microrip.building.recipe import Recipe
from microrip.building.recipe_file import RecipeError
from microrip.colour.cie import Floats
from microrip.colour.gamut.clipping import Gamut
from microrip.colour.lattice import straight_curves
from microrip.colour.model.fitting import Model
from microrip.colour.model.printer import Printer
from microrip.colour.separation.direct import DirectSeparation
from microrip.colour.separation.inversion import INVERSIONS
from microrip.colour.separation.linearisation import even_density_curves
from microrip.colour.separation.solver import InkRoom
from microrip.colour.separation.virtual_rgb import VirtualRgb

_USUAL_LIMIT = 300.0


@dataclass(frozen=True, eq=False)
class Separation:
    printer: Printer  # with the ROM's inks and ink curves
    gamut: Gamut  # what this separation reaches
    tones: Callable[[Floats], Floats]  # from media-relative Lab
    limit: float  # 1 is one solid
    gamma: float | None = None  # of the virtual RGB printer


def chosen_inks(recipe: Recipe, model: Model | None) -> str:
    if model is None:
        return recipe.printer.inks or "CMYK"
    measured = model.printer.inks
    inks = recipe.printer.inks or measured
    if inks not in measured:
        raise RecipeError({"printer.inks": f"{model.source} describes {measured}, not {inks}"})
    return inks


def ink_limit(recipe: Recipe, model: Model | None) -> float:
    """1 is one solid."""
    inks = chosen_inks(recipe, model)
    if inks == "RGB":
        if (recipe.printer.ink_limit or 300) < 300:
            raise RecipeError({"printer.ink_limit": "an RGB printer's driver limits its own ink"})
        return 3.0
    usual = min(_USUAL_LIMIT, (model and model.ink_limit) or _USUAL_LIMIT)
    return min((recipe.printer.ink_limit or usual) / 100, len(inks))


def plan_separation(recipe: Recipe, model: Model, draft: bool = False) -> Separation:
    keys = recipe.separation
    printer = model.printer.using(chosen_inks(recipe, model))
    count = len(printer.inks)
    if keys.linearise == "none" or keys.method == "operator":
        printer = printer.with_curves(straight_curves(count))
    elif keys.linearise == "density":
        printer = printer.with_curves(even_density_curves(printer, model.measurements))
    limit = ink_limit(recipe, model)
    # A limit that cannot be reached is set well clear, so that the solver does not lean on it.
    room = InkRoom(printer.curves, limit if limit < count else count + 1.0)
    gamut = Gamut(printer.relative_table, room, recipe.gamut.clip, recipe.gamut.space)
    invert = INVERSIONS[keys.inversion]

    if keys.method == "virtual-rgb":
        if count != 4:
            raise RecipeError({"separation.method": f"virtual-rgb is for CMYK, not {printer.inks}"})
        gamma = 1.0 if keys.gamma == "auto" else keys.gamma
        rule = VirtualRgb(room, keys.two_ink_limit / 100, gamma, keys.black_curve, keys.black_share)
        if keys.gamma == "auto":
            rule = rule.with_even_greys(gamut)
        reach = rule.as_three_inks(gamut)
        return Separation(
            printer, reach, lambda lab: rule.tones(invert(reach, lab)), limit, rule.gamma
        )
    if keys.inversion == "newton":
        direct = DirectSeparation(gamut, keys.black_curve, 9 if draft else 17)
        return Separation(printer, gamut, direct.tones, limit)
    if count != 3:
        problem = f'{keys.inversion} needs three inks, or CMYK with method = "virtual-rgb"'
        raise RecipeError({"separation.inversion": problem})
    return Separation(printer, gamut, partial(invert, gamut), limit)
