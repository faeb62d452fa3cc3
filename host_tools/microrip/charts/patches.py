"""Which ink mixtures a chart holds. Amounts are [patch, ink], 0 to 255; RGB is 255 - amount."""

from collections.abc import Sequence
from functools import reduce
from itertools import product

import numpy as np
from numpy.typing import NDArray

from microrip.colour.cie import SRGB_TO_XYZ, Floats, xyz_to_lab
from microrip.errors import UserError
from microrip.inks import ink_names

Amounts = NDArray[np.uint8]

MAX_PATCHES = 10_000
# Ink spreads, so light tints change fastest and get the most patches.
_LIGHT_BIAS = 1.35
_CANDIDATES = 20_000
# The eye is keenest near grey, so a share of the patches keeps within a spread of its balance.
_GREY_SHARE, _GREY_SPREAD = 0.2, 0.15
_LAB_PER_SOLID = 45  # how a step in ink weighs against a step in colour when spacing patches
_INK_FILTERS = {  # the share of linear sRGB that a typical solid leaves
    "C": (0.03, 0.33, 0.72),
    "M": (0.74, 0.03, 0.22),
    "Y": (0.98, 0.86, 0.03),
    "K": (0.025, 0.025, 0.025),
}


def lattice(inks: str, levels: Sequence[int], ink_limit: float) -> Amounts:
    """Every combination of even steps. `levels` has one count for all inks, or one for each."""
    if len(levels) not in (1, len(inks)):
        raise UserError(f"a lattice for {inks} needs one count of levels, or one for each ink")
    counts = np.broadcast_to(levels, len(inks))
    _check_count(int(counts.prod()))
    return _within(np.array(list(product(*map(_even_steps, counts))), np.uint8), ink_limit)


def ramps(inks: str, steps: int) -> Amounts:
    """Paper, then each ink alone. `steps` counts the paper and the solid."""
    return _ramps(len(inks), _even_steps(steps)[1:])


def space_filling(inks: str, count: int, ink_limit: float) -> Amounts:
    """Solids, ramps and greys, then mixtures that are spread evenly over all that prints."""
    _check_count(count)
    if len(inks) == 1:
        return _biased(np.linspace(0, 1, count))[:, None]
    solids = lattice(inks, [2], ink_limit)
    steps = int(np.clip(count // 40, 1, 14))
    tints = np.linspace(0, 1, steps + 2)[1:-1]
    greys = _biased(np.outer(tints, np.pad(_grey_balance(inks), (0, len(inks) - 3))))
    papers = np.zeros((min(count // 100, 4), len(inks)), np.uint8)  # all else is judged by it
    single_inks = _ramps(len(inks), _biased(tints))[1:]
    fixed = np.concatenate([solids, papers, single_inks, _within(greys, ink_limit)])
    if count < len(fixed):
        raise UserError(f"a chart for {inks} needs at least {len(fixed)} patches")

    # Some fall on the faces of the ink cube and on the limit, where the gamut's surface lies.
    draws = np.random.RandomState(0).random((_CANDIDATES, len(inks) + 1))
    anywhere = _limited(1.2 * draws[:, 1:] - 0.15, ink_limit)
    chart = _extended(fixed, anywhere, count - int(_GREY_SHARE * (count - len(fixed))), inks)
    balance = _grey_balance(inks) + _GREY_SPREAD * (2 * draws[:, 1:4] - 1)
    near_grey = _limited(np.hstack([0.85 * draws[:, :1] * balance, draws[:, 4:]]), ink_limit)
    return _extended(chart, near_grey, count, inks)


def expected_xyz(amounts: Amounts, inks: str) -> Floats:
    """A rough guess at the colours on any printer, which strip readers use to tell the strips."""
    filters = np.array([_INK_FILTERS[ink] for ink in ink_names(inks)])
    covered = amounts[..., None] / 255
    light = ((1 - covered + covered * np.sqrt(filters)) ** 2).prod(axis=-2)
    return (0.99 * light + 0.01) @ SRGB_TO_XYZ.T


def _check_count(count: int) -> None:
    if count > MAX_PATCHES:
        raise UserError(f"{count:,} patches are too many: a chart holds {MAX_PATCHES:,} at most")


def _even_steps(count: int) -> Amounts:
    return np.minimum(np.arange(count) * 256 // (count - 1), 255).astype(np.uint8)


def _biased(shares: Floats) -> Amounts:
    return np.rint(255 * shares**_LIGHT_BIAS).astype(np.uint8)


def _ramps(inks: int, tints: Amounts) -> Amounts:
    alone = np.kron(np.eye(inks, dtype=np.uint8), tints[:, None])
    return np.concatenate([np.zeros((1, inks), np.uint8), alone])


def _within(amounts: Amounts, ink_limit: float) -> Amounts:
    return amounts[amounts.sum(axis=1) <= ink_limit * 255 / 100]


def _grey_balance(inks: str) -> Floats:
    return np.array((1, 1, 1) if inks == "RGB" else (1, 0.8, 0.8))


def _extended(chart: Amounts, candidates: Amounts, count: int, inks: str) -> Amounts:
    """Again and again, the candidate that is farthest from every patch joins the chart."""
    places = _places(candidates, inks)
    nearest = reduce(np.minimum, (_squared_distances(places, p) for p in _places(chart, inks)))
    chosen = []
    for _ in range(count - len(chart)):
        chosen.append(nearest.argmax())
        nearest = np.minimum(nearest, _squared_distances(places, places[chosen[-1]]))
    return np.concatenate([chart, candidates[chosen]])


def _limited(shares: Floats, ink_limit: float) -> Amounts:
    amounts = _biased(shares.clip(0, 1))
    excess = np.maximum(amounts.sum(axis=1, keepdims=True) / (ink_limit * 255 / 100), 1)
    return (amounts / excess).astype(np.uint8)


def _places(amounts: Amounts, inks: str) -> NDArray[np.int64]:
    """In whole sixteenths, so that every machine picks the same patches."""
    lab = xyz_to_lab(expected_xyz(amounts, inks)) * (1, 0.5, 0.5)
    shares = (amounts / 255) ** (1 / _LIGHT_BIAS)
    return np.rint(16 * np.hstack([lab, _LAB_PER_SOLID * shares])).astype(np.int64)


def _squared_distances(places: NDArray[np.int64], place: NDArray[np.int64]) -> NDArray[np.int64]:
    offsets = places - place
    return np.einsum("ij,ij->i", offsets, offsets)
