"""The firmware's stages in numpy, written for clarity. Tests compare the two, bit for bit."""
