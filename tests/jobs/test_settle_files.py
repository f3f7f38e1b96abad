"""What `settle` takes from its files besides what `drop` does. Everything is made up.

In 2026/27 a kW committed all year earns 0.69 x 329.17 x 365 / 1,000 = $82.9014645.
"""

from datetime import datetime, timedelta

import pytest

from tests.formats.meter_samples import treat_files_as_large
from tests.support import Output, refusal, write

HEADER = "registration_id,location_id,zone,program,method,plc_kw,loss_factor,committed_kw"
REGISTRATION = f"{HEADER}\nR,A,PECO,emergency_full,fsl,1000,1,600\n"


def readings(minutes, kw_at, location="A", days=1):
    """Rows from midnight on 15 July. `kw_at` is given the start of each interval."""
    starts = [datetime(2026, 7, 15) + timedelta(minutes=number * minutes) for number in range(days * 1440 // minutes)]
    return [{"location_id": location, "interval_start": start.isoformat(), "kw": kw_at(start)} for start in starts]


def command(meter, registrations=REGISTRATION, reason="emergency", start="15 14:00", end="15 15:00", pai=True):
    period = f"2026-07-{start},2026-07-{end}"
    files = {
        "registrations": registrations,
        "events": f"event_id,zone,reason,start,end\ne,PECO,{reason},{period}\n",
        "meter": meter,
        **({"pai": f"start,end\n{period}\n"} if pai else {}),
    }
    return ["settle", *(f"--{name}={write(f'{name}.csv', content)}" for name, content in files.items())]


def late_response(start):
    """The site is at its PLC until 14:15, and then at 200 kW for the rest of the hour. The hour's mean is 400 kW."""
    return 200 if start.hour == 14 and start.minute >= 15 else 1000


@pytest.mark.parametrize(
    ("minutes", "actual_kw", "shortfall_mwh"),
    [(1, [0] * 3 + [800] * 9, "0.150"), (5, [0] * 3 + [800] * 9, "0.150"), (15, [600] * 12, "0.000")],
)
@pytest.mark.parametrize("is_large", [False, True])
def test_five_minute_data_is_used_in_place_of_the_hour(minutes, actual_kw, shortfall_mwh, is_large, monkeypatch):
    if is_large:
        treat_files_as_large(monkeypatch, readings_at_once=100)
    output = Output(*command(readings(60, lambda _: 5, "unregistered") + readings(minutes, late_response)))
    assert output.numbers("intervals", "actual_kw") == actual_kw
    assert output.column("statement", "shortfall_mwh") == [shortfall_mwh]


def test_a_site_with_one_coarser_meter_is_settled_by_the_hour():
    fine = [row | {"meter_id": "fine"} for row in readings(5, late_response)]
    coarse = [row | {"meter_id": "coarse"} for row in readings(15, lambda _: 100)]
    assert Output(*command(fine + coarse)).numbers("intervals", "actual_kw") == [500] * 12


def test_prd_past_midnight_has_the_whole_of_its_second_day():
    prd = REGISTRATION.replace("emergency_full", "prd")
    words = command(readings(60, lambda _: 300, days=2), prd, "prd_dispatch", "15 23:00", "16 01:00")
    output = Output(*words)
    assert output.numbers("intervals", "actual_kw") == [700] * 24


def test_the_revenue_of_prd_is_unscaled_until_its_scaling_factor_is_given():
    registrations = write("registrations.csv", REGISTRATION.replace("emergency_full", "prd"))
    words = ["settle", f"--registrations={registrations}", "--delivery-year=2026/27"]
    unscaled = Output(*words, "--zonal-price=PECO=300")
    assert unscaled.column("statement", "revenue_usd") == ["60246.90"]  # 0.6 MW x 0.917 x $300 x 365
    assert any("--scaling-factor PECO=" in cure for cure in unscaled.column("findings", "cure"))
    for factor in (0, 105):
        assert "is not a factor above 0 and up to 2" in refusal(*words, f"--scaling-factor={factor}")
    assert "its zone is not known" in refusal(*words, "--zonal-price=EMAAC=300")
    assert "two figures for PECO" in refusal(*words, "--zonal-price=PECO=300", "--zonal-price=PE=310")
    output = Output(*words, "--scaling-factor=PE=1.05", "--zonal-price=PECO=300")
    assert output.column("statement", "revenue_usd") == ["63259.25"]  # 0.6 MW x 1.05 x 0.917 x $300 x 365
    assert "settle.no_scaling_factor" not in output.column("findings", "rule")


def test_a_year_with_no_events_yet_has_its_revenue():
    words = ["settle", f"--registrations={write('registrations.csv', REGISTRATION)}"]
    assert "--delivery-year 2026/27" in refusal(*words)
    output = Output(*words, "--delivery-year=2026/27")
    assert output.column("statement", "revenue_usd") == ["49740.88"]
    assert output.column("test_results", "status") == ["untested"]


def test_events_need_their_meter_data():
    words = [word for word in command(readings(60, lambda _: 1)) if not word.startswith("--meter")]
    assert "--meter It is not given." in refusal(*words)


def test_a_faulty_registration_is_set_aside_and_earns_nothing_here():
    registrations = f"{REGISTRATION}S,B,PECO,emergency_full,fsl,1000,7,600\n"
    words = command(readings(5, late_response), registrations)
    assert "--skip-faulty" in refusal(*words)
    output = Output(*words, "--skip-faulty")
    assert output.json["outcome"] == "incomplete"
    assert output.json["headline"].startswith("Set aside for faulty input, and not decided: 1 registration (S).")
    assert output.column("statement", "revenue_usd") == ["49740.88"]
    assert output.column("statement", "shortfall_mwh") == ["0.150"]


@pytest.mark.parametrize("price", ["EMAAC=100", "100", "Eastern MAAC=$100"])
def test_the_users_auction_price(price):
    output = Output(*command(readings(60, lambda _: 400)), f"--auction-price={price}")
    assert output.column("statement", "revenue_usd") == ["15111.00"]  # 0.6 MW x 0.69 x $100 x 365


def test_every_fault_is_told_at_once():
    words = command(readings(60, lambda _: 400), REGISTRATION.replace(",1,600", ",7,600"))
    write("pai.csv", "start,end\n2026-07-15 15:00,2026-07-15 14:00\n")
    said = refusal(*words)
    assert "loss factor of 7" in said
    assert "does not end after it starts" in said
    assert "is not a price" in refusal(*words, "--auction-price=Mars=5")
