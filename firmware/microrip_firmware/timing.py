"""Times the pipeline's stages by the board's clock, for benchmarks."""

import time

from .errors import require

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .pipeline import Pipeline


def start_timing(pipeline: Pipeline, scope: str, report: dict[str, Any]) -> None:
    """The report's totals grow as the job runs."""
    require(scope in ("job", "stages"), "bad-job", "'timing' must be job or stages")
    try:
        from machine import freq

        report["clock_hz"] = freq()
    except ImportError:
        report["clock_hz"] = None
    report["microseconds"] = {}
    if scope == "stages":
        _wrap_stages(pipeline, report["microseconds"])


def _wrap_stages(pipeline: Pipeline, totals: dict[str, int]) -> None:
    now = time.ticks_us  # looked up once, outside the timed spans

    def wrap(owner: Any, method_name: str, stage: str) -> None:
        method = getattr(owner, method_name)
        totals[stage] = 0

        def timed(first: Any, second: Any, third: Any = None) -> None:
            began = now()
            if third is None:
                method(first, second)
            else:
                method(first, second, third)
            ended = now()
            totals[stage] += time.ticks_diff(ended, began)

        setattr(owner, method_name, timed)

    wrap(pipeline.separation, "separate", "colour")
    wrap(pipeline.renderer, "render", "halftone")
    wrap(pipeline, "apply_curves", "curves")
    if pipeline.sharpener:
        for name in ("measure", "hold", "correct"):
            wrap(pipeline.sharpener, name, "sharpen")
