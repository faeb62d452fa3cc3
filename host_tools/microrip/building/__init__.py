"""Building a ROM from a recipe."""

from microrip.building.builder import Build, Progress, build
from microrip.building.recipe import Recipe
from microrip.building.recipe_file import (
    RecipeError,
    load_recipe,
    make_recipe,
    parse_recipe,
    recipe_text,
)
from microrip.building.sources import load_model

__all__ = [
    "Build",
    "Progress",
    "Recipe",
    "RecipeError",
    "build",
    "load_model",
    "load_recipe",
    "make_recipe",
    "parse_recipe",
    "recipe_text",
]
