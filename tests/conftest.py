"""Fixtures for all the tests."""

import gc
import os
from pathlib import Path
from unittest import mock

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.support import DATED_DROP, Output, loadrules, write

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure():
    """Collect garbage as seldom as the command does. Importing the tests makes millions of objects, and no garbage."""
    gc.set_threshold(500_000)


def pytest_collection_finish():
    """Those objects live to the end, so no later collection need look at them."""
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The demo takes minutes to make, so any test that uses it is slow, whether or not it says so."""
    for item in items:
        if "demo" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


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
        advice = "no real data: set LOADRULES_DATA to its folder"
        if os.environ.get("CI"):
            pytest.fail(advice)
        pytest.skip(advice)
    return folder


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """A folder that all the processes of this test run share, for what is worth making only once."""
    base = tmp_path_factory.getbasetemp()
    if os.environ.get("PYTEST_XDIST_WORKER"):
        return base.parent  # Each worker has a folder of its own inside this one.
    return base


@pytest.fixture(scope="session")
def demo(shared_folder):
    """The demo's folder. Do not change it."""
    folder = shared_folder / "demo"
    with FileLock(f"{folder}.lock"):
        if not (folder / "index.html").exists():
            loadrules("demo", "--out", folder)
    return folder


@pytest.fixture(scope="session")
def issued(shared_folder):
    """The folder of the worked load-drop case as this build writes it, with all its letters. Do not change it."""
    folder = shared_folder / "issued"
    with FileLock(f"{folder}.lock"):
        if not (folder / "out/letter.pdf").exists():
            settings = write(folder / "settings.yaml", "organization: Example Co")
            options = ["--net-cone=300", "--letter-per-registration", "--settings", settings]
            Output(*DATED_DROP, *options, out=folder / "out", pdf=True)
    return folder / "out"


@pytest.fixture(scope="session")
def worked_output(tmp_path_factory):
    """The `Output` of `DATED_DROP`, for comparing with another way to the same result. Do not change it."""
    return Output(*DATED_DROP, out=tmp_path_factory.mktemp("worked") / "out")
