"""The report: one HTML file that needs no other, and runs no script."""

import base64
import io
from importlib import resources
from typing import Any

import jinja2
import numpy as np
from PIL import Image

from microrip.building import Build
from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.model.fitting import Accuracy
from microrip.printing.layouts import DEFAULT_DOTS
from microrip.report import facts
from microrip.report.memory import board_fits

_WORST_PATCHES = 8
_NEUTRAL_DOWN_TO = 25  # L*
_RAMPS = {
    "Grey": (0.5, 0.5, 0.5),
    "Skin": (0.76, 0.55, 0.45),
    "Red": (1, 0, 0),
    "Yellow": (1, 1, 0),
    "Green": (0, 1, 0),
    "Cyan": (0, 1, 1),
    "Blue": (0, 0, 1),
    "Magenta": (1, 0, 1),
}


def report_html(built: Build, title: str) -> str:
    from microrip.report import plots  # matplotlib is slow to load

    greys = facts.grey_ramp(built)
    shown: dict[str, Any] = {
        "title": title,
        "built": built,
        "grey_plot": _data_url("svg+xml", plots.grey_inks(greys, built.rom.inks)),
        "boards": board_fits(built.rom),
        "a4_dots": DEFAULT_DOTS,
    }
    if built.model and (accuracy := built.model.accuracy):
        shown["model_errors"] = _spread(accuracy.errors)
        shown["error_plot"] = _data_url("svg+xml", plots.error_counts(accuracy.errors))
        shown["worst"] = _worst_patches(accuracy)
    if built.table and len(built.rom.inks) > 1:
        shown["share"], errors = facts.printable_errors(built)
        shown["table_errors"] = _spread(errors) if len(errors) else None
    if greys.lab is not None:
        shown["black"] = greys.lab[-1, 0]
        shown["tint"] = cie.chroma(greys.lab)[greys.lab[:, 0] >= _NEUTRAL_DOWN_TO].max(initial=0)
        shown["ramps"] = {name: _ramp_picture(built, middle) for name, middle in _RAMPS.items()}
        if len(built.rom.inks) > 1:
            slices = {level: facts.gamut_slice(built, level) for level in (30, 50, 70, 85)}
            shown["gamut_plot"] = _data_url("svg+xml", plots.gamut_slices(slices))
    template = (resources.files(__package__) / "page.html").read_text("utf-8")
    return jinja2.Template(template, autoescape=True, trim_blocks=True).render(shown)


def _data_url(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _spread(errors: Floats) -> list[float]:
    return [errors.mean(), float(np.percentile(errors, 95)), errors.max()]


def _screen_bytes(rgb: Floats) -> np.ndarray:
    return np.rint(255 * rgb.clip(0, 1)).astype(np.uint8)


def _worst_patches(accuracy: Accuracy) -> list[dict[str, Any]]:
    patches, errors = accuracy.patches, accuracy.errors
    device = 1 - patches.amounts if patches.inks == "RGB" else patches.amounts
    return [
        {
            "name": patches.names[row],
            "device": " ".join(f"{100 * value:.0f}" for value in device[row]),
            "colours": [
                _screen_bytes(cie.lab_to_srgb(lab[row])).tobytes().hex()
                for lab in (patches.lab, accuracy.predicted)
            ],
            "error": errors[row],
            "left_out": accuracy.outlying[row],
        }
        for row in np.argsort(-errors, kind="stable")[:_WORST_PATCHES]
    ]


def _ramp_picture(built: Build, middle: tuple[float, ...]) -> str:
    """From white through a colour to black: the input above, and the print below."""
    steps = np.linspace(0, 2, 511)
    rgb = np.column_stack([np.interp(steps, [0, 1, 2], [1, value, 0]) for value in middle])
    printed = facts.ramp(built, rgb).lab
    assert printed is not None
    rows = _screen_bytes(np.array([rgb, cie.lab_to_srgb(printed)]))
    buffer = io.BytesIO()
    Image.fromarray(rows.repeat([12, 24], axis=0)).save(buffer, "PNG")
    return _data_url("png", buffer.getvalue())
