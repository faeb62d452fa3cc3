"""Head descriptions: TOML files that say what a print head takes, and on which pins."""

from microrip.heads.board_file import board_files
from microrip.heads.description import Head
from microrip.heads.loading import load_head, parse_head, shipped_heads

__all__ = ["Head", "board_files", "load_head", "parse_head", "shipped_heads"]
