"""Green Button XML. The codes are those of NAESB's espi.xsd, version 4.0, and the files are made up."""

import pytest

from loadrules.formats.meter.readings import Channel
from loadrules.grid.series import Doubt
from tests.formats.document_samples import HOUR, NOON, Document, block, entry, feed, refusal_of, series, tags

LOAD = [410, 420]
FORWARD = series(1, block(LOAD))
WH = tags(ReadingType=tags(uom=72))
REVERSE_WH = tags(ReadingType=tags(uom=72, flowDirection=19))


def qualities(*codes):
    return "".join(tags(ReadingQuality=tags(quality=code)) for code in codes)


@pytest.mark.parametrize(
    "codes",
    [{"commodity": 26}, {"commodity": 2}, {"flowDirection": 8}, {"flowDirection": 0}, {"phase": 769}, {"uom": 38}],
    ids=str,
)
def test_what_is_read_as_delivered_load(codes):
    document = Document(feed(series(1, block(LOAD), **codes)))
    assert document.kw() == LOAD
    assert not document.reader.findings


@pytest.mark.parametrize(
    ("field", "code", "words"),
    [
        ("commodity", 7, "gas"),
        ("uom", 73, "reactive"),
        ("uom", 0, "a unit other than"),
        ("kind", 48, "losses"),
        ("kind", 132, "load shed"),
        ("accumulationBehaviour", 13, "running totals"),
        ("accumulationBehaviour", 14, "running totals"),
        ("dataQualifier", 8, "maximum"),
        ("dataQualifier", 11, "nominal"),
        ("flowDirection", 15, "quadrants"),
        ("phase", 16, "neutral"),
    ],
)
def test_what_is_not_load_is_named_beside_load_and_refused_alone(field, code, words):
    other = series(2, block([9, 9]), **{field: code})
    document = Document(feed(other, FORWARD))
    assert document.column("kw") == LOAD
    assert words in document.said("note")
    assert words in refusal_of(feed(other))


def test_gas_in_watt_hours_is_known_by_its_usage_point():
    gas_point = entry(tags(UsagePoint=tags(ServiceCategory=tags(kind=1))), "UsagePoint/2")
    document = Document(feed(FORWARD, gas_point, series(2, block([9, 9]), "UsagePoint/2", commodity=None)))
    assert document.column("kw") == LOAD
    assert document.column("location") == ["site", "site"]


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (series(2, block([435, 445]), uom=38), "demand"),
        (series(2, block([411, 421]), flowDirection=20), "total"),
        (series(2, block([9000], NOON - 12 * HOUR, 24 * HOUR)), "24 hours"),
        (series(2, block([130, 140]), phase=128), "single phases"),
        (series(2, block([410, 0]), tou=1), "tou 1"),
        (series(2, block([400, 400]), defaultQuality=8), "better series"),
        (series(2, block([100, 100], seconds=900)), "15-minute"),  # it covers only half of the hour
    ],
    ids=["demand", "total", "daily", "phase", "tier", "estimated", "partial"],
)
def test_a_lesser_series_gives_way_in_either_order(other, words):
    for document in (Document(feed(FORWARD, other)), Document(feed(other, FORWARD))):
        assert document.column("kw") == LOAD
        assert words in document.said("note")
        assert not document.said("warning")


@pytest.mark.parametrize(
    "codes", [{"accumulationBehaviour": 12}, {"measuringPeriod": 57}, {"interharmonic": tags(numerator=3)}], ids=str
)
def test_a_last_resort_is_used_only_for_hours_with_nothing_better(codes):
    document = Document(feed(series(2, block([9, 9, 9]), **codes), FORWARD))
    assert document.kw() == [410, 420, 9]
    assert "for want of anything better: 1 reading" in document.said("warning")


def test_a_lesser_series_supplies_the_hours_that_a_better_one_lacks():
    quarters = series(2, block([100, 100, 100, 110], seconds=900))
    assert Document(feed(FORWARD, quarters)).kw() == [400, 400, 400, 440, 420]


def test_total_flow_is_a_last_resort_and_loses_what_was_received():
    document = Document(
        feed(series(1, block([410, 425]), flowDirection=20), series(2, block([0, 5]), flowDirection=19))
    )
    assert document.kw() == LOAD
    assert document.kw(Channel.RECEIVED) == [0, 5]
    assert "both directions" in document.said("warning")


def test_each_direction_keeps_its_own_hours():
    net = series(2, block([-3], NOON + 2 * HOUR), flowDirection=4)
    document = Document(feed(FORWARD, net, series(3, block([7], NOON + HOUR), flowDirection=10)))
    assert document.kw() == LOAD
    assert document.kw(Channel.NET) == [-3]
    assert document.kw(Channel.RECEIVED) == [7]
    assert set(document.column("meter")) == {""}


def test_price_buckets_are_added_but_two_ways_of_dividing_are_not():
    by_time = [series(1, block([410, 0]), tou=1), series(2, block([0, 420]), tou=2)]
    by_block = [series(3, block([400, 0]), consumptionTier=1), series(4, block([10, 420]), consumptionTier=2)]
    assert Document(feed(*by_time)).kw() == LOAD
    assert Document(feed(*by_time, *by_block)).kw() == LOAD
    split_reading = block([400], extras=[tags(consumptionTier=1)]) + block([10], extras=[tags(consumptionTier=2)])
    assert Document(feed(series(1, split_reading))).kw() == [410]


