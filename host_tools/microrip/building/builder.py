"""From a recipe to a ROM."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from threadpoolctl import threadpool_limits

from microrip.building.curve_sets import make_curves
from microrip.building.lut import LutPlan
from microrip.building.measured_table import MeasuredTable
from microrip.building.proofing import Proof, plan_proof
from microrip.building.recipe import Recipe
from microrip.building.recipe_file import RecipeError
from microrip.building.separating import Separation, chosen_inks, ink_limit, plan_separation
from microrip.building.sources import Sources, load_model
from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.gamut.intents import Rendering
from microrip.colour.lattice import even_mesh
from microrip.colour.model.fitting import Model
from microrip.colour.model.printer import Printer
from microrip.colour.separation.ink_limit import tone_limit
from microrip.cube import parse_cube
from microrip.device_tables import laser_table, masking_table
from microrip.errors import UserError
from microrip.halftones import make_halftone
from microrip.measurements import Measurements
from microrip.rom import Rom, Sharpen

# Told what is starting and the share of the work already done. It may raise to stop the build.
Progress = Callable[[str, float], None]
_TINT_LEVELS = {1: 17, 3: 7, 4: 5}  # by number of inks


@dataclass(frozen=True, eq=False)
class Build:
    recipe: Recipe
    rom: Rom
    ink_limit: float  # percent, after the ink curves
    model: Model | None  # None for an operator's table with no printer named
    separation: Separation | None
    table: MeasuredTable | None  # None for an operator's table
    warnings: tuple[str, ...]

    def summary(self) -> str:
        rom, separation = self.rom, self.separation
        parts = [rom.inks, " x ".join(map(str, rom.lut.nodes.shape[:3])) + " nodes"]
        parts.append(f"{self.recipe.gamut.intent} intent" if self.table else "operator's settings")
        if rom.inks != "RGB":
            parts.append(f"{self.ink_limit:g} % ink")
        if separation and separation.gamma:
            parts.append(f"gamma {separation.gamma:g}")
        return ", ".join(parts)


def build(
    recipe: Recipe,
    progress: Progress | None = None,
    *,
    model: Model | None = None,
    measurements: Measurements | None = None,
    files: Mapping[str, bytes] | None = None,
    draft: bool = False,
) -> Build:
    """`model` or `measurements` stand in for the recipe's printer; `files` for the disk.

    A draft has a coarse grid and skips the refinements: it is for a quick look.
    """
    report = progress or (lambda stage, done: None)
    sources = Sources(files)
    # How sums are split between threads changes their last bits.
    with threadpool_limits(1):
        devices = _device_tables(recipe)
        look = _look(recipe, sources)
        report("Fitting the printer model", 0.0)
        model = model or load_model(recipe, files, measurements)
        inks, limit = chosen_inks(recipe, model), ink_limit(recipe, model)
        separation = plan_separation(recipe, model, draft) if model else None
        printer = separation.printer if separation else None
        curves = make_curves(recipe, inks, printer, sources)
        proof = plan_proof(sources.press(recipe.input.proof)) if recipe.input.proof else None

        report("Separating colours", 0.45)
        table = None
        if separation and recipe.separation.method != "operator":
            table = _measured_table(recipe, separation, look, proof)
        amounts = [each.amounts for each in curves]
        plan = LutPlan(recipe, inks, limit, amounts, look, table, draft)
        rom = Rom(
            inks=inks,
            lut=plan.make(lambda share: report("Refining the nodes", 0.65 + 0.35 * share)),
            curve_sets=tuple(each.packed() for each in curves),
            ink_limit=tone_limit(amounts, limit),
            notes=_notes(recipe, limit, printer),
            extras=(proof.section,) if proof else (),
            **devices,
        )
    warnings = [
        *(model.warnings if model else ()),
        *(proof.press.warnings if proof else ()),
        *(warning for each in curves for warning in each.warnings),
    ]
    if model and model.ink_limit and inks != "RGB" and 100 * limit > model.ink_limit + 1:
        warnings.append(
            f"{model.source}: goes up to {model.ink_limit:.0f} % ink, so colours with up to "
            f"{100 * limit:.0f} % are extrapolated"
        )
    return Build(recipe, rom, 100 * limit, model, separation, table, tuple(warnings))


def _look(recipe: Recipe, sources: Sources) -> Callable[[Floats], Floats]:
    if not (name := recipe.input.look):
        return lambda rgb: rgb
    return parse_cube(name, sources.data(name)).apply


def _measured_table(
    recipe: Recipe, separation: Separation, look: Callable[[Floats], Floats], proof: Proof | None
) -> MeasuredTable:
    keys = recipe.gamut
    rendering = Rendering(
        separation.gamut,
        keys.intent,
        separation.printer.paper,
        keys.black_point_compensation,
        keys.darker_white,
    )

    def aim(rgb: Floats) -> Floats:
        if proof:
            return rendering.aim(proof.lab(rgb, absolute=keys.intent == "absolute"))
        return rendering.aim(cie.srgb_to_lab(look(rgb)))

    return MeasuredTable(separation, aim)


def _device_tables(recipe: Recipe) -> dict[str, Any]:
    tables: dict[str, Any] = {
        "halftones": tuple(map(make_halftone, recipe.halftones)),
        "sharpen": Sharpen(**recipe.sharpen.model_dump()),
    }
    makers: dict[str, Callable[..., Any]] = {"masking": masking_table, "laser": laser_table}
    for name, make in makers.items():
        try:
            tables[name] = make(**getattr(recipe, name).model_dump())
        except UserError as error:
            raise RecipeError({name: str(error)}) from error
    return tables


def _notes(recipe: Recipe, limit: float, printer: Printer | None) -> dict[str, Any]:
    """They name no file, so that a recipe gives the same bytes wherever its files are."""
    keys = recipe.gamut
    notes: dict[str, Any] = {"method": recipe.separation.method, "ink_limit": round(100 * limit, 1)}
    if recipe.separation.method != "operator":
        notes["intent"] = keys.intent
    if printer:
        count = len(printer.inks)
        tints = even_mesh(_TINT_LEVELS[count], count).reshape(-1, count)[:, ::-1]
        # Adding zero turns -0.0 into 0.0.
        notes["press"] = {
            "solids": (printer.solids.round(1) + 0.0).tolist(),
            "tints": (printer.lab(tints).round(1) + 0.0).tolist(),
        }
    if keys.margin_mm:
        notes["margin"] = {"mm": keys.margin_mm, "black": keys.margin == "black"}
    return notes
