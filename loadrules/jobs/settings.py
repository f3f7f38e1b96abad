"""The user's letterhead and signatory, kept in a small YAML file."""

import os
from pathlib import Path

import click
import yaml

from loadrules.core.models import Model, Text
from loadrules.formats.documents import read_document
from loadrules.formats.folder import write_file
from loadrules.formats.reader import Reader
from loadrules.formats.source import collect


class Settings(Model):
    organization: Text | None = None
    """The name on the letterhead."""
    address: Text | None = None
    """The lines under it."""
    signatory: Text | None = None
    """The name under the line for a signature."""
    signatory_title: Text | None = None
    """The signatory's title."""
    wording: Text | None = None


def settings_path(named: Path | None = None) -> Path:
    return named or Path(os.environ.get("LOADRULES_SETTINGS") or Path(click.get_app_dir("loadrules"), "settings.yaml"))


def load_settings(named: Path | None = None) -> Settings:
    """The settings. A file that the user names must exist; the usual one need not."""
    if not named and not settings_path().is_file():
        return Settings()
    return read_document(collect(str(settings_path(named)))[0], Settings, Reader()).content


def save_settings(settings: Settings, named: Path | None = None) -> None:
    text = yaml.safe_dump(settings.model_dump(exclude_none=True, warnings=False), allow_unicode=True, sort_keys=False)
    write_file(settings_path(named), text.encode())
