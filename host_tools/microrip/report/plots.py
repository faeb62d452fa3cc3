"""The report's graphs, as SVG."""

import io
from collections.abc import Mapping

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from microrip.colour.cie import Floats
from microrip.report.facts import Ramp, Slice

_WIDTH = 9.0  # inches
_PENS = {
    "C": "#0097d6",
    "M": "#d6187c",
    "Y": "#d9b500",
    "K": "#222222",
    "R": "#d62718",
    "G": "#1a9641",
    "B": "#2b50d6",
}
_ACCENT, _FAINT = "#1f6fb2", "#888888"


def error_counts(errors: Floats) -> bytes:
    figure = Figure((_WIDTH, 2.2), layout="constrained")
    axes = figure.subplots()
    axes.hist(errors, 50, range=(0, errors.max() + 1e-3), color=_ACCENT)
    axes.set(xlabel="dE00", ylabel="Patches")
    return _svg(figure)


def gamut_slices(slices: Mapping[int, Slice]) -> bytes:
    figure = Figure((_WIDTH, 2.9), layout="constrained")
    row = figure.subplots(1, len(slices), sharey=True)
    for axes, (lightness, outlines) in zip(row, slices.items(), strict=True):
        axes.plot(*outlines.srgb.T, color=_FAINT, linestyle="--", linewidth=1)
        if outlines.printer is not None:
            axes.fill(*outlines.printer.T, facecolor=f"{_ACCENT}44", edgecolor=_ACCENT)
        axes.set(title=f"L* {lightness}", xlabel="a*", xlim=(-115, 115), ylim=(-115, 115), aspect=1)
    row[0].set_ylabel("b*")
    return _svg(figure)


def grey_inks(greys: Ramp, inks: str) -> bytes:
    figure = Figure((_WIDTH, 3.4), layout="constrained")
    axes = figure.subplots()
    inputs = 255 * greys.rgb[:, 0]
    values = 1 - greys.amounts if inks == "RGB" else greys.amounts
    for ink, line in zip(inks, values.T, strict=True):
        axes.plot(inputs, 100 * line, color=_PENS[ink], label=ink)
    if greys.lab is not None:
        axes.plot(inputs, greys.lab[:, 0], color=_FAINT, linestyle="--", label="printed L*")
    axes.set(xlabel="Input grey", ylabel="%", xlim=(255, 0), ylim=(0, 102))
    axes.set_xticks(np.linspace(255, 0, 6))
    figure.legend(loc="outside right upper", frameon=False)
    return _svg(figure)


def _svg(figure: Figure) -> bytes:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
        axes.set_axisbelow(True)
    buffer = io.BytesIO()
    # With no date and fixed names inside, the same build gives the same page.
    with matplotlib.rc_context({"svg.hashsalt": "microrip"}):
        figure.savefig(buffer, format="svg", metadata={"Date": None})
    return buffer.getvalue()
