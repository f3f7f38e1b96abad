"""On random reviews, no reader can work out one customer from the public summary and a letter that drew no warning.

The check shares nothing with the calculator. It knows who each customer really is, writes each figure that a reader
holds as a sum of projects, and looks for a combination in which only one customer is left.
"""

import json
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from loadrules.core.frames import records
from loadrules.jobs.large_load import REVIEW
from tests.calculators.large_load.rivals import determine, firm, non_firm, submissions, target

ZONES = ["AEP", "DOM", "PL", "PS"]
YEARS = [2030, 2031, 2032]
SUBMITTERS = ["Alpha", "Beta", "Gamma"]
SPELLINGS = ["Customer {}", "CUSTOMER {}, LLC", "The Customer-{} Data Centers"]
CATEGORIES_BY_COLUMN = {"firm_mw": ["firm"], "non_firm_mw": ["non_firm"], "total_mw": ["firm", "non_firm"]}


def random_review(seed):
    """The review, and the real customer of each (submitter, project id). Projects come in batches, often of three."""
    generator = random.Random(seed)
    projects = {submitter: [] for submitter in SUBMITTERS}
    customer_of = {}
    for _ in range(generator.randint(3, 9)):
        submitter = generator.choice(SUBMITTERS)
        kind = generator.choice([firm, non_firm])
        zone = generator.choice(ZONES)
        year = generator.choice([2030, *YEARS])
        for _ in range(generator.choice([1, 1, 3, 3, 4, 5])):
            customer = generator.randrange(30)
            project = kind(generator.choice(SPELLINGS).format(customer), generator.randrange(50, 400), zone, year)
            if kind is non_firm and generator.random() < 0.1:
                project["duplicate"] = {"answer": "yes"}  # It is removed.
            projects[submitter].append(project)
            customer_of[submitter, f"P{len(projects[submitter])}"] = customer

    views = [target(generator.randrange(200, 1200), zone, year) for zone in ZONES for year in YEARS]
    third_party = generator.sample(views, generator.choice([0, 2, 5]))
    if generator.random() < 0.4:
        third_party.append(target(generator.randrange(1000, 3000), "RTO", generator.choice(YEARS)))
    filed = submissions(**{submitter: its_projects for submitter, its_projects in projects.items() if its_projects})
    return determine(filed, third_party=third_party), customer_of


def rows_behind(rows, zones, year, categories):
    return [row for row in rows if row["zone"] in zones and row["year"] == year and row["category"] in categories]


def published_figures(review, rows):
    """The rows of projects.csv behind each figure in the summary, each of which must be their sum."""
    summary = review.result.exhibits["public"].summary
    other_zones = set(ZONES) - set(summary.named_zones["zone"])
    lines = [({line["zone"]}, line) for line in records(summary.named_zones)]
    lines += [(other_zones, line) for line in records(summary.pool)]
    lines += [(ZONES, line) for line in records(summary.all_zones)]
    for zones, line in lines:
        for column, categories in CATEGORIES_BY_COLUMN.items():
            if line[column] is not None:
                behind = rows_behind(rows, zones, line["year"], categories)
                assert line[column] == sum(row["accepted_mw"] for row in behind)
                yield behind


def figures_in_letter(review, rows, submitter):
    """The sums that can be had from the factors in a letter, if staff were not warned against issuing it."""
    if REVIEW.letter_warnings(review, submitter):
        return
    extract = json.loads(REVIEW.parties(review)[submitter].files["assumptions"][0].data)
    rto_rows = records(review.result.tables["rto_reconciliation"]) if "rto_reconciliation" in review.tables else []
    rto_factors = {row["year"]: row["reconciliation_factor"] for row in rto_rows}
    for attested in extract["attested_factors"]:
        factor = Fraction(attested["factor"])
        rto_factor = rto_factors.get(attested["year"], 1)
        for category in ("firm", "non_firm"):
            if 0 < factor < rto_factor:
                yield rows_behind(rows, [attested["zone"]], attested["year"], [category])
            if 0 < factor <= rto_factor < 1:
                yield rows_behind(rows, ZONES, attested["year"], [category])


def assert_no_difference_is_one_customer(figures):
    """Each figure is a mapping from (customer, project) to MW."""
    for first, second in combinations([{}, *figures], 2):
        left = {key[0] for key in first | second if first.get(key) != second.get(key)}
        assert len(left) != 1


def assert_no_combination_is_one_customer(figures):
    """If the equations lose rank without one customer's projects, some combination of them holds that one alone."""
    projects = sorted({key for figure in figures for key in figure})
    equations = np.array([[key in figure for key in projects] for figure in figures], dtype=float)
    for customer in {key[0] for key in projects}:
        of_others = equations * [key[0] != customer for key in projects]
        assert np.linalg.matrix_rank(of_others) == np.linalg.matrix_rank(equations)


@pytest.mark.slow
def test_no_reader_can_single_out_a_customer():
    seen = Counter()
    for seed in range(60):
        review, customer_of = random_review(seed)
        rows = [row for row in records(review.result.tables["projects"]) if row["accepted_mw"]]
        published = list(published_figures(review, rows))

        for reader in ["the public", *REVIEW.parties(review)]:
            told = [] if reader == "the public" else list(figures_in_letter(review, rows, reader))
            unknown_by_year = {}
            for behind in filter(None, published + told):
                unknown = {}
                for row in behind:
                    project = (row["submitter"], row["project_id"])
                    if row["submitter"] != reader:
                        unknown[customer_of[project], project] = row["accepted_mw"]
                unknown_by_year.setdefault(behind[0]["year"], []).append(unknown)

            for figures in unknown_by_year.values():
                assert_no_combination_is_one_customer(figures)
            assert_no_difference_is_one_customer([figure for year in unknown_by_year.values() for figure in year])
            seen["letters that tell a sum"] += bool(told)

        summary = review.result.exhibits["public"].summary
        seen["named zones"] += not summary.named_zones.empty
        seen["pools shown"] += summary.pool["firm_mw"].notna().any()
        seen["pools withheld"] += summary.pool["total_mw"].isna().any()

    # Withholding everything would pass the checks above.
    assert min(seen.values()) >= 10, seen
