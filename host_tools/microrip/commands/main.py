"""The `microrip` command. Subcommands load on demand, so that `--help` answers at once."""

from importlib import import_module
from typing import Any

import click

from microrip.errors import UserError
from microrip_emulator.errors import EmulatorError
from microrip_firmware import VERSION

SUMMARIES = {
    "print": "Print an image or a document through the firmware.",
    "build": "Build a ROM from measurements, a recipe or a profile.",
    "inspect": "List the sections of a ROM.",
    "chart": "Make a test chart to print and measure.",
    "measure": "Read a printed chart off the virtual press.",
    "flash": "Put the firmware on a board.",
    "serve": "Keep an emulated board running for other programs.",
    "bench": "Measure the firmware's speed.",
    "studio": "Tune tables by eye in a local web page.",
}


class LazyCommands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUMMARIES:
            return None
        return import_module(f"microrip.commands.{cmd_name}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(SUMMARIES.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (UserError, EmulatorError) as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=LazyCommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="microrip")
def main() -> None:
    """Colour tables, printer firmware and its emulator."""
