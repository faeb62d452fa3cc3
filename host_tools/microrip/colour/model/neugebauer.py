"""The Yule-Nielsen Neugebauer model: overprints mixed by area, with dot gain."""

from dataclasses import dataclass, replace

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import corner_weights
from microrip.colour.model.joint_dots import ink_orders, joint_weights
from microrip.colour.model.overprints import DARKEST, likely_bands, overprints, uncharted

_BANDS_TO_RATIOS = np.linalg.inv(cie.XYZ_TO_BANDS) / cie.D50[:, None]
_GAIN_TERMS = 3
_GUESSED_PATCH = 0.15  # the weight of an uncharted overprint, where a measured patch has 1
# How firmly each kind of parameter is held to its first guess, in Lab units.
_HOLD_OVERPRINTS, _HOLD_GAIN, _HOLD_APART, _HOLD_EXPONENT = 2.0, 3.0, 2.0, 2.0
_JOINT_GAIN = 0.6  # dots count as kept apart if that leaves under this share of the squared misses


@dataclass(frozen=True, eq=False)
class Neugebauer:
    inks: int
    # Each band's overprints (as roots of reflectance), each band's dot gain, the share of the
    # dots that keep apart in each order of the inks, log(exponent).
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

    def _parts(self) -> tuple[Floats, Floats, Floats, float]:
        solids, gains, apart, _ = np.split(self.parameters, np.cumsum(_sizes(self.inks)[:-1]))
        gains = gains.reshape(3, self.inks, _GAIN_TERMS)
        return solids.reshape(3, -1), gains, apart, np.exp(self.parameters[-1])

    def evaluate(self, amounts: Floats, slopes: bool) -> tuple[Floats, Floats]:
        """Lab[patch, 3] and, if asked, its slopes[patch, 3, parameter]."""
        solids, gains, apart, exponent = self._parts()
        areas = [_covered(amounts, gain) for gain in gains]
        moved = np.zeros((len(amounts), 2**self.inks))  # between overprints, by keeping apart
        by_apart = np.zeros((len(amounts), 3, len(apart)))
        if self.joint:
            by_chance = corner_weights(amounts)
            for index, order in enumerate(ink_orders(self.inks)):
                change = joint_weights(amounts, order) - by_chance
                moved += apart[index] * change
                by_apart[..., index] = change @ solids.T
        weights = [corner_weights(area) + moved for area in areas]
        roots = np.stack([w @ corners for w, corners in zip(weights, solids, strict=True)], -1)
        roots = np.maximum(roots, DARKEST)
        bands = roots**exponent
        ratios = bands @ _BANDS_TO_RATIOS.T
        lab = cie.lab_root(ratios) @ cie.ROOTS_TO_LAB.T - cie.LAB_OFFSET
        if not slopes:
            return lab, np.empty(0)

        by_band = (cie.ROOTS_TO_LAB * cie.lab_root_slope(ratios)[:, None, :]) @ _BANDS_TO_RATIOS
        by_root = by_band * (exponent * bands / roots)[:, None, :]
        columns = [by_root[:, :, band, None] * weights[band][:, None, :] for band in range(3)]
        for band, area in enumerate(areas):
            corners = solids[band].reshape((2,) * self.inks)
            for ink in range(self.inks):
                others = corner_weights(np.delete(area, ink, axis=1))
                by_gain = others @ np.diff(corners, axis=ink).ravel() * (area - area**2)[:, ink]
                terms = by_gain[:, None] * _gain_terms(amounts[:, ink])
                columns.append(by_root[:, :, band, None] * terms[:, None, :])
        columns.append(by_root @ by_apart)
        columns.append(by_band @ (bands * np.log(roots) * exponent)[..., None])
        return lab, np.concatenate(columns, -1)


def _sizes(inks: int) -> tuple[int, ...]:
    """How many parameters there are of each kind."""
    return 3 * 2**inks, 3 * inks * _GAIN_TERMS, len(ink_orders(inks)), 1


def _gain_terms(amounts: Floats) -> Floats:
    return np.asarray(np.polynomial.legendre.legvander(2 * amounts - 1, _GAIN_TERMS - 1), float)


def _covered(amounts: Floats, gain: Floats) -> Floats:
    """Dot gain multiplies the odds of being covered, so bare and solid stay as they are."""
    odds = amounts * np.exp(np.clip((_gain_terms(amounts) * gain).sum(-1), -20, 20))
    return odds / (odds + 1 - amounts)


def _first_guess(amounts: Floats, lab: Floats) -> Neugebauer:
    """An exponent of 2 and no gain."""
    inks, bands = amounts.shape[1], likely_bands(amounts, lab)
    zeros = np.zeros(sum(_sizes(inks)[1:-1]))
    return Neugebauer(inks, np.concatenate([np.sqrt(bands).T.ravel(), zeros, [np.log(2)]]))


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
    holds = np.repeat(
        [_HOLD_OVERPRINTS, _HOLD_GAIN, _HOLD_APART, _HOLD_EXPONENT], _sizes(guess.inks)
    )
    # Left free, an uncharted overprint takes any absurd colour that helps the fit elsewhere.
    missing = overprints(guess.inks)[uncharted(amounts)]
    weights = np.repeat([1, _GUESSED_PATCH], [len(amounts), len(missing)])[:, None]
    amounts, lab = np.vstack([amounts, missing]), np.vstack([lab, guess.lab(missing)])

    def cost(model: Neugebauer) -> float:
        strain = holds * (model.parameters - guess.parameters)
        return np.sum((weights * (model.lab(amounts) - lab)) ** 2) + strain @ strain

    model, damping = start or guess, 1e-5 if start else 1e-2
    for _ in range(steps):
        predicted, slopes = model.evaluate(amounts, slopes=True)
        slopes = (weights[..., None] * slopes).reshape(lab.size, -1)
        normal = slopes.T @ slopes + np.diag(holds**2)
        pull = slopes.T @ (weights * (lab - predicted)).ravel()
        pull += holds**2 * (guess.parameters - model.parameters)
        step = np.linalg.solve(normal + damping * np.diag(np.diag(normal)), pull)
        trial = replace(model, parameters=model.parameters + step)
        # The margin keeps rounding noise from deciding once the fit has settled.
        if cost(trial) < cost(model) * (1 + 1e-9):
            model, damping = trial, damping / 4
        else:
            damping *= 8
    return model
