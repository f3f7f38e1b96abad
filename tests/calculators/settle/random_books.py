"""Made-up books, drawn from a seed, and how to hand one to the calculator."""

import random
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from tests.calculators.settle.by_hand import FIVE_MINUTES, HOUR, Book, hours_of, steps
from tests.calculators.settle.season import Settled

ZONES = ["PECO", "BGE", "AEP"]
CUSTOMERS = [
    {"customer_id": "X", "customer_share": "70%"},
    {"customer_id": "Y", "customer_share": "33.3%", "customer_charge_share": "50%"},
    {"customer_id": "Z", "customer_share": "100%", "customer_charge_share": "0%"},
]


def random_book(seed):
    """The seed also picks the delivery year, so eight seeds in a row cover 2021/22 to 2028/29."""
    draw = random.Random(seed)
    book = Book(
        year=2021 + seed % 8,
        net_cone=Fraction(draw.randint(10000, 30000), 100),
        auction_price=Fraction(draw.choice([1, 3, 5000, 32917]), 100),  # At a few cents, the stop-loss is reached.
        elcc=Fraction(draw.randint(60, 95), 100),
        fpr=Fraction(draw.randint(9000, 11000), 10000),
    )
    days = draw.sample(_awkward_days(book.year), 3)
    for number in range(draw.randint(4, 8)):
        _add_registration(draw, book, f"R{number}", days)
    for day in days:
        _add_emergency(draw, book, day)
    test_day = _add_tests(draw, book)
    for day in [*days, test_day]:
        _add_readings(draw, book, day)
    for zone in ZONES:
        book.zonal_prices[zone] = Fraction(draw.randint(30_000_000, 400_000_000), 10**6)
        book.scaling_factors[zone] = Fraction(draw.randint(95_000, 120_000), 10**5)
    return book


def _awkward_days(year):
    """The ends of the year and of its seasons, both clock changes, the end of February, and two plain days."""
    clocks_go_back = next(date(year, 11, n) for n in range(1, 8) if date(year, 11, n).weekday() == 6)
    clocks_go_forward = next(date(year + 1, 3, n) for n in range(8, 15) if date(year + 1, 3, n).weekday() == 6)
    this_year = [date(year, month, day) for month, day in [(6, 1), (7, 15), (8, 3), (10, 31)]]
    next_year = [date(year + 1, month, day) for month, day in [(1, 20), (4, 30), (5, 1), (5, 31)]]
    return [*this_year, *next_year, clocks_go_back, clocks_go_forward, date(year + 1, 3, 1) - timedelta(days=1)]


def _add_registration(draw, book, name, days):
    kind = draw.choice(["capacity_performance"] * 3 + ["summer_period", "prd"])
    zone = draw.choice(ZONES)
    shared = {"registration_id": name, "zone": zone, "resource_id": f"{zone} {kind} {draw.randint(1, 2)}"}
    if kind == "prd":
        shared |= {"program": "prd", "product": "capacity_performance", "automation_exception": draw.random() < 0.5}
    else:
        shared |= {"program": "emergency_full", "product": kind}
    if draw.random() < 0.3:
        shared["revenue_rate"] = Fraction(draw.randint(2000, 40000), 100)

    for number in range(draw.randint(1, 3)):
        location = shared | {
            "location_id": f"{name}-{number}",
            "plc_kw": Fraction(draw.randint(800, 1200)),
            "firm_level_kw": Fraction(draw.randint(0, 600)),
            "wpl_kw": Fraction(draw.randint(800, 1200)),
            "zwwaf": Fraction(draw.randint(95, 110), 100),
            "loss_factor": Fraction(draw.randint(100, 109), 100),
            "committed_kw": Fraction(draw.randint(2000, 7000), 10),
            **draw.choice(CUSTOMERS),
        }
        if kind == "capacity_performance" and draw.random() < 0.4:
            location["winter_committed_kw"] = Fraction(draw.randint(200, 700))
        if draw.random() < 0.25:
            location[draw.choice(["effective_from", "effective_to"])] = draw.choice(days)
        book.locations.append(location)


def _add_emergency(draw, book, day):
    """Events, PAIs and reserves that overlap one another at random, within four hours of one day."""
    first_hour = draw.choice([0, 0, 4, 8, 13, 13, 13, 19])
    opening = hours_of(day)[first_hour]

    def times():
        start = draw.randint(0, 30)
        end = draw.randint(start + 1, 48)
        return {"start": opening + start * FIVE_MINUTES, "end": opening + end * FIVE_MINUTES}

    for reason in ["emergency", *draw.choices(["emergency", "pre_emergency", "prd_dispatch", "prd_dispatch"], k=3)]:
        event = {"event_id": f"E{len(book.events)}", "reason": reason, "zone": draw.choice([*ZONES, "RTO", "RTO"])}
        if draw.random() < 0.2:
            named = draw.choice(book.locations)
            if (named["program"] == "prd") == (reason == "prd_dispatch"):
                event |= {"registration_id": named["registration_id"], "zone": named["zone"]}
        book.events.append(event | times())
    for _ in range(draw.randint(0, 3)):
        book.pai.append(times() | draw.choice([{}, {"zone": draw.choice(ZONES)}]))
    for location in draw.sample(book.locations, 2):
        if location["program"] != "prd":
            assignment = {"registration_id": location["registration_id"], "assigned_kw": Fraction(draw.randint(1, 300))}
            book.reserves.append(assignment | times())


def _add_tests(draw, book):
    day = date(book.year, draw.choice([6, 9, 12]), 10)
    while day.weekday() > 4:
        day += timedelta(days=1)
    start = hours_of(day)[draw.randint(11, 16)]
    for zone in draw.sample(ZONES, draw.randint(2, 3)):
        test = {"event_id": f"T-{zone}", "reason": "test", "zone": zone, "start": start, "end": start + 2 * HOUR}
        book.events.append(test)
    return day


def _add_readings(draw, book, day):
    """A few readings are missing, a few are exports, and a few are above the PLC."""
    for location in book.locations:
        name = location["location_id"]
        has_five_minutes = draw.random() < 0.25
        for hour in hours_of(day):
            if draw.random() < 0.01:
                continue
            mean_kw = draw.randint(-50, 1200)
            book.hourly_kw[name, hour] = Fraction(mean_kw)
            if has_five_minutes:
                swings = [draw.randint(0, 200) for _ in range(6)]
                swings += [-swing for swing in swings]
                for moment, swing in zip(steps(hour, hour + HOUR), swings, strict=True):
                    book.five_minute_kw[name, moment] = Fraction(mean_kw + swing)


def _as_typed(rows):
    def typed(value):
        if isinstance(value, Fraction):
            return str(Decimal(value.numerator) / value.denominator)
        return value.isoformat() if isinstance(value, date) else value

    return [{column: typed(value) for column, value in row.items()} for row in rows]


def _meter_rows(readings):
    return [{"location_id": name, "interval_start": at.isoformat(), "kw": kw} for (name, at), kw in readings.items()]


def settle(book):
    """What the calculator makes of a book."""
    prices = {"net_cone": book.net_cone, "elcc": book.elcc, "fpr": book.fpr, "bonus_rate": 777}
    prices |= {"zonal_prices": book.zonal_prices, "scaling_factors": book.scaling_factors}
    return Settled(
        locations=_as_typed(book.locations),
        events=_as_typed(book.events),
        pai=_as_typed(book.pai),
        reserves=_as_typed(book.reserves),
        meter=_meter_rows(book.hourly_kw),
        five_minute_load=_meter_rows(book.five_minute_kw),
        prices=prices | {"auction_prices": {None: book.auction_price}},
    )
