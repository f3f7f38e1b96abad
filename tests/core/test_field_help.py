"""The docstring under a model's field is its help."""

from loadrules.core.models import Model


class Site(Model):
    """This belongs to no field."""

    name: str
    size: int = 0

    """The size.

    In kW.
    """
    owner: str = ""


class SiteWithZone(
    Site,
):
    zone: str = ""
    """The zone."""


def test_fields_have_their_own_and_their_inherited_docstrings():
    descriptions = {name: field.description for name, field in SiteWithZone.model_fields.items()}
    assert descriptions == {"name": None, "size": "The size.\n\nIn kW.", "owner": None, "zone": "The zone."}
