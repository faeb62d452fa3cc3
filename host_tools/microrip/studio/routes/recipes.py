"""What the page starts from, and the recipes and files that it loads."""

from flask import Blueprint

from microrip.building import Recipe, RecipeError, parse_recipe
from microrip.colour.icc.reading import profile_model
from microrip.errors import UserError
from microrip.halftones import HALFTONE_NAMES
from microrip.heads import shipped_heads
from microrip.measurements import parse_measurements
from microrip.measurements.embedded import is_profile
from microrip.studio.routes.asking import uploads, workspace
from microrip.studio.tasks import Json

routes = Blueprint("recipes", __name__)


@routes.get("/start")
def start() -> Json:
    space = workspace()
    return {
        "recipe": space.recipe.model_dump(),
        "halftones": HALFTONE_NAMES,
        "heads": list(shipped_heads()),
        "presets": [
            {"name": preset.name, "title": preset.title, "recipe": preset.recipe.model_dump()}
            for preset in space.presets
        ],
        "pictures": [picture.name for picture in space.pictures],
    }


@routes.post("/recipe")
def load_recipe() -> Json:
    """A recipe, the files that it names, or both."""
    files = uploads()
    names = [name for name in files if name.lower().endswith(".toml")]
    if len(names) > 1:
        raise UserError(f"{names[1]}: only one recipe can be loaded, and {names[0]} is one")
    recipe: Recipe | None = None
    if names:
        try:
            recipe = parse_recipe(names[0], files.pop(names[0]))
        except RecipeError as error:  # the controls still show another recipe
            raise UserError(str(error)) from error
    workspace().library.upload(files)
    return {"recipe": recipe and recipe.model_dump()}


@routes.post("/measurements")
def load_measurements() -> Json:
    """They are read at once, so that a bad file does not replace a good one."""
    files = uploads()
    name, data = next(iter(files.items()))
    if len(files) == 1 and is_profile(data):
        printer: Json = {"profile": name, "inks": profile_model(name, data).printer.inks}
    else:
        inks = parse_measurements(list(files.items())).inks
        printer = {"measurements": list(files), "inks": inks}
    workspace().library.upload(files)
    return printer
