"""Long work: its progress, its failures, and its end when the page moves on."""

import contextlib
import http.client
import json
import threading
import time

from microrip.building import make_recipe
from microrip.errors import UserError
from microrip.studio import builds, server, tasks
from microrip.studio.workspace import Workspace

PATIENCE_SECONDS = 60


def events(work):
    return list(map(json.loads, tasks.start(work, lambda: False)))


def test_a_build_stops_when_its_request_is_abandoned(monkeypatch):
    stopped = threading.Event()

    def endless_build(recipe, progress, **options):
        try:
            progress("Refining", 0.5)
            while True:
                time.sleep(0.01)
                progress("Refining", 0.6)
        finally:
            stopped.set()

    monkeypatch.setattr(builds, "build", endless_build)
    listening = server.listen(Workspace(), 0)
    threading.Thread(target=listening.run, daemon=True).start()
    body = json.dumps({"recipe": {"separation": {"method": "operator"}}})
    connection = http.client.HTTPConnection("127.0.0.1", int(listening.effective_port))
    with contextlib.closing(listening):
        with contextlib.closing(connection):
            connection.request("POST", "/api/preview", body, {"Content-Type": "application/json"})
            with connection.getresponse() as response:
                assert {"stage": "Refining", "share": 0.5} in map(json.loads, response)
                assert not stopped.is_set()
        assert stopped.wait(PATIENCE_SECONDS)
        listening.task_dispatcher.shutdown()


def test_the_solver_stops_between_reports_of_progress(studio, measured):
    def work(progress):
        return studio.workspace.builds.draft(make_recipe(measured), lambda *_: None).summary()

    assert "result" in events(work)[-1]
    assert not list(tasks.start(work, lambda: True))


def test_a_failure_ends_the_report(caplog):
    def refuse(progress):
        raise UserError("a.ti3: empty")

    assert events(refuse) == [{"problems": {"": "a.ti3: empty"}}]
    assert not caplog.records
    [crash] = events(lambda progress: 1 / 0)
    assert "ZeroDivisionError" in crash["problems"][""]
    assert caplog.records
