"""The user's letterhead, signatory and keys, kept in a small YAML file."""

import os
from pathlib import Path

import click
import yaml

from loadrules.core.models import Model, Text
from loadrules.formats.documents import read_document
from loadrules.formats.folder import write_file
from loadrules.formats.read_context import ReadContext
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
    signing_key: Text | None = None
    """A .p12 or .pfx file with which to sign every letter. Its passphrase is never kept in the settings."""
    trusted_certificates: Text | None = None
    """A certificate file, or a folder of them. `verify` trusts these signers, and those whom they certify."""
    # The officer's certification wording, remembered from the manual. It has no docstring, so it has no option.
    wording: Text | None = None

    @property
    def letterhead(self) -> dict[str, str | None]:
        """The only settings that a letter shows or carries."""
        return self.model_dump(include={"organization", "address", "signatory", "signatory_title"})

    def with_paths_from(self, folder: Path) -> "Settings":
        """With each relative path taken from `folder`, so that it holds wherever a command is run."""
        paths = {"signing_key": self.signing_key, "trusted_certificates": self.trusted_certificates}
        absolute_paths = {}
        for name, path in paths.items():
            if path:
                absolute_paths[name] = str((folder / Path(path).expanduser()).absolute())
        return self.model_copy(update=absolute_paths)


def settings_path(named: Path | None = None) -> Path:
    """The file that the user named, or else that in LOADRULES_SETTINGS, or else one in the user's own config folder."""
    if named:
        return named
    return Path(os.environ.get("LOADRULES_SETTINGS") or Path(click.get_app_dir("loadrules"), "settings.yaml"))


def load_settings(named: Path | None = None) -> Settings:
    """Read the settings. A file that the user names must exist; the usual one need not."""
    path = settings_path(named)
    if not named and not path.is_file():
        return Settings()
    document = read_document(collect(str(path))[0], Settings, ReadContext())
    return document.content.with_paths_from(path.parent)


def save_settings(settings: Settings, named: Path | None = None) -> None:
    values = settings.model_dump(exclude_none=True, warnings=False)
    text = yaml.safe_dump(values, allow_unicode=True, sort_keys=False)
    write_file(settings_path(named), text.encode())
