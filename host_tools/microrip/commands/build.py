"""`microrip build`: from measurements, a recipe, a profile or a look to a ROM."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from microrip.commands.options import PATH
from microrip.errors import UserError
from microrip.files import check_outputs, shipped, write_files
from microrip.text import printable

if TYPE_CHECKING:
    from microrip.building import Build, Progress, Recipe

_KINDS = {".toml": "recipe", ".cube": "look", ".icc": "profile", ".icm": "profile"}
_KEYS = {
    "intent": "gamut.intent",
    "black_point_compensation": "gamut.black_point_compensation",
    "grid": "grid.nodes",
    "ink_limit": "printer.ink_limit",
    "inks": "printer.inks",
    "black_text": "separation.black_text",
    "proof": "input.proof",
}


@click.command("build")
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=PATH)
@click.option("-o", "--out", metavar="ROM", required=True, type=PATH, help="The ROM to write.")
@click.option(
    "--intent",
    type=click.Choice(["perceptual", "relative", "absolute"]),
    help="How colours are fitted to the printer.  [default: perceptual]",
)
@click.option(
    "--black-point-compensation/--no-black-point-compensation",
    default=None,
    help="Scale black to the printer's black, as the perceptual intent always does.",
)
@click.option("--grid", metavar="N", type=int, help="Nodes per axis, 2 to 33.  [default: 17]")
@click.option("--ink-limit", metavar="PERCENT", type=float, help="The most ink in all.")
@click.option(
    "--inks",
    type=click.Choice(["K", "CMY", "CMYK", "RGB"], case_sensitive=False),
    help="Use only some of the measured inks.",
)
@click.option("--black-text/--no-black-text", default=None, help="Print pure black with K alone.")
@click.option(
    "--proof",
    metavar="FILE",
    multiple=True,
    help="Imitate the CMYK press that this profile or these measurements describe.",
)
@click.option("--icc", metavar="FILE", type=PATH, help="Also write an ICC printer profile.")
@click.option("--cube", metavar="FILE", type=PATH, help="Also write a three-ink LUT as a .cube.")
@click.option("--report", metavar="FILE.html", type=PATH, help="Also write a report.")
def command(
    sources: Sequence[Path],
    out: Path,
    icc: Path | None,
    cube: Path | None,
    report: Path | None,
    **flags: Any,
) -> None:
    """Build a ROM.

    Each SOURCE is a measurement file, a printer's ICC profile, a look (.cube), a recipe (.toml)
    or the name of a shipped recipe, such as by-eye. Flags and other sources override the recipe.
    """
    from tqdm import tqdm

    from microrip.building import build
    from microrip.building.exports import cube_bytes, icc_bytes
    from microrip.rom import pack_rom

    sources = [_shipped_recipe(source) or source for source in sources]
    recipe = _recipe(sources, flags)
    check_outputs([path for path in (out, icc, cube, report) if path], [*sources, *recipe.files])
    share = 0.7 if icc or report else 1.0
    with tqdm(total=1.0, bar_format="{desc} {bar} {elapsed}", disable=None, leave=False) as bar:
        show = _progress(bar)
        built = build(recipe, lambda stage, done: show(stage, done * share))
        outputs = {out: pack_rom(built.rom)}
        if cube:
            outputs[cube] = cube_bytes(built.rom, cube.stem)
        if icc:
            show("Making the ICC profile", 0.7)
            outputs[icc] = icc_bytes(built, icc.stem)
        if report:
            from microrip.report import report_html

            show("Drawing the report", 0.9)
            outputs[report] = report_html(built, out.name).encode()
    write_files(outputs)
    _summarise(built, outputs)


def _progress(bar: Any) -> "Progress":
    logged = set()

    def show(stage: str, done: float) -> None:
        if not bar.disable:
            bar.n = done
            bar.set_description_str(stage)
        elif stage not in logged:  # a log gets a line for each stage
            logged.add(stage)
            click.echo(f"{stage}...", err=True)

    return show


def _shipped_recipe(source: Path) -> Path | None:
    """A bare name that no file has, such as by-eye."""
    if source.suffix or source.name != str(source) or source.is_file():
        return None
    recipes = {path.stem: path for path in shipped("recipes").glob("*.toml")}
    if source.name not in recipes and not source.exists():
        names = ", ".join(sorted(recipes))
        raise UserError(f"{source}: no such file, and none of the shipped recipes: {names}")
    return recipes.get(source.name)


def _recipe(sources: Sequence[Path], flags: dict[str, Any]) -> "Recipe":
    from microrip.building import RecipeError, load_recipe, make_recipe
    from microrip.building.recipe_file import with_overrides

    found: dict[str, list[str]] = {}
    for source in sources:
        found.setdefault(_KINDS.get(source.suffix.lower(), "measurements"), []).append(str(source))
    for kind in found.keys() - {"measurements"}:
        if len(found[kind]) > 1:
            raise UserError(
                f"{found[kind][1]}: only one {kind} can be used, and {found[kind][0]} is one"
            )
    if "profile" in found and "measurements" in found:
        raise UserError(f"{found['profile'][0]}: give a profile or measurements, not both")

    flags["proof"] = list(flags["proof"]) or None
    overrides = {_KEYS[flag]: value for flag, value in flags.items() if value is not None}
    if flags["grid"] is not None:
        overrides["grid.positions"] = None
    if "look" in found:
        overrides["input.look"] = found["look"][0]
    names_printer = "profile" in found or "measurements" in found
    if names_printer:
        overrides["printer.measurements"] = found.get("measurements", [])
        overrides["printer.profile"] = found.get("profile", [None])[0]
    try:
        if "recipe" in found:
            return load_recipe(Path(found["recipe"][0]), overrides)
        if names_printer:
            return make_recipe(with_overrides({}, overrides))
        return load_recipe(shipped("recipes/default.toml"), overrides)
    except RecipeError as error:
        if error.source:
            raise
        given = {
            key: f"--{flag.replace('_', '-')}" for flag, key in _KEYS.items() if key in overrides
        }
        raise RecipeError({given.get(k, k): text for k, text in error.problems.items()}) from None


def _summarise(built: "Build", outputs: dict[Path, bytes]) -> None:
    method = built.recipe.separation.method
    idle = [f'{key} has no effect with method = "{method}"' for key in built.recipe.idle_keys()]
    for warning in (*built.warnings, *idle):
        click.echo(f"Warning: {printable(warning)}", err=True)
    if built.model and built.model.accuracy:
        click.echo(f"Model, cross-validated: {built.model.accuracy.summary()}")
    click.echo(f"Tables: {built.summary()}")
    for path, data in outputs.items():
        click.echo(f"Wrote {path} ({len(data):,} bytes)")
