import pytest

from tests.support import STORED


@pytest.fixture(params=["this release", pytest.param("0.1.0", marks=pytest.mark.slow)])
def letter(request):
    """A letter of the worked load-drop case, in which R1 delivers 321 kW of 500, from each release in turn."""
    if request.param == "0.1.0":
        return STORED / "letter-1.pdf"
    return request.getfixturevalue("issued") / "letter.pdf"
