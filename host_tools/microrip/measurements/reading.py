"""From files to measurements."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from microrip.errors import UserError
from microrip.files import read_bytes
from microrip.measurements.patches import Measurements

MAX_FILE_BYTES = 64 << 20


def read_measurements(paths: Sequence[Path]) -> Measurements:
    return parse_measurements([(str(path), read_bytes(path, MAX_FILE_BYTES)) for path in paths])


def parse_measurements(files: Sequence[tuple[str, bytes]]) -> Measurements:
    name, data = files[0]
    lines = [line.split() for line in data.decode("latin-1").splitlines() if line.strip()]
    try:
        fields = lines[lines.index(["BEGIN_DATA_FORMAT"]) + 1]
        rows = lines[lines.index(["BEGIN_DATA"]) + 1 : lines.index(["END_DATA"])]
        inks = next(s for s in ("CMYK", "CMY", "RGB") if f"{s}_{s[0]}" in fields)
        wanted = [f"{inks}_{ink}" for ink in inks] + ["LAB_L", "LAB_A", "LAB_B"]
        values = np.array([[float(row[fields.index(f)]) for f in wanted] for row in rows])
    except (ValueError, IndexError, StopIteration) as error:
        raise UserError(f"{name}: not a CGATS file with device values and Lab") from error
    device = values[:, :-3] / (255 if values[:, :-3].max() > 100 else 100)
    return Measurements(name, inks, tuple(row[0] for row in rows), device, values[:, -3:])
