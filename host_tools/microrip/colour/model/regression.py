"""The default printer model: a Neugebauer fit, and a Gaussian process on what that misses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import mesh
from microrip.colour.model.gaussian_process import Process, fit_process
from microrip.colour.model.neugebauer import Neugebauer, fit_neugebauer
from microrip.colour.model.patches import Patches

_FOLDS = 10
# A patch is an outlier when its miss is both plain to see and far beyond the chart's usual.
_OUTLIER_DELTA_E, _OUTLIER_TIMES_USUAL = 3.0, 12.0
_MOST_OUTLIERS = 0.05  # of the chart


@dataclass(frozen=True, eq=False)
class Regression:
    patches: Patches
    physics: Neugebauer
    process: Process

    @classmethod
    def fit(cls, patches: Patches) -> "Regression":
        physics = fit_neugebauer(patches.amounts, patches.lab)
        points = np.stack(_coverages(physics, list(patches.amounts.T)), -1)
        # Leaving out a solid would test extrapolation, which no build asks of the model.
        scoring = cie.visibility(patches.lab) * ~patches.solid[:, None, None]
        residuals = patches.lab - physics.lab(patches.amounts)
        return cls(patches, physics, fit_process(points, residuals, scoring))

    def sample(self, axes: Sequence[Floats]) -> Floats:
        correction = self.process.on_lattice(
            self._residuals(self.physics), _coverages(self.physics, axes)
        )
        return self.physics.lab(mesh(axes)) + correction

    def cross_validate(self) -> Floats:
        """Each patch as predicted by both stages refitted without it. Solids give NaN."""
        amounts, lab = self.patches.amounts, self.patches.lab
        predicted = np.full_like(lab, np.nan)
        order = np.random.default_rng(0).permutation(np.flatnonzero(~self.patches.solid))
        for held in np.array_split(order, min(_FOLDS, len(order))):
            rest = np.delete(amounts, held, 0), np.delete(lab, held, 0)
            physics = fit_neugebauer(*rest, start=self.physics, steps=4)
            misses = self.process.held_out_misses(self._residuals(physics), held)
            predicted[held] = lab[held] - misses
        return predicted

    def outliers(self) -> np.ndarray:
        """A mask. They go one at a time, since a bad patch makes its neighbours miss too."""
        precision, residuals = self.process.precision.copy(), self._residuals(self.physics)
        scale = cie.visibility(self.patches.lab)
        found = np.zeros(len(residuals), bool)
        for _ in range(max(1, int(_MOST_OUTLIERS * len(found)))):
            certainty = np.where(found, np.inf, np.diag(precision))
            misses = precision @ residuals / certainty[:, None]
            errors = np.linalg.norm(scale @ misses[..., None], axis=(1, 2))
            surprise = errors * np.sqrt(np.where(found, 0, certainty))
            usual = np.median(surprise)
            surprise[(errors < _OUTLIER_DELTA_E) | self.patches.solid] = 0
            worst = surprise.argmax()
            if surprise[worst] <= _OUTLIER_TIMES_USUAL * usual:
                break
            found[worst] = True
            precision -= np.outer(precision[worst], precision[worst] / precision[worst, worst])
        return found

    def _residuals(self, physics: Neugebauer) -> Floats:
        return self.patches.lab - physics.lab(self.patches.amounts)


def _coverages(physics: Neugebauer, axes: Sequence[Floats]) -> list[Floats]:
    return [physics.coverage(ink, amounts) for ink, amounts in enumerate(axes)]
