"""Recipes to and from TOML."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from microrip.building.recipe import FORMAT, Recipe
from microrip.files import read_bytes
from microrip.toml_keys import BadKeys, check_keys, parse_toml

RecipeError = BadKeys
_MAX_RECIPE_BYTES = 1 << 20
_FILE_KEYS = {"measurements", "profile", "look", "proof", "ramps", "scanner"}


def make_recipe(keys: Mapping[str, Any], source: str = "") -> Recipe:
    """From nested plain values, as TOML or JSON gives them."""
    return check_keys(Recipe, keys, source, FORMAT)


def parse_recipe(source: str, data: bytes) -> Recipe:
    """The names of files stay as they are written."""
    return make_recipe(parse_toml(source, data), source)


def load_recipe(path: Path, overrides: Mapping[str, Any] | None = None) -> Recipe:
    """Files are found from the recipe's folder. `overrides` has dotted keys."""
    written = parse_recipe(str(path), read_bytes(path, _MAX_RECIPE_BYTES))
    keys = written.model_dump(exclude_unset=True)
    rename_files(keys, lambda name: str(path.parent / name))
    return make_recipe(with_overrides(keys, overrides or {}))


def rename_files(keys: dict[str, Any], rename: Callable[[str], str]) -> None:
    for table in (keys.get("printer", {}), keys.get("input", {}), *keys.get("curves", [])):
        for key in table.keys() & _FILE_KEYS:
            old = table[key]
            table[key] = rename(old) if isinstance(old, str) else [rename(name) for name in old]


def with_overrides(keys: dict[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    for dotted, value in overrides.items():
        table, key = dotted.split(".")
        keys = keys | {table: keys.get(table, {}) | {key: value}}
    return keys


def recipe_text(recipe: Recipe) -> str:
    """Every key is written, so that the file builds the same tables if a default changes."""
    return tomli_w.dumps(recipe.model_dump(exclude_none=True))
