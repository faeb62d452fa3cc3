"""Progress, and newer work that supersedes older."""

import json
import threading

from microrip.errors import UserError
from microrip.studio.tasks import Tasks


def events(lines):
    return list(map(json.loads, lines))


def test_newer_work_stops_older_work_in_its_own_lane_only():
    tasks, go_on = Tasks(), threading.Event()

    def slow():
        def work(progress):
            progress("first", 0)
            go_on.wait()
            progress("second", 0.5)
            return {"done": True}

        return work

    older, elsewhere = tasks.start(slow(), "preview"), tasks.start(slow(), "check")
    assert json.loads(next(older)) == {"stage": "first", "share": 0}
    newer = tasks.start(slow(), "preview")
    go_on.set()
    assert events(older) == [{"superseded": True}]
    for finished in (newer, elsewhere):
        assert events(finished)[1:] == [
            {"stage": "second", "share": 0.5},
            {"result": {"done": True}},
        ]


def test_a_failure_ends_the_report(caplog):
    def refuse(progress):
        raise UserError("a.ti3: empty")

    assert events(Tasks().start(refuse)) == [{"problems": {"": "a.ti3: empty"}}]
    assert not caplog.records
    [crash] = events(Tasks().start(lambda progress: 1 / 0))
    assert "ZeroDivisionError" in crash["problems"][""]
    assert caplog.records
