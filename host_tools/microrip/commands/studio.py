"""`microrip studio`"""

import signal
import sys
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path

import click

from microrip.commands.options import PATH


@click.command()
@click.argument("recipes", metavar="[RECIPE]...", nargs=-1, type=PATH)
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="TCP port. [any free one]")
@click.option("--device", metavar="DEVICE", help="A board to offer besides those found on USB.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
def command(recipes: Sequence[Path], port: int, device: str | None, no_browser: bool) -> None:
    """Tune tables by eye in a local web page, until Ctrl-C.

    The page opens with the first RECIPE, and lists all of them as presets.
    """
    from threadpoolctl import threadpool_limits

    from microrip.studio.server import listen
    from microrip.studio.workspace import Workspace

    server = listen(Workspace(recipes, device), port)
    url = f"http://127.0.0.1:{server.effective_port}/"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    click.echo(f"The studio is at {url}\nCtrl-C stops it.")
    if sys.stdout.isatty() and not no_browser:
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    # Each build sets this limit and then restores it, which would lift it for one running beside.
    with threadpool_limits(1):
        server.run()
