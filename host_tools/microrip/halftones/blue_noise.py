"""A tile of blue noise, by the void-and-cluster method in integers so that it never varies."""

import random

import numpy as np
from numpy.typing import NDArray

SPREAD = 2  # dots; the width of the Gaussian by which a dot crowds its neighbours
SEED_SHARE = 10  # one place in this many starts with a dot


def blue_noise_ranks(side: int) -> NDArray[np.int64]:
    """Each of 0 .. side^2 - 1 once. The places below any rank are evenly spread, and tile."""
    distance = np.minimum(np.arange(side), side - np.arange(side))
    bell = np.rint(np.exp(-(distance**2) / (2 * SPREAD**2)) * 2**14).astype(np.int64)
    # The faint long tail decides between places that are far from every dot.
    tail = 2**16 // (1 + np.add.outer(distance**2, distance**2))
    influence = np.tile(np.outer(bell, bell) + tail, (2, 2))
    occupied = 1 << 40  # added to the crowding of a place that has a dot
    crowding = np.zeros((side, side), np.int64)

    def change(place: np.intp | int, sign: int) -> None:
        y, x = divmod(int(place), side)
        crowding[:] += sign * influence[side - y : 2 * side - y, side - x : 2 * side - x]
        crowding[y, x] += sign * occupied

    generator = random.Random(1)
    seeds = sorted(range(side * side), key=lambda _: generator.random())[: side**2 // SEED_SHARE]
    for seed in seeds:
        change(seed, 1)
    while True:
        change(cluster := crowding.argmax(), -1)
        change(void := crowding.argmin(), 1)
        if void == cluster:
            break

    ranks = np.empty(side * side, np.int64)
    settled = crowding.copy()
    for rank in reversed(range(len(seeds))):
        change(cluster := crowding.argmax(), -1)
        ranks[cluster] = rank
    crowding[:] = settled
    for rank in range(len(seeds), side * side):
        change(void := crowding.argmin(), 1)
        ranks[void] = rank
    return ranks.reshape(side, side)
