import pandas as pd

from loadrules.calculators import consistency


def table(**columns):
    frame = pd.DataFrame(columns)
    return frame.assign(place=[f"row {number + 1}" for number in frame.index])


def texts(faults):
    return [str(fault) for fault in faults]


def test_each_repeat_points_at_the_first_row_with_its_key():
    rows = table(site=["A", "B", "A", "A"], zone=["PS", "PS", "PS", "PS"])
    assert texts(consistency.repeated_rows(rows, ["site", "zone"])) == [
        "row 3: The row for site A and zone PS is also at row 1. Keep one of them.",
        "row 4: The row for site A and zone PS is also at row 1. Keep one of them.",
    ]


def test_a_repeated_time_is_shown_in_eastern_time_and_a_blank_key_is_left_out():
    rows = table(site=[None, None], start=pd.to_datetime(["2026-07-15 18:00Z"] * 2))
    [fault] = consistency.repeated_rows(rows, ["site", "start"])
    assert fault.cause.startswith("The row for start 2026-07-15")
    assert "14:00" in fault.cause


def test_an_unknown_name_is_refused_but_a_blank_is_not():
    rows = table(site=["Mill", None, "Mil"])
    assert texts(consistency.unknown_references(rows, "site", pd.Series(["Mill", "Dock"]), "the sites")) == [
        "row 3, column site: 'Mil' is not in the sites. Did you mean Mill? Use one of: Mill, Dock."
    ]


def test_rows_with_one_key_must_agree_unless_blank():
    rows = table(site=["A", "A", "B", "A"], zone=["PS", None, "PL", "AE"])
    [fault] = consistency.conflicting_values(rows, "site", "zone")
    assert fault.place == "row 4, column zone"
    assert fault.cause == "An earlier row for A has PS, and this has AE."


def test_an_hourly_row_must_end_on_the_hour():
    rows = table(interval_end=pd.to_datetime(["2026-07-15 18:00Z", "2026-07-15 18:30Z"]))
    assert [fault.place for fault in consistency.off_the_hour(rows)] == ["row 2, column interval_end"]
