"""The files that a recipe names, from disk or from memory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from threadpoolctl import threadpool_limits

from microrip.building.recipe import Recipe
from microrip.building.recipe_file import RecipeError
from microrip.colour.icc.reading import profile_model
from microrip.colour.model.fitting import Model, fit_model
from microrip.errors import UserError
from microrip.files import read_bytes
from microrip.measurements import Measurements, parse_measurements
from microrip.measurements.embedded import is_profile

_MAX_SOURCE_BYTES = 128 << 20


@dataclass(frozen=True)
class Sources:
    uploads: Mapping[str, bytes] | None = None  # if given, the disk is never read

    def data(self, name: str) -> bytes:
        if self.uploads is None:
            return read_bytes(Path(name), _MAX_SOURCE_BYTES)
        if name not in self.uploads:
            raise UserError(f"{name}: this file has not been loaded")
        return self.uploads[name]

    def measurements(self, names: Sequence[str]) -> Measurements:
        return parse_measurements([(name, self.data(name)) for name in names])

    def press(self, names: Sequence[str]) -> Model:
        """From one profile, or from measurements."""
        if len(names) == 1 and is_profile(data := self.data(names[0])):
            return profile_model(names[0], data)
        return fit_model(self.measurements(names))


def load_model(
    recipe: Recipe,
    files: Mapping[str, bytes] | None = None,
    measurements: Measurements | None = None,
) -> Model | None:
    """The recipe's printer. Only `printer.measurements`, `.profile` and `.model` affect it.

    It is None for an operator's recipe that names no printer.
    """
    keys, sources = recipe.printer, Sources(files)
    with threadpool_limits(1):
        if measurements or keys.measurements:
            return fit_model(measurements or sources.measurements(keys.measurements), keys.model)
        if keys.profile:
            return profile_model(keys.profile, sources.data(keys.profile))
    if recipe.separation.method == "operator":
        return None
    raise RecipeError(
        {"printer.measurements": 'name some, or a profile, or set separation.method = "operator"'}
    )
