"""What the user is told about meter data, gathered so that it is the same however the work was divided."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from loadrules.core.findings import Finding, Severity, input_finding
from loadrules.formats.cells.batches import place_in


class RowRemark(NamedTuple):
    """Something that is true of some rows of a table, and is said once however many they are."""

    name: str
    table: str
    message: str
    cure: str = "None needed."
    severity: Severity = "warning"
    is_counted: bool = False
    """Whether to end the message with how many there are."""


class Description(NamedTuple):
    table: str
    unit: str
    layout: str


@dataclass
class Remarks:
    about_locations: list[Finding] = field(default_factory=list)
    row_counts: dict[RowRemark, int] = field(default_factory=dict)
    first_rows: dict[RowRemark, int] = field(default_factory=dict)
    minutes: dict[Description, set[int]] = field(default_factory=dict)
    """The lengths of the intervals that were read in each way."""

    def tell(self, name: str, location: str, message: str, cure: str, severity: Severity = "warning") -> None:
        """A finding about one location."""
        self.about_locations.append(input_finding(name, location, message, cure, severity))

    def add(self, remark: RowRemark, rows: Any) -> None:
        """Record that `remark` is true of the rows with these numbers, if there are any."""
        if len(rows):
            self._add(remark, len(rows), int(np.min(rows)))

    def _add(self, remark: RowRemark, row_count: int, first_row: int) -> None:
        self.row_counts[remark] = self.row_counts.get(remark, 0) + row_count
        self.first_rows[remark] = min(self.first_rows.get(remark, first_row), first_row)

    def describe(self, description: Description, minutes: set[int]) -> None:
        self.minutes.setdefault(description, set()).update(minutes)

    def include(self, other: "Remarks") -> None:
        self.about_locations += other.about_locations
        for remark, row_count in other.row_counts.items():
            self._add(remark, row_count, other.first_rows[remark])
        for description, minutes in other.minutes.items():
            self.describe(description, minutes)

    def findings(self, table_order: Mapping[str, int]) -> Iterator[Finding]:
        """Those about tables, in the order of their files, and then those about locations, by name."""
        for remark in sorted(self.row_counts, key=lambda remark: (table_order.get(remark.table, 0), remark)):
            message = remark.message
            if remark.is_counted:
                message = f"{message.removesuffix('.')}: {self.row_counts[remark]:,} in all."
            place = place_in(remark.table, self.first_rows[remark])
            yield input_finding(remark.name, place, message, remark.cure, remark.severity)
        yield from sorted(self.about_locations, key=lambda finding: (finding.subject, finding.rule, finding.message))

    def understood(self, table_order: Mapping[str, int]) -> Iterator[tuple[str, str]]:
        """Each table, and what its unit, interval, layout and time zone were taken to be."""
        for description in sorted(self.minutes, key=lambda key: (table_order.get(key.table, 0), key)):
            lengths = " and ".join(f"{minutes}-minute" for minutes in sorted(self.minutes[description]))
            yield description.table, f"{description.unit}; {lengths} intervals; {description.layout}"
