"""Recipes to and from TOML, with errors that name their key."""

import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

import tomli_w
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from microrip.building.recipe import FORMAT, KeyedError, Recipe
from microrip.errors import UserError
from microrip.files import read_bytes
from microrip.text import decode_text

_MAX_RECIPE_BYTES = 1 << 20


class RecipeError(UserError):
    """`problems` maps dotted keys, such as "grid.nodes" or "curves.0.name", to messages."""

    def __init__(self, problems: Mapping[str, str], source: str = "") -> None:
        self.problems, self.source = dict(problems), source
        lines = (": ".join(filter(None, (source, *problem))) for problem in problems.items())
        super().__init__("\n".join(lines))


def make_recipe(keys: Mapping[str, Any], source: str = "") -> Recipe:
    """From nested plain values, as TOML or JSON gives them."""
    version = keys.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise RecipeError({"format": f"{version} needs a newer microrip"}, source)
    try:
        return Recipe.model_validate(keys)
    except ValidationError as failure:
        problems: dict[str, str] = {}
        # A value that fits neither form of its key fails twice: prefer the form it resembles.
        for error in sorted(failure.errors(), key=lambda error: error["type"].endswith("_type")):
            problems.setdefault(*_explain(error))
        raise RecipeError(problems, source) from None


def parse_recipe(source: str, data: bytes) -> Recipe:
    """The names of files stay as they are written."""
    return make_recipe(_parse_toml(source, data), source)


def load_recipe(path: Path, overrides: Mapping[str, Any] | None = None) -> Recipe:
    """Files are found from the recipe's folder. `overrides` has dotted keys."""
    keys = _parse_toml(str(path), read_bytes(path, _MAX_RECIPE_BYTES))
    make_recipe(keys, str(path))
    for table in (keys.get("printer", {}), keys.get("input", {}), *keys.get("curves", [])):
        for key in table.keys() & {"profile", "look"}:
            table[key] = str(path.parent / table[key])
        for key in table.keys() & {"measurements", "proof", "ramps", "scanner"}:
            table[key] = [str(path.parent / name) for name in table[key]]
    return make_recipe(with_overrides(keys, overrides or {}))


def with_overrides(keys: dict[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    for dotted, value in overrides.items():
        table, key = dotted.split(".")
        keys = keys | {table: keys.get(table, {}) | {key: value}}
    return keys


def recipe_text(recipe: Recipe) -> str:
    """Every key is written, so that the file builds the same tables if a default changes."""
    return tomli_w.dumps(recipe.model_dump(exclude_none=True))


def _parse_toml(source: str, data: bytes) -> dict[str, Any]:
    try:
        return tomllib.loads(decode_text(source, data))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise UserError(f"{source}: not valid TOML: {error}") from error


def _table_of(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_table_of, get_args(annotation))), None)


def _all_keys(table: type[BaseModel]) -> Iterator[tuple[str, str]]:
    for name, field in table.model_fields.items():
        yield name, name
        if inner := _table_of(field.annotation):
            yield from ((key, f"{name}.{dotted}") for key, dotted in _all_keys(inner))


def _nearest_key(typed: str, table: type[BaseModel]) -> str:
    """A key of the same table if one is close, otherwise one that belongs elsewhere."""
    typed = typed.lower().replace("-", "_")
    everywhere = dict(_all_keys(Recipe))
    own = {key: key for key in table.model_fields}
    for keys, cutoff in ((own, 0.75), (everywhere, 0.75), (own, 0)):
        if close := get_close_matches(typed, keys, 1, cutoff):
            return keys[close[0]]
    raise AssertionError("a cutoff of 0 always matches")


def _explain(error: ErrorDetails) -> tuple[str, str]:
    table: type[BaseModel] | None = Recipe
    path = []
    for part in error["loc"]:
        if table is None:
            break  # what follows is a place within the value
        path.append(str(part))
        if isinstance(part, str):
            if part not in table.model_fields:
                return ".".join(path), f"unknown key; did you mean {_nearest_key(part, table)}?"
            table = _table_of(table.model_fields[part].annotation)
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, KeyedError):
        path.append(cause.key)
    return ".".join(path), str(cause or _reworded(error))


def _reworded(error: ErrorDetails) -> str:
    if error["type"] == "missing":
        return "is missing"
    message = {
        "model_type": "must be a table",
        "list_type": "must be a list in [brackets]",
        "string_pattern_mismatch": "must be a short name of letters, digits, dots and dashes",
    }.get(
        error["type"], error["msg"].replace("Input should", "must").replace("List should", "must")
    )
    if error["type"] in ("too_short", "too_long"):
        return message.replace(" after validation", "")
    return f"{message}, not {error['input']!r:.60}"
