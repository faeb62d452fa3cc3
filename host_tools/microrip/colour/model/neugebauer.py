"""The Yule-Nielsen Neugebauer model: overprints mixed by area, with dot gain."""

from dataclasses import dataclass, replace

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import corner_weights, even_mesh
from microrip.colour.model.joint_dots import joint_weights

_BANDS_TO_RATIOS = np.linalg.inv(cie.XYZ_TO_BANDS) / cie.D50[:, None]
_GAIN_TERMS = 3
_DARKEST = 1e-4
# How firmly each kind of parameter is held to its first guess, in Lab units.
_HOLD_OVERPRINTS, _HOLD_GAIN, _HOLD_APART, _HOLD_EXPONENT = 2.0, 0.7, 2.0, 2.0
_JOINT_GAIN = 0.6  # dots count as kept apart if that leaves under this share of the squared misses


@dataclass(frozen=True, eq=False)
class Neugebauer:
    inks: int
    # Each band's overprints (as roots of reflectance), each band's dot gain, how far the inks'
    # dots keep apart (0 is by chance, 1 is wholly), log(exponent).
    parameters: Floats
    joint: bool = False  # whether they keep apart at all

    def lab(self, amounts: Floats) -> Floats:
        flat = amounts.reshape(-1, self.inks)
        return self.evaluate(flat, slopes=False)[0].reshape(*amounts.shape[:-1], 3)

    def refitted(self, amounts: Floats, lab: Floats) -> "Neugebauer":
        """For nearly the same patches."""
        return fit_neugebauer(amounts, lab, start=self, steps=4)

    def coverage(self, ink: int, amounts: Floats) -> Floats:
        """The share of the paper that one ink seems to cover, averaged over the bands."""
        return _covered(amounts[:, None], self._parts()[1][:, ink].mean(0, keepdims=True))[:, 0]

    def _parts(self) -> tuple[Floats, Floats, float]:
        split = 3 * 2**self.inks
        gains = self.parameters[split:-2].reshape(3, self.inks, _GAIN_TERMS)
        return self.parameters[:split].reshape(3, -1), gains, np.exp(self.parameters[-1])

    def evaluate(self, amounts: Floats, slopes: bool) -> tuple[Floats, Floats]:
        """Lab[patch, 3] and, if asked, its slopes[patch, 3, parameter]."""
        overprints, gains, exponent = self._parts()
        areas = [_covered(amounts, gain) for gain in gains]
        apart = np.zeros((len(amounts), 2**self.inks))
        if self.joint:
            apart = joint_weights(amounts) - corner_weights(amounts)
        weights = [corner_weights(area) + self.parameters[-2] * apart for area in areas]
        roots = np.stack([w @ corners for w, corners in zip(weights, overprints, strict=True)], -1)
        roots = np.maximum(roots, _DARKEST)
        bands = roots**exponent
        ratios = bands @ _BANDS_TO_RATIOS.T
        lab = cie.lab_root(ratios) @ cie.ROOTS_TO_LAB.T - cie.LAB_OFFSET
        if not slopes:
            return lab, np.empty(0)

        by_band = (cie.ROOTS_TO_LAB * cie.lab_root_slope(ratios)[:, None, :]) @ _BANDS_TO_RATIOS
        by_root = by_band * (exponent * bands / roots)[:, None, :]
        columns = [by_root[:, :, band, None] * weights[band][:, None, :] for band in range(3)]
        for band, area in enumerate(areas):
            corners = overprints[band].reshape((2,) * self.inks)
            for ink in range(self.inks):
                others = corner_weights(np.delete(area, ink, axis=1))
                by_gain = others @ np.diff(corners, axis=ink).ravel() * (area - area**2)[:, ink]
                terms = by_gain[:, None] * _gain_terms(amounts[:, ink])
                columns.append(by_root[:, :, band, None] * terms[:, None, :])
        columns.append(by_root @ (apart @ overprints.T)[..., None])
        columns.append(by_band @ (bands * np.log(roots) * exponent)[..., None])
        return lab, np.concatenate(columns, -1)


def _gain_terms(amounts: Floats) -> Floats:
    return np.polynomial.legendre.legvander(2 * amounts - 1, _GAIN_TERMS - 1)


def _covered(amounts: Floats, gain: Floats) -> Floats:
    """Dot gain multiplies the odds of being covered, so bare and solid stay as they are."""
    odds = amounts * np.exp(np.clip((_gain_terms(amounts) * gain).sum(-1), -20, 20))
    return odds / (odds + 1 - amounts)


def _first_guess(amounts: Floats, lab: Floats) -> Neugebauer:
    """Each overprint starts as the patch nearest to it, with an exponent of 2 and no gain."""
    inks = amounts.shape[1]
    corners = even_mesh(2, inks).reshape(-1, 1, inks)
    nearest = np.linalg.norm(corners - amounts, axis=-1).argmin(axis=1)
    bands = np.maximum(cie.lab_to_xyz(lab[nearest]) @ cie.XYZ_TO_BANDS.T, _DARKEST)
    gains = np.zeros(3 * inks * _GAIN_TERMS)
    return Neugebauer(inks, np.concatenate([np.sqrt(bands).T.ravel(), gains, [0, np.log(2)]]))


def choose_neugebauer(amounts: Floats, lab: Floats) -> Neugebauer:
    """The fit for dots that fall by chance, unless the readings show a joint halftone."""
    by_chance = fit_neugebauer(amounts, lab)
    if by_chance.inks < 3:
        return by_chance
    joint = fit_neugebauer(amounts, lab, replace(by_chance, joint=True), steps=12)
    misses = [np.sum((model.lab(amounts) - lab) ** 2) for model in (joint, by_chance)]
    return joint if misses[0] < _JOINT_GAIN * misses[1] else by_chance


def fit_neugebauer(
    amounts: Floats, lab: Floats, start: Neugebauer | None = None, steps: int = 30
) -> Neugebauer:
    """Levenberg-Marquardt, with weak holds for the parameters that a small chart leaves open."""
    guess = _first_guess(amounts, lab)
    inks = guess.inks
    holds = np.repeat(
        [_HOLD_OVERPRINTS, _HOLD_GAIN, _HOLD_APART, _HOLD_EXPONENT],
        [3 * 2**inks, 3 * inks * _GAIN_TERMS, 1, 1],
    )

    def cost(model: Neugebauer) -> float:
        strain = holds * (model.parameters - guess.parameters)
        return np.sum((model.lab(amounts) - lab) ** 2) + strain @ strain

    model, damping = start or guess, 1e-5 if start else 1e-2
    for _ in range(steps):
        predicted, slopes = model.evaluate(amounts, slopes=True)
        slopes = slopes.reshape(lab.size, -1)
        normal = slopes.T @ slopes + np.diag(holds**2)
        pull = slopes.T @ (lab - predicted).ravel()
        pull += holds**2 * (guess.parameters - model.parameters)
        step = np.linalg.solve(normal + damping * np.diag(np.diag(normal)), pull)
        trial = replace(model, parameters=model.parameters + step)
        # The margin keeps rounding noise from deciding once the fit has settled.
        if cost(trial) < cost(model) * (1 + 1e-9):
            model, damping = trial, damping / 4
        else:
            damping *= 8
    return model
