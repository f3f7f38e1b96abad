"""Registrations that stand in for others. Manual 18, section 8.6."""

import pytest

from tests.calculators.settle.season import Settled, call, meters, period, site

TWO_PM = "2026-07-15 14"
JANUARY = "2027-01-20"
SUMMER_ONLY = {"product": "summer_period"}

BARRED = {
    "same product": ({"product": "capacity_performance"}, "must be of another product"),
    "elsewhere": ({"zone": "BGE"}, "must be in the area that was dispatched"),
    "slow": ({"lead_time_minutes": 120}, "must have the same lead time"),
    "gone": ({"effective_to": "2026-06-30"}, "must be registered on that day"),
    "large": ({"plc_kw": 2501}, "the nominated values are too far apart"),
    "prd": ({"program": "prd", "product": "capacity_performance"}, "only a Demand Resource"),
    "busy": ({}, "was itself assessed"),
    "late": ({}, "named after the day of the PAI"),
    "needless": ({}, "were not assessed in a PAI"),
    "wintry": ({}, "in winter a substitute must have winter data"),
}
"""Each substitute that does not count, with how it differs from one that does, and the reason that is given."""


def row(covered, substitute, named_at="2026-07-15 23:59", date="2026-07-15"):
    return {"date": date, "registration_id": covered, "substitute_id": substitute, "named_at": named_at}


@pytest.fixture(scope="module")
def settled():
    """Every covered registration drops 600 kW itself. X and Y are called by one event, at different times."""
    locations = [site("R"), site("S", **SUMMER_ONLY), site("X", plc_kw=3000), site("Y")]
    locations += [site(name, **SUMMER_ONLY, plc_kw=2500) for name in ["U", "V"]]
    events = [call("R", "14:30"), call("X", event_id="E"), call("Y", "13:00", "15:00", event_id="E")]
    events += [call("busy"), call("for wintry", "08:00", "09:00", JANUARY)]
    substitutes = [row("R", "S"), row("X", "U"), row("Y", "V", named_at=None), row("Y", "U")]
    for name, (changes, _) in BARRED.items():
        locations += [site(f"for {name}", wpl_kw=2000, zwwaf=1), site(name, **SUMMER_ONLY | changes)]
        if name not in ("needless", "wintry"):
            events.append(call(f"for {name}"))
        day = JANUARY if name == "wintry" else "2026-07-15"
        substitutes.append(row(f"for {name}", name, "2026-07-16 00:00" if name == "late" else None, day))

    loads = dict.fromkeys(["R", "Y", *(f"for {name}" for name in BARRED)], 1400) | dict.fromkeys(BARRED, 0)
    return Settled(
        locations=locations,
        events=events,
        pai=[period("13:00"), period("08:00", "09:00", JANUARY)],
        substitutes=substitutes,
        meter=meters(**loads, S=1550, X=2400, U=1500, V=1000) + meters(JANUARY, **{"for wintry": 1400}),
    )


def test_the_substitutes_drop_is_used_in_place_of_the_registrations_own(settled):
    assert settled.in_pais("R", hour=TWO_PM) == [0] * 6 + [900] * 6  # 450 kW, over half an hour
    assert settled.in_pais("R", "expected_kw", "2026-07-15 15") == [1000] * 12
    assert set(settled.in_pais("S", "expected_kw")) == set(settled.in_pais("S")) == {0}


def test_a_substitute_bears_none_of_the_charge_and_still_needs_its_test(settled):
    charges = settled.by("location_accounts", "performance_charge_usd")
    assert charges["R"] == settled.statement("performance_charge_usd")["R"] > 0
    assert charges["S"] == 0
    assert settled.column("test_results", "status", registration_id="S") == ["untested"]


def test_several_for_several_are_shared_by_nominated_value_in_each_hour(settled):
    # U and V drop 2,500 kW. From 14:00 to 15:00 both X and Y are dispatched, and share it 3 to 2.
    assert settled.in_pais("X", hour="2026-07-15") == [0] * 12 + [1500] * 12 + [2500] * 12
    assert settled.in_pais("Y", hour="2026-07-15") == [2500] * 12 + [1000] * 12 + [0] * 12
    assert "5,000.000 kW and 5,000.000 kW" in settled.message("substitution_used", "for X")


def test_one_row_without_a_time_is_enough_for_a_warning(settled):
    [subject] = settled.subjects("substitution_time_unknown")
    assert "for X" in subject


@pytest.mark.parametrize("name", BARRED)
def test_a_substitution_that_is_barred_says_why_and_changes_nothing(settled, name):
    assert BARRED[name][1] in settled.message("substitution_refused", f"for {name} on")
    assert max(settled.in_pais(f"for {name}")) == (0 if name == "needless" else 600)


def test_in_winter_a_substitute_is_valued_by_its_winter_peak_load_whether_typed_or_computed():
    peak_days = [f"2025-01-{day}" for day in range(20, 25)]
    wpls = {"typed": 2400, "computed": None, "too small": None, "unread": None}
    locations = [site(name, **SUMMER_ONLY, wpl_kw=wpl_kw, zwwaf=1) for name, wpl_kw in wpls.items()]
    locations += [site(f"for {name}", zwwaf=1) for name in wpls]
    peaks_kw = {"computed": 1800, "too small": 1499} | {f"for {name}": 2000 for name in wpls}
    loads_kw = dict.fromkeys(wpls, 900) | {f"for {name}": 1400 for name in wpls}
    settled = Settled(
        locations=locations,
        events=[call(f"for {name}", "08:00", "09:00", JANUARY) for name in wpls],
        pai=[period("08:00", "09:00", JANUARY)],
        substitutes=[row(f"for {name}", name, None, JANUARY) for name in wpls],
        winter_peaks=[{"date": day} for day in peak_days],
        meter=meters(JANUARY, **loads_kw) + [reading for day in peak_days for reading in meters(day, **peaks_kw)],
    )

    # A substitute drops from its WPL to 900 kW. A registration that has none drops from 2,000 to 1,400.
    assert [settled.in_pais(f"for {name}")[0] for name in wpls] == [1500, 900, 600, 600]
    assert "1,800.000 kW and 2,000.000 kW" in settled.message("substitution_used", "computed")
    assert "too far apart" in settled.message("substitution_refused", "too small")
    [lacking] = settled.findings("substitute_lacks_winter_data")
    assert "Some site of unread has no Winter Peak Load" in lacking.message
    assert "wpl_kw or --winter-peaks" in lacking.cure
