import pytest

from tests.support import STORED, WORKED_DROP, Output, write


@pytest.fixture(scope="session")
def issued(tmp_path_factory):
    """The worked load-drop case, in which R1 delivers 321 kW of 500, as this build writes it. Do not change it."""
    folder = tmp_path_factory.mktemp("issued")
    settings = write(folder / "settings.yaml", "organization: Example Co")
    words = [*WORKED_DROP, "--date=2027-02-01", "--net-cone=300", "--letter-per-registration", "--settings", settings]
    return Output(*words, out=folder / "out", pdf=True).folder


@pytest.fixture(params=["this release", "0.1.0"])
def letter(request):
    """A letter of the worked load-drop case, from each release in turn."""
    if request.param == "0.1.0":
        return STORED / "letter-1.pdf"
    return request.getfixturevalue("issued") / "letter.pdf"
