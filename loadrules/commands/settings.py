"""`loadrules settings`."""

import textwrap
from pathlib import Path
from typing import Any

import click

from loadrules.commands import options
from loadrules.commands.terminal import paragraph
from loadrules.runner.options import read_options
from loadrules.runner.settings import Settings, load_settings, save_settings, settings_path


@click.command("settings", params=options.options_of(Settings))
@click.option(
    "--settings", "file", type=options.PATH, metavar="FILE", help="A settings file in place of the usual one."
)
def command(file: Path | None, **arguments: Any) -> None:
    """Show the settings, or change those that are given. An empty value clears one."""
    settings = load_settings(file) if settings_path(file).is_file() else Settings()
    typed = options.given(Settings, arguments)
    if typed:
        changes = {name: text or None for name, text in typed.items()}
        settings = read_options(Settings, settings.model_dump() | changes).with_paths_from(Path.cwd())
        save_settings(settings, file)

    click.echo(f"Settings in {settings_path(file)}")
    for name, value in settings.model_dump().items():
        shown = textwrap.shorten(value or "not set", width=200)  # The certification wording is long.
        click.echo(paragraph(f"{name}: {shown}", indent=2))
