"""The default printer model: a trend, and a Gaussian process on what the trend misses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import corner_weights, mesh
from microrip.colour.model.gaussian_process import Process, fit_process
from microrip.colour.model.kernels import DriverKernel, Kernel
from microrip.colour.model.neugebauer import Neugebauer, choose_neugebauer
from microrip.colour.model.patches import Patches

_FOLDS = 10
# A patch is an outlier when its miss is both plain to see and far beyond the chart's usual.
_OUTLIER_DELTA_E, _OUTLIER_TIMES_USUAL = 3.0, 12.0
_OUTLIER_TIMES_AROUND, _NEIGHBOURS = 3.0, 6
_MOST_OUTLIERS = 0.05  # of the chart
_TRUST = 10  # a blend weighs each part by its error to minus this power


@dataclass(frozen=True, eq=False)
class Multilinear:
    """The plainest trend, for printers that do not behave like a halftone."""

    corners: Floats

    @classmethod
    def refitted(cls, amounts: Floats, lab: Floats) -> "Multilinear":
        return cls(np.linalg.lstsq(corner_weights(amounts), lab)[0].astype(float))

    def lab(self, amounts: Floats) -> Floats:
        weights = corner_weights(amounts.reshape(-1, amounts.shape[-1]))
        return (weights @ self.corners).reshape(*amounts.shape[:-1], 3)


@dataclass(frozen=True, eq=False)
class Regression:
    patches: Patches
    trend: Neugebauer | Multilinear
    kind: type[Kernel]

    def sample(self, axes: Sequence[Floats]) -> Floats:
        correction = self._process.on_lattice(self._residuals(self.trend), self._places(axes))
        return self.trend.lab(mesh(axes)) + correction

    @cached_property
    def cross_validated(self) -> Floats:
        """Each patch as predicted by both stages refitted without it. Solids give NaN."""
        amounts, lab = self.patches.amounts, self.patches.lab
        predicted = np.full_like(lab, np.nan)
        order = np.random.default_rng(0).permutation(np.flatnonzero(~self.patches.solid))
        for held in np.array_split(order, min(_FOLDS, len(order))):
            trend = self.trend.refitted(np.delete(amounts, held, 0), np.delete(lab, held, 0))
            misses = self._process.held_out_misses(self._residuals(trend), held)
            predicted[held] = lab[held] - misses
        return predicted

    def outliers(self) -> np.ndarray:
        """A mask. They go one at a time, since a bad patch makes its neighbours miss too."""
        precision, residuals = self._process.precision.copy(), self._residuals(self.trend)
        scale = cie.visibility(self.patches.lab)
        found, sizes = np.zeros(len(residuals), bool), np.zeros(len(residuals))
        while True:
            certainty = np.where(found, np.inf, np.diag(precision))
            misses = precision @ residuals / certainty[:, None]
            errors = np.linalg.norm(scale @ misses[..., None], axis=(1, 2))
            surprise = errors * np.sqrt(np.where(found, 0, certainty))
            usual = np.median(surprise)
            surprise[(errors < _OUTLIER_DELTA_E) | self.patches.solid] = 0
            worst = surprise.argmax()
            if surprise[worst] <= _OUTLIER_TIMES_USUAL * usual or found.mean() > _MOST_OUTLIERS:
                break
            found[worst], sizes[worst] = True, errors[worst]
            precision -= np.outer(precision[worst], precision[worst] / precision[worst, worst])
        # Where the neighbours miss badly too, the printer has a kink and the reading is sound.
        amounts = self.patches.amounts
        near = KDTree(amounts[~found]).query(amounts[found], range(1, _NEIGHBOURS + 1))[1]
        around = np.append(errors[~found], 0)[near].max(axis=1)
        found[found] = sizes[found] > _OUTLIER_TIMES_AROUND * around
        return found

    @cached_property
    def _process(self) -> Process:
        points = np.stack(self._places(list(self.patches.amounts.T)), -1)
        # Leaving out a solid would test extrapolation, which no build asks of the model.
        scoring = cie.visibility(self.patches.lab) * ~self.patches.solid[:, None, None]
        return fit_process(self.kind, points, self._residuals(self.trend), scoring)

    def _places(self, axes: Sequence[Floats]) -> Sequence[Floats]:
        """Screened inks are smoothest by the area that they cover."""
        if self.kind is Kernel and isinstance(self.trend, Neugebauer):
            return [self.trend.coverage(ink, amounts) for ink, amounts in enumerate(axes)]
        return axes

    def _residuals(self, trend: Neugebauer | Multilinear) -> Floats:
        return self.patches.lab - trend.lab(self.patches.amounts)


@dataclass(frozen=True, eq=False)
class Blend:
    """Three channels may be three inks or a driver's RGB, so the data choose among three fits."""

    parts: tuple[Regression, ...]

    @classmethod
    def fit(cls, patches: Patches) -> "Blend":
        physics = choose_neugebauer(patches.amounts, patches.lab)
        parts = [Regression(patches, physics, Kernel)]
        if len(patches.inks) == 3:
            plain = Multilinear.refitted(patches.amounts, patches.lab)
            parts += [Regression(patches, trend, DriverKernel) for trend in (physics, plain)]
        return cls(tuple(parts))

    def sample(self, axes: Sequence[Floats]) -> Floats:
        return np.tensordot(self._weights, [part.sample(axes) for part in self.parts], 1)

    def cross_validate(self) -> Floats:
        return np.tensordot(self._weights, [part.cross_validated for part in self.parts], 1)

    def outliers(self) -> np.ndarray:
        """Those that no part can explain."""
        return np.all([part.outliers() for part in self.parts], axis=0)

    @cached_property
    def _weights(self) -> Floats:
        lab = self.parts[0].patches.lab
        misses = [cie.visibility(lab) @ (p.cross_validated - lab)[..., None] for p in self.parts]
        errors = np.nanmean(np.linalg.norm(misses, axis=(2, 3)), axis=1) + 1e-6
        trust = (errors / errors.min()) ** -_TRUST
        return trust / trust.sum()