def test_phases_are_meters_where_nothing_gives_their_sum():
    phases = [series(code, block([100]), phase=code) for code in (128, 64, 32)]
    document = Document(feed(*phases))
    assert document.column("meter") == ["phase A", "phase B", "phase C"]
    assert not document.said("warning")
    assert "phase A plus B" in Document(feed(*phases[:2])).said("warning")


def test_every_quality():
    doubts = dict.fromkeys([0, 14, 17, 18, 19], Doubt.NONE) | dict.fromkeys([7, 8, 9, 11], Doubt.ESTIMATED)
    doubts |= dict.fromkeys([10, 13, 16, 99], Doubt.QUESTIONABLE)
    extras = [*map(qualities, doubts), qualities(8, 10), qualities(12), qualities(17, 15)]
    document = Document(feed(series(1, block([1] * len(extras), extras=extras))))
    assert document.column("doubt") == [*doubts.values(), Doubt.ESTIMATED | Doubt.QUESTIONABLE]
    assert "forecasts" in document.said("warning")
    assert "adjusted for weather" in document.said("warning")
    assert "raw" in document.said("note")


def test_the_default_quality_holds_where_a_reading_gives_none():
    readings = block(LOAD, extras=[qualities(0), ""])
    assert Document(feed(series(1, readings, defaultQuality=8))).column("doubt") == [Doubt.NONE, Doubt.ESTIMATED]
    assert Document(feed(series(1, readings, defaultQuality=12))).kw() == [410]
    assert Document(feed(FORWARD, series(2, block([1, 1, 1]), defaultQuality=12))).kw() == LOAD


@pytest.mark.parametrize("host", ["", "https://example.com/espi/1_1/resource/"])
def test_blocks_are_found_by_their_links_and_not_their_addresses(host):
    document = Document(
        feed(
            entry(WH, f"{host}ReadingType/1"),
            entry(REVERSE_WH, f"{host}ReadingType/2"),
            entry("<MeterReading/>", "UsagePoint/1/MeterReading/1", related=["Blocks/A", "ReadingType/1"]),
            entry("<MeterReading/>", "UsagePoint/1/MeterReading/2", related=["Blocks/B", "ReadingType/2"]),
            entry(block([1, 2]), "Blocks/9", up=f"{host}Blocks/B"),
            entry(block(LOAD), "Blocks/8", up=f"{host}Blocks/A"),
        )
    )
    assert document.kw() == LOAD
    assert document.kw(Channel.RECEIVED) == [1, 2]
    assert set(document.column("location")) == {"site"}


def test_a_type_is_never_guessed():
    assert "links do not say" in refusal_of(feed(entry(WH), entry(block(LOAD)), entry(REVERSE_WH), entry(block([1]))))
    type_absent = series(2, block([9], NOON + 5 * HOUR)).partition("</entry>")[2]
    assert "links do not say" in refusal_of(feed(FORWARD, type_absent))
    assert Document(feed(entry(WH + block(LOAD)), entry(REVERSE_WH + block([1])))).kw() == LOAD


def test_two_customers_with_the_same_usage_point_number_stay_apart():
    text = feed(FORWARD, series(2, block([5]), "RetailCustomer/8/UsagePoint/1"))
    assert Document(text).column("location") == ["7-1", "7-1", "8-1"]
    assert Document(text, label="A").column("meter") == ["7-1", "7-1", "8-1"]


@pytest.mark.parametrize("other", [{"accumulationBehaviour": 1}, {}])
def test_an_electric_service_with_no_intervals_is_a_warning(other):
    second_meter = series(2, block([9000], NOON, 24 * HOUR), "UsagePoint/2", **other)
    assert Document(feed(FORWARD, second_meter), label="A").said("warning")


def test_readings_with_no_times_follow_the_start_of_their_block():
    def untimed(duration, length):
        readings = "".join(tags(IntervalReading=tags(value=kwh * 1000)) for kwh in LOAD)
        blocks = tags(IntervalBlock=tags(interval=tags(duration=duration, start=NOON)) + readings)
        return feed(series(1, blocks, intervalLength=length))

    for text in (untimed(2 * HOUR, HOUR), untimed(2 * HOUR, None), untimed(None, HOUR)):
        document = Document(text)
        assert document.kw() == LOAD
        assert document.hours_from(NOON) == [0, 1]
    assert "cannot be told" in refusal_of(untimed(3 * HOUR, HOUR))
    assert "has no time" in refusal_of(untimed(None, None))


def test_a_time_with_no_offset_is_on_the_clock_of_its_file():
    text = feed(series(1, block([410]))).replace(str(NOON), "2026-07-15T12:00:00")
    assert Document(text).parts[0].clock.is_assumed
    assert Document(text, timezone_of=["site=central"]).hours_from(NOON) == [1]


def test_two_values_for_an_interval_are_refused_with_a_fix_for_xml():
    refusal = refusal_of(feed(FORWARD, series(2, block([410, 5]))))
    assert "reading 4" in refusal
    assert "column" not in refusal


def test_dukes_header_and_words():
    def duke(service, unit):
        header = tags(interval=tags(serviceType=service, unitOfMeasure=unit, secondsPerInterval=900))
        reading = tags(timePeriod=tags(start=NOON), readingQuality="ESTIMATED", value=0.5)
        return entry(tags(IntervalBlock=header + tags(IntervalReading=reading)))

    document = Document(duke("ELECTRIC", "kWH"))
    assert document.kw() == [2]
    assert document.column("doubt") == [Doubt.ESTIMATED]
    assert "gas" in refusal_of(duke("GAS", "CCF"), unit="kwh")


def test_a_web_page_is_called_one():
    assert "web page" in refusal_of("<!DOCTYPE html><html><body>Sign in<br></body></html>")
