import os
from pathlib import Path
from unittest import mock

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.support import loadrules

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def no_user_settings(tmp_path_factory):
    """Fixtures that outlive a test must not pick up the letterhead or the key of whoever runs the tests."""
    with mock.patch.dict(os.environ, LOADRULES_SETTINGS=str(tmp_path_factory.getbasetemp() / "no-settings.yaml")):
        yield


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Each test works in a folder of its own, with settings of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LOADRULES_SETTINGS", str(tmp_path / "user-settings.yaml"))
    monkeypatch.delenv("LOADRULES_SIGNING_PASSPHRASE", raising=False)


@pytest.fixture(scope="session")
def data():
    """The real public data, which is not ours to ship."""
    folder = Path(os.environ.get("LOADRULES_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no real data: set LOADRULES_DATA to its folder")
    return folder


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo's folder, made once for all the processes that run tests. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "demo"
    with FileLock(f"{folder}.lock"):
        if not (folder / "index.html").exists():
            loadrules("demo", "--out", folder)
    return folder
