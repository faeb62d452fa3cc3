"""Fitting a printer model to measurements, and saying how good it is."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.model.overprints import overprints, uncharted
from microrip.colour.model.patches import Patches
from microrip.colour.model.printer import Printer
from microrip.colour.model.refinement import RefinedLattice
from microrip.colour.model.regression import Blend
from microrip.errors import UserError
from microrip.inks import ink_names
from microrip.measurements import Measurements

FEWEST_PATCHES = {1: 4, 3: 24, 4: 40}  # different ones, by number of inks
_MOST_PATCHES = 3000  # the fit's time grows with the cube of this
_HOPELESS_DELTA_E = 10.0
_NAMED_OUTLIERS = 8


@dataclass(frozen=True, eq=False)
class Accuracy:
    """Cross-validated errors: each patch is predicted by a model fitted without it."""

    patches: Patches  # all but the solids, which every fit needs
    predicted: Floats
    outlying: np.ndarray  # a mask of the patches that the final fit left out

    @property
    def errors(self) -> Floats:
        return cie.delta_e(self.patches.lab, self.predicted)

    def summary(self) -> str:
        errors = self.errors
        return (
            f"mean {errors.mean():.2f}, 95th percentile {np.percentile(errors, 95):.2f}, "
            f"worst {errors.max():.2f} dE00 over {len(errors)} patches"
        )


@dataclass(frozen=True, eq=False)
class Model:
    printer: Printer
    source: str
    ink_limit: float | None  # percent, where the source states or shows one
    accuracy: Accuracy | None = None  # a profile has none
    measurements: Measurements | None = None
    warnings: tuple[str, ...] = ()


def fit_model(measurements: Measurements, method: str = "regression") -> Model:
    patches = Patches.of(measurements)
    _check_chart(patches)
    warnings = list(measurements.warnings)
    fit: Blend | RefinedLattice
    if method == "lattice":
        fit = RefinedLattice.fit(patches)
        predicted, outlying = fit.cross_validate(), np.zeros(len(patches), bool)
    else:
        if len(patches) > _MOST_PATCHES:
            warnings.append(
                f"{patches.source}: fitted to {_MOST_PATCHES} of {len(patches)} different patches"
            )
            patches = _thinned(patches)
        fit, predicted, outlying = _fit_without_outliers(patches)
    judged = ~np.isnan(predicted[:, 0])
    accuracy = Accuracy(patches[judged], predicted[judged], outlying[judged])
    if np.median(accuracy.errors) > _HOPELESS_DELTA_E:
        raise UserError(
            f"{patches.source}: the readings do not follow from the device values "
            f"({accuracy.summary()}); were they shuffled, or read from another chart?"
        )
    if outlying.any():
        warnings.append(_name_outliers(accuracy))
    if guessed := _uncharted_pairs(patches):
        warnings.append(
            f"{patches.source}: has no patch near {', '.join(guessed)}, so colours that need those "
            "inks are guessed; `microrip chart` makes a chart that covers them"
        )
    printer = Printer.tabulate(patches.inks, fit.sample)
    if printer.paper[0] < printer.table[..., 0].min() + 5:
        raise UserError(
            f"{patches.source}: ink does not darken the paper; are the device values inverted?"
        )
    limit = measurements.ink_limit or np.ceil(100 * patches.amounts.sum(axis=1).max() - 0.5)
    return Model(printer, patches.source, float(limit), accuracy, measurements, tuple(warnings))


def _check_chart(patches: Patches) -> None:
    source, amounts = patches.source, patches.amounts
    needed = FEWEST_PATCHES[len(patches.inks)]
    if len(patches) < needed:
        raise UserError(
            f"{source}: too few patches: {len(patches)} different, and a model of "
            f"{patches.inks} needs at least {needed} (`microrip chart` makes a chart)"
        )
    if amounts[0].any():
        scanned = "; if these are a scanner's values, name the file as a recipe's curves.scanner"
        raise UserError(
            f"{source}: there is no patch of bare paper{scanned if patches.inks == 'RGB' else ''}"
        )
    for ink, most in zip(patches.inks, amounts.max(axis=0), strict=True):
        if most < 0.5:
            raise UserError(f"{source}: no patch has more than {most:.0%} of {ink}")
    mixed = np.count_nonzero(np.count_nonzero(amounts, axis=1) > 1)
    if len(patches.inks) > 1 and mixed < needed // 2:
        raise UserError(
            f"{source}: too few patches that mix inks ({mixed}); ramps alone cannot model a "
            "printer, but a recipe's [[curves]] can use them for a new paper lot"
        )


def _uncharted_pairs(patches: Patches) -> list[str]:
    """Solids of one ink or two, which the chart's own ink limit would have allowed."""
    room = min(2, patches.amounts.sum(axis=1).max())
    solids = overprints(len(patches.inks))[uncharted(patches.amounts)]
    inks = ink_names(patches.inks)
    return ["+".join(compress(inks, solid)) for solid in solids if solid.sum() <= room]


def _thinned(patches: Patches) -> Patches:
    draw = np.random.default_rng(0).random(len(patches)) - patches.solid
    return patches[np.sort(np.argsort(draw)[:_MOST_PATCHES])]


def _fit_without_outliers(patches: Patches) -> tuple[Blend, Floats, np.ndarray]:
    fit = Blend.fit(patches)
    outlying = fit.outliers()
    if outlying.any():
        fit = Blend.fit(patches[~outlying])
    predicted = np.empty_like(patches.lab)
    predicted[~outlying] = fit.cross_validate()
    for row in np.flatnonzero(outlying):
        predicted[row] = fit.sample(list(patches.amounts[row, :, None])).ravel()
    return fit, predicted, outlying


def _name_outliers(accuracy: Accuracy) -> str:
    errors = accuracy.errors
    rows = sorted(np.flatnonzero(accuracy.outlying), key=lambda row: -errors[row])
    named = [f"{accuracy.patches.names[row]} ({errors[row]:.1f} dE00)" for row in rows]
    if len(named) > _NAMED_OUTLIERS:
        named[_NAMED_OUTLIERS:] = [f"and {len(named) - _NAMED_OUTLIERS} more"]
    return (
        f"{accuracy.patches.source}: left out patches that disagree with their neighbours; "
        f"measure them again: {', '.join(named)}"
    )
