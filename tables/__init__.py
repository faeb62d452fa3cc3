"""Recipes, head descriptions, measurements and the default ROM that ship with microrip."""
