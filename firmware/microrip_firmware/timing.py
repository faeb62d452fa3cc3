"""Times the pipeline's stages by the board's clock, for benchmarks."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .pipeline import Pipeline


def time_stages(pipeline: Pipeline) -> dict[str, int]:
    """Wrap the stages' per-line methods. The totals, in microseconds, grow as the job runs."""
    totals: dict[str, int] = {}

    def wrap(owner: Any, method_name: str, stage: str) -> None:
        method = getattr(owner, method_name)
        totals[stage] = 0

        def timed(first: Any, second: Any, third: Any = None) -> None:
            began = time.ticks_us()
            if third is None:
                method(first, second)
            else:
                method(first, second, third)
            totals[stage] += time.ticks_diff(time.ticks_us(), began)

        setattr(owner, method_name, timed)

    wrap(pipeline.separation, "separate", "colour")
    wrap(pipeline.renderer, "render", "halftone")
    wrap(pipeline, "apply_curves", "curves")
    if pipeline.sharpener:
        for name in ("measure", "hold", "correct"):
            wrap(pipeline.sharpener, name, "sharpen")
    return totals
