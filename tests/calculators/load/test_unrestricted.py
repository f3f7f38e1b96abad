"""Adding layers to metered load."""

import pytest

from loadrules.calculators.load.unrestricted import LAYERS, LayeredLoad, unrestricted_load
from loadrules.core.errors import InputError
from tests.calculators.load.builders import findings, hour_number, joined, new_context, numbers, readings, smooth_load

PEAK_HOUR = hour_number("2026-07-01", 18)


def at_peak(**mw_by_zone):
    return joined(*(readings([(PEAK_HOUR, mw)], zone) for zone, mw in mw_by_zone.items()))


def add(zones, **layers):
    context = new_context()
    load = joined(*(smooth_load(days=1, zone=zone) for zone in zones))
    return unrestricted_load(context, LayeredLoad(load, layers)), context


def test_each_layer_keeps_its_column_and_amounts_with_no_load_are_reported():
    layers = {name: at_peak(PECO=mw, BGE=9) for name, mw in zip(LAYERS, [1, 2, 4, -8, 16], strict=True)}
    result, context = add(["PECO"], **layers)
    peak = result.tables["unrestricted"].iloc[17]
    assert numbers(peak[["metered_mw", *LAYERS, "mw"]]) == [1000, 1, 2, 4, -8, 16, 1015]
    assert result.headline == "15.000 MWh is added to the metered load of 1 zone."
    assert len(findings(context, "layer_unmatched")) == 5


def test_the_rto_takes_every_zones_amount_and_is_not_added_to_its_zones():
    result, context = add(["PECO", "RTO"], addback_mw=at_peak(PECO=1, BGE=9))
    assert numbers(result.tables["zones"]["added_mwh"]) == [1, 10]
    assert result.headline.startswith("10.000 MWh")
    assert not findings(context, "layer_unmatched")


def test_the_rto_keeps_its_own_amount_if_it_has_one():
    result, context = add(["PECO", "RTO"], addback_mw=at_peak(PECO=1, BGE=9, RTO=50))
    assert numbers(result.tables["zones"]["added_mwh"]) == [1, 50]
    [unmatched] = findings(context, "layer_unmatched")
    assert unmatched.startswith("addback_mw/BGE")


@pytest.mark.parametrize("solar", [at_peak(PECO=None), joined(at_peak(PECO=1), at_peak(PECO=1))])
def test_a_blank_or_repeated_amount_is_refused(solar):
    with pytest.raises(InputError, match="solar_mw, PECO: It is blank or given twice for 2026-07-01 HE18"):
        add(["PECO"], solar_mw=solar)
