"""The files that recipes may name. All are in memory, so that no request opens a path."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from microrip.building import Recipe, RecipeError, load_recipe, make_recipe, recipe_text
from microrip.building.recipe_file import rename_files
from microrip.building.sources import Sources
from microrip.files import shipped


def base_name(name: str) -> str:
    return PureWindowsPath(name).name  # it knows both kinds of slash


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    recipe: Recipe


class Library:
    def __init__(self) -> None:
        self._from_disk: dict[str, bytes] = {}  # by absolute path
        self._uploaded: dict[str, bytes] = {}  # by base name

    def open_preset(self, path: Path) -> Preset:
        """Its files get absolute names, so that a saved copy builds from any folder."""
        recipe = load_recipe(path)
        places = {name: str(Path(name).resolve()) for name in recipe.files}
        for name, place in places.items():
            if place not in self._from_disk:
                self._from_disk[place] = Sources().data(name)
        opening = path.read_text(errors="replace").partition("\n")[0] if path.is_file() else ""
        title = opening.strip("# .") if opening.startswith("#") else ""
        return Preset(path.stem, title, _renamed(recipe, places))

    def shipped_presets(self) -> list[Preset]:
        presets = map(self.open_preset, shipped("recipes").glob("*.toml"))
        return sorted(presets, key=lambda preset: (preset.name != "default", preset.name))

    def upload(self, files: Mapping[str, bytes]) -> None:
        self._uploaded.update(files)

    def keep(self, stem: str, suffix: str, data: bytes) -> str:
        """Its name differs with its contents, so that it replaces no earlier file."""
        name = f"{stem}-{zlib.crc32(data):08x}{suffix}"
        self._uploaded[name] = data
        return name

    def is_loose(self, name: str) -> bool:
        """Whether the studio does not know where on disk this file is."""
        return name not in self._from_disk

    def files_for(self, recipe: Recipe) -> dict[str, bytes]:
        """A browser tells no folders, so files that came through the page match by name alone."""
        files = {}
        loose = [base_name(name) for name in set(recipe.files) if self.is_loose(name)]
        for name in recipe.files:
            base = base_name(name)
            if not self.is_loose(name):
                files[name] = self._from_disk[name]
            elif loose.count(base) > 1:
                problem = f"two files are called {base}; open it with `microrip studio RECIPE`"
                raise RecipeError({"files": problem})
            elif base in self._uploaded:
                files[name] = self._uploaded[base]
            else:
                raise RecipeError({"files": f"the recipe needs {base}; choose it with Load recipe"})
        return files

    def bundle(self, recipe: Recipe) -> bytes:
        """A zip archive that builds anywhere."""
        files, places = self.files_for(recipe), {}
        clashing = len(set(map(base_name, files))) < len(files)
        for number, name in enumerate(files, 1):
            places[name] = f"files/{f'{number}-' if clashing else ''}{base_name(name)}"
        text = recipe_text(_renamed(recipe, places))
        return zipped({"recipe.toml": text.encode()} | {places[n]: files[n] for n in files})


def zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def _renamed(recipe: Recipe, names: Mapping[str, str]) -> Recipe:
    keys = recipe.model_dump(exclude_none=True)
    rename_files(keys, lambda name: names[name])
    return make_recipe(keys)
