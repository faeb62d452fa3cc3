"""Measured patches as the models want them: ink amounts, with repeats averaged."""

from dataclasses import dataclass

import numpy as np

from microrip.colour.cie import Floats
from microrip.errors import UserError
from microrip.measurements import Measurements


@dataclass(frozen=True, eq=False)
class Patches:
    source: str
    inks: str
    names: np.ndarray
    amounts: Floats
    lab: Floats

    @classmethod
    def of(cls, measurements: Measurements) -> "Patches":
        """Sorted by ink amounts, so that the order of a file's rows changes nothing."""
        if measurements.lab is None:
            raise UserError(f"{measurements.source}: has no colours (Lab, XYZ or spectra)")
        inks, amounts = ink_amounts(measurements)
        distinct, first, group = np.unique(amounts, axis=0, return_index=True, return_inverse=True)
        sums = np.zeros((len(distinct), 3))
        np.add.at(sums, group.ravel(), measurements.lab)
        lab = np.round(sums / np.bincount(group.ravel())[:, None], 6)
        return cls(measurements.source, inks, np.array(measurements.names)[first], distinct, lab)

    def __len__(self) -> int:
        return len(self.amounts)

    def __getitem__(self, rows: np.ndarray) -> "Patches":
        return Patches(self.source, self.inks, self.names[rows], self.amounts[rows], self.lab[rows])

    @property
    def solid(self) -> np.ndarray:
        """Which patches are bare paper or overprints of solid inks."""
        return np.all((self.amounts == 0) | (self.amounts == 1), axis=1)


def ink_amounts(measurements: Measurements) -> tuple[str, Floats]:
    """An RGB chart of greys alone comes from a printer that is driven as one ink."""
    amounts = np.round(measurements.device, 6)
    if measurements.inks != "RGB":
        return measurements.inks, amounts
    amounts = np.round(1 - amounts, 6)
    return ("K", amounts[:, :1]) if np.ptp(amounts, axis=1).max() == 0 else ("RGB", amounts)
