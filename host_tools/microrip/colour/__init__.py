"""Colour science: printer models, gamut mapping, separation and ICC profiles."""
