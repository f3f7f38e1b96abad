"""Green Button and EDI files, from their bytes to hourly load. The files are made up."""

import pytest

from loadrules.formats.meter.documents import edi_867
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from tests.formats.document_samples import HOUR, NOON, block, feed, interchange, quantities, series, tags, transaction

ACCOUNT = "PTD*BQ DTM*150*20260701 DTM*151*20260731 REF*MT*KH060"
CORRECTED_FILES = [
    interchange(transaction(ACCOUNT, quantities(410, 420))),
    interchange(transaction(heading="BPT*01*R2*20260805*C1*****R1")),
    interchange(transaction(ACCOUNT, quantities(400, 390), heading="BPT*00*R3*20260805*C1")),
]


def sources(texts):
    return [Source(f"{number}.txt", text.encode(), "A") for number, text in enumerate(texts)]


def hourly_kw(*texts, reader=None):
    return list(read_meter(sources(texts), reader or ReadContext()).frame()["value"])


def test_net_supplies_the_hours_after_forward_ends():
    text = feed(series(1, block([410, 420])), series(2, block([300], NOON + 2 * HOUR), flowDirection=4))
    assert hourly_kw(text) == [410, 420, 300]


def test_nothing_is_received_before_the_received_channel_begins():
    text = feed(series(1, block([400] * 4)), series(2, block([10, 20], NOON + 2 * HOUR), flowDirection=19))
    assert hourly_kw(text) == [400, 400, 390, 380]


def test_an_estimated_reading_is_used_and_reported():
    reader = ReadContext()
    text = feed(series(1, block([100, 80], extras=["", tags(ReadingQuality=tags(quality=8))])))
    assert hourly_kw(text, reader=reader) == [100, 80]
    assert any("estimated" in finding.message for finding in reader.findings)


def test_an_account_that_exports_in_some_hours():
    assert hourly_kw(interchange(transaction(ACCOUNT, quantities(10, "87*3", 4)))) == [10, -3, 4]


def test_a_subtractive_meter_is_taken_off_its_account():
    main_meter = f"PTD*PM REF*MG*1 REF*MT*KH060 {quantities(100, 100)}"
    tenant = f"PTD*PM REF*MG*2 REF*JH*S REF*MT*KH060 {quantities(30, 40)}"
    assert hourly_kw(interchange(transaction(main_meter, tenant))) == [70, 60]


@pytest.mark.parametrize("texts", [CORRECTED_FILES, CORRECTED_FILES[::-1]], ids=["oldest first", "newest first"])
def test_a_cancellation_reaches_into_another_file(texts):
    [readings] = edi_867.read_together(sources(texts), ReadContext())
    assert list(readings.frame["value"]) == [400, 390]


def test_the_edi_files_of_a_run_are_read_together():
    assert hourly_kw(*CORRECTED_FILES) == [400, 390]
