"""Ink curves from single-ink ramps: even in density, or matched to an earlier paper lot."""

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.curves import fit_rising, inverted, normalised
from microrip.colour.lattice import RAMP
from microrip.colour.model.patches import ink_amounts
from microrip.colour.model.printer import Printer
from microrip.errors import UserError
from microrip.measurements import Measurements

_FEWEST_STEPS = 4
_LEAST_SLOPE = 0.05  # keeps a curve invertible where the ink has stopped getting darker


def estimated_density(ramp: Floats) -> Floats:
    """From the Lab of a ramp that ends in its solid: the density in the band that it absorbs."""
    sharp = cie.lab_to_xyz(ramp) @ cie.XYZ_TO_BANDS.T
    densities = -np.log10(np.maximum(sharp, 1e-4))
    return densities[:, np.argmax(densities[-1] - densities[0])]


def _model_ramp(printer: Printer, ink: int) -> Floats:
    return printer.relative_lab(np.outer(RAMP, np.eye(len(printer.inks))[ink]))


def _ramp_rows(readings: Measurements, ink: str) -> tuple[np.ndarray, Floats]:
    """The patches with this ink alone or with none, from light to dark, and their amounts."""
    inks, amounts = ink_amounts(readings)
    if ink not in inks:
        raise UserError(f"{readings.source}: has ramps of {inks}, and none of {ink}")
    own = amounts[:, inks.index(ink)]
    rows = np.flatnonzero(amounts.sum(axis=1) == own)
    rows = rows[np.argsort(own[rows], kind="stable")]
    steps = np.unique(own[rows])
    if len(steps) < _FEWEST_STEPS or steps[0] > 0 or steps[-1] < 1:
        raise UserError(
            f"{readings.source}: too few patches of {ink} alone: a ramp needs bare paper, "
            f"the solid and at least {_FEWEST_STEPS - 2} steps between"
        )
    return rows, own[rows]


def _density_curve(readings: Measurements, ink: str) -> Floats:
    """By amount, from 0 on paper to 1 in the solid."""
    rows, amounts = _ramp_rows(readings, ink)
    if readings.densities is not None:
        measured = readings.densities[rows]
        densities = measured[:, np.argmax(measured[-1] - measured[0])]
    elif readings.lab is not None:
        densities = estimated_density(readings.lab[rows])
    else:
        raise UserError(f"{readings.source}: has neither colours nor densities")
    _check_darkens(readings, ink, densities)
    return normalised(fit_rising(amounts, densities))


def _check_darkens(readings: Measurements, ink: str, darkness: Floats) -> None:
    if darkness[-1] < darkness[0] + 0.05:
        raise UserError(f"{readings.source}: the ramp of {ink} does not get darker")


def _model_density_curve(printer: Printer, ink: int) -> Floats:
    return normalised(fit_rising(RAMP[::20], estimated_density(_model_ramp(printer, ink)[::20])))


def even_density_curves(printer: Printer, readings: Measurements | None) -> Floats:
    """Measured densities are used where there are some; otherwise the model's Lab gives them."""
    curves = [
        _density_curve(readings, name)
        if readings is not None and readings.densities is not None
        else _model_density_curve(printer, ink)
        for ink, name in enumerate(printer.inks)
    ]
    return np.array([inverted(normalised(curve + _LEAST_SLOPE * RAMP)) for curve in curves])


def lot_corrections(printer: Printer, readings: Measurements) -> Floats:
    """[ink, amount] -> the amount that looks the same on the paper lot of these ramps."""
    corrections = []
    for ink, name in enumerate(printer.inks):
        if readings.lab is None:
            densities = _model_density_curve(printer, ink)
            corrections.append(np.interp(densities, _density_curve(readings, name), RAMP))
            continue
        rows, amounts = _ramp_rows(readings, name)
        lab = readings.lab[rows]
        lab = cie.relative_to(lab[amounts == 0].mean(axis=0), lab)
        old = _model_ramp(printer, ink)
        along = np.cumsum([0, *np.linalg.norm(np.diff(old, axis=0), axis=1)])
        places = _places_along(old, along, lab) / along[-1]
        _check_darkens(readings, name, places)
        new = fit_rising(amounts, places)
        new -= new[0] * (1 - RAMP)
        # If the new solid is weaker, the last tones share the shortfall and stay apart.
        wanted = along / along[-1]
        shortfall = max(1 - new[-1], 0)
        if shortfall:
            wanted = wanted - shortfall * wanted ** min(1 / shortfall, 8)
        corrections.append(np.interp(wanted, new, RAMP))
    return np.array(corrections)


def _places_along(ramp: Floats, along: Floats, lab: Floats) -> Floats:
    """How far along the ramp each colour lies, carrying on straight beyond its ends."""
    nearest = np.linalg.norm(lab[:, None] - ramp, axis=-1).argmin(axis=1)
    heading = np.gradient(ramp, axis=0)[nearest]
    heading /= np.linalg.norm(heading, axis=1, keepdims=True) + 1e-12
    return along[nearest] + np.sum((lab - ramp[nearest]) * heading, axis=1)
