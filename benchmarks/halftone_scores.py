"""Scores each halftone on flat tints: `python -m benchmarks.halftone_scores`."""

from dataclasses import astuple, fields

from benchmarks.halftone_measures import Scores, judge, mixed_tints, single_tints
from benchmarks.halftone_methods import halftoners

FORMATS = (".2f", ".2f", ".1f", ".1f", ".2f", "g", "d")
PRINTS_NO_TINTS = ("threshold",)


def main() -> None:
    mixed, single = mixed_tints(64), single_tints(range(1, 255))
    print("| Halftone |", " | ".join(field.name for field in fields(Scores)), "|")
    print("|---" * (1 + len(FORMATS)) + "|")
    for name, halftoner in halftoners().items():
        if name not in PRINTS_NO_TINTS:
            scores = astuple(judge(halftoner, mixed, single))
            print(f"| {name} |", " | ".join(map(format, scores, FORMATS)), "|", flush=True)


if __name__ == "__main__":
    main()
