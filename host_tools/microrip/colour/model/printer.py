"""A printer's colour for any mix of inks, as a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.ndimage import gaussian_filter1d

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import RAMP, apply_curves, interpolate, mesh, undo_curves
from microrip.colour.model.overprints import overprints

TABLE_NODES = {1: 129, 3: 33, 4: 17}  # by number of inks
# Absolute Lab at every combination of the ink amounts given for each axis.
Sampler = Callable[[Sequence[Floats]], Floats]


@dataclass(frozen=True, eq=False)
class Printer:
    """Ink amounts run from 0 to 1 (solid); for an RGB-driven printer they are 1 - RGB.

    The table is indexed by *tones*, which the ink curves turn into amounts. Even steps of tone
    look even in print, so a small table holds a printer with much dot gain.
    """

    inks: str
    curves: Floats  # [ink, tone] -> amount
    table: Floats  # [tone of each ink..., absolute Lab]

    @classmethod
    def tabulate(cls, inks: str, sample: Sampler, curves: Floats | None = None) -> "Printer":
        if curves is None:
            curves = even_tone_curves(len(inks), sample)
        tones = np.linspace(0, 1, TABLE_NODES[len(inks)])
        return cls(inks, curves, sample([np.interp(tones, RAMP, curve) for curve in curves]))

    def lab(self, amounts: Floats) -> Floats:
        return interpolate(self.table, self.tones(amounts))

    def relative_lab(self, amounts: Floats) -> Floats:
        return cie.relative_to(self.paper, self.lab(amounts))

    def tones(self, amounts: Floats) -> Floats:
        return undo_curves(self.curves, amounts)

    def amounts(self, tones: Floats) -> Floats:
        return apply_curves(self.curves, tones)

    @property
    def paper(self) -> Floats:
        return self.table.reshape(-1, 3)[0]

    @property
    def solids(self) -> Floats:
        """Every overprint of solid inks; ink i is present where bit i of the index is set."""
        return self.lab(overprints(len(self.inks))[:, ::-1])

    @cached_property
    def relative_table(self) -> Floats:
        return cie.relative_to(self.paper, self.table)

    def with_curves(self, curves: Floats) -> "Printer":
        return self.tabulate(self.inks, lambda axes: self.lab(mesh(axes)), curves)

    def using(self, inks: str) -> "Printer":
        """The same printer with only some of its inks."""
        kept = [ink in inks for ink in self.inks]
        table = self.table[tuple(slice(None) if keep else 0 for keep in kept)]
        return replace(self, inks=inks, curves=self.curves[kept], table=table)


def single_ink_ramp(sample: Sampler, count: int, ink: int, amounts: Floats) -> Floats:
    return sample([amounts if i == ink else np.zeros(1) for i in range(count)]).reshape(-1, 3)


def even_tone_curves(count: int, sample: Sampler) -> Floats:
    """Ink curves that take each ink alone through even steps of Lab."""
    amounts = np.linspace(0, 1, 52)
    curves = []
    for ink in range(count):
        ramp = single_ink_ramp(sample, count, ink, amounts)
        steps = np.linalg.norm(gaussian_filter1d(np.diff(ramp, axis=0), 3, axis=0), axis=1)
        # An ink that has stopped changing by itself may still matter in an overprint.
        steps += 0.2 * steps.mean() + 1e-9
        curves.append(np.interp(RAMP, np.cumsum([0, *steps]) / steps.sum(), amounts))
    return np.array(curves)
