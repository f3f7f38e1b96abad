"""Downloads that give the energy sent to the grid in a section or a sheet of its own. The files are made up."""

from fractions import Fraction

import pytest

from loadrules.core.errors import InputError
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from tests.formats.meter_samples import workbook


def hourly_kw(name, content, holds="load"):
    return list(read_meter([Source(name, content)], ReadContext(), holds).values)


def sce_section(direction, kwh, between):
    return (
        "Data for period starting: 2026-07-15 00:00:00  for 24 hours,,\n"
        f"Energy  {direction} time period,Usage {direction}(Real energy in kilowatt-hours),Reading quality\n"
        f"2026-07-15 14:00:00{between}2026-07-15 15:00:00,{kwh},\n"
        f"2026-07-15 15:00:00{between}2026-07-15 16:00:00,{kwh},\n"
        ",,\n"
    )


@pytest.mark.parametrize("between", [" to ", "\u00a0to ", " - "])
def test_sce_has_both_times_in_one_cell_and_a_section_for_each_direction(between):
    content = (
        "Energy Usage Information,,\n" + sce_section("Delivered", 10, between) + sce_section("Received", 4, between)
    )
    assert hourly_kw("sce.csv", content.encode()) == [6, 6]


def test_periods_that_cannot_be_read_are_not_called_daily_figures():
    with pytest.raises(InputError, match=r"row 3, column Energy  Delivered time period: .* is not a time"):
        hourly_kw("sce.csv", sce_section("Delivered", 10, " until ").encode())


def dominion_sheet(unit, half_hours):
    times = [
        f"{hour % 12 or 12}:{minute} {'AM' if hour < 12 else 'PM'}" for hour in range(24) for minute in ("00", "30")
    ]
    header = ["Account No", "Recorder ID", "Date", *(f"{time} {unit}" for time in times)]
    return [header, ["0001", "01", "07/15/2026", *half_hours]]


def test_dominions_generation_sheet_is_in_kwh_though_it_is_headed_kw():
    exported = [0] * 20 + [0.25] * 12 + [0] * 16  # from 10:00 to 16:00
    content = workbook({"kWH Usage": dominion_sheet("kWH", [1] * 48), "kWH Generation": dominion_sheet("kW", exported)})
    half = Fraction(1, 2)
    assert hourly_kw("dom.xlsx", content) == [2] * 10 + [2 - half] * 6 + [2] * 8
    assert hourly_kw("dom.xlsx", content, "generation") == [0] * 10 + [half] * 6 + [0] * 8
