"""A progress bar for the copying, shown on terminals only."""

from tqdm import tqdm


class CopyBar(tqdm):
    def __init__(self) -> None:
        super().__init__(desc="Flashing", unit="B", unit_scale=True, leave=False, disable=None)

    def show(self, done: int, total: int) -> None:
        self.total = total
        self.update(done - self.n)
