"""Long work, reported to the page as it goes: one JSON object to a line."""

import contextlib
import json
import logging
import queue
import threading
from collections.abc import Callable, Iterator
from typing import Any

from microrip.building import Progress, RecipeError
from microrip.colour.separation.solver import checkpoint
from microrip.errors import UserError
from microrip_emulator.errors import EmulatorError

Json = dict[str, Any]
Work = Callable[[Progress], Json]


class _Abandoned(Exception):
    pass


def problems_of(error: Exception) -> dict[str, str]:
    """By recipe key. The page shows the one without a key beside whatever asked for the work."""
    return error.problems if isinstance(error, RecipeError) else {"": str(error)}


@contextlib.contextmanager
def blamed_on(key: str) -> Iterator[None]:
    try:
        yield
    except RecipeError:
        raise
    except UserError as error:
        raise RecipeError({key: str(error)}) from error


def start(work: Work, abandoned: Callable[[], bool]) -> Iterator[str]:
    """Lines of `stage` and `share`, and then one of `result` or `problems`.

    The page supersedes work by abandoning its request, and the work then stops.
    """
    events: queue.SimpleQueue[Json | None] = queue.SimpleQueue()

    def stop_if_abandoned() -> None:
        if abandoned():
            raise _Abandoned

    def progress(stage: str, share: float) -> None:
        stop_if_abandoned()
        events.put({"stage": stage, "share": share})

    def run() -> None:
        checkpoint.set(stop_if_abandoned)
        events.put(_outcome(work, progress))
        events.put(None)

    threading.Thread(target=run, daemon=True).start()
    return (json.dumps(event) + "\n" for event in iter(events.get, None))


def _outcome(work: Work, progress: Progress) -> Json | None:
    try:
        return {"result": work(progress)}
    except _Abandoned:
        return None
    except (UserError, EmulatorError) as error:
        return {"problems": problems_of(error)}
    except Exception as error:  # the page must not be left waiting
        logging.getLogger(__name__).exception("a task failed")
        return {"problems": {"": f"microrip failed ({error!r}); the terminal has the details"}}
