"""Finding a strip that the instrument read from the wrong end.

A flexible printer model bends to such readings and hides them. A stiff polynomial does not, so
a run of patches is backwards if it is far from the polynomial, and near it once turned round.
"""

import re
from itertools import combinations_with_replacement

import numpy as np

from microrip.errors import UserError
from microrip.measurements.patches import Floats, Measurements

_SHORTEST_STRIP, _LONGEST_STRIP = 5, 100
_PATCHES_PER_TERM = 4
_LEAST_ERROR = 6.0  # mean dE76 of a run as it was read
_LEAST_IMPROVEMENT = 3.0  # the factor by which turning it round must cut that
_FIT_ROUNDS = 12
_LOCATION = re.compile(r"(.*[A-Za-z])\s?([0-9]{1,6})")


def check_strips(measurements: Measurements) -> None:
    lab, names = measurements.lab, measurements.names
    if lab is None or (expected := _stiff_fit(measurements.device, lab)) is None:
        return
    for order in _reading_orders(names):
        if run := _backwards_run(expected[order], lab[order]):
            first, last = (names[order[end]] for end in run)
            raise UserError(
                f"{measurements.source}: the readings of patches {first} to {last} fit their "
                "device values only in reverse order; was that strip read backwards? "
                "Measure it again"
            )


def _stiff_fit(device: Floats, lab: Floats) -> Floats | None:
    """The colours by a polynomial that ignores wild readings. None if the patches are too few."""
    factors = np.column_stack([np.ones(len(device)), 2 * device - 1]).T
    for degree in (3, 2):
        products = list(combinations_with_replacement(range(len(factors)), degree))
        if len(device) >= _PATCHES_PER_TERM * len(products):
            break
    else:
        return None
    terms = np.column_stack([factors[list(product)].prod(axis=0) for product in products])
    ridge = 1e-4 * np.eye(len(products))  # ramps alone leave the mixed terms open
    weights = np.ones(len(lab))
    for _ in range(_FIT_ROUNDS):
        weighted = terms.T * weights
        expected = terms @ np.linalg.solve(weighted @ terms + ridge, weighted @ lab)
        errors = np.linalg.norm(expected - lab, axis=1)
        weights = 1 / (1 + (errors / (np.median(errors) + 0.5)) ** 2)
    return expected


def _reading_orders(names: tuple[str, ...]) -> list[np.ndarray]:
    """The file's order, and for locations such as "D12", along the letters and the numbers."""
    orders = [np.arange(len(names))]
    places = [match for name in names if (match := _LOCATION.fullmatch(name))]
    if len(places) == len(names):
        letters = np.array([place[1].rjust(8) for place in places])
        numbers = np.array([int(place[2]) for place in places])
        orders += [np.lexsort((numbers, letters)), np.lexsort((letters, numbers))]
    return orders


def _backwards_run(expected: Floats, lab: Floats) -> tuple[int, int] | None:
    """The ends of the run that gains most by being turned round, if that is decisive."""
    errors = np.linalg.norm(expected - lab, axis=1)
    totals = np.concatenate([[0], np.cumsum(errors)])
    # The error after turning, of the runs at each start. A run is its core and its two ends.
    turned = {0: np.zeros(len(lab) + 1), 1: errors}
    best, best_gain = None, 0.0
    for length in range(2, min(_LONGEST_STRIP, len(lab) // 2) + 1):
        heads, tails = slice(None, 1 - length), slice(length - 1, None)
        after = turned[length] = (
            turned.pop(length - 2)[1:-1]
            + np.linalg.norm(expected[heads] - lab[tails], axis=1)
            + np.linalg.norm(expected[tails] - lab[heads], axis=1)
        )
        before = totals[length:] - totals[:-length]
        decisive = (before > _LEAST_ERROR * length) & (before > _LEAST_IMPROVEMENT * after)
        # Among shuffled readings, some short run always looks better backwards.
        decisive &= before > _LEAST_IMPROVEMENT * np.median(errors) * length
        gains = np.where(decisive, before - after, 0)
        start = int(gains.argmax())
        if length >= _SHORTEST_STRIP and gains[start] > best_gain:
            best, best_gain = (start, start + length - 1), gains[start]
    return best
